"""Counting the agents."""

from itertools import pairwise

from smt_models.definitions.literature import is_headcount
from smt_models.foundations.moves import numbered
from smt_models.foundations.pools import owner
from smt_models.prelude import *

_LISTED = range(2, 6)
count = variable("count", (AGENT, REAL))


def has_a_place(p: Proof, i: Term) -> None:
    p.have((place(i) >= 1) & (place(i) <= HEADCOUNT), only=True)


def places_differ(p: Proof, i: Term, j: Term) -> None:
    p.have(place(i).eq(place(j)) >> i.eq(j), only=True)


def name_at(p: Proof, i: Term, k: Term) -> None:
    p.obtain(p.have(exists(i, ((k >= 1) & (k <= HEADCOUNT)) >> place(i).eq(k)), only=True))


@lemma("foundations/headcount", "There is an agent, and two agents count as two")
def at_least_two(p: Proof) -> None:
    i, j = p.agents("i j")
    p.show((HEADCOUNT >= 1) & (i.ne(j) >> (HEADCOUNT >= 2)))
    has_a_place(p, i)
    has_a_place(p, j)
    places_differ(p, i, j)


def _listed(n: int, p: Proof) -> None:
    a = p.agents(numbered("a", n))
    p.assume(everyone(*a))
    p.show(HEADCOUNT.eq(n))
    for k, i in enumerate(a):
        has_a_place(p, i)
        for j in a[:k]:
            places_differ(p, i, j)
    for k, b in enumerate(agents(numbered("b", n + 1)), 1):
        name_at(p, b, number(k, INT))
        p.specialize(everyone(*a), b)
    p.by_instances()


def _counted(k: int, p: Proof) -> None:
    a, (n,), b = p.agents(numbered("a", k)), p.fix("n", REAL), agents(numbered("b", k))
    p.assume(everyone(*a), is_headcount(n))
    p.example(agents=k, goods=1, n=k)
    p.show(n.eq(k))
    p.apply(LISTED[k])
    counting = p.witness(is_headcount(n), count)
    for position, i in enumerate(b, 1):
        name_at(p, i, number(position, INT))
        p.specialize(counting, i)
    for i, j in pairwise(b):
        p.specialize(counting, i, j)
    p.by_instances()


LISTED = family("foundations/headcount", "A list of everyone with {} names gives the headcount", _listed, _LISTED)
COUNTED = family(
    "foundations/headcount/real",
    "A list of everyone with {} names gives the headcount as a real number",
    _counted,
    _LISTED,
)


@lemma(
    "foundations/average",
    "Under subadditivity, if none of the n bundles beats T, the allocated goods are worth at most n times T",
)
def average(p: Proof) -> None:
    u, X, (S, T), (n,) = p.valuation(), p.allocation(), p.bundles("S T"), p.fix("n", REAL)
    (i, j, last, before, first), (g, h), (A, B, R) = agents("i j last before first"), goods("g h"), bundles("A B R")
    subadditive = forall([A, B], disjoint(A, B) >> (u[A + B] <= u[A] + u[B]))
    none_beats = forall(j, u[X[j]] <= u[T])
    p.assume(monotone(u), is_headcount(n), disjoint(S, pool(X)))
    p.example(agents=1, goods=1, n=1)
    p.show((subadditive & none_beats) >> (u[S] <= u[T] * n))
    counting = p.witness(is_headcount(n), count)

    def held_up_to(i: Term, A: Term) -> Term:
        return forall(g, A[g] >> exists(j, X[j][g] & (place(j) <= place(i))))

    # By induction along the places: what the agents up to i hold is worth at most T for each of them.
    bounded = forall([i, A], held_up_to(i, A) >> (u[A] <= u[T] * count[i]))
    with p.proving((subadditive & none_beats) >> all_of([bounded])):
        earliest = p.witness(bounded, first, R, least=place(first))
        has_a_place(p, first)
        name_at(p, before, place(first) - 1)
        rest, (holder, other) = R - X[first], agents("holder other")
        p.specialize(p.specialize(earliest, before), rest)
        not_held = p.witness(held_up_to(before, rest), h)
        p.witness(p.specialize(held_up_to(first, R), h), holder)
        p.specialize(not_held, holder)
        (k,) = goods("k")
        p.good_of(rest, k)
        p.witness(p.specialize(held_up_to(first, R), k), other)
        for agent in (holder, other):
            has_a_place(p, agent)
            places_differ(p, agent, first)
        p.specialize(counting, first)
        p.specialize(counting, before, first)
        p.specialize(subadditive, rest, R - rest)
        p.specialize(monotone(u), R - rest, X[first])
        p.specialize(none_beats, first)
        p.by_instances()
    name_at(p, last, HEADCOUNT)
    p.specialize(counting, last)
    p.specialize(bounded, last, S)
    not_held = p.witness(held_up_to(last, S), h)
    p.witness(p.instance(owner, X, h), first)
    p.specialize(not_held, first)
    p.have((place(first) <= HEADCOUNT) & (HEADCOUNT >= 1), only=True)
    p.by_instances()
