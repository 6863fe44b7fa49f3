"""False statements are refuted, and what is reported holds by the brute force of the oracles."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from oracles import definitions as oracle, table_properties

from efx_symbolic import load_instance, prove
from efx_symbolic.prover.conjectures.candidates import known_counterexamples
from efx_symbolic.prover.conjectures.refuting import Hunt
from efx_symbolic.prover.conjectures.source import Source
from smt_models.definitions.additive import tie_free
from smt_models.engines.examples.cases import candidate
from smt_models.engines.examples.finder import QUICK, THOROUGH, Effort
from smt_models.paper.section_2.s2_04_witness import BEST, WEIGHTS
from smt_models.tactics.blocks import Proof
from smt_models.tactics.satisfiability import given_examples

FALSE = Path(__file__).parents[3] / "examples" / "lemmas" / "false"
SMALL = ["ef1_implies_efx", "kps_five_goods", "submodular_cancelable", "textbook"]
BY_LAYOUTS = ["kps-five-goods", "pairwise-mms-mms"]
NO_SEARCH = Effort(agents=1, goods=1, table_goods=0, steps=QUICK.steps)


@pytest.fixture(autouse=True)
def own_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def lemmas_of(file):
    return list(Source.read(str(file)).lemmas().values())


def hunt(lemma, *efforts, **example):
    sketch = Proof(outline=True)
    lemma.script(sketch)
    if example:
        sketch.example(**example)
    search = Hunt(lemma, [candidate(*each, "mine") for each in given_examples(lemma, sketch)])
    found = next(filter(None, map(search.search, efforts)), None)
    return SimpleNamespace(found=found, tried=search.lines())


@pytest.mark.slow
@pytest.mark.parametrize("name", SMALL)
def test_a_known_mistake_is_refuted_with_small_whole_numbers(name):
    for lemma in lemmas_of(FALSE / f"{name}.py"):
        found = hunt(lemma, QUICK, THOROUGH).found
        assert found.method == ("symmetry reduction" if lemma.id in BY_LAYOUTS else "finite model finding")
        assert found and max(map(int, re.findall(r"\d+", found.description))) < 40 and "/" not in str(found.values)


def test_false_claims_about_shares_sums_and_welfare_are_refuted():
    assert [bool(hunt(lemma, QUICK).found) for lemma in lemmas_of(FALSE / "shares.py")] == [True] * 7


def test_a_table_is_what_the_oracle_says_and_the_failure_is_named():
    found = hunt(*lemmas_of(FALSE / "submodular_cancelable.py"), QUICK).found
    instance = load_instance(found.instance)
    table = instance.valuations[0].values
    assert table_properties.monotone(table) and table_properties.submodular(table)
    named = re.search(r"For S = \{(.*)\}; T = \{(.*)\}; g = (\w+), this is false", found.description).groups()
    S, T, g = (sum(1 << instance.goods.index(good) for good in re.findall(r"\w+", part)) for part in named)
    assert table[S | g] > table[T | g] and not table[S] > table[T] and not (S | T) & g


@pytest.mark.slow
def test_three_agents_get_stuck_with_seven_goods():
    found = hunt(*lemmas_of(FALSE / "three_one_good_pareto.py"), THOROUGH).found
    instance = load_instance(found.instance)
    valuations, bundles = instance.valuations, instance.allocation
    assert (found.method, found.confirmed_by) == ("local search", "fast evaluator")
    assert "not part of the trusted code" in found.description
    assert len(instance.goods) == 7 and oracle.is_efx(valuations, bundles) and oracle.pool_of(bundles, 7)
    assert max(value for each in valuations for value in each.values) < 300
    better = (Y for Y in oracle.allocations(3, 7, complete=False) if oracle.pareto_dominates(valuations, Y, bundles))
    assert not any(oracle.is_efx(valuations, Y) for Y in better)


@pytest.mark.slow
def test_a_partial_allocation_that_no_complete_one_matches_is_found():
    found = hunt(lemmas_of(FALSE / "progress.py")[0], THOROUGH, agents=3, goods=7).found
    assert found.method == "local search"
    instance = load_instance(found.instance)
    own = [u.value(bundle) for u, bundle in zip(instance.valuations, instance.allocation, strict=True)]
    assert oracle.is_efx(instance.valuations, instance.allocation)
    for Y in (Y for Y in oracle.allocations(3, 7) if oracle.is_efx(instance.valuations, Y)):
        assert any(u.value(bundle) < was for u, bundle, was in zip(instance.valuations, Y, own, strict=True))


def nine_goods(**values):
    return hunt(*lemmas_of(FALSE / "four_one_good_lex.py"), NO_SEARCH, agents=4, goods=9, **values)


@pytest.mark.parametrize("more", [{}, {"rank": [1, 2, 3, 4], "a": 3, "b": 2, "c": 1, "d": 0, "g": 8}])
def test_given_values_that_break_the_conclusion_are_a_refutation(more):
    found = nine_goods(v=list(map(tie_free, WEIGHTS)), X=BEST, **more).found
    assert [each.values for each in load_instance(found.instance).valuations] == [tie_free(w).weights for w in WEIGHTS]
    assert found.method == "evaluation of a candidate"
    assert found.values["g"] == "ink" and found.values["rank"].startswith("Ann: 1,")


@pytest.mark.slow
def test_the_example_with_nine_goods_is_refuted_by_the_command():
    (result,) = prove(FALSE / "four_one_good_lex_given.py", jobs=1).results
    assert result.status == "refuted" and result.values["g"] == "ink"


@pytest.mark.slow
def test_the_values_alone_are_enough():
    (lemma,) = lemmas_of(FALSE / "four_one_good_lex.py")
    found = Hunt(lemma, []).search(NO_SEARCH, known_counterexamples(lemma, quick=False))
    assert found.method == "trial of known counterexamples"
    assert found.values["X"] == "Ann: {globe, harp}, Bo: {book, clock, desk}, Cy: {apple, easel}, Di: {fan}"


@pytest.mark.slow
def test_maximin_shares_need_not_exist():
    (result,) = prove(FALSE / "maximin_shares_exist.py", jobs=1).results
    assert (result.status, result.method) == ("refuted", "trial of known counterexamples")
    valuations, splits = load_instance(result.counterexample).valuations, list(oracle.allocations(3, 9))
    assert [max(min(map(u.value, X)) for X in splits) for u in valuations] == [40] * 3
    assert max(min(u.value(S) for u, S in zip(valuations, X, strict=True)) for X in splits) == 39


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"X": BEST, "rank": [4, 3, 2, 1]}, "the statement holds"),
        ({"X": BEST, "g": 0}, "the hypotheses fail"),
        ({"X": (0, 0, 0, 0)}, "the statement holds"),
        ({"X": (0b11110000, 1, 2, 4)}, "the hypotheses fail"),
    ],
    ids=["dominated in this order", "no pool good", "dominated", "not EFX"],
)
def test_given_values_that_refute_nothing_are_not_reported(values, why):
    outcome = nine_goods(v=list(map(tie_free, WEIGHTS)), **values)
    assert not outcome.found and f"mine: {why}" in outcome.tried


CLAIM = """
@lemma("mine", "Mine")
def mine(p):
    v, X, (i,), (S, T) = p.profile(), p.allocation(), p.agents("i"), p.bundles("S T")
    p.assume({}); p.show({})
    {}
