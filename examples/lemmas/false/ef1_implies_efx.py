# False: one agent holds goods worth 2 and 4, and the other a good worth 3.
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
    standing,
)


@definition(PROFILE, ALLOCATION)
def ef1(v, X):
    k, l = fresh("k l", AGENT)
    (h,) = fresh("h", GOOD)
    up_to_one = exists(h, X[l][h] & (v[k][X[l] - h] <= v[k][X[k]]))
    return is_allocation(X) & forall([k, l], envies(v, X, k, X[l]) >> up_to_one)


@lemma("ef1-implies-efx", "EF1 implies EFX")
def statement(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), ef1(v, X))
    p.show(efx(v, X))
