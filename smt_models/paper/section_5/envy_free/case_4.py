"""Case 4: both good cycles have length 3."""

from functools import partial
from itertools import permutations

from smt_models.foundations.cores import alone_champions
from smt_models.paper.section_5.envy_free.case import Case, for_any_agents, renamed
from smt_models.paper.section_5.s5_02_nested_discards import nested_tops
from smt_models.prelude import *

ID = "5.1/envy-free/case-4"
C_G = "1 -g-> 2 -g-> 4 -g-> 1"
C_H = "1 -h-> 2 -h-> 3 -h-> 1"
# The cycles that a good Bg1-edge closes, given 1 -h-> 2 -h-> 4.
GOOD_BG1 = ("1 -[Bg1]-> 2 -h-> 4 -g-> 1", "1 -[Bg1]-> 4 -g-> 1", "1 -h-> 2 -[Bg1]-> 4 -g-> 1")
_NESTED = (
    "The bottoms are any with this inclusion, so it does not matter which pair Claim 5.2 gives. Every cycle is printed "
    "in Case 4, and no edge with a bottom is assumed."
)


@lemma(
    f"{ID}/parallel",
    "Case 4, where the two cycles are parallel",
    note='The paper says "easy to verify" for a good Bg1-edge. These are those three cycles, in each rotation.',
)
def parallel(p: Proof) -> None:
    c = Case(p)
    c.good_cycle(C_G)
    c.good_cycle("1 -h-> 2 -h-> 4 -h-> 1")
    c.show()
    c.choose_tops("g")
    c.unprinted(*(renamed(cycle, rotation) for rotation in ("1234", "2431", "4132") for cycle in GOOD_BG1))
    c.close()


def _skew(p: Proof, *, any_tops: bool = False) -> Case:
    c = Case(p)
    c.good_cycle(C_G, any_tops=any_tops)
    c.good_cycle(C_H, any_tops=any_tops)
    c.edges("2 -h-> 4")
    return c


def _nested(p: Proof, inner: str, outer: str) -> Case:
    """The paper redefines the bottoms of 2 midway, as their choice had no impact. So they may be chosen first."""
    c = _skew(p, any_tops=True)
    c.assume(subset(c.graph.names[f"T{outer}2"], c.graph.names[f"T{inner}2"]))
    c.show()
    return c


@lemma(f"{ID}/h-inside-g", "Case 4, where Bh2 lies inside Bg2", note=_NESTED)
def h_inside_g(p: Proof) -> None:
    c = _nested(p, "h", "g")
    # A good Bh3-edge, and then each Bh2-edge.
    c.printed("1 -g-> 2 -h-> 3 -[Bh3]-> 1", "2 -h-> 3 -[Bh3]-> 2")
    c.printed("1 -[Bh3]-> 2 -[Bh2]-> 3 -h-> 1", "1 -h-> 2 -[Bh2]-> 1", "1 -[Bh3]-> 2 -h-> 3 -[Bh2]-> 1")
    c.printed("1 -h-> 2 -g-> 4 -[Bh2]-> 1", "1 -[Bh3]-> 2 -g-> 4 -[Bh2]-> 3 -h-> 1")
    # External Bh3- and Bh2-edges, and so a good Bh1-edge.
    c.printed("1 -[Bh1]-> 3 -h-> 1", "1 -[Bh1]-> 2 -g-> 4 -[Bh2]-> 3 -h-> 1", "1 -g-> 2 -[Bh1]-> 3 -h-> 1")
    # Who has a Bh2-edge into 3?
    c.printed("1 -h-> 2 -g-> 4 -[Bh3]-> 1, 3 -[Bh2]-> 3", "2 -g-> 4 -[Bh3]-> 2, 3 -[Bh2]-> 3")
    c.printed("1 -g-> 2 -[Bh2]-> 3 -h-> 1")
    c.close()


