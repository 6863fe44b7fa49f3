"""Sums over all agents: they exist, they are linear, and their terms bound them."""

from collections.abc import Callable
from itertools import pairwise

from smt_models.definitions.literature import all_goods, is_headcount
from smt_models.definitions.sums import NUMBERS, ZERO, adds_up_to
from smt_models.definitions.valuation_classes import additive
from smt_models.foundations.headcount import LISTED, has_a_place, name_at, places_differ
from smt_models.foundations.moves import numbered
from smt_models.foundations.valuations import additive_on_sets
from smt_models.prelude import *

i, j, k, first, before, last = agents("i j k first before last")
a, b, c = agents("a b c")
so_far, earlier, other = variables("so_far earlier other", NUMBERS)
(total,) = variables("total", REAL)


def _along_places(p: Proof, claim: Callable[[Term], Term]) -> None:
    """The claim holds of the `last` agent, unless it fails for `first` and holds of whoever comes just `before`."""
    general = forall(k, claim(k))
    name_at(p, last, HEADCOUNT)
    p.specialize(general, last)
    earliest = p.witness(general, first, least=place(first))
    name_at(p, before, place(first) - 1)
    p.specialize(earliest, before)
    has_a_place(p, first)


def _show_partial_sums(p: Proof, call: Term, value: Term, *known: Term) -> None:
    """Learn that the call holds, unless the partial sums `value`, given for k, fail at a, or from b to c."""
    defined = forall(k, p.function("sums", k, value)[k].eq(value))
    sums = p.specialize(call, variable("sums", NUMBERS))
    p.witness(sums, a)
    p.witness(sums, b, c)
    for x in (a, b, c):
        p.specialize(defined, x)
    for each in known:
        p.specialize(each, a)
        p.specialize(each, b, c)


@lemma("foundations/sum", "The agents' numbers have a sum")
def sum_exists(p: Proof) -> None:
    (f,) = p.fix("f", NUMBERS)
    p.show(exists(total, adds_up_to(f, total)))

    def are_sums(w: Term, end: Term) -> Term:
        step = place(j).eq(place(i) + 1) & (place(j) <= place(end))
        return forall(i, place(i).eq(1) >> w[i].eq(f[i])) & forall([i, j], step >> w[j].eq(w[i] + f[j]))

    def reach(end: Term) -> Term:
        return exists(so_far, are_sums(so_far, end))

    _along_places(p, reach)
    p.specialize(reach(first), f)
    (x, y, z), shorter = agents("x y z"), p.witness(reach(before), earlier)
    value = ite(place(first).eq(1), f[k], ite(k.eq(first), earlier[before] + f[k], earlier[k]))
    longer = p.specialize(reach(first), p.function("longer", k, value))
    p.witness(longer, x)
    p.witness(longer, y, z)
    p.specialize(shorter, x)
    p.specialize(shorter, y, z)
    for agent in (x, y, z):
        p.specialize(forall(k, variable("longer", NUMBERS)[k].eq(value)), agent)
        has_a_place(p, agent)
        places_differ(p, agent, first)
        places_differ(p, agent, before)
    whole = p.witness(reach(last), other)
    _show_partial_sums(p, p.specialize(p.goal, other[last]), other[k], whole)
    places_differ(p, a, last)
    has_a_place(p, c)
    p.by_instances()


@lemma("foundations/sum/linear", "Sums are linear")
def linear(p: Proof) -> None:
    (f, g, h), (s, t, x, y) = p.fix("f g h", NUMBERS), p.fix("s t x y", REAL)
    combines = forall(i, h[i].eq(f[i] * x + g[i] * y))
    p.assume(adds_up_to(f, s), adds_up_to(g, t), combines)
    p.example(agents=1, goods=1, f=(1,), g=(1,), h=(2,), s=1, t=1, x=1, y=1)
    p.show(adds_up_to(h, s * x + t * y))
    known = p.witness(adds_up_to(f, s), so_far), p.witness(adds_up_to(g, t), other)
    _show_partial_sums(p, p.goal, so_far[k] * x + other[k] * y, *known)
    p.specialize(combines, a)
    p.specialize(combines, c)
    p.by_instances()


