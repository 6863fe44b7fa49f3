# Subtract the common good's value from both sides.
from efx_symbolic.lemmas import SET, VALUATION, Proof, cancelable, definition, disjoint, forall, fresh, lemma


@definition(VALUATION)
def additive(u):
    P, Q = fresh("P Q", SET)
    return forall(P, u[P] >= 0) & forall([P, Q], disjoint(P, Q) >> u[P + Q].eq(u[P] + u[Q]))


@lemma("additive-cancelable", "Additive implies cancelable")
def statement(p: Proof) -> None:
    u = p.valuation()
    p.assume(additive(u))
    p.show(cancelable(u))
