"""Sets and allocations that the prover may invent, for any number of agents."""

from smt_models.foundations.cores import is_top, top_exists
from smt_models.foundations.domination import order_exists, pareto_is_domination, undominated
from smt_models.foundations.moves import numbered
from smt_models.foundations.pools import apart
from smt_models.foundations.rules import envied_core, lower_threshold
from smt_models.prelude import *

i, j, m = agents("i j m")
(g,) = goods("g")
A, B, K, T = bundles("A B K T")
Y, Z = variables("Y Z", ALLOCATION)


@lemma("foundations/any-core", "Every set has a core: a safe subset that is envied if the set is")
def any_core(p: Proof) -> None:
    v, X, (S,) = p.profile(), p.allocation(), p.bundles("S")
    p.show(exists(K, subset(K, S) & safe(v, X, K) & (envied(v, X, S) >> envied(v, X, K))))
    core, (h,) = bundles("core")[0], goods("h")
    p.witness(p.instance(envied_core), core)
    p.specialize(p.goal, core)
    p.specialize(p.goal, EMPTY)
    p.witness(safe(v, X, EMPTY), m)
    p.witness(strongly_prefers(v[m], EMPTY, X[m]), h)
    p.by_instances()


@lemma("foundations/any-top", "Each bundle has a top for each pool good")
def any_top(p: Proof) -> None:
    v, X, (j,), (g,) = p.profile(), p.allocation(), p.agents("j"), p.goods("g")
    p.assume(standing(v), pool(X)[g])
    p.show(exists(T, is_top(v, X, j, g, T)))
    p.obtain(p.apply(top_exists, i=j))
    p.exhibit(T)


def _handed_out(k: int, p: Proof) -> None:
    v, X, a, S = p.profile(), p.allocation(), p.agents(numbered("a", k)), p.bundles(numbered("S", k))
    freed = union([pool(X), *(X[i] for i in a)])
    p.assume(efx(v, X), distinct(*a), disjoint(*S), *(subset(each, freed) for each in S))
    p.assume(*(safe(v, X, each) & (v[i][X[i]] <= v[i][each]) for i, each in zip(a, S, strict=True)))
    p.example(agents=k, goods=1, X=(0,) * k)
    p.show(exists(Z, efx(v, Z) & _changed(Z, X, a, S)))
    held = X[m]
    for agent, bundle in zip(a, S, strict=True):
        held = ite(m.eq(agent), bundle, held)
    p.function("Z", m, held)
    defined = p.facts[-1]
    with p.proving(forall([i, j], i.ne(j) >> disjoint(Z[i], Z[j]))) as is_apart:
        for x in (i, j):
            p.specialize(defined, x)
            p.instance(apart, X, x)
            for other in (*a, j):
                p.specialize(is_allocation(X), x, other)
        p.by_instances()
    with p.proving(forall([i, j], i.ne(j) >> ~strongly_prefers(v[i], Z[j], Z[i]))) as is_calm:
        p.specialize(defined, i)
        p.specialize(defined, j)
        p.specialize(efx(v, X), i, j)
        p.instance(lower_threshold, v[i], Z[j], Z[i], X[i])
        for bundle in S:
            p.specialize(safe(v, X, bundle), i)
        p.by_instances()
    p.have(efx(v, Z), is_apart, is_calm, efx, is_allocation, only=True)
    p.specialize(p.goal, Z)
    p.have(_changed(Z, X, a, S), defined, distinct(*a), only=True)
    p.by_instances()


def _changed(Z: Term, X: Term, a: tuple[Term, ...], S: tuple[Term, ...]) -> Term:
    others = forall(m, all_of(m.ne(i) for i in a) >> Z[m].eq(X[m]))
    return all_of([*(Z[i].eq(each) for i, each in zip(a, S, strict=True)), others])


def _trade(k: int, p: Proof) -> None:
    v, X, a, S = p.profile(), p.allocation(), p.agents(numbered("a", k)), p.bundles(numbered("S", k))
    freed = union([pool(X), *(X[i] for i in a)])
    p.assume(efx(v, X), distinct(*a), *(envies(v, X, i, each) for i, each in zip(a, S, strict=True)))
    p.assume(disjoint(*S), *(subset(each, freed) for each in S))
    p.example(agents=k, goods=k, X=(0,) * k, **{x.label: 1 << n for n, x in enumerate(S)})
    improves = efx(v, Z) & pareto_dominates(v, Z, X) & _changed(Z, X, a, S)
    p.show(all_of(safe(v, X, each) for each in S) >> exists(Z, improves))
    others = p.witness(p.instance(_HANDED_OUT[k]), Y)
    p.specialize(p.goal, Y)
    p.specialize(pareto_dominates(v, Y, X), a[0], which=1)
    p.witness(pareto_dominates(v, Y, X), j)
    p.specialize(others, j)
    p.by_instances()


