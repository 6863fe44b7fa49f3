"""Each line of stuck_states/ is an additive instance without ties, generated for this project, with an EFX allocation
that leaves n - 2 goods and in which the solver finds no basic PI cycle."""

import json
import random
from pathlib import Path

import pytest
from oracles.definitions import dominates, is_efx, pareto_dominates, pool_of
from solver.random_instances import as_table, instance_of, random_instance, strict_efx_graph

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.valuations import Additive, BudgetAdditive
from efx_symbolic.solver import improve, solve
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps import theorems
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.deep_step import deep_step
from efx_symbolic.solver.steps.reallocation import SolverError
from smt_models.beyond.progress import named_sets

FOLDER = Path(__file__).parent / "stuck_states"


def vips(theorem, n):
    return {f"{theorem}/envy/vip-{place}" for place in range(1, n + 1)}


CASES = {
    "three-envy-free": {"6.1/envy-free"},
    "three-envy": {"6.1/envy/structure", *vips("6.1", 3)},
    "three-envy-no-pareto": vips("6.1", 3),
    "four-envy-free": {"5.1/envy-free"},
    "four-envy": {"5.1/envy/structure", *vips("5.1", 4)},
    "four-envy-branches": vips("5.1", 4),
    "five-envy-free": {"five-agents/envy-free"},
    "five-envy": vips("five-agents", 5),
}


def states(name):
    return [load_instance(json.loads(line)) for line in (FOLDER / f"{name}.jsonl").read_text().splitlines()]


def shuffled(instance, chance):
    agents = chance.sample(range(len(instance.agents)), len(instance.agents))
    goods = chance.sample(range(len(instance.goods)), len(instance.goods))
    valuations = [Additive(tuple(instance.valuations[i].values[g] for g in goods)) for i in agents]
    return instance_of(valuations, [{goods.index(g) for g in instance.allocation[i]} for i in agents])


def with_tiny_goods(instance, chance, number, *, held, values=range(1, 10)):
    """Tiny goods go to the pool, or to agents whom nobody envies, which keeps the state stuck."""
    valuations, bundles, m = instance.valuations, list(instance.allocation), len(instance.goods)
    unenvied = [
        j
        for j, bundle in enumerate(bundles)
        if all(v.value(bundle) <= v.value(bundles[i]) for i, v in enumerate(valuations))
    ]
    for good in range(m, m + number * held):
        bundles[chance.choice(unenvied)] |= {good}
    rows = [[10**6 * value for value in v.values] + chance.choices(values, k=number) for v in valuations]
    return instance_of([Additive(tuple(row)) for row in rows], bundles)


def cases_for_every_vip(instance, chance):
    cases = set()
    n = len(instance.agents)
    for vip in range(n):
        order = [vip, *chance.sample([agent for agent in range(n) if agent != vip], n - 1)]
        result = improve(instance, order=[instance.agents[agent] for agent in order])
        bundles = result.instance.allocation
        pool_of(bundles, len(instance.goods))
        assert is_efx(instance.valuations, bundles)
        assert result.dominates and dominates(instance.valuations, bundles, instance.allocation, order)
        cases.add(result.case)
    return cases


@pytest.mark.parametrize("name", CASES)
def test_every_stuck_state_is_dominated_for_every_vip(name):
    chance = random.Random(name)
    cases = set()
    for state in states(name):
        cases |= cases_for_every_vip(state, chance) | cases_for_every_vip(shuffled(state, chance), chance)
    assert cases == CASES[name]


@pytest.mark.parametrize("name", CASES)
def test_hundreds_of_tiny_goods_do_no_harm(name):
    chance = random.Random(name)
    for state in chance.sample(states(name), 2):
        assert (
            cases_for_every_vip(shuffled(with_tiny_goods(state, chance, 200, held=True), chance), chance) <= CASES[name]
        )
        assert cases_for_every_vip(with_tiny_goods(state, chance, 200, held=False), chance) == {"3.6"}
        assert cases_for_every_vip(with_tiny_goods(state, chance, 200, held=False, values=[0]), chance) <= CASES[name]


