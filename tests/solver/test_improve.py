import random

import pytest
from oracles.definitions import allocations, dominates, is_efx, pareto_dominates, pool_of
from solver.random_instances import (
    instance_of,
    random_bundles,
    random_instance,
    random_table,
    random_valuation,
    strict_efx_graph,
)

from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Table, UnitDemand
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.solver import improve, runs
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps.basic_cycles import take_from_pool
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.reallocation import Move, SolverError
from efx_symbolic.solver.steps.rings import ring_step
from efx_symbolic.solver.steps.two_valuations import two_valuations_step


def ring(chance, n, pool):
    """Agent j holds goods 2j and 2j + 1, and wants the first good of the next agent with any pool good."""
    rows = []
    for j in range(n):
        row = [chance.randrange(100) for _ in range(2 * n)] + [chance.randrange(20, 24) for _ in range(pool)]
        row[2 * j : 2 * j + 2] = chance.sample([150, 50], 2)
        row[(2 * j + 2) % (2 * n)], row[(2 * j + 3) % (2 * n)] = 190, chance.randrange(10)
        rows.append(row)
    return rows, [frozenset({2 * j, 2 * j + 1}) for j in range(n)]


def assert_pareto_step(instance, bundles):
    pool_of(bundles, len(instance.goods))
    assert is_efx(instance.valuations, bundles)
    assert pareto_dominates(instance.valuations, bundles, instance.allocation)


@pytest.mark.parametrize("n", [3, 4, 5, 8])
def test_a_ring_of_champions_takes_the_step_of_theorem_4_1(n):
    chance = random.Random(n)
    for _ in range(20):
        rows, bundles = ring(chance, n, n - 1)
        seats = chance.sample(range(n), n)
        instance = instance_of([Additive(tuple(rows[j])) for j in seats], [bundles[j] for j in seats])
        result = improve(instance)
        assert result.case == "4.1" and "less its bottom" in result.steps[0].text
        assert_pareto_step(instance, result.instance.allocation)


def test_two_valuations_take_the_step_of_theorem_6_3():
    (a, b), bundles = ring(random.Random(0), 2, 1)
    a, b = Additive((*a, 900, 0, 800)), Additive((*b, 0, 700, 0))
    instance = instance_of([a, b, a, b, a], [{5}, bundles[1], bundles[0], {6}, {7}])
    result = improve(instance)
    assert (result.case, result.gainers) == ("6.3", ("a2", "a3"))
    assert_pareto_step(instance, result.instance.allocation)


def assert_strict_pareto_step(graph, move):
    after = ChampionGraph(graph.orders, move.bundles, frozenset(pool_of(move.bundles, len(graph.orders[0].levels))))
    changed = [agent for agent in graph.agents if move.bundles[agent] != graph.bundles[agent]]
    assert after.is_efx() and changed and all(graph.envies(agent, move.bundles[agent]) for agent in changed)


def test_the_steps_of_the_theorems_do_not_rely_on_the_bounded_search_for_cycles():
    chance = random.Random(1)
    for _ in range(200):
        n = chance.randrange(2, 7)
        graph = strict_efx_graph(chance, random_instance(chance, n, 4 * n), n - 1)
        assert_strict_pareto_step(graph, ring_step(graph))
        pair = [random_valuation(chance, 3 * n, ["additive", "unit-demand"]) for _ in range(2)]
        instance = instance_of([chance.choice(pair) for _ in range(n)])
        graph = strict_efx_graph(chance, instance, 1)
        assert_strict_pareto_step(graph, two_valuations_step(graph, profile_of(instance).classes))


def test_an_envied_pool_takes_the_step_of_lemma_2_4():
    instance = instance_of(
        [Additive((50, 50, 95, 0, 34, 34, 34)), Additive((99, 0, 50, 50, 9, 9, 9))], [{0, 1}, {2, 3}]
    )
    move = take_from_pool(ChampionGraph(profile_of(instance).orders, instance.allocation, frozenset({4, 5, 6})))
    assert (move.case, move.bundles[0]) == ("2.4", {4, 5, 6})
    assert_pareto_step(instance, move.bundles)


def test_with_ties_nothing_is_claimed_that_the_values_do_not_bear_out():
    chance = random.Random(3)
    statuses = set()
    for _ in range(600):
        n, m = chance.randrange(1, 5), chance.randrange(1, 8)
        instance = random_instance(chance, n, m).with_allocation(random_bundles(chance, n, m))
        order = chance.sample(range(n), n)
        result = improve(instance, order=[instance.agents[i] for i in order])
        valuations, start, end = instance.valuations, instance.allocation, result.instance.allocation
        assert (result.status == "not-efx") == (not is_efx(valuations, start))
        assert result.dominates == dominates(valuations, end, start, order) == (result.case is not None)
        assert is_efx(valuations, end) or end == start
        if not result.dominates:
            assert not result.gainers and not result.losers
        statuses.add(result.status)
    assert statuses == {"improved", "no-strict-gain", "no-step", "not-efx"}


def test_when_nothing_dominates_it_says_so():
    instance = instance_of([UnitDemand((1,) * 6)] * 4, [{0}, {1}, {2}, {3}])
    result = improve(instance)
    assert (result.status, result.case, result.unallocated) == ("no-strict-gain", None, [])
    assert "nobody gains" in result.guarantee


def test_an_allocation_that_is_efx_only_thanks_to_a_budget_is_improved():
    instance = instance_of([BudgetAdditive((3, 3, 4, 4, 4, 0), 5), Additive((0, 0, 1, 1, 1, 1))], [{0, 1}, {2, 3, 4}])
    assert improve(instance).gainers == ("a2",)


def test_tables_that_are_not_nice_get_the_steps_that_need_only_monotonicity():
    chance = random.Random(4)
    tables = [random_table(chance, 4, monotone=True) for _ in range(2)]
    results = [improve(instance_of(tables, x)) for x in allocations(2, 4, complete=False) if is_efx(tables, x)]
    assert {result.case for result in results} - {None, "2.4"} == {"3.6"} and results[0].warnings
    assert "not monotone" in improve(instance_of([Table((0, 2, 2, 1))], [set()])).guarantee


def test_a_wrong_step_is_never_returned(monkeypatch):
    monkeypatch.setattr(runs, "cycle_step", lambda *_: Move("3.6", (frozenset({0, 1}), frozenset())))
    with pytest.raises(SolverError):
        improve(instance_of([Additive((1, 1))] * 2, [set(), set()]))


@pytest.mark.parametrize(
    ("order", "message"), [(["a1", "a1"], "'a1' twice"), (["Zed"], "'Zed' but the agents are 'a1'"), ("a1", "a list")]
)
def test_a_bad_order_is_refused(order, message):
    with pytest.raises(InputError, match=message):
        improve(instance_of([Additive((1,))], [set()]), order=order)


@pytest.mark.parametrize(
    ("rows", "bundles"),
    [
        ([(1, 1, 5, 5), (0, 5, 5, 2)], [{1, 3}, {2}]),
        ([(0, 1, 1, 0, 0, 0), (1, 1, 1, 0, 0, 0), (1, 1, 0, 1, 1, 0)], [{1, 3}, {2, 4}, {0}]),
    ],
)
def test_other_tie_breaks_find_a_gain_that_the_first_ones_miss(rows, bundles):
    instance = instance_of([Additive(row) for row in rows], bundles)
    end = improve(instance).instance.allocation
    assert is_efx(instance.valuations, end) and dominates(instance.valuations, end, instance.allocation)
