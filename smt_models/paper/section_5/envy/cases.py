"""The vip is not agent 2: the cases of X'', by the option that agent 2 likes best, and their assembly."""

from smt_models.paper.section_5.envy import context as c, s5_05_to_08_attempts as attempts
from smt_models.paper.section_5.envy.context import Xhat, a2, a3, a4, b, g, h, suppose, v
from smt_models.paper.section_5.envy.s5_03_to_04_and_b_01_structure import bottom_has_a_good, name_top
from smt_models.paper.section_5.envy.s5_05_to_08_attempts import recall_xhat
from smt_models.paper.section_5.envy.s5_09_subcase_one import subcase_one
from smt_models.paper.section_5.envy.s5_10_to_13_subcase_two import subcase_two
from smt_models.paper.section_5.envy.s5_14_to_19_subcase_three import subcase_three
from smt_models.paper.section_5.envy.steps import K, gain_in, hand_out, name_core, recall, transfer
from smt_models.paper.section_5.s5_02_nested_discards import nested_tops
from smt_models.paper.section_5.transcription import inherit_cycles
from smt_models.prelude import *

OTHERS_PROGRESS = any_of([c.PI_CYCLE, c.IMPROVABLE, c.gains(1, 3, 4)])


@lemma("5.1/envy/case-X4", "If agent 2 takes X4, then agents 1, 3 and 4 all gain in X''", note=c.AFTER_5_5)
def second_takes_fourth_bundle(p: Proof) -> None:
    suppose(p, c.PAST_5_6, c.CASE["X4"])
    p.show(c.gains(1, 3, 4))
    recall(p, attempts.second_attempt_is_efx)
    p.by_blocks(instances=gain_in(Xhat, 1, 3, 4))


@lemma(
    "5.1/envy/case-A/vip-3",
    "In case A, agent 3 can gain, or there is a PI cycle in X",
    note=f"{c.B_EDGES} {c.AFTER_5_5}",
)
def case_a_third(p: Proof) -> None:
    suppose(p, c.PAST_5_6, c.CASE["A"], c.SPARE_GOOD)
    p.show(c.PI_CYCLE | c.gains(3))
    recall(p, attempts.second_attempt_is_efx)
    in_xhat = c.graph_of_xhat(p).cycles("1 -b-> 3 => 2 => 1", "2 -b-> 3 => 2", "3 -b-> 3")
    in_x = c.graph(p, {"2 -g-> 1": c.Tg1}).cycles("4 -b-> 3 -h-> 2 -g-> 1 => 4", "1 -b-> 3 -h-> 2 -g-> 1")
    # Were 2 or 3 to envy this core in X, one of them would be a b-champion of 3 in X'' too.
    name_core(p, c.X3 + b)
    p.by_blocks(instances=[*in_xhat, *gain_in(Xhat, 3), (transfer, (v, Xhat, a2, K, c.X3 + b)), *in_x])


@lemma("5.1/envy/case-A/vip-4", "In case A, agent 4 can gain", note=c.AFTER_5_5)
def case_a_fourth(p: Proof) -> None:
    suppose(p, c.PAST_5_6, c.CASE["A"], c.SPARE_GOOD)
    p.show(c.gains(4))
    recall_xhat(p)
    cycles = ("1 -b-> 4 -h-> 3 => 2 => 1", "2 -b-> 4 -h-> 3 => 2", "3 -b-> 4 -h-> 3", "4 -b-> 4")
    p.by_blocks(instances=[*c.graph_of_xhat(p).cycles(*cycles), *gain_in(Xhat, 4)])


@lemma("5.1/envy/case-A", "Case A: agent 2 takes Tg2+g", note=c.AFTER_5_5)
def case_a(p: Proof) -> None:
    suppose(p, c.PAST_5_6, c.CASE["A"], c.SPARE_GOOD)
    p.show(OTHERS_PROGRESS)
    recall(p, attempts.second_attempt_is_efx)
    p.apply(case_a_third)
    p.apply(case_a_fourth)
    inherit_cycles(p, case_a_third, case_a_fourth)
    p.by_blocks(instances=gain_in(Xhat, 1))


def _case_with_subcases(p: Proof, name: str, *cycles: str) -> None:
    suppose(p, c.PAST_5_6, c.CASE[name], c.SPARE_GOOD)
    p.show(OTHERS_PROGRESS)
    recall_xhat(p)
    for subcase in (subcase_one, subcase_two, subcase_three):
        p.instance(subcase)
    p.by_blocks(instances=[*c.graph_of_xhat(p).cycles(*cycles), *gain_in(Xhat, 1, 3, 4)])


@lemma("5.1/envy/case-B", "Case B: agent 2 takes Th3+h", note=c.AFTER_5_5)
def case_b(p: Proof) -> None:
    _case_with_subcases(p, "B", "1 -b-> 4 => 2 => 1", "2 -b-> 4 => 2", "4 -b-> 4")


@lemma("5.1/envy/case-C", "Case C: agent 2 takes X3", note=c.AFTER_5_5)
def case_c(p: Proof) -> None:
    _case_with_subcases(p, "C", "1 -b-> 4 -h-> 2 => 1", "2 -b-> 4 -h-> 2", "4 -b-> 4")


@lemma("5.1/envy/other-vips", "If agent 4 prefers h to g, the cases give progress for the vips 1, 3 and 4")
def other_vips(p: Proof) -> None:
    suppose(p, c.STRUCTURE, c.value(4, as_set(g)) < c.value(4, as_set(h)))
    p.show(OTHERS_PROGRESS)
    for j, T in enumerate((c.Tg1, c.Tg2, c.Tg3), 1):
        name_top(p, j, g, T)
    p.obtain(recall(p, nested_tops, g=h, h=g, i=a4, j=a3, Th=c.Tg3), c.Th3)
    p.obtain(p.apply(attempts.minimal_set))
    p.obtain(p.apply(bottom_has_a_good))
    for early_exit in (attempts.fourth_envies_mixture, attempts.first_attempt, attempts.first_prefers_fourth_bundle):
        p.instance(early_exit)
    for name, case in zip(c.XHAT, (second_takes_fourth_bundle, case_a, case_b, case_c), strict=True):
        allocation = variable(f"Xhat_{name}", ALLOCATION)
        hand_out(p, allocation, c.XHAT[name])
        p.instance(case, Xhat=allocation)
    with p.proving(any_of(c.is_best(2, option, c.OPTIONS) for option in c.OPTIONS)):
        p.qed(only=True)
    p.by_blocks(order=False)
