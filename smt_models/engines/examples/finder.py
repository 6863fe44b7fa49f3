"""The ways to find a concrete example of some formulas: a lemma's hypotheses, or those and its negated conclusion."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, product
from typing import Any

from smt_models.definitions.additive import AdditiveValues, untied
from smt_models.definitions.valuation_classes import additive
from smt_models.definitions.valuations import monotone, non_degenerate
from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.cases import KINDS, Example, Kind, Size, mapped
from smt_models.engines.examples.layouts import Layout, Layouts
from smt_models.engines.examples.sampling import sample
from smt_models.engines.examples.skolem import skolemized
from smt_models.engines.tuning import EASY_GOODS, FEW, MANY, SEVERAL, SHARE, SOME
from smt_models.kernel.terms import AGENT, PROFILE, VALUATION, Refused, Sort, Term
from smt_models.language.entries import Lemma
from smt_models.language.formulas import named_agents, subterms, unfolded


@dataclass(frozen=True)
class Effort:
    """The largest worlds that are tried, and the ticks of one question to Z3. A search has those of SEVERAL."""

    agents: int
    goods: int
    table_goods: int
    steps: int


QUICK = Effort(agents=3, goods=5, table_goods=5, steps=SHARE * 2 // 5)
THOROUGH = Effort(agents=5, goods=12, table_goods=7, steps=SHARE * 10)


def _involves_agents(sort: Sort) -> bool:
    return sort == AGENT or (isinstance(sort, tuple) and any(map(_involves_agents, sort)))


def speaks_of_agents(terms: Sequence[Term]) -> bool:
    return any(_involves_agents(term.sort) or term.op == "headcount" for term in subterms(terms))


def _never_negative(fact: Term) -> Iterator[Term]:
    """The valuations, and the whole profiles, that the fact plainly says are monotone."""
    op, args = fact.op, fact.args
    if op == "call":
        yield from args[1:] if args[0] in (monotone, additive) else _never_negative(unfolded(fact))
    elif op == "and":
        yield from (u for part in args for u in _never_negative(part))
    elif op == "forall":
        yield from (u.args[0] for u in _never_negative(args[-1]) if u.op == "at" and u.args[1] in args[:-1])


class ModelFinder:
    """`tried` says, for each size or candidate that gave no example, whether it was searched to the end."""

    def __init__(self, variables: Sequence[Term], formulas: Sequence[Term], effort: Effort) -> None:
        self.stated_variables, self.stated_formulas = variables, formulas
        self.formulas, self._effort = skolemized(formulas), effort
        self.variables = list(dict.fromkeys([*variables, *(x for formula in self.formulas for x in formula.free)]))
        self.tried: dict[Size | Example, bool] = {}
        self.methods: dict[str, None] = {}  # those that were begun
        self.on_change: Callable[[], object] = lambda: None  # called whenever one begins
        everyone = named_agents(formulas)
        terms = subterms([*variables, *formulas])
        numbered = any(term.op == "place" for term in terms)
        self.places = {x: k for k, x in enumerate(everyone) if x.op == "var" and not numbered}
        plural = speaks_of_agents(terms)
        self._headcounts = [len(everyone)] if everyone else range(1, effort.agents + 1) if plural else [1]
        usual = {u for formula in self.formulas for u in _never_negative(formula)}
        usual |= {v for v in self.variables if v.sort == PROFILE and everyone and usual >= {v[i] for i in everyone}}
        self.may_be_negative = any(x.sort in (VALUATION, PROFILE) and x not in usual for x in self.variables)
        self._has_valuations = any(term.sort == VALUATION for term in terms)
        self._crowded: list[Size] = []  # where unknown sets were too much for a short question
        self._closed: dict[Size, list[Layout]] = {}

    def answer(
        self, size: Size, fixed: Mapping[Term, Any], budget: Budget, wishes: Sequence[Term] = (), **options: Any
    ) -> Example | None:
        """An example with these values, or None if there is none. `options` are those of `solve`."""
        from smt_models.engines.examples.solving import (
            solve,  # chance settles most built-in lemmas, and Z3 loads slowly
        )

        values = solve(self.variables, [*self.formulas, *wishes], size, fixed, budget, **options)
        return None if values is None else Example(size, values)

    def examples(
        self, first: Sequence[tuple[int, int]] = (), given: Sequence[Example] = (), known: Sequence[Example] = ()
    ) -> Iterator[Example]:
        """The `given` candidates come first and the `known` ones last. `first` are sizes (agents, goods) to prefer."""
        asked = [(turn, Example(Size(n, m))) for n, m in first for turn in ("first", "late")]
        turns = [*(("given", each) for each in given), *asked, *self._turns(), *(("known", each) for each in known)]
        sizes_budget = Budget(self._effort.steps * SEVERAL)
        for turn, case in turns:
            key, budget = (case, Budget(MANY * SHARE)) if case.values else (case.size, sizes_budget)
            for way in (way for way in WAYS if way.turn == turn and way.applies(case.size)):
                if budget.left <= 0 or self.tried.get(key) or (turn == "late" and key not in self.tried):
                    break
                self.tried[key], self.methods[way.name] = False, None
                self.on_change()
                ticks = int(way.shares * SHARE)
                try:
                    if found := way.find(self, case, budget, ticks if case.values else min(ticks, self._effort.steps)):
                        yield replace(found, source=case.source, names=case.names, method=way.name)
                        break
                except Exhausted:
                    continue
                except Refused:  # the formulas range over too much
                    if not case.values:
                        del self.tried[key]
                    break

    def _turns(self) -> list[tuple[str, Example]]:
        """Small worlds first. A lone agent makes a poor example, so two are preferred. Tables lag behind."""
        tables = self._effort.table_goods * self._has_valuations
        most = (self._effort.goods, tables, min(tables, FEW) * self.may_be_negative)
        turns = []
        for lag, kind in enumerate(KINDS):
            for n, m, late in product(self._headcounts, range(1, most[lag] + 1), (False, True)):
                lateness = n + m + max(0, m + lag - EASY_GOODS) + 2 * ((n == 1) + lag + late)
                turns.append(((lateness, late, lag, n == 1, n), "late" if late else "first", Size(n, m, kind)))
        return [(turn, Example(size)) for _, turn, size in sorted(turns, key=lambda each: each[0])]

    def _evaluated(self, case: Example, budget: Budget, ticks: int) -> Example | None:
        """The candidate with whatever else it takes. A published instance often leaves its ties to the reader."""
        lacks_one = any(x.sort in (VALUATION, PROFILE) for x in self.variables if x not in case.values)
        kinds: list[Kind] = [case.size.kind, "table"] if lacks_one else [case.size.kind]
        choices = [case.values]
        if non_degenerate in subterms(self.formulas):
            broken = {x: mapped(_without_ties, value) for x, value in case.values.items()}
            choices += [broken] * (broken != case.values)
        budget = budget.part(ticks)
        for kind, fixed in product(dict.fromkeys(kinds), choices):
            if found := self.answer(replace(case.size, kind=kind), fixed, budget):
                return found
        self.tried[case] = True
        return None

    def _sampled(self, case: Example, budget: Budget, ticks: int) -> Example | None:
        n, m = case.size.agents, case.size.goods
        values = sample(self.variables, self.formulas, n, m, self.places, BoundedWorld(n, m, budget.part(ticks)))
        return None if values is None else Example(case.size, values)

    def _at_once(self, case: Example, budget: Budget, ticks: int) -> Example | None:
        found = self.answer(case.size, self.places, budget.part(ticks))
        self.tried[case.size] = not found
        return found

    def _at_once_if_easy(self, case: Example, budget: Budget, ticks: int) -> Example | None:
        if not any(other.is_within(case.size) for other in self._crowded):
            with suppress(Exhausted):
                return self._at_once(case, budget, ticks)
            self._crowded.append(case.size)
        return None

    def _by_layouts(
        self, case: Example, budget: Budget, ticks: int, *, promising: bool, **options: Any
    ) -> Example | None:
        """Each layout is a question of its own. Those with the least waste are `promising`."""
        size, budget = case.size, budget.part(ticks * FEW)
        world = BoundedWorld(size.agents, size.goods, budget)
        layouts = list(
            islice(Layouts(self.stated_variables, self.formulas, world), most := SOME if promising else MANY)
        )
        closed = self._closed.setdefault(size, [])
        for layout in (each for each in layouts if each not in closed):
            if not promising or layout.waste <= max(layouts[0].waste, (layouts[0].waste[0], 1)):
                with suppress(Exhausted):
                    if found := self.answer(size, layout.values, budget.part(ticks), alike=layout.alike, **options):
                        return found
                    closed.append(layout)
        self.tried[size] = len(closed) == len(layouts) < most
        return None


def _without_ties(u: AdditiveValues) -> AdditiveValues:
    return AdditiveValues(untied(u.weights)) if u.has_ties() else u


@dataclass(frozen=True)
class Way:
    """A row of the table. `find` gets the budget of the whole search, and `shares` times SHARE for each question."""

    name: str
    turn: str
    applies: Callable[[Size], bool]
    shares: float
    find: Callable[[ModelFinder, Example, Budget, int], Example | None]


def _any(_: Size) -> bool:
    return True


def _is_small(size: Size) -> bool:
    return size.kind == "additive" and size.goods <= FEW


def _is_large(size: Size) -> bool:
    return size.kind == "additive" and size.goods >= EASY_GOODS


# Each size has a first turn, for what is quick or promising, and a late one after some larger sizes had theirs.
WAYS: Sequence[Way] = (
    Way("evaluation of a candidate", "given", _any, 48, ModelFinder._evaluated),
    Way("random testing", "first", _is_small, 0.03, ModelFinder._sampled),
    Way("finite model finding", "first", _any, 1, ModelFinder._at_once_if_easy),
    Way("symmetry reduction", "first", _any, 3, partial(ModelFinder._by_layouts, promising=True)),
    Way("local search", "first", _is_large, 6, partial(ModelFinder._by_layouts, promising=True, locally=True)),
    Way("symmetry reduction", "late", _any, 8, partial(ModelFinder._by_layouts, promising=False)),
    Way("finite model finding", "late", _any, 10, ModelFinder._at_once),
    Way("trial of known counterexamples", "known", _any, 48, ModelFinder._evaluated),
)


def find_example(lemma: Lemma, effort: Effort, first: Sequence[tuple[int, int]] = ()) -> Example | None:
    """Values under which the lemma's hypotheses hold. `first` are sizes (agents, goods) to try before the rest."""
    return next(ModelFinder(lemma.variables, lemma.hypotheses, effort).examples(first), None)
