"""The n-3 step by itself, with no search for a basic cycle before it, against the definitions.

Each line of aimed-states.jsonl is an additive state without ties, generated for this project, of 4 to 6 agents with
n - 2 pool goods. Its comment is the branch that it was aimed at; other cores, or an earlier step, may lead elsewhere.
"""

import json
import random
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import pytest
from oracles.definitions import dominates, is_efx, pool_of
from solver.every_n.branches import CASES, IDS, SEEDS, graph_of, rankings, recording, statements
from solver.every_n.ring_states import CLASSES, recast, ring_state
from solver.random_instances import as_table, instance_of, random_instance, strict_efx_graph

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.valuations import Additive, Table, UnitDemand
from efx_symbolic.solver.steps.every_n import every_n_step
from smt_models.catalog import catalog

HERE = Path(__file__).parent
STORED = [HERE / "aimed-states.jsonl", *sorted((HERE.parent / "stuck_states").glob("f*.jsonl"))]


def may_lose(move, order):
    """As docs/solver.md lists them."""
    if move.parts:
        return {order[-1], *may_lose(move.parts[1], order)}
    if not move.chain:
        return {order[-1]} if move.payer is not None else set()
    place = move.chain.index(order[0])
    return {
        "first": {move.chain[1]},
        "second": {move.chain[0], move.chain[-1]},
        "middle": {move.chain[place - 1]},
        "last": {max(move.chain[-3:-1], key=order.index)},
    }[move.case.removeprefix("n-minus-3/envy/vip-")]


def cases_of(graph, valuations, orders):
    """Take the step in each order, judge it by these valuations, and return the IDs that it names."""
    moves = set()
    for order in orders:
        move = every_n_step(graph, order)
        assert dominates(valuations, move.bundles, graph.bundles, order)
        losers = {agent for agent in order if dominates(valuations, graph.bundles, move.bundles, [agent])}
        assert losers <= may_lose(move, order)
        moves.add(move)
    for move in moves:
        bundles = move.bundles
        pool_of(bundles, len(graph.orders[0].levels))
        assert is_efx(valuations, bundles)
        # A move that is told as a PI cycle is one.
        assert [edge.target for edge in move.edges] == [edge.source for edge in move.edges[1:] + move.edges[:1]]
        assert all(dominates(valuations, bundles, graph.bundles, [edge.source]) for edge in move.edges)
    return {move.case for move in moves}


def cases_in_every_order(state):
    return cases_of(graph_of(state), state.valuations, rankings(len(state.agents)))


def without_ties(graph):
    """The strict orders, as valuations for the oracles."""
    return [SimpleNamespace(value=order.key) for order in graph.orders]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_every_stored_state_is_dominated_in_every_order(path):
    for line in path.read_text().splitlines():
        assert cases_in_every_order(load_instance(json.loads(line))) <= IDS


@pytest.mark.parametrize("n", SEEDS)
def test_every_branch_is_reached_and_dominates(n):
    states = [ring_state(n, seed) for seed in SEEDS[n]]
    with recording() as reached:
        cases = set().union(*map(cases_in_every_order, states))
    assert (statements() | CASES) - reached == set()
    assert cases == IDS


def test_each_id_that_the_step_names_is_in_the_catalog():
    assert {"n-minus-3", *IDS} - catalog().keys() == set()


@pytest.mark.parametrize(("n", "most_goods", "number"), [(4, 3, 80), (6, 3, 80), (13, 1, 20)])
def test_other_sizes_are_dominated(n, most_goods, number):
    assert set().union(*(cases_in_every_order(ring_state(n, seed, most_goods)) for seed in range(number))) == IDS


@pytest.mark.parametrize(("n", "number"), [(4, 180), (5, 60), (7, 40)])
def test_tops_may_differ_from_good_to_good(n, number):
    """Only then does it matter which edge gets the good h."""
    states = [ring_state(n, seed, uneven_tops=True) for seed in range(number)]
    cases = [cases_of(graph_of(state), state.valuations, rankings(n, every=False)) for state in states]
    assert set().union(*cases) == IDS


def test_the_descent_takes_the_good_for_which_agent_1_champions_n_minus_1():
    """For the first pool good, the top of a3 is one good, which only a4 wants. For the second it is two."""
    rows = [
        (450, 150, 0, 0, 290, 295, 0, 590, 0, 20, 21),
        (590, 0, 450, 150, 0, 0, 0, 0, 0, 20, 21),
        (0, 0, 590, 0, 450, 1, 149, 590, 0, 20, 21),
        (0, 0, 0, 0, 590, 6, 0, 450, 150, 20, 8),
    ]
    valuations = [Additive(tuple(value << 11 | 1 << good for good, value in enumerate(row))) for row in rows]
    graph = graph_of(instance_of(valuations, [{0, 1}, {2, 3}, {4, 5, 6}, {7, 8}]))
    assert cases_of(graph, valuations, [[3, 2, 1, 0]]) == {"n-minus-3/descent"}


@pytest.mark.parametrize(("n", "name"), list(product((4, 5, 6), (*CLASSES, "mixed"))))
def test_every_class_takes_every_step(n, name):
    cases = set()
    for seed in SEEDS[n]:
        state = recast(ring_state(n, seed), name)
        cases |= cases_of(graph_of(state), state.valuations, rankings(n, every=False))
    assert cases == IDS


def test_nice_tables_take_every_step():
    """The square of a sum is not additive. A table may have ten goods, which is just enough for a ring of four."""
    cases = set()
    for seed in (0, 1, 10):
        state = ring_state(4, seed, 1)
        tables = [Table(tuple(value**2 for value in as_table(v).values)) for v in state.valuations]
        cases |= cases_in_every_order(instance_of(tables, state.allocation))
    assert cases == IDS


def with_unit_demand(state, agent):
    """One good of hers is now worth what her bundle was, and a bundle that she envied has become one good."""
    bundles, hers = state.allocation, state.valuations[agent]
    own = hers.value(bundles[agent])
    fused = [bundle for bundle in bundles if hers.value(bundle) > own]
    goods = [*fused, *({good} for good in range(len(state.goods)) if not any(good in bundle for bundle in fused))]
    bundles = [{k for k, part in enumerate(goods) if part <= bundle} for bundle in bundles]
    rows = [list(map(valuation.value, goods)) for valuation in state.valuations]
    rows[agent][min(bundles[agent])] = own
    return instance_of([(UnitDemand if i == agent else Additive)(tuple(row)) for i, row in enumerate(rows)], bundles)


@pytest.mark.parametrize("n", [4, 5, 6])
def test_a_unit_demand_agent_takes_part_in_every_step(n):
    cases = set()
    for seed, agent in product(SEEDS[n], range(n)):
        graph = graph_of(with_unit_demand(ring_state(n, seed), agent))
        cases |= cases_of(graph, without_ties(graph), rankings(n, every=False))
    assert cases == IDS


@pytest.mark.parametrize("n", [4, 5, 6, 8])
def test_any_state_of_any_classes_is_dominated_once_ties_are_broken(n):
    chance = random.Random(n)
    for _ in range(40):
        instance = random_instance(chance, n, 3 * n)
        graph = strict_efx_graph(chance, instance, n - 2)
        orders = [chance.sample(range(n), n) for _ in range(3)]
        assert cases_of(graph, without_ties(graph), orders) <= IDS
        assert is_efx(instance.valuations, every_n_step(graph, orders[0]).bundles)
