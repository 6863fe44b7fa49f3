"""Find a counterexample, make it plain and small, and confirm it."""

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from smt_models.definitions.allocations import is_allocation
from smt_models.definitions.valuations import cancelable, monotone
from smt_models.engines.budget import Budget
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.cases import Example, mapped, valuations_in
from smt_models.engines.examples.finder import ModelFinder
from smt_models.engines.examples.layouts import LAID_OUT
from smt_models.engines.examples.shrinking import is_small, shrunk
from smt_models.engines.examples.skolem import skolemized
from smt_models.engines.examples.wide import WideWorld
from smt_models.engines.tuning import MANY, SEVERAL, SHARE
from smt_models.kernel.terms import AGENT, ALLOCATION, PROFILE, VALUATION, Refused, Term, variable
from smt_models.language.formulas import forall


def find_counterexample(
    finder: ModelFinder,
    first: Sequence[tuple[int, int]] = (),
    given: Sequence[Example] = (),
    known: Sequence[Example] = (),
) -> Example | None:
    """A confirmed example of the finder's formulas. The other arguments are those of `ModelFinder.examples`."""
    candidates = {each.source: each.values for each in (*given, *known)}
    with suppress(Refused):  # what is too large to confirm ends the search, as the rest is larger still
        for found in finder.examples(first, given, known):
            if found.source:
                kept = [x for x, value in candidates[found.source].items() if value == found.values[x]]
                found = _smaller(found, finder.formulas, kept)
            else:
                found = _plainest(finder, found)
            if judge := confirmed_by(found, finder.stated_formulas):
                return replace(found, confirmed_by=judge)
    return None


def _wishes(variables: Sequence[Term]) -> Iterator[Term]:
    i = variable("i", AGENT)
    for x in variables:
        if x.sort == ALLOCATION:
            yield is_allocation(x)
        for usual in (monotone, cancelable) if x.sort in (VALUATION, PROFILE) else ():
            yield usual(x) if x.sort == VALUATION else forall(i, usual(x[i]))


def _plainest(finder: ModelFinder, found: Example) -> Example:
    """A counterexample says more if it has small numbers, and exploits no usual hypothesis that the lemma omits."""
    size, variables, granted = found.size, finder.stated_variables, list[Term]()

    def layout() -> dict[Term, Any]:
        return {x: found.values[x] for x in variables if x.sort in LAID_OUT}

    for wish in _wishes(variables):
        budget = Budget(2 * SHARE)
        with suppress(Refused):
            better = found if WideWorld(size.agents, size.goods, budget).value(wish, found.values) else None
            for fixed in (layout(), finder.places):
                better = better or finder.answer(size, fixed, budget, [*granted, wish])
            if better:
                found, granted = replace(found, values=better.values), [*granted, wish]
    formulas, most = [*finder.formulas, *granted], 2 << size.goods  # values without ties need about half of that
    found = _smaller(found, formulas, {})
    with suppress(Refused):
        is_large = not all(is_small(u, most) for u in valuations_in(found.values))
        if is_large and (whole := finder.answer(size, layout(), Budget(2 * SHARE), granted, most=most)):
            found = _smaller(replace(found, values=whole.values), formulas, {})
    return found


def _smaller(found: Example, formulas: Sequence[Term], kept: Container[Term]) -> Example:
    world = WideWorld(found.size.agents, found.size.goods, 3 * SHARE)
    return replace(found, values=shrunk(found.values, formulas, world, kept))


def confirmed_by(example: Example, formulas: Sequence[Term]) -> str | None:
    """Which evaluator finds the formulas true, on plain tables and with no shortcut for additive values.

    The kernel's has the last word wherever it can go through all cases. Raises Refused if neither can.
    """
    n, m = example.size.agents, example.size.goods
    env = {x: mapped(lambda u: tuple(u[S] for S in range(1 << m)), value) for x, value in example.values.items()}
    wide, judge = WideWorld(n, m, 2 * MANY * SHARE), "kernel"
    for formula, with_witnesses in zip(formulas, skolemized(formulas), strict=True):
        try:
            holds = BoundedWorld(n, m, SEVERAL * SHARE).value(formula, env)
        except Refused:
            holds, judge = wide.value(with_witnesses, env), "fast evaluator"
        if not holds:
            return None
    return judge
