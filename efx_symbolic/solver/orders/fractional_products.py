"""The order of a multiplicative valuation with fractional factors.

Reducing and cross-multiplying fractions of thousands of digits is slow. So a product is left unreduced, and its leading
bits stand before it in the level. They never fall as the product rises, so where they differ they decide, exactly.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from functools import total_ordering

from efx_symbolic.solver.orders.levels import Level, Order

_LEADING_BITS = 58


@total_ordering
class _Ratio:
    """A fraction that need not be in lowest terms."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: int, bottom: int) -> None:
        self.top, self.bottom = top, bottom

    def _excess(self, other: "_Ratio") -> int:
        if self.bottom == other.bottom:
            return self.top - other.top
        return self.top * other.bottom - other.top * self.bottom

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Ratio) and self._excess(other) == 0

    def __lt__(self, other: "_Ratio") -> bool:
        return self._excess(other) < 0


def _product(top: int, bottom: int) -> tuple[int, _Ratio]:
    """For a ratio of at least 1: its binary exponent and its truncated mantissa in one integer, then the ratio."""
    exponent = top.bit_length() - bottom.bit_length()
    mantissa = (top << _LEADING_BITS) // (bottom << exponent)
    if mantissa >> _LEADING_BITS:
        exponent, mantissa = exponent + 1, mantissa >> 1
    return exponent << _LEADING_BITS | mantissa, _Ratio(top, bottom)


def _join(one: Level, other: Level) -> Level:
    return *_product(one[1].top * other[1].top, one[1].bottom * other[1].bottom), one[2] + other[2]


class FractionalProductOrder(Order):
    """A level is the leading bits of the product, the product, and the sum of the nudges."""

    empty = (*_product(1, 1), 0)

    def __init__(self, factors: Sequence[tuple[int, int]], nudges: Sequence[int]) -> None:
        """Each factor is a numerator and a denominator, in lowest terms."""
        self._factors, self._nudges, self._all_nudges = factors, nudges, sum(nudges)
        products = {factor: _product(*factor) for factor in set(factors)}
        self.levels = [(*products[factor], nudge) for factor, nudge in zip(factors, nudges, strict=True)]
        self.join = _join

    def level(self, bundle: Iterable[int]) -> Level:
        goods = list(bundle)
        top, bottom = (math.prod(self._factors[good][part] for good in goods) for part in (0, 1))
        return *_product(top, bottom), sum(map(self._nudges.__getitem__, goods))

    def ceiling(self, level: Level) -> Level:
        return *level[:2], self._all_nudges

    def signature(self) -> Hashable:
        return "fractional product", tuple(self._factors), tuple(self._nudges)
