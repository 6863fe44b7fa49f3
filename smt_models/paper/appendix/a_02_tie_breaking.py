"""How Lemma A.2 breaks ties: by a tiny additive valuation in which each good outweighs all lesser goods together."""

from fractions import Fraction

from smt_models.definitions.valuation_classes import additive, unit_demand
from smt_models.foundations.induction import R, induction
from smt_models.foundations.rules import subset_is_worth_no_more
from smt_models.prelude import *

S, T = bundles("S T")
g, h = goods("g h")
w, rest = variables("w rest", VALUATION)
delta = variable("delta", REAL)
ZERO, HALF = number(0, REAL), Fraction(1, 2)


@definition(VALUATION)
def cancels_both_ways(u: Term) -> Term:
    return forall([S, T, g], (~S[g] & ~T[g]) >> (u[S + g] > u[T + g]).eq(u[S] > u[T]))


@definition(VALUATION, REAL)
def stays_below(w: Term, delta: Term) -> Term:
    return forall(S, (w[S] >= 0) & (w[S] < delta))


def _ranks(w: Term, u: Term, S: Term, T: Term) -> Term:
    return (w[S].eq(w[T]) >> S.eq(T)) & ((u[S] > u[T]) >> (w[S] > w[T]))


@definition(VALUATION, VALUATION, SET)
def ranks_subsets(w: Term, u: Term, R: Term) -> Term:
    """On the subsets of R, w has no ties and respects u."""
    return forall([S, T], (subset(S, R) & subset(T, R)) >> _ranks(w, u, S, T))


def _tiny_ranking(w: Term, u: Term, R: Term, delta: Term) -> Term:
    return additive(w) & stays_below(w, delta) & ranks_subsets(w, u, R)


@definition(VALUATION, SET)
def has_tiny_rankings(u: Term, R: Term) -> Term:
    return forall(delta, (delta > 0) >> exists(w, _tiny_ranking(w, u, R, delta)))


def recursion(p: Proof, kind: Term, u: Term, S: Term, g: Term) -> Term:
    """What the definition `kind` says about u[S + g]. Given as an instance, it needs no quantifier reasoning."""
    unfolded = p.instance(kind, u, keep=False)
    body = unfolded.args[1]
    start, step = body.args
    at_empty, at_single = start.args
    if not p.derivation.knows(body):
        with p.proving(body, keep=False):
            p.qed(unfolded, kind(u), only=True)
    return p.have(at_empty & p.instance(at_single, g, keep=False) & p.instance(step, S, g, keep=False))


@lemma("A.2/monotone", "A valuation is monotone if one more good never lowers it")
def monotone_by_steps(p: Proof) -> None:
    u = p.valuation()
    step = forall([S, g], (~S[g] & (u[S] >= 0)) >> (u[S] <= u[S + g]))
    p.assume(u[EMPTY].eq(0), step)
    p.show(monotone(u))
    grows = forall(S, (u[S] >= 0) >> forall(R, subset(S, R) >> (u[S] <= u[R])))
    with (
        p.proving(grows),
        induction(p, lambda R: subset(S, R) >> (u[S] <= u[R])) as hypothesis,
        p.proving(S.ne(R) >> (u[S] <= u[R])),
    ):
        p.obtain(exists(g, R[g] & ~S[g]))
        hypothesis(R - g)
        p.have((R - g + g).eq(R), R[g], only=True)
        p.instance(step, R - g, g)
    p.have(forall(S, subset(EMPTY, S) & (u[S] >= 0)), p.apply(grows, EMPTY))
    p.qed(monotone)


@lemma("A.2/additive/cancelable", "An additive valuation is monotone, and a common good cancels both ways")
def additive_cancels(p: Proof) -> None:
    u = p.valuation()
    p.assume(additive(u))
    p.show(monotone(u) & cancels_both_ways(u))
    p.use(additive)
    p.apply(monotone_by_steps)
    p.qed(cancels_both_ways)


