"""Case 1: both good cycles have length 2."""

from functools import partial

from smt_models.paper.section_5.envy_free.case import Case, for_any_agents
from smt_models.prelude import *

ID = "5.1/envy-free/case-1"
C_G = "1 -g-> 2 -g-> 1"
EXTERNAL = "3 -[Bg1]-> 2, 4 -[Bg2]-> 1"


def external_edges(p: Proof) -> Case:
    """The structure that Cases 1 to 3 share: C_g is 1, 2, and both of its bottoms have an external edge."""
    c = Case(p)
    c.good_cycle(C_G, any_tops=True)
    c.edges(EXTERNAL)
    return c


def good_edges(c: Case) -> None:
    """A good edge of C_g closes a cycle. The paper prints that for Bg1 as an example."""
    c.printed("1 -[Bg1]-> 2 -g-> 1")
    c.unprinted("2 -[Bg2]-> 1 -g-> 2")


@lemma(f"{ID}/disjoint", "Case 1, where the h-cycle is 3, 4")
def disjoint_cycles(p: Proof) -> None:
    c = external_edges(p)
    c.good_cycle("3 -h-> 4 -h-> 3")
    c.show()
    c.choose_tops("h")
    c.unprinted("3 -[Bh3]-> 4 -h-> 3", "4 -[Bh4]-> 3 -h-> 4")  # "the analogous reasoning"
    c.printed(
        "1 -[Bh3]-> 4 -[Bg2]-> 1, 2 -[Bh4]-> 3 -[Bg1]-> 2",
        "1 -[Bh4]-> 3 -[Bg1]-> 2 -[Bh3]-> 4 -[Bg2]-> 1",
    )
    c.close()


@lemma(
    f"{ID}/same-good",
    "Two disjoint good cycles of length 2 for one good",
    note='The paper says "similar reasoning": these are the cycles of the disjoint sub-case, with g for h.',
)
def same_good(p: Proof) -> None:
    c = external_edges(p)
    c.good_cycle("3 -g-> 4 -g-> 3")
    c.show()
    c.choose_tops("g")
    c.unprinted(
        "3 -[Bg3]-> 4 -g-> 3",
        "4 -[Bg4]-> 3 -g-> 4",
        "1 -[Bg3]-> 4 -[Bg2]-> 1, 2 -[Bg4]-> 3 -[Bg1]-> 2",
        "1 -[Bg4]-> 3 -[Bg1]-> 2 -[Bg3]-> 4 -[Bg2]-> 1",
    )
    c.close()


@lemma(f"{ID}/overlapping", "Case 1, where the h-cycle is 2, 3")
def overlapping_cycles(p: Proof) -> None:
    c = external_edges(p)
    c.good_cycle("2 -h-> 3 -h-> 2")
    c.show()
    c.choose_tops("h")
    c.unprinted("2 -[Bh2]-> 3 -h-> 2", "3 -[Bh3]-> 2 -h-> 3")  # "as before"
    c.printed("1 -[Bh2]-> 3 -h-> 2 -g-> 1")
    # Who is an h-champion of 4?
    c.printed("1 -[Bh3]-> 2 -g-> 1, 3 -h-> 4 -[Bh2]-> 3", "1 -g-> 2 -h-> 4 -[Bg2]-> 1")
    # Who is an h-champion of 1?
    c.cite(same_good, "2341", swap_goods=True)
    c.printed("1 -g-> 2 -h-> 1")
    # Who is a g-champion of 3?
    c.printed("1 -g-> 3 -h-> 1", "2 -g-> 3 -h-> 2")
    # Who is a g-champion of 4?
    c.cite(same_good)
    c.printed("2 -g-> 4 -[Bh2]-> 3 -h-> 2", "1 -g-> 4 -[Bg2]-> 1, 2 -h-> 3 -[Bg1]-> 2")
    c.close()


@lemma(f"{ID}/external", "Case 1, once both bottoms of the g-cycle have an external edge")
def with_external_edges(p: Proof) -> None:
    c = external_edges(p)
    c.some_good_cycle("h", 2)
    c.show()
    c.printed("1 -g-> 2 -h-> 1")
    c.cite(disjoint_cycles)
    c.printed("1 -h-> 3 -[Bg1]-> 2 -g-> 1")
    c.unprinted("2 -h-> 4 -[Bg2]-> 1 -g-> 2")  # "symmetric"
    c.cite(overlapping_cycles, "1234", "2143")
    c.close()


def name_the_g_cycle(h_length: int, external: Lemma, p: Proof) -> None:
    """Cases 1 and 3: either C_g has a good edge, or the case `external` applies, perhaps with 3 and 4 swapped."""
    c = Case(p)
    c.good_cycle(C_G)
    c.some_good_cycle("h", h_length)
    c.show()
    c.choose_tops("g")
    good_edges(c)
    c.cite(external, "1234", "1243")
    c.close()


named = lemma(f"{ID}/named", "Case 1, where the g-cycle is 1, 2")(partial(name_the_g_cycle, 2, with_external_edges))


case_1 = for_any_agents(ID, "Envy-free, with good g- and h-cycles of length 2", (2, 2), named)
