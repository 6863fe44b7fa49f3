"""The theorem for every n: what it says, what it rests on, and that its steps speak of states that exist."""

from itertools import product

import pytest

from efx_symbolic import verify
from efx_symbolic.prover.selection import with_dependencies
from smt_models.beyond.every_n import step_0_last_agent, step_1_graph, step_1_ring, step_2_descent, theorem
from smt_models.beyond.every_n.examples import ring_state
from smt_models.beyond.every_n.ring import Ring
from smt_models.catalog import catalog
from smt_models.definitions.additive import AdditiveWorld
from smt_models.definitions.allocations import efx, pool_unenvied
from smt_models.definitions.progress import dominated, is_order
from smt_models.definitions.valuations import all_nice_cancelable, standing
from smt_models.kernel.finite import World
from smt_models.language.formulas import conjuncts, exists
from smt_models.language.sets import HEADCOUNT, pool, size

v, X, rank = Ring.v, Ring.X, Ring.rank
OURS = {id for id in catalog() if id.startswith("n-minus-3")}
VIPS = [f"envy/vip-{place}" for place in ("first", "second", "middle", "last")]
STEPS = {f"n-minus-3/{step}" for step in ("progress", "last-agent", "ring", "descent", "calm", "envy", *VIPS)}


def holds(formulas, state, **more):
    values, world = state | more, AdditiveWorld(state["agents"], state["goods"])
    return all(world.value(formula, {x: values[x.label] for x in formula.free}) for formula in formulas)


def test_the_statements_are_the_advertised_ones():
    assert theorem.n_minus_3.hypotheses == (all_nice_cancelable(v), HEADCOUNT >= 3)
    assert theorem.n_minus_3.conclusion is exists(X, efx(v, X) & (size(pool(X)) <= HEADCOUNT - 3) & pool_unenvied(v, X))
    large_pool = size(pool(X)) >= HEADCOUNT - 2
    assert theorem.progress.hypotheses == (standing(v), is_order(rank), HEADCOUNT >= 4, efx(v, X), large_pool)
    assert theorem.progress.conclusion is dominated(v, rank, X)
    assert all(catalog()[id].scope == {"goods": "any", "agents": "any"} for id in OURS)


def test_the_theorem_uses_each_of_its_lemmas_and_neither_four_nor_five_agents():
    used = with_dependencies(catalog(), ["n-minus-3"])
    assert STEPS < OURS < set(used) and "6.1" in used
    assert [id for id in used if id.startswith(("5.", "B.", "four-agents", "five-agents"))] == []
    assert "6.1" not in with_dependencies(catalog(), ["n-minus-3/progress"])


@pytest.mark.slow
def test_the_theorem_is_proved_and_each_step_has_an_example():
    results = {result.id: result for result in verify(["n-minus-3"], jobs=1).results}
    assert {results[id].status for id in OURS} == {"proved"}
    assert all("in an example" in results[id].satisfiable for id in OURS)
    assert all("4 agents and 10 goods" in results[id].satisfiable for id in STEPS)


@pytest.mark.parametrize("n", [4, 5, 6])
def test_rings_of_several_sizes_reach_steps_3_and_4(n):
    chain = [*conjuncts(Ring.large_pool), efx(v, X), Ring.is_ring, Ring.unenvied, Ring.strict, Ring.free_edge]
    assert holds([*chain, Ring.calm], ring_state(n))
    assert holds([*chain, ~Ring.calm], ring_state(n, envy=True))
    assert not holds([Ring.is_ring], ring_state(n), pos=(1, 3, 2, *range(4, n + 1)))


def test_the_steps_tell_the_example_states_apart():
    descent, trade = step_2_descent.descent, step_0_last_agent.trade
    assert holds(descent.hypotheses, ring_state(descends=True), l=1, m=0)
    assert not any(holds(descent.hypotheses, ring_state(), l=l, m=m) for l, m in product(range(4), repeat=2))
    assert holds(trade.hypotheses, ring_state(trades=True)) and not holds(trade.hypotheses, ring_state())
    assert not holds(step_1_ring.ring.hypotheses, ring_state(trades=True))


def test_only_parallel_triangles_meet_the_hypotheses_of_the_graph_lemma():
    """All graphs on three of four agents, in which one edge of each of two colours enters each."""
    lemma, world, found = step_1_graph.one_cycle, World(4, 2), []
    along = lemma.conclusion.args[1]
    for sources in product(product(range(3), repeat=3), repeat=2):
        E = tuple(tuple(tuple(j < 3 and layer[j] == i for j in range(4)) for i in range(4)) for layer in sources)
        env = dict(zip(lemma.variables, (E, 0b11, 3, 0), strict=True))
        if all(world.value(hypothesis, env) for hypothesis in lemma.hypotheses):
            found += [pos for pos in product(range(1, 5), repeat=4) if world.value(along, env | {Ring.pos: pos})]
    assert found == [(1, 2, 3, 4), (1, 3, 2, 4)]
