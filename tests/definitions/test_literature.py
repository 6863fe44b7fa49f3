"""The words of the wider literature, against brute force on Python sets."""

import random
from fractions import Fraction
from itertools import chain, combinations, product
from types import SimpleNamespace

import pytest
from oracles import definitions as oracle, table_properties

from efx_symbolic import check, lemmas as L, prove
from smt_models.definitions.additive import TRUE_OF_ADDITIVE
from smt_models.engines.budget import Budget
from smt_models.engines.examples.cases import Size
from smt_models.engines.examples.finder import QUICK, find_example
from smt_models.engines.examples.skolem import skolemized
from smt_models.engines.examples.solving import solve
from smt_models.kernel.finite import World
from smt_models.language.entries import Lemma
from smt_models.language.formulas import subterms

NEW = "additive submodular mms_feasible all_monotone all_goods is_complete replaced"
NEW += " ef1 alpha_efx proportional is_headcount prop1 propx has_maximin_share pareto_optimal counts_goods"
(i,), (S,), n = L.agents("i"), L.bundles("S"), L.variable("n", L.REAL)
u, v = L.variable("u", L.VALUATION), L.variable("v", L.PROFILE)
X, Y = L.variable("X", L.ALLOCATION), L.variable("Y", L.ALLOCATION)
GOODS = frozenset(range(3))


def subsets(goods):
    return map(frozenset, chain.from_iterable(combinations(goods, k) for k in range(len(goods) + 1)))


def table(chance):
    """Additive, or near to it, so that each property both holds and fails."""
    weights = [chance.choice((-1, *range(4), *range(4))) for _ in GOODS]
    values = [sum(w for g, w in enumerate(weights) if bundle >> g & 1) for bundle in range(8)]
    for _ in range(chance.randrange(3)):
        values[chance.randrange(8)] += chance.choice((-2, -1, 1, 2))
    return tuple(values)


def reading(values):
    return SimpleNamespace(value=lambda bundle: values[L.mask(bundle)])


def is_additive(w):
    return all(w.value(T) == sum(w.value({g}) for g in T) >= 0 for T in subsets(GOODS))


def is_submodular(w):
    return all(w.value(A) + w.value(B) >= w.value(A | B) + w.value(A & B) for A, B in product(subsets(GOODS), repeat=2))


def is_mms_feasible(w):
    splits = ([(w.value(A), w.value(T - A)) for A in subsets(T)] for T in subsets(GOODS))
    return all(max(map(min, each)) <= min(map(max, each)) for each in splits)


@pytest.mark.parametrize(
    ("word", "brute_force"),
    [(L.additive, is_additive), (L.submodular, is_submodular), (L.mms_feasible, is_mms_feasible)],
    ids=["additive", "submodular", "mms_feasible"],
)
def test_a_class_of_valuations(word, brute_force):
    chance, world = random.Random(0), World(1, 3)
    tables = [table(chance) for _ in range(150)]
    expected = [brute_force(reading(each)) for each in tables]
    assert [world.value(word(u), {u: each}) for each in tables] == expected
    assert set(expected) == {True, False}


def test_additive_values_have_each_property_that_the_search_takes_for_granted():
    chance, world = random.Random(2), World(1, 3)
    for _ in range(30):
        values = L.AdditiveValues([chance.randrange(4) for _ in GOODS])
        for word in set(TRUE_OF_ADDITIVE) - {L.nice_cancelable}:
            assert world.value(word(u), {u: values})


def expectations(profile, bundles, other, alpha):
    ws, agents = list(map(reading, profile)), range(len(profile))
    disjoint = sum(map(len, bundles)) == len(frozenset().union(*bundles))
    near = (
        ws[a].value(bundles[a]) >= alpha * ws[a].value(bundles[b] - {g})
        for a in agents
        for b in agents
        if a != b
        for g in bundles[b]
    )
    shares = (w.value(own) >= Fraction(w.value(GOODS), len(ws)) for w, own in zip(ws, bundles, strict=True))
    return {
        L.all_monotone(v): all(each[0] == 0 and table_properties.monotone(each) for each in profile),
        L.all_goods(X[i]): bundles[0] == GOODS,
        L.is_complete(X): sorted(chain(*bundles)) == sorted(GOODS),
        L.replaced(Y, X, i, S): other == [frozenset({0}), *bundles[1:]],
        L.ef1(v, X): disjoint and oracle.is_ef1(ws, bundles),
        L.alpha_efx(v, X, L.number(alpha, L.REAL)): disjoint and all(near),
        L.alpha_efx(v, X, L.number(1, L.REAL)): disjoint and oracle.is_efx(ws, bundles),
        L.proportional(v, X, L.number(len(ws), L.REAL)): disjoint and all(shares),
    }


