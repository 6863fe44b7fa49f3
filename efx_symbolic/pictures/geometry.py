"""Boxes and cubic curves. A point is a complex number, in pixels, with y growing downwards."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple


class Box(NamedTuple):
    centre: complex
    width: float
    height: float
    round: bool = False  # a circle

    def holds(self, point: complex, margin: float = 0) -> bool:
        offset = point - self.centre
        if self.round:
            return abs(offset) <= self.width / 2 + margin
        return abs(offset.real) <= self.width / 2 + margin and abs(offset.imag) <= self.height / 2 + margin

    def meets(self, other: "Box", margin: float = 0) -> bool:
        offset = other.centre - self.centre
        return (
            abs(offset.imag) <= (self.height + other.height) / 2 + margin
            and abs(offset.real) <= (self.width + other.width) / 2 + margin
        )

    def reach(self, direction: complex) -> float:
        """How far the box extends from its centre, measured along a unit vector."""
        if self.round:
            return self.width / 2
        return (abs(direction.real) * self.width + abs(direction.imag) * self.height) / 2

    @property
    def corners(self) -> tuple[complex, complex]:
        half = complex(self.width, self.height) / 2
        return self.centre - half, self.centre + half


def around(points: Iterable[complex]) -> Box:
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return Box(complex(min(xs) + max(xs), min(ys) + max(ys)) / 2, max(xs) - min(xs), max(ys) - min(ys))


class Curve(NamedTuple):
    start: complex
    first: complex
    second: complex
    end: complex

    @classmethod
    def bowed(cls, start: complex, end: complex, bulge: complex = 0) -> "Curve":
        """Its middle is `bulge` away from that of the straight line."""
        return cls(start, (3 * start + end) / 4 + bulge * 4 / 3, (start + 3 * end) / 4 + bulge * 4 / 3, end)

    def _blossom(self, *times: float) -> complex:
        points = list(self)
        for t in times:
            points = [a + (b - a) * t for a, b in pairwise(points)]
        return points[0]

    def at(self, t: float) -> complex:
        s = 1 - t
        return s**3 * self.start + 3 * s * t * (s * self.first + t * self.second) + t**3 * self.end

    def part(self, a: float, b: float) -> "Curve":
        return Curve(self._blossom(a, a, a), self._blossom(a, a, b), self._blossom(a, b, b), self._blossom(b, b, b))

    def points(self, spacing: float = 7) -> list[complex]:
        steps = 2 + int(sum(abs(b - a) for a, b in pairwise(self)) / spacing)
        return [self.at(step / steps) for step in range(steps + 1)]

    def leaving(self, box: Box, margin: float, inside: float) -> float:
        """The time at which the curve leaves a box that holds its start (`inside` = 0) or its end (1)."""
        outside = 0.5
        for _ in range(16):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if box.holds(self.at(middle), margin) else (inside, middle)
        return outside


def decimal(number: float) -> str:
    """Rounded in two steps, so that the last bits of a sine cannot change a file."""
    return f"{round(round(number, 4), 1) + 0.0:.1f}".removesuffix(".0")
