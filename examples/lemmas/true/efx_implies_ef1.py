# An envied bundle is not empty, and under EFX any of its goods removes the envy.
from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    GOOD,
    PROFILE,
    Proof,
    definition,
    efx,
    envies,
    exists,
    forall,
    fresh,
    is_allocation,
    lemma,
    monotone,
)


@definition(PROFILE)
def all_monotone(v):
    (k,) = fresh("k", AGENT)
    return forall(k, monotone(v[k]))


@definition(PROFILE, ALLOCATION)
def ef1(v, X):
    k, l = fresh("k l", AGENT)
    (h,) = fresh("h", GOOD)
    up_to_one = exists(h, X[l][h] & (v[k][X[l] - h] <= v[k][X[k]]))
    return is_allocation(X) & forall([k, l], envies(v, X, k, X[l]) >> up_to_one)


@lemma("efx-implies-ef1", "EFX implies EF1")
def statement(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(all_monotone(v), efx(v, X))
    p.show(ef1(v, X))
