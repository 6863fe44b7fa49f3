# Add the better of the two removed goods, and sum the inequalities.
from efx_symbolic.lemmas import (
    EMPTY,
    GOOD,
    SET,
    VALUATION,
    Proof,
    definition,
    disjoint,
    efx,
    everyone,
    exists,
    forall,
    fresh,
    lemma,
    pool,
)


@definition(VALUATION)
def additive(u):
    P, Q = fresh("P Q", SET)
    return forall(P, u[P] >= 0) & forall([P, Q], disjoint(P, Q) >> u[P + Q].eq(u[P] + u[Q]))


@lemma("efx-prop1-three", "Complete EFX implies PROP1 for three additive agents")
def statement(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    a, b, c = p.agents("a b c")
    (h,) = fresh("h", GOOD)
    p.assume(everyone(a, b, c), additive(v[a]), additive(v[b]), additive(v[c]), efx(v, X), pool(X).eq(EMPTY))
    total = v[a][X[a] + X[b] + X[c]]
    p.show(exists(h, v[a][X[a] + h] * 3 >= total))
