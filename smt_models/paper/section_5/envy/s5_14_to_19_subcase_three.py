"""Subcase III of cases B and C: agent 2 is no g-champion of agent 4 in X, so agent 1 is."""

from smt_models.foundations.rules import no_ties, subset_is_worth_no_more
from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.context import X, Xhat, a1, a2, a3, a4, b, g, suppose, v
from smt_models.paper.section_5.envy.s5_05_to_08_attempts import cycles_through_bottom_of_second, recall_xhat
from smt_models.paper.section_5.envy.steps import K, gain_in, i, name_core, someone_most_envious, transfer
from smt_models.prelude import *

(d,) = goods("d")
_HAS_TOP = decomposes(v, X, a1, a4, g, c.Tg4)
_FOURTH_TOP = all_of([~c.SUBCASE_II, _HAS_TOP])
_TOPS = {"3 -g-> 2": c.Tg2}


@lemma("5.15", "Agent 3 prefers g to a good b of Bg1, or there is a PI cycle", note=c.B_EDGES)
def third_prefers_g(p: Proof) -> None:
    suppose(p, c.G_TOPS, c.SPARE_GOOD)
    p.show(c.PI_CYCLE | (c.value(3, as_set(b)) < c.value(3, as_set(g))))
    M = c.graph(p, {"2 -g-> 1": c.Tg1})
    cycles = M.cycles("1 -b-> 2 -g-> 1", "3 -b-> 2 -g-> 1 => 4 -h-> 3", "4 -b-> 2 -g-> 1 => 4")
    p.by_blocks(instances=[someone_most_envious(c.Tg2 + b), *cycles], sets=[c.Tg2 + c.Bg1])


@lemma("5.14/good-to-spare", "Agent 3 envies X4 with b in the place of one of its goods", note=c.AFTER_5_5)
def good_to_spare(p: Proof) -> None:
    suppose(p, c.SUBCASES)
    p.show(exists(d, c.X4[d] & envies(v, X, a3, c.X4 - d + b)))
    for _ in p.cases(c.CASE["B"], c.CASE["C"]):
        with p.proving(wanted := most_envious(v, Xhat, a3, c.X4 + b)):
            p.by_blocks(order=False)
        p.obtain(p.have(unfolded(wanted), wanted, most_envious, only=True), K)
        with p.proving(~subset(c.X4, K) & envies(v, X, a3, K)) as leaves_a_good:
            p.by_blocks()
        p.obtain(p.have(exists(d, c.X4[d] & ~K[d]), leaves_a_good, only=True))
        with p.proving(envies(v, X, a3, c.X4 - d + b)) as envious:
            p.by_blocks()
        p.qed(c.X4[d], envious, only=True)


@lemma(
    "5.14",
    "In subcase III, agent 1 g-decomposes agent 4, or there is a PI cycle",
    note="The paper gives the proviso about a PI cycle where it announces the lemma. The lemma is about some discard "
    f"set of agent 1, not about each. {c.AFTER_5_5}",
)
def first_decomposes_fourth(p: Proof) -> None:
    suppose(p, c.SUBCASES, ~c.SUBCASE_II)
    p.show(c.PI_CYCLE | exists(c.Tg4, _HAS_TOP))
    (M := c.graph(p)).draw("1 -g-> 4")
    p.obtain(p.apply(good_to_spare))
    p.apply(third_prefers_g)
    name_core(p, c.X4 - d + g)
    with p.proving(c.PI_CYCLE | decomposes(v, X, a1, a4, g, K - g)) as found:
        for _ in p.cases(K[g], ~K[g]):
            p.by_blocks(sets=[c.X4 - d], instances=M.cycles("3 -g-> 4 -h-> 3", "4 -g-> 4"))
    p.qed(found, only=True)


@lemma("5.16", "Subcase III: some Bg3-edge of X'' enters agent 4", note=f"{c.UNLESS_SUBCASE_I} {c.AFTER_5_5}")
def fourth_has_a_champion(p: Proof) -> None:
    suppose(p, c.B_OR_C, ~c.SUBCASE_I, _FOURTH_TOP)
    p.show(exists(i, champions_with(v, Xhat, i, a4, c.Bg3, c.Bg4)))
    c.graph(p).draw("1 -g-> 4")
    for _ in p.cases(c.CASE["B"], c.CASE["C"]):
        p.by_blocks(sets=[c.Tg1 + c.Bg2, c.Tg4 + c.Bg2])


