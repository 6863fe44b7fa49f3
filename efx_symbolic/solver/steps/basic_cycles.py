"""The steps that need only monotone valuations: an envied pool (Lemma 2.4) and basic PI cycles (Corollary 3.6)."""

from collections.abc import Iterator

from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.reallocation import Move, along

# A visit is an agent with a set of used goods. Five agents with three pool goods have 5 * 5 * 2^3 visits in all.
_VISITS_PER_AGENT = 40


def take_from_pool(graph: ChampionGraph) -> Move | None:
    bundle = graph.core(graph.pool)
    enviers = graph.enviers(bundle)
    return along(graph, "2.4", [Edge(enviers[0], None, bundle)]) if enviers else None


def basic_cycle(graph: ChampionGraph) -> Move | None:
    """A cycle of envy edges and of champion edges for distinct pool goods.

    The search is exhaustive for up to five agents and three pool goods. Beyond that it is bounded, because the
    question is one of a rainbow cycle; the theorems do not rely on it there.
    """
    visits = _VISITS_PER_AGENT * len(graph.agents)
    for start in graph.agents:
        # Walk against the edges: path[k] goes into agents[k], from agents[k + 1].
        agents: list[int] = [start]
        path: list[Edge] = []
        seen: set[tuple[int, Bundle]] = set()
        stack = [(_ways_into(graph, start, frozenset(), agents), frozenset[int]())]
        while stack:
            ways, used = stack[-1]
            edge = next(ways, None)
            if edge is None:
                del stack[-1], agents[-1], path[-1:]
            elif edge.source in agents:
                return along(graph, "3.6", [edge, *reversed(path[agents.index(edge.source) :])])
            elif (visit := (edge.source, used | edge.added)) not in seen:
                visits -= 1
                if visits < 0:
                    return None
                seen.add(visit)
                agents.append(edge.source)
                path.append(edge)
                stack.append((_ways_into(graph, *visit, agents), visit[1]))
    return None


def _ways_into(graph: ChampionGraph, agent: int, used: Bundle, on_path: list[int]) -> Iterator[Edge]:
    """Envy edges, which use no good, then champion edges from her best good down. Edges that close a cycle lead."""

    def opens(edge: Edge) -> bool:
        return edge.source not in on_path

    yield from sorted(graph.edges_into(agent), key=opens)
    for good in reversed(graph.orders[agent].ascending(graph.pool - used)):
        yield from sorted(graph.champion_edges(agent, good), key=opens)
