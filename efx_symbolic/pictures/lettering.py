"""Users' names as printable text, and how much room text takes."""

import re
import unicodedata
from collections.abc import Sequence

from efx_symbolic.runtime.escaping import printable

LONGEST_NAME = 24
# Helvetica's widths, in ems.
_WIDTHS = {
    0.22: "'ijl",
    0.28: " !,./:;I[\\]ft|",
    0.34: '"()*-`r{}',
    0.5: "J^cksvxyz",
    0.556: "#$0123456789?L_abdeghnopqu",
    0.6: "+<=>FTZ~",
    0.667: "&ABEKPSVXY",
    0.722: "CDHNRUw",
    0.778: "GOQ",
    0.84: "%Mm",
    0.97: "@W",
}
_BOLD_WIDTHS = {
    0.28: " ',./I\\ijl|",
    0.333: "!()-:;[]`ft",
    0.39: "*r{}",
    0.5: '"z',
    0.556: "#$0123456789J_aceksvxy",
    0.611: "+<=>?FLTZ^bdghnopqu~",
    0.667: "EPSVXY",
    0.722: "&ABCDHKNRU",
    0.778: "GOQw",
    0.88: "%Mm",
    0.96: "@W",
}
_SYMBOL = re.compile(r"\b([A-Za-z])([a-z]?)(\d+)\b|(.)")


def short_names(names: Sequence[str]) -> list[str]:
    """Long names lose their middle. If two would then look alike, each gets its position in the instance."""
    half = LONGEST_NAME // 2
    cut = [printable(name if len(name) <= LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}") for name in names]
    first: dict[str, int] = {}
    repeated = {name for place, name in enumerate(cut) if first.setdefault(name, place) != place}
    return [f"{name} #{place}" if name in repeated else name for place, name in enumerate(cut, 1)]


def scripts(label: str) -> list[tuple[str, str, str]]:
    """A proof's label as characters, each with its superscript and subscript: Bg2 is (B, g, 2)."""
    return [
        (letter or other, above, below) for letter, above, below, other in _SYMBOL.findall(label.replace("|", " | "))
    ]


def symbolic_width(label: str, size: float) -> float:
    return sum(
        width(base, size) + width(max(above, below, key=len), size * 0.8) for base, above, below in scripts(label)
    )


def _ems(char: str, bold: bool) -> float:
    if unicodedata.combining(char):
        return 0
    if unicodedata.east_asian_width(char) in "WF" or char in "…→":
        return 1
    letter = unicodedata.normalize("NFD", char)[0]
    widths = _BOLD_WIDTHS if bold else _WIDTHS
    return next((ems for ems, chars in widths.items() if letter in chars), 0.72 if char.isupper() else 0.58)


def width(text: str, size: float, *, bold: bool = False) -> float:
    """What the text takes in Helvetica. An SVG stretches or squeezes any other font to this width."""
    return sum(_ems(char, bold) for char in text) * size


def wrapped(text: str, size: float, room: float) -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and width(f"{lines[-1]} {word}", size) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
