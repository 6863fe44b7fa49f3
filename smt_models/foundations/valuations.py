"""The classes of valuations are defined one good at a time. These rules say what that means for whole sets."""

from collections.abc import Callable
from functools import partial

from smt_models.definitions.valuation_classes import additive, submodular, unit_demand
from smt_models.prelude import *

any_set, R = bundles("Q R")
(g,) = goods("g")


def good_by_good(p: Proof, claim: Callable[[Term], Term], S: Term) -> None:
    """The claim holds of S, unless it fails for a set R that is empty, or holds of R less its good g."""
    general = forall(any_set, claim(any_set))
    p.specialize(general, S)
    smallest = p.witness(general, R, least=R)
    p.good_of(R, g)
    p.specialize(smallest, R - g)


@lemma("foundations/additive", "An additive valuation adds up over disjoint sets")
def additive_on_sets(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(additive(u), disjoint(S, T))
    p.show(u[S + T].eq(u[S] + u[T]))
    good_by_good(p, lambda R: disjoint(S, R) >> u[S + R].eq(u[S] + u[R]), T)
    p.specialize(additive(u), S + (R - g), g)
    p.specialize(additive(u), R - g, g)
    p.by_instances()


@lemma("foundations/unit-demand", "Under unit demand, a union is worth no more than its better part")
def unit_demand_on_sets(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(unit_demand(u), disjoint(S, T))
    p.example(agents=1, goods=2, u=(0, 1, 2, 2))
    p.show((u[S + T] <= u[S]) | (u[S + T] <= u[T]))
    good_by_good(p, lambda R: disjoint(S, R) >> ((u[S + R] <= u[S]) | (u[S + R] <= u[R])), T)
    p.specialize(unit_demand(u), S + (R - g), g)
    p.specialize(unit_demand(u), R - g, g)
    p.by_instances()


def _is_monotone(kind: Term, p: Proof) -> None:
    u, (S, T) = p.valuation(), bundles("S T")
    p.assume(kind(u))
    p.example(agents=1, goods=1, u=(0, 1))
    p.show(monotone(u))
    p.witness(monotone(u), S, T)
    good_by_good(p, lambda R: disjoint(S, R) >> (u[S] <= u[S + R]), T - S)
    p.specialize(kind(u), S + (R - g), g)
    p.specialize(kind(u), g)
    p.by_instances()


additive_is_monotone = lemma("foundations/additive/monotone", "An additive valuation is monotone")(
    partial(_is_monotone, additive)
)
unit_demand_is_monotone = lemma("foundations/unit-demand/monotone", "A unit-demand valuation is monotone")(
    partial(_is_monotone, unit_demand)
)


@lemma(
    "foundations/submodular",
    "Under submodularity, a union and an intersection are together worth no more than the two sets",
)
def submodular_on_sets(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    common = S - (S - T)
    p.assume(submodular(u))
    p.show(u[S + T] + u[common] <= u[S] + u[T])
    good_by_good(p, lambda R: disjoint(S, R) >> (u[S + R] - u[S] <= u[common + R] - u[common]), T - S)
    p.specialize(p.specialize(submodular(u), common + (R - g), S + (R - g)), g)
    p.by_instances()


@lemma(
    "foundations/cancel-with-ties/part",
    "Under cancelability, even with ties, a strict preference survives the loss of a common set",
)
def cancel_part(p: Proof) -> None:
    u, (S, T, C) = p.valuation(), p.bundles("S T C")
    p.assume(cancelable(u), disjoint(S, C), disjoint(T, C))
    p.show((u[S + C] < u[T + C]) >> (u[S] < u[T]))
    good_by_good(p, lambda R: (disjoint(S + T, R) & (u[S + R] < u[T + R])) >> (u[S] < u[T]), C)
    p.specialize(cancelable(u), T + (R - g), S + (R - g), g)
    p.by_instances()


@lemma(
    "foundations/cancel-with-ties",
    "Under cancelability, even with ties, a strict preference holds of what the two sets do not share",
)
def cancel_common(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(cancelable(u))
    p.show((u[S] < u[T]) >> (u[S - T] < u[T - S]))
    p.instance(cancel_part, u, S - T, T - S, S - (S - T))
    p.by_instances()
