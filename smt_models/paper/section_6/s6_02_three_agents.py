"""Lemma 6.2: the two cases of an envy-free allocation to three agents."""

from smt_models.paper.section_3.s3_05_to_07_improvement import edge_set_improves
from smt_models.paper.section_5.envy_free.case import Case, for_any_agents, renamed
from smt_models.paper.section_5.envy_free.coverage import by_cases
from smt_models.prelude import *

ROTATIONS = ("123", "231", "312")
C = "1 -g-> 2 -g-> 3 -g-> 1"


@lemma("6.2/case-1/named", "Case 1, where the g-cycle is 1, 2")
def two_named(p: Proof) -> None:
    c = Case(p, 3)
    c.good_cycle("1 -g-> 2 -g-> 1")
    c.show()
    c.choose_tops("g")
    c.printed("1 -[Bg1]-> 2 -g-> 1")
    c.unprinted("2 -[Bg2]-> 1 -g-> 2")  # "w.l.o.g."
    c.close()


case_1 = for_any_agents("6.2/case-1", "Three envy-free agents, with a good g-cycle of length 2", [2], two_named)


@lemma("6.2/case-2/two-edges", "Case 2, with a good edge from 1 to 2 and a good Bg2-edge that runs along the cycle")
def two_good_edges(p: Proof) -> None:
    c = Case(p, 3)
    c.good_cycle(C, any_tops=True)
    c.one_of("1 -[Bg1]-> 2", "1 -[Bg3]-> 2")
    c.one_of("2 -[Bg2]-> 3", "3 -[Bg2]-> 1")
    c.show()
    for i in (1, 3):
        c.printed(f"1 -[Bg{i}]-> 2 -[Bg2]-> 3 -g-> 1", f"1 -[Bg{i}]-> 2 -g-> 3 -[Bg2]-> 1")
    c.close()


@lemma("6.2/case-2/named", "Case 2, where the g-cycle is 1, 2, 3")
def three_named(p: Proof) -> None:
    c = Case(p, 3)
    c.good_cycle(C)
    c.show()
    c.choose_tops("g")
    c.printed(*(renamed("1 -[Bg1]-> 3 -g-> 1", rotation) for rotation in ROTATIONS))  # printed for each agent i
    c.cite(two_good_edges, *ROTATIONS)
    c.close()


case_2 = for_any_agents("6.2/case-2", "Three envy-free agents, with a good g-cycle of length 3", [3], three_named)


@lemma("6.2/by-cases", "The two cases cover every envy-free allocation to three agents that leaves a good")
def both_cases(p: Proof) -> None:
    by_cases(p, 3, [case_1, case_2])


@lemma(
    "6.2",
    "Three agents: an envy-free allocation that leaves a good has a Pareto improvement",
    note='"Partial" is read as "some good is unallocated", which the proof needs. As everywhere, valuations are '
    "non-degenerate.",
)
def three_envy_free(p: Proof) -> None:
    v, X, a = p.profile(), p.allocation(), p.agents("a1 a2 a3")
    p.assume(everyone(*a), standing(v), is_allocation(X), envy_free(v, X), pool(X).ne(EMPTY))
    p.show(pareto_improvable(v, X))
    (g,) = goods("g")
    p.obtain(exists(g, pool(X)[g]))
    with p.proving(efx(v, X)):
        p.by_blocks()
    p.apply(both_cases)
    p.apply(edge_set_improves)
