"""Edges and cycles, transcribed as the paper prints them. Agents are numbered from 1.

    1 => 4             envy
    1 -g-> 4           a champion edge for the good named g
    1 -[Bg3|g]-> 4     an (H|S)-edge; a side is a name, several names joined by +, or 0 for the empty set
    1 -[Bg3]-> 4       Convention 3.8: S is the target's bottom for the same good, here Bg4

Edges chain, and a comma starts a new path: `1 -h-> 4 -[Bg2]-> 1, 2 -g-> 3 -[Bg1]-> 2`.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from smt_models.language.figures import Arrow, Cycle
from smt_models.language.proof import outline_like
from smt_models.paper.section_3.s3_04_shapes import SHAPES
from smt_models.prelude import *

CycleInstance = tuple[Lemma, tuple[Term, ...]]

_SHAFT = re.compile(r"=>|-(?P<good>\w+)->|-\[(?P<added>[\w+]+)(?:\|(?P<removed>[\w+]+))?\]->")


def paths(text: str) -> list[list[Arrow]]:
    """The arrows of each path in a transcription."""
    found = []
    for path in text.split(","):
        words = path.split()
        if len(words) < 3 or len(words) % 2 == 0:
            raise Refused(f"'{path.strip()}' is no path: write agents and arrows in turn, with spaces between")
        found.append([_arrow(*words[k : k + 3]) for k in range(0, len(words) - 1, 2)])
    return found


def _arrow(source: str, shaft: str, target: str) -> Arrow:
    match = _SHAFT.fullmatch(shaft)
    if match is None:
        raise Refused(f"'{shaft}' is no arrow")
    if match["good"]:
        return Arrow(source, target, "champion", match["good"])
    if match["added"]:
        removed = match["removed"] or match["added"].rstrip("0123456789") + target
        return Arrow(source, target, "generalized", f"{match['added']}|{removed}")
    return Arrow(source, target, "envy")


def _display(p: Proof, cycle: Cycle) -> None:
    """List a cycle once, wherever it starts. It counts as printed if any part of the case prints it."""
    for k, listed in enumerate(p.cycles):
        if (set(listed.arrows), listed.allocation) == (set(cycle.arrows), cycle.allocation):
            if cycle.printed and not listed.printed:
                p.cycles[k] = cycle
            return
    p.cycles.append(cycle)


def inherit_cycles(p: Proof, *parts: Lemma) -> None:
    """List the cycles of these parts of a case as its own. This is for display, and proves nothing."""
    for part in parts:
        for cycle in outline_like(p, part).cycles:
            _display(p, cycle)


@dataclass(frozen=True)
class _Edge:
    """An (H|S)-edge. Its source takes a subset of A, so it releases at least the rest."""

    source: Term
    H: Term
    S: Term
    A: Term


class Graph:
    """The champion graph of the allocation X, which is displayed as `name`.

    `names` holds the goods and sets that transcriptions mention. `tops` gives the top of each champion edge that
    decomposes its target: {"1 -g-> 2": T} names Tg2 and Bg2, and lets that edge release Bg2. Any other champion edge
    releases nothing.
    """

    def __init__(
        self,
        p: Proof,
        v: Term,
        X: Term,
        agents: Sequence[Term],
        names: Mapping[str, Term],
        tops: Mapping[str, Term] | None = None,
        *,
        name: str = "X",
    ) -> None:
        self._p, self._v, self._X, self._name = p, v, X, name
        self._agents = {str(k): agent for k, agent in enumerate(agents, 1)}
        self._tops = {paths(edge)[0][0]: T for edge, T in (tops or {}).items()}
        self.names = {"0": EMPTY, **names}
        for arrow, T in self._tops.items():
            half = arrow.label + arrow.target
            self.names |= {f"T{half}": T, f"B{half}": X[self._agent(arrow.target)] - T}

    def _agent(self, number: str) -> Term:
        if number not in self._agents:
            raise Refused(f"there is no agent {number}")
        return self._agents[number]

    def _named(self, name: str) -> Term:
        if name not in self.names:
            raise Refused(f"nothing is named {name}; the names are {', '.join(self.names)}")
        return self.names[name]

    def bundle(self, text: str) -> Term:
        """The set that names joined by + stand for, such as `Tg2+Bg3`."""
        return union(map(self._named, text.split("+")))

    def _edge(self, arrow: Arrow) -> _Edge:
        source, target = self._agent(arrow.source), self._X[self._agent(arrow.target)]
        if arrow.kind == "envy":
            return _Edge(source, EMPTY, EMPTY, target)
        if arrow.kind == "champion":
            good = as_set(self._named(arrow.label))
            return _Edge(source, good, EMPTY, self._tops.get(arrow, target) + good)
        H, S = map(self.bundle, arrow.label.split("|"))
        return _Edge(source, H, S, target - S + H)

    def _statement(self, arrow: Arrow) -> Term:
        v, X, edge, j = self._v, self._X, self._edge(arrow), self._agent(arrow.target)
        if arrow.kind == "envy":
            return envies(v, X, edge.source, X[j])
        if arrow.kind == "champion":
            return champions(v, X, edge.source, j, self._named(arrow.label))
        return champions_with(v, X, edge.source, j, edge.H, edge.S)

    @property
    def decompositions(self) -> Term:
        """The formula: each edge of `tops` decomposes its target, with that top."""
        return all_of(
            decomposes(self._v, self._X, self._agent(a.source), self._agent(a.target), self._named(a.label), T)
            for a, T in self._tops.items()
        )

    def edges(self, text: str) -> Term:
        """The formula: all these edges are present."""
        statements = [self._statement(arrow) for path in paths(text) for arrow in path]
        return statements[0] if len(statements) == 1 else all_of(statements)

    def draw(self, text: str) -> None:
        """Put the edges in the picture of the case."""
        configuration = self._p.configuration
        configuration += (arrow for path in paths(text) for arrow in path if arrow not in configuration)

    def assume(self, text: str) -> Term:
        """Make the edges hypotheses of the lemma, and draw them."""
        self._p.assume(edges := self.edges(text))
        self.draw(text)
        return edges

    def cycle(self, text: str, *, printed: bool = True) -> CycleInstance:
        """An instance for `by_blocks`: if these edges are present, they are a PI cycle or a PI edge set.

        `printed` is False for a cycle that the paper does not spell out for this case.
        """
        written = paths(text)
        rings = sorted(written, key=len, reverse=True)
        if any(ring[0].source != ring[-1].target for ring in rings):
            raise Refused(f"'{text}' does not return to where it starts")
        shape = tuple(map(len, rings))
        if shape not in SHAPES:
            raise Refused(f"'{text}' is not one cycle or two, on at most four agents")
        _display(self._p, Cycle(tuple(arrow for ring in written for arrow in ring), self._name, printed))
        edges = [self._edge(arrow) for ring in rings for arrow in ring]
        columns = zip(*((edge.source, edge.H, edge.S, edge.A) for edge in edges), strict=True)
        return SHAPES[shape], (self._v, self._X, *(term for column in columns for term in column))

    def cycles(self, *texts: str, printed: bool = True) -> list[CycleInstance]:
        return [self.cycle(text, printed=printed) for text in texts]
