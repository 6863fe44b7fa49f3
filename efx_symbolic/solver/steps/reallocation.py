"""One step of a proof, carried out on concrete goods."""

from collections.abc import Sequence
from typing import NamedTuple

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge


class Move(NamedTuple):
    case: str
    """The ID of the statement that vouches for the move."""
    bundles: Bundles
    edges: tuple[Edge, ...] = ()
    """The PI cycle, in the direction of its edges, if the move is one."""
    chain: tuple[int, ...] = ()
    """In a vip case, the agents that the proof calls 1..n."""
    payer: int | None = None
    """The last agent of the order, if nobody envies and the move is at her cost."""
    parts: tuple["Move", ...] = ()
    """If the move is made of two, those two. Only together do they dominate."""


def along(graph: ChampionGraph, case: str, edges: Sequence[Edge]) -> Move:
    """Lemma 3.5: the source of each edge takes the bundle that she envies."""
    return Move(case, graph.taken(edges), tuple(edges))


class SolverError(RuntimeError):
    """A proved step was not found, or a result failed its re-check. This is a bug, never the fault of the input."""
