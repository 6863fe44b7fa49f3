"""Exhaustive search for an EFX allocation, for any valuations on few goods. Bundles are bit masks here."""

from collections.abc import Sequence
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.instances.valuations import Table, Valuation
from efx_symbolic.runtime.progress import Progress

Masks: TypeAlias = NDArray[np.int64]


class SearchLimitError(Exception):
    """The search has tried as many partial allocations as it may, and has decided nothing."""


class ExactSearch:
    """Agents choose bundles in turn. Values are replaced by their ranks, so nothing can overflow or round."""

    def __init__(self, valuations: Sequence[Valuation], *, limit: int, progress: Progress) -> None:
        self._goods = range(valuations[0].number_of_goods)
        self._all: Masks = np.arange(1 << len(self._goods), dtype=np.int64)
        self._sizes = np.array([mask.bit_count() for mask in range(len(self._all))])
        self._worth = [self._ranks(valuation) for valuation in valuations]
        self._reduced = [self._best_less_one_good(worth) for worth in self._worth]
        self._limit, self._tried, self._progress = limit, 0, progress

    def leaving(self, number_of_goods: int) -> Bundles | None:
        """An EFX allocation with a pool of this size that nobody envies, or None if there is none."""
        for goods in combinations(self._goods, number_of_goods):
            pool = sum(1 << good for good in goods)
            masks = self._extend([], int(self._all[-1]) ^ pool, self._all, [int(worth[pool]) for worth in self._worth])
            if masks is not None:
                return tuple(map(self._bundle, masks))
        return None

    def _extend(self, chosen: list[int], rest: int, masks: Masks, floors: list[int]) -> list[int] | None:
        """Divide all of `rest` among the agents who have not chosen. Each must reach her floor."""
        self._tried += 1
        if self._tried > self._limit:
            raise SearchLimitError
        self._progress.show(f"exact search: {self._tried:,} partial allocations tried")
        agent, waiting = len(chosen), len(self._worth) - len(chosen)
        masks = masks[masks & ~rest == 0]
        options = self._acceptable(agent, masks, chosen, floors[agent])
        if waiting == 1:
            return [*chosen, rest] if rest in options else None
        if waiting == 2:
            last = self._acceptable(agent + 1, rest ^ options, chosen, floors[agent + 1])
            options = rest ^ last
            fair = (self._reduced[agent][last] <= self._worth[agent][options]) & (
                self._reduced[agent + 1][options] <= self._worth[agent + 1][last]
            )
            return [*chosen, int(options[fair][0]), int(last[fair][0])] if fair.any() else None
        evenness = abs(self._sizes[options] * waiting - rest.bit_count())
        for mask in options[np.argsort(evenness, kind="stable")].tolist():
            raised = [max(floor, int(reduced[mask])) for floor, reduced in zip(floors, self._reduced, strict=True)]
            if (found := self._extend([*chosen, mask], rest ^ mask, masks, raised)) is not None:
                return found
        return None

    def _acceptable(self, agent: int, masks: Masks, chosen: list[int], floor: int) -> Masks:
        """The bundles that reach her floor, and that no earlier agent strongly envies."""
        masks = masks[self._worth[agent][masks] >= floor]
        for other, own in enumerate(chosen):
            masks = masks[self._reduced[other][masks] <= self._worth[other][own]]
        return masks

    def _bundle(self, mask: int) -> frozenset[int]:
        return frozenset(good for good in self._goods if mask >> good & 1)

    def _ranks(self, valuation: Valuation) -> Masks:
        if isinstance(valuation, Table):
            values = valuation.values
        else:
            values = tuple(valuation.value(self._bundle(mask)) for mask in range(len(self._all)))
        rank = {value: place for place, value in enumerate(sorted(set(values)))}
        return np.array([rank[value] for value in values], dtype=np.int64)

    def _best_less_one_good(self, worth: Masks) -> Masks:
        best = np.zeros_like(worth)
        for good in self._goods:
            holding = self._all[self._all >> good & 1 == 1]
            best[holding] = np.maximum(best[holding], worth[holding ^ 1 << good])
        return best