def test_tables_and_budgets_take_the_deep_step_too():
    chance = random.Random(0)
    for state in states("three-envy-no-pareto")[:2]:
        a, b, c = state.valuations
        mixed = instance_of([as_table(a), BudgetAdditive(b.values, sum(b.values) - 1), c], state.allocation)
        assert cases_for_every_vip(mixed, chance) == vips("6.1", 3)


def test_where_no_pareto_improvement_exists_the_step_says_who_loses():
    state = states("three-envy-no-pareto")[0]
    result = improve(state)
    assert not pareto_dominates(state.valuations, result.instance.allocation, state.allocation)
    assert result.gainers[0] == "a1" and result.losers and "Exchange: a1 takes" in result.steps[0].text


def assert_deep_step(graph, vip):
    move = deep_step(graph, "", vip)
    after = ChampionGraph(graph.orders, move.bundles, frozenset(pool_of(move.bundles, len(graph.orders[0].levels))))
    changed = [agent for agent in graph.agents if move.bundles[agent] != graph.bundles[agent]]
    gainers = [agent for agent in changed if graph.envies(agent, move.bundles[agent])]
    assert after.is_efx() and (vip in gainers or gainers == changed != [])


@pytest.mark.parametrize("n", [3, 4, 5])
def test_the_named_sets_suffice_for_any_state_of_any_class(n):
    chance = random.Random(n)
    graphs = [strict_efx_graph(chance, random_instance(chance, n, 3 * n), n - 2) for _ in range(200)]
    exact = [graph for graph in graphs if len(graph.pool) == n - 2]
    assert len(exact) > 20
    for graph in exact:
        assert_deep_step(graph, chance.randrange(n))


def test_the_named_sets_suffice_near_the_stuck_states():
    chance = random.Random(1)
    tried = 0
    for state in 3 * [state for name in CASES for state in states(name)]:
        rows = [[value * chance.choice((1000,) * 9 + (700, 1300)) for value in v.values] for v in state.valuations]
        orders = profile_of(instance_of([Additive(tuple(row)) for row in rows])).orders
        graph = ChampionGraph(orders, state.allocation, state.pool(state.allocation))
        if graph.is_efx():
            assert_deep_step(graph, chance.randrange(len(rows)))
            tried += 1
    assert tried > 50


def test_a_core_that_breaks_the_chain_leads_back_to_the_structure_case(monkeypatch):
    rows = [
        (52, 74, 145, 456, 49, 130, 150, 76, 306, 180, 72, 255, 90, 288),
        (32, 8, 24, 261, 42, 4, 3, 312, 43, 24, 32, 72, 100, 89),
        (189, 26, 7, 38, 320, 40, 313, 272, 32, 0, 73, 16, 16, 8),
        (400, 414, 275, 38, 176, 78, 42, 52, 337, 422, 261, 172, 377, 27),
    ]
    state = instance_of([Additive(row) for row in rows], [{6, 9, 13}, {0, 3, 10}, {1, 5, 7}, {4, 11, 12}])
    graph = ChampionGraph(profile_of(state).orders, state.allocation, state.pool(state.allocation))
    entered, vip_sets = [], named_sets.vip_sets
    monkeypatch.setattr(named_sets, "vip_sets", lambda *arguments: entered.append(True) or vip_sets(*arguments))
    assert deep_step(graph, "5.1", 0).case == "5.1/envy/structure" and entered
    assert_deep_step(graph, 0)


def test_no_fallback_stands_behind_the_named_sets(monkeypatch):
    monkeypatch.setattr(named_sets, "vip_sets", lambda *_: [])
    with pytest.raises(SolverError, match=r"5\.1"):
        improve(states("four-envy-branches")[0])


@pytest.mark.parametrize("name", ["three-envy-no-pareto", "four-envy-branches", "five-envy"])
def test_the_guarantee_needs_no_bounded_search(monkeypatch, name):
    monkeypatch.setattr(theorems, "basic_cycle", lambda _: None)
    for state in states(name)[:4]:
        result = solve(state, method="paper")
        assert is_efx(state.valuations, result.instance.allocation)
        assert len(result.unallocated) <= result.max_unallocated == len(state.agents) - 3
