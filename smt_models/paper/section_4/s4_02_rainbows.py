"""The combinatorial core of Lemma 4.2, about any graph whose edges are coloured by goods.

`E[g][i][j]` is an edge of colour g from i to j. A rainbow is a group in which each member has an edge from within
the group, all in different colours: it contains a cycle that uses no colour twice. Lemma 4.2 does not cite the
lemmas `root`, `step` and `path`, which state parts of the walk on their own.
"""

from typing import Any

from smt_models.foundations.counting import size_without
from smt_models.foundations.orbits import closed
from smt_models.paper.section_4.s4_02_labels import LABELS, assign_label, labels_all_but, labels_for_root, move_root
from smt_models.paper.section_4.s4_02_orbits import cycle_within
from smt_models.paper.section_4.s4_02_walk import GRAPH as GRAPH, Walk, hangs_from
from smt_models.prelude import *

i, j, k, last = agents("i j k last")
g, h = goods("g h")
(C,) = variables("C", GROUP)
label, new = variables("label new", LABELS)


@definition(GRAPH, SET)
def all_entered(E: Term, U: Term) -> Term:
    """An edge of each colour in U enters each agent."""
    return forall([g, j], U[g] >> exists(i, E[g][i][j]))


@definition(GRAPH, SET, GROUP, LABELS)
def is_rainbow(E: Term, U: Term, C: Term, label: Term) -> Term:
    entered = forall(j, C[j] >> (U[label[j]] & exists(i, C[i] & E[label[j]][i][j])))
    return exists(j, C[j]) & entered & forall([i, j], (C[i] & C[j] & label[i].eq(label[j])) >> i.eq(j))


@definition(GRAPH, SET)
def has_rainbow(E: Term, U: Term) -> Term:
    return exists([C, label], is_rainbow(E, U, C, label))


@definition(GRAPH, SET, LABELS, GROUP, LABELS, AGENT)
def completes(E: Term, U: Term, label: Term, D: Term, new: Term, last: Term) -> Term:
    """The new labels agree with the old on D, and each agent outside D, but the last, has her edge from outside D."""
    outside = forall(j, (~D[j] & j.ne(last)) >> exists(i, ~D[i] & E[new[j]][i][j]))
    return labels_all_but(U, new, last) & ~D[last] & forall(j, D[j] >> new[j].eq(label[j])) & outside


def draw(p: Proof, edge: Term) -> Term:
    """Name the graph E that has an edge of colour g from i to j where `edge` holds, and return that fact."""
    targets, layer = variable("targets", GROUP), variable("layer", (AGENT, GROUP))
    with p.proving(forall(g, exists(layer, forall([i, j], layer[i][j].eq(edge))))) as each_good:
        with p.proving(forall(i, exists(targets, forall(j, targets[j].eq(edge))))) as each_agent:
            p.exhibit(p.function("targets", j, edge))
        p.choose(layer, each_agent)
        p.exhibit(layer)
    return p.choose(variable("E", GRAPH), each_good)


_RING = tuple(tuple(tuple(b == (a + 1) % 3 for b in range(3)) for a in range(3)) for _ in range(2))


def _rainbow_free(p: Proof, **example: Any) -> tuple[Term, Term]:
    """Declare a graph with no rainbow. The example is a triangle in two colours."""
    (E,), (U,) = p.fix("E", GRAPH), p.bundles("U")
    p.assume(~has_rainbow(E, U))
    p.example(agents=3, goods=2, E=_RING, U=0b11, **example)
    return E, U


@lemma("4.2/rainbow/loop", "A loop is a rainbow")
def no_loop(p: Proof) -> None:
    (E, U), (g,), (j,) = _rainbow_free(p), p.goods("g"), p.agents("j")
    p.assume(U[g])
    p.show(~E[g][j][j])
    p.have(E[g][j][j] >> is_rainbow(E, U, p.function("C", i, i.eq(j)), p.function("label", i, g)), is_rainbow)
    p.qed(has_rainbow)


