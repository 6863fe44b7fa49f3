"""Envy-free allocations to four agents at which a step of Section 5.1 fails. The pool is {g, h}."""

from collections.abc import Mapping, Sequence
from typing import Any

from smt_models.language.witnesses import Witness, tie_free_table
from smt_models.paper.section_3.s3_08_to_09_good_cycles import GOOD_CYCLE, no_self_champion
from smt_models.paper.section_5.transcription import Graph, paths
from smt_models.prelude import *

Rows = Sequence[Sequence[int]]

v, X = variable("v", PROFILE), variable("X", ALLOCATION)
AGENTS, (g, h) = agents("a1 a2 a3 a4"), goods("g h")
SHORT_CYCLES = [f"{i} -g-> {j} -h-> {i}" for i in "1234" for j in "1234" if i != j]


class Example:
    """Goods are letters. `rows` are additive values, for the goods of `bundles` in order and then for g and h."""

    def __init__(self, bundles: str, rows: Rows) -> None:
        self._goods = bundles.replace(" ", "") + "gh"
        self._world = AdditiveWorld(4, len(self._goods))
        self._env: dict[Term, Any] = {
            v: tuple(map(tie_free, rows)),
            X: tuple(map(self._mask, bundles.split())),
            g: len(self._goods) - 2,
            h: len(self._goods) - 1,
            **{agent: k for k, agent in enumerate(AGENTS)},
        }
        self.table = tie_free_table(self._goods, rows, self._env[X])
        calm = [pool(X)[good] & no_self_champion(v, X, good) for good in (g, h)]
        self.require(all_of([standing(v), efx(v, X), envy_free(v, X), *calm]), "there is envy or a self-champion")

    def _mask(self, letters: str) -> int:
        return mask(map(self._goods.index, letters))

    def holds(self, formula: Term) -> bool:
        return bool(self._world.value(formula, self._env))

    def require(self, formula: Term, otherwise: str) -> None:
        if not self.holds(formula):
            raise WitnessFailed(otherwise)

    def graph(self, tops: Mapping[str, str] | None = None) -> Graph:
        """The champion graph, in which each edge of `tops` decomposes its target with those goods as the top."""
        named = {edge: variable(f"top_{letters}", SET) for edge, letters in (tops or {}).items()}
        self._env |= {named[edge]: self._mask(letters) for edge, letters in (tops or {}).items()}
        graph = Graph(Proof(), v, X, AGENTS, {"g": g, "h": h}, named)
        self.require(graph.decompositions, "a top is not that of a decomposition")
        return graph

    def is_good(self, cycle: str) -> Term:
        (ring,) = paths(cycle)
        members = (AGENTS[int(arrow.source) - 1] for arrow in ring)
        return GOOD_CYCLE[len(ring)](v, X, {"g": g, "h": h}[ring[0].label], *members)

    def check(self, graph: Graph, *, good: Sequence[str], present: Sequence[str], absent: Sequence[str]) -> None:
        for cycle in good:
            self.require(self.is_good(cycle), f"{cycle} is no good cycle")
        for edges in present:
            self.require(graph.edges(edges), f"{edges} is absent")
        for edges in absent:
            self.require(~graph.edges(edges), f"{edges} is present")


CHORD = (
    (3, 3, 5, 0, 0, 0, 0, 0, 2, 2),
    (5, 0, 3, 3, 5, 0, 0, 0, 2, 2),
    (0, 0, 0, 0, 3, 3, 5, 0, 2, 2),
    (5, 0, 0, 0, 0, 0, 3, 3, 2, 2),
)


def cycle_with_a_chord(rows: Rows = CHORD) -> Witness:
    example, cycle = Example("ab cd ef pq", rows), "1 -g-> 2 -g-> 3 -g-> 4 -g-> 1"
    example.check(example.graph(), good=[], present=[cycle, "2 -g-> 1"], absent=[])
    example.require(~example.is_good(cycle), f"{cycle} is a good cycle")
    return Witness(f"There is no envy and no self-champion, yet {cycle} has the chord 2 -g-> 1.", example.table)


_TWO_CYCLE, _TWO_TOPS = "1 -g-> 2 -g-> 1", {"2 -g-> 1": "a", "1 -g-> 2": "d"}
_EXTERNAL, _GOOD_EDGES = "3 -[Bg1]-> 2, 4 -[Bg2]-> 1", ("1 -[Bg1]-> 2", "2 -[Bg2]-> 1")

CASE_2 = (
    (3, 2, 2, 4, 1, 0, 3, 0, 0, 6, 0, 0, 3, 1),
    (4, 1, 4, 3, 3, 3, 3, 0, 0, 0, 5, 0, 5, 0),
    (2, 2, 1, 4, 1, 0, 3, 1, 1, 2, 2, 0, 0, 1),
    (4, 0, 0, 0, 5, 0, 6, 0, 2, 4, 2, 2, 3, 2),
)


def escape_from_case_2(printed: Sequence[str], added: str, rows: Rows = CASE_2) -> Witness:
    example = Example("abc def ijk pqr", rows)
    graph = example.graph({**_TWO_TOPS, "3 -h-> 1": "ab", "1 -h-> 4": "p", "4 -h-> 3": "i"})
    example.check(
        graph,
        good=[_TWO_CYCLE, "1 -h-> 4 -h-> 3 -h-> 1"],
        present=[_EXTERNAL, "3 -[Bh4]-> 3, 2 -[Bh4]-> 1", added],
        absent=[*_GOOD_EDGES, *SHORT_CYCLES, *printed, *(f"{i} -[Bh1]-> 4" for i in "234")],
    )
    return Witness(
        "Take the good cycles 1 -g-> 2 -g-> 1 and 1 -h-> 4 -h-> 3 -h-> 1, with Tg1 = {a}, Tg2 = {d}, Th1 = {a, b}, "
        "Th3 = {i} and Th4 = {p}. Only agent 1 has a Bh1-edge into 4, and none of the cycles printed for Case 2 is "
        f"present. The cycle {added} is.",
        example.table,
    )


CASE_3 = (
    (4, 2, 2, 5, 0, 1, 0, 0, 0, 3, 0, 4, 3, 1),
    (5, 0, 1, 4, 2, 2, 3, 0, 4, 0, 0, 0, 3, 1),
    (2, 0, 3, 3, 0, 0, 2, 2, 1, 0, 0, 4, 1, 0),
    (3, 0, 0, 2, 0, 3, 4, 0, 0, 1, 2, 2, 1, 0),
)


def escape_from_case_3(printed: str, others: Sequence[str], variants: Sequence[str], rows: Rows = CASE_3) -> Witness:
    """`printed` is the edge set for the left graph, `variants` have g for one h, and `others` are the other cycles."""
    example = Example("abc def ijk pqr", rows)
    example.check(
        example.graph(_TWO_TOPS),
        good=[_TWO_CYCLE, "1 -h-> 4 -h-> 2 -h-> 3 -h-> 1"],
        present=[printed, "3 -g-> 4 -g-> 3"],
        absent=[*_GOOD_EDGES, *SHORT_CYCLES, *others, *variants],
    )
    takers = [arrow.source for path in paths(printed) for arrow in path if arrow.label == "h"]
    if len(takers) < 2:
        raise WitnessFailed(f"{printed} does not use h twice")
    return Witness(
        f"With Tg1 = {{a}} and Tg2 = {{d}} this is the left graph. The edges {printed} are present, and give h to both "
        f"{' and '.join(takers)}. No other cycle printed for Case 3 is present, nor is {' or '.join(variants)}. "
        "The second g-cycle 3 -g-> 4 -g-> 3 is.",
        example.table,
    )
