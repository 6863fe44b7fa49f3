# Allocations that always exist.
from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    EMPTY,
    GOOD,
    HEADCOUNT,
    PROFILE,
    Proof,
    additive,
    all_monotone,
    definition,
    efx,
    envied,
    everyone,
    exists,
    forall,
    fresh,
    is_allocation,
    lemma,
    pool,
    size,
)

(i, j), (g,), (A,) = fresh("i j", AGENT), fresh("g", GOOD), fresh("A", ALLOCATION)


@definition(PROFILE, ALLOCATION)
def fair_and_complete(v, X):
    no_strong_envy = forall([i, j, g], X[j][g] >> (v[i][X[i]] >= v[i][X[j] - g]))
    return is_allocation(X) & no_strong_envy & forall(g, exists(i, X[i][g]))


@lemma("unenvied-pool", "Some EFX allocation leaves a pool that nobody envies")
def unenvied_pool(p: Proof) -> None:
    v = p.profile()
    p.assume(all_monotone(v))
    p.show(exists(A, efx(v, A) & ~envied(v, A, pool(A))))


@lemma("identical-complete", "Agents with one monotone valuation have a complete EFX allocation")
def identical_complete(p: Proof) -> None:
    v = p.profile()
    p.assume(all_monotone(v), forall([i, j], v[i].eq(v[j])))
    p.show(exists(A, efx(v, A) & pool(A).eq(EMPTY)))


@lemma("three-additive-complete", "So have three additive agents")
def three_additive_complete(p: Proof) -> None:
    v = p.profile()
    p.assume(everyone(*p.agents("x y z")), forall(i, additive(v[i])))
    p.show(exists(A, fair_and_complete(v, A)))


@lemma("little-charity", "Two or more additive agents need leave fewer goods than they are")
def little_charity(p: Proof) -> None:
    v = p.profile()
    p.assume(HEADCOUNT >= 2, forall(i, additive(v[i])))
    p.show(exists(A, efx(v, A) & (size(pool(A)) < HEADCOUNT)))
