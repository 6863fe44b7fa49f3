"""Which theorem applies to a profile, and which of its steps applies to an allocation."""

from collections.abc import Sequence
from typing import NamedTuple

from efx_symbolic.solver.orders.profile import Profile
from efx_symbolic.solver.steps.basic_cycles import basic_cycle, take_from_pool
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.every_n import every_n_step
from efx_symbolic.solver.steps.reallocation import Move, SolverError
from efx_symbolic.solver.steps.rings import ring_step
from efx_symbolic.solver.steps.two_valuations import two_valuations_step

_DEEP_THEOREMS = {3: "6.1", 4: "5.1", 5: "five-agents"}
_EVERY_N = "n-minus-3"
_TITLES = {"five-agents": "the five-agent theorem", _EVERY_N: "the n-3 theorem"}


class Bound(NamedTuple):
    """Every EFX allocation that leaves more than `goods` goods is dominated by another."""

    goods: int
    theorem: str

    @property
    def title(self) -> str:
        return _TITLES.get(self.theorem, f"Theorem {self.theorem}")

    @property
    def aims(self) -> tuple[int, ...]:
        """The pool sizes at which `solve` tries its bounded search, in turn, until the bound is met.

        That search comes before the n-3 step, so that the step changes only those results that miss its bound.
        """
        return (self.goods + 1, self.goods) if self.theorem == _EVERY_N else (self.goods,)


def bound_for(profile: Profile) -> Bound | None:
    n = len(profile.orders)
    if profile.obstacles:
        return None
    if len(profile.classes) <= 2:
        return Bound(0, "6.3")
    return Bound(n - 3, _DEEP_THEOREMS.get(n, _EVERY_N))


def cycle_step(profile: Profile, graph: ChampionGraph) -> Move | None:
    """A step in which nobody loses, and someone takes a bundle that she envies."""
    move = basic_cycle(graph) or take_from_pool(graph)
    if move or profile.obstacles or not graph.pool:
        return move
    if len(profile.classes) <= 2:
        return two_valuations_step(graph, profile.classes)
    return ring_step(graph) if len(graph.pool) >= len(graph.agents) - 1 else None


def proof_step(profile: Profile, graph: ChampionGraph, ranking: Sequence[int]) -> Move | None:
    """A step from a strict EFX allocation to one that dominates it in the order `ranking`.

    It is None only when the allocation is within the bound and its pool is not envied.
    """
    move = cycle_step(profile, graph)
    bound = bound_for(profile)
    if move or bound is None or len(graph.pool) <= bound.goods:
        return move
    if bound.theorem == _EVERY_N:
        return every_n_step(graph, ranking)
    if bound.theorem in _DEEP_THEOREMS.values() and len(graph.pool) == bound.goods + 1:
        from efx_symbolic.solver.steps.deep_step import deep_step

        move = deep_step(graph, bound.theorem, ranking[0])
    if move is None:
        raise SolverError(f"the step of {bound.theorem} was not found, with {len(graph.pool)} goods in the pool")
    return move
