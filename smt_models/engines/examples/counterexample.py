"""Find values that refute a lemma, make them plain and small, and confirm them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from smt_models.definitions.additive import AdditiveValues, untied
from smt_models.definitions.allocations import is_allocation
from smt_models.definitions.valuations import cancelable, monotone, non_degenerate
from smt_models.engines.budget import Budget
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.finder import Effort, Example, ModelFinder, Question, Size
from smt_models.engines.examples.layouts import LAID_OUT
from smt_models.engines.examples.shrinking import is_small, shrunk
from smt_models.engines.examples.wide import WideWorld
from smt_models.kernel.terms import AGENT, ALLOCATION, PROFILE, VALUATION, Refused, Term, variable
from smt_models.language.entries import Lemma
from smt_models.language.formulas import forall, subterms

Given = tuple[int, int, Mapping[Term, Any]]  # agents, goods, and values for some variables

_QUESTIONS_FOR_GIVEN = 5
_STEPS_TO_WISH, _STEPS_TO_SHRINK, _STEPS_TO_CONFIRM, _STEPS_OF_KERNEL = 300_000, 400_000, 15_000_000, 50_000


@dataclass
class Tried:
    """For each size, and for each example that was given, whether it was searched to the end."""

    sizes: dict[Size, bool] = field(default_factory=dict)
    given: list[bool] = field(default_factory=list)


def find_counterexample(
    lemma: Lemma, effort: Effort, given: Sequence[Given] = (), tried: Tried | None = None
) -> Example | None:
    """Confirmed values under which the hypotheses hold and the conclusion fails. Fills in `tried`."""
    search, tried = ModelFinder(lemma.variables, [*lemma.hypotheses, ~lemma.conclusion], effort), tried or Tried()
    tried.sizes, budget = search.tried, search.budget.part(effort.steps * _QUESTIONS_FOR_GIVEN)
    for n, m, values in (example for example in given if example[2]):
        tried.given.append(False)
        with suppress(Refused):
            if found := _extending(search, Example(n, m, values), budget):
                if confirms(found, search.formulas):
                    return found
            else:
                tried.given[-1] = True
    sizes = [(n, m) for n, m, values in given if not values and n <= effort.agents and m <= effort.goods]
    for found, size in search.examples(sizes):
        found = _plainest(search, found, size, lemma.variables)
        try:
            if confirms(found, search.formulas):
                return found
        except Refused:  # a larger one could not be confirmed either
            return None
    return None


def _valuations(values: Mapping[Term, Any]) -> list[Any]:
    return [u for x, value in values.items() for u in {VALUATION: [value], PROFILE: value}.get(x.sort, ())]


def _mapped(change: Callable[[AdditiveValues], Any], value: Any) -> Any:
    """The value, with each additive valuation in it changed."""
    if isinstance(value, AdditiveValues):
        return change(value)
    return tuple(_mapped(change, part) for part in value) if isinstance(value, tuple) else value


def _extending(search: ModelFinder, given: Example, budget: Budget) -> Example | None:
    """The given values with whatever else it takes. A published instance often leaves its ties to the reader."""
    kinds = [True] if all(isinstance(u, AdditiveValues) for u in _valuations(given.values)) else []
    if not kinds or any(x.sort in (VALUATION, PROFILE) for x in search.variables if x not in given.values):
        kinds.append(False)
    choices = [given.values]
    if non_degenerate in subterms(search.formulas):
        broken = {x: _mapped(_without_ties, value) for x, value in given.values.items()}
        choices += [broken] * (broken != given.values)
    for additive in kinds:
        for fixed in choices:
            if found := search.answer(Question(Size(given.agents, given.goods, additive), fixed), budget):
                return _smaller(found, search.formulas, {x: v for x, v in given.values.items() if fixed[x] == v})
    return None


def _without_ties(u: AdditiveValues) -> AdditiveValues:
    return AdditiveValues(untied(u.weights)) if u.has_ties() else u


def _wishes(variables: Sequence[Term]) -> Iterator[Term]:
    i = variable("i", AGENT)
    for x in variables:
        if x.sort == ALLOCATION:
            yield is_allocation(x)
        for usual in (monotone, cancelable) if x.sort in (VALUATION, PROFILE) else ():
            yield usual(x) if x.sort == VALUATION else forall(i, usual(x[i]))


def _plainest(search: ModelFinder, found: Example, size: Size, variables: Sequence[Term]) -> Example:
    """A counterexample says more if it has small numbers, and exploits no usual hypothesis that the lemma omits."""
    granted: list[Term] = []

    def layout() -> dict[Term, Any]:
        return {x: found.values[x] for x in variables if x.sort in LAID_OUT}

    for wish in _wishes(variables):
        budget = Budget(_STEPS_TO_WISH)
        with suppress(Refused):
            better = found if WideWorld(size.agents, size.goods, budget).value(wish, found.values) else None
            for fixed in (layout(), search.places):
                better = better or search.answer(Question(size, fixed), budget, [*granted, wish])
            if better:
                found, granted = better, [*granted, wish]
    formulas, most = [*search.formulas, *granted], 2 << size.goods  # values without ties need about half of that
    found = _smaller(found, formulas, {})
    with suppress(Refused):
        if not all(is_small(u, most) for u in _valuations(found.values)):
            whole = search.answer(Question(size, layout(), most=most), Budget(_STEPS_TO_WISH), granted)
            found = _smaller(whole, formulas, {}) if whole else found
    return found


def _smaller(found: Example, formulas: Sequence[Term], kept: Mapping[Term, Any]) -> Example:
    world = WideWorld(found.agents, found.goods, _STEPS_TO_SHRINK)
    return replace(found, values=shrunk(found.values, formulas, world, kept))


def confirms(example: Example, formulas: Sequence[Term]) -> bool:
    """Direct evaluation from the definitions, on plain tables and with no shortcut for additive values.

    The kernel's evaluator has to agree, if the example is small enough for it.
    """
    n, m = example.agents, example.goods
    env = {x: _mapped(lambda u: tuple(u[S] for S in range(1 << m)), value) for x, value in example.values.items()}
    wide, kernel = WideWorld(n, m, _STEPS_TO_CONFIRM), BoundedWorld(n, m, _STEPS_OF_KERNEL)
    with suppress(Refused):
        if not all(kernel.value(formula, env) for formula in formulas):
            return False
    return all(wide.value(formula, env) for formula in formulas)
