"""Find additive values that satisfy some comparisons, or a weighted sum of the comparisons that is contradictory.

This is the simplex method on the dual problem, which has one row for each good. Every entry of the tableau is a minor
of a matrix of 0, 1 and -1 with at most 13 rows, so 64-bit integers are exact.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

_STEEPEST_PIVOTS = 50  # after these, Bland's rule, which cannot cycle


@dataclass(frozen=True)
class Contradiction:
    weights: dict[int, int]
    """A positive weight for some of the comparisons, by index."""


def additive_values(gains: NDArray[np.int64], strict: NDArray[np.bool_]) -> list[int] | Contradiction:
    """Small integers v >= 0 with `gains[k] @ v >= 0` for each k, and > 0 where `strict[k]`."""
    comparisons, goods = gains.shape
    tableau = np.zeros((goods + 1, comparisons + goods + 1), dtype=np.int64)
    tableau[:-1, :comparisons] = gains.T
    tableau[:-1, comparisons:-1] = np.eye(goods, dtype=np.int64)
    tableau[:-1, -1] = 1
    tableau[-1, :comparisons] = -strict.astype(np.int64)
    basis = list(range(comparisons, comparisons + goods))
    divisor = 1
    for pivots in count():
        costs = tableau[-1, :-1]
        entering = int(costs.argmin() if pivots < _STEEPEST_PIVOTS else (costs < 0).argmax())
        if costs[entering] >= 0:
            break
        column, bounds = tableau[:-1, entering].tolist(), tableau[:-1, -1].tolist()
        row = None
        for k in sorted(range(goods), key=basis.__getitem__):
            if column[k] > 0 and (row is None or bounds[k] * column[row] < bounds[row] * column[k]):
                row = k
        if row is None:
            ray = {entering: divisor} | {basis[k]: -column[k] for k in range(goods) if column[k]}
            return Contradiction({index: weight for index, weight in ray.items() if index < comparisons})
        kept = tableau[row].copy()
        tableau = (tableau * column[row] - np.outer(tableau[:, entering], kept)) // divisor
        tableau[row], basis[row], divisor = kept, entering, column[row]
    values = tableau[-1, comparisons:-1]
    smallest: list[int] = (values // max(1, np.gcd.reduce(values))).tolist()
    return smallest