@lemma("5.18", "In subcase III, 1 is a (Bg2|Bg4)-champion of 4 in X, or there is a PI cycle", note=c.AFTER_5_5)
def first_champions_fourth(p: Proof) -> None:
    suppose(p, c.PAST_5_6, _FOURTH_TOP)
    M = c.graph(p, _TOPS)
    p.show(c.PI_CYCLE | M.edges("1 -[Bg2]-> 4"))
    M.draw("1 -g-> 4")
    p.by_blocks(instances=[M.cycle("2 -[Bg2]-> 4 -h-> 3 -g-> 2")], sets=[c.Tg1 + c.Bg2])


@lemma(
    "5.19",
    "Subcase III: barring a PI cycle, X has a Bg4-loop at agent 3 when Bg4 is the worse of Bg2 and Bg4 for 2",
    note=f"{c.UNLESS_SUBCASE_I} {c.AFTER_5_5}",
)
def third_champions_herself(p: Proof) -> None:
    suppose(p, c.PAST_5_6, ~c.SUBCASE_I, _FOURTH_TOP, c.value(2, c.Bg4) < c.value(2, c.Bg2))
    M = c.graph(p, _TOPS)
    p.show(c.PI_CYCLE | M.edges("3 -[Bg4]-> 3"))
    M.draw("1 -g-> 4, 1 -[Bg2]-> 4")
    p.apply(first_champions_fourth)
    fourth = M.cycle("1 -[Bg2]-> 4 -[Bg4]-> 3 -g-> 2 -h-> 1")
    p.by_blocks(instances=[fourth, *cycles_through_bottom_of_second(p)], sets=[c.Tg4 + c.Bg3])


@lemma(
    "5.17",
    "In subcase III, 2 is a (Bg4|g)-champion of 3 in X'', or there is a PI cycle in X",
    note=f"{c.UNLESS_PI_CYCLE} {c.UNLESS_SUBCASE_I} {c.AFTER_5_5}",
)
def second_champions_third(p: Proof) -> None:
    suppose(p, c.B_OR_C, ~c.SUBCASE_I, _FOURTH_TOP)
    p.show(c.PI_CYCLE | c.graph_of_xhat(p).edges("2 -[Bg4|g]-> 3"))
    (M := c.graph(p, _TOPS)).draw("1 -g-> 4, 1 -[Bg2]-> 4")
    mixture = c.Tg2 + c.Bg4
    p.apply(first_champions_fourth)
    p.instance(third_champions_herself)
    name_core(p, mixture)
    with p.proving(c.PI_CYCLE | envies(v, X, a2, K)):
        cycles = M.cycles("3 -[Bg4]-> 2 -h-> 1 -[Bg2]-> 4 -g-> 3", "4 -[Bg4]-> 2 -h-> 1 -[Bg2]-> 4")
        # The two bottoms are disjoint and not empty, so they do not tie. The calculus needs these rules to see it.
        tie = [(no_ties, (v[a2], c.Bg2, c.Bg4)), (subset_is_worth_no_more, (v[a2], c.X2, c.Tg2))]
        p.by_blocks(instances=[*cycles, *tie], sets=[c.Tg1 + c.Bg2, c.Tg1 + c.Bg4])
    for _ in p.cases(c.CASE["B"], c.CASE["C"]):
        p.by_blocks(instances=[(transfer, (v, Xhat, a2, K, mixture))])


@lemma(
    "5.1/envy/subcase-III",
    "Cases B and C, if subcase I does not apply and 2 is no g-champion of 4",
    note=f"The paper starts the last cycle of case C at agent 1. That is a typo for agent 3. {c.AFTER_5_5}",
)
def subcase_three(p: Proof) -> None:
    suppose(p, c.SUBCASES, ~c.SUBCASE_I, ~c.SUBCASE_II)
    p.show(c.PI_CYCLE | c.gains(4))
    c.graph(p).draw("1 -g-> 4")
    recall_xhat(p)
    decomposed_or_done = p.apply(first_decomposes_fourth, keep=False)
    decomposed = decomposed_or_done.args[1]
    with p.proving(decomposed >> p.goal) as decomposed_is_done:
        p.obtain(decomposed)
        p.apply(fourth_has_a_champion)
        p.apply(second_champions_third)
        to_second = {c.CASE["B"]: "4 => 2", c.CASE["C"]: "4 -h-> 2"}
        for case in p.cases(*to_second):
            cycles = c.graph_of_xhat(p).cycles(
                f"1 -[Bg3]-> {to_second[case]} => 1",
                f"2 -[Bg3]-> {to_second[case]}",
                f"3 -[Bg3]-> {to_second[case]} -[Bg4|g]-> 3",
            )
            p.by_blocks(instances=[*cycles, *gain_in(Xhat, 4)])
    p.qed(decomposed_or_done, decomposed_is_done, only=True)
