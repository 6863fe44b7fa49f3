# False: a good can be a substitute for the better of two goods and not for the worse.
from efx_symbolic.lemmas import (
    GOOD,
    SET,
    VALUATION,
    Proof,
    cancelable,
    definition,
    forall,
    fresh,
    lemma,
    monotone,
    subset,
)


@definition(VALUATION)
def submodular(u):
    P, Q = fresh("P Q", SET)
    (h,) = fresh("h", GOOD)
    return forall([P, Q, h], (subset(P, Q) & ~Q[h]) >> (u[Q + h] - u[Q] <= u[P + h] - u[P]))


@lemma("submodular-cancelable", "Submodular implies cancelable")
def statement(p: Proof) -> None:
    u = p.valuation()
    p.assume(monotone(u), submodular(u))
    p.show(cancelable(u))
