"""Whole runs, with workers."""

import json
import time
from dataclasses import replace
from pathlib import Path

import pytest

from efx_symbolic import InputError, check, load_instance
from efx_symbolic.cli import main
from efx_symbolic.prover import verification
from efx_symbolic.prover.conjectures import proving
from efx_symbolic.prover.conjectures.proving import prove
from efx_symbolic.runtime.workers import TimedOut, Value
from smt_models.tactics import finding

MIXED = """
import os
print("noise"); os.write(1, b"more noise")

def about_sets(p):
    return *p.bundles("S T"), *p.goods("g")

@lemma("true", "True")
def true(p):
    S, T, g = about_sets(p)
    p.show(subset(S, S + T))

@lemma("false/one", "False")
def false(p):
    S, T, g = about_sets(p)
    p.show(subset(S + T, S))

@lemma("leans", "True, but from a false lemma")
def leans(p):
    S, T, g = about_sets(p)
    p.show(subset(T, S + T))
    p.apply("false/one")

@lemma("circle", "True, but from itself")
def circle(p):
    S, T, g = about_sets(p)
    p.show(subset(S - g, S))
    p.apply("circle")
"""


def test_each_lemma_gets_its_own_status_and_only_what_holds_is_logged(write, capfd):
    assert main(["prove", write(MIXED), "--json", "--log", "log", "--jobs", "1"]) == 1
    out, err = capfd.readouterr()
    results = {result["id"]: result for result in json.loads(out)["results"]}
    statuses = {"true": "proved", "false/one": "refuted", "leans": "unknown", "circle": "unknown"}
    assert {id: result["status"] for id, result in results.items()} == statuses and "noise" in err
    assert results["leans"]["reason"] == "it rests on false/one"
    refuted = results["false/one"]
    assert (results["true"]["method"], refuted["confirmed_by"]) == ("SMT solving", "kernel")
    assert refuted["method"] == "random testing" and "method" not in results["leans"]
    assert refuted["values"] == {"S": "{}", "T": "{apple}", "g": "apple"}
    assert load_instance(refuted["counterexample_file"]) == load_instance(refuted["counterexample"])
    assert [row["id"] for row in json.loads(Path("log/manifest.json").read_text())["results"]] == ["true"]


def test_an_endless_loop_obeys_the_time_limit(write):
    (result,) = prove(write("while True: pass"), timeout=0.5).results
    assert result.status == "unknown" and "time limit" in result.reason
    endless = '@lemma("endless", "Endless")\ndef endless(p):\n    p.show(~FALSE)\n    while True: pass'
    outcome = prove(write(endless), timeout=1.5)
    assert outcome.exit_code == 3 and outcome.results[-1].status == "unknown"


def test_the_time_limit_is_that_of_the_whole_run(write, monkeypatch):
    deadlines = []

    def run_pieces(function, pieces, *, deadline, **_):
        deadlines.append(deadline)
        yield from ((name, Value(function(piece), 0.0)) for name, piece in pieces.items())

    for module in (proving, verification):
        monkeypatch.setattr(module, "run_pieces", run_pieces)
    start = time.monotonic()
    assert prove(write('lemma("a", "A")(lambda p: p.show(~FALSE))'), timeout=4000).ok
    file, lemmas, built_in = deadlines
    assert start + 3000 <= lemmas < file - 900 and start + 4000 <= file == built_in <= time.monotonic() + 4000


def test_an_error_in_the_file_is_bad_input(write, capfd):
    assert main(["prove", write('@lemma("a", "A")\ndef a(p):\n    p.agents("i")'), "--json"]) == 2
    assert capfd.readouterr() == ("", "efx: mine.py:2: the lemma never calls show()\n")
    assert main(["prove", "absent.py"]) == 2
    assert capfd.readouterr().err == "efx: absent.py: cannot be read: No such file or directory\n"


@pytest.mark.parametrize("id", ["n-minus-3", "search/greatest"])
def test_an_id_that_a_later_release_took_is_still_the_users_and_borrows_no_verdict(write, id):
    stated = f'lemma("{id}", "Mine")(lambda p: p.show({{}}))'
    assert prove(write(stated.format("FALSE")), jobs=1)[id].status == "refuted"
    assert prove(write(stated.format("~FALSE")), jobs=1, log="log").logged == (id,)
    (result,) = check("log", jobs=1).certificates[0].results
    assert result.own and result.title == "Mine"


SMALL_POOL = """
@lemma("mine", "Mine")
def mine(p):
    v, X = p.profile(), p.allocation()
    p.assume(efx(v, X))
    p.show(size(pool(X)) < 3)
"""


def test_a_candidate_is_tried_first_and_keeps_its_names(write, capfd):
    Path("heirs.csv").write_text("heir,house,boat,piano\nUma,30,7,1\nVic,2,50,9\n")
    assert main(["prove", write(SMALL_POOL), "--candidate", "heirs.csv", "--json", "--jobs", "1"]) == 1
    (result,) = json.loads(capfd.readouterr().out)["results"]
    assert result["method"] == "evaluation of a candidate" and "(heirs.csv)" in result["reason"]
    assert result["values"]["v[Vic]"] == "additive: house 2, boat 50, piano 9"
    assert result["values"]["X"] == "Uma: {}, Vic: {}"


@pytest.mark.parametrize(
    ("candidates", "message"),
    [("heirs.csv", "is a list"), (["absent.csv"], "absent.csv"), ([[[1] * 21]], "1 to 20 goods")],
)
def test_a_bad_candidate_is_refused_before_the_file_runs(write, candidates, message):
    with pytest.raises(InputError, match=message):
        prove(write("1 / 0"), candidates=candidates)


def test_a_lemma_that_is_stopped_says_how_far_it_got(write, monkeypatch):
    def stop(_):
        time.sleep(0.05)
        raise TimeoutError

    def run_pieces(function, pieces, **_):
        for name, piece in pieces.items():
            try:
                yield name, Value(function(piece), 0.0)
            except TimeoutError:
                yield name, TimedOut("the time limit was reached", 0.0)

    monkeypatch.setattr(proving, "run_pieces", run_pieces)
    monkeypatch.setattr(finding, "METHODS", [replace(finding.METHODS[0], find=stop)])
    (result,) = prove(write(SMALL_POOL.replace("< 3", ">= 0")), timeout=4000, candidates=[[[1, 2]]]).results
    assert result.status == "unknown" and result.reason.startswith("mine.py:2: the time limit was reached.\nTried:")
    assert result.seconds >= 0.05 and result.open_goal == "0 <= size(pool(X))"
    assert {"SMT solving", "finite model finding"} <= set(result.tried)
    assert result.no_counterexample[0].startswith("additive values: 1")
    assert result.no_counterexample[-1] == "candidate 1: the statement holds"
