"""What Section 2.2 takes for granted about domination, and about an envied pool."""

from smt_models.foundations.rules import envied_core, lower_threshold, strong_is_envy
from smt_models.prelude import *

i, j, k = agents("i j k")
X, Y = variables("X Y", ALLOCATION)


@lemma("foundations/order-exists", "The agents can be put in order")
def order_exists(p: Proof) -> None:
    rank = variable("rank", ORDER)
    p.show(exists(rank, is_order(rank)))
    p.exhibit(p.function("rank", i, place(i)), by=[is_order])


@lemma("foundations/vip", "A gain for the first agent dominates")
def first_agent(p: Proof) -> None:
    v, (rank,), X = p.profile(), p.fix("rank", ORDER), p.allocation()
    (vip,) = agents("vip")
    p.show(exists(vip, improvable_for(v, X, vip) >> dominated(v, rank, X)))
    p.extremal(vip, TRUE, lambda a, b: rank[a] < rank[b])
    p.exhibit(vip, by=[improvable_for, dominated, dominates])


@lemma("foundations/pareto-dominates", "Pareto domination is domination")
def pareto_is_domination(p: Proof) -> None:
    v, (rank,), X = p.profile(), p.fix("rank", ORDER), p.allocation()
    p.show(pareto_improvable(v, X) >> dominated(v, rank, X))
    with p.proving(p.goal):
        p.obtain(exists(Y, efx(v, Y) & pareto_dominates(v, Y, X)), by=[pareto_improvable])
        p.use(pareto_dominates)
        p.extremal(k, v[k][Y[k]] > v[k][X[k]], lambda a, b: rank[a] < rank[b])
        p.have(dominates(v, rank, Y, X), dominates)
        p.qed(dominated)


@lemma("foundations/domination-transitive", "Domination is transitive")
def domination_transitive(p: Proof) -> None:
    v, (rank,), (X, Y, Z) = p.profile(), p.fix("rank", ORDER), p.fix("X Y Z", ALLOCATION)
    p.assume(is_order(rank), dominates(v, rank, Y, X), dominates(v, rank, Z, Y))
    p.show(dominates(v, rank, Z, X))
    for first, (old, new) in ((i, (X, Y)), (k, (Y, Z))):
        unchanged = forall(j, (rank[j] < rank[first]) >> v[j][new[j]].eq(v[j][old[j]]))
        p.obtain(exists(first, (v[first][new[first]] > v[first][old[first]]) & unchanged), by=[dominates])
    p.qed(dominates, is_order)


@lemma("foundations/undominated", "Some EFX allocation is dominated by no other")
def undominated(p: Proof) -> None:
    v, (rank,) = p.profile(), p.fix("rank", ORDER)
    p.assume(is_order(rank))
    p.show(exists(X, efx(v, X) & ~dominated(v, rank, X)))
    p.have(efx(v, p.function("Nothing", i, EMPTY)), efx, is_allocation, strongly_prefers)
    p.have(forall(X, ~dominates(v, rank, X, X)), dominates, only=True)
    by: list[Reason] = [is_order(rank), forall(X, ~dominates(v, rank, X, X)), domination_transitive]
    p.extremal(X, efx(v, X), lambda new, old: dominates(v, rank, new, old), by)
    p.exhibit(X, by=[dominated])


@lemma("foundations/efx-is-safe", "Nobody strongly envies a bundle of an EFX allocation")
def efx_is_safe(p: Proof) -> None:
    v, X, (j,) = p.profile(), p.allocation(), p.agents("j")
    p.assume(standing(v), efx(v, X))
    p.show(safe(v, X, X[j]))
    p.apply(strong_is_envy, u=v[j], S=X[j], T=X[j])
    p.qed(efx, safe)


@lemma("foundations/safe-bundles", "Safe bundles that leave nobody worse off are EFX")
def safe_bundles(p: Proof) -> None:
    v, X, Y = p.profile(), p.allocation(), p.allocation("Y")
    p.assume(is_allocation(Y), forall(i, safe(v, X, Y[i]) & (v[i][Y[i]] >= v[i][X[i]])))
    p.show(efx(v, Y))
    with p.proving(forall([i, j], ~strongly_envies(v, Y, i, Y[j]))):
        p.apply(lower_threshold, u=v[i], S=Y[j], T=Y[i], L=X[i])
        p.qed(safe)
    p.qed(efx)


@lemma("foundations/envied-pool", "If someone envies the pool, there is a Pareto improvement")
def envied_pool(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X), ~pool_unenvied(v, X))
    p.show(pareto_improvable(v, X))
    core = p.obtain(p.apply(envied_core, S=pool(X), by=[pool_unenvied, envied]))
    K = core.args[1].args[-1]
    p.obtain(exists(k, envies(v, X, k, K)), by=[envied])
    p.function("Y", i, ite(i.eq(k), K, X[i]))
    p.have(is_allocation(X), efx)
    p.have(is_allocation(Y), is_allocation, subset(K, pool(X)))
    p.apply(safe_bundles, by=[efx_is_safe])
    p.have(Y[k].eq(K))
    p.have(pareto_dominates(v, Y, X), pareto_dominates)
    p.qed(pareto_improvable)
