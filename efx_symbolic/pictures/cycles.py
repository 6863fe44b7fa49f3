"""Find a PI cycle (Definition 3.4) among given edges."""

from collections import deque
from collections.abc import Sequence

from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge

MOST_PATHS = 50_000
Path = tuple[Edge, ...]


def shortest_basic_cycle(edges: Sequence[Edge]) -> Path:
    """Exhaustive. A shortest closed walk that uses no good twice repeats no agent, so agents need no tracking."""
    paths: deque[tuple[Path, Bundle]] = deque(((edge,), edge.added) for edge in edges)
    seen: set[tuple[int, int | None, Bundle]] = set()
    while paths:
        path, used = paths.popleft()
        start, end = path[0].source, path[-1].target
        if start == end:
            return path
        if (start, end, used) not in seen:
            seen.add((start, end, used))
            paths += (((*path, e), used | e.added) for e in edges if e.source == end and not e.added & used)
    return ()


def generalized_cycle(graph: ChampionGraph, edges: Sequence[Edge]) -> Path:
    """The shortest among the first MOST_PATHS paths. Each path starts at its least agent."""
    paths: list[Path] = [(edge,) for edge in edges]
    for path in paths:  # which grows meanwhile
        start, end = path[0].source, path[-1].target
        if start == end:
            released = [graph.discard_set(edge) for edge in path]
            if all(any(edge.added <= goods for goods in (graph.pool, *released)) for edge in path):
                return path
        elif end is not None and end > start and len(paths) < MOST_PATHS:
            paths += (
                (*path, edge)
                for edge in edges
                if edge.source == end
                and all(edge.target != earlier.target and not edge.added & earlier.added for earlier in path)
            )
    return ()
