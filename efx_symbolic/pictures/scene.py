"""A picture as shapes on a page, with its title, legend and caption. SVG and TikZ both draw this."""

from dataclasses import dataclass, field
from typing import NamedTuple

from efx_symbolic.pictures.geometry import Box, Curve
from efx_symbolic.pictures.layout import LINE, NAME_SIZE, SYMBOL_SIZE, TEXT_SIZE, label_lines, lay_out
from efx_symbolic.pictures.lettering import width, wrapped
from efx_symbolic.pictures.picture import COLOURS, FAINT, INK, Link, Picture, legend

_MARGIN, _NARROWEST, _SAMPLE = 20, 440, 38


class Text(NamedTuple):
    words: str
    baseline: complex
    size: float = TEXT_SIZE
    colour: str = INK
    bold: bool = False
    centred: bool = True
    symbolic: bool = False


class Stroke(NamedTuple):
    link: Link
    shaft: Curve
    head: tuple[complex, ...]
    description: str  # empty in the legend


@dataclass
class Scene:
    """`page` has its top left corner wherever the layout puts it."""

    page: Box
    strokes: list[Stroke] = field(default_factory=list)
    nodes: list[Box] = field(default_factory=list)
    labels: list[tuple[Box, bool]] = field(default_factory=list)  # and whether it is on the cycle
    texts: list[Text] = field(default_factory=list)


def line_width(link: Link) -> float:
    return 2.4 if link.on_cycle else 1.4


def stroke(link: Link, curve: Curve, description: str = "") -> Stroke:
    length, half = (12, 6) if link.on_cycle or link.kind == "envy" else (10, 4.2)
    base = curve.leaving(Box(curve.end, 2 * length, 2 * length, round=True), 0, 1)
    neck = curve.at(base)
    side = (curve.end - neck) * 1j / abs(curve.end - neck) * half
    return Stroke(link, curve.part(0, base + (1 - base) * 0.1), (curve.end, neck + side, neck - side), description)


def _centred(lines: list[str], centre: complex, colour: str) -> list[Text]:
    top = centre + (4.3 - LINE * (len(lines) - 1) / 2) * 1j
    return [Text(line, top + LINE * k * 1j, colour=colour) for k, line in enumerate(lines)]


def _label(link: Link, centre: complex) -> list[Text]:
    if link.symbolic:
        return [Text(link.label, centre + 4j, SYMBOL_SIZE, COLOURS[link.kind], symbolic=True)]
    return _centred(label_lines(link), centre, COLOURS[link.kind])


def bare_scene(picture: Picture) -> Scene:
    """The graph alone."""
    layout = lay_out(picture)
    extent = layout.extent
    scene = Scene(Box(extent.centre, extent.width + 16, extent.height + 16), nodes=layout.nodes)
    for link, curve, box in zip(picture.links, layout.curves, layout.labels, strict=True):
        scene.strokes.append(stroke(link, curve, picture.describe(link)))
        if box:
            scene.labels.append((box, link.on_cycle))
            scene.texts += _label(link, box.centre)
    for node, box in zip(picture.nodes, layout.nodes, strict=True):
        scene.texts.append(Text(node.name, box.centre + (5.3 - LINE * len(node.bundle) / 2) * 1j, NAME_SIZE, bold=True))
        scene.texts += _centred(list(node.bundle), box.centre + 9.5j, FAINT)
    return scene


def full_scene(picture: Picture) -> Scene:
    scene = bare_scene(picture)
    graph = scene.page
    words = [word for paragraph in picture.caption for word in paragraph.split(" ")]
    needs = [width(picture.title, NAME_SIZE, bold=True), *(width(word, TEXT_SIZE) for word in words)]
    room = max(graph.width, _NARROWEST, *needs)
    left, top = graph.centre.real - room / 2, graph.corners[0].imag - 28
    scene.texts.append(Text(picture.title, complex(left, top + 12), NAME_SIZE, bold=True, centred=False))

    x, y = left, graph.corners[1].imag + 20
    for sample, meaning in legend(picture.links):
        needed = _SAMPLE + 9 + width(meaning, TEXT_SIZE)
        if x + needed > left + room:
            x, y = left, y + 22
        scene.strokes.append(stroke(sample, Curve.bowed(complex(x + 3, y), complex(x + _SAMPLE, y))))
        scene.texts.append(Text(meaning, complex(x + _SAMPLE + 9, y + 4.3), centred=False))
        x += needed + 14
    y += 10 if picture.links else -14
    for paragraph in picture.caption:
        y += 4
        for line in wrapped(paragraph, TEXT_SIZE, room):
            y += LINE
            scene.texts.append(Text(line, complex(left, y), colour=FAINT, centred=False))
    scene.page = Box(complex(graph.centre.real, (top + y) / 2), room + 2 * _MARGIN, y - top + 2 * _MARGIN)
    return scene
