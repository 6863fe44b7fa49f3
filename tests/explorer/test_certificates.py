"""What the checker of searches must refuse."""

import copy
import json
import subprocess
import sys
from functools import cache

import pytest
from hypothesis import given, settings, strategies as st

from efx_symbolic import check, search
from efx_symbolic.checker import search as checker
from efx_symbolic.checker.passages import Passage, read_outline
from efx_symbolic.checker.search_question import Question
from efx_symbolic.checker.verdict import InvalidCertificate


@cache
def proof(kind="nice"):
    return search(agents=3, goods=6, valuation_class=kind, certify=True, jobs=1).certificate


def check_search_certificate(data):
    provided = checker.check_search_certificate(data)
    for remaining in provided.checks:
        remaining()


def test_the_certificate_checks_without_a_solver_or_the_search():
    code = (
        "import json, sys; sys.modules.update(z3=None, pysat=None, pysolvers=None, cvc5=None);"
        "from efx_symbolic.checker.search import check_search_certificate as check;"
        "found = check(json.load(sys.stdin)); [remaining() for remaining in found.checks];"
        "print(found.lines[0], len(found.checks), 'efx_symbolic.explorer' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], input=json.dumps(proof()), text=True)
    assert printed.startswith("Holds for exactly 3 agents and 6 goods") and printed.endswith(" 10 False\n")


def test_a_file_is_read_one_proof_at_a_time(tmp_path):
    out = tmp_path / "out.json"
    out.write_text(json.dumps(proof()))
    outline = read_outline(out, limit=out.stat().st_size - 1)
    assert all(isinstance(entry, Passage) for entry in outline["cases"].values())
    assert {name: entry.read() for name, entry in outline["cases"].items()} == proof()["cases"]
    for old, new in [('"steps": "', '"steps": "1:1\\n'), ('"cases": {', '"cases": {"shape-1-1-1": NaN, ')]:
        out.write_text(json.dumps(proof()).replace(old, new))
        assert check(out).certificates[0].verdict == "invalid"


def hardest(certificate):
    return certificate["cases"]["shape-2-2-1"]


def prepend(*rule):
    return lambda certificate: hardest(certificate)["rules"].insert(0, list(rule))


def blame_the_first_agent(certificate):
    for entry in certificate["cases"].values():
        entry["rules"] = [[*r[:1], 0, *r[2:]] if r[0] == "lexicographic" else r for r in entry["rules"]]


@pytest.mark.parametrize(
    ("forge", "message"),
    [
        (lambda c: c.update(version=3), "version"),
        (lambda c: c.update(version=1), "no case 'shape-1-1-1'"),
        (lambda c: c.update(holds=None), "holds"),
        (lambda c: c["cases"].pop("shape-2-1-2"), "case shape-2-1-2: it is missing"),
        (lambda c: c["cases"].update(extra={}), "no case 'extra'"),
        (lambda c: c["cases"].update({"shape-2-1-2": hardest(c)}), "case shape-2-1-2"),
        (lambda c: c["question"].update({"class": "monotone"}), "step"),
        (lambda c: c["question"].update({"class": "cancelable"}), "rule|step"),
        (lambda c: c["question"].update(claim="progress"), "is not an instance of any rule"),
        (lambda c: c["question"].update(goods=7), "it is missing"),
        (lambda c: c["question"].update(goods=50), "question: goods"),
        (lambda c: c["question"].update(pool=-1), "question: pool"),
        (blame_the_first_agent, "step"),
        (lambda c: hardest(c)["rules"].pop(0), "step"),
        (prepend("allocation", 1, 2, 4), "rule 1"),
        (prepend("allocation", 3, 6, 56), "rule 1"),
        (prepend("lexicographic", 3, 1, 2, 4), "rule 1"),
        (prepend("pareto", 3, 12, 16), "rule 1"),
        (prepend("sum", 0, [1, 1, "<", 1]), "rule 1"),
        (lambda c: hardest(c).update(steps=hardest(c)["steps"][:-2]), "step"),
    ],
)
def test_forgeries_are_refused_by_place(forge, message):
    forged = copy.deepcopy(proof())
    forge(forged)
    with pytest.raises(InvalidCertificate, match=message):
        check_search_certificate(forged)


def test_a_rule_of_nice_is_refused_in_a_monotone_proof():
    forged = copy.deepcopy(proof("monotone"))
    check_search_certificate(forged)
    prepend("cancelability", 0, 1, 2, 4)(forged)
    with pytest.raises(InvalidCertificate, match="case shape-2-2-1: rule 1"):
        check_search_certificate(forged)


WORDS = st.sampled_from(
    ["allocation", "lexicographic", "pareto", "envy", "sum", "asymmetry", "transitivity", "cancelability", "<", "<="]
)
JUNK = st.recursive(st.none() | st.booleans() | st.integers(-1, 16) | st.floats() | WORDS, st.lists, max_leaves=8)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(JUNK | st.builds(lambda *x: list(x), WORDS, st.just(0), JUNK, JUNK), max_size=2))
def test_no_rules_prove_a_false_claim_or_crash_the_checker(rules):
    question = Question(agents=2, goods=1, valuation_class="additive", claim="ef")
    with pytest.raises(InvalidCertificate):
        checker.check_proof(question, question.cases()[0], {"rules": rules, "steps": ":1 2 3 4\n"})


def refutation(kind, claim, valuations, **more):
    goods = 7 if claim == "pareto-progress" else 2
    question = {"agents": len(valuations), "goods": goods, "class": kind, "claim": claim}
    counterexample = {"valuations": valuations, **more}
    return {
        "format": "efx-search",
        "version": 1,
        "question": question,
        "holds": False,
        "counterexample": counterexample,
    }


def test_a_counterexample_must_be_in_its_class():
    table = {"type": "table", "values": {"a": 0, "b": 1, "a,b": 2}}
    check_search_certificate(refutation("monotone", "efx-po", [table, table]))
    for kind in ("additive", "nice", "cancelable"):
        with pytest.raises(InvalidCertificate, match=f"not {kind}"):
            check_search_certificate(refutation(kind, "efx-po", [table, table]))


def test_a_counterexample_carries_nothing_unchecked(tmp_path):
    stored, out = search(agents=2, goods=3, claim="efx-po", jobs=1).certificate, tmp_path / "out.json"
    for version, more, verdict in [
        (2, "", "valid"),
        (2, '"claims": ["more"], ', "invalid"),
        (1, '"comment": {"holds": true, "x": {"rules" is no JSON}}, ', "invalid"),
    ]:
        out.write_text(json.dumps(stored | {"version": version}).replace('"valuations"', more + '"valuations"'))
        assert check(out).certificates[0].verdict == verdict


def test_the_seven_good_counterexample_to_pareto_progress():
    rows = [[5, 0, 0, 0, 2, 2, 4], [16, 2, 13, 0, 6, 6, 0], [32, 4, 29, 16, 21, 19, 31]]  # found by this search
    bundles = [["g1"], ["g2", "g3"], ["g4", "g5", "g6"]]
    check_search_certificate(refutation("additive", "pareto-progress", rows, allocation=bundles))
    for wrong, message in [(None, "needs an EFX"), (bundles[::-1], "needs an EFX"), ([[], [], []], "claim holds")]:
        with pytest.raises(InvalidCertificate, match=message):
            check_search_certificate(refutation("additive", "pareto-progress", rows, allocation=wrong))
    with pytest.raises(InvalidCertificate, match="has ties"):
        stored = refutation("additive", "pareto-progress", rows, allocation=bundles)
        check_search_certificate(stored | {"question": stored["question"] | {"claim": "progress"}})
