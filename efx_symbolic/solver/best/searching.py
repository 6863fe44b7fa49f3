"""Choose the search that fits an instance, run it, and say what it has shown."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Literal, NamedTuple

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Additive, Table
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver import solving
from efx_symbolic.solver.best.contest import Contest, Unfinished
from efx_symbolic.solver.best.integers import scale_of
from efx_symbolic.solver.reporting.narration import count
from efx_symbolic.solver.reporting.results import Optimality, Solution, Step

MOST_ALLOCATIONS = 2**21
"""Up to this many, every allocation is tried."""
MOST_ALLOCATIONS_UNLESS_ADDITIVE = 10**8
"""Trying them all takes long by then, but HiGHS is given only additive valuations."""
MOST_AGENTS_FOR_HIGHS = 500
MOST_VALUES_FOR_HIGHS = 50_000

_FALLBACK = "The allocation shown is that of plain solve."


class _Method(NamedTuple):
    name: str
    search: Callable[[Contest], None]
    """It returns once the contest's best allocation, or the lack of one, is the answer."""
    tolerances: tuple[float, ...]
    """The gaps at which it may stop, the least first. There are none for a search in exact arithmetic."""


def search(
    instance: Instance, method: str, trace: bool, maximize: Literal["nash"] | None, envy_free: bool, deadline: float
) -> Solution:
    chosen, scale = _method_for(instance), scale_of(instance)
    plain = cache(lambda: solving.solve(instance, method=method, trace=trace))
    progress, stopped = Progress(), None
    contest = Contest(
        instance, scale, maximize=maximize is not None, envy_free=envy_free, deadline=deadline, progress=progress
    )
    # Plain solve cannot be stopped, and on a table it may take far longer than the search, so it then comes last.
    if method != "auto" or not any(isinstance(valuation, Table) for valuation in instance.valuations):
        contest.offer(plain().instance.allocation or ())
    try:
        with progress:
            if not contest.content:
                chosen.search(contest)
    except Unfinished as reason:
        stopped = str(reason)
    if contest.best is None:
        contest.offer(plain().instance.allocation or ())
    optimality, steps = _optimality(contest, chosen, stopped), _steps(plain(), contest) if trace else ()
    if contest.best is None:
        impossible: Literal["no-envy-free", "no-complete-efx"] = "no-envy-free" if envy_free else "no-complete-efx"
        return replace(plain(), status="unknown" if stopped else impossible, steps=steps, optimality=optimality)
    return Solution(
        instance=instance.with_allocation(contest.best),
        guarantee=f"EFX{' and envy-free' if envy_free else ''}, with no good unallocated (audited in exact arithmetic)",
        steps=steps,
        warnings=(),
        status="solved" if optimality.outcome in ("optimal", "found") else "unknown",
        theorem=None,
        max_unallocated=0,
        pool_unenvied=True,
        optimality=optimality,
    )


def _steps(plain: Solution, contest: Contest) -> tuple[Step, ...]:
    kept = contest.best in (None, plain.instance.allocation)
    return *plain.steps, Step("best", f"The search {'keeps' if kept else 'replaces'} the allocation of these steps.")


def _method_for(instance: Instance) -> _Method:
    n, m = len(instance.agents), len(instance.goods)
    additive = all(isinstance(valuation, Additive) for valuation in instance.valuations)
    most = MOST_ALLOCATIONS if additive else MOST_ALLOCATIONS_UNLESS_ADDITIVE
    if n ** min(m, most.bit_length()) <= most:
        from efx_symbolic.solver.best import exhaustive

        return _Method(exhaustive.NAME, exhaustive.search, ())
    size = f"{count(n, 'agent')} and {count(m, 'good')} pass the limit for a best or an envy-free allocation"
    if not additive:
        raise InputError(f"{size}: unless every valuation is additive, {most:,} allocations, and they have {n}^{m}")
    if n > MOST_AGENTS_FOR_HIGHS or n * m > MOST_VALUES_FOR_HIGHS:
        raise InputError(f"{size}: {MOST_AGENTS_FOR_HIGHS} agents and {MOST_VALUES_FOR_HIGHS:,} values")
    from efx_symbolic.solver.best import highs, proposals

    return _Method(highs.NAME, proposals.search, (proposals.TOLERANCE, proposals.WIDE_TOLERANCE))


def _optimality(contest: Contest, method: _Method, stopped: str | None) -> Optimality:
    wanted = f"complete {'envy-free ' if contest.envy_free else ''}EFX allocation"
    name, exact, gap = method.name, not method.tolerances, contest.gap if contest.maximize else None
    tolerance = None
    outcome: Literal["optimal", "found", "impossible", "best-so-far", "none-so-far"]
    if contest.content:
        outcome, name, exact = "found", "audit", True
        text = "Envy-free, according to the audit in exact arithmetic. Nothing was maximized."
    elif contest.best is None and stopped:
        outcome, exact = "none-so-far", False
        text = f"{stopped}. No {wanted} was found, nor ruled out by {name}. {_FALLBACK}"
    elif contest.best is None:
        outcome = "impossible"
        arithmetic = "in exact arithmetic" if exact else "in floating point, which is no proof"
        text = f"There is no {wanted}, according to {name} {arithmetic}. {_FALLBACK}"
    elif stopped and gap is not None:
        outcome, name, exact = "best-so-far", contest.ceiling_by, False
        text = f"{stopped}. This is the best {wanted} so far. The gap is {100 * gap:.3g}%, according to {name}."
    elif stopped:
        outcome, exact = "best-so-far", False
        text = f"{stopped}. This is the best {wanted} so far. The gap is unknown, as {name} did not finish."
    elif exact:
        outcome, gap, tolerance = "optimal", 0.0, 0.0
        text = f"Optimal among {wanted}s, according to {name} in exact arithmetic."
    else:
        outcome, name = "optimal", contest.ceiling_by
        tolerance = next(tolerance for tolerance in method.tolerances if gap is not None and gap <= tolerance)
        text = (
            f"Optimal among {wanted}s, to a tolerance of {100 * tolerance:g}%, according to {name} in floating point."
        )
    return Optimality(
        maximize="nash" if contest.maximize else None,
        envy_free=contest.envy_free,
        outcome=outcome,
        according_to=name,
        exact=exact,
        tolerance=tolerance,
        gap=gap,
        text=text,
    )
