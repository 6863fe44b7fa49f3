"""Give each agent one of a few named bundles, so that the result is EFX and an improvement."""

from collections.abc import Iterable

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.steps.champions import ChampionGraph


class NamedBundles:
    """The bundles are numbered, and ranked once by each agent. After that the number of goods plays no part."""

    def __init__(self, graph: ChampionGraph, named: Iterable[Bundle]) -> None:
        self._agents = graph.agents
        self._bundles = bundles = list(dict.fromkeys([*graph.bundles, *named]))
        self._own = [bundles.index(bundle) for bundle in graph.bundles]
        self._disjoint = [[one.isdisjoint(other) for other in bundles] for one in bundles]
        self._worth: list[list[int]] = []
        self._reduced: list[list[int]] = []
        for order in graph.orders:
            reduced = [order.reduced(bundle) for bundle in bundles]
            rank = {bundle: place for place, bundle in enumerate(sorted({*bundles, *reduced}, key=order.key))}
            self._worth.append([rank[bundle] for bundle in bundles])
            self._reduced.append([rank[bundle] for bundle in reduced])

    def pareto_improvement(self) -> Bundles | None:
        for gainer in self._agents:
            options = {agent: [self._own[agent], *self._gains(agent)] for agent in self._agents}
            if found := self._assign(options | {gainer: self._gains(gainer)}):
                return found
        return None

    def better_for(self, vip: int) -> Bundles | None:
        return self._assign({agent: self._best_first(agent) for agent in self._agents} | {vip: self._gains(vip)})

    def _best_first(self, agent: int) -> list[int]:
        return sorted(range(len(self._bundles)), key=self._worth[agent].__getitem__, reverse=True)

    def _gains(self, agent: int) -> list[int]:
        best_first = self._best_first(agent)
        return best_first[: best_first.index(self._own[agent])]

    def _assign(self, options: dict[int, list[int]]) -> Bundles | None:
        chosen = self._choose(options)
        return None if chosen is None else tuple(self._bundles[chosen[agent]] for agent in self._agents)

    def _choose(self, options: dict[int, list[int]]) -> dict[int, int] | None:
        """Backtrack. The agent with the fewest options chooses, which strikes out the options that conflict."""
        if not options:
            return {}
        agent = min(options, key=lambda candidate: len(options[candidate]))
        for mine in options[agent]:
            remaining = {
                other: [theirs for theirs in options[other] if self._compatible(agent, mine, other, theirs)]
                for other in options
                if other != agent
            }
            if (chosen := self._choose(remaining)) is not None:
                return chosen | {agent: mine}
        return None

    def _compatible(self, agent: int, mine: int, other: int, theirs: int) -> bool:
        return (
            self._disjoint[mine][theirs]
            and self._reduced[agent][theirs] <= self._worth[agent][mine]
            and self._reduced[other][mine] <= self._worth[other][theirs]
        )
