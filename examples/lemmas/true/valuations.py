# Classes of valuations, some in the file's own words.
from efx_symbolic.lemmas import (
    EMPTY,
    GOOD,
    REAL,
    SET,
    VALUATION,
    Proof,
    additive,
    as_set,
    cancelable,
    definition,
    disjoint,
    exists,
    forall,
    fresh,
    ite,
    lemma,
    mms_feasible,
    monotone,
    nice_cancelable,
    standard,
    submodular,
    subset,
)

A, B, C = fresh("A B C", SET)
(x,) = fresh("x", GOOD)


@definition(VALUATION)
def sums_up(w):
    return forall(A, w[A] >= 0) & forall([A, B], disjoint(A, B) >> w[A + B].eq(w[A] + w[B]))


@definition(VALUATION)
def subadditive(w):
    return forall([A, B], w[A + B] <= w[A] + w[B])


@definition(VALUATION)
def best_good_counts(w):
    attained = forall(A, A.ne(EMPTY) >> exists(x, A[x] & w[A].eq(w[as_set(x)])))
    return w[EMPTY].eq(0) & forall(A, w[A] >= 0) & forall([A, x], A[x] >> (w[as_set(x)] <= w[A])) & attained


@lemma("additive-submodular", "Additive implies monotone, submodular and MMS-feasible")
def additive_submodular(p: Proof) -> None:
    w = p.valuation("w")
    p.assume(additive(w))
    p.show(monotone(w) & submodular(w) & mms_feasible(w))


@lemma("additive-both-ways", "The two definitions of additive agree")
def additive_both_ways(p: Proof) -> None:
    w = p.valuation("w")
    p.show(additive(w).eq(sums_up(w)))


@lemma("additive-nice", "Additive implies nice cancelable")
def additive_nice(p: Proof) -> None:
    w = p.valuation("w")
    p.assume(sums_up(w))
    p.show(nice_cancelable(w))


@lemma("submodular-subadditive", "Monotone and submodular implies subadditive")
def submodular_subadditive(p: Proof) -> None:
    w = p.valuation("w")
    p.assume(monotone(w), forall([A, B, x], (subset(A, B) & ~B[x]) >> (w[B + x] - w[B] <= w[A + x] - w[A])))
    p.show(subadditive(w))


@lemma("unit-demand-cancelable", "Unit demand implies cancelable")
def unit_demand_cancelable(p: Proof) -> None:
    w = p.valuation("w")
    p.assume(best_good_counts(w))
    p.example(agents=1, goods=2, w=(0, 1, 2, 2))
    p.show(cancelable(w))


@lemma("budget-additive-cancelable", "Budget-additive implies cancelable")
def budget_additive_cancelable(p: Proof) -> None:
    w, total, (cap,) = p.valuation("w"), p.valuation("total"), p.fix("cap", REAL)
    p.assume(sums_up(total), forall(A, w[A].eq(ite(total[A] < cap, total[A], cap))))
    p.show(cancelable(w))


@lemma("cancel-a-set", "A whole set cancels")
def cancel_a_set(p: Proof) -> None:
    w = p.valuation("w")
    p.assume(cancelable(w))
    p.show(forall([A, B, C], (disjoint(A + B, C) & (w[A + C] > w[B + C])) >> (w[A] > w[B])))


@lemma("worthless-goods", "Under subadditivity, worthless goods make a worthless bundle")
def worthless_goods(p: Proof) -> None:
    w, (S,) = p.valuation("w"), p.bundles("S")
    p.assume(monotone(w), subadditive(w), forall(x, S[x] >> w[as_set(x)].eq(0)))
    p.show(w[S].eq(0))


@lemma("three-trades", "Three good trades are good together")
def three_trades(p: Proof) -> None:
    w = p.valuation("w")
    S = p.bundles("S1 S2 S3")
    T = p.bundles("T1 T2 T3")
    p.assume(standard(w), disjoint(*S, *T), *(w[S[k]] < w[T[k]] for k in range(3)))
    p.show(w[S[0] + S[1] + S[2]] < w[T[0] + T[1] + T[2]])
