"""Case 3: the good g-cycle has length 2, and the good h-cycle has length 4."""

from itertools import permutations

from smt_models.language.catalog import lemma
from smt_models.language.proof import Proof
from smt_models.proofs.printed.envy_free.case import Case
from smt_models.proofs.printed.envy_free.case_1 import C_G, external_edges, good_edges, same_good

ID = "5.1/envy-free/case-3"


@lemma(
    f"{ID}/left",
    "Case 3, where the h-cycle is 1, 4, 2, 3",
    note="The edge set that the paper prints for this graph uses h twice. These cycles replace it.",
)
def left_graph(p: Proof) -> None:
    c = external_edges(p)
    c.good_cycle("1 -h-> 4 -h-> 2 -h-> 3 -h-> 1")
    c.show()
    # Who is a g-champion of 3?
    c.unprinted("1 -g-> 3 -h-> 1", "1 -h-> 4 -[Bg2]-> 1, 2 -g-> 3 -[Bg1]-> 2")
    # Who is a g-champion of 4?
    c.unprinted("2 -g-> 4 -h-> 2", "1 -g-> 4 -[Bg2]-> 1, 2 -h-> 3 -[Bg1]-> 2")
    # Otherwise 3 and 4 champion each other.
    c.cite(same_good)
    c.close()


@lemma(f"{ID}/external", "Case 3, once both bottoms of the g-cycle have an external edge")
def with_external_edges(p: Proof) -> None:
    c = external_edges(p)
    c.some_good_cycle("h", 4)
    c.show()
    c.printed("1 -h-> 2 -g-> 1", "1 -g-> 2 -h-> 1")  # "a 2-cycle with g and h edges"
    c.cite(left_graph)
    c.printed("1 -h-> 3 -[Bg1]-> 2 -g-> 1")  # the right graph
    c.close()


@lemma(f"{ID}/named", "Case 3, where the g-cycle is 1, 2")
def named(p: Proof) -> None:
    c = Case(p)
    c.good_cycle(C_G)
    c.some_good_cycle("h", 4)
    c.show()
    c.choose_tops("g")
    good_edges(c)
    c.cite(with_external_edges, "1234", "1243")
    c.close()


@lemma(ID, "Envy-free, with a good g-cycle of length 2 and a good h-cycle of length 4")
def case_3(p: Proof) -> None:
    c = Case(p)
    c.some_good_cycle("g", 2)
    c.some_good_cycle("h", 4)
    c.show()
    c.cite(named, *permutations("1234"))
    c.close()
