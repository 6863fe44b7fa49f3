"""Lemma 5.3, with Claim B.1 from its proof, and Remark 5.4: the basic edges when there is envy and no PI cycle."""

from itertools import permutations

from smt_models.paper.section_2.s2_06_to_11_champions import champion_decomposes
from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.context import X, a1, a2, a3, b, g, h, suppose, v
from smt_models.paper.section_5.transcription import inherit_cycles
from smt_models.prelude import *

_TWO_LINKS = "1 => 4, 3 -g-> 2 -g-> 1, 3 -h-> 2 -h-> 1"
_UNSPELLED = "The paper leaves some basic PI cycles to the reader. They are listed as not printed for this case."


def _self_champions(good: str, *numbers: int) -> list[str]:
    return [f"{k} -{good}-> {k}" for k in numbers]


def _good_cycle() -> Term:
    """Nobody envies 1, 2 or 3, and the g-cycle 1, 3, 2 has no chord."""
    unenvied = [~envies(v, X, i, X[j]) for i in c.AGENTS for j in c.AGENTS[:3] if i is not j]
    chords = [(a1, a1), (a2, a2), (a3, a3), (a1, a2), (a2, a3), (a3, a1)]
    return all_of([*unenvied, *(~champions(v, X, i, j, g) for i, j in chords)])


@lemma(
    "B.1/good-cycle",
    "If 1 is a g-champion of 3, the cycle through 1, 3 and 2 is good, or there is a PI cycle",
    note="The paper rules out envy edges only. Chords must be ruled out too, and 3 -g-> 1 needs an h-champion of 3.",
)
def cycle_is_good(p: Proof) -> None:
    suppose(p, c.SETTING)
    (M := c.graph(p)).assume(f"{_TWO_LINKS}, 1 -g-> 3")
    p.show(c.PI_CYCLE | _good_cycle())
    envy = M.cycles(
        *("2 => 1 -g-> 3 -h-> 2", "3 => 1 -g-> 3", "4 => 1 => 4"),
        *("1 => 2 -g-> 1", "3 => 2 -h-> 1 -g-> 3", "4 => 2 -g-> 1 => 4"),
        *("1 => 3 -g-> 2 -h-> 1", "2 => 3 -g-> 2", "4 => 3 -g-> 2 -h-> 1 => 4"),
        printed=False,
    )
    chords = M.cycles(
        *(*_self_champions("g", 1, 2, 3), "1 -g-> 2 -h-> 1", "2 -g-> 3 -h-> 2"),
        *("3 -g-> 1 -h-> 3", "2 -h-> 3 -g-> 2", "3 -h-> 3", "3 -g-> 1 => 4 -h-> 3"),
        printed=False,
    )
    p.by_blocks(instances=[*envy, *chords])


@lemma("B.1/for-g", "The edge 1 -g-> 3 leads to a PI cycle")
def first_champions_third(p: Proof) -> None:
    suppose(p, c.SETTING)
    c.graph(p).assume(f"{_TWO_LINKS}, 1 -g-> 3")
    p.show(c.PI_CYCLE)
    good_or_done = p.apply(cycle_is_good, keep=False)
    with p.proving(_good_cycle() >> c.PI_CYCLE) as good_is_done:
        for i, j, T in ((a2, a1, c.Tg1), (a3, a2, c.Tg2), (a1, a3, c.Tg3)):
            p.obtain(p.apply(champion_decomposes, i=i, j=j), T)
        M = c.graph(p, {"2 -g-> 1": c.Tg1})
        external = M.cycles("4 -[Bg1]-> 2 -g-> 1 => 4", "4 -[Bg1]-> 3 -h-> 2 -g-> 1 => 4")
        good = M.cycles("1 -[Bg1]-> 2 -g-> 1", "1 -[Bg1]-> 3 -h-> 2 -g-> 1")
        last = M.cycles("1 -h-> 3 -[Bg1]-> 2 -g-> 1", "2 -h-> 3 -g-> 2", "4 -h-> 3 -[Bg1]-> 2 -g-> 1 => 4")
        p.by_blocks(instances=[*external, *good, *last, M.cycle("3 -h-> 3", printed=False)])
    p.qed(good_or_done, good_is_done, only=True)


@lemma(
    "B.1",
    "Either of the edges 1 -g-> 3 and 1 -h-> 3 leads to a PI cycle",
    note=f"The hypotheses are the edges that the proof of Lemma 5.3 has found by then. {_UNSPELLED}",
)
def first_does_not_champion_third(p: Proof) -> None:
    suppose(p, c.SETTING)
    (M := c.graph(p)).assume(_TWO_LINKS)
    p.assume(M.edges("1 -g-> 3") | M.edges("1 -h-> 3"))
    p.show(c.PI_CYCLE)
    p.instance(first_champions_third)
    p.instance(first_champions_third, g=h, h=g)
    inherit_cycles(p, first_champions_third, cycle_is_good)
    p.by_blocks(order=False)


