"""The combinatorial core of Step 1: Lemma 4.2 for a graph that leaves out one agent, w, and has one colour fewer.

As there, `E[g][i][j]` is an edge of colour g from i to j, and a rainbow contains a cycle that uses no colour twice.
"""

from typing import Any

from smt_models.beyond.every_n import labels
from smt_models.beyond.every_n.labels import labels_but_two
from smt_models.beyond.every_n.words import numbering
from smt_models.foundations.counting import ENOUGH_GOODS
from smt_models.foundations.cycle_numbers import number_cycle
from smt_models.foundations.orbits import closed
from smt_models.paper.section_4.s4_02_labels import LABELS
from smt_models.paper.section_4.s4_02_orbits import cycle_within
from smt_models.paper.section_4.s4_02_rainbows import has_rainbow, is_rainbow
from smt_models.paper.section_4.s4_02_walk import GRAPH, Walk, hangs_from
from smt_models.prelude import *

i, j, x, y = agents("i j x y")
(g,) = goods("g")
label, new = variables("label new", LABELS)

_TRIANGLE = tuple(tuple(tuple(b < 3 and a == (b + 1) % 3 for b in range(4)) for a in range(4)) for _ in range(2))


@definition(GRAPH, SET, AGENT)
def entered_but(E: Term, U: Term, w: Term) -> Term:
    """Among the agents other than w, an edge of each colour in U enters each."""
    return forall([g, j], (U[g] & j.ne(w)) >> exists(i, i.ne(w) & E[g][i][j]))


def _rainbow_free(p: Proof, **example: Any) -> tuple[Term, Term, Term]:
    """Declare a graph with no rainbow. The example is a triangle in two colours."""
    (E,), (U,), (w,) = p.fix("E", GRAPH), p.bundles("U"), p.agents("w")
    p.assume(~has_rainbow(E, U))
    p.example(agents=4, goods=2, E=_TRIANGLE, U=0b11, w=3, **example)
    return E, U, w


@lemma("n-minus-3/ring/graph/group", "Without a rainbow, some member of a labelled group has no edge from within it")
def open_group(p: Proof) -> None:
    E, U, w = _rainbow_free(p, label=(0, 0, 1, 0), root=0, C=(False, True, True, False), k=1)
    (label,), (C,), (root, k) = p.fix("label", LABELS), p.fix("C", GROUP), p.agents("root k")
    p.assume(labels_but_two(U, label, w, root), ~C[w], ~C[root], C[k])
    p.show(exists(j, C[j] & forall(i, ~(C[i] & E[label[j]][i][j]))))
    p.have(~is_rainbow(E, U, C, label), has_rainbow)
    p.qed(is_rainbow, labels_but_two)


@lemma("n-minus-3/ring/graph/step", "Without a rainbow, a spare colour enters the root from a new agent, the next root")
def step_back(p: Proof) -> None:
    E, U, w = _rainbow_free(p, label=(0, 0, 1, 0), D=(False,) * 4, root=0, k=2, source=1)
    (label,), (D,), (root, k, source) = p.fix("label", LABELS), p.fix("D", GROUP), p.agents("root k source")
    p.assume(labels_but_two(U, label, w, root), hangs_from(E, label, D, root), ~D[w], root.ne(w))
    p.assume(~D[k], k.ne(root), k.ne(w), source.ne(w), E[label[k]][source][root])
    keeps = new[root].eq(label[k]) & forall(x, D[x] >> new[x].eq(label[x]))
    p.show(~D[source] & source.ne(root) & exists(new, labels_but_two(U, new, w, source) & keeps))
    p.obtain(p.apply(labels.move_root), passed := variable("passed", LABELS))
    outside, hanging = opened(p, hangs_from(E, label, D, root))
    p.use(outside)
    with p.proving(~D[source] & source.ne(root)):
        p.function("C", x, D[x] | x.eq(root))
        p.obtain(p.apply(open_group, label=passed, root=k, k=root))
        p.instance(hanging, j)
    p.obtain(p.apply(labels.move_root, label=passed, root=k, k=source))


@lemma("n-minus-3/ring/graph/two-colours", "Without a rainbow, edges of two colours into an agent have the same source")
def two_colours(p: Proof) -> None:
    (E, U, w), (c, d), (a, z, b) = _rainbow_free(p, c=0, d=1, a=1, z=1, b=0), p.goods("c d"), p.agents("a z b")
    p.assume(entered_but(E, U, w), size(U) >= HEADCOUNT - 2, U[c], U[d], c.ne(d))
    p.assume(a.ne(w), z.ne(w), b.ne(w), E[c][a][b], E[d][z][b])
    p.show(a.eq(z))
    Walk(p, E, U, (w,), entered_but, labels_but_two, labels.exist, labels.assign, step_back).same_source(c, a, d, z, b)


