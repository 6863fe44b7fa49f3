"""Runs of steps that end in a gain by the agents' own values. With ties, a step may gain in the tie-break alone."""

from collections.abc import Iterator, Sequence
from itertools import chain

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.instances.values import Value
from efx_symbolic.solver.finishing.completion import fill
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.orders.profile import Profile
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.reallocation import Move
from efx_symbolic.solver.steps.theorems import cycle_step, proof_step

SPARE_TIED_STEPS = 100
"""A run may be as long as there are pool goods to place, and this much longer."""
MOST_SHUFFLES = 16
SHUFFLE_WORK = 10_000_000
"""Shuffled tie-breaks, times the cube of agents times goods: a search for a cycle that fails follows every step."""


def ranked_values(instance: Instance, bundles: Bundles, ranking: Sequence[int]) -> list[Value]:
    """One allocation dominates another exactly when this list is greater."""
    return [instance.valuations[agent].value(bundles[agent]) for agent in ranking]


def dominating_run(profile: Profile, start: Bundles, ranking: Sequence[int]) -> list[Move]:
    """Moves that end in an allocation that dominates `start`, or none. Without ties, one move."""
    if not profile.monotone:
        return []
    if move := _untied_step(profile, start):
        return [move]
    instance = profile.instance
    old = ranked_values(instance, start, ranking)
    if old == ranked_values(instance, (frozenset(range(len(instance.goods))),) * len(start), ranking):
        return []  # nobody could gain even from all the goods
    shuffles = min(MOST_SHUFFLES, SHUFFLE_WORK // (len(start) * len(instance.goods)) ** 3)
    for run in _runs(profile, start, ranking, shuffles):
        moves = []
        for move in run:
            moves.append(move)
            new = ranked_values(instance, move.bundles, ranking)
            if new > old:
                return moves
            if shuffles and new == old and (last := _untied_step(profile, move.bundles)):
                return [*moves, last]
    return []


def _untied_step(profile: Profile, bundles: Bundles) -> Move | None:
    """A Pareto improvement by the agents' own values."""
    return cycle_step(profile, ChampionGraph(profile.orders, bundles, profile.instance.pool(bundles), strict=False))


def _runs(profile: Profile, start: Bundles, ranking: Sequence[int], shuffles: int) -> Iterator[Iterator[Move]]:
    # Breaking ties for each agent's own goods makes a gain in the tie-break alone least likely. Breaking them alike
    # keeps equal valuations equal.
    free = free_goods(profile, start)
    filled = free[0].bundles if free else start
    yield chain(free, _strict_steps(profile.favouring_holders(filled), filled, ranking))
    yield _strict_steps(profile, start, ranking)
    if shuffles:
        lean = _without_idle_goods(profile.instance, start)
        opening = [] if lean == start else [Move("idle-goods", lean)]
        for seed in range(shuffles):
            yield chain(opening, _strict_steps(profile.shuffled(seed), lean, ranking))


def _strict_steps(profile: Profile, bundles: Bundles, ranking: Sequence[int]) -> Iterator[Move]:
    graph = ChampionGraph(profile.orders, bundles, profile.instance.pool(bundles))
    if not graph.is_efx():
        return
    for _ in range(len(graph.pool) + SPARE_TIED_STEPS):
        if (move := proof_step(profile, graph, ranking)) is None:
            return
        yield move
        graph = ChampionGraph(profile.orders, move.bundles, profile.instance.pool(move.bundles))


def _without_idle_goods(instance: Instance, bundles: Bundles) -> Bundles:
    """Each agent gives up the goods that add nothing to her bundle. With monotone valuations that keeps EFX."""
    lean = []
    for valuation, bundle in zip(instance.valuations, bundles, strict=True):
        worth = valuation.value(bundle)
        for good in sorted(bundle):
            if valuation.value(bundle - {good}) == worth:
                bundle -= {good}
        lean.append(bundle)
    return tuple(lean)


def free_goods(profile: Profile, start: Bundles) -> list[Move]:
    """Hand out the pool goods that can be added without strong envy: self-champions, once ties are broken."""
    if profile.obstacles:
        return []
    ledger = Ledger(profile.orders, start, strict=False)
    fill(ledger)
    return [] if ledger.bundles() == start else [Move("3.6", ledger.bundles())]
