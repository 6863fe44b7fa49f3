"""Which theorem applies to a profile, and which of its steps applies to an allocation."""

from typing import NamedTuple

from efx_symbolic.solver.basic_cycles import basic_cycle, take_from_pool
from efx_symbolic.solver.champions import ChampionGraph
from efx_symbolic.solver.moves import Move, SolverError
from efx_symbolic.solver.profile import Profile
from efx_symbolic.solver.rings import ring_step
from efx_symbolic.solver.two_valuations import two_valuations_step

_DEEP_THEOREMS = {3: "6.1", 4: "5.1", 5: "five-agents"}


class Bound(NamedTuple):
    """Every EFX allocation that leaves more than `goods` goods is dominated by another."""

    goods: int
    theorem: str

    @property
    def title(self) -> str:
        return "the five-agent theorem" if self.theorem == "five-agents" else f"Theorem {self.theorem}"


def bound_for(profile: Profile) -> Bound | None:
    n = len(profile.orders)
    if profile.obstacles:
        return None
    if len(profile.classes) <= 2:
        return Bound(0, "6.3")
    return Bound(n - 3, _DEEP_THEOREMS[n]) if n in _DEEP_THEOREMS else Bound(n - 2, "4.1")


def cycle_step(profile: Profile, graph: ChampionGraph) -> Move | None:
    """A step in which nobody loses, and someone takes a bundle that she envies."""
    move = basic_cycle(graph) or take_from_pool(graph)
    if move or profile.obstacles or not graph.pool:
        return move
    if len(profile.classes) <= 2:
        return two_valuations_step(graph, profile.classes)
    return ring_step(graph) if len(graph.pool) >= len(graph.agents) - 1 else None


def proof_step(profile: Profile, graph: ChampionGraph, vip: int) -> Move | None:
    """A step from a strict EFX allocation in which nobody loses or the vip gains.

    It is None only when the allocation is within the bound and its pool is not envied.
    """
    move = cycle_step(profile, graph)
    bound = bound_for(profile)
    if move or bound is None or len(graph.pool) <= bound.goods:
        return move
    if bound.theorem in _DEEP_THEOREMS.values() and len(graph.pool) == bound.goods + 1:
        from efx_symbolic.solver.deep_step import deep_step

        move = deep_step(graph, bound.theorem, vip)
    if move is None:
        raise SolverError(f"the step of {bound.theorem} was not found, with {len(graph.pool)} goods in the pool")
    return move
