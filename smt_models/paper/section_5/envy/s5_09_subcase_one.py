"""Subcase I of cases B and C: agent 1 prefers X4 to Tg2+Bg3."""

from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.context import X, Xhat, a1, a2, a3, a4, g, h, suppose, v
from smt_models.paper.section_5.envy.s5_03_to_04_and_b_01_structure import name_top
from smt_models.paper.section_5.envy.s5_05_to_08_attempts import recall_xhat
from smt_models.paper.section_5.envy.s5_09_witness import printed_cycle_is_absent
from smt_models.paper.section_5.envy.steps import K, core_shows_most_envious, gain_in, move, name_core, transfer
from smt_models.prelude import *

_MIXTURE = c.Tg2 + c.Bg3


@lemma(
    "5.9",
    "In subcase I, if 3 is most envious of Tg2+Bg3 when 1 is ignored, there is a Pareto improvement",
    note=c.IGNORING_FIRST,
    erratum=Erratum(
        "The statement promises a PI cycle, which is more than its proof gives. That proof is sound: it concedes that "
        "its cycle may not exist, and builds a Pareto improvement either way. The improvement is all that the paper "
        "uses, and is what is proved here. The witness lacks that cycle but has other PI cycles, so it does not refute "
        "the statement. Whether some PI cycle must always exist is left open. Our copy of the paper lacks the figure "
        "of Lemma 5.3, so the witness meets the structure that we rebuilt from the text.",
        [printed_cycle_is_absent],
        kind="gap",
    ),
)
def third_is_most_envious(p: Proof) -> None:
    suppose(p, c.G_TOPS, c.SUBCASE_I, c.most_envious_ignoring(v, X, a1, a3, _MIXTURE))
    p.show(c.IMPROVABLE)
    p.obtain(unfolded(c.most_envious_ignoring(v, X, a1, a3, _MIXTURE)), K, by=[c.most_envious_ignoring])
    name_top(p, 1, h, c.Th1)
    c.show_without_first(p, "1 => 4 -g-> 3 -[Bg3]-> 2 -h-> 1")
    p.by_blocks(instances=[move(p, (c.X4, c.Th1 + h, K, c.Tg3 + g))])


@lemma(
    "5.1/envy/subcase-I",
    "Cases B and C, if agent 1 prefers X4 to Tg2+Bg3",
    note="The paper gives the two cycles in figures that our copy of its source lacks. We rebuilt them from the text. "
    + c.AFTER_5_5,
)
def subcase_one(p: Proof) -> None:
    suppose(p, c.SUBCASES, c.SUBCASE_I)
    p.show(c.IMPROVABLE | c.gains(4))
    recall_xhat(p)
    name_core(p, _MIXTURE, among=(a2, a3, a4))
    p.instance(third_is_most_envious)
    third = core_shows_most_envious, (v, X, a1, a3, _MIXTURE, K)
    second = transfer, (v, Xhat, a2, K, _MIXTURE)
    cycle = {c.CASE["B"]: "2 -[Bg3|g]-> 3 -b-> 4 => 2", c.CASE["C"]: "2 -[Bg3|g]-> 3 -b-> 4 -h-> 2"}
    for case in p.cases(*cycle):
        p.by_blocks(instances=[third, second, c.graph_of_xhat(p).cycle(cycle[case]), *gain_in(Xhat, 4)])
