"""Lemma A.4: removing goods of least marginal value leaves a best subset of each size."""

from smt_models.definitions.valuation_classes import FAMILY, greedy_removal, least_marginal
from smt_models.foundations.counting import size_without
from smt_models.foundations.induction import R, induction
from smt_models.foundations.rules import cancel_good, subset_is_worth_no_more
from smt_models.prelude import *

(S,) = bundles("S")
b, g = goods("b g")


@definition(VALUATION, SET, SET)
def best_of_its_size(u: Term, T: Term, Z: Term) -> Term:
    return subset(Z, T) & forall(S, (subset(S, T) & size(S).eq(size(Z))) >> (u[S] <= u[Z]))


@lemma("A.4/larger", "A proper superset has more goods")
def larger(p: Proof) -> None:
    Z, S = p.bundles("Z S")
    p.assume(subset(Z, S), S.ne(Z))
    p.show(size(Z) < size(S))
    with p.proving(~p.goal >> FALSE):
        minimal = p.smallest(R, subset(Z, R) & R.ne(Z) & (size(R) <= size(Z)))
        p.obtain(exists(g, R[g] & ~Z[g]))
        p.instance(minimal, R - g)
        p.apply(size_without, S=R)


@lemma("A.4/step", "A best subset, less a good of least marginal value, is a best subset")
def step(p: Proof) -> None:
    u, (T, Z), (g,) = p.valuation(), p.bundles("T Z"), p.goods("g")
    p.assume(standard(u), ~Z[g], best_of_its_size(u, T, Z + g), least_marginal(u, Z + g, g))
    p.show(best_of_its_size(u, T, Z))
    p.have(subset(Z, T), best_of_its_size)
    with p.proving(forall(S, (subset(S, T) & size(S).eq(size(Z)) & S.ne(Z)) >> (u[S] <= u[Z]))):
        p.instance(larger)
        p.obtain(exists(b, Z[b] & ~S[b]))
        p.have(subset(S + b, T) & size(S + b).eq(size(Z + g)))
        p.have(u[S + b] <= u[Z + g], best_of_its_size)
        p.have((Z + g - b + b).eq(Z + g) & (Z + g - g).eq(Z), Z[b], ~Z[g], only=True)
        p.apply(cancel_good, S=Z + g - b, T=S, g=b)
        p.have(u[Z + g - b] <= u[Z + g - g], least_marginal)
    p.qed(best_of_its_size)


@lemma(
    "A.4",
    "Without ties, greedy removal leaves a best subset of each size",
    note="Read under the paper's standing assumption that valuations are non-degenerate; A.4/with-ties shows why. Z is "
    "any stage of the removal.",
)
def greedy_removal_is_best(p: Proof) -> None:
    u, (T, Z, S), (stage,) = p.valuation(), p.bundles("T Z S"), p.fix("stage", FAMILY)
    p.assume(standard(u), greedy_removal(u, T, stage), stage[Z], subset(S, T), size(S).eq(size(Z)))
    stages = tuple(bundle in (0b111, 0b101, 0b001) for bundle in range(8))
    p.example(agents=1, goods=3, u=tie_free([3, 1, 2]), T=0b111, Z=0b001, S=0b100, stage=stages)
    p.show(u[Z] >= u[S])
    p.have(best_of_its_size(u, T, T), best_of_its_size, subset_is_worth_no_more)
    with p.proving(~best_of_its_size(u, T, Z) >> FALSE):
        spoilt = stage[R] & ~best_of_its_size(u, T, R)
        first = p.extremal(R, spoilt, lambda early, late: subset(late, early) & ~subset(early, late))
        p.have(R.ne(T))
        p.obtain(exists(g, ~R[g] & stage[R + g] & least_marginal(u, R + g, g)), by=[greedy_removal])
        p.instance(first, R + g)
        p.apply(step, Z=R)
    p.qed(best_of_its_size)


@lemma("A.4/exchange", "Under cancelability, exchanging a good for one that is worth no less does no harm")
def exchange(p: Proof) -> None:
    u, (S,), (g, b) = p.valuation(), p.bundles("S"), p.goods("g b")
    p.assume(cancelable(u), ~S[g], ~S[b], u[as_set(g)] <= u[as_set(b)])
    p.show(u[S + g] <= u[S + b])
    (h,) = goods("h")
    with induction(p, lambda R: subset(R, S) >> (u[R + g] <= u[R + b])) as hypothesis:
        p.have(R.eq(EMPTY) >> ((R + g).eq(g) & (R + b).eq(b)), only=True)
        with p.proving(R.ne(EMPTY) >> p.goal):
            p.obtain(exists(h, R[h]))
            hypothesis(R - h)
            p.have((R - h + g + h).eq(R + g) & (R - h + b + h).eq(R + b), R[h], only=True)
            p.have(~(R - h + g)[h] & ~(R - h + b)[h])
            p.qed(cancelable)


@lemma(
    "A.4/best-goods",
    "With or without ties, the goods that are best on their own make a best subset of their number",
    note="Lemma A.4 holds with ties too under this rule: among the goods of least marginal value, remove one of "
    "least own value.",
)
def best_goods(p: Proof) -> None:
    u, (T, Z, S) = p.valuation(), p.bundles("T Z S")
    kept_are_best = forall([b, g], (Z[b] & T[g] & ~Z[g]) >> (u[as_set(g)] <= u[as_set(b)]))
    p.assume(cancelable(u), subset(Z, T), kept_are_best, subset(S, T), size(S).eq(size(Z)))
    p.show(u[Z] >= u[S])
    with p.proving(~p.goal >> FALSE):
        better = subset(R, T) & size(R).eq(size(Z)) & (u[R] > u[Z])
        closest = p.extremal(R, better, lambda new, old: subset(new - Z, old - Z) & ~subset(old - Z, new - Z))
        p.instance(larger, Z, R)
        p.instance(larger, R, Z)
        p.obtain(exists(b, Z[b] & ~R[b]))
        p.obtain(exists(g, R[g] & ~Z[g]))
        p.have((R - g + g).eq(R), R[g], only=True)
        p.apply(exchange, S=R - g)
        p.have(subset(R - g + b, T) & size(R - g + b).eq(size(R)))
        p.instance(closest, R - g + b)
