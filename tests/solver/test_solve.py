import random
from itertools import product

import pytest
from oracles.definitions import allocations, is_efx, pool_is_unenvied, pool_of
from solver.random_instances import (
    instance_of,
    no_complete_efx,
    random_instance,
    random_table,
    random_valuation,
    subsets,
)

from efx_symbolic.instances.valuations import Additive, Table
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver import solve, solving
from efx_symbolic.solver.finishing import completion
from efx_symbolic.solver.finishing.exact_search import ExactSearch
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.reporting.narration import Trace
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.reallocation import SolverError

MOST_LEFT = {1: 0, 2: 0, 3: 0, 4: 1, 5: 2, 6: 3, 9: 6}


def goods_left(instance, result):
    """Judge by the definitions, from the names that a user sees."""
    bundles = [{instance.goods.index(good) for good in result.allocation[agent]} for agent in instance.agents]
    assert is_efx(instance.valuations, bundles)
    assert result.pool_unenvied == pool_is_unenvied(instance.valuations, bundles, len(instance.goods))
    assert result.unallocated == instance.names_of(pool_of(bundles, len(instance.goods)))
    return len(result.unallocated)


@pytest.mark.parametrize(("method", "n"), list(product(("auto", "paper"), MOST_LEFT)))
def test_mixed_classes_with_ties_and_zeros_get_the_guarantee(method, n):
    chance = random.Random(n)
    for _ in range(30):
        instance = random_instance(chance, n, chance.randrange(2 * n + 4))
        result = solve(instance, method=method)
        assert goods_left(instance, result) <= result.max_unallocated <= MOST_LEFT[n]
        assert result.pool_unenvied and result.status == "solved" and not result.warnings


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_two_valuations_leave_nothing_for_any_number_of_agents(method):
    chance = random.Random(3)
    for _ in range(30):
        pair = [random_valuation(chance, 13, ["additive", "budget-additive", "multiplicative"]) for _ in range(2)]
        instance = instance_of([chance.choice(pair) for _ in range(7)])
        result = solve(instance, method=method)
        assert (goods_left(instance, result), result.max_unallocated, result.theorem) == (0, 0, "6.3")


def test_no_good_stays_with_one_who_values_it_at_zero_if_it_can_go_to_one_who_wants_it():
    chance = random.Random(4)
    passed = 0
    for _ in range(250):
        instance = random_instance(chance, chance.randrange(2, 5), chance.randrange(6, 11))
        result = solve(instance, trace=True)
        passed += any(step.case == "zero-goods" for step in result.steps)
        bundles, valuations = result.instance.allocation, instance.valuations
        for holder, taker in product(range(len(bundles)), repeat=2):
            for good in bundles[holder]:
                if valuations[holder].value([good]) == 0 < valuations[taker].value([good]):
                    moved = [bundle | {good} if i == taker else bundle - {good} for i, bundle in enumerate(bundles)]
                    assert not is_efx(valuations, moved)
    assert passed


def test_the_paper_method_starts_empty_and_takes_only_steps_of_the_proofs():
    result = solve([[5, 3, 1, 1, 0], [5, 1, 3, 0, 2], [4, 4, 1, 2, 1]], method="paper", trace=True)
    assert result.steps[0].text.startswith("Self-champion: a1 takes {g1}")
    assert len(result.steps) >= 5 and {step.case for step in result.steps} <= {"2.4", "3.6", "4.1"}


def test_a_difference_that_floats_would_lose_decides():
    result = solve({"A": {"x": 10**30, "y": 10**30 + 1}, "B": {"x": "1 + eps", "y": 1}})
    assert result.allocation == {"A": ["y"], "B": ["x"]}


def test_many_goods():
    chance = random.Random(5)
    kinds = ["additive", "budget-additive", "unit-demand", "additive"]
    instance = instance_of([random_valuation(chance, 400, [kind]) for kind in kinds])
    assert goods_left(instance, solve(instance)) == 0


