"""Look for a counterexample with a prescribed symmetry. It has far fewer unknowns; finding none proves nothing."""

from typing import Any

from efx_symbolic.checker.search_question import Case, Question
from efx_symbolic.checker.search_rules import TRUE, Clause, Encoding


class Rotated(Encoding):
    """The goods lie on as many rings of n as there is room for. The next agent has the same values, a turn further."""

    def __init__(self, question: Question) -> None:
        super().__init__(question, Case("shape", ()))  # no X, since the rings have used up the names of the goods
        n, goods = question.agents, range(question.goods)
        on_rings = question.goods - question.goods % n
        turned_back = [[g - g % n + (g - agent) % n if g < on_rings else g for g in goods] for agent in range(n)]
        self._for_first = [
            [sum(1 << to[g] for g in goods if mask >> g & 1) for mask in range(1 << len(goods))] for to in turned_back
        ]

    def less(self, agent: int, s: int, t: int) -> int:
        return super().less(0, self._for_first[agent][s], self._for_first[agent][t])

    def variable(self, *meaning: Any) -> int:
        kind, agent, *masks = meaning
        return super().variable(kind, 0, *(self._for_first[agent][mask] for mask in masks))

    def hypotheses(self) -> list[Clause]:
        return [[TRUE]]
