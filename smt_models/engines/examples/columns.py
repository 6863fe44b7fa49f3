"""Values that differ from row to row, where a row is one choice for the bundles that are quantified over.

A column of sets or of truths is a numpy array. Any value that is no column is the same in every row.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from smt_models.kernel.terms import Term

_LARGEST = 1 << 62


class NotChosen(Exception):
    """The value depends on a bundle that has not been chosen yet."""


@dataclass(frozen=True, eq=False)
class Bundles:
    """An allocation of which the first agents' bundles are chosen."""

    chosen: tuple[Any, ...] = ()

    def __getitem__(self, agent: int) -> Any:
        if agent >= len(self.chosen):
            raise NotChosen
        return self.chosen[agent]


@dataclass(frozen=True, eq=False)
class Numbers:
    """The exact numbers `tops / bottom`. No top exceeds `bound` in size, which tells when 64 bits are too few."""

    tops: Any
    bottom: int
    bound: int

    @staticmethod
    def listed(numbers: Sequence[int | Fraction]) -> "Numbers":
        bottom = lcm(*(number.denominator for number in numbers))
        tops = [number.numerator * (bottom // number.denominator) for number in numbers]
        bound = max(1, *map(abs, tops))
        return Numbers(np.array(tops, dtype=np.int64 if bound < _LARGEST else object), bottom, bound)

    @staticmethod
    def of(value: "Numbers | int | Fraction") -> "Numbers":
        if isinstance(value, Numbers):
            return value
        return Numbers(value.numerator, value.denominator, max(1, abs(value.numerator)))

    def _scaled(self, factor: int, bound: int) -> Any:
        """The tops times the factor, in a type that holds numbers up to the bound."""
        if bound >= _LARGEST:
            return np.asarray(np.asarray(self.tops, dtype=object) * factor, dtype=object)
        return self.tops if factor == 1 else self.tops * factor

    def times(self, other: "Numbers") -> "Numbers":
        bound = self.bound * other.bound
        return Numbers(self._scaled(1, bound) * other._scaled(1, bound), self.bottom * other.bottom, bound)

    def aligned(self, other: "Numbers") -> tuple[Any, Any, int, int]:
        """The tops of both over a common bottom, that bottom, and a bound that also holds of their sum."""
        bottom = lcm(self.bottom, other.bottom)
        mine, theirs = bottom // self.bottom, bottom // other.bottom
        bound = self.bound * mine + other.bound * theirs
        return self._scaled(mine, bound), other._scaled(theirs, bound), bottom, bound


def arithmetic(op: str, left: Any, right: Any, condition: Any = None) -> Any:
    """`op` is one of + - * < =, or `ite` with a column as its condition."""
    if op == "*":
        return Numbers.of(left).times(Numbers.of(right))
    a, b, bottom, bound = Numbers.of(left).aligned(Numbers.of(right))
    if op in ("<", "="):
        return a < b if op == "<" else a == b
    return Numbers(np.where(condition, a, b) if op == "ite" else a + b if op == "+" else a - b, bottom, bound)


def sizes(sets: Any, goods: int) -> Any:
    return sum(sets >> g & 1 for g in range(goods))


def subsets(sets: Any, rows: Any, goods: int) -> tuple[Any, Any]:
    """Each of the rows as often as its set has subsets, and those subsets."""
    found = np.zeros(len(rows), dtype=np.int64)
    for g in range(goods):
        has = sets[rows] >> g & 1 == 1
        rows, found = np.concatenate([rows, rows[has]]), np.concatenate([found, found[has] | 1 << g])
    return rows, found


def _column(value: Any) -> Any:
    if isinstance(value, Bundles):
        return value.chosen[0] if value.chosen else None
    return value.tops if isinstance(value, Numbers) else value if isinstance(value, np.ndarray) else None


def height(env: Mapping[Term, Any]) -> int | None:
    """The number of rows, if any value is a column."""
    return next((len(column) for column in map(_column, env.values()) if column is not None), None)


def taken(value: Any, rows: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value[rows]
    if isinstance(value, Numbers):
        return Numbers(value.tops[rows], value.bottom, value.bound)
    return Bundles(tuple(bundle[rows] for bundle in value.chosen)) if isinstance(value, Bundles) else value


def plain(value: Any, row: int) -> Any:
    """The value in one row, as the kernel's `World` takes it."""
    if isinstance(value, np.ndarray):
        return value[row].item()
    if isinstance(value, Numbers):
        return Fraction(int(value.tops[row]), value.bottom)
    return tuple(int(bundle[row]) for bundle in value.chosen) if isinstance(value, Bundles) else value