@lemma("A.2/unit-demand/cancelable", "A unit-demand valuation is monotone and cancelable")
def unit_demand_cancels(p: Proof) -> None:
    u = p.valuation()
    p.assume(unit_demand(u))
    p.example(agents=1, goods=2, u=(0, 1, 2, 2))
    p.show(monotone(u) & cancelable(u))
    p.use(unit_demand)
    p.apply(monotone_by_steps)
    p.qed(cancelable)


def _has_best_good(u: Term, S: Term) -> Term:
    return exists(g, S[g] & (u[S] <= u[as_set(g)]))


@lemma("A.2/unit-demand/best-good", "Under unit demand, one good of a bundle is worth as much as the bundle")
def best_good(p: Proof) -> None:
    u, (S,) = p.valuation(), p.bundles("S")
    p.assume(unit_demand(u), S.ne(EMPTY))
    p.example(agents=1, goods=2, u=(0, 1, 2, 2))
    p.show(_has_best_good(u, S))
    with induction(p, lambda R: R.ne(EMPTY) >> _has_best_good(u, R)) as hypothesis:
        p.obtain(exists(h, R[h]))
        hypothesis(R - h)
        p.have((R - h + h).eq(R), R[h], only=True)
        recursion(p, unit_demand, u, R - h, h)


@lemma("A.2/tie-breaker/step", "The best good is given more than all the others together")
def one_more_good(p: Proof) -> None:
    (u, rest), (R,), (g,), (delta,) = p.fix("u rest", VALUATION), p.bundles("R"), p.goods("g"), p.fix("delta", REAL)
    p.assume(monotone(u), R[g], u[R] <= u[as_set(g)], _tiny_ranking(rest, u, R - g, delta * HALF))
    p.example(agents=1, goods=2, u=(0, 1, 2, 2), rest=(0, 1, 0, 1), R=0b11, g=1, delta=4)
    p.show(exists(w, _tiny_ranking(w, u, R, delta)))
    p.function("w", S, rest[S - g] + ite(S[g], delta * HALF, ZERO))
    p.have(stays_below(w, delta), stays_below)
    with p.proving(forall([S, h], ~S[h] >> w[S + h].eq(w[S] + w[as_set(h)]))):
        p.have(h.eq(g) >> ((S + h - g).eq(S - g) & (as_set(h) - g).eq(EMPTY)), only=True)
        p.have(h.ne(g) >> ((S + h - g).eq(S - g + h) & (as_set(h) - g).eq(h)), only=True)
        recursion(p, additive, rest, S - g, h)
    p.have((EMPTY - g).eq(EMPTY), only=True)
    p.have(additive(w), additive, stays_below)
    with p.proving(forall([S, T], (subset(S, R) & subset(T, R)) >> _ranks(w, u, S, T))) as ranked:
        p.have(subset(S - g, R - g) & subset(T - g, R - g), subset(S, R), subset(T, R), only=True)
        p.apply(p.unfold(p.have(ranks_subsets(rest, u, R - g)))[0], S - g, T - g)
        p.have((S[g] | (S - g).eq(S)) & (T[g] | (T - g).eq(T)), only=True)
        p.have((S[g] & T[g] & (S - g).eq(T - g)) >> S.eq(T), only=True)
        p.have((S[g] & ~T[g]) >> (w[T] < w[S]), stays_below)
        p.have((T[g] & ~S[g]) >> (w[S] < w[T]), stays_below)
        p.apply(subset_is_worth_no_more, T=R)
        p.apply(subset_is_worth_no_more, S=as_set(g))
    p.have(ranks_subsets(w, u, R), ranks_subsets, ranked, only=True)
    p.exhibit(w)


