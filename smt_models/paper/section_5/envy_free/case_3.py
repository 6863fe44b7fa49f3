"""Case 3: the good g-cycle has length 2, and the good h-cycle has length 4."""

from functools import partial

from smt_models.paper.section_5.envy_free.case import for_any_agents
from smt_models.paper.section_5.envy_free.case_1 import external_edges, name_the_g_cycle, same_good
from smt_models.paper.section_5.envy_free.witnesses import escape_from_case_3
from smt_models.prelude import *

ID = "5.1/envy-free/case-3"
# The left graph has the h-cycle 1, 4, 2, 3, and the right graph has 1, 3, 2, 4.
LEFT, RIGHT = "1 -h-> 4 -[Bg2]-> 1, 2 -h-> 3 -[Bg1]-> 2", "1 -h-> 3 -[Bg1]-> 2 -g-> 1"
# LEFT with g in the place of one h. The paper prints these in Cases 1 and 2.
FROM_CASE_1, FROM_CASE_2 = "1 -g-> 4 -[Bg2]-> 1, 2 -h-> 3 -[Bg1]-> 2", "1 -h-> 4 -[Bg2]-> 1, 2 -g-> 3 -[Bg1]-> 2"
H_IS_USED_TWICE = Erratum(
    f"For its left graph the paper gives {LEFT} as a PI edge set. It is none: two of its edges add h, against "
    f"Definition 3.4. Only this step is false; the case holds. With g for one h it becomes {FROM_CASE_1} or "
    f"{FROM_CASE_2}, which the paper prints in Cases 1 and 2. One of these is present, unless there is a 2-cycle with "
    "g and h, or 3 and 4 form a second g-cycle, which Case 1 settles. The witness has that second g-cycle, so the "
    f"repair needs this short extra argument: see {ID}/left. Our copy of the paper lacks the figure, so we rebuilt the "
    "left graph from the text: its h-cycle is 1, 4, 2, 3, the only one that fits.",
    [partial(escape_from_case_3, LEFT, [RIGHT], [FROM_CASE_1, FROM_CASE_2])],
    kind="false",
)


@lemma(
    f"{ID}/left",
    "Case 3, where the h-cycle is 1, 4, 2, 3",
    note="The graph is rebuilt from the text. The edge set that the paper prints for it uses h twice, and these "
    "cycles replace it.",
)
def left_graph(p: Proof) -> None:
    c = external_edges(p)
    c.good_cycle("1 -h-> 4 -h-> 2 -h-> 3 -h-> 1")
    c.show()
    # Who is a g-champion of 3?
    c.unprinted("1 -g-> 3 -h-> 1", FROM_CASE_2)
    # Who is a g-champion of 4?
    c.unprinted("2 -g-> 4 -h-> 2", FROM_CASE_1)
    # Otherwise 3 and 4 champion each other.
    c.cite(same_good)
    c.close()


@lemma(f"{ID}/external", "Case 3, once both bottoms of the g-cycle have an external edge")
def with_external_edges(p: Proof) -> None:
    c = external_edges(p)
    c.some_good_cycle("h", 4)
    c.show()
    c.printed("1 -h-> 2 -g-> 1", "1 -g-> 2 -h-> 1")
    c.cite(left_graph)
    c.printed(RIGHT)
    c.close()


named = lemma(f"{ID}/named", "Case 3, where the g-cycle is 1, 2")(partial(name_the_g_cycle, 4, with_external_edges))


case_3 = for_any_agents(
    ID,
    "Envy-free, with a good g-cycle of length 2 and a good h-cycle of length 4",
    (2, 4),
    named,
    erratum=H_IS_USED_TWICE,
)
