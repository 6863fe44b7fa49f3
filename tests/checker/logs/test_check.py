"""`efx check` and `efx export`, as a user meets them."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import dratify
import pytest
from checker.logs.forging import CASE, VERSION_1, contents, read
from checker.logs.own_lemmas import HOSTILE, TRUE_IDS

from efx_symbolic import classify, load_instance, search, solve
from efx_symbolic.checker import certificates
from efx_symbolic.checker.log import is_built_in
from efx_symbolic.checker.log_format import RULES, proof_path, scripts_path
from efx_symbolic.cli import main
from efx_symbolic.prover.checking import check
from efx_symbolic.runtime.workers import Lost
from smt_models.catalog import catalog
from smt_models.definitions.allocations import efx
from smt_models.kernel.derivation import Derivation
from smt_models.kernel.terms import make
from smt_models.language.formulas import TRUE

# Workers load this too, so it watches every process.
FORBID = """
import sys
class Forbid:
    def find_spec(self, name, *_):
        if name in ("z3", "pysat", "pysolvers", "sympy", "smt_models.engines", "smt_models.tactics"):
            raise SystemExit(f"{name} was imported")
sys.meta_path.insert(0, Forbid())
"""


@pytest.fixture(scope="module")
def single_files(tmp_path_factory):
    folder, instance = tmp_path_factory.mktemp("files"), load_instance([[1, 2, 3], [3, "1/2", 1]])
    (folder / "allocation.json").write_text(json.dumps(solve(instance).certificate()))
    (folder / "classes.cert").write_text(json.dumps(classify(instance).certificate()))
    (folder / "search.json").write_text(json.dumps(search(agents=2, goods=3, certify=True, jobs=1).certificate))
    (folder / "instance.json").write_text("[[1, 2]]")
    (folder / "notes.txt").write_text("notes")
    return folder


@pytest.fixture
def mixed(single_files, tmp_path):
    folder = shutil.copytree(single_files, tmp_path / "mixed")
    shutil.copytree(VERSION_1, folder / "deep" / "log")
    shutil.copytree(VERSION_1, folder / "deep" / "log" / "nested")
    return folder


def test_a_mixed_folder_is_checked_without_z3_or_the_search(mixed, case_log, tmp_path):
    shutil.copytree(case_log, mixed / "case")
    (tmp_path / "sitecustomize.py").write_text(FORBID)
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", "import z3"], env=environment, capture_output=True).returncode
    command = [sys.executable, "-m", "efx_symbolic", "check", mixed, "--json"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    report = json.loads(done.stdout)
    kinds = sorted(certificate["kind"] for certificate in report["certificates"])
    assert kinds == ["allocation", "classification", "proof-log", "proof-log", "proof-log", "search"]
    assert report["valid"] and not report["whole_paper"]
    assert [Path(path).name for path in report["skipped"]] == ["instance.json", "notes.txt"]


def test_a_version_1_log_opens_whole_and_prints_its_own_statements(in_process, capsys):
    assert main(["check", str(VERSION_1)]) == 0
    printed = capsys.readouterr().out
    assert printed.count("A user's own statement") == len(TRUE_IDS) and ascii(HOSTILE) in printed
    assert (
        "u[S] < u[T] and u[T] <= u[U] implies u[S] < u[U]" in printed
        and "where (NOT a built-in definition) holds(S, g) := g in S" in printed
        and "where everyone2(" in printed
    )
    assert "NOT the whole paper" in printed and "with its own" in printed
    taken = {step[0] for id in TRUE_IDS for step in read(VERSION_1, id)["steps"]}
    public = {name for name, rule in vars(Derivation).items() if callable(rule) and name[0] != "_"} - {"knows"}
    assert taken == set(RULES) == public


def test_the_whole_paper_is_claimed_only_when_it_is_there(log, monkeypatch, capsys):
    assert not check(log).whole_paper
    monkeypatch.setattr("efx_symbolic.checker.listings.in_paper", lambda id: id == CASE)
    outcome = check(log)
    assert outcome.whole_paper
    [certificate] = outcome.certificates
    results = tuple(
        replace(r, status="corrected", erratum_kind="gap") if r.id == CASE else r for r in certificate.results
    )
    outcome = replace(outcome, certificates=(replace(certificate, results=results),))
    monkeypatch.setattr("efx_symbolic.cli.check.check", lambda *_, **__: outcome)
    assert main(["check", str(log)]) == 0
    printed = capsys.readouterr().out
    assert "The whole paper is established, but 1 of its results only as corrected" in printed
    assert f"gap (the printed argument falls short of its claim): {CASE}" in printed


def test_exit_codes(mixed, in_process, capsys):
    def code(name):
        return main(["check", str(mixed / name)])

    (mixed / "empty").mkdir()
    assert [code(name) for name in ("absent", "empty", "instance.json", "notes.txt")] == [2] * 4
    assert [code(name) for name in ("", "classes.cert", "deep/log/manifest.json")] == [0] * 3
    good = (mixed / "allocation.json").read_text()
    for bad in (good.replace('"version": 1', '"version": 2'), good[:-9], good.replace("{", '{"version": 1, ', 1)):
        (mixed / "allocation.json").write_text(bad)
        assert code("allocation.json") == code("") == 1
    (mixed / "allocation.json").write_text("")
    capsys.readouterr()
    assert code("") == 1 and "allocation.json: line 1" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["allocation.json", "classes.cert", "search.json"])
def test_a_certificate_with_a_damaged_format_is_not_passed_over(mixed, in_process, name):
    good = (mixed / name).read_text()
    (mixed / name).unlink()
    for old, new in (('"format"', '"formal"'), ('"efx-', '"efy-'), ('"efx-', '"efx-new-')):
        (mixed / "damaged.json").write_text(good.replace(old, new, 1))
        [problem] = (problem for certificate in check(mixed).certificates for problem in certificate.problems)
        assert problem.startswith(f"{mixed / 'damaged.json'}: format: expected")


@pytest.mark.parametrize(
    ("name", "forge"),
    [
        ("classes.cert", lambda c: c.update(additive=True)),
        ("classes.cert", lambda c: next(iter(c["agents"].values())).update(additive=True)),
        ("search.json", lambda c: c.update(counterexample={"valuations": [[1, 1], [1, 1]]})),
        ("search.json", lambda c: c.update(holds=False)),
        ("search.json", lambda c: c["question"].update(or_more_goods=True)),
        ("search.json", lambda c: c["cases"]["shape-1-1"].update(counterexample={})),
    ],
)
def test_a_claim_that_would_go_unchecked_is_refused(single_files, tmp_path, in_process, name, forge):
    certificate = json.loads((single_files / name).read_text())
    forge(certificate)
    (tmp_path / name).write_text(json.dumps(certificate))
    assert "has the unknown key" in check(tmp_path / name).certificates[0].problems[0]


def test_a_definition_is_not_built_in_for_having_the_name():
    look_alike = make("define", *efx.args[:-1], TRUE, name="efx")
    assert is_built_in(efx) and not is_built_in(look_alike)


def test_no_digit_of_a_certificate_is_rounded(tmp_path, in_process):
    text = """{"format": "efx-allocation", "version": 1, "unallocated": [], "allocation": {"A": ["x"], "B": ["y", "z"]},
        "valuations": {"A": {"x": 1, "y": %s, "z": 0}, "B": {"y": 1}}}"""
    for value, valid in (("1.0", True), ("1.00000000000000000000001", False)):
        (tmp_path / "c.json").write_text(text % value)
        assert check(tmp_path / "c.json").ok is valid


def test_a_time_limit_gives_unknown(case_log, capsys):
    assert main(["check", str(case_log), "--timeout", "0.001", "--json"]) == 3
    report = json.loads(capsys.readouterr().out)
    assert not report["valid"] and CASE not in [result["id"] for result in report["certificates"][0]["results"]]


def test_nothing_is_established_above_a_lost_piece(own, monkeypatch):
    run = certificates.run_pieces

    def lose_chain(*args, **options):
        for name, outcome in run(*args, **options):
            yield name, Lost("gone", 0.0) if "id='chain'" in name else outcome

    monkeypatch.setattr(certificates, "run_pieces", lose_chain)
    outcome = check(own)
    assert outcome.exit_code == 3
    assert {result.id for result in outcome.certificates[0].results if result.own} == {"counting", HOSTILE}


def test_staleness(log, monkeypatch):
    outcome = check(log, current=True)
    assert outcome.exit_code == 1 and "five-agents is in no log" in outcome.stale
    entries = {result.id: catalog()[result.id] for result in outcome.certificates[0].results}
    monkeypatch.setattr("efx_symbolic.prover.logs.staleness.catalog", lambda: entries)
    assert check(log, current=True).ok
    script = entries[CASE].script

    def with_other_sets(p):
        script(p)
        p.queries[-1] = replace(p.queries[-1], sets=(*p.queries[-1].sets, p.queries[-1].moves.bundles[0]))

    entries[CASE] = replace(entries[CASE], script=with_other_sets)
    assert check(log).ok
    assert check(log, current=True).stale == (f"{log / 'manifest.json'}: the proof of {CASE} has changed",)


def z3_answers(path):
    command = shutil.which("z3", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    return subprocess.run([command, "-T:60", path], capture_output=True, text=True).stdout.split()


def test_other_checkers_accept_the_export(case_log, tmp_path):
    assert main(["export", str(case_log), CASE, "-o", str(tmp_path)]) == 0
    largest = max(tmp_path.glob("*.cnf"), key=lambda path: path.stat().st_size)
    for formula in tmp_path.glob("*.cnf"):
        assert dratify.check_proof(dratify.parse_dimacs_file(formula), formula.with_suffix(".drat").read_text()).ok
    assert not dratify.check_proof(dratify.parse_dimacs_file(largest), "0\n").ok
    assert z3_answers(min(tmp_path.glob("foundations_transitive*.smt2"))) == ["unsat"]
    scripts = VERSION_1 / scripts_path(HOSTILE)
    assert (
        z3_answers(scripts) == ["unsat"] * scripts.read_text().count("(check-sat)") and "(reset)" in scripts.read_text()
    )


def test_export_selects_and_loses_nothing(own, tmp_path, capsys):
    def export(*words):
        return main(["export", str(own), *words, "-o", str(tmp_path / "out")])

    assert export("absent") == 2 and export("blocks") == 0
    written = contents(tmp_path / "out")
    kinds = {(name.split("-")[0], Path(name).suffix) for name in written}
    assert kinds == {("blocks", ".cnf"), ("blocks", ".drat"), ("blocks", ".lrat"), ("chain", ".smt2")}
    assert export() == 2 and contents(tmp_path / "out") == written
    shutil.rmtree(tmp_path / "out")
    (own / proof_path("chain")).unlink()
    assert export() == 1 and "the file is missing" in capsys.readouterr().err


def test_without_posix_signals_nothing_is_called_invalid(single_files, monkeypatch, capsys):
    monkeypatch.delattr("signal.pthread_sigmask")
    assert main(["check", str(single_files / "allocation.json")]) == 2
    assert "need POSIX signals" in capsys.readouterr().err
