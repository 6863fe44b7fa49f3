"""Place the agents on a ring, give parallel edges lanes of their own, and find each label a free spot."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise, product

from efx_symbolic.pictures.geometry import Box, Curve, around
from efx_symbolic.pictures.lettering import symbolic_width, width, wrapped
from efx_symbolic.pictures.picture import Link, Node, Picture

NAME_SIZE, SYMBOL_SIZE, TEXT_SIZE, LINE = 15, 14, 13, 17
_LABEL_ROOM, _CELL = 150, 6
_SPREADS = (1, 1.15, 1.3, 1.5, 1.75, 2, 2.4, 2.9, 3.5)
_SPOTS = [0.5 + side * step * 0.04 for step in range(10) for side in (1, -1)][1:]
_HIDES_TEXT = 100  # the cost of a label on another label or on an agent; one on another edge costs 1


@dataclass(frozen=True)
class Layout:
    """The boxes of the nodes, and the curves and label boxes of the links, in the picture's order."""

    nodes: list[Box]
    curves: list[Curve]
    labels: list[Box | None]
    cost: int

    @property
    def extent(self) -> Box:
        corners = [corner for box in (*self.nodes, *self.labels) if box for corner in box.corners]
        return around([*corners, *(point for curve in self.curves for point in curve.points())])


def label_lines(link: Link) -> list[str]:
    return wrapped(link.label, TEXT_SIZE, _LABEL_ROOM)


def _label_box(link: Link) -> Box:
    if not link.label:
        return Box(0, 0, 0)
    if link.symbolic:
        return Box(0, symbolic_width(link.label, SYMBOL_SIZE) + 8, LINE + 5)
    lines = label_lines(link)
    return Box(0, max(width(line, TEXT_SIZE) for line in lines) + 8, LINE * len(lines) + 1)


def _node_box(node: Node) -> Box:
    name = width(node.name, NAME_SIZE, bold=True)
    if not node.bundle and name < 26:
        return Box(0, 36, 36, round=True)
    widest = max([name, 50, *(width(line, TEXT_SIZE) for line in node.bundle)])
    return Box(0, widest + 22, 34 + LINE * len(node.bundle))


def _ring(picture: Picture, spread: float) -> list[Box]:
    """Clockwise. Four agents form a square, with the first at the top left."""
    boxes, n = [_node_box(node) for node in picture.nodes], len(picture.nodes)
    label = max([0, *(_label_box(link).width for link in picture.links if link.source != link.target)])
    across = max(box.width for box in boxes) + max(116, label + 70) * spread
    down = max(box.height for box in boxes) + 112 * spread
    down = max(down, across * (0.55 if n <= 4 else 0.8))
    radius, first = 0.5 / math.sin(math.pi / max(n, 2)), -math.pi / 2 - (math.pi / n if n % 2 == 0 else 0)
    units = [cmath.rect(radius * (n > 1), first + 2 * math.pi * k / n) for k in range(n)]
    centres = [complex(round(unit.real * across), round(unit.imag * down)) for unit in units]
    return [box._replace(centre=centre) for box, centre in zip(boxes, centres, strict=True)]


def _lanes(links: Sequence[Link], one: Box, other: Box, *, on_rim: bool) -> list[complex]:
    """How far each of the edges between two agents bulges: enough for a label to clear the edges next to it."""
    side = (other.centre - one.centre) * -1j / abs(other.centre - one.centre)
    reaches = [_label_box(link).reach(side) for link in links]
    offsets = list(accumulate((max(26, max(a, b) + 14, min(a + b + 6, 80)) for a, b in pairwise(reaches)), initial=0.0))
    middle = offsets[-1] / 2
    if on_rim and middle > 16:  # there is more room outside the ring
        outward = (side.conjugate() * (one.centre + other.centre)).real > 0
        middle = 16 if outward else offsets[-1] - 16
    return [side * (offset - middle) for offset in offsets]


