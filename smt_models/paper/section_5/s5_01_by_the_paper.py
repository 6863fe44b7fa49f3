"""The cases of Section 5.2 cover everything, and with those of Section 5.1 they prove Theorem 5.1."""

from itertools import permutations

from smt_models.foundations.counting import ENOUGH_GOODS
from smt_models.foundations.domination import first_agent, pareto_is_domination
from smt_models.foundations.rules import no_ties
from smt_models.paper.section_3.s3_05_to_07_improvement import cycle_is_edge_set, edge_set_improves
from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.cases import other_vips
from smt_models.paper.section_5.envy.context import X, a4, g, h, suppose, v
from smt_models.paper.section_5.envy.s5_03_to_04_and_b_01_structure import unique_structure
from smt_models.paper.section_5.envy.s5_20_to_21_second_vip import second_vip
from smt_models.paper.section_5.envy_free.coverage import six_cases
from smt_models.prelude import *

(vip,) = agents("vip")
_PROGRESS = c.IMPROVABLE | forall(vip, improvable_for(v, X, vip))


@lemma("5.1/envy/every-vip", "In the structure of Lemma 5.3, the printed cases give progress for every vip")
def every_vip(p: Proof) -> None:
    suppose(p, c.STRUCTURE)
    p.show(c.PI_CYCLE | _PROGRESS)
    p.apply(second_vip)
    # "Without loss of generality, agent 4 prefers h to g": the structure is the same with the two goods swapped.
    p.instance(other_vips)
    p.instance(other_vips, g=h, h=g)
    p.by_blocks(order=False, instances=[(no_ties, (v[a4], as_set(g), as_set(h)))])


@lemma("5.1/envy/by-cases", "With envy, the printed cases give progress for every vip")
def envy_by_cases(p: Proof) -> None:
    suppose(p, c.SETTING, ~envy_free(v, X))
    p.show(_PROGRESS)
    p.apply(unique_structure)
    for order in permutations(c.AGENTS):
        p.instance(every_vip, v, X, *order)
    p.apply(cycle_is_edge_set)
    p.apply(edge_set_improves)
    p.by_blocks(order=False)


@lemma(
    "5.1/by-the-paper",
    "Theorem 5.1 again, by the paper's own cases",
    note="The statement is that of 5.1. This proof shares only foundations with that one, and searches for no move.",
)
def by_the_paper(p: Proof) -> None:
    v, (rank,), X, a = p.profile(), p.fix("rank", ORDER), p.allocation(), p.agents("a1 a2 a3 a4")
    p.assume(everyone(*a), standing(v), is_order(rank), efx(v, X), size(pool(X)) >= 2)
    p.show(dominated(v, rank, X))
    p.obtain(p.apply(ENOUGH_GOODS[2], pool(X)), g, h)
    p.instance(six_cases, v, X, *a, g, h)
    p.apply(edge_set_improves)
    p.instance(envy_by_cases)
    p.apply(pareto_is_domination)
    p.obtain(p.apply(first_agent))
