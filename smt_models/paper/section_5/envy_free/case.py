"""`Case`: the words in which a case of an envy-free allocation is stated and closed.

A case is closed in the block calculus, from the cycles that it lists and the sub-cases that it cites. No search for
reallocations takes part. The calculus finds the edges that the paper discovers by 2.8 and 3.11 to 3.18 from its rules
of order and envy, so those steps need no transcription.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import permutations

from smt_models.foundations.setting import Setting
from smt_models.language.proof import outline_like
from smt_models.paper.section_2.s2_06_to_11_champions import champion_decomposes
from smt_models.paper.section_3.s3_08_to_09_good_cycles import GOOD_CYCLE, HAS_GOOD_CYCLE, no_self_champion
from smt_models.paper.section_5.transcription import CycleInstance, Graph, inherit_cycles, paths
from smt_models.prelude import *

# A renaming is the list of the agents who play the parts of 1, 2, ..., such as "2143".
Renaming = Sequence[str]

POOL = {3: "g", 4: "g h"}  # the paper's names for the pool goods, by the number of agents

_ANY_AGENTS = (
    "A good cycle may run through any agents. The configuration and the cycles number them as the paper does, and the "
    'proof goes through every renaming. A cycle that is not printed for this case stands for words such as "symmetric" '
    'or "easy to verify"'
)


def renamed(text: str, renaming: Renaming) -> str:
    """The transcription that the renaming makes of `text`."""
    return re.sub(r"[1-9]", lambda number: renaming[int(number[0]) - 1], text)


class Case:
    """An envy-free allocation to n agents with the pool good g, and for four agents h. Nobody champions herself."""

    def __init__(self, p: Proof, n: int = 4) -> None:
        self._p, self.setting = p, Setting.assumed(p, n, POOL[n])
        self.v, self.X = self.setting.v, self.setting.X
        self.goods = {good.label: good for good in self.setting.goods}
        self._facts = list(conjuncts(self.setting.hypotheses))
        self._rings: dict[str, list[str]] = {good: [] for good in self.goods}  # the edges of the good cycles
        self._tops: dict[str, Term] = {}
        self._instances: list[CycleInstance] = []
        self.assume(envy_free(self.v, self.X), *(no_self_champion(self.v, self.X, g) for g in self.goods.values()))

    @property
    def graph(self) -> Graph:
        return Graph(self._p, self.v, self.X, self.setting.agents, self.goods, self._tops)

    # The statement

    def assume(self, *hypotheses: Term) -> None:
        self._p.assume(*hypotheses)
        self._facts += conjuncts(all_of(hypotheses))

    def some_good_cycle(self, good: str, length: int) -> None:
        self.assume(HAS_GOOD_CYCLE[length](self.v, self.X, self.goods[good]))

    def good_cycle(self, text: str, *, any_tops: bool = False) -> None:
        """With `any_tops`, the statement is about every choice of the cycle's tops, and may mention its bottoms."""
        (ring,) = paths(text)
        good, members = ring[0].label, [self.setting.a(int(arrow.source)) for arrow in ring]
        edges = [f"{arrow.source} {arrow.shaft} {arrow.target}" for arrow in ring]
        self.assume(GOOD_CYCLE[len(ring)](self.v, self.X, self.goods[good], *members))
        self.graph.draw(text)
        self._rings[good] += edges
        if any_tops:
            self._tops |= zip(edges, self._p.bundles(" ".join(map(_top_name, edges))), strict=True)
            self.assume(self.graph.decompositions)

    def edges(self, text: str) -> None:
        self._facts += conjuncts(self.graph.assume(text))

    def one_of(self, *texts: str) -> None:
        self.assume(any_of(map(self.graph.edges, texts)))

    def show(self) -> None:
        self._p.show(has_pi_edge_set(self.v, self.X))

    # The proof

    def name_top(self, edge: str, claim: Term) -> None:
        """Take the top that `claim` says exists as that of the edge."""
        self._tops[edge] = variable(_top_name(edge), SET)
        self._facts += conjuncts(self._p.obtain(claim, self._tops[edge]))

    def choose_tops(self, *goods: str) -> None:
        """Observation 3.10: name a top, any one, for each agent of these goods' cycles who has none yet."""
        v, X, a = self.v, self.X, self.setting.a
        edges = {
            edge: (self.goods[good], a(int(edge[0])), a(int(edge[-1])))
            for good in goods
            for edge in self._rings[good]
            if edge not in self._tops
        }
        self.derive(all_of(champions(v, X, i, j, g) & ~envies(v, X, i, X[j]) for g, i, j in edges.values()))
        for edge, arguments in edges.items():
            self.name_top(edge, self._p.apply(champion_decomposes, v, X, *arguments, keep=False))

    def derive(self, claim: Term) -> None:
        """Show what the hypotheses say in other words, so that a lemma can be applied."""
        with self._p.proving(claim, keep=False):
            self._p.by_blocks(only=self._facts, order=False)

    def printed(self, *cycles: str) -> None:
        """Cycles that the paper spells out, or names as in "a size 2 cycle with g and h edges"."""
        self._instances += self.graph.cycles(*cycles)

    def unprinted(self, *cycles: str) -> None:
        """Cycles that words such as "symmetric" or "easy to verify" stand for, or that repair an erratum."""
        self._instances += self.graph.cycles(*cycles, printed=False)

    def short_cycles(self, *, printed: bool = True) -> None:
        """The paper's "size 2 cycle with g and h edges", on any two agents. It is displayed once."""
        s = self.setting
        for pair in permutations(s.agents, 2):
            graph = Graph(self._p, s.v, s.X, pair, self.goods)
            self._instances.append(graph.cycle("1 -g-> 2 -h-> 1", printed=printed))

    def cite(self, case: Lemma, *renamings: Renaming, swap_goods: bool = False) -> None:
        """Use a sub-case as it stands, or under each renaming. The kernel checks that its hypotheses are met."""
        s, tops = self.setting, self.graph.names
        other = {"g": "h", "h": "g"} if swap_goods else {"g": "g", "h": "h"}
        for renaming in renamings or ["1234"[: s.n]]:
            there = replace(s.renamed([int(k) for k in renaming]), goods=s.goods[:: -1 if swap_goods else 1])
            wanted = [x.label for x in case.variables[len(s.variables) :]]
            given = [tops[f"T{other[name[1]]}{renamed(name[2:], renaming)}"] for name in wanted]
            self._facts.append(self._p.instance(case, *there.variables, *given, keep=False))
        inherit_cycles(self._p, case)

    def without_loss_of_generality(self, case: Lemma) -> None:
        """Use a sub-case under every renaming, and display its edges."""
        self.cite(case, *permutations("1234"[: self.setting.n]))
        self._p.configuration += outline_like(self._p, case).configuration

    def _compared(self) -> Iterable[Term]:
        """The sets that the observations of Section 3 compare: each top with each bottom for the same good."""
        names = self.graph.names
        for good in self.goods:
            halves = [_top_name(edge)[1:] for edge in self._rings[good] if edge in self._tops]
            yield from (names[f"T{j}"] + names[f"B{k}"] for j in halves for k in halves)
            yield from (names[f"B{k}"] for k in halves)

    def close(self) -> None:
        self._p.by_blocks(only=self._facts, instances=self._instances, sets=self._compared())


def for_any_agents(
    id: str,
    title: str,
    lengths: Sequence[int],
    named: Lemma,
    others: Callable[[Case], None] = lambda _: None,
    *,
    note: str = "",
    erratum: Erratum | None = None,
) -> Lemma:
    """The case of good cycles of these lengths, one for each pool good, from its form `named` under every renaming.

    `others` deals with the ways of laying the cycles that are no renaming of `named`.
    """
    note = f"{_ANY_AGENTS}{', or repairs the erratum' * bool(erratum)}. {note}".strip()

    @lemma(id, title, note=note, erratum=erratum)
    def case(p: Proof) -> None:
        c = Case(p, len(lengths) + 2)
        for good, length in zip(c.goods, lengths, strict=True):
            c.some_good_cycle(good, length)
        c.show()
        others(c)
        c.without_loss_of_generality(named)
        c.close()

    return case


def _top_name(edge: str) -> str:
    ((arrow,),) = paths(edge)
    return f"T{arrow.label}{arrow.target}"