def _loops(links: Sequence[Link], box: Box) -> list[Curve]:
    """Nested, above or below the agent, whichever faces away from the ring."""
    out = 1j if box.centre.imag > 0 else -1j
    curves, height, half = [], box.height / 2 + 8, 0.0
    for depth, link in enumerate(links):
        label = _label_box(link)
        height, half = height + max(label.height, LINE) + 10, max(half + 16, label.width / 2 + 12, 24)
        foot = 0 if box.round else min(12 + 11 * depth, box.width / 2 - 4)
        rise, wide = out * height * 4 / 3, half * 3
        curves.append(Curve(*(box.centre + offset for offset in (-foot, rise - wide, rise + wide, foot))))
    return curves


def _curves(picture: Picture, boxes: Sequence[Box]) -> list[Curve]:
    between: dict[tuple[int, int], list[Link]] = {}
    for link in sorted(picture.links, key=lambda link: (link.source, len(link.label))):
        between.setdefault((min(link.source, link.target), max(link.source, link.target)), []).append(link)
    whole: dict[Link, Curve] = {}
    for (a, b), links in between.items():
        if a == b:
            whole.update(zip(links, _loops(links, boxes[a]), strict=True))
            continue
        on_rim = len(boxes) > 2 and b - a in (1, len(boxes) - 1)
        for link, bulge in zip(links, _lanes(links, boxes[a], boxes[b], on_rim=on_rim), strict=True):
            whole[link] = Curve.bowed(boxes[link.source].centre, boxes[link.target].centre, bulge)
    return [
        curve.part(curve.leaving(boxes[link.source], 2, 0), curve.leaving(boxes[link.target], 3, 1))
        for link in picture.links
        for curve in [whole[link]]
    ]


class _Traffic:
    """Which edges pass through each cell of a grid."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self._cells: dict[tuple[int, int], set[int]] = {}
        for k, curve in enumerate(curves):
            for point in curve.points(_CELL):
                self._cells.setdefault(self._cell(point), set()).add(k)

    @staticmethod
    def _cell(point: complex) -> tuple[int, int]:
        return round(round(point.real, 3) / _CELL), round(round(point.imag, 3) / _CELL)

    def through(self, box: Box) -> set[int]:
        (left, top), (right, bottom) = map(self._cell, box.corners)
        cells = product(range(left, right + 1), range(top, bottom + 1))
        return set().union(*filter(None, map(self._cells.get, cells)))


def _attempt(picture: Picture, spread: float) -> Layout:
    links, nodes = picture.links, _ring(picture, spread)
    curves = _curves(picture, nodes)
    traffic = _Traffic(curves)
    total = _HIDES_TEXT * sum(a.meets(b, 20) for a, b in combinations(nodes, 2))
    for place, box in enumerate(nodes):
        total += _HIDES_TEXT * sum(place not in (links[k].source, links[k].target) for k in traffic.through(box))
    taken = [*nodes, *(Box(curve.end, 16, 16) for curve in curves)]
    labels: list[Box | None] = [None] * len(links)
    for k in sorted((k for k, link in enumerate(links) if link.label), key=lambda k: -len(links[k].label)):
        label, options = _label_box(links[k]), []
        for t in _SPOTS:
            box = label._replace(centre=curves[k].at(t))
            cost = _HIDES_TEXT if any(box.meets(other, 2) for other in taken) else len(traffic.through(box) - {k})
            # Next to a crossing, a reader cannot tell whose label it is.
            near = 0 if cost else len(traffic.through(Box(box.centre, box.width + 16, box.height + 16)) - {k})
            options.append((cost, near, box))
            if not cost and not near:
                break
        cost, _, box = min(options, key=lambda option: option[:2])
        total, labels[k] = total + cost, box
        taken.append(box)
    return Layout(nodes, curves, labels, total)


def lay_out(picture: Picture) -> Layout:
    """Spread the ring until no label touches anything else, or as long as that is worth the room."""
    attempts = []
    for spread in _SPREADS:
        layout = _attempt(picture, spread)
        attempts.append((layout.cost + 4 * spread, layout))
        if layout.cost == 0:
            break
    return min(attempts, key=lambda attempt: attempt[0])[1]
