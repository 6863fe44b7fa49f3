# A minimal envied subset of the pool goes to someone who envies it.
from efx_symbolic.lemmas import (
    AGENT,
    PROFILE,
    Proof,
    definition,
    efx,
    envied,
    forall,
    fresh,
    lemma,
    monotone,
    pareto_improvable,
    pool,
)


@definition(PROFILE)
def all_monotone(v):
    (k,) = fresh("k", AGENT)
    return forall(k, monotone(v[k]))


@lemma("envied-pool-pareto", "An envied pool gives a Pareto improvement")
def statement(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(all_monotone(v), efx(v, X), envied(v, X, pool(X)))
    p.show(pareto_improvable(v, X))
