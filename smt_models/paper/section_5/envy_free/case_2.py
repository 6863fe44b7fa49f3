"""Case 2: the good g-cycle has length 2, and the good h-cycle has length 3."""

from functools import partial

from smt_models.paper.section_5.envy_free.case import Case, for_any_agents
from smt_models.paper.section_5.envy_free.case_1 import C_G, good_edges
from smt_models.paper.section_5.envy_free.witnesses import escape_from_case_2
from smt_models.prelude import *

ID = "5.1/envy-free/case-2"
PRINTED = (
    "1 -h-> 4 -[Bg1]-> 2 -g-> 1",
    # Who is a g-champion of 3?
    "1 -g-> 3 -h-> 1",
    "1 -h-> 4 -[Bg2]-> 1, 2 -g-> 3 -[Bg1]-> 2",
    # Who has a Bh4-edge into 3?
    "1 -h-> 4 -[Bh4]-> 3 -[Bg1]-> 2 -g-> 1",
    "1 -h-> 4 -[Bg2]-> 1, 2 -[Bh4]-> 3 -[Bg1]-> 2",
    # Who has a Bh4-edge into 1?
    "1 -h-> 4 -g-> 3 -[Bh4]-> 1",
    "1 -h-> 4 -[Bh4]-> 1",
    # Who has a Bh1-edge into 4?
    "1 -g-> 2 -[Bh4]-> 1, 4 -[Bh1]-> 4",
)
ADDED = "1 -[Bh1]-> 4 -g-> 3 -h-> 1"
AGENT_1_IS_MISSED = Erratum(
    "The last step asks who has a Bh1-edge into 4, rules out agents 2 and 3, and concludes that it is 4. It may be "
    f"agent 1, and then none of the printed cycles need be present. The PI cycle {ADDED} closes the gap.",
    [partial(escape_from_case_2, PRINTED, ADDED)],
    kind="gap",
)


@lemma(f"{ID}/named", "Case 2, where the g-cycle is 1, 2 and the h-cycle is 1, 4, 3")
def named(p: Proof) -> None:
    c = Case(p)
    c.good_cycle(C_G)
    c.good_cycle("1 -h-> 4 -h-> 3 -h-> 1")
    c.show()
    c.choose_tops("g", "h")
    good_edges(c)
    c.printed(*PRINTED)
    c.unprinted(ADDED)
    c.close()


# There is a short cycle if C_h passes through both agents of C_g.
case_2 = for_any_agents(
    ID,
    "Envy-free, with a good g-cycle of length 2 and a good h-cycle of length 3",
    (2, 3),
    named,
    Case.short_cycles,
    erratum=AGENT_1_IS_MISSED,
)
