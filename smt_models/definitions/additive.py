"""Additive valuations as the evaluator takes them, and a world that is quick on them."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from smt_models.definitions.champion_graph import most_envious
from smt_models.definitions.literature import mms_feasible
from smt_models.definitions.sums import as_sum
from smt_models.definitions.valuation_classes import additive, submodular
from smt_models.definitions.valuations import cancelable, monotone, nice_cancelable, non_degenerate
from smt_models.kernel.finite import World
from smt_models.kernel.terms import AGENT, VALUATION, Term, instance


class AdditiveValues:
    """`values[mask]` is the sum of the non-negative weights of the goods in the mask."""

    def __init__(self, weights: Sequence[int | Fraction]) -> None:
        if any(weight < 0 for weight in weights):
            raise ValueError("a weight is negative")
        self.weights = tuple(weights)
        self._sums: list[int | Fraction] = [0]
        for weight in weights:
            self._sums += [total + weight for total in self._sums]

    def __getitem__(self, mask: int) -> int | Fraction:
        return self._sums[mask]

    def __hash__(self) -> int:
        return hash(self.weights)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AdditiveValues) and self.weights == other.weights

    def has_ties(self) -> bool:
        return len(set(self._sums)) < len(self._sums)


def tie_free(weights: Sequence[int]) -> AdditiveValues:
    """The weights, scaled, with a tiny 2^k added to good k. Strict comparisons stay as they are."""
    return AdditiveValues([(weight << len(weights)) + (1 << k) for k, weight in enumerate(weights)])


def untied(weights: Sequence[int | Fraction]) -> list[Fraction]:
    """`tie_free` for any exact weights, scaled back to their size."""
    scale = lcm(*(weight.denominator for weight in weights))
    return [weight + Fraction(1 << k, scale << len(weights)) for k, weight in enumerate(weights)]


def mask(goods: Iterable[int]) -> int:
    return sum(1 << good for good in set(goods))


# Additive valuations are all of these. Lemma A.2 shows that they are nice cancelable.
TRUE_OF_ADDITIVE = (additive, monotone, cancelable, nice_cancelable, submodular, mms_feasible)


def known_of_additive(definition: Term, u: object) -> bool | None:
    """Whether u has the property, if it is additive and that tells without trying all pairs of bundles."""
    if not isinstance(u, AdditiveValues):
        return None
    return not u.has_ties() if definition is non_degenerate else definition in TRUE_OF_ADDITIVE or None


def shortcut(world: World, term: Term, env: Mapping[Term, Any]) -> bool | None:
    """The truth of a formula, where it can be had without trying all numbers or all sets."""
    if term.op == "exists" and (parts := as_sum(term)):
        agent, summand, s, claim = parts
        total = sum(world.value(summand, {**env, agent: k}) for k in world.members(AGENT))
        return bool(world.value(claim, {**env, s: total}))
    if term.op == "call" and len(term.args) == 2 and term.args[1].sort == VALUATION:
        return known_of_additive(term.args[0], world.value(term.args[1], env))
    return _most_envious(world, term, env) if term.op == "call" and term.args[0] is most_envious else None


def _most_envious(world: World, call: Term, env: Mapping[Term, Any]) -> bool:
    """Look for what the agent takes among the subsets of the set, not among all sets of goods."""
    T, body = instance(most_envious, call.args[1:]).args
    whole = taken = world.value(call.args[-1], env)
    while not world.value(body, {**env, T: taken}):
        if taken == 0:
            return False
        taken = (taken - 1) & whole
    return True


class AdditiveWorld(World):
    def value(self, term: Term, env: Mapping[Term, Any]) -> Any:
        known = shortcut(self, term, env)
        return super().value(term, env) if known is None else known


def frozen(value: Any) -> Any:
    """With tuples for its lists, as the evaluator takes a function."""
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value
