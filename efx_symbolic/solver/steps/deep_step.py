"""The step of Theorems 6.1 and 5.1 and of the five-agent theorem: n agents, n - 2 pool goods.

`named_sets` says which sets to build, and the proofs certify that they suffice. This module reads that
definition on concrete goods.
"""

from collections.abc import Mapping, Sequence

from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.steps.assignment import NamedBundles
from efx_symbolic.solver.steps.champions import ChampionGraph, core
from efx_symbolic.solver.steps.reallocation import Move
from smt_models.beyond.progress import named_sets

Tops = dict[tuple[int, int], Bundle]
"""By an agent's index and a pool good's index, neither of them renamed."""


def deep_step(graph: ChampionGraph, theorem: str, vip: int) -> Move | None:
    """The graph must be strict."""
    plain = _Reader(graph, list(graph.agents))
    own = named_sets.own_thresholds(plain)
    plain.tops = {
        (agent, good): plain.top(graph.bundles[agent], frozenset([good]), own)
        for agent in graph.agents
        for good in sorted(graph.pool)
    }
    envy = [(edge.source, agent) for agent in graph.agents for edge in graph.edges_into(agent)]
    if not envy:
        return _pareto(graph, f"{theorem}/envy-free", named_sets.envy_free_sets(plain, plain.renamed_tops()))
    if len(envy) == 1 and (chain := _chain(graph, plain.tops, *envy[0])):
        place = chain.index(vip) + 1
        try:
            named = NamedBundles(graph, named_sets.vip_sets(_Reader(graph, chain, plain.tops), place))
        except _SecondChampionError as found:
            plain.tops[found.agent, found.good] = found.top
        else:
            bundles = named.pareto_improvement() or named.better_for(vip)
            return Move(f"{theorem}/envy/vip-{place}", bundles, chain=tuple(chain)) if bundles else None
    return _pareto(graph, f"{theorem}/envy/structure", named_sets.structure_sets(plain, plain.renamed_tops()))


def _pareto(graph: ChampionGraph, case: str, named: Sequence[Bundle]) -> Move | None:
    bundles = NamedBundles(graph, named).pareto_improvement()
    return Move(case, bundles) if bundles else None


def _chain(graph: ChampionGraph, tops: Tops, first: int, last: int) -> list[int] | None:
    """The agents from the envier to the envied, if each is the only champion of the one before, for every good."""
    chain = [first]
    while len(chain) < len(graph.agents):
        champions, *others = (graph.enviers(tops[chain[-1], good] | {good}) for good in graph.pool)
        if len(champions) != 1 or champions[0] in chain or any(other != champions for other in others):
            return None
        chain += champions
    return chain if chain[-1] == last else None


class _SecondChampionError(Exception):
    """A core has turned up that breaks the chain shape."""

    def __init__(self, agent: int, good: int, top: Bundle) -> None:
        self.agent, self.good, self.top = agent, good, top


class _Reader:
    """The `Reader` of `named_sets`. Its agent j is `agents[j - 1]`, and its pool goods are in the instance's order."""

    def __init__(self, graph: ChampionGraph, agents: Sequence[int], tops: Tops | None = None) -> None:
        self._graph = graph
        self._agent = dict(enumerate(agents, start=1))
        self._good = dict(enumerate(sorted(graph.pool), start=1))
        self.n = len(agents)
        self.tops = tops or {}

    def renamed_tops(self) -> named_sets.Tops[Bundle]:
        return {(j, g): self.tops[self._agent[j], self._good[g]] for j in self._agent for g in self._good}

    def own(self, j: int) -> Bundle:
        return self._graph.bundles[self._agent[j]]

    def pool_good(self, g: int) -> Bundle:
        return frozenset([self._good[g]])

    def union(self, a: Bundle, b: Bundle, /) -> Bundle:
        return a | b

    def minus(self, a: Bundle, b: Bundle, /) -> Bundle:
        return a - b

    def core(self, S: Bundle, thresholds: Mapping[int, Bundle]) -> Bundle:
        orders, agent = self._graph.orders, self._agent
        return core(orders, S, {agent[j]: orders[agent[j]].threshold(bundle) for j, bundle in thresholds.items()})

    def top(self, S: Bundle, good: Bundle, thresholds: Mapping[int, Bundle]) -> Bundle:
        return self.core(S | good, thresholds) - good

    def best(self, i: int, options: Sequence[Bundle]) -> Bundle:
        return max(options, key=self._graph.orders[self._agent[i]].key)

    def chain_top(self, j: int) -> Bundle:
        least = self._graph.orders[self._agent[j + 1]].ascending(self._graph.pool)[0]
        return self.tops[self._agent[j], least]

    def sole_core(self, j: int, g: int, S: Bundle) -> Bundle:
        found = self._graph.core(S)
        if self._graph.enviers(found) != [self._agent[j + 1]]:
            raise _SecondChampionError(self._agent[j], self._good[g], found - self.pool_good(g))
        return found

    def one_good_of(self, S: Bundle) -> Bundle:
        return frozenset([min(S)])
