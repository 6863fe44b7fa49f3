"""`solve`: an EFX allocation with the guarantee of the theorem that applies."""

from typing import Literal

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver.auditing import audit
from efx_symbolic.solver.finishing.completion import complete, fill_slowly
from efx_symbolic.solver.finishing.greedy import Greedy
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.finishing.zero_goods import pass_on_zero_goods, pass_on_zero_goods_slowly
from efx_symbolic.solver.orders.profile import Profile, profile_of
from efx_symbolic.solver.paper_method import by_steps
from efx_symbolic.solver.reporting.narration import Trace, count
from efx_symbolic.solver.reporting.results import Solution
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.reallocation import SolverError
from efx_symbolic.solver.steps.theorems import Bound, bound_for, cycle_step, proof_step

METHODS = ("auto", "paper")
SPARE_STEPS_PER_AGENT = 20
"""How long `auto` goes on stepping once the guarantee is met."""
EXACT_SEARCH_LIMIT = 1_000_000

Status = Literal["solved", "no-complete-efx", "unknown"]


def solve(source: object, *, method: str = "auto", trace: bool = False) -> Solution:
    """Find an EFX allocation whose pool nobody envies. `source` is anything that `load_instance` reads.

    `method="paper"` takes only the steps of the proofs, from the empty allocation. With `trace`, the result's
    `steps` tell what was done. An allocation in the source is ignored. The same input gives the same output.
    """
    if method not in METHODS:
        raise InputError(f"the method must be 'auto' or 'paper', not {method!r}")
    instance = load_instance(source)
    profile = profile_of(instance)
    bound = bound_for(profile)
    story = Trace(instance, wanted=trace)
    status: Status = "solved"
    with Progress() as progress:
        if bound is None:
            status, bundles = _without_guarantee(profile, story, progress)
        elif method == "paper":
            bundles = by_steps(profile, story, progress)
        else:
            bundles = _greedily(profile, bound, story, progress)
    solved = instance.with_allocation(bundles)
    verdict = audit(solved)
    if not verdict.efx or (bound is not None and (len(verdict.unallocated) > bound.goods or verdict.pool_envied_by)):
        raise SolverError("the allocation failed its re-check by the agents' own values")
    return Solution(
        instance=solved,
        guarantee=_no_guarantee(status) if bound is None else _guarantee(bound, len(bundles)),
        steps=tuple(story.steps),
        warnings=profile.obstacles,
        status=status,
        theorem=None if bound is None else bound.theorem,
        max_unallocated=None if bound is None else bound.goods,
        pool_unenvied=not verdict.pool_envied_by,
    )


def _nothing(instance: Instance) -> Bundles:
    return (frozenset[int](),) * len(instance.agents)


def _greedily(profile: Profile, bound: Bound, story: Trace, progress: Progress) -> Bundles:
    bundles = _nothing(profile.instance)
    for aim in bound.aims:
        bundles = _down_to(aim, profile, bundles, story, progress)
        before = after = len(profile.instance.pool(bundles))
        if before:
            bundles = complete(profile, bundles, progress)
            after = len(profile.instance.pool(bundles))
            story.note("completion", f"A bounded search takes the pool from {count(before, 'good')} to {after}.")
        if after <= bound.goods:
            break
    return _noting_passes(bundles, pass_on_zero_goods(profile, bundles), story)


def _down_to(aim: int, profile: Profile, start: Bundles, story: Trace, progress: Progress) -> Bundles:
    """Greedy passes, with a step of the proof whenever one is stuck, until at most `aim` goods are left."""
    ledger = Ledger(profile.orders, start, strict=True)
    greedy = Greedy(ledger, progress)
    spare = SPARE_STEPS_PER_AGENT * len(profile.orders)
    while True:
        before = len(ledger.pool)
        greedy.run()
        bundles, pool = ledger.bundles(), frozenset(ledger.pool)
        if len(pool) < before:
            story.note("greedy", f"Unenvied agents take {count(before - len(pool), 'good')}, leaving {len(pool):,}.")
        if not pool:
            return bundles
        graph = ChampionGraph(profile.orders, bundles, pool)
        if len(pool) <= aim and not graph.enviers(pool):
            spare -= 1
        if spare < 0:
            return bundles
        move = cycle_step(profile, graph) if len(pool) <= aim else proof_step(profile, graph, graph.agents)
        if move is None:
            return bundles
        story.tell(bundles, move)
        greedy.resume_from(move.bundles)


def _without_guarantee(profile: Profile, story: Trace, progress: Progress) -> tuple[Status, Bundles]:
    """The steps that need only monotone valuations often end complete. If they do not, search exhaustively."""
    from efx_symbolic.solver.finishing.exact_search import ExactSearch, SearchLimitError

    instance = profile.instance
    bundles = by_steps(profile, story, progress) if profile.monotone else _nothing(instance)
    status: Status = "solved"
    if left := len(instance.pool(bundles)):
        status = "unknown"
        search = ExactSearch(instance.valuations, limit=EXACT_SEARCH_LIMIT, progress=progress)
        try:
            for size in range(left):
                if (found := search.leaving(size)) is not None:
                    status, bundles = "no-complete-efx" if size else "solved", found
                    story.note("exact-search", f"An EFX allocation leaves {count(size, 'good')}.")
                    break
                status = "no-complete-efx"
                leaves = f"leaves an unenvied pool of {count(size, 'good')}" if size else "is complete"
                story.note("exact-search", f"No EFX allocation {leaves}.")
        except SearchLimitError:
            story.note("exact-search", "The search reaches its limit.")
    pool_envied = bool(audit(instance.with_allocation(bundles)).pool_envied_by)

    def acceptable(other: Bundles) -> bool:
        verdict = audit(instance.with_allocation(other))
        return verdict.efx and (pool_envied or not verdict.pool_envied_by)

    before = len(instance.pool(bundles))
    bundles = fill_slowly(instance, bundles, acceptable)
    if (after := len(instance.pool(bundles))) < before:
        story.note("completion", f"Adding single goods takes the pool from {count(before, 'good')} to {after}.")
        status = status if after else "solved"
    return status, _noting_passes(bundles, pass_on_zero_goods_slowly(instance, bundles, acceptable), story)


def _noting_passes(before: Bundles, after: Bundles, story: Trace) -> Bundles:
    if passed := sum(len(old - new) for old, new in zip(before, after, strict=True)):
        story.note("zero-goods", f"Holders pass on {count(passed, 'good')} worth 0 to them and more to others.")
    return after


def _guarantee(bound: Bound, agents: int) -> str:
    scope = "at most two distinct valuations" if bound.theorem == "6.3" else count(agents, "agent")
    source = f"{bound.title}, for {scope}"
    if bound.goods == 0:
        return f"EFX, with no good unallocated ({source})"
    return f"EFX, with at most {count(bound.goods, 'good')} unallocated, and nobody envies the pool ({source})"


def _no_guarantee(status: Status) -> str:
    return (
        "none, as not every table is known to be nice cancelable; "
        + {
            "solved": "a complete EFX allocation was found all the same",
            "no-complete-efx": "exact search shows that no complete EFX allocation exists",
            "unknown": "exact search reached its limit before deciding whether a complete EFX allocation exists",
        }[status]
    )