@lemma(f"{ID}/g-inside-h", "Case 4, where Bg2 lies inside Bh2", note=_NESTED)
def g_inside_h(p: Proof) -> None:
    c = _nested(p, "g", "h")
    c.printed(*GOOD_BG1)
    # A good Bg2-edge.
    c.printed("1 -h-> 2 -[Bg2]-> 4 -g-> 1", "1 -g-> 2 -[Bg2]-> 1", "1 -g-> 2 -h-> 4 -[Bg2]-> 1")
    # A good Bg4-edge.
    c.printed("1 -h-> 2 -g-> 4 -[Bg4]-> 1", "2 -g-> 4 -[Bg4]-> 2")
    # The external Bg1-edge and Bg2-edge.
    c.printed("1 -[Bg4]-> 2 -h-> 3 -[Bg1]-> 4 -g-> 1", "1 -[Bg4]-> 2 -h-> 3 -[Bg2]-> 4 -g-> 1")
    c.close()


def _prefers(better: str, worse: str, nested: Lemma, p: Proof) -> None:
    """Claim 5.2 gives nested bottoms, if agent 1 is the only champion of 2 for the good that she prefers."""
    c = _skew(p)
    a1, a2, goods = c.setting.a(1), c.setting.a(2), (c.goods[better], c.goods[worse])
    c.assume(alone_champions(c.v, c.X, a1, a2, goods[0]), c.v[a1][as_set(goods[1])] < c.v[a1][as_set(goods[0])])
    c.show()
    c.choose_tops(worse)
    claim = p.instance(nested_tops, c.v, c.X, *goods, a1, a2, c.graph.names[f"T{worse}2"], keep=False)
    c.derive(claim.args[0])
    c.name_top(f"1 -{better}-> 2", p.apply(claim, keep=False))
    c.choose_tops(better)
    c.cite(nested)
    c.close()


_PREFERS = "Case 4, where 1 is the sole champion of 2 and prefers {} to {}"
prefers_g = lemma(f"{ID}/prefers-g", _PREFERS.format("g", "h"))(partial(_prefers, "g", "h", h_inside_g))
prefers_h = lemma(f"{ID}/prefers-h", _PREFERS.format("h", "g"))(partial(_prefers, "h", "g", g_inside_h))


@lemma(f"{ID}/bottoms", "Case 4, where the cycles are 1, 2, 4 and 1, 2, 3, and 2 is an h-champion of 4")
def bottoms(p: Proof) -> None:
    c = _skew(p)
    c.show()
    # "Easy to verify": another champion of 2. The paper also appeals to Case 2 here, which is not needed.
    c.unprinted("2 -h-> 3 -g-> 2", "2 -g-> 4 -h-> 2")
    c.cite(prefers_g)
    c.cite(prefers_h)
    c.close()


@lemma(f"{ID}/named", "Case 4, where the g-cycle is 1, 2, 4 and the h-cycle is 1, 2, 3")
def named(p: Proof) -> None:
    c = Case(p)
    c.good_cycle(C_G)
    c.good_cycle(C_H)
    c.show()
    # Who is a g-champion of 3, and who an h-champion of 4?
    c.printed("1 -g-> 3 -h-> 1", "1 -h-> 4 -g-> 1", "3 -h-> 4 -g-> 3")
    c.cite(bottoms)
    c.cite(bottoms, "1243", swap_goods=True)
    c.close()


def _on_the_same_agents(c: Case) -> None:
    c.short_cycles()  # if C_h runs against C_g
    c.cite(parallel, *permutations("1234"))


case_4 = for_any_agents(
    ID,
    "Envy-free, with good g- and h-cycles of length 3",
    (3, 3),
    named,
    _on_the_same_agents,
    note="The cycles of all sub-cases are listed together. Those with 4 -h-> 1 belong to the one in which the good "
    "cycles are parallel. Where a g-edge into 2 releases Bh2, or an h-edge into 2 releases Bg2, Claim 5.2 has put the "
    "one bottom inside the other.",
)
