"""What `efx search` may assume of a counterexample: no ties, a greatest EFX allocation, and names of its own choice."""

from smt_models.definitions.literature import all_monotone
from smt_models.definitions.valuation_classes import additive, unit_demand
from smt_models.foundations.counting import size_without
from smt_models.foundations.domination import pareto_is_domination, undominated
from smt_models.foundations.rules import lower_threshold, one_good
from smt_models.paper.appendix.a_02_tie_breaking import (
    additive_cancels,
    gap_above,
    recursion,
    smallest_gap,
    stays_below,
    tie_breaker,
)
from smt_models.prelude import *

(i, j), (g, h), (S, T) = agents("i j"), goods("g h"), bundles("S T")
X, Y, Z = variables("X Y Z", ALLOCATION)
w, tiny = variables("w tiny", VALUATION)


@definition(PROFILE, ALLOCATION, ALLOCATION)
def no_worse(v: Term, Y: Term, X: Term) -> Term:
    return forall(i, v[i][Y[i]] >= v[i][X[i]])


@definition(PROFILE, ALLOCATION)
def has_least_pool(v: Term, X: Term) -> Term:
    """No EFX allocation that is no worse for everyone leaves fewer goods."""
    return forall(Y, (efx(v, Y) & no_worse(v, Y, X)) >> (size(pool(X)) <= size(pool(Y))))


@definition(VALUATION, VALUATION)
def breaks_ties(w: Term, u: Term) -> Term:
    """w is monotone, has no ties and respects u. It is additive if u is."""
    return monotone(w) & non_degenerate(w) & respects(w, u) & (additive(u) >> additive(w))


@definition(VALUATION, VALUATION, SET)
def favours(w: Term, u: Term, A: Term) -> Term:
    """A beats each set of other goods that u values no higher."""
    return forall(S, (disjoint(S, A) & (u[S] <= u[A])) >> (w[S] < w[A]))


@lemma("search/no-ties/favouring", "A monotone valuation's ties can be broken in favour of any non-empty set")
def favouring(p: Proof) -> None:
    u, (A,) = p.valuation(), p.bundles("A")
    p.assume(monotone(u), A.ne(EMPTY))
    p.show(exists(w, breaks_ties(w, u) & favours(w, u, A)))
    # Add to u an additive valuation, too small to turn a strict preference, in which the sets that meet A are best.
    meets = p.function("meets", S, ite(disjoint(S, A), number(0, REAL), number(1, REAL)))
    p.have(forall([S, g], disjoint(S + g, A).eq(disjoint(S, A) & disjoint(g, A))), only=True)
    p.have(unit_demand(meets), unit_demand)
    delta = p.obtain(p.apply(smallest_gap)).args[0].args[1]
    p.obtain(p.apply(tie_breaker, meets, delta), tiny)
    p.apply(additive_cancels, tiny)
    p.function("w", S, u[S] + tiny[S])
    by_u_then_tiny = (w[S] < w[T]).eq((u[S] < u[T]) | (u[S].eq(u[T]) & (tiny[S] < tiny[T])))
    with p.proving(forall([S, T], by_u_then_tiny), keep=False) as order:
        p.qed(gap_above, stays_below)
    p.have(monotone(w), monotone)
    p.have(non_degenerate(w), order, non_degenerate(tiny), non_degenerate, only=True)
    p.have(respects(w, u), order, respects, only=True)
    with p.proving(additive(u) >> additive(w)):
        with p.proving(forall([S, g], ~S[g] >> w[S + g].eq(w[S] + w[as_set(g)]))):
            recursion(p, additive, u, S, g)
            recursion(p, additive, tiny, S, g)
        p.qed(additive)
    with p.proving(forall(S, (disjoint(S, A) & (u[S] <= u[A])) >> (w[S] < w[A]))):
        p.have(meets[S] < meets[A])
        p.instance(order, S, A)
        p.qed(respects)
    p.exhibit(w, by=[favours])


@lemma("search/no-ties", "A monotone valuation is respected by a monotone one without ties, additive if it is")
def no_ties(p: Proof) -> None:
    u = p.valuation()
    p.assume(monotone(u))
    p.show(exists(w, breaks_ties(w, u)))
    p.obtain(exists(g, as_set(g).ne(EMPTY)))
    p.obtain(p.apply(favouring, u, as_set(g)))
    p.exhibit(w)


@lemma("search/no-ties/back", "If one profile respects another, what is EFX or no worse in it is so in the other")
def back(p: Proof) -> None:
    v, strict, X = p.profile(), p.profile("strict"), p.allocation()
    p.assume(forall(i, respects(strict[i], v[i])))
    kept = forall([i, S, T], (strict[i][S] <= strict[i][T]) >> (v[i][S] <= v[i][T]))
    p.show((efx(strict, X) >> efx(v, X)) & kept)
    p.have(kept, respects)
    p.qed(efx, strongly_prefers)


