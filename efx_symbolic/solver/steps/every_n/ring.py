"""The ring that Step 1 leaves, in the words of the proof. Every agent is called by her place, from 1 to n."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.every_n.paying import favourite
from efx_symbolic.solver.steps.reallocation import Move


class Ring:
    """The link leads from 1 to n. For each good, only j + 1 champions j <= n - 2, and only 1 or n champions n - 1.

    Tops and bottoms are those for one good, h.
    """

    def __init__(self, graph: ChampionGraph, agents: Sequence[int], link: Edge, goods: Sequence[int]) -> None:
        """`agents` is the ring of `cycle_or_ring`, which leaves out the target of the link."""
        (envied,) = set(graph.agents).difference(agents)
        first = agents.index(link.source)
        chain = [*(agents[first - k] for k in range(len(agents))), envied]
        self.graph, self.link, self.n = graph, link, len(chain)
        self.agent = dict(enumerate(chain, start=1))
        self.place: dict[int | None, int] = {agent: j for j, agent in self.agent.items()}
        # If 1 champions n - 1 for some good, the descent finds a move with that good as h. So one h is enough.
        self._goods = sorted(goods, key=lambda good: 1 not in self.champions(self.n - 1, frozenset([good])))
        self.h = frozenset(self._goods[:1])

    def champions(self, j: int, added: Bundle = frozenset(), removed: Bundle = frozenset()) -> dict[int, Edge]:
        """Those who envy the core of X_j - removed + added, each with her edge."""
        return {self.place[edge.source]: edge for edge in self.graph.edges_into(self.agent[j], added, removed)}

    def bottom(self, j: int) -> Bundle:
        return self.graph.discard_set(self.graph.edges_into(self.agent[j], self.h)[0])

    def top_champions(self, l: int, m: int) -> dict[int, Edge]:
        """The champions of T_l + B_m."""
        return self.champions(l, self.bottom(m), self.bottom(l))

    def envied_tops(self, m: int, *, start: int) -> Iterator[tuple[int, int, Edge]]:
        """Each l from `start` to n - 1 for which T_l + B_m is envied, with a champion and her edge."""
        for l in range(start, self.n):
            for p, edge in self.top_champions(l, m).items():
                yield l, p, edge

    def deal(self, *, h_into: int, without: Collection[int]) -> dict[int, Edge]:
        """The edges into all j < n but those `without`, each with a good of its own. Into n, h is only set aside."""
        targets = [h_into, *(j for j in range(1, self.n) if j != h_into and j not in without)]
        dealt = {j: self.champions(j, frozenset([good])) for j, good in zip(targets, self._goods, strict=True)}
        return {j: champions[min(champions)] for j, champions in dealt.items() if j < self.n}

    def walk(self, a: int, p: int, dealt: Mapping[int, Edge]) -> list[Edge]:
        """The agents a, a - 1, ... each take the core of the next, stopping before p. After 1 comes n."""
        edges = []
        while a != p:
            if a > 1:
                edges.append(dealt[a - 1])
            elif p < self.n and dealt[self.n - 1].source == self.agent[1]:
                edges.append(dealt[self.n - 1])
            else:
                edges.append(self.link)
            a = self.place[edges[-1].target]
        return edges

    def favourite(self, j: int, cores: Iterable[Edge], holders: Iterable[int]) -> tuple[int, Edge]:
        """Her best of these cores and of these agents' bundles: whom it comes from, and the edge."""
        bundles = (Edge(self.agent[j], self.agent[c], self.graph.bundles[self.agent[c]]) for c in holders)
        edge = favourite(self.graph, self.agent[j], [*cores, *bundles])
        return self.place[edge.target], edge

    def exchange(self, case: str, edges: Iterable[Edge]) -> Move:
        """A move of the envy case in which someone may lose."""
        return Move(case, self.graph.taken(edges), chain=tuple(self.agent.values()))
