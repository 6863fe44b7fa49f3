"""Find a small concrete example of some formulas: the hypotheses of a lemma, or those and its negated conclusion."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.layouts import Layout, Layouts
from smt_models.engines.examples.sampling import sample
from smt_models.engines.examples.skolem import skolemized
from smt_models.kernel.terms import AGENT, VALUATION, Refused, Sort, Term
from smt_models.language.entries import Lemma
from smt_models.language.formulas import named_agents, subterms


@dataclass(frozen=True)
class Effort:
    """The largest worlds that are tried, and the steps that one question to Z3 may take."""

    agents: int
    goods: int
    table_goods: int
    steps: int


QUICK = Effort(agents=3, goods=5, table_goods=5, steps=60_000)
THOROUGH = Effort(agents=5, goods=12, table_goods=7, steps=1_500_000)
_QUESTIONS, _QUESTIONS_A_TURN = 7, 3  # how many times an effort's steps there are in all, and for one size at a time
_SAMPLED_GOODS, _SAMPLED_STEPS = 4, 4000  # past this, chance finds little that it has not found already
_CHEAP_GOODS = 6  # past these, one more good costs as much as two more agents
_FEW_STEPS = 100_000  # for a first question in which the sets are unknown too
_FEW_LAYOUTS, _MANY_LAYOUTS = 16, 60


@dataclass(frozen=True)
class Example:
    """`values` are as the kernel's `World` takes them. They include witnesses beside the variables asked for."""

    agents: int
    goods: int
    values: Mapping[Term, Any]


@dataclass(frozen=True)
class Size:
    agents: int
    goods: int
    additive: bool  # or else valuations are tables

    def is_within(self, other: "Size") -> bool:
        return self.additive == other.additive and self.agents <= other.agents and self.goods <= other.goods


@dataclass(frozen=True)
class Question:
    """Is there an example of this size with these values? `alike` are pairs of goods whose swap keeps them."""

    size: Size
    fixed: Mapping[Term, Any]
    alike: Sequence[tuple[int, int]] = ()
    most: int | None = None  # if valuations are to be made of whole numbers up to this


def _involves_agents(sort: Sort) -> bool:
    return sort == AGENT or (isinstance(sort, tuple) and any(map(_involves_agents, sort)))


def speaks_of_agents(terms: Sequence[Term]) -> bool:
    return any(_involves_agents(term.sort) or term.op == "headcount" for term in subterms(terms))