@pytest.mark.parametrize("restarts", [0, completion.MOST_RESTARTS])
def test_completion_places_a_good_that_fits_no_bundle(monkeypatch, restarts):
    monkeypatch.setattr(completion, "MOST_RESTARTS", restarts)
    monkeypatch.setattr(completion, "MOST_GOODS_FOR_EXACT_SEARCH", 0 if restarts else 12)
    instance = instance_of([Additive((1, 5, 3)), Additive((5, 1, 3))])
    start = (frozenset({0}), frozenset({1}))
    assert not is_efx(instance.valuations, [{0, 2}, {1}]) and not is_efx(instance.valuations, [{0}, {1, 2}])
    with Progress() as progress:
        bundles = completion.complete(profile_of(instance), start, progress)
    assert is_efx(instance.valuations, bundles) and not pool_of(bundles, 3)


def test_exact_search_agrees_with_brute_force():
    chance = random.Random(6)
    answers = set()
    for _ in range(120):
        n, m = chance.randrange(1, 5), chance.randrange(2, 5)
        tables = [random_table(chance, m, monotone=chance.random() < 0.2) for _ in range(n)]
        fair = [x for x in allocations(n, m, complete=False) if is_efx(tables, x) and pool_is_unenvied(tables, x, m)]
        search = ExactSearch(tables, limit=10**6, progress=Progress())
        for size in range(3):
            expected = [x for x in fair if len(pool_of(x, m)) == size]
            found = search.leaving(size)
            assert found in expected if expected else found is None
            answers.add(bool(expected))
    assert answers == {True, False}


def test_tables_that_are_not_nice_are_decided_and_the_reason_is_given():
    chance = random.Random(7)
    for _ in range(100):
        n, monotone = chance.randrange(2, 4), chance.random() < 0.3
        instance = instance_of([random_table(chance, 4, monotone=monotone) for _ in range(n)])
        result = solve(instance)
        exists = any(is_efx(instance.valuations, bundles) for bundles in allocations(n, 4))
        assert (goods_left(instance, result) == 0) == exists == (result.status == "solved")
        assert result.warnings[0].startswith("the table of 'a") and " is not " in result.warnings[0]
        assert result.theorem is None and result.guarantee.startswith("none")


def test_no_complete_allocation_is_reported_with_the_best_partial_one():
    instance = no_complete_efx()
    assert not any(is_efx(instance.valuations, bundles) for bundles in allocations(2, 4))
    result = solve(instance)
    assert (result.status, goods_left(instance, result), result.pool_unenvied) == ("no-complete-efx", 1, True)


def test_a_search_that_reaches_its_limit_is_unknown(monkeypatch):
    monkeypatch.setattr(solving, "EXACT_SEARCH_LIMIT", 1)
    instance = instance_of([Table(tuple(len(bundle) % 3 for bundle in subsets(8)))] * 3)
    result = solve(instance)
    assert result.status == "unknown" and "limit" in result.guarantee
    assert goods_left(instance, result) == 2, "the goods that fit are still handed out"
    assert solve(instance_of([Table(tuple(len(bundle) % 3 for bundle in subsets(4)))] * 3)).status == "solved"


def test_a_wrong_result_is_never_returned(monkeypatch):
    monkeypatch.setattr(solving, "pass_on_zero_goods", lambda *_: (frozenset({0, 1}), frozenset()))
    with pytest.raises(SolverError):
        solve([[1, 1], [1, 1]])


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="'auto' or 'paper'"):
        solve([[1]], method="fast")


def test_each_step_of_the_paper_method_hands_out_cores_that_their_takers_envy(monkeypatch):
    told = []
    monkeypatch.setattr(Trace, "tell", lambda _, before, move: told.append((before, move)))
    chance = random.Random(8)
    for _ in range(40):
        instance = random_instance(chance, chance.randrange(1, 5), chance.randrange(6, 14))
        orders, bundles = profile_of(instance).orders, (frozenset(),) * len(instance.agents)
        told.clear()
        result = solve(instance, method="paper", trace=True)
        for before, move in told:
            assert before == bundles
            graph, bundles = ChampionGraph(orders, before, instance.pool(before)), move.bundles
            for edge in move.edges:
                assert graph.envies(edge.source, edge.bundle)
                assert not any(graph.enviers(edge.bundle - {good}) for good in edge.bundle)
        assert bundles == result.instance.allocation