"""


@pytest.mark.parametrize("conclusion", ["v[i][S] <= v[i][T]", "efx(v, X)"])
def test_chance_finds_the_plainest_mistakes(write, conclusion):
    (lemma,) = lemmas_of(write(CLAIM.format("standing(v)", conclusion, "")))
    found = hunt(lemma, QUICK).found
    assert (found.method, found.confirmed_by) == ("random testing", "kernel")


def test_ties_in_given_values_are_broken_if_the_hypotheses_allow_none(write):
    steps = "p.example(agents=1, goods=6, v=[AdditiveValues([1] * 6)], T=0)"
    (lemma,) = lemmas_of(write(CLAIM.format("standing(v)", "size(S) < 6", steps)))
    (valuation,) = load_instance(hunt(lemma, NO_SEARCH).found.instance).valuations
    assert table_properties.non_degenerate([valuation.value([g for g in range(6) if S >> g & 1]) for S in range(64)])


@pytest.mark.parametrize("table", [(0, -1), (2, 1)])
def test_given_values_that_no_instance_file_can_hold_still_refute(write, table):
    steps = f"p.example(agents=1, goods=1, v=[{table}])"
    (lemma,) = lemmas_of(write(CLAIM.format("subset(S, T)", "v[i][S] <= v[i][T]", steps)))
    found = hunt(lemma, NO_SEARCH).found
    assert found.values["v[Ann]"].endswith(f"{{apple}} {table[1]}") and "make no instance" in found.description


def test_an_example_that_gives_only_a_size_is_searched_first(write):
    (lemma,) = lemmas_of(write(CLAIM.format("standing(v)", "size(S) < 2", "p.example(agents=3, goods=4)")))
    assert "Ann, Bo, Cy and the goods apple, book, clock, desk\n" in hunt(lemma, QUICK).found.description


def test_the_sizes_that_were_tried_are_told(write):
    (lemma,) = lemmas_of(write(CLAIM.format("all_monotone(v), subset(S, T)", "v[i][S] <= v[i][T]", "")))
    assert hunt(lemma, Effort(agents=2, goods=3, table_goods=1, steps=QUICK.steps)).tried == [
        "additive values: 1 to 2 agents with up to 3 goods",
        "any values: 1 to 2 agents with up to 1 good",
    ]


def test_a_size_that_the_steps_do_not_settle_is_told_as_tried_in_part():
    tried = hunt(*lemmas_of(FALSE / "three_one_good_pareto.py"), Effort(3, 4, 0, steps=15_000)).tried
    assert re.search(r"3 agents with up to [12] goods? \([34] in part\)", tried[0])


def test_a_claim_that_ranges_over_all_numbers_is_not_said_to_be_tried(write):
    claim = "exists(variable('x', REAL), v[i][S] < variable('x', REAL))"
    (lemma,) = lemmas_of(write(CLAIM.format("subset(S, T)", claim, "")))
    assert hunt(lemma, Effort(2, 2, 1, QUICK.steps)).tried == []