@lemma("n-minus-3/ring/graph", "Without a rainbow, n - 2 colours all form one and the same cycle through all but w")
def one_cycle(p: Proof) -> None:
    (E, U, w), (e,), pos = _rainbow_free(p, e=0), p.agents("e"), variable("pos", ORDER)
    p.assume(entered_but(E, U, w), size(U) >= HEADCOUNT - 2, HEADCOUNT >= 4, e.ne(w))
    edge = U[g] & i.ne(w) & j.ne(w) & E[g][i][j]
    along = forall([g, i, j], edge >> pos[ite(i.eq(e), w, i)].eq(pos[j] + 1))
    p.show(exists(pos, numbering(pos, e, w) & along))
    (c, d), (a, z, k), (source, succ) = goods("c d"), agents("a z k"), variables("source succ", SUCCESSOR)
    p.obtain(p.apply(ENOUGH_GOODS[2], U), c, d)
    (entered,) = opened(p, entered_but(E, U, w))
    only_from = a.ne(w) & forall([g, i], (U[g] & i.ne(w)) >> E[g][i][j].eq(i.eq(a)))
    with p.proving(forall(j, j.ne(w) >> exists(a, only_from))) as sole_source:
        for colour, agent in ((c, a), (d, z)):
            p.obtain(p.apply(entered, colour, j), agent)
        p.apply(two_colours, b=j)
        with p.proving(forall([g, i], edge >> i.eq(a))):
            for colour in (c, d):
                p.instance(two_colours, c=colour, d=g, z=i, b=j)
        p.exhibit(a, by=[entered])
    sources = p.choose(source, p.have(forall(j, exists(a, j.ne(w) >> only_from)), sole_source, only=True))

    # Put w on the cycle, between e and the agent whom e enters.
    above = ite(x.eq(w), e, ite(source[x].eq(e), w, source[x]))
    pred, everybody = p.function("pred", x, above), p.function("everybody", x, TRUE)
    meaning = forall(x, pred[x].eq(above))
    p.have(closed(everybody, pred), closed, forall(x, everybody[x].eq(TRUE)), only=True)
    C = variable("C", GROUP)
    *_, inhabited, steps_back, inverse = conjuncts(p.obtain(p.apply(cycle_within, G=everybody)))
    _, stays, _ = p.unfold(p.unfold(is_cycle(C, succ))[0])
    at_e = [p.instance(rule, agent) for rule, agent in ((stays, e), (inverse, e), (steps_back, w))]
    joined = p.have(C[e].eq(C[w]) & (C[w] >> succ[e].eq(w)), *at_e, meaning, e.ne(w), only=True)
    with p.proving(forall(k, (k.ne(w) & ~C[k]) >> FALSE)) as none_missed:
        p.obtain(p.apply(labels.exist, root=k))
        short = p.function("short", x, C[x] & x.ne(w))
        known = [forall(x, short[x].eq(C[x] & x.ne(w))), joined, e.ne(w)]
        p.obtain(inhabited, a)
        member = ite(a.eq(w), e, a)
        p.have(~short[w] & ~short[k] & short[member], *known, C[a], ~C[k], only=True)
        unentered = p.obtain(p.apply(open_group, label=new, C=short, root=k, k=member))
        coloured = p.have(
            U[new[j]], labels_but_two, labels_but_two(U, new, w, k), short[j], ~short[w], ~short[k], only=True
        )
        here = [p.instance(rule, j) for rule in (sources, steps_back, meaning)]
        p.qed(*known, *here, coloured, short[j], p.instance(unentered.args[1], source[j]), only=True)
    everyone = p.have(forall(x, C[x]), none_missed, joined, e.ne(w), only=True)
    ends = p.have(C[e] & succ[e].eq(w), everyone, joined, only=True)
    *_, first, between, falls, different = p.unfold(p.obtain(p.apply(number_cycle)))
    with p.proving(forall(x, x.eq(e) | exists(y, pos[x].eq(pos[y] + 1)))) as no_gap:
        p.qed(p.instance(falls, x, succ[x]), everyone, only=True)
    numbered = p.have(numbering(pos, e, w), numbering, first, between, no_gap, different, everyone, ends, only=True)
    with p.proving(along):
        here = [p.instance(rule, j) for rule in (sources, steps_back, meaning)]
        p.qed(*here, p.instance(falls, pred[j], j), edge, everyone, e.ne(w), only=True)
    p.qed(numbered, along, only=True)
