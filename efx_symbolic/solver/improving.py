"""`improve`: one step of the proof, judged by the agents' own values."""

from collections.abc import Sequence
from typing import Literal

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.solver.auditing import audit
from efx_symbolic.solver.orders.profile import Profile, profile_of
from efx_symbolic.solver.reporting.narration import count, narrate
from efx_symbolic.solver.reporting.results import Improvement
from efx_symbolic.solver.runs import dominating_run, free_goods, ranked_values
from efx_symbolic.solver.steps.reallocation import Move, SolverError
from efx_symbolic.solver.steps.theorems import bound_for


def improve(source: object, *, order: Sequence[str] | None = None) -> Improvement:
    """From the source's EFX allocation to an EFX allocation that dominates it (Definition 2.3).

    `order` names the agents, the vip first. Those whom it omits follow in the order of the instance.
    Look at the result's `dominates`: with ties, or with few goods left, there may be no such step.
    """
    instance = load_instance(source)
    if instance.allocation is None:
        raise InputError('there is no allocation to improve: add "allocation": {agent: [good]} to the instance')
    start, ranking = instance.allocation, _ranking(instance, order)
    status: Literal["improved", "no-strict-gain", "no-step", "not-efx"]
    moves: list[Move] = []
    obstacles: tuple[str, ...] = ()
    if violations := audit(instance).violations:
        envy = f"{violations[0].agent} envies {violations[0].towards} even without {violations[0].removed}"
        status, guarantee = "not-efx", f"none: the allocation is not EFX, as {envy}"
    else:
        profile = profile_of(instance)
        obstacles = profile.obstacles
        if moves := dominating_run(profile, start, ranking):
            status, guarantee = "improved", "EFX, and it dominates the given allocation"
        elif moves := free_goods(profile, start):
            status, guarantee = "no-strict-gain", "EFX, with fewer goods unallocated; nobody loses, but nobody gains"
        else:
            status, guarantee = "no-step", f"none: {_why_no_step(profile, start)}"
    end = moves[-1].bundles if moves else start
    ended = instance.with_allocation(end)
    old, new = ranked_values(instance, start, ranking), ranked_values(instance, end, ranking)
    if moves and not (audit(ended).efx and (new > old if status == "improved" else new == old)):
        raise SolverError("the step failed its re-check by the agents' own values")
    names = tuple(instance.agents[agent] for agent in ranking)
    befores = [start, *(move.bundles for move in moves)]
    return Improvement(
        instance=ended,
        guarantee=guarantee,
        steps=tuple(narrate(instance, before, move) for before, move in zip(befores, moves, strict=False)),
        warnings=obstacles,
        status=status,
        case=moves[-1].case if status == "improved" else None,
        order=names,
        gainers=tuple(name for name, was, now in zip(names, old, new, strict=True) if now > was),
        losers=tuple(name for name, was, now in zip(names, old, new, strict=True) if now < was),
    )


def _ranking(instance: Instance, order: Sequence[str] | None) -> list[int]:
    if isinstance(order, str):
        raise InputError(f"the order must be a list of agents' names, not the text {order!r}")
    index = {name: agent for agent, name in enumerate(instance.agents)}
    ranking = []
    for name in order or ():
        if name not in index:
            known = ", ".join(map(repr, instance.agents[:10])) + (", ..." if len(instance.agents) > 10 else "")
            problem = "twice" if name in instance.agents else f"but the agents are {known}"
            raise InputError(f"the order names {name!r} {problem}")
        ranking.append(index.pop(name))
    return [*ranking, *index.values()]


def _why_no_step(profile: Profile, bundles: Bundles) -> str:
    bound, left = bound_for(profile), len(profile.instance.pool(bundles))
    if not profile.monotone:
        return "no step is valid for a table that is not monotone"
    if bound is None:
        return "no basic PI cycle was found, and the other steps need nice cancelable valuations"
    if left <= bound.goods:
        return (
            f"no basic PI cycle was found; {bound.title} promises a step only with at least "
            f"{count(bound.goods + 1, 'good')} in the pool, which holds {left}"
        )
    return f"no step gives a strict gain; {bound.title} promises one only when no two bundles tie in value"
