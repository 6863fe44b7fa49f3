# How the notions of fairness relate, and what keeps them.
from fractions import Fraction

from efx_symbolic.lemmas import (
    AGENT,
    REAL,
    SET,
    Proof,
    additive,
    all_monotone,
    all_of,
    alpha_efx,
    any_of,
    disjoint,
    distinct,
    ef1,
    efx,
    envied,
    envies,
    envy_free,
    everyone,
    exists,
    forall,
    fresh,
    is_allocation,
    is_complete,
    is_headcount,
    lemma,
    pool,
    proportional,
    replaced,
    subset,
)

(m,), (S, T) = fresh("m", AGENT), fresh("S T", SET)


@lemma("envy-free-efx", "Envy-free implies EFX")
def envy_free_efx(p: Proof) -> None:
    v, A = p.profile(), p.allocation("A")
    p.assume(all_monotone(v), is_allocation(A), envy_free(v, A))
    p.show(efx(v, A))


@lemma("envy-free-proportional", "Complete and envy-free implies proportional, for any number of additive agents")
def envy_free_proportional(p: Proof) -> None:
    v, A, (n,) = p.profile(), p.allocation("A"), p.fix("n", REAL)
    p.assume(is_headcount(n), forall(m, additive(v[m])), is_complete(A), envy_free(v, A))
    p.show(proportional(v, A, n))


@lemma("efx-two-thirds-mms", "EFX gives each of two additive agents two thirds of her maximin share")
def efx_two_thirds_mms(p: Proof) -> None:
    v, A, (me, you), (left, right) = p.profile(), p.allocation("A"), p.agents("me you"), p.bundles("left right")
    p.assume(everyone(me, you), additive(v[me]), efx(v, A), disjoint(left, right), (left + right).eq(A[me] + A[you]))
    p.show(any_of(v[me][A[me]] >= v[me][part] * Fraction(2, 3) for part in (left, right)))


@lemma("alpha-efx-monotone", "Alpha-EFX holds for each smaller alpha")
def alpha_efx_monotone(p: Proof) -> None:
    v, A, (alpha, beta) = p.profile(), p.allocation("A"), p.fix("alpha beta", REAL)
    p.assume(all_monotone(v), beta <= alpha, alpha_efx(v, A, alpha))
    p.show(alpha_efx(v, A, beta))


@lemma("rotate-three", "Rotating a 3-cycle of envy keeps EF1")
def rotate_three(p: Proof) -> None:
    v, A, B = p.profile(), p.allocation("A"), p.allocation("B")
    cycle = p.agents("x y z")
    p.assume(all_monotone(v), ef1(v, A), distinct(*cycle), forall(m, all_of(m.ne(i) for i in cycle) >> B[m].eq(A[m])))
    for i, j in zip(cycle, cycle[1:] + cycle[:1], strict=True):
        p.assume(envies(v, A, i, A[j]), B[i].eq(A[j]))
    p.show(ef1(v, B))


@lemma("feed-a-source", "A pool good for an unenvied agent keeps EF1")
def feed_a_source(p: Proof) -> None:
    v, A, B, (s,), (item,) = p.profile(), p.allocation("A"), p.allocation("B"), p.agents("s"), p.goods("item")
    p.assume(all_monotone(v), ef1(v, A), pool(A)[item], ~envied(v, A, A[s]), replaced(B, A, s, A[s] + item))
    p.show(ef1(v, B))


@lemma("minimal-envied-subset", "An envied set has a minimal envied subset")
def minimal_envied_subset(p: Proof) -> None:
    v, A, (W,) = p.profile(), p.allocation("A"), p.bundles("W")
    p.assume(envied(v, A, W))
    p.show(exists(S, subset(S, W) & envied(v, A, S) & forall(T, (subset(T, S) & T.ne(S)) >> ~envied(v, A, T))))


@lemma("identical-source", "With identical valuations, somebody is not envied")
def identical_source(p: Proof) -> None:
    v, A, u = p.profile(), p.allocation("A"), p.valuation()
    p.assume(forall([m, S], v[m][S].eq(u[S])))
    p.show(exists(m, ~envied(v, A, A[m])))
