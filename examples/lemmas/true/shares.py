# Inequalities that add up: over any number of agents, or over the goods of a bundle.
from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    GOOD,
    REAL,
    SET,
    Proof,
    additive,
    all_goods,
    as_set,
    count_of,
    counts_goods,
    ef1,
    envied,
    envy_free,
    everyone,
    exists,
    forall,
    fresh,
    has_maximin_share,
    is_allocation,
    is_complete,
    is_headcount,
    lemma,
    pareto_optimal,
    prop1,
    proportional,
    propx,
    sum_over,
    welfare,
)

(i, j), (g,), (P,) = fresh("i j", AGENT), fresh("g", GOOD), fresh("P", SET)


def additive_agents(p):
    v, X, (n,) = p.profile(), p.allocation(), p.fix("n", REAL)
    p.assume(forall(i, additive(v[i])), is_headcount(n))
    return v, X, n


@lemma("ef1-prop1", "A complete EF1 allocation is PROP1")
def ef1_prop1(p: Proof) -> None:
    v, X, n = additive_agents(p)
    p.assume(is_complete(X), ef1(v, X))
    p.show(prop1(v, X, n))


@lemma("propx-prop1", "PROPX implies PROP1")
def propx_prop1(p: Proof) -> None:
    v, X, n = additive_agents(p)
    p.assume(propx(v, X, n))
    p.show(prop1(v, X, n))


@lemma("proportional-mms", "A proportional share is a maximin share")
def proportional_mms(p: Proof) -> None:
    v, X, n = additive_agents(p)
    p.assume(proportional(v, X, n))
    p.show(forall(i, has_maximin_share(v[i], X[i])))


@lemma("list-scheduling", "Under EF1 for chores, each has her share and at most 1 - 1/n of one more chore")
def list_scheduling(p: Proof) -> None:
    cost, X, n = additive_agents(p)
    (a,), (M,), (most,) = p.agents("a"), p.bundles("M"), p.fix("most", REAL)
    p.assume(is_complete(X), all_goods(M), forall(g, cost[a][as_set(g)] <= most))
    p.assume(forall(j, exists(g, X[a][g] & (cost[a][X[a] - g] <= cost[a][X[j]]))))
    p.show(cost[a][X[a]] * n <= cost[a][M] + most * (n - 1))


@lemma("envy-free-welfare", "An envy-free allocation has at least the welfare of a lottery")
def envy_free_welfare(p: Proof) -> None:
    v, X, n = additive_agents(p)
    (M,) = p.bundles("M")
    p.assume(is_complete(X), all_goods(M), envy_free(v, X))
    p.show(welfare(v, X) * n >= sum_over(i, v[i][M]))


@lemma("count-the-poor", "Few agents can hold much: those with more than t are at most all goods over t")
def count_the_poor(p: Proof) -> None:
    u, X, (M,), (t,) = p.valuation(), p.allocation(), p.bundles("M"), p.fix("t", REAL)
    p.assume(additive(u), is_allocation(X), all_goods(M))
    p.show(count_of(i, u[X[i]] >= t) * t <= u[M])


@lemma("count-everyone", "The agents who envy and those who do not are n together")
def count_everyone(p: Proof) -> None:
    v, X, (n,) = p.profile(), p.allocation(), p.fix("n", REAL)
    p.assume(is_headcount(n))
    p.show((count_of(i, envied(v, X, X[i])) + count_of(i, ~envied(v, X, X[i]))).eq(n))


@lemma("welfare-three", "The welfare of three agents, written out")
def welfare_three(p: Proof) -> None:
    v, X, (a, b, c) = p.profile(), p.allocation(), p.agents("a b c")
    p.assume(everyone(a, b, c))
    p.show(welfare(v, X).eq(v[a][X[a]] + v[b][X[b]] + v[c][X[c]]))


@lemma("welfare-pareto", "An allocation of maximum welfare is Pareto optimal")
def welfare_pareto(p: Proof) -> None:
    v, X, (Y,) = p.profile(), p.allocation(), fresh("Y", ALLOCATION)
    p.assume(is_allocation(X), forall(Y, is_allocation(Y) >> (welfare(v, Y) <= welfare(v, X))))
    p.show(pareto_optimal(v, X))


@lemma("first-welfare-theorem", "A market equilibrium is Pareto optimal")
def first_welfare_theorem(p: Proof) -> None:
    v, X, price = p.profile(), p.allocation(), p.valuation("price")
    p.assume(additive(price), is_complete(X))
    p.assume(forall([i, P], (v[i][P] > v[i][X[i]]) >> (price[P] > price[X[i]])))
    p.assume(forall([i, P], (v[i][P] >= v[i][X[i]]) >> (price[P] >= price[X[i]])))
    p.show(pareto_optimal(v, X))


@lemma("equal-budgets", "Who spends as much as anyone, and only on her best buys, envies nobody")
def equal_budgets(p: Proof) -> None:
    v, X, price, (rate,) = p.profile(), p.allocation(), p.valuation("price"), p.fix("rate", (AGENT, REAL))
    p.assume(forall(i, additive(v[i]) & (rate[i] >= 0)), additive(price), forall([i, j], price[X[i]].eq(price[X[j]])))
    p.assume(forall([i, g], v[i][as_set(g)] <= rate[i] * price[as_set(g)]))
    p.assume(forall([i, g], X[i][g] >> (v[i][as_set(g)] >= rate[i] * price[as_set(g)])))
    p.show(envy_free(v, X))


@lemma("size-times-best", "A bundle is worth at most its size times the best good")
def size_times_best(p: Proof) -> None:
    u, number_of, (S,), (best,) = p.valuation(), p.valuation("number_of"), p.bundles("S"), p.goods("best")
    p.assume(additive(u), counts_goods(number_of), forall(g, S[g] >> (u[as_set(g)] <= u[as_set(best)])))
    p.show(u[S] <= number_of[S] * u[as_set(best)])