@lemma("A.2/tie-breaker", "Each unit-demand valuation is respected by a tiny additive one without ties")
def tie_breaker(p: Proof) -> None:
    u, (bound,) = p.valuation(), p.fix("bound", REAL)
    p.assume(unit_demand(u), bound > 0)
    p.example(agents=1, goods=2, u=(0, 1, 2, 2))
    p.show(exists(w, additive(w) & stays_below(w, bound) & non_degenerate(w) & respects(w, u)))
    p.apply(unit_demand_cancels)
    with induction(p, lambda R: has_tiny_rankings(u, R)) as hypothesis:
        with p.proving(forall(delta, (delta > 0) >> exists(w, _tiny_ranking(w, u, R, delta)))) as each_bound:
            with p.proving(R.eq(EMPTY) >> p.goal):
                zero = p.function("zero", S, ZERO)
                p.have(forall(S, subset(S, R) >> S.eq(EMPTY)), R.eq(EMPTY), only=True)
                p.exhibit(zero, by=[additive, stays_below, ranks_subsets])
            with p.proving(R.ne(EMPTY) >> p.goal):
                p.obtain(p.apply(best_good, S=R))
                hypothesis(R - g)
                p.obtain(exists(rest, _tiny_ranking(rest, u, R - g, delta * HALF)), by=[has_tiny_rankings])
                p.apply(one_more_good)
        p.qed(has_tiny_rankings, each_bound, only=True)
    M = p.function("M", g, TRUE)
    p.have(has_tiny_rankings(u, M))
    p.obtain(exists(w, _tiny_ranking(w, u, M, bound)), by=[has_tiny_rankings])
    p.have(forall(S, subset(S, M)))
    p.have(non_degenerate(w) & respects(w, u), ranks_subsets, non_degenerate, respects)
    p.exhibit(w)


@definition(VALUATION, SET, REAL)
def gap_above(u: Term, S: Term, delta: Term) -> Term:
    """Whatever is worth more than S is worth at least delta more."""
    return (delta > 0) & forall(T, (u[S] < u[T]) >> (u[S] + delta <= u[T]))


@lemma("A.2/gap", "Different values of bundles are at least some delta > 0 apart")
def smallest_gap(p: Proof) -> None:
    u, gap = p.valuation(), variable("gap", VALUATION)
    p.show(exists(delta, (delta > 0) & forall(S, gap_above(u, S, delta))))
    with p.proving(forall(S, exists(delta, gap_above(u, S, delta)))) as each_has_a_gap:
        with p.proving(exists(R, u[S] < u[R]) >> p.goal):
            p.extremal(R, u[S] < u[R], lambda a, b: u[a] < u[b])
            p.exhibit(u[R] - u[S], by=[gap_above])
        # With nothing above S any delta will do. If that is so for every S, the paper's delta is undefined.
        with p.proving(~exists(R, u[S] < u[R]) >> p.goal):
            p.exhibit(number(1, REAL), by=[gap_above])
    p.choose(gap, each_has_a_gap)
    p.extremal(R, TRUE, lambda a, b: gap[a] < gap[b])
    p.exhibit(gap[R], by=[gap_above])


@lemma("A.2/perturbation", "A monotone valuation in which a common good cancels both ways is nice cancelable")
def perturbation(p: Proof) -> None:
    u = p.valuation()
    p.assume(monotone(u), cancels_both_ways(u))
    p.show(nice_cancelable(u))
    p.obtain(p.apply(smallest_gap))
    zero = p.function("zero", S, ZERO)
    p.obtain(p.apply(tie_breaker, zero, delta, by=[unit_demand]))
    p.apply(additive_cancels, w)
    strict = p.function("strict", S, u[S] + w[S])
    by_u_then_w = (strict[S] < strict[T]).eq((u[S] < u[T]) | (u[S].eq(u[T]) & (w[S] < w[T])))
    with p.proving(forall([S, T], by_u_then_w), keep=False) as order:
        p.qed(gap_above, stays_below)
    with p.proving(forall([S, T, g], (~S[g] & ~T[g] & (strict[S + g] > strict[T + g])) >> (strict[S] > strict[T]))):
        for f, A, B in ((u, S, T), (u, T, S), (w, S, T)):
            p.have((f[A + g] > f[B + g]).eq(f[A] > f[B]), cancels_both_ways)
        p.instance(order, T + g, S + g)
        p.instance(order, T, S)
    p.have(cancelable(strict), cancelable)
    p.have(monotone(strict), monotone)
    p.have(non_degenerate(strict), order, non_degenerate(w), non_degenerate, only=True)
    p.have(respects(strict, u), order, respects, only=True)
    p.have(cancelable(u), cancels_both_ways(u), cancels_both_ways, cancelable, only=True)
    p.have(standard(strict))
    p.qed(nice_cancelable)