@lemma("search/no-ties/keeping-efx", "Monotone agents' ties can be broken so that X stays EFX, if no bundle is empty")
def keeping_efx(p: Proof) -> None:
    v, X, strict = p.profile(), p.allocation(), variable("strict", PROFILE)
    p.assume(all_monotone(v), efx(v, X), forall(i, X[i].ne(EMPTY)))
    p.show(exists(strict, forall(i, breaks_ties(strict[i], v[i])) & efx(strict, X)))
    with p.proving(forall(i, exists(w, breaks_ties(w, v[i]) & favours(w, v[i], X[i])))) as each_has_one:
        p.apply(favouring, v[i], X[i], by=[all_monotone])
    p.choose(strict, each_has_one)
    with p.proving(forall([i, j, g], (i.ne(j) & X[j][g]) >> (strict[i][X[j] - g] < strict[i][X[i]]))):
        p.have(disjoint(X[j] - g, X[i]), efx, is_allocation)
        p.have(v[i][X[j] - g] <= v[i][X[i]], efx, strongly_prefers)
        p.qed(favours)
    p.have(efx(strict, X), efx, strongly_prefers)
    p.exhibit(strict)


@lemma("search/greatest/above", "No worse than any EFX allocation is one with no Pareto improvement and a least pool")
def above(p: Proof) -> None:
    v, start = p.profile(), p.allocation("start")
    p.assume(efx(v, start))
    p.show(exists(X, efx(v, X) & no_worse(v, X, start) & ~pareto_improvable(v, X) & has_least_pool(v, X)))
    p.have(forall(Y, no_worse(v, Y, Y)), no_worse)
    p.extremal(Z, efx(v, Z) & no_worse(v, Z, start), lambda a, b: pareto_dominates(v, a, b), [pareto_dominates])
    p.extremal(X, efx(v, X) & no_worse(v, X, Z), lambda a, b: size(pool(a)) < size(pool(b)))
    with p.proving(forall(Y, (efx(v, Y) & no_worse(v, Y, X)) >> (no_worse(v, Y, Z) & no_worse(v, Y, start)))):
        p.qed(no_worse)
    with p.proving(pareto_improvable(v, X) >> FALSE):
        p.obtain(exists(Y, efx(v, Y) & pareto_dominates(v, Y, X)), by=[pareto_improvable])
        p.have(no_worse(v, Y, X) & pareto_dominates(v, Y, Z), no_worse, pareto_dominates)
    p.exhibit(X, by=[has_least_pool])


@lemma("search/greatest", "For any order of the agents, some undominated EFX allocation has a least pool")
def greatest(p: Proof) -> None:
    v, (rank,) = p.profile(), p.fix("rank", ORDER)
    p.assume(is_order(rank))
    p.show(exists(X, efx(v, X) & ~dominated(v, rank, X) & ~pareto_improvable(v, X) & has_least_pool(v, X)))
    p.obtain(p.apply(undominated), Z)
    p.obtain(p.apply(above, v, Z))
    p.instance(pareto_is_domination, X=Z)
    p.have(~pareto_dominates(v, X, Z), pareto_improvable)
    same = p.have(forall(i, v[i][X[i]].eq(v[i][Z[i]])), no_worse, pareto_dominates)
    p.have(forall(Y, dominates(v, rank, Y, X) >> dominates(v, rank, Y, Z)), same, dominates, only=True)
    p.exhibit(X, by=[dominated])


@lemma("search/greatest/no-empty-bundle", "For monotone agents, a pool with a good is not least if a bundle is empty")
def no_empty_bundle(p: Proof) -> None:
    v, X, (k,) = p.profile(), p.allocation(), p.agents("k")
    p.assume(all_monotone(v), efx(v, X), pool(X).ne(EMPTY), X[k].eq(EMPTY))
    p.show(~has_least_pool(v, X))
    p.obtain(exists(g, pool(X)[g]))
    p.function("Y", i, ite(i.eq(k), as_set(g), X[i]))
    p.have(no_worse(v, Y, X), no_worse, all_monotone, monotone)
    p.have(is_allocation(Y), efx, is_allocation)
    with p.proving(forall([i, j], i.ne(j) >> ~strongly_envies(v, Y, i, Y[j]))):
        p.apply(one_good, v[i], g, Y[i], by=[all_monotone])
        p.apply(lower_threshold, v[i], X[j], Y[i], X[i])
        p.qed(efx, no_worse)
    p.have(efx(v, Y), efx)
    p.have(forall(i, Y[i].eq(X[i]) | i.eq(k)) & Y[k].eq(g))
    p.have(pool(Y).eq(pool(X) - g))
    p.apply(size_without, pool(X))
    p.qed(has_least_pool)


