"""How an agent can lose and keep EFX: she takes her favourite of all the bundles that will be in use."""

from collections.abc import Iterable, Sequence
from itertools import dropwhile

from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.reallocation import Move, along


def favourite(graph: ChampionGraph, agent: int, options: Iterable[Edge]) -> Edge:
    """The edge by which she takes the best of these bundles. She need not envy it."""
    key = graph.orders[agent].key
    return max(options, key=lambda edge: key(edge.bundle))._replace(source=agent)


def lowered(graph: ChampionGraph, edge: Edge) -> ChampionGraph:
    """The graph after an agent has taken a core of her own bundle and a pool good. Her bottom goes to the pool."""
    pool = graph.pool - edge.bundle | graph.discard_set(edge)
    return ChampionGraph(graph.orders, graph.taken([edge]), pool)


def around(graph: ChampionGraph, case: str, cycle: Sequence[Edge], link: Edge) -> Move:
    """Move along a cycle, in which every agent envies what she takes, except perhaps the source of the link.

    If she does not, she is last in the order. She takes her favourite set of the cycle, and those between her and its
    owner stay. That needs each bottom to be handed out before its owner's core is, counting from the link.
    """
    last = link.source
    if link not in cycle or graph.envies(last, link.bundle):
        return along(graph, case, cycle)
    start = cycle.index(link)
    cycle = [*cycle[start:], *cycle[:start]]
    best = favourite(graph, last, cycle)
    cycle = [best, *dropwhile(lambda edge: edge.source != best.target, cycle)]
    if graph.envies(last, best.bundle):
        return along(graph, case, cycle)
    return Move(case, graph.taken(cycle), payer=last)