@lemma("4.2/rainbow/root", "Without a rainbow, the root is the only source of someone's edge")
def root_is_needed(p: Proof) -> None:
    (E, U), (label,), (root, k) = _rainbow_free(p), p.fix("label", LABELS), p.agents("root k")
    p.assume(labels_all_but(U, label, root), k.ne(root))
    p.show(exists(j, j.ne(root) & forall(i, E[label[j]][i][j] >> i.eq(root))))
    others = forall(j, j.ne(root) >> exists(i, i.ne(root) & E[label[j]][i][j]))
    with p.proving(others >> FALSE):
        p.function("C", i, i.ne(root))
        with p.proving(forall(j, C[j] >> exists(i, C[i] & E[label[j]][i][j]))):
            p.obtain(p.apply(others, j))
        p.have(exists(j, C[j]), p.have(C[k]), only=True)
        p.have(is_rainbow(E, U, C, label), is_rainbow, labels_all_but)
        p.qed(has_rainbow)


@lemma("4.2/rainbow/count", "Without a rainbow, there are fewer colours than agents")
def few_colours(p: Proof) -> None:
    E, U = _rainbow_free(p)
    p.assume(all_entered(E, U))
    p.show(size(U) < HEADCOUNT)
    with p.proving((size(U) >= HEADCOUNT) >> FALSE):
        p.obtain(p.have(exists(k, place(k).eq(HEADCOUNT)), only=True))
        p.have(U.ne(EMPTY))
        p.obtain(exists(g, U[g]))
        p.apply(size_without, S=U)
        p.obtain(p.apply(labels_for_root, U=U - g))
        p.function("new", i, ite(i.eq(k), g, label[i]))
        p.function("C", i, TRUE)
        with p.proving(forall(j, C[j] >> (U[new[j]] & exists(i, C[i] & E[new[j]][i][j])))) as entered:
            p.have(U[new[j]], labels_all_but)
            p.obtain(exists(i, E[new[j]][i][j]), by=[all_entered])
            p.have(C[i])
        different = p.have(C[k] & forall([i, j], new[i].eq(new[j]) >> i.eq(j)), labels_all_but)
        p.have(is_rainbow(E, U, C, new), is_rainbow, entered, different, only=True)
        p.qed(has_rainbow)


@lemma("4.2/rainbow/edge", "Without a rainbow, a spare colour enters the root from a new agent, the next root")
def spare_edge(p: Proof) -> None:
    (E, U), (label,), (D,) = _rainbow_free(p, D=(False,) * 3), p.fix("label", LABELS), p.fix("D", GROUP)
    root, k, y = p.agents("root k y")
    p.assume(labels_all_but(U, label, root), hangs_from(E, label, D, root), ~D[k], k.ne(root), E[label[k]][y][root])
    keeps = new[root].eq(label[k]) & forall(i, D[i] >> new[i].eq(label[i]))
    p.show(~D[y] & y.ne(root) & exists(new, labels_all_but(U, new, y) & keeps))
    p.obtain(p.apply(move_root), passed := variable("passed", LABELS))
    p.have(~D[root], hangs_from)
    with p.proving((D[y] | y.eq(root)) >> FALSE):
        p.function("C", i, D[i] | i.eq(root))
        p.have(C[root] & C[y])
        with p.proving(forall(j, D[j] >> exists(i, C[i] & E[passed[j]][i][j]))):
            p.obtain(exists(i, (D[i] | i.eq(root)) & E[label[j]][i][j]), by=[hangs_from])
            p.exhibit(i)
        p.have(E[passed[root]][y][root])
        p.have(is_rainbow(E, U, C, passed), is_rainbow, labels_all_but)
        p.qed(has_rainbow)
    p.obtain(p.apply(move_root, label=passed, root=k, k=y))


def _walk(p: Proof, E: Term, U: Term) -> Walk:
    return Walk(p, E, U, (), all_entered, labels_all_but, labels_for_root, assign_label, spare_edge)


@lemma("4.2/rainbow/step", "Without a rainbow, the root's next edge comes from an agent not yet met")
def step_back(p: Proof) -> None:
    (E, U), (label,), (D,) = _rainbow_free(p, D=(False,) * 3), p.fix("label", LABELS), p.fix("D", GROUP)
    root, k = p.agents("root k")
    p.assume(all_entered(E, U), labels_all_but(U, label, root), hangs_from(E, label, D, root), ~D[k], k.ne(root))
    (y,) = agents("y")
    outside = ~D[y] & y.ne(root) & E[label[k]][y][root]
    keeps = new[root].eq(label[k]) & forall(i, D[i] >> new[i].eq(label[i]))
    p.show(exists([new, y], labels_all_but(U, new, y) & outside & keeps))
    p.have(U[label[k]], labels_all_but)
    p.obtain(exists(y, E[label[k]][y][root]), by=[all_entered])
    p.obtain(p.apply(spare_edge).args[1])
    p.exhibit(new, y)


