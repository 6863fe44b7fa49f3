"""The step of Theorem 4.1: n agents, at least n - 1 pool goods."""

from collections import deque
from itertools import cycle

from efx_symbolic.solver.champions import ChampionGraph, Edge
from efx_symbolic.solver.moves import Move, along


def ring_step(graph: ChampionGraph) -> Move | None:
    """A PI cycle. It exists if the orders are cancelable and the graph is strict."""
    n = len(graph.agents)
    goods = sorted(graph.pool)[: n - 1]
    # Lemma 4.2: walk against the edges, using the goods in turn. Any n - 1 edges in a row use distinct goods.
    turns = cycle(goods)
    agents = deque([0], maxlen=n)
    path: deque[Edge] = deque(maxlen=n - 1)
    for _ in range(n * n):
        edges = graph.edges_into(agents[-1]) or graph.champion_edges(agents[-1], next(turns))
        if not edges:
            return None
        for edge in edges:
            if edge.source in agents:
                closed = [edge, *reversed(list(path)[agents.index(edge.source) :])]
                if sum(len(link.added) for link in closed) < n:
                    return along(graph, "3.6", closed)
        agents.append(edges[0].source)
        path.append(edges[0])
    return _across_the_ring(graph, list(reversed(agents)), goods)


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
