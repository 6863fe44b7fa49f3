"""A graph on the agents has a source or a cycle, and a sink or a cycle. Bundles can be passed along a cycle of envy."""

from collections.abc import Callable
from functools import partial

from smt_models.foundations.orbits import closed, cycle_within
from smt_models.prelude import *

i, j, k, s = agents("i j k s")
C, everybody = variables("C everybody", GROUP)
succ, f, to, back = variables("succ f to back", SUCCESSOR)
Y = variable("Y", ALLOCATION)


@definition(SUCCESSOR, SUCCESSOR, SUCCESSOR)
def permutes_along(to: Term, back: Term, f: Term) -> Term:
    """`to` is a permutation, with the inverse `back`. It follows f somewhere, and stands still where it does not."""
    inverse = forall(i, back[to[i]].eq(i) & to[back[i]].eq(i))
    return all_of([inverse, forall(i, to[i].eq(f[i]) | to[i].eq(i)), exists(i, to[i].eq(f[i]))])


@lemma("foundations/cycle/permutation", "A map of the agents has a cycle, so a permutation follows it or stands still")
def permutation(p: Proof) -> None:
    (f,) = p.fix("f", SUCCESSOR)
    p.show(exists([to, back], permutes_along(to, back, f)))
    inverse, follows, some = unfolded(permutes_along(to, back, f)).args
    p.function("everybody", i, TRUE)
    p.have(closed(everybody, f), closed)
    cycle = p.obtain(p.apply(cycle_within, everybody, f))
    stays = p.have(forall(i, C[i] >> C[succ[i]]), is_cycle(C, succ), is_cycle, is_cycle_set, only=True)
    along = {"to": ite(C[i], f[i], i), "back": ite(C[i], succ[i], i)}
    moves = [forall(i, p.function(name, i, value)[i].eq(value)) for name, value in along.items()]
    with p.proving(inverse):
        for x in (i, f[i], succ[i]):
            p.specialize(moves[0], x)
            p.specialize(moves[1], x)
        for fact in (stays, cycle.args[1], cycle.args[0].args[1]):
            p.specialize(fact, i)
        p.by_instances()
    p.have(follows & some, moves[0], exists(i, C[i]), only=True)
    p.specialize(p.goal, to, back)
    p.by_instances()


def _end_or_rotation(is_source: bool, better: Callable[[Term, Term], Term], p: Proof) -> None:
    """`better` compares two values. Without a sink, whoever moves can have a bundle that she likes best."""
    v, X = p.profile(), p.allocation()

    def wants(i: Term, j: Term) -> Term:
        return better(v[i][X[j]], v[i][X[i]])

    def gains(i: Term) -> Term:
        return better(v[i][Y[i]], v[i][X[i]])

    def is_best(i: Term, S: Term) -> Term:
        return forall(k, ~better(v[i][X[k]], v[i][S]))

    end = exists(s, forall(i, ~(wants(i, s) if is_source else wants(s, i))))
    moved = gains(i) if is_source else gains(i) & is_best(i, Y[i])
    handed_on = forall(i, exists(j, Y[i].eq(X[j]))), forall(i, Y[i].eq(X[i]) | moved), exists(i, gains(i))
    p.assume(is_allocation(X))
    p.show(end | exists(Y, all_of([is_allocation(Y), pool(Y).eq(pool(X)), *handed_on])))
    with p.proving(~end >> p.goal.args[1]):
        edge = wants(j, i) if is_source else wants(i, j) & is_best(i, X[j])
        with p.proving(forall(i, exists(j, edge))) as edges:
            if not is_source:
                p.extremal(j, TRUE, lambda a, b: better(v[i][X[a]], v[i][X[b]]))
        chosen = p.choose(f, edges)
        inverse, follows, some = p.unfold(p.obtain(p.apply(permutation)))
        giver = back if is_source else to
        defined = forall(i, p.function("Y", i, X[giver[i]])[i].eq(X[giver[i]]))
        p.have(is_allocation(Y), is_allocation(X), is_allocation, defined, inverse, only=True)
        with p.proving(forall(i, X[i].eq(Y[(to if is_source else back)[i]]))) as kept:
            p.qed(defined, p.instance(inverse, i), only=True)
        p.have(pool(Y).eq(pool(X)), defined, kept, only=True)
        p.have(handed_on[0], defined, only=True)
        with p.proving(handed_on[1]):
            x = back[i] if is_source else i
            p.qed(defined, p.instance(inverse, i), p.instance(follows, x), p.instance(chosen, x), only=True)
        p.obtain(some, k)
        known = p.instance(inverse, k), p.instance(chosen, k), to[k].eq(f[k])
        p.specialize(handed_on[2], to[k] if is_source else k)
        p.have(gains(to[k] if is_source else k), defined, *known, only=True)
        p.specialize(p.goal, Y)
        p.by_instances()


ROTATIONS = {
    (end, items): lemma(
        f"foundations/rotation/{end}" + "/chores" * (items == "chores"),
        f"The envy graph for {items} has a {end}, or a cycle along which passing the bundles helps all who are on it",
    )(partial(_end_or_rotation, end == "source", better))
    for items, better in (("goods", Term.__gt__), ("chores", Term.__lt__))
    for end in ("source", "sink")
}


@lemma("foundations/give", "A good can be given to an agent, wherever it is")
def give(p: Proof) -> None:
    X, (g,), (a,) = p.allocation(), p.goods("g"), p.agents("a")
    p.assume(is_allocation(X))
    changes = Y[a].eq(X[a] + g), forall(i, i.ne(a) >> Y[i].eq(X[i] - g))
    p.show(exists(Y, all_of([is_allocation(Y), pool(Y).eq(pool(X) - g), *changes])))
    p.function("Y", i, ite(i.eq(a), X[i] + g, X[i] - g))
    _exhibit(p, X, changes)


@lemma("foundations/swap", "Two agents can swap their bundles")
def swap(p: Proof) -> None:
    X, (a, b) = p.allocation(), p.agents("a b")
    p.assume(is_allocation(X))
    changes = Y[a].eq(X[b]), Y[b].eq(X[a]), forall(i, (i.ne(a) & i.ne(b)) >> Y[i].eq(X[i]))
    p.show(exists(Y, all_of([is_allocation(Y), pool(Y).eq(pool(X)), *changes])))
    p.function("Y", i, ite(i.eq(a), X[b], ite(i.eq(b), X[a], X[i])))
    _exhibit(p, X, changes)


def _exhibit(p: Proof, X: Term, changes: tuple[Term, ...]) -> None:
    defined = p.facts[-1]
    p.have(is_allocation(Y), is_allocation(X), is_allocation, defined, only=True)
    known = p.have(all_of(changes), defined, only=True)
    p.have(p.specialize(p.goal, Y).args[1], known, defined, only=True)
    p.by_instances()
