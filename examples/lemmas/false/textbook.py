# Each of these is false, and has a small counterexample.
from fractions import Fraction

from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    EMPTY,
    GOOD,
    PROFILE,
    REAL,
    SET,
    VALUATION,
    Proof,
    additive,
    all_monotone,
    alpha_efx,
    definition,
    ef1,
    efx,
    envy_free,
    everyone,
    exists,
    forall,
    fresh,
    is_allocation,
    is_complete,
    is_headcount,
    lemma,
    mms_feasible,
    monotone,
    nice_cancelable,
    non_degenerate,
    number,
    pareto_dominates,
    pool,
    proportional,
    replaced,
    standing,
    submodular,
    subset,
)

i, j = fresh("i j", AGENT)
(g,) = fresh("g", GOOD)
S, T = fresh("S T", SET)
Y, Z = fresh("Y Z", ALLOCATION)


@definition(VALUATION)
def subadditive(u):
    return forall([S, T], u[S + T] <= u[S] + u[T])


@definition(PROFILE, ALLOCATION)
def pareto_optimal(v, X):
    return ~exists(Z, is_allocation(Z) & pareto_dominates(v, Z, X))


@definition(PROFILE, ALLOCATION)
def mms(v, X):
    """Each agent has as much as the worst bundle of any allocation."""
    return forall([i, Z], is_allocation(Z) >> exists(j, v[i][Z[j]] <= v[i][X[i]]))


@definition(PROFILE, ALLOCATION)
def pairwise_mms(v, X):
    """Each agent has as much as the worse part of any split of her bundle and another."""
    a_part_is_no_better = (v[i][S] <= v[i][X[i]]) | (v[i][X[i] + X[j] - S] <= v[i][X[i]])
    return forall([i, j, S], (i.ne(j) & subset(S, X[i] + X[j])) >> a_part_is_no_better)


@lemma("subadditive-submodular", "Subadditive implies submodular")
def subadditive_submodular(p: Proof) -> None:
    u = p.valuation()
    p.assume(monotone(u), subadditive(u))
    p.show(submodular(u))


@lemma("submodular-mms-feasible", "Submodular implies MMS-feasible")
def submodular_mms_feasible(p: Proof) -> None:
    u = p.valuation()
    p.assume(monotone(u), submodular(u))
    p.show(mms_feasible(u))


@lemma("mms-feasible-nice", "MMS-feasible without ties implies nice cancelable")
def mms_feasible_nice(p: Proof) -> None:
    u = p.valuation()
    p.assume(monotone(u), non_degenerate(u), mms_feasible(u))
    p.show(nice_cancelable(u))


@lemma("efx-mms", "A complete EFX allocation gives each agent her maximin share")
def efx_mms(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(forall(i, additive(v[i])), efx(v, X), is_complete(X))
    p.show(mms(v, X))


@lemma("pairwise-mms-mms", "Pairwise maximin shares are maximin shares, for three agents")
def pairwise_mms_mms(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(everyone(*p.agents("a b c")), forall(i, additive(v[i])), pairwise_mms(v, X), is_complete(X))
    p.show(mms(v, X))


@lemma("ef1-half-efx", "EF1 implies 1/2-EFX")
def ef1_half_efx(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), ef1(v, X))
    p.show(alpha_efx(v, X, number(Fraction(1, 2), REAL)))


@lemma("envy-free-proportional", "A complete envy-free allocation is proportional, for monotone agents")
def envy_free_proportional(p: Proof) -> None:
    v, X, (n,) = p.profile(), p.allocation(), p.fix("n", REAL)
    p.assume(is_headcount(n), all_monotone(v), is_complete(X), envy_free(v, X))
    p.show(proportional(v, X, n))


@lemma("efx-pareto-optimal", "Additive agents have an allocation that is EFX and Pareto optimal")
def efx_pareto_optimal(p: Proof) -> None:
    v = p.profile()
    p.assume(forall(i, additive(v[i])))
    p.show(exists(Y, efx(v, Y) & pareto_optimal(v, Y)))


@lemma("someone-takes-a-good", "Some agent can take some pool good, and the allocation stays EFX")
def someone_takes_a_good(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X), pool(X).ne(EMPTY))
    p.show(exists([i, g, Y], pool(X)[g] & replaced(Y, X, i, X[i] + g) & efx(v, Y)))
