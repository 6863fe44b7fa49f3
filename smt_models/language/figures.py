"""Edges of a champion graph as a proof displays them. They explain and draw a case, and prove nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Arrow:
    """`label` is empty for envy, the good of a champion edge, or `H|S` for a generalized edge."""

    source: str
    target: str
    kind: Literal["envy", "champion", "generalized"]
    label: str = ""

    @property
    def shaft(self) -> str:
        return {"envy": "=>", "champion": f"-{self.label}->", "generalized": f"-[{self.label}]->"}[self.kind]


def arrows_text(arrows: Sequence[Arrow]) -> str:
    """Such as `1 => 4 -g-> 1, 3 -[B2|B3]-> 3`."""
    words = ""
    for k, arrow in enumerate(arrows):
        continues = k > 0 and arrows[k - 1].target == arrow.source
        words += f"{'' if continues else ', ' * bool(k) + arrow.source} {arrow.shaft} {arrow.target}"
    return words


@dataclass(frozen=True)
class Cycle:
    """A PI cycle or edge set that a proof uses, in the graph of `allocation`. `printed` is False if we added it."""

    arrows: tuple[Arrow, ...]
    allocation: str = "X"
    printed: bool = True
