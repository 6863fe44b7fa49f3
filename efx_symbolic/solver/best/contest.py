"""The state of a search. Whatever proposes an allocation, it is judged here, in exact arithmetic."""

import math
import time
from collections.abc import Sequence

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.instances.values import Value, product_of
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver.auditing import Audit, audit
from efx_symbolic.solver.best.integers import Scale
from efx_symbolic.solver.reporting.welfare import leading_term, log


class Unfinished(Exception):
    """The search stops without an answer. The message says why, as the start of a sentence."""


class Contest:
    """The best complete EFX allocation so far, and the lowest ceiling that anybody has put on the best of all."""

    def __init__(
        self, instance: Instance, scale: Scale, *, maximize: bool, envy_free: bool, deadline: float, progress: Progress
    ) -> None:
        self.instance, self.scale = instance, scale
        self.maximize, self.envy_free = maximize, envy_free
        self.deadline, self._progress, self._start = deadline, progress, time.monotonic()
        self.best: Bundles | None = None
        self._score: tuple[int, Value] = (-1, 0)
        self.ceiling: tuple[int, float] = (len(instance.agents), math.inf)
        """The most agents with a positive value, and with that many, the most that the logarithm of the product is."""
        self.ceiling_by = ""

    @property
    def content(self) -> bool:
        """Whether there is an allocation, and any will do."""
        return self.best is not None and not self.maximize

    def offer(self, bundles: Bundles) -> Audit:
        verdict = audit(self.instance.with_allocation(bundles))
        if verdict.efx and not verdict.unallocated and (verdict.envy_free or not self.envy_free):
            values = (valuation.value(own) for valuation, own in zip(self.instance.valuations, bundles, strict=True))
            positive = [value for value in values if value > 0]
            if (score := (len(positive), product_of(positive))) > self._score:
                self.best, self._score = bundles, score
        return verdict

    def limit(self, positive: int, log_product: float, *, by: str) -> None:
        if (positive, log_product) < self.ceiling:
            self.ceiling, self.ceiling_by = (positive, log_product), by

    def _log(self, value: Value) -> float:
        """The logarithm of a positive value, with the scale's number for eps."""
        power, coefficient = leading_term(value)
        return log(coefficient) - power * math.log(self.scale.base)

    @property
    def reached(self) -> tuple[int, float]:
        """The best allocation so far, in the terms of `ceiling`."""
        positive, product = self._score
        return positive, -math.inf if self.best is None else self._log(product)

    @property
    def gap(self) -> float | None:
        """How far the geometric mean may be below the greatest, as a share of itself. None if that has no bound."""
        positive, log_product = self.reached
        if positive < self.ceiling[0]:
            return None
        excess = max(0.0, self.ceiling[1] - log_product) / max(1, positive)
        return math.expm1(excess) if excess < math.log(1e9) else None

    def show(self, doing: str) -> None:
        gap = self.gap if self.maximize else None
        so_far = "" if gap is None else f"; the gap is at most {100 * gap:.3g}%"
        self._progress.show(f"{time.monotonic() - self._start:.0f} s: {doing}{so_far}")

    def tick(self, doing: str) -> None:
        self.show(doing)
        if time.monotonic() > self.deadline:
            raise Unfinished("Time ran out")


def bundles_of(holders: Sequence[int], agents: int) -> Bundles:
    bundles: list[set[int]] = [set() for _ in range(agents)]
    for good, holder in enumerate(holders):
        bundles[holder].add(good)
    return tuple(map(frozenset, bundles))