@lemma("search/greatest/earlier-loser", "If X is undominated, who gains in an EFX allocation comes after a loser")
def earlier_loser(p: Proof) -> None:
    v, (rank,), (X, Y), (k,) = p.profile(), p.fix("rank", ORDER), p.fix("X Y", ALLOCATION), p.agents("k")
    p.assume(~dominated(v, rank, X), efx(v, Y), v[k][Y[k]] > v[k][X[k]])
    p.example(agents=2, goods=1, v=[(0, 1), (0, 1)], rank=[1, 2], X=[1, 0], Y=[0, 1], k=1)
    p.show(exists(j, (rank[j] < rank[k]) & (v[j][Y[j]] < v[j][X[j]])))
    p.extremal(i, v[i][Y[i]] > v[i][X[i]], lambda a, b: rank[a] < rank[b])
    p.have(~dominates(v, rank, Y, X), dominated)
    p.qed(dominates)


@lemma("search/greatest/loser", "Without ties, if X has no Pareto improvement, each other EFX allocation has a loser")
def loser(p: Proof) -> None:
    v, (X, Y), (k,) = p.profile(), p.fix("X Y", ALLOCATION), p.agents("k")
    p.assume(forall(i, non_degenerate(v[i])), ~pareto_improvable(v, X), efx(v, Y), Y[k].ne(X[k]))
    p.show(exists(j, v[j][Y[j]] < v[j][X[j]]))
    p.have(v[k][Y[k]].ne(v[k][X[k]]), non_degenerate)
    p.have(~pareto_dominates(v, Y, X), pareto_improvable)
    p.qed(pareto_dominates)


def _inverse(new: Term, old: Term, x: Term, y: Term) -> Term:
    return forall([x, y], new[x].eq(y).eq(old[y].eq(x)))


def _at_peace(v: Term, X: Term, i: Term, j: Term) -> Term:
    """What EFX asks of one pair of agents."""
    return i.ne(j) >> (disjoint(X[i], X[j]) & ~strongly_envies(v, X, i, X[j]))


@lemma("search/renaming", "Renaming the agents and the goods, in the valuations too, does not change what is EFX")
def renaming(p: Proof) -> None:
    (v, renamed), (X, Y) = p.fix("v renamed", PROFILE), p.fix("X Y", ALLOCATION)
    agent, old_agent = p.fix("agent old_agent", (AGENT, AGENT))
    (good, old_good), (image,) = p.fix("good old_good", (GOOD, GOOD)), p.fix("image", (SET, SET))
    agents_match, goods_match = _inverse(agent, old_agent, i, j), _inverse(good, old_good, g, h)
    p.assume(agents_match, goods_match, forall([S, g], image[S][good[g]].eq(S[g])))
    p.assume(forall([i, S], renamed[agent[i]][image[S]].eq(v[i][S])), forall(i, Y[agent[i]].eq(image[X[i]])))
    swaps = dict.fromkeys(("agent", "old_agent", "good", "old_good"), (1, 0))
    p.example(agents=2, goods=2, v=[(0, 1, 2, 3)] * 2, renamed=[(0, 2, 1, 3)] * 2, image=(0, 2, 1, 3), **swaps)
    p.show(efx(renamed, Y).eq(efx(v, X)))
    with p.proving(forall([S, h], image[S][h].eq(S[old_good[h]]))):
        p.instance(goods_match, old_good[h], h)
    with p.proving(forall([i, j], _at_peace(renamed, Y, agent[i], agent[j]).eq(_at_peace(v, X, i, j)))) as pairs:
        p.have(forall(g, image[X[j] - g].eq(image[X[j]] - good[g])))
        p.have(disjoint(image[X[i]], image[X[j]]).eq(disjoint(X[i], X[j])))
        p.have(strongly_envies(renamed, Y, agent[i], Y[agent[j]]).eq(strongly_envies(v, X, i, X[j])), strongly_prefers)
    with p.proving(forall([i, j], efx(v, X) >> _at_peace(renamed, Y, i, j))) as there:
        p.qed(p.instance(pairs, old_agent[i], old_agent[j]), agents_match, efx(v, X), efx, is_allocation, only=True)
    with p.proving(forall([i, j], efx(renamed, Y) >> _at_peace(v, X, i, j))) as back_again:
        p.qed(p.instance(pairs), agents_match, efx(renamed, Y), efx, is_allocation, only=True)
    p.qed(there, back_again, efx, is_allocation, only=True)


@lemma("search", "The reductions of the search hold: no ties, a greatest EFX allocation, and renaming")
def reductions(p: Proof) -> None:
    parts = no_ties, back, keeping_efx, above, greatest, no_empty_bundle, earlier_loser, loser, renaming
    p.show(all_of(part.statement for part in parts))
    p.use(*parts)