_SIZES = range(1, 4)
_HANDED_OUT = family(
    "foundations/hand-out", "Safe bundles for {} of the agents, who do not lose, keep EFX", _handed_out, _SIZES
)
TRADE = family("foundations/trade", "Safe, better bundles for {} of the agents improve X", _trade, _SIZES)


@lemma(
    "foundations/maximal",
    "Some EFX allocation has no Pareto improvement, and no bundle can safely take a pool good at no loss",
)
def maximal(p: Proof) -> None:
    v, (X, start), rank = p.profile(), variables("X start", ALLOCATION), variable("rank", ORDER)

    def is_full(X: Term) -> Term:
        takes = pool(X)[g] & (v[i][X[i]] <= v[i][X[i] + g])
        return forall([i, g], takes >> ~safe(v, X, X[i] + g))

    p.show(exists(X, efx(v, X) & ~pareto_improvable(v, X) & is_full(X)))
    p.obtain(p.apply(order_exists))
    p.obtain(p.apply(undominated), start)
    p.instance(pareto_is_domination, v, rank, start)
    # Of those that are as good as an undominated one, take one with a smallest pool.
    as_good = exists(X, efx(v, X) & forall(i, v[i][start[i]] <= v[i][X[i]]))
    p.witness(p.specialize(as_good, start), j)
    smallest = p.witness(as_good, Y, least=pool(Y))
    no_worse = forall(i, v[i][start[i]] <= v[i][Y[i]])
    with p.proving(efx(v, Y) & no_worse):
        p.by_instances()
    with p.proving(pareto_improvable(v, Y) >> pareto_improvable(v, start)):
        p.obtain(exists(Z, efx(v, Z) & pareto_dominates(v, Z, Y)), by=[pareto_improvable])
        p.have(pareto_dominates(v, Z, start), pareto_dominates(v, Z, Y), no_worse, pareto_dominates, only=True)
        p.specialize(pareto_improvable(v, start), Z)
        p.by_instances()
    (taker, loser), (h,) = agents("taker loser"), goods("h")
    p.witness(is_full(Y), taker, h)
    given = p.witness(p.instance(_HANDED_OUT[1], v, Y, taker, Y[taker] + h), Z)
    changed = _changed(Z, Y, (taker,), (Y[taker] + h,))
    p.have(changed >> pool(Z).eq(pool(Y) - h), only=True)
    p.witness(p.specialize(smallest, Z), loser)
    p.specialize(given, loser)
    p.specialize(no_worse, loser)
    p.specialize(p.goal, Y)
    p.by_instances()


@lemma("foundations/cut", "A monotone agent can cut any set in two parts, and strongly prefer neither to the other")
def cut(p: Proof) -> None:
    u, (S,) = p.valuation(), p.bundles("S")
    p.assume(monotone(u))
    p.show(exists([A, B], disjoint(A, B) & S.eq(A + B) & ~strongly_prefers(u, A, B) & ~strongly_prefers(u, B, A)))

    def is_worse_part(A: Term) -> Term:
        return subset(A, S) & (u[A] <= u[S - A])

    # Make the worse part as good as can be, and then as large as can be.
    p.specialize(parts := exists(A, is_worse_part(A)), EMPTY)
    best = p.witness(parts, K, least=number(0, REAL) - u[K])
    p.specialize(best_parts := exists(A, is_worse_part(A) & (u[K] <= u[A])), K)
    largest = p.witness(best_parts, T, least=S - T)
    g, h = goods("g h")
    p.witness(strongly_prefers(u, S - T, T), g)
    p.witness(strongly_prefers(u, T, S - T), h)
    for small, large in ((EMPTY, S), (T, T + g), (T - h, T)):
        p.specialize(monotone(u), small, large)
    p.specialize(best, S - T - g)
    p.specialize(largest, T + g)
    p.specialize(p.goal, T, S - T)
    p.by_instances()
