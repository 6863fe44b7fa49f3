"""Users' names as printable text, and how much room text takes."""

import re
import unicodedata
from collections.abc import Sequence

LONGEST_NAME = 24
_SYMBOL = re.compile(r"\b([A-Za-z])([a-z]?)(\d+)\b|(.)")


def printable(text: str) -> str:
    """XML cannot hold control characters, and an invisible one would make two names look alike."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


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


def _ems(char: str) -> float:
    if unicodedata.combining(char):
        return 0
    if unicodedata.east_asian_width(char) in "WF":
        return 1.2
    if char in "ijl.,:;|!' ":
        return 0.3
    if char in "frtI()[]{}/\\-":
        return 0.38
    if char in "mwMW@%…→":
        return 1
    return 0.74 if char.isupper() or char == "&" or not char.isascii() else 0.58


def width(text: str, size: float, *, bold: bool = False) -> float:
    """A little more than the text takes in Helvetica. The reader's font is not known."""
    return sum(map(_ems, text)) * size * (1.08 if bold else 1)


def wrapped(text: str, size: float, room: float) -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and width(f"{lines[-1]} {word}", size) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
