"""What a picture shows, apart from where and in which format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["envy", "champion", "generalized"]

COLOURS: dict[Kind, str] = {"envy": "#B3261E", "champion": "#1F4E8C", "generalized": "#17703F"}
INK, FAINT, BORDER, PAPER, NODE, HALO = "#1C2128", "#525A66", "#C9CFD8", "#FFFFFF", "#F3F5F8", "#FFE08A"


@dataclass(frozen=True)
class Node:
    name: str
    bundle: tuple[str, ...] = ()  # lines of text


@dataclass(frozen=True)
class Link:
    """An edge between two nodes, which are given by their positions."""

    source: int
    target: int
    kind: Kind
    label: str = ""
    on_cycle: bool = False
    symbolic: bool = False  # the label is a proof's, in which Bg2 stands for B with g above and 2 below


@dataclass(frozen=True)
class Picture:
    """All its text is printable, and none of it is markup."""

    title: str
    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    caption: tuple[str, ...] = ()

    def describe(self, link: Link) -> str:
        source, target = self.nodes[link.source].name, self.nodes[link.target].name
        verb = "envies" if link.kind == "envy" else "champions"
        return f"{source} {verb} {target}" + (f" for {link.label}" if link.label else "") + " (PI)" * link.on_cycle

    def reworded(self, reword: Callable[[str], str]) -> "Picture":
        return Picture(
            reword(self.title),
            tuple(Node(reword(node.name), tuple(map(reword, node.bundle))) for node in self.nodes),
            tuple(replace(link, label=reword(link.label)) for link in self.links),
            tuple(map(reword, self.caption)),
        )


def merged(links: Iterable[Link]) -> tuple[Link, ...]:
    """Parallel champion edges off the cycle share one arrow, whose label lists their goods."""
    labels: dict[Link, list[str]] = {}
    for link in links:
        shared = link.kind == "champion" and not link.on_cycle
        labels.setdefault(replace(link, label="") if shared else link, []).append(link.label)
    return tuple(replace(link, label=", ".join(words)) for link, words in labels.items())


def legend(links: Iterable[Link]) -> list[tuple[Link, str]]:
    """A sample, and its meaning, for each style that these edges use."""
    kinds = {style for link in links for style in (link.kind, "cycle" if link.on_cycle else "")}
    samples = {
        "envy": (Link(0, 0, "envy"), "envy"),
        "champion": (Link(0, 0, "champion"), "champion, for the good named"),
        "generalized": (Link(0, 0, "generalized"), "generalized: added | removed"),
        "cycle": (Link(0, 0, "champion", on_cycle=True), "PI cycle"),
    }
    return [sample for style, sample in samples.items() if style in kinds]
