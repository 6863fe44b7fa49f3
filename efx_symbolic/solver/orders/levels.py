"""Strict orders on bundles: what the proofs call a non-degenerate valuation.

An order gives each bundle a *level*, which is folded from the levels of its goods, so it is cheap to keep up to
date. Single goods have distinct levels. Two bundles on one level are told apart by the best good that only one of
them holds, as the weights 2^k of Lemma A.2 would do, without those weights being built.
"""

import functools
import operator
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from efx_symbolic.instances.values import Value

Bundle: TypeAlias = frozenset[int]
Level: TypeAlias = Any
"""Each kind of order has its own type of level. Levels of one order can be compared."""


class Threshold(NamedTuple):
    """What a bundle must exceed to be envied. Without a `bundle`, a tie in level is no envy."""

    level: Level
    bundle: Bundle | None


class Order(ABC):
    """A strict, monotone order on bundles that respects one agent's values."""

    levels: Sequence[Level]
    """The level of each single good."""
    empty: Level
    join: Callable[[Level, Level], Level]
    """The level of the union of two disjoint bundles."""

    @abstractmethod
    def ceiling(self, level: Level) -> Level:
        """A level that exactly those bundles exceed which the agent's own values put above a bundle of `level`."""

    @abstractmethod
    def signature(self) -> Hashable:
        """Orders with equal signatures rank all bundles alike."""

    def level(self, bundle: Iterable[int]) -> Level:
        return functools.reduce(self.join, map(self.levels.__getitem__, bundle), self.empty)

    def threshold(self, bundle: Bundle) -> Threshold:
        return Threshold(self.level(bundle), bundle)

    def exceeds(self, bundle: Collection[int], threshold: Threshold) -> bool:
        level = self.level(bundle)
        if level != threshold.level or threshold.bundle is None:
            return bool(level > threshold.level)
        difference = threshold.bundle.symmetric_difference(bundle)
        return bool(difference) and max(difference, key=self.levels.__getitem__) not in threshold.bundle

    def key(self, bundle: Bundle) -> tuple[Level, list[Level]]:
        """Sorts bundles as `exceeds` compares them."""
        return self.level(bundle), sorted(map(self.levels.__getitem__, bundle), reverse=True)

    def ascending(self, goods: Iterable[int]) -> list[int]:
        return sorted(goods, key=self.levels.__getitem__)

    def reduced(self, bundle: Bundle) -> Bundle:
        """The best that is left when one good is removed. By cancelability it is the least good that goes."""
        return bundle - {min(bundle, key=self.levels.__getitem__)} if bundle else bundle

    def shrink(self, bundle: Bundle, threshold: Threshold) -> Bundle:
        """A minimal part of `bundle` that exceeds the threshold, as `bundle` must: just enough of its best goods."""
        best_first = self.ascending(bundle)[::-1]
        running = list(accumulate(map(self.levels.__getitem__, best_first), self.join, initial=self.empty))

        def enough(size: int) -> bool:
            if running[size] == threshold.level:
                return self.exceeds(best_first[:size], threshold)
            return bool(running[size] > threshold.level)

        return frozenset(best_first[: bisect_left(range(len(running)), True, key=enough)])


class SumOrder(Order):
    """Additive and budget-additive values, as integers. The budget plays no part in the order."""

    empty = 0

    def __init__(self, weights: Sequence[int], budget: int | None, nudges: Sequence[int]) -> None:
        self._unit = unit = sum(nudges) + 1
        self.levels = [weight * unit + nudge for weight, nudge in zip(weights, nudges, strict=True)]
        self.join = operator.add
        self._top = (sum(weights) + 1) * unit
        self._saturated = self._top if budget is None else budget * unit

    def level(self, bundle: Iterable[int]) -> Level:
        return sum(map(self.levels.__getitem__, bundle))

    def ceiling(self, level: Level) -> Level:
        return self._top if level >= self._saturated else level - level % self._unit + self._unit - 1

    def signature(self) -> Hashable:
        return "sum", tuple(self.levels)


class MaxOrder(Order):
    """Unit demand. The level of a bundle is the place of its best good, with the goods ordered by value."""

    empty = 0

    def __init__(self, values: Sequence[Value], nudges: Sequence[int]) -> None:
        ranked = sorted(range(len(values)), key=lambda good: (values[good], nudges[good]))
        places = [0] * len(values)
        for place, good in enumerate(ranked, start=1):
            places[good] = place
        self.levels = places
        self.join = max
        self._ceilings = _last_places([0, *(values[good] for good in ranked)])

    def ceiling(self, level: Level) -> Level:
        return self._ceilings[level]

    def signature(self) -> Hashable:
        return "max", tuple(self.levels)


class ProductOrder(Order):
    """Multiplicative values, whole or with eps. A level is the product of the factors, then the sum of the nudges."""

    empty = (1, 0)

    def __init__(self, factors: Sequence[Value], nudges: Sequence[int]) -> None:
        self.levels = list(zip(factors, nudges, strict=True))
        self.join = lambda one, other: (one[0] * other[0], one[1] + other[1])
        self._all_nudges = sum(nudges)

    def ceiling(self, level: Level) -> Level:
        return level[0], self._all_nudges

    def signature(self) -> Hashable:
        return "product", tuple(self.levels)


class TableOrder(Order):
    """A monotone table. `masks` lists all bundles from worst to best, and a level is a place in that list.

    The methods try every good, so that they are right for a table that is not cancelable too.
    """

    empty = 0

    def __init__(self, values: Sequence[Value], masks: Sequence[int]) -> None:
        places = [0] * len(masks)
        for place, mask in enumerate(masks):
            places[mask] = place
        self._masks = masks
        self.levels = [places[1 << good] for good in range(len(masks).bit_length() - 1)]
        self.join = lambda one, other: places[masks[one] | masks[other]]
        self._ceilings = _last_places([values[mask] for mask in masks])

    def ceiling(self, level: Level) -> Level:
        return self._ceilings[level]

    def signature(self) -> Hashable:
        return "table", tuple(self._masks)

    def reduced(self, bundle: Bundle) -> Bundle:
        return max((bundle - {good} for good in bundle), key=self.level, default=bundle)

    def shrink(self, bundle: Bundle, threshold: Threshold) -> Bundle:
        for good in self.ascending(bundle):
            if self.exceeds(bundle - {good}, threshold):
                bundle -= {good}
        return bundle


def _last_places(ascending: Sequence[Value]) -> list[int]:
    """For each place in a sorted list, the last place that holds the same value."""
    last = {value: place for place, value in enumerate(ascending)}
    return [last[value] for value in ascending]
