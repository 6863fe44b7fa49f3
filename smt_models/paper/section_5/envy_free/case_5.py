"""Case 5: the good g-cycle has length 3, and the good h-cycle has length 4."""

from functools import partial

from smt_models.paper.section_5.envy_free.case import Case, for_any_agents
from smt_models.prelude import *

ID = "5.1/envy-free/case-5"


@lemma(f"{ID}/named", "Case 5, where the g-cycle is 1, 3, 4 and the h-cycle is 1, 2, 3, 4")
def named(p: Proof) -> None:
    c = Case(p)
    c.good_cycle("1 -g-> 3 -g-> 4 -g-> 1")
    c.good_cycle("1 -h-> 2 -h-> 3 -h-> 4 -h-> 1")
    c.show()
    c.choose_tops("g")
    # A good Bg3-edge.
    c.printed("1 -g-> 3 -[Bg3]-> 4 -h-> 1", "1 -g-> 3 -[Bg3]-> 1", "1 -g-> 3 -h-> 4 -[Bg3]-> 1")
    # Who has a Bg1-edge into 3?
    c.printed(
        "1 -[Bg1]-> 3 -h-> 4 -g-> 1",
        "1 -h-> 2 -[Bg3]-> 1, 3 -[Bg1]-> 3",
        "1 -h-> 2 -[Bg3]-> 4 -g-> 1, 3 -[Bg1]-> 3",
    )
    # Who has a Bg4-edge into 1?
    c.printed("1 -h-> 2 -[Bg1]-> 3 -g-> 4 -[Bg4]-> 1")
    # Who has a Bg4-edge into 3?
    c.printed("1 -[Bg4]-> 3 -g-> 4 -h-> 1", "3 -g-> 4 -[Bg4]-> 3")
    c.close()


# There is a short cycle if C_h runs against C_g.
case_5 = for_any_agents(
    ID,
    "Envy-free, with a good g-cycle of length 3 and a good h-cycle of length 4",
    (3, 4),
    named,
    partial(Case.short_cycles, printed=False),
)
