"""`solve` with `maximize` and `envy_free`, against brute force."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import pytest
from oracles import definitions
from oracles.best_allocation import greatest_nash, nash
from oracles.random_instances import random_valuation
from solver.random_instances import PALETTES, instance_of, no_complete_efx, random_instance

from efx_symbolic import EPS, Additive, InputError, Multiplicative, Table, UnitDemand, solve
from efx_symbolic.solver import solving
from efx_symbolic.solver.best import exhaustive, guessing, highs, program, proposals, searching, weights

NEAR_A_BILLION = tuple(10**9 + k for k in range(4))
FAR_APART = (0, 1, 10**3, 10**6, 10**12, 10**30, Fraction(1, 10**400))
LOPSIDED = [[60, 25, 10, 4, 1, 0], [90, 1, 1, 2, 3, 3], [80, 9, 0, 1, 1, 9]]


@pytest.fixture
def by_highs(monkeypatch):
    """Small instances go to HiGHS too, and no guess does its work."""
    monkeypatch.setattr(searching, "MOST_ALLOCATIONS", 0)
    monkeypatch.setattr(guessing, "MOST_TRIALS", 0)


def checked(instance, *, maximize="nash", envy_free=False):
    result = solve(instance, maximize=maximize, envy_free=envy_free)
    valuations, bundles = instance.valuations, result.instance.allocation
    best = greatest_nash(valuations, envy_free=envy_free)
    assert definitions.is_efx(valuations, bundles)
    if best is None:
        assert result.status == ("no-envy-free" if envy_free else "no-complete-efx")
        assert result.optimality.outcome == "impossible" and result.allocation == solve(instance).allocation
        return result
    assert result.status == "solved" and not result.unallocated
    assert not envy_free or definitions.is_envy_free(valuations, bundles)
    if maximize:
        positive, product = nash(valuations, bundles)
        assert positive == best[0] and best[1] <= product * (1 + Fraction(result.optimality.tolerance)) ** positive
    return result


def additive(rows):
    return instance_of([Additive(row) for row in rows])


def test_exhaustive_search_is_exact_for_every_class(monkeypatch):
    monkeypatch.setattr(exhaustive, "_MOST_SPLITS_AT_ONCE", 16)
    chance, outcomes = random.Random(0), Counter()
    for trial in range(300):
        n, m = chance.choice([(1, 3), (2, 0), (3, 1), (2, 6), (3, 4), (3, 5), (4, 4), (5, 3), (6, 2)])
        mixed = instance_of([random_valuation(chance, m) for _ in range(n)])  # its tables need not be monotone
        instance = mixed if trial % 2 else random_instance(chance, n, m)
        maximize, envy_free = chance.choice([("nash", False), ("nash", False), ("nash", True), (None, True)])
        optimality = checked(instance, maximize=maximize, envy_free=envy_free).optimality
        assert optimality.exact and not optimality.tolerance
        outcomes[optimality.outcome] += 1
    assert outcomes.keys() == {"optimal", "found", "impossible"}


@pytest.mark.parametrize("kind", [Additive, Multiplicative])
@pytest.mark.parametrize("palette", [NEAR_A_BILLION, (1, 1 + EPS, 1 + 1000 * EPS * EPS, 2 - 999 * EPS, 2 + EPS)])
def test_products_that_no_float_tells_apart(kind, palette):
    chance = random.Random(1)
    for n, m in [(2, 6), (3, 5)] * 3:
        checked(instance_of([kind([chance.choice(palette) for _ in range(m)]) for _ in range(n)]))


@pytest.mark.parametrize(("n", "m"), [(4, 10), (2, 20)])
def test_a_million_allocations_are_searched_exactly(n, m):
    """Each good is worth 1 more to one agent, and those goods make bundles as even as can be."""
    result = solve([[10**9 + (good % n == agent) for good in range(m)] for agent in range(n)], maximize="nash")
    assert result.instance.allocation == tuple(frozenset(range(agent, m, n)) for agent in range(n))
    assert (result.optimality.according_to, result.optimality.gap) == ("exhaustive search", 0)


def test_without_a_complete_efx_allocation_the_plain_one_is_shown():
    assert checked(no_complete_efx()).status == "no-complete-efx"


def test_an_envy_free_allocation_must_be_efx_too():
    table = Table([0, 5, 5, 1, 1, 0, 0, 0])  # the first two goods are worth less together than alone
    assert definitions.is_envy_free([table] * 2, [{0, 1}, {2}]) and not definitions.is_efx([table] * 2, [{0, 1}, {2}])
    checked(instance_of([table] * 2), maximize=None, envy_free=True)


@pytest.mark.slow
def test_highs_agrees_with_brute_force(by_highs):
    chance, outcomes = random.Random(2), Counter()
    for _ in range(150):
        n, m = chance.choice([(2, 7), (3, 5), (4, 4), (5, 3)])
        palette = chance.choice([*PALETTES, NEAR_A_BILLION, FAR_APART, range(10**9)])
        instance = additive([[chance.choice(palette) for _ in range(m)] for _ in range(n)])
        maximize, envy_free = chance.choice([("nash", False), ("nash", False), ("nash", True), (None, True)])
        optimality = checked(instance, maximize=maximize, envy_free=envy_free).optimality
        assert optimality.exact == (optimality.outcome == "found") and optimality.according_to in optimality.text
        outcomes[optimality.outcome] += 1
    assert outcomes.keys() == {"optimal", "found", "impossible"}


@pytest.mark.parametrize("most_weight", [weights.MOST_WEIGHT, 2])
def test_highs_where_the_greatest_product_is_not_efx(by_highs, monkeypatch, most_weight):
    """With weights of at most 2 the rows let most envy through, as a tolerance would, and the cuts must stop it."""
    monkeypatch.setattr(weights, "MOST_WEIGHT", most_weight)
    chance, found = random.Random(3), 0
    while found < 8:
        instance = additive([[chance.randint(0, price) for price in (400, 90, 30, 9, 3)] for _ in range(3)])
        if greatest_nash(instance.valuations, efx=False) > greatest_nash(instance.valuations):
            found += 1
            checked(instance)
            checked(instance, envy_free=True)


def test_a_logarithm_that_overrates_everything_costs_only_rounds(by_highs, monkeypatch):
    monkeypatch.setattr(program._Logarithm, "add_line", lambda *_: False)
    chance = random.Random(7)
    for _ in range(5):
        checked(additive([[chance.randint(0, 20) for _ in range(5)] for _ in range(2)]))


def test_highs_goes_on_to_fewer_positive_values(by_highs, monkeypatch):
    monkeypatch.setattr(proposals, "_most_positive", len)
    assert checked(additive([[5, 0, 0, 0], [7, 0, 0, 0], [1, 2, 3, 4]])).welfare.positive_agents == 2


def test_envy_of_one_in_a_billion_is_seen_beyond_a_million_allocations():
    odd = [10**9] * 23 + [10**9 + 1]
    assert solve([odd, odd], envy_free=True).status == "no-envy-free"
    even = [10**9] * 22 + [10**9 + 1] * 2
    assert len(set(solve([even, even], envy_free=True).welfare.values.values())) == 1


def test_small_weights_keep_every_comparison():
    chance, shrunk = random.Random(4), 0
    for _ in range(200):
        palette = chance.choice([NEAR_A_BILLION, (0, 3, 10**9 - 2, 2 * 10**9 + 1, 7**20), range(10**7), (1, 10**30)])
        row = [chance.choice(palette) for _ in range(5)]
        low, high = weights.small_weights(row)
        shrunk += low == high
        assert 0 <= min(low) <= max(high) <= weights.MOST_WEIGHT
        for ours, theirs, _ in definitions.allocations(3, 5):
            unenvied = sum(row[g] for g in theirs) <= sum(row[g] for g in ours)
            allowed = sum(low[g] for g in theirs) <= sum(high[g] for g in ours)
            assert allowed == unenvied if low == high else allowed >= unenvied
    assert 100 < shrunk < 200


@pytest.mark.parametrize("limit", [searching.MOST_ALLOCATIONS, 0])
def test_out_of_time_the_result_is_no_worse_than_plain_and_its_gap_is_true(monkeypatch, limit):
    monkeypatch.setattr(searching, "MOST_ALLOCATIONS", limit)
    chance, gaps = random.Random(5), 0
    for _ in range(20):
        instance = additive([[chance.randint(1, 30) for _ in range(5)] for _ in range(3)])
        result = solve(instance, maximize="nash", timeout=1e-9)
        assert result.status == "unknown" or result.optimality.according_to == "market prices"
        assert definitions.is_efx(instance.valuations, result.instance.allocation) and not result.unallocated
        assert result.welfare.nash_product >= solve(instance).welfare.nash_product
        if (gap := result.optimality.gap) is not None:
            gaps += 1
            assert greatest_nash(instance.valuations)[1] <= result.welfare.nash_product * (1 + gap) ** 3
    assert gaps > 15


@pytest.mark.parametrize(
    ("answer", "words"),
    [(highs.Answer([], -math.inf), "ruled out an allocation"), (highs.Answer([], math.inf, "Solve error"), "stopped")],
)
def test_a_failure_of_highs_is_unknown(by_highs, monkeypatch, answer, words):
    monkeypatch.setattr(highs, "ask", lambda *_: answer)
    result = solve(LOPSIDED, maximize="nash")
    assert result.status == "unknown" and words in result.optimality.text and not result.unallocated


def test_a_large_program_runs_in_a_process_of_its_own(by_highs, monkeypatch):
    monkeypatch.setattr(highs, "MOST_ENTRIES_IN_PROCESS", 0)
    assert checked(additive(LOPSIDED)).optimality.according_to == highs.NAME


def test_the_bound_of_highs_holds_when_it_stops_early():
    """Its own word for a solution within the gap is "optimal", so only the bound may be passed on."""
    chance, model = random.Random(6), highs.Model()
    items = [(chance.randint(100, 200), chance.randint(100, 200)) for _ in range(12)]
    model.row([(model.column(0, 1, whole=True, cost=worth), size) for worth, size in items], 900)
    packs = [[items[k] for k in pack] for pack, _ in definitions.allocations(2, 12)]
    best = max(sum(worth for worth, _ in pack) for pack in packs if sum(size for _, size in pack) <= 900)
    empty = dict.fromkeys(range(12), 0.0)
    for gap, patience, wide_gap in [(0, 10**6, 0), (500, 10**6, 0), (0, 0, 500)]:
        answer = highs.ask(highs.Question(model, empty, gap, patience, wide_gap, math.inf), lambda: None)
        reached = sum(held * worth for held, (worth, _) in zip(answer.solutions[-1], items, strict=True))
        assert answer.trouble is None and best - 1e-6 <= answer.bound <= reached + gap + wide_gap + 1e-6
    assert highs.ask(highs.Question(model, empty, 0, 0, 0, -math.inf), lambda: None).bound >= best


def test_the_gap_covers_what_highs_cannot_tell_apart():
    """The values differ in the ninth digit, which is below HiGHS's own tolerance."""
    chance, missed = random.Random(3), 0
    for _ in range(5):
        rows = [[base * 10**8 + chance.randrange(10) for base in (7, 4, 2, 5, 3)] for _ in range(20)]
        result = solve(rows, maximize="nash")
        keenest = [sorted((row[good], agent) for agent, row in enumerate(rows))[-5:] for good in range(5)]
        matchings = (zip(*pairs, strict=True) for pairs in itertools.product(*keenest))
        best = max(math.prod(values) for values, owners in matchings if len(set(owners)) == 5)
        missed += result.welfare.nash_product < best
        assert best <= result.welfare.nash_product * (1 + Fraction(result.optimality.gap)) ** 5
    assert missed


def test_agents_of_like_values_get_the_wide_tolerance_and_are_told():
    row = [random.Random(good).randint(10**5, 10**6) for good in range(18)]
    optimality = solve([row] * 5, maximize="nash").optimality
    assert proposals.TOLERANCE < optimality.gap <= optimality.tolerance == 1e-4 and "0.01%" in optimality.text


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (instance_of([UnitDemand([1] * 14)] * 4), "100,000,000 allocations"),
        (additive([[1] * 10_001] * 5), "50,000 values"),
        (additive([[1] * 3] * 501), "500 agents"),
        (additive([[10**20_000, 1]] * 2), "20,000 digits"),
        (additive([[Fraction(1, 10**400 + k) for k in range(100)]] * 2), "20,000 digits"),
    ],
)
def test_input_past_a_limit_is_refused_before_any_work(monkeypatch, instance, words):
    monkeypatch.delattr(solving, "solve")
    with pytest.raises(InputError, match=words):
        solve(instance, maximize="nash")