def test_the_words_about_profiles_and_allocations():
    chance, seen, sets = random.Random(1), set(), list(subsets(GOODS))
    for _ in range(600):
        agents = chance.randint(1, 3)
        profile = tuple(table(chance) for _ in range(agents))
        bundles = list(chance.choice(list(oracle.allocations(agents, 3, complete=False))))
        if chance.random() < 0.2:
            bundles[0] = chance.choice(sets)
        other = [chance.choice((frozenset({0}), bundle)) for bundle in bundles]
        env = {v: profile, X: tuple(map(L.mask, bundles)), Y: tuple(map(L.mask, other)), i: 0, S: 1}
        for formula, expected in expectations(profile, bundles, other, Fraction(chance.randint(1, 2), 3)).items():
            assert World(agents, 3).value(formula, env) == expected
            seen.add((formula, expected))
    assert all((formula, not expected) in seen for formula, expected in seen)


@pytest.mark.parametrize("agents", range(1, 6))
def test_the_headcount_is_the_number_of_agents_and_nothing_else(agents):
    def is_possible(claim):
        formulas = skolemized([L.is_headcount(n), claim])
        return solve(formulas[0].free, formulas, Size(agents, 1), {}, Budget(100_000)) is not None

    assert is_possible(n.eq(agents)) and not is_possible(n.ne(agents))


def test_each_word_can_be_a_hypothesis_that_is_seen_to_hold():
    def script(p):
        for x in (u, v, X, Y, i, S, n):
            p.fix(x.label, x.sort)
        p.assume(L.additive(u), L.submodular(u), L.mms_feasible(u), L.all_monotone(v), L.all_goods(S), n > 1)
        p.assume(L.is_headcount(n), L.is_complete(X), L.replaced(Y, X, i, S), L.ef1(v, X), L.proportional(v, X, n))
        p.assume(L.alpha_efx(v, X, L.number(Fraction(1, 2), L.REAL)), ~L.efx(v, X))
        p.show(L.FALSE)

    found = find_example(Lemma("all", "All the words", script), QUICK)
    assert found.values[n] == found.size.agents and found.values[S] == (1 << found.size.goods) - 1


def test_no_word_is_defined_by_way_of_one_that_a_file_may_define_itself():
    for word in (getattr(L, name) for name in L.__all__):
        if isinstance(word, L.Term):
            assert not {term.label for term in subterms(word.args) if term.op == "define"} & set(NEW.split())


NAMESAKES = """
from efx_symbolic.lemmas import *

built_in = additive


@definition(VALUATION)
def additive(u):
    P, Q = bundles("P Q")
    return u[EMPTY].eq(0) & forall(P, u[P] >= 0) & forall([P, Q], disjoint(P, Q) >> u[P + Q].eq(u[P] + u[Q]))


@definition(PROFILE)
def all_monotone(v):
    (k,) = agents("k")
    return forall(k, monotone(v[k]))


@lemma("cites", "Its proof cites a result about the built-in namesake")
def cites(p):
    u = p.valuation()
    p.assume(additive(u))
    p.show(nice_cancelable(u))
    p.have(built_in(u), additive, built_in)
    p.apply("A.2/additive")


@lemma("mixes", "Its statement has own and built-in words")
def mixes(p):
    v, X, (i,) = p.profile(), p.allocation(), p.agents("i")
    p.assume(additive(v[i]), all_monotone(v), mms_feasible(v[i]), proportional(v, X, number(2, REAL)), ef1(v, X))
    p.show(is_allocation(X))
    p.qed(ef1)
"""


@pytest.mark.slow
def test_a_file_with_namesakes_is_proved_logged_and_checked(tmp_path):
    (tmp_path / "mine.py").write_text(NAMESAKES)
    outcome = prove(tmp_path / "mine.py", log=tmp_path / "log", jobs=1)
    assert outcome["cites"].status == outcome["mixes"].status == "proved"
    checked = check(tmp_path / "log", jobs=1)
    assert checked.ok and {"cites", "mixes"} <= {result.id for result in checked.certificates[0].results}