@lemma("foundations/sum/two-terms", "If no other term is negative, a sum is at least two given terms")
def two_terms(p: Proof) -> None:
    (f,), (s,), (x, y) = p.fix("f", NUMBERS), p.fix("s", REAL), p.agents("x y")
    others = forall(i, i.eq(x) | i.eq(y) | (f[i] >= 0))
    p.assume(adds_up_to(f, s))
    p.example(agents=1, goods=1, f=(1,), s=1)
    p.show(others >> (f[x] + ite(x.eq(y), ZERO, f[y]) <= s))
    sums = p.witness(adds_up_to(f, s), so_far)

    def so_far_at_least(k: Term) -> Term:
        return ite(place(x) <= place(k), f[x], ZERO) + ite(x.ne(y) & (place(y) <= place(k)), f[y], ZERO) <= so_far[k]

    _along_places(p, so_far_at_least)
    for agent in (x, y):
        has_a_place(p, agent)
        places_differ(p, agent, first)
    p.specialize(others, first)
    p.specialize(sums, first)
    p.specialize(sums, last)
    p.specialize(sums, before, first)
    p.by_instances()


@lemma("foundations/sum/ones", "A one for each agent makes the headcount")
def ones(p: Proof) -> None:
    (n,), (f,) = p.fix("n", REAL), p.fix("f", NUMBERS)
    p.assume(is_headcount(n), all_ones := forall(i, f[i].eq(1)))
    p.example(agents=1, goods=1, f=(1,), n=1)
    p.show(adds_up_to(f, n))
    _show_partial_sums(p, p.goal, so_far[k], p.witness(is_headcount(n), so_far))
    p.specialize(all_ones, a)
    p.specialize(all_ones, c)
    p.by_instances()


@lemma("foundations/sum/bundles", "Under an additive valuation, the bundles add up to the allocated goods")
def of_bundles(p: Proof) -> None:
    u, X, (M,), (f,), (g,) = p.valuation(), p.allocation(), p.bundles("M"), p.fix("f", NUMBERS), goods("g")
    p.assume(additive(u), is_allocation(X), all_goods(M), values := forall(i, f[i].eq(u[X[i]])))
    p.example(agents=1, goods=1, f=(0,), X=(0,), M=1)
    p.show(adds_up_to(f, u[M - pool(X)]))
    H, held = variable("H", X.sort), variable("held", M.sort)
    holds = exists(j, X[j][g] & (place(j) <= place(k)))
    with p.proving(forall(k, exists(held, forall(g, held[g].eq(holds))))) as comprehension:
        p.exhibit(p.function("held", g, holds))
    up_to, (apart,) = p.choose(H, comprehension), p.unfold(is_allocation(X))
    _show_partial_sums(p, p.goal, u[H[k]])
    follows = place(c).eq(place(b) + 1)
    p.have(place(a).eq(1) >> H[a].eq(X[a]), up_to, only=True)
    p.have(place(a).eq(HEADCOUNT) >> H[a].eq(M - pool(X)), up_to, *p.unfold(all_goods(M)), only=True)
    p.have(follows >> H[c].eq(H[b] + X[c]), up_to, only=True)
    p.have(follows >> disjoint(H[b], X[c]), up_to, apart, only=True)
    p.instance(additive_on_sets, u, H[b], X[c])
    p.specialize(values, a)
    p.specialize(values, c)
    p.by_instances()


def _listed(n: int, p: Proof) -> None:
    listed, (f,), (s,) = p.agents(numbered("a", n)), p.fix("f", NUMBERS), p.fix("s", REAL)
    p.assume(everyone(*listed), adds_up_to(f, s))
    p.example(agents=n, goods=1, f=(1,) * n, s=n)
    p.show(s.eq(sum((f[x] for x in listed[1:]), f[listed[0]])))
    p.apply(LISTED[n])
    sums, placed = p.witness(adds_up_to(f, s), so_far), agents(numbered("b", n))
    for position, x in enumerate(placed, 1):
        name_at(p, x, number(position, INT))
        p.specialize(sums, x)
        p.specialize(everyone(*listed), x)
    for x, y in pairwise(placed):
        p.specialize(sums, x, y)
    p.by_instances()


WRITTEN_OUT = family("foundations/sum/listed", "A sum over {} listed agents, written out", _listed, range(2, 5))
