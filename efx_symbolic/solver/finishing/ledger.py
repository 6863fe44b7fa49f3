"""An allocation with running totals, so that adding a good is judged in one pass over the agents."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.solver.orders.levels import Level, Order


class Ledger:
    """What every bundle is worth to every agent, whole and less one good. The orders must be cancelable.

    A strict ledger judges by the orders, and counts a tie in level as strong envy, which errs on the safe side.
    Otherwise it judges exactly as the agents' own values do.
    """

    def __init__(self, orders: Sequence[Order], bundles: Bundles, *, strict: bool) -> None:
        self.orders = orders
        self.agents = range(len(orders))
        self._columns = list(zip(*(order.levels for order in orders), strict=True))
        joins = [order.join for order in orders]
        self._join: Callable[[Sequence[Level], Sequence[Level]], Iterable[Level]] = (
            partial(map, operator.add) if set(joins) == {operator.add} else partial(map, operator.call, joins)
        )
        self._empty = [order.empty for order in orders]
        self._strict = strict
        self._tolerated = operator.lt if strict else operator.le
        self.pool = set(range(len(self._columns)))
        self.held: list[list[int]] = [[] for _ in orders]
        self._worth = [self._empty] * len(orders)
        self._reduced = [self._empty] * len(orders)
        self._bars = [self._bar(agent) for agent in self.agents]
        # Whoever last objected to an agent's good is likely to object again, so she is asked first.
        self._objectors = list(self.agents)
        self.reassign(bundles)

    def bundles(self) -> Bundles:
        return tuple(map(frozenset, self.held))

    def _bar(self, agent: int) -> Level:
        level = self._worth[agent][agent]
        return level if self._strict else self.orders[agent].ceiling(level)

    def is_envied(self, agent: int) -> bool:
        return any(map(operator.gt, self._worth[agent], self._bars))

    def envier_of(self, agent: int) -> int | None:
        envies = list(map(operator.gt, self._worth[agent], self._bars))
        return envies.index(True) if True in envies else None

    def add_if_efx(self, agent: int, good: int) -> bool:
        """Give her the good, unless someone would strongly envy her then."""
        column, worth = self._columns[good], self._worth[agent]
        reduced = worth
        if self.held[agent]:
            if self._objects(self._objectors[agent], agent, good):
                return False
            # The good that an envier removes is the new one, or the one that she removed before.
            joined = self._join(self._reduced[agent], column)
            reduced = [one if one > other else other for one, other in zip(worth, joined, strict=True)]
            tolerated = list(map(self._tolerated, reduced, self._bars))
            tolerated[agent] = True
            if not all(tolerated):
                self._objectors[agent] = tolerated.index(False)
                return False
        self._reduced[agent] = reduced
        self._worth[agent] = list(self._join(worth, column))
        self._bars[agent] = self._bar(agent)
        self.held[agent].append(good)
        self.pool.discard(good)
        return True

    def _objects(self, other: int, agent: int, good: int) -> bool:
        if other == agent:
            return False
        level = self.orders[other].join(self._reduced[agent][other], self._columns[good][other])
        return not self._tolerated(level, self._bars[other])

    def rotate(self, cycle: Sequence[int]) -> None:
        """Each agent hands her bundle to the next, and the last to the first."""
        for rows in (self.held, self._worth, self._reduced):
            handed = [rows[agent] for agent in cycle]
            for place, agent in enumerate(cycle):
                rows[agent] = handed[place - 1]
        for agent in cycle:
            self._bars[agent] = self._bar(agent)

    def reassign(self, bundles: Bundles) -> set[int]:
        """Change to these bundles. Returns the goods that go back to the pool."""
        known = {frozenset(held): rows for held, *rows in zip(self.held, self._worth, self._reduced, strict=True)}
        before = self.pool
        self.pool = before.union(*self.held).difference(*bundles)
        for agent, bundle in enumerate(bundles):
            self.held[agent] = sorted(bundle)
            self._worth[agent], self._reduced[agent] = known.get(bundle) or (
                [order.level(bundle) for order in self.orders],
                [order.level(order.reduced(bundle)) for order in self.orders],
            )
            self._bars[agent] = self._bar(agent)
        return self.pool - before
