"""Moves in words."""

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.solver.orders.levels import Bundle
from efx_symbolic.solver.reporting.results import Step
from efx_symbolic.solver.steps.champions import Edge
from efx_symbolic.solver.steps.reallocation import Move

_MOST_NAMES = 12


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


class Trace:
    """The steps so far, if they are wanted: putting them in words takes longer than taking them."""

    def __init__(self, instance: Instance, *, wanted: bool) -> None:
        self._instance, self.wanted = instance, wanted
        self.steps: list[Step] = []

    def tell(self, before: Bundles, move: Move) -> None:
        if self.wanted:
            self.steps.append(narrate(self._instance, before, move))

    def note(self, case: str, text: str) -> None:
        if self.wanted:
            self.steps.append(Step(case, text))


def narrate(instance: Instance, before: Bundles, move: Move) -> Step:
    if move.parts:
        first, then = move.parts
        opening, ending = narrate(instance, before, first), narrate(instance, first.bundles, then)
        return Step(move.case, f"{opening.text} Then {ending.case} applies. {ending.text}")
    if not move.edges:
        changes = zip(instance.agents, before, move.bundles, strict=True)
        exchanges = [
            f"{agent} takes {_listed(instance, new)} in place of {_listed(instance, old)}"
            for agent, old, new in changes
            if old != new
        ]
        text = f"{_setting(instance, move)}Exchange: {'; '.join(exchanges)}."
    else:
        takes = "; ".join(_taking(instance, edge) for edge in move.edges)
        text = f"{_heading(instance, move.edges)}: {takes}."
    if released := instance.pool(move.bundles) - instance.pool(before):
        text += f" Back to the pool: {_listed(instance, released)}."
    return Step(move.case, text)


def _listed(instance: Instance, bundle: Bundle) -> str:
    names = instance.names_of(bundle)
    if len(names) > _MOST_NAMES:
        names[_MOST_NAMES - 1 :] = [f"and {len(names) - _MOST_NAMES + 1:,} more"]
    return "{" + ", ".join(names) + "}"


def _setting(instance: Instance, move: Move) -> str:
    if move.payer is not None:
        return f"Nobody envies, and {instance.agents[move.payer]} is last in the order, so she may lose. "
    if not move.chain:
        return ""
    names = [instance.agents[agent] for agent in move.chain]
    return f"{names[0]} envies {names[-1]}, and the champions form the chain {' -> '.join(reversed(names))}. "


def _heading(instance: Instance, edges: tuple[Edge, ...]) -> str:
    if edges[0].target is None:
        return "The pool is envied"
    if len(edges) == 1:
        return "Self-champion"
    cycle = " -> ".join(instance.agents[edge.source] for edge in (*edges, edges[0]))
    return f"{'PI' if any(edge.added or edge.removed for edge in edges) else 'Envy'} cycle {cycle}"


def _taking(instance: Instance, edge: Edge) -> str:
    if edge.target is None:
        origin = "the pool"
    else:
        origin = "her own bundle" if edge.target == edge.source else f"the bundle of {instance.agents[edge.target]}"
    if edge.removed:
        origin += f" less its bottom {_listed(instance, edge.removed)}"
    if edge.added:
        origin += f" plus {_listed(instance, edge.added)}"
    return f"{instance.agents[edge.source]} takes {_listed(instance, edge.bundle)}, from {origin}"
