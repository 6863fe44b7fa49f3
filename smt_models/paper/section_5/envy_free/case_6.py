"""Case 6: both good cycles have length 4. The paper describes the cycles of this case in words only."""

from functools import partial

from smt_models.paper.section_5.envy_free.case import Case, for_any_agents, renamed
from smt_models.prelude import *

ID = "5.1/envy-free/case-6"
ROTATIONS = ("1234", "2341", "3412", "4123")
# The cycles that a good Bg1-edge closes if it is diagonal or goes back.
SHORTCUTS = ("1 -[Bg1]-> 3 -h-> 4 -g-> 1", "1 -h-> 2 -[Bg1]-> 4 -g-> 1", "1 -[Bg1]-> 4 -g-> 1")


def _parallel_cycles(p: Proof, *, any_g_tops: bool = False) -> Case:
    c = Case(p)
    c.good_cycle("1 -g-> 2 -g-> 3 -g-> 4 -g-> 1", any_tops=any_g_tops)
    c.good_cycle("1 -h-> 2 -h-> 3 -h-> 4 -h-> 1")
    return c


@lemma(
    f"{ID}/two-edges",
    "Case 6, with a good edge from 1 to 2 and a good Bg2-edge that runs along the cycles",
    note="Each cycle takes those two edges, a g-edge and an h-edge. As the paper says, with a Bg_i-edge from 1 to 2 "
    "the h-edge does not go into i.",
)
def two_good_edges(p: Proof) -> None:
    c = _parallel_cycles(p, any_g_tops=True)
    c.one_of("1 -[Bg1]-> 2", "1 -[Bg3]-> 2", "1 -[Bg4]-> 2")
    c.one_of("2 -[Bg2]-> 3", "3 -[Bg2]-> 4", "4 -[Bg2]-> 1")
    c.show()
    c.unprinted(
        "1 -[Bg1]-> 2 -[Bg2]-> 3 -h-> 4 -g-> 1",
        "1 -[Bg3]-> 2 -[Bg2]-> 3 -h-> 4 -g-> 1",
        "1 -[Bg4]-> 2 -[Bg2]-> 3 -g-> 4 -h-> 1",
        "1 -[Bg1]-> 2 -h-> 3 -[Bg2]-> 4 -g-> 1",
        "1 -[Bg3]-> 2 -g-> 3 -[Bg2]-> 4 -h-> 1",
        "1 -[Bg4]-> 2 -g-> 3 -[Bg2]-> 4 -h-> 1",
        "1 -[Bg1]-> 2 -g-> 3 -h-> 4 -[Bg2]-> 1",
        "1 -[Bg3]-> 2 -g-> 3 -h-> 4 -[Bg2]-> 1",
        "1 -[Bg4]-> 2 -h-> 3 -g-> 4 -[Bg2]-> 1",
    )
    c.close()


@lemma(
    f"{ID}/named",
    "Case 6, where both cycles are 1, 2, 3, 4",
    note='The paper says "easy to verify" for a good Bg1-edge that is diagonal or goes back, and that all bottoms are '
    "symmetric. These are those three cycles, in each rotation.",
)
def named(p: Proof) -> None:
    c = _parallel_cycles(p)
    c.show()
    c.choose_tops("g")
    c.unprinted(*(renamed(cycle, rotation) for rotation in ROTATIONS for cycle in SHORTCUTS))
    c.cite(two_good_edges, *ROTATIONS)
    c.close()


# "Easy to verify": there is a short cycle if the two are not parallel.
case_6 = for_any_agents(
    ID, "Envy-free, with good g- and h-cycles of length 4", (4, 4), named, partial(Case.short_cycles, printed=False)
)
