"""Lemma A.2: additive, budget-additive, unit-demand and multiplicative valuations are nice cancelable."""

from smt_models.definitions.valuation_classes import additive, budget_additive, multiplicative, unit_demand
from smt_models.paper.appendix import a_02_tie_breaking as tie_breaking
from smt_models.paper.appendix.witnesses import product_as_printed
from smt_models.prelude import *

S, T = bundles("S T")
(g,) = goods("g")
w = variable("w", VALUATION)

_PRODUCTS = Erratum(
    "A multiplicative valuation is printed as the plain product of its goods' values, which gives the empty bundle "
    "the value 1, though the paper's valuations give it 0. We take 1 off the product, which changes no comparison, "
    "and take every factor to be at least 1, as monotonicity demands. The lemma then holds.",
    [product_as_printed],
    kind="misprint",
)


@lemma("A.2/additive", "Additive valuations are nice cancelable", note="The paper cites this from earlier work.")
def additive_is_nice(p: Proof) -> None:
    u = p.valuation()
    p.assume(additive(u))
    p.show(nice_cancelable(u))
    p.apply(tie_breaking.additive_cancels)
    p.apply(tie_breaking.perturbation)


@lemma("A.2/budget-additive", "Budget-additive valuations are nice cancelable", note="The budget may also be 0.")
def budget_additive_is_nice(p: Proof) -> None:
    (u, total), (budget,) = p.fix("u total", VALUATION), p.fix("budget", REAL)
    p.assume(budget_additive(u, total, budget))
    p.example(agents=1, goods=2, u=(0, 2, 3, 4), total=(0, 2, 3, 5), budget=4)
    p.show(nice_cancelable(u))
    p.use(budget_additive)
    p.apply(additive_is_nice, total)
    p.obtain(exists(w, standard(w) & respects(w, total)), by=[nice_cancelable])
    p.have(respects(w, u), respects)
    p.apply(tie_breaking.additive_cancels, total)
    p.have(monotone(u), monotone)
    with p.proving(forall([S, T, g], (~S[g] & ~T[g] & (u[S + g] > u[T + g])) >> (u[S] > u[T]))) as cancels:
        tie_breaking.recursion(p, additive, total, S, g)
        tie_breaking.recursion(p, additive, total, T, g)
    p.have(cancelable(u), cancels, cancelable, only=True)
    p.qed(nice_cancelable)


@lemma(
    "A.2/unit-demand",
    "Unit-demand valuations are nice cancelable",
    note="The valuation may be 0 everywhere, where the paper's delta is undefined.",
)
def unit_demand_is_nice(p: Proof) -> None:
    u = p.valuation()
    p.assume(unit_demand(u))
    p.example(agents=1, goods=2, u=(0, 1, 2, 2))
    p.show(nice_cancelable(u))
    p.apply(tie_breaking.unit_demand_cancels)
    p.obtain(p.apply(tie_breaking.tie_breaker, u, number(1, REAL)))
    p.apply(tie_breaking.additive_cancels, w)
    p.have(standard(w), tie_breaking.cancels_both_ways, cancelable)
    p.qed(nice_cancelable)


@lemma("A.2/multiplicative", "Multiplicative valuations are nice cancelable", erratum=_PRODUCTS)
def multiplicative_is_nice(p: Proof) -> None:
    u = p.valuation()
    p.assume(multiplicative(u))
    p.example(agents=1, goods=2, u=(0, 1, 2, 5))
    p.show(nice_cancelable(u))
    with p.proving(forall([S, g], (~S[g] & (u[S] >= 0)) >> (u[S] <= u[S + g]))):
        p.qed(tie_breaking.recursion(p, multiplicative, u, S, g), ~S[g], u[S] >= 0, only=True)
    p.apply(tie_breaking.monotone_by_steps, by=[multiplicative])
    with p.proving(forall([S, T, g], (~S[g] & ~T[g]) >> (u[S + g] > u[T + g]).eq(u[S] > u[T]))) as cancels:
        p.qed(*(tie_breaking.recursion(p, multiplicative, u, A, g) for A in (S, T)), ~S[g], ~T[g], only=True)
    p.have(tie_breaking.cancels_both_ways(u), cancels, tie_breaking.cancels_both_ways, only=True)
    p.apply(tie_breaking.perturbation)


@lemma(
    "A.2",
    "The named classes of valuations are nice cancelable",
    note="Additive valuations, which the paper cites from earlier work, are included.",
    erratum=_PRODUCTS,
)
def classes_are_nice(p: Proof) -> None:
    (u, total), (budget,) = p.fix("u total", VALUATION), p.fix("budget", REAL)
    p.assume(any_of([additive(u), budget_additive(u, total, budget), unit_demand(u), multiplicative(u)]))
    p.show(nice_cancelable(u))
    for case in (additive_is_nice, budget_additive_is_nice, unit_demand_is_nice, multiplicative_is_nice):
        p.instance(case)
