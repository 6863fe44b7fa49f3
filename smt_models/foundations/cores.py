"""The sets that a case may name exist: cores, tops, best options."""

from collections.abc import Sequence

from smt_models.foundations.moves import MOST_AGENTS, numbered
from smt_models.foundations.rules import cancel_set, envied_core, larger_set, subset_is_worth_no_more
from smt_models.prelude import *

K, T, best = bundles("K T best")
(x,) = agents("x")


@definition(PROFILE, ALLOCATION, AGENT, GOOD, SET)
def is_top(v: Term, X: Term, j: Term, g: Term, T: Term) -> Term:
    """T is a core of X_j + g, less g."""
    return subset(T, X[j]) & safe(v, X, T) & (envied(v, X, T) | (safe(v, X, T + g) & envied(v, X, T + g)))


@definition(PROFILE, ALLOCATION, AGENT, SET)
def alone_envies(v: Term, X: Term, i: Term, S: Term) -> Term:
    return forall(x, envies(v, X, x, S).eq(x.eq(i)))


@definition(PROFILE, ALLOCATION, AGENT, AGENT, GOOD)
def alone_champions(v: Term, X: Term, i: Term, j: Term, g: Term) -> Term:
    return forall(x, champions(v, X, x, j, g).eq(x.eq(i)))


def _wanted(u: Sequence[Term], t: Sequence[Term], S: Term) -> Term:
    return any_of(ui[ti] < ui[S] for ui, ti in zip(u, t, strict=True))


def _harmless(u: Sequence[Term], t: Sequence[Term], S: Term) -> Term:
    return all_of(~strongly_prefers(ui, S, ti) for ui, ti in zip(u, t, strict=True))


def _core(k: int, p: Proof) -> None:
    (S,), u, t = p.bundles("S"), p.fix(numbered("u", k), VALUATION), p.bundles(numbered("t", k))
    candidate = subset(K, S) & (_wanted(u, t, S) >> _wanted(u, t, K))
    p.show(exists(K, candidate & _harmless(u, t, K)))
    p.have(subset(S, S))
    minimal, (g,) = p.smallest(K, candidate), goods("g")
    with p.proving(forall(g, K[g] >> ~_wanted(u, t, K - g))):
        p.instance(minimal, K - g)
    p.exhibit(K, by=[strongly_prefers])


def _top(k: int, p: Proof) -> None:
    (S,), (g,) = p.bundles("S"), p.goods("g")
    u, t = p.fix(numbered("u", k), VALUATION), p.bundles(numbered("t", k))
    p.assume(*map(monotone, u))
    works = _wanted(u, t, T) | (_harmless(u, t, T + g) & _wanted(u, t, T + g))
    p.show(exists(T, subset(T, S) & _harmless(u, t, T) & (_wanted(u, t, S + g) >> works)))
    p.obtain(p.apply(CORE[k], S + g))
    p.have(all_of([subset(K - g, K), subset(K - g, S), K.eq(K - g) | K.eq(K - g + g)]), subset(K, S + g), only=True)
    for ui, ti in zip(u, t, strict=True):
        p.apply(larger_set, ui, K - g, K, ti)
    p.exhibit(K - g)


def _best(k: int, p: Proof) -> None:
    u, options = p.valuation(), p.bundles(numbered("S", k))
    p.show(exists(best, all_of(u[S] <= u[best] for S in options) & any_of(u[best] <= u[S] for S in options)))
    leader = options[0]
    if k > 1:
        p.obtain(p.apply(BEST[k - 1]), leader := bundles("leader")[0])
    p.exhibit(ite(u[leader] < u[options[-1]], options[-1], leader))


_AGENTS = range(1, MOST_AGENTS + 1)
CORE = family("foundations/core", "Every set has a core for the thresholds of {} agents", _core, _AGENTS)
TOP = family("foundations/top", "A set and a good have a top for the thresholds of {} agents", _top, _AGENTS)
BEST = family("foundations/best", "One of {} options is best", _best, range(1, 2 * MOST_AGENTS - 3))


