"""The step of Theorem 6.3: any number of agents with at most two distinct orders, and a good in the pool."""

from collections.abc import Sequence

from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.reallocation import Move, along


def two_valuations_step(graph: ChampionGraph, classes: Sequence[Sequence[int]]) -> Move | None:
    """A PI cycle on the poorest agent of each class, who envies whatever anyone of her class envies."""
    good = min(graph.pool)
    a, b = _poorest(graph, classes[0]), _poorest(graph, classes[-1])
    for agent in (a, b):
        if loop := _from(agent, graph.champion_edges(agent, good)):
            return along(graph, "3.6", [loop])
    into_a, into_b = _from(b, graph.champion_edges(a, good)), _from(a, graph.champion_edges(b, good))
    if into_a is None or into_b is None:
        return None
    for champion, back in ((into_a, _from(a, graph.edges_into(b))), (into_b, _from(b, graph.edges_into(a)))):
        if back:
            return along(graph, "3.6", [champion, back])
    back = _from(a, graph.edges_into(b, graph.discard_set(into_a), graph.discard_set(into_b)))
    return along(graph, "6.3", [into_a, back]) if back else None


def _poorest(graph: ChampionGraph, agents: Sequence[int]) -> int:
    poorest = agents[0]
    for agent in agents:
        if graph.envies(agent, graph.bundles[poorest]):
            poorest = agent
    return poorest


def _from(source: int, edges: Sequence[Edge]) -> Edge | None:
    return next((edge for edge in edges if edge.source == source), None)
