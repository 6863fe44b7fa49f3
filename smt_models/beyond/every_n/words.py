"""The words of the proof. None of them occurs in the statement of the theorem."""

from smt_models.prelude import *

CORES: Sort = (GOOD, SET_FOR_EACH)

x, y, k = agents("x y k")
(g,) = goods("g")
Y = variable("Y", ALLOCATION)


@definition(PROFILE, ORDER, ALLOCATION, AGENT)
def progress(v: Term, rank: Term, X: Term, w: Term) -> Term:
    """In some EFX allocation an agent gains, and nobody before her loses. If w is last in the order, she is not w."""
    none_before_loses = forall(x, (rank[x] < rank[k]) >> (v[x][Y[x]] >= v[x][X[x]]))
    counts = k.ne(w) | exists(x, rank[w] < rank[x])
    return exists([Y, k], efx(v, Y) & envies(v, X, k, Y[k]) & none_before_loses & counts)


@definition(PROFILE, ALLOCATION, CORES)
def are_cores(v: Term, X: Term, K: Term) -> Term:
    """K[g][x] is a core of X[x] + g: a subset that someone envies and nobody strongly envies."""
    return forall([g, x], pool(X)[g] >> (subset(K[g][x], X[x] + g) & envied(v, X, K[g][x]) & safe(v, X, K[g][x])))


@definition(PROFILE, ORDER, ALLOCATION, CORES, AGENT, AGENT)
def calm(v: Term, rank: Term, X: Term, K: Term, e: Term, w: Term) -> Term:
    """Nobody is envied, e is last in the order, and she prefers no other's bundle and none of her cores to X[w]."""
    others = forall(x, x.ne(e) >> ((rank[x] < rank[e]) & (v[e][X[x]] <= v[e][X[w]])))
    return envy_free(v, X) & e.ne(w) & others & forall(g, pool(X)[g] >> (v[e][K[g][e]] <= v[e][X[w]]))


@definition(PROFILE, ORDER, ALLOCATION, CORES, AGENT, AGENT)
def free_edge(v: Term, rank: Term, X: Term, K: Term, e: Term, w: Term) -> Term:
    """The edge from e to w, which needs no good."""
    return envies(v, X, e, X[w]) | calm(v, rank, X, K, e, w)


@definition(ORDER, AGENT, AGENT)
def numbering(pos: Term, e: Term, w: Term) -> Term:
    """The agents have the numbers from 1, for e, up to that of w, with no gap and no number twice."""
    between = forall(x, (pos[x] >= 1) & (pos[x] <= pos[w]))
    no_gap = forall(x, x.eq(e) | exists(y, pos[x].eq(pos[y] + 1)))
    return pos[e].eq(1) & between & no_gap & forall([x, y], pos[x].eq(pos[y]) >> x.eq(y))


@definition(PROFILE, ALLOCATION, CORES, ORDER, AGENT, AGENT)
def is_ring(v: Term, X: Term, K: Term, pos: Term, e: Term, w: Term) -> Term:
    """Only j + 1 champions an agent j < n, except that agent 1 may champion n - 1."""
    along = pos[x].eq(pos[y] + 1) | (x.eq(e) & pos[w].eq(pos[y] + 1))
    return numbering(pos, e, w) & forall([g, x, y], (pool(X)[g] & y.ne(w) & envies(v, X, x, K[g][y])) >> along)


@definition(PROFILE, ALLOCATION, AGENT)
def unenvied_but(v: Term, X: Term, w: Term) -> Term:
    return forall(x, x.ne(w) >> ~envied(v, X, X[x]))


@definition(PROFILE, ALLOCATION, CORES, ORDER, AGENT, AGENT)
def is_strict(v: Term, X: Term, K: Term, pos: Term, e: Term, w: Term) -> Term:
    """The exception of `is_ring` does not occur: agent 1 never champions n - 1."""
    return forall([g, y], (pool(X)[g] & pos[w].eq(pos[y] + 1)) >> ~envies(v, X, e, K[g][y]))
