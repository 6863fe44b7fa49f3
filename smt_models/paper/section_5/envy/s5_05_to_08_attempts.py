"""The vip is not agent 2: the allocations X' and X'' (5.5 to 5.8)."""

from smt_models.foundations.cores import BEST, CORE
from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.context import X, Xhat, a1, a2, a4, g, h, suppose, v
from smt_models.paper.section_5.envy.steps import move, recall, transfer
from smt_models.paper.section_5.transcription import CycleInstance
from smt_models.prelude import *


@lemma("5.5", "A PI cycle closes once Tg3+Bg2 beats X4 for agent 4")
def fourth_envies_mixture(p: Proof) -> None:
    suppose(p, c.G_TOPS, envies(v, X, a4, c.Tg3 + c.Bg2))
    p.show(c.PI_CYCLE)
    p.by_blocks(instances=cycles_through_bottom_of_second(p))


def cycles_through_bottom_of_second(p: Proof) -> list[CycleInstance]:
    """The cycles that 1, 2 or 4 closes as a (Bg2|Bg3)-champion of 3."""
    M = c.graph(p, {"3 -g-> 2": c.Tg2})
    return M.cycles("1 -[Bg2]-> 3 -g-> 2 -h-> 1", "2 -[Bg2]-> 3 -g-> 2", "4 -[Bg2]-> 3 -g-> 2 -h-> 1 => 4")


FIRST_ATTEMPT_FAILS = strongly_prefers(v[a1], c.Tg1 + c.Bg2, c.X4)


@lemma(
    "5.1/envy/first-attempt",
    "X' is a Pareto improvement, unless agent 1 strongly envies agent 2 in it",
    note=c.AFTER_5_5,
)
def first_attempt(p: Proof) -> None:
    suppose(p, c.PAST_5_5, ~FIRST_ATTEMPT_FAILS)
    p.show(c.IMPROVABLE)
    p.by_blocks(instances=[move(p, (c.X4, c.Tg1 + c.Bg2, c.Tg2 + g, c.Th3 + h))])


@lemma("5.6/minimal-set", "Tg1+Bg2 has a minimal subset Z that agent 2 prefers to her four options")
def minimal_set(p: Proof) -> None:
    suppose(p, c.TOPS)
    p.show(exists(c.Z, c.MINIMAL_Z))
    (best,) = bundles("best")
    p.obtain(p.apply(BEST[4], v[a2], *c.OPTIONS), best)
    p.obtain(p.apply(CORE[1], c.Tg1 + c.Bg2, v[a2], best), c.Z)
    with p.proving(c.MINIMAL_Z):
        p.by_blocks()
    p.qed(c.MINIMAL_Z, only=True)


@lemma(
    "5.6",
    "If agent 1 prefers X4 to Z, each of the agents 1, 3 and 4 can gain",
    note="The vip is not agent 2 here, so a gain for her dominates X. The paper's Z, of least size, is minimal. "
    + c.AFTER_5_5,
)
def first_prefers_fourth_bundle(p: Proof) -> None:
    suppose(p, c.WITH_Z, c.value(1, c.Z) <= c.value(1, c.X4))
    p.show(c.gains(1, 3, 4))
    p.by_blocks(instances=[move(p, (c.X4, c.Z, c.Tg2 + g, c.Th3 + h), vip) for vip in (1, 3, 4)], sets=[c.Tg1 + c.Bg2])


@lemma(
    "5.7", "X'' is EFX", note=f"X'' is Xhat, with one case for each option that agent 2 may like best. {c.AFTER_5_5}"
)
def second_attempt_is_efx(p: Proof) -> None:
    suppose(p, c.PAST_5_6, any_of(c.CASE.values()))
    p.show(efx(v, Xhat))
    for _ in p.cases(*c.CASE.values()):
        p.by_blocks(sets=[c.Tg1 + c.Bg2])


@lemma("5.8", "Unless agent 2 takes X4, the set Th3+h has 4 as a most envious agent in X''", note=c.AFTER_5_5)
def fourth_is_most_envious(p: Proof) -> None:
    cases = [c.CASE[name] for name in "ABC"]
    suppose(p, c.PAST_5_6, any_of(cases))
    p.show(most_envious(v, Xhat, a4, c.Th3 + h))
    for _ in p.cases(*cases):
        p.by_blocks(instances=[(transfer, (v, Xhat, a4, c.Th3 + h, c.Th3 + h))])


def recall_xhat(p: Proof) -> None:
    """Claims 5.7 and 5.8, in case A, B or C."""
    recall(p, second_attempt_is_efx)
    recall(p, fourth_is_most_envious)