@lemma("4.2/rainbow/path", "Without a rainbow, walking back from the root meets all the other agents")
def walk_back(p: Proof) -> None:
    (E, U), (label,), (D,) = _rainbow_free(p, D=(False,) * 3), p.fix("label", LABELS), p.fix("D", GROUP)
    (root,) = p.agents("root")
    p.assume(all_entered(E, U), labels_all_but(U, label, root), hangs_from(E, label, D, root))
    p.show(exists([new, last], completes(E, U, label, D, new, last)))
    _, into_others = _walk(p, E, U).meet_everyone(label, D, root)
    p.exhibit(new, last, by=[completes, into_others])


@lemma("4.2/rainbow/two-colours", "Without a rainbow, edges of two colours into one agent have the same source")
def two_colours(p: Proof) -> None:
    (E, U), (g, h), (j, x, z) = _rainbow_free(p, g=0, h=1, j=1, x=0, z=0), p.goods("g h"), p.agents("j x z")
    p.assume(all_entered(E, U), size(U) >= HEADCOUNT - 1, U[g], U[h], g.ne(h), E[g][x][j], E[h][z][j])
    p.show(x.eq(z))
    _walk(p, E, U).same_source(g, x, h, z, j)


@lemma("4.2/rainbow/one-source", "Without a rainbow, all edges into one agent have the same source")
def one_source(p: Proof) -> None:
    (E, U), (g, h), (j, x, z) = _rainbow_free(p, j=1, x=0, z=0), p.goods("g h"), p.agents("j x z")
    p.assume(all_entered(E, U), size(U) >= HEADCOUNT - 1, U[g], U[h], E[g][x][j], E[h][z][j])
    p.show(x.eq(z))
    p.instance(two_colours)
    (c,), (y,) = goods("c"), agents("y")
    # Two sources of one colour are two more agents, so there is a second colour to compare both with.
    with p.proving((g.eq(h) & x.ne(z)) >> FALSE):
        p.apply(no_loop)
        p.obtain(p.apply(labels_for_root, k=j))
        p.have(U[label[x]] & U[label[z]] & label[x].ne(label[z]), labels_all_but)
        p.obtain(exists(c, U[c] & c.ne(g)))
        p.obtain(exists(y, E[c][y][j]), by=[all_entered])
        p.apply(two_colours, h=c, z=y)
        p.apply(two_colours, h=c, x=z, z=y)


@lemma("4.2/rainbow/rings", "Without a rainbow, n - 1 colours all form one and the same Hamiltonian cycle")
def parallel_rings(p: Proof) -> None:
    E, U = _rainbow_free(p)
    pred, succ = variables("pred succ", SUCCESSOR)
    p.assume(all_entered(E, U), size(U) >= HEADCOUNT - 1)
    ring = forall([g, i, j], U[g] >> E[g][i][j].eq(j.eq(succ[i])))
    p.show(exists([C, succ], forall(i, C[i]) & is_cycle(C, succ) & ring))
    (x,) = agents("x")
    with p.proving(forall(j, exists(x, forall([g, i], U[g] >> E[g][i][j].eq(i.eq(x)))))) as sole_source:
        p.obtain(exists([h, x], forall(g, U[g] >> (U[h] & E[h][x][j]))), by=[all_entered])
        with p.proving(forall([g, i], (U[g] & E[g][i][j]) >> i.eq(x))):
            p.apply(one_source, x=i, z=x)
        p.exhibit(x, by=[all_entered])
    p.choose(pred, sole_source)
    everybody = p.function("everybody", i, TRUE)
    p.have(closed(everybody, pred), closed, forall(i, everybody[i].eq(TRUE)), only=True)
    p.obtain(p.apply(cycle_within, G=everybody))
    # A cycle that missed an agent would have a colour for each of its edges.
    with p.proving(forall(k, ~C[k] >> FALSE)):
        p.obtain(p.apply(labels_for_root))
        with p.proving(forall(j, C[j] >> exists(i, C[i] & E[label[j]][i][j]))):
            p.exhibit(pred[j], by=[labels_all_but])
        p.have(is_rainbow(E, U, C, label), is_rainbow, labels_all_but)
        p.qed(has_rainbow)
    p.exhibit(C, succ)
