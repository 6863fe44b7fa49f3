"""Evaluation with a budget of steps. Steps, unlike seconds, give the same answers on a slow machine."""

from collections.abc import Mapping, Sequence
from typing import Any

from smt_models.definitions.additive import shortcut
from smt_models.engines.budget import Budget, Exhausted
from smt_models.kernel.finite import World
from smt_models.kernel.terms import Sort, Term


class BoundedWorld(World):
    def __init__(self, agents: int, goods: int, steps: int | Budget) -> None:
        super().__init__(agents, goods)
        self.agents, self.goods = agents, goods
        self.budget = Budget(steps) if isinstance(steps, int) else steps

    def count(self, sort: Sort) -> int | None:
        """How many members the sort has, if they can be listed."""
        if sort in self._ranges:
            return len(self._ranges[sort])
        if isinstance(sort, str) or sort[0] not in self._ranges or (each := self.count(sort[1])) is None:
            return None
        return int(each ** len(self._ranges[sort[0]]))

    def members(self, sort: Sort) -> Sequence[Any]:
        if sort not in self._ranges and (count := self.count(sort)):
            if count > self.budget.left:  # nothing is spent, as nothing is listed
                raise Exhausted("the world is too large to search")
            self.budget.spend(count)
        return super().members(sort)

    def value(self, term: Term, env: Mapping[Term, Any]) -> Any:
        self.budget.spend(1)
        known = shortcut(self, term, env)
        return super().value(term, env) if known is None else known
