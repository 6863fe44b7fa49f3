# False neighbours of the lemmas in ../true/shares.py and ../true/potentials.py.
from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    REAL,
    Proof,
    additive,
    all_goods,
    all_monotone,
    count_of,
    ef1,
    efx,
    envied,
    everyone,
    exists,
    forall,
    fresh,
    has_maximin_share,
    is_allocation,
    is_complete,
    is_headcount,
    lemma,
    nash_welfare,
    pareto_optimal,
    prop1,
    proportional,
    propx,
    welfare,
)

(i,), (Y,) = fresh("i", AGENT), fresh("Y", ALLOCATION)


def additive_agents(p):
    v, X, (n,) = p.profile(), p.allocation(), p.fix("n", REAL)
    p.assume(forall(i, additive(v[i])), is_headcount(n), is_complete(X))
    return v, X, n


@lemma("ef1-propx", "A complete EF1 allocation is PROPX")
def ef1_propx(p: Proof) -> None:
    v, X, n = additive_agents(p)
    p.assume(ef1(v, X))
    p.show(propx(v, X, n))


@lemma("prop1-ef1", "A complete PROP1 allocation is EF1")
def prop1_ef1(p: Proof) -> None:
    v, X, n = additive_agents(p)
    p.assume(prop1(v, X, n))
    p.show(ef1(v, X))


@lemma("mms-proportional", "A maximin share is a proportional share")
def mms_proportional(p: Proof) -> None:
    v, X, n = additive_agents(p)
    p.assume(forall(i, has_maximin_share(v[i], X[i])))
    p.show(proportional(v, X, n))


@lemma("pareto-welfare", "A Pareto optimal allocation has maximum welfare")
def pareto_welfare(p: Proof) -> None:
    v, X, _ = additive_agents(p)
    p.assume(pareto_optimal(v, X))
    p.show(forall(Y, is_allocation(Y) >> (welfare(v, Y) <= welfare(v, X))))


@lemma("count-overlapping", "Those with at least 1 are no more than the value of all goods, though bundles overlap")
def count_overlapping(p: Proof) -> None:
    u, X, (M,) = p.valuation(), p.allocation(), p.bundles("M")
    p.assume(additive(u), all_goods(M))
    p.show(count_of(i, u[X[i]] >= 1) <= u[M])


@lemma("efx-has-source", "In an EFX allocation, somebody is not envied")
def efx_has_source(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(all_monotone(v), efx(v, X))
    p.show(exists(i, ~envied(v, X, X[i])))


@lemma("nash-efx-two", "For two additive agents, a positive maximum of Nash welfare is EFX")
def nash_efx_two(p: Proof) -> None:
    v, X, (a, b) = p.profile(), p.allocation(), p.agents("a b")
    p.assume(everyone(a, b), forall(i, additive(v[i])), is_allocation(X), nash_welfare(v, X, a, b) > 0)
    p.assume(forall(Y, is_allocation(Y) >> (nash_welfare(v, Y, a, b) <= nash_welfare(v, X, a, b))))
    p.show(efx(v, X))
