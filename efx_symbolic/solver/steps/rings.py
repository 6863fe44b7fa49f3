"""The ring of champions, and the step of Theorem 4.1: n agents, at least n - 1 pool goods."""

from collections import deque
from itertools import cycle

from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.reallocation import Move, along


def ring_step(graph: ChampionGraph) -> Move | None:
    """A PI cycle. It exists if the orders are cancelable and the graph is strict."""
    goods = sorted(graph.pool)[: len(graph.agents) - 1]
    closed, ring = cycle_or_ring(graph, goods)
    if closed:
        return along(graph, "3.6", closed)
    return _across_the_ring(graph, ring, goods) if ring else None


def cycle_or_ring(graph: ChampionGraph, goods: list[int], link: Edge | None = None) -> tuple[list[Edge], list[int]]:
    """Lemma 4.2, for one good fewer than agents: a cycle with distinct goods, or else the ring of all the agents.

    Nobody on the ring is envied, and for every good the only champion of ring[k] is ring[k - 1]. The target of a
    `link` is not counted: her edges count as its source's, and a cycle that uses one holds the link too. Both lists
    are empty if a set has no champion, which takes a tie.
    """
    n = len(goods) + 1
    merged = {link.target: link.source} if link else {}
    # Walk against the edges, using the goods in turn. Any n - 1 edges in a row use distinct goods, so an edge that
    # closes no cycle leads round the ring. As n and n - 1 are coprime, the walk then meets each agent with each good.
    turns = cycle(goods)
    agents = deque([link.source if link else 0], maxlen=n)
    path: deque[Edge] = deque(maxlen=n - 1)
    for _ in range(n * n):
        edges = graph.edges_into(agents[-1]) or graph.champion_edges(agents[-1], next(turns))
        if not edges:
            return [], []
        sources = [merged.get(edge.source, edge.source) for edge in edges]
        for source, edge in zip(sources, edges, strict=True):
            if source in agents:
                closed = [edge, *reversed(list(path)[agents.index(source) :])]
                if sum(len(each.added) for each in closed) < n:
                    return _linked(closed, link), []
        agents.append(sources[0])
        path.append(edges[0])
    return [], list(reversed(agents))


def _linked(closed: list[Edge], link: Edge | None) -> list[Edge]:
    return [each for edge in closed for each in ([link, edge] if link and edge.source == link.target else [edge])]


def _across_the_ring(graph: ChampionGraph, ring: list[int], goods: list[int]) -> Move | None:
    """Nobody envies, and for every good the only champion of ring[k] is ring[k - 1]."""
    n = len(ring)
    g, *others = goods
    g_edges = [graph.champion_edges(agent, g)[0] for agent in ring]
    bottoms = [graph.discard_set(edge) for edge in g_edges]
    # Theorem 3.16: follow the edges for the bottom of ring[0] until one does not lead onward. That one is good.
    head = 1
    while head < n:
        edges = graph.edges_into(ring[head], bottoms[0], bottoms[head])
        if not edges:
            break
        tail = ring.index(edges[0].source)
        if tail < head:
            spare = iter(others)
            path = [
                g_edges[0] if place == n else graph.champion_edges(ring[place % n], next(spare))[0]
                for place in range(head + 1, n + tail + 1)
            ]
            return along(graph, "4.1", [edges[0], *path])
        head = tail + 1
    return None
