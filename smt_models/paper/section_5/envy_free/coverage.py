"""The cases cover everything: for each pool good, someone champions herself or there is a good cycle."""

from collections.abc import Sequence
from functools import partial

from smt_models.foundations.moves import numbered
from smt_models.foundations.setting import Setting
from smt_models.paper.section_2.s2_06_to_11_champions import champion_exists, with_pool_good
from smt_models.paper.section_3.s3_08_to_09_good_cycles import HAS_GOOD_CYCLE, no_self_champion
from smt_models.paper.section_5.envy_free import case_1, case_2, case_3, case_4, case_5, case_6
from smt_models.paper.section_5.envy_free.case import POOL
from smt_models.paper.section_5.envy_free.witnesses import cycle_with_a_chord
from smt_models.paper.section_5.transcription import Graph
from smt_models.prelude import *


def _good_cycle_exists(n: int, p: Proof) -> None:
    (v, X, g), a = with_pool_good(p), p.agents(numbered("a", n))
    p.assume(everyone(*a), envy_free(v, X), no_self_champion(v, X, g))
    p.show(any_of(HAS_GOOD_CYCLE[length](v, X, g) for length in range(2, n + 1)))
    for j in a:
        p.apply(champion_exists, j=j)
    p.by_blocks(order=False)


_CHORD = Erratum(
    "The paper takes a g-cycle of an envy-free allocation without self-champions to be good. But Definition 3.9 bars "
    "chords, and such a cycle can have one. A shortest cycle has none, so a good cycle does exist. The paper itself "
    "takes a shortest one in the proof of Lemma 6.2.",
    [cycle_with_a_chord],
    kind="gap",
)
_TITLE = "Without envy or a self-champion, {} agents have a good g-cycle"
GOOD_CYCLE_EXISTS = {
    3: lemma("6.2/good-cycle", _TITLE.format("three"))(partial(_good_cycle_exists, 3)),
    4: lemma("5.1/envy-free/good-cycle", _TITLE.format("four"), erratum=_CHORD)(partial(_good_cycle_exists, 4)),
}


def by_cases(p: Proof, n: int, cases: Sequence[Lemma]) -> None:
    """State and prove that an envy-free allocation has a PI edge set. Either good may play the part of g."""
    s = Setting.assumed(p, n, POOL[n])
    p.assume(envy_free(s.v, s.X))
    p.show(has_pi_edge_set(s.v, s.X))
    goods = {good.label: good for good in s.goods}
    graph = Graph(p, s.v, s.X, s.agents, goods)
    loops = graph.cycles(*(f"{j} -{good}-> {j}" for good in goods for j in range(1, n + 1)))
    for g in s.goods:
        p.instance(GOOD_CYCLE_EXISTS[n], g=g)
    for case in cases:
        for order in (s.goods, s.goods[::-1]):
            p.instance(case, s.v, s.X, *s.agents, *order)
    p.by_blocks(instances=loops, order=False)


@lemma(
    "5.1/envy-free/by-cases",
    "The six cases cover every envy-free allocation to four agents that leaves two goods",
)
def six_cases(p: Proof) -> None:
    by_cases(p, 4, [case_1.case_1, case_2.case_2, case_3.case_3, case_4.case_4, case_5.case_5, case_6.case_6])