@lemma("5.3/named", "If 1 envies 4 and 2 is a g-champion of 1, the basic edges have the structure", note=_UNSPELLED)
def structure_as_named(p: Proof) -> None:
    suppose(p, c.SETTING)
    (M := c.graph(p)).assume("1 => 4, 2 -g-> 1")
    p.show(c.PI_CYCLE | c.envy_structure(v, X, *c.AGENTS, g, h))
    p.instance(first_does_not_champion_third)
    printed = M.cycles("1 => 4 -g-> 1", "1 => 4 -h-> 2 -g-> 1", "1 -h-> 2 -g-> 1", "2 -g-> 3 -h-> 2", "2 -h-> 3 -g-> 2")
    other_champions = M.cycles(
        *(*_self_champions("g", 1, 2, 3, 4), *_self_champions("h", 1, 2, 3, 4)),
        *("1 => 4 -h-> 1", "3 -h-> 1 -g-> 3", "3 -h-> 1 => 4 -g-> 3", "3 -g-> 1 => 4 -h-> 3"),
        *("1 -g-> 2 -h-> 1", "4 -g-> 2 -h-> 1 => 4", "3 -g-> 4 -h-> 3", "3 -h-> 4 -g-> 3"),
        printed=False,
    )
    other_envy = M.cycles(
        *("2 => 1 => 4 -g-> 3 -h-> 2", "3 => 1 => 4 -g-> 3", "4 => 1 => 4"),
        *("1 => 2 -g-> 1", "3 => 2 -h-> 1 => 4 -g-> 3", "4 => 2 -g-> 1 => 4"),
        *("1 => 3 -h-> 2 -g-> 1", "2 => 3 -h-> 2", "4 => 3 -h-> 2 -g-> 1 => 4"),
        *("2 => 4 -g-> 3 -h-> 2", "3 => 4 -g-> 3"),
        printed=False,
    )
    p.by_blocks(instances=[*printed, *other_champions, *other_envy])


@lemma("5.3/champion-of-first", "If 1 envies 4, then 2 or 3 is a g-champion of 1, or there is a PI cycle")
def champion_of_first(p: Proof) -> None:
    suppose(p, c.SETTING)
    (M := c.graph(p)).assume("1 => 4")
    p.show(any_of([c.PI_CYCLE, M.edges("2 -g-> 1"), M.edges("3 -g-> 1")]))
    p.by_blocks(instances=[M.cycle("1 => 4 -g-> 1"), M.cycle("1 -g-> 1", printed=False)])


RENAMED = agents("c1 c2 c3 c4")
SOME_RENAMING = exists(RENAMED, everyone(*RENAMED) & c.envy_structure(v, X, *RENAMED, g, h))


@lemma(
    "5.3",
    "With envy and no PI cycle, the basic edges have one structure, up to renaming the agents",
    note="The paper states the structure by a figure. `envy_structure` is the one that its proof arrives at.",
)
def unique_structure(p: Proof) -> None:
    suppose(p, c.SETTING, ~envy_free(v, X))
    p.show(c.PI_CYCLE | SOME_RENAMING)
    c.graph(p).draw(c.STRUCTURE_EDGES)
    for order in permutations(c.AGENTS):
        p.instance(champion_of_first, v, X, *order)
        p.instance(structure_as_named, v, X, *order)
    inherit_cycles(p, champion_of_first, structure_as_named)
    p.by_blocks(order=False, instances=[("foundations/asymmetric", (v[a], X[a], X[a])) for a in c.AGENTS])


_LINKS = [(j, good) for good in (g, h) for j in (1, 2, 3)]


def _has_top(j: int, good: Term) -> Term:
    (T,) = bundles("T")
    return exists(T, c.top(j, good, T))


@lemma("5.4", "Agents 2, 3 and 4 decompose agents 1, 2 and 3, for g and for h")
def all_decomposed(p: Proof) -> None:
    suppose(p, c.STRUCTURE)
    p.show(all_of(_has_top(j, good) for j, good in _LINKS))
    for j, good in _LINKS:
        p.instance(champion_decomposes, i=c.AGENTS[j], j=c.AGENTS[j - 1], g=good)
    p.by_blocks(order=False)


def name_top(p: Proof, j: int, good: Term, T: Term) -> None:
    """Name a top of agent j < 4, by Remark 5.4."""
    p.apply(all_decomposed, keep=False)
    p.obtain(_has_top(j, good), T)


@lemma("5.4/spare-good", "The bottom of agent 1 is not empty")
def bottom_has_a_good(p: Proof) -> None:
    suppose(p, c.STRUCTURE, c.top(1, g, c.Tg1))
    p.show(exists(b, c.SPARE_GOOD))
    with p.proving(~subset(c.Bg1, EMPTY)) as not_empty:
        p.by_blocks(sets=[c.Tg1])
    p.qed(not_empty, only=True)