@lemma("foundations/top", "Each bundle has a top for each good, which can be chosen to suit a given champion")
def top_exists(p: Proof) -> None:
    v, X, (i, j), (g,) = p.profile(), p.allocation(), p.agents("i j"), p.goods("g")
    p.assume(standing(v), ~X[j][g])
    p.show(exists(T, is_top(v, X, j, g, T) & (champions(v, X, i, j, g) >> envies(v, X, i, T + g))))
    p.apply(subset_is_worth_no_more, v[j], X[j], X[j] + g)
    p.apply("foundations/no-ties", v[j], X[j], X[j] + g)
    p.have(envies(v, X, j, X[j] + g))
    p.apply(envied_core, S=X[j] + g, by=[envied])
    suits = champions(v, X, i, j, g) >> envies(v, X, i, K)
    p.obtain(exists(K, subset(K, X[j] + g) & envied(v, X, K) & safe(v, X, K) & suits), by=[most_envious, envied])
    sets = [subset(K - g, K), subset(K - g, X[j]), subset(K, K - g + g), K.eq(K - g) | K.eq(K - g + g)]
    p.have(all_of(sets), subset(K, X[j] + g), only=True)
    with p.proving(forall(x, ~strongly_prefers(v[x], K - g, X[x]))):
        p.apply(larger_set, v[x], K - g, K, X[x])
        p.qed(safe)
    p.have(safe(v, X, K - g), safe)
    p.apply(subset_is_worth_no_more, v[i], K, K - g + g)
    p.exhibit(K - g)


@lemma("foundations/top-champion", "Whoever envies the top of an unenvied bundle, with its good, is a champion")
def top_champion(p: Proof) -> None:
    v, X, (i, j), (g,), (T,) = p.profile(), p.allocation(), p.agents("i j"), p.goods("g"), p.bundles("T")
    p.assume(standing(v), is_top(v, X, j, g, T))
    p.show(envied(v, X, X[j]) | (safe(v, X, T + g) & (envies(v, X, i, T + g) >> champions(v, X, i, j, g))))
    p.have(envied(v, X, T) >> envied(v, X, X[j]), envied, monotone)
    p.apply("foundations/most-envious-witness", K=T + g, S=X[j] + g)


@lemma("foundations/sole-core", "Only the sole champion envies a core")
def sole_core(p: Proof) -> None:
    v, X, (i, j), (g,), (S,) = p.profile(), p.allocation(), p.agents("i j"), p.goods("g"), p.bundles("S")
    p.assume(alone_champions(v, X, i, j, g), subset(S, X[j] + g), envies(v, X, i, S))
    p.show(exists(K, subset(K, S) & safe(v, X, K) & alone_envies(v, X, i, K)))
    p.obtain(p.apply(envied_core, by=[envied]))
    p.have(subset(K, X[j] + g))
    with p.proving(forall(x, envies(v, X, x, K) >> x.eq(i))):
        p.apply("foundations/most-envious-witness", i=x, S=X[j] + g)
        p.qed(alone_champions)
    p.exhibit(K, by=[alone_envies, envied])


def _chain_top(m: int, p: Proof) -> None:
    v, X, (i, j), pool = p.profile(), p.allocation(), p.agents("i j"), p.goods(numbered("g", m))
    p.assume(standing(v), ~envied(v, X, X[j]), *(~X[j][g] & alone_champions(v, X, i, j, g) for g in pool))
    exact = any_of(safe(v, X, T + g) & alone_envies(v, X, i, T + g) for g in pool)
    p.show(exists(T, subset(T, X[j]) & all_of(envies(v, X, i, T + g) for g in pool) & exact))
    least = {all_of(v[i][as_set(g)] <= v[i][as_set(h)] for h in pool): g for g in pool}
    for case in p.cases(*least):
        g = least[case]
        p.obtain(p.apply(top_exists, g=g))
        p.have(forall(x, safe(v, X, T + g) & (envies(v, X, x, T + g) >> champions(v, X, x, j, g))), top_champion)
        p.have(alone_envies(v, X, i, T + g) & envies(v, X, i, T + g), alone_envies, alone_champions)
        for h in pool:
            p.apply(swap_good, v[i], T, g, h)
        p.exhibit(T)


@lemma("foundations/swap-good", "Which of two goods is the better addition does not depend on the set")
def swap_good(p: Proof) -> None:
    u, (S,), (g, h) = p.valuation(), p.bundles("S"), p.goods("g h")
    p.assume(standard(u), ~S[g], ~S[h])
    p.show((u[S + h] < u[S + g]).eq(u[as_set(h)] < u[as_set(g)]))
    p.have((as_set(g) + S).eq(S + g) & (as_set(h) + S).eq(S + h), only=True)
    p.apply(cancel_set, u, as_set(h), as_set(g), S)


CHAIN_TOP = family(
    "foundations/chain-top", "One top serves a sole champion for {} pool goods", _chain_top, range(1, MOST_AGENTS - 1)
)
