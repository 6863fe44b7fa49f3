"""The edges of a champion graph as the paper defines them, by the agents' own values."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge

LARGEST_EXHAUSTED = 12
"""Every subset of a set of this many goods is tried. A larger set gets the champions of one core."""


class AllChampions:
    def __init__(self, graph: ChampionGraph) -> None:
        self.graph = graph
        self.exhaustive = True
        self._enviers_of = cache(graph.enviers)

    def _cores(self, whole: Bundle) -> Iterator[Bundle]:
        """The subsets that someone envies and nobody strongly envies, the smallest first."""
        if not self._enviers_of(whole):
            return
        if len(whole) > LARGEST_EXHAUSTED:
            self.exhaustive = False
            yield self.graph.core(whole)
            return
        for size in range(1, len(whole) + 1):
            for part in map(frozenset, combinations(sorted(whole), size)):
                if self._enviers_of(part) and not any(self._enviers_of(part - {good}) for good in part):
                    yield part

    def edges_into(self, target: int, added: Bundle, removed: Bundle = frozenset()) -> list[Edge]:
        """One edge for each (added | removed)-champion, with a smallest set that shows her to be one."""
        edges: dict[int, Edge] = {}
        for core in self._cores(self.graph.bundles[target] - removed | added):
            for agent in self._enviers_of(core):
                edges.setdefault(agent, Edge(agent, target, core, added, removed))
        return [edges[agent] for agent in sorted(edges)]

    def basic_edges(self, goods: Sequence[int]) -> list[Edge]:
        agents = self.graph.agents
        envy = [edge for target in agents for edge in self.graph.edges_into(target)]
        return envy + [edge for g in goods for target in agents for edge in self.edges_into(target, frozenset([g]))]

    def bottom_edges(self, basic: Sequence[Edge]) -> list[Edge]:
        """The edges that swap one bottom of a good for another (Convention 3.8), with the champions of one core."""
        splits = [
            (edge.added, edge.target, bottom)
            for edge in basic
            if edge.added and edge.added <= edge.bundle and (bottom := self.graph.discard_set(edge))
        ]
        swaps = [
            (target, added, removed)
            for good, owner, added in splits
            for same_good, target, removed in splits
            if same_good == good and target is not None and target != owner
        ]
        return [edge for swap in dict.fromkeys(swaps) for edge in self.graph.edges_into(*swap)]
