# Take an allocation that cannot be improved, and improve it wherever the claim fails.
from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    GOOD,
    REAL,
    SET,
    Proof,
    additive,
    all_monotone,
    as_set,
    ef1,
    efx,
    envied,
    envies,
    everyone,
    exists,
    forall,
    fresh,
    is_allocation,
    is_complete,
    lemma,
    nash_welfare,
    pareto_optimal,
    pool,
    subset,
    welfare,
)

(i, j), (g,), (Y,) = fresh("i j", AGENT), fresh("g", GOOD), fresh("Y", ALLOCATION)


@lemma("ef1-exists", "Any number of monotone agents have a complete EF1 allocation")
def ef1_exists(p: Proof) -> None:
    v = p.profile()
    p.assume(all_monotone(v))
    p.show(exists(Y, is_complete(Y) & ef1(v, Y)))


@lemma("chores-ef1-exists", "So have agents with monotone costs for chores")
def chores_ef1_exists(p: Proof) -> None:
    cost = p.profile("cost")
    up_to_one = (cost[i][Y[i]] <= cost[i][Y[j]]) | exists(g, Y[i][g] & (cost[i][Y[i] - g] <= cost[i][Y[j]]))
    p.assume(all_monotone(cost))
    p.show(exists(Y, is_complete(Y) & forall([i, j], up_to_one)))


@lemma("eqx-exists", "If each good is worth something to all, some complete allocation is equitable up to any good")
def eqx_exists(p: Proof) -> None:
    v = p.profile()
    p.assume(forall(i, additive(v[i])), forall([i, g], v[i][as_set(g)] > 0))
    p.show(exists(Y, is_complete(Y) & forall([i, j, g], Y[j][g] >> (v[j][Y[j] - g] <= v[i][Y[i]]))))


@lemma("pareto-optimal-above", "Each allocation is matched or dominated by a Pareto optimal one")
def pareto_optimal_above(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(is_allocation(X))
    p.show(exists(Y, pareto_optimal(v, Y) & forall(i, v[i][Y[i]] >= v[i][X[i]])))


@lemma("efx-with-source", "An EFX allocation can be rotated until somebody is not envied")
def efx_with_source(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(all_monotone(v), efx(v, X))
    p.show(exists(Y, efx(v, Y) & pool(Y).eq(pool(X)) & exists(i, ~envied(v, Y, Y[i]))))


@lemma("pareto-optimal-sink", "In a Pareto optimal allocation, somebody envies nobody")
def pareto_optimal_sink(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(pareto_optimal(v, X))
    p.show(exists(i, forall(j, ~envies(v, X, i, X[j]))))


@lemma("welfare-highest-bidder", "Under maximum welfare, each good goes to an agent who values it most")
def welfare_highest_bidder(p: Proof) -> None:
    v, X, (a, b), (h,) = p.profile(), p.allocation(), p.agents("a b"), p.goods("h")
    p.assume(forall(i, additive(v[i])), is_allocation(X), X[a][h])
    p.assume(forall(Y, is_allocation(Y) >> (welfare(v, Y) <= welfare(v, X))))
    p.show(v[a][as_set(h)] >= v[b][as_set(h)])


@lemma("nash-ef1-two", "For two additive agents, a positive maximum of Nash welfare is EF1")
def nash_ef1_two(p: Proof) -> None:
    v, X, (a, b) = p.profile(), p.allocation(), p.agents("a b")
    p.assume(everyone(a, b), forall(i, additive(v[i])), is_allocation(X), nash_welfare(v, X, a, b) > 0)
    p.assume(forall(Y, is_allocation(Y) >> (nash_welfare(v, Y, a, b) <= nash_welfare(v, X, a, b))))
    p.show(ef1(v, X))


@lemma("nash-pareto-three", "For three monotone agents, a positive maximum of Nash welfare is Pareto optimal")
def nash_pareto_three(p: Proof) -> None:
    v, X, listed = p.profile(), p.allocation(), p.agents("a b c")
    p.assume(everyone(*listed), all_monotone(v), is_allocation(X), nash_welfare(v, X, *listed) > 0)
    p.assume(forall(Y, is_allocation(Y) >> (nash_welfare(v, Y, *listed) <= nash_welfare(v, X, *listed))))
    p.show(pareto_optimal(v, X))


@lemma("nash-pairs-ef1", "If no two additive agents can raise their positive Nash product, the allocation is EF1")
def nash_pairs_ef1(p: Proof) -> None:
    v, X, (P,) = p.profile(), p.allocation(), fresh("P", SET)
    no_gain = v[i][P] * v[j][X[i] + X[j] - P] <= nash_welfare(v, X, i, j)
    p.assume(forall(i, additive(v[i]) & (v[i][X[i]] > 0)), is_allocation(X))
    p.assume(forall([i, j, P], (i.ne(j) & subset(P, X[i] + X[j])) >> no_gain))
    p.show(ef1(v, X))


@lemma("nash-gift", "If no gift of one good raises a Nash product, an envied bundle has a good that ends the envy")
def nash_gift(p: Proof) -> None:
    v, X, (a, b) = p.profile(), p.allocation(), p.agents("a b")
    p.assume(additive(v[a]), additive(v[b]), is_allocation(X), v[b][X[b]] > 0, envies(v, X, a, X[b]))
    p.assume(forall(g, X[b][g] >> (v[a][X[a] + g] * v[b][X[b] - g] <= nash_welfare(v, X, a, b))))
    p.show(exists(g, X[b][g] & ~envies(v, X, a, X[b] - g)))


@lemma("nash-small-goods", "If no gift raises a Nash product and each good is worth at most t, envy is at most t")
def nash_small_goods(p: Proof) -> None:
    v, X, (a, b), (t,) = p.profile(), p.allocation(), p.agents("a b"), p.fix("t", REAL)
    p.assume(additive(v[a]), additive(v[b]), is_allocation(X), a.ne(b), v[b][X[b]] > 0)
    p.assume(forall(g, X[b][g] >> (v[a][X[a] + g] * v[b][X[b] - g] <= nash_welfare(v, X, a, b))))
    p.assume(forall(g, v[a][as_set(g)] <= t))
    p.show(v[a][X[b]] <= v[a][X[a]] + t)


@lemma("welfare-no-swap", "Under maximum welfare, no two agents gain together by swapping their bundles")
def welfare_no_swap(p: Proof) -> None:
    v, X, (a, b) = p.profile(), p.allocation(), p.agents("a b")
    p.assume(is_allocation(X), forall(Y, is_allocation(Y) >> (welfare(v, Y) <= welfare(v, X))))
    p.show(v[a][X[b]] + v[b][X[a]] <= v[a][X[a]] + v[b][X[b]])