class ModelFinder:
    """Each size has a first turn, for what is quick or promising, and a late one for the rest.

    `tried` says, for each size that gave no example, whether it was searched to the end.
    """

    def __init__(self, variables: Sequence[Term], formulas: Sequence[Term], effort: Effort) -> None:
        self.formulas, self._effort, self._stated = skolemized(formulas), effort, variables
        self.variables = list(dict.fromkeys([*variables, *(x for formula in self.formulas for x in formula.free)]))
        self.budget = Budget(effort.steps * _QUESTIONS)
        self.tried: dict[Size, bool] = {}
        everyone = named_agents(formulas)
        terms = subterms([*variables, *formulas])
        numbered = any(term.op == "place" for term in terms)
        self.places = {x: k for k, x in enumerate(everyone) if x.op == "var" and not numbered}
        plural = speaks_of_agents(terms)
        self._headcounts = [len(everyone)] if everyone else range(1, effort.agents + 1) if plural else [1]
        self._has_valuations = any(term.sort == VALUATION for term in terms)
        self._crowded: list[Size] = []  # where unknown sets were too much for a few steps
        self._closed: dict[Size, list[Layout]] = {}

    def answer(self, question: Question, budget: Budget, wishes: Sequence[Term] = ()) -> Example | None:
        """None if there is no such example. Raises Exhausted past the budget."""
        # Chance settles most built-in lemmas, and these two are slow to load.
        from smt_models.engines.examples.solving import solve
        from smt_models.engines.examples.wide import WideWorld

        size, formulas = question.size, [*self.formulas, *wishes]
        world = WideWorld(size.agents, size.goods, budget)
        values = solve(
            self.variables,
            formulas,
            world,
            question.fixed,
            additive=size.additive,
            alike=question.alike,
            most=question.most,
        )
        return None if values is None else Example(size.agents, size.goods, values)

    def examples(self, first: Sequence[tuple[int, int]] = ()) -> Iterator[tuple[Example, Size]]:
        """`first` are sizes (agents, goods) to try before the rest."""
        asked = [(Size(n, m, additive=True), late) for n, m in first for late in (False, True)]
        for size, late in dict.fromkeys([*asked, *self._turns()]):
            if self.budget.left <= 0:
                return
            if self.tried.get(size) or (late and size not in self.tried):
                continue
            self.tried[size] = False
            try:
                turn = self._late_turn if late else self._first_turn
                if found := turn(size, self.budget.part(self._effort.steps * _QUESTIONS_A_TURN)):
                    yield found, size
            except Exhausted:
                continue
            except Refused:
                del self.tried[size]

    def _turns(self) -> list[tuple[Size, bool]]:
        """Small worlds first. A lone agent makes a poor example, so two are preferred. Tables lag behind."""
        most = {True: self._effort.goods, False: self._effort.table_goods if self._has_valuations else 0}
        sizes = [Size(n, m, kind) for kind in most for n in self._headcounts for m in range(1, most[kind] + 1)]

        def lateness(turn: tuple[Size, bool]) -> tuple[int, ...]:
            size, late = turn
            n, m, table = size.agents, size.goods, not size.additive
            return n + m + max(0, m + table - _CHEAP_GOODS) + 2 * ((n == 1) + table + late), late, table, n == 1, n

        return sorted(((size, late) for size in sizes for late in (False, True)), key=lateness)

    def _first_turn(self, size: Size, budget: Budget) -> Example | None:
        n, m = size.agents, size.goods
        if size.additive and m <= _SAMPLED_GOODS:
            world = BoundedWorld(n, m, budget.part(_SAMPLED_STEPS))
            if (values := sample(self.variables, self.formulas, n, m, self.places, world)) is not None:
                return Example(n, m, values)
        if not any(other.is_within(size) for other in self._crowded):
            with suppress(Exhausted):
                return self._at_once(size, budget.part(min(_FEW_STEPS, self._effort.steps)))
            self._crowded.append(size)
        layouts = list(islice(self._layouts(size, budget), _FEW_LAYOUTS))
        promising = [each for each in layouts if each.waste <= max(layouts[0].waste, (layouts[0].waste[0], 1))]
        found = self._one_by_one(size, promising, budget)
        self.tried[size] = len(self._closed[size]) == len(layouts) < _FEW_LAYOUTS
        return found

    def _late_turn(self, size: Size, budget: Budget) -> Example | None:
        layouts: list[Layout] = []
        with suppress(Exhausted):
            layouts += islice(self._layouts(size, budget.part(self._effort.steps)), _MANY_LAYOUTS)
            if len(layouts) < _MANY_LAYOUTS:
                found = self._one_by_one(size, layouts, budget)
                self.tried[size] = len(self._closed[size]) == len(layouts)
                return found
        with suppress(Exhausted):
            return self._at_once(size, budget.part(self._effort.steps))
        return self._one_by_one(size, layouts, budget)

    def _at_once(self, size: Size, budget: Budget) -> Example | None:
        found = self.answer(Question(size, self.places), budget)
        self.tried[size] = not found
        return found

    def _layouts(self, size: Size, budget: Budget) -> Layouts:
        return Layouts(self._stated, self.formulas, BoundedWorld(size.agents, size.goods, budget))

    def _one_by_one(self, size: Size, layouts: Sequence[Layout], budget: Budget) -> Example | None:
        closed = self._closed.setdefault(size, [])
        for layout in (layout for layout in layouts if layout not in closed):
            with suppress(Exhausted):
                if found := self.answer(Question(size, layout.values, layout.alike), budget.part(self._effort.steps)):
                    return found
                closed.append(layout)
        return None


def find_example(lemma: Lemma, effort: Effort, first: Sequence[tuple[int, int]] = ()) -> Example | None:
    """Values under which the lemma's hypotheses hold. `first` are sizes (agents, goods) to try before the rest."""
    return next((found for found, _ in ModelFinder(lemma.variables, lemma.hypotheses, effort).examples(first)), None)
