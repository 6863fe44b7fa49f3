"""Steps 0 and 1: an edge that needs no good, and the ring that it leaves. The later steps follow from here."""

from collections.abc import Sequence

from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.every_n import calm, envy
from efx_symbolic.solver.steps.every_n.paying import around, favourite, lowered
from efx_symbolic.solver.steps.every_n.ring import Ring
from efx_symbolic.solver.steps.reallocation import Move, along
from efx_symbolic.solver.steps.rings import cycle_or_ring

_LAST_AGENT = "n-minus-3/last-agent"


def every_n_step(graph: ChampionGraph, ranking: Sequence[int]) -> Move:
    """A move that dominates in the order `ranking`. The graph must be strict, and the orders cancelable."""
    if link := next((edge for agent in graph.agents for edge in graph.edges_into(agent)), None):
        return _with_link(graph, link, ranking)
    last = ranking[-1]
    others = [Edge(last, agent, graph.bundles[agent]) for agent in ranking[:-1]]
    cores = [graph.champion_edges(last, good)[0] for good in _goods(graph)]
    best = favourite(graph, last, [*others, *cores])
    if best.target != last:
        return _with_link(graph, best, ranking)
    if graph.envies(last, best.bundle):
        return along(graph, _LAST_AGENT, [best])
    # She settles for her own core, which its champions then envy. The next move lets someone before her gain.
    lower = lowered(graph, best)
    then = _with_link(lower, lower.edges_into(last)[0], ranking)
    return Move(_LAST_AGENT, then.bundles, parts=(Move(_LAST_AGENT, lower.bundles, payer=last), then))


def _goods(graph: ChampionGraph) -> list[int]:
    return sorted(graph.pool)[: len(graph.agents) - 2]


def _with_link(graph: ChampionGraph, link: Edge, ranking: Sequence[int]) -> Move:
    """The link is an envy edge, or nobody envies and it leads from the last agent to her favourite other bundle."""
    cycle, agents = cycle_or_ring(graph, _goods(graph), link)
    if cycle:
        return around(graph, "n-minus-3/ring", cycle, link)
    ring = Ring(graph, agents, link, _goods(graph))
    if move := _descent(ring):
        return move
    return envy.step(ring, ranking) if graph.envies(link.source, link.bundle) else calm.step(ring)


def _descent(ring: Ring) -> Move | None:
    """Step 2. If there is no move, nobody envies T_l + B_m for m <= 2 and m <= l < n, and only n champions n - 1."""
    for m in (1, 2):
        if found := next(ring.envied_tops(m, start=m), None):
            l, p, edge = found
            cycle = [edge, *ring.walk(l, p, ring.deal(h_into=m, without=[l]))]
            return around(ring.graph, "n-minus-3/descent", cycle, ring.link)
    return None
