"""Decide one case. Untrusted: it only chooses which rules to hand to the solver.

It adds rules that the last model breaks, until there is no model, or a model yields valuations that nothing spoils.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from efx_symbolic.checker.search_question import Comparison
from efx_symbolic.checker.search_rules import Encoding, Rule
from efx_symbolic.explorer.demands import Demands
from efx_symbolic.explorer.fair_allocations import Booleans, Numbers, over_parts
from efx_symbolic.explorer.formula import Formula
from efx_symbolic.explorer.orders import Order, monotone_values
from efx_symbolic.explorer.spoilers import Spoilers

_TRACKED_AT_FIRST = 2  # every set of up to so many goods: with fewer, the rounds multiply
_SPLIT_ON = 2  # comparisons, so a case has four parts
_COSTS = (0, 1, sys.maxsize)  # how many sets a spoiler may bring in; each is tried only if the one before finds none


@dataclass(frozen=True)
class Counterexample:
    values: Numbers  # by agent and mask
    additive: bool

    def forms(self) -> Iterator[list[list[int]]]:
        """Its values by good or by mask. Additive ones come rounded at first, since small numbers may do as well."""
        if not self.additive:
            yield [np.unique(row, return_inverse=True)[1].tolist() for row in self.values]
            return
        by_good = self.values[:, 1 << np.arange(self.values.shape[1].bit_length() - 1)]
        for dropped_bits in reversed(range(int(by_good.max()).bit_length() + 1)):
            yield (by_good >> dropped_bits).tolist()


@dataclass(frozen=True)
class Split:
    comparisons: list[Comparison]


class Engine:
    def __init__(self, encoding: Encoding, spoilers: Sequence[Rule] = ()) -> None:
        question, case = encoding.question, encoding.case
        self.question, self.encoding = question, encoding
        self.formula = Formula(encoding)
        self.spoilers: list[Rule] = []
        self._demands = Demands(encoding, self.formula.hypotheses)
        self._orders = [Order(self.formula, agent) for agent in range(question.agents)]
        # A class between additive and monotone looks among additive values first, under this assumption.
        self._assumptions = (
            [encoding.variable("additive")] if question.valuation_class in ("nice", "cancelable") else []
        )
        self._has_numbers = False  # whether the search has come to additive values
        self._models: list[Booleans] = []  # by variable
        for agent, order in enumerate(self._orders):
            if case.kind != "shape":
                order.track_everything()
                continue
            small = (mask for mask in range(len(order.tracked)) if mask.bit_count() <= _TRACKED_AT_FIRST)
            given = (mask for (i, *masks), _ in case.given if i == agent for mask in masks)
            parts = (part for i, bundle in enumerate(encoding.x) if i != agent for part in self._parts(bundle))
            for mask in (*small, *encoding.x[agent : agent + 1], *parts, *given):
                order.track(mask)
        for rule in spoilers:
            self._adopt(rule)

    def __enter__(self) -> "Engine":
        return self

    def __exit__(self, *_: object) -> None:
        self.formula.solver.delete()

    def _parts(self, bundle: int) -> list[int]:
        return [bundle - good for good in self.encoding.goods if good & bundle]

    def _compare(self, agent: int, own: int, others: Sequence[int]) -> None:
        order = self._orders[agent]
        for other in others:
            order.track(other)
            if self.question.valuation_class == "monotone":
                order.keep_below(own, other)
            else:
                order.track(own)

    def _adopt(self, rule: Rule) -> None:
        """Add the rule of a spoiler, and make the comparisons that it speaks of consistent."""
        if not (clauses := self.formula.add(*rule)):
            return
        self.spoilers.append(rule)
        self._demands.clauses.append(clauses[0])
        self._demands.define(clauses[1:])
        if self.encoding.case.kind != "shape":
            return
        y = rule[-self.question.agents :]
        for i, j in permutations(range(len(y)), 2):
            if y[j].bit_count() > 1 and (definition := self.formula.add("envy", i, y[i], y[j])):
                self._demands.define(definition)
                self._compare(i, y[i], self._parts(y[j]))
        for i, x in enumerate(self.encoding.x[: rule[1] + 1 if rule[0] == "lexicographic" else None]):
            if y[i] != x and (rule[0] != "allocation" or self.question.claim != "efx"):
                self._compare(i, y[i], [x])

    def _spoil(self, values: Numbers, costs: Sequence[int]) -> bool:
        """Add the rules of some allocations that spoil these values, and say whether there are any."""
        untracked = np.array([~order.tracked for order in self._orders], dtype=np.int64)
        parts = over_parts(np.add, untracked)
        cost = parts.sum(axis=0) - parts + untracked * (self.question.valuation_class != "monotone")
        if self.encoding.strict:
            cost[:, 0] = 1  # an empty bundle seldom helps, and would multiply the allocations to look at
        spoilers = Spoilers(self.encoding, values, cost)
        rules = next(filter(None, map(spoilers.rules, costs)), [])
        for rule in rules:
            self._adopt(rule)
        return bool(rules)

    def _judge(self, model: Booleans) -> Counterexample | None:
        """Add rules that the model breaks, unless it yields a counterexample."""
        values = monotone_values(np.array([order.ranks(model) for order in self._orders]), strict=self.encoding.strict)
        known = len(self.spoilers)
        spoiled = self._spoil(values, _COSTS[:1] if self._has_numbers else _COSTS)
        needs_numbers = self.question.valuation_class == "additive" or bool(self._assumptions)
        if needs_numbers:
            if len(self.spoilers) > known:
                return None
            self._has_numbers = True
            numbers = self._demands.additive(model, values)
            if isinstance(numbers, list):
                self._forbid(numbers)
            elif not self._spoil(numbers, _COSTS):
                return Counterexample(numbers, additive=True)
        cyclic = [order.mend(model) for order in self._orders]
        return None if needs_numbers or spoiled or any(cyclic) else Counterexample(values, additive=False)

    def _forbid(self, sums: list[Rule]) -> None:
        for rule in sums:
            if not self._assumptions:
                self.formula.add(*rule)
                continue
            # Not a rule of this class, so it stays out of the proof.
            less = self.encoding.less
            clause = [-less(rule[1], s, t) if sign == "<" else less(rule[1], t, s) for _, s, sign, t in rule[2:]]
            self.formula.solver.add_clause([-self._assumptions[0], *clause])

    def _split(self) -> Split:
        """Compare the bundles of different agents with sets that many demands name, and that came out both ways."""
        encoding = self.encoding
        uses = Counter(abs(literal) for clause in self._demands.clauses for literal in clause)
        for (kind, *meaning), variable in list(encoding.variables.items()):
            for part in self._parts(meaning[2]) if kind == "envy" else ():
                uses[abs(encoding.less(meaning[0], meaning[1], part))] += uses[variable]
        true, seen = np.ones(len(encoding.variables) + 2), np.full(len(encoding.variables) + 2, 2)
        for model in self._models:
            true[: len(model)] += model
            seen[: len(model)] += 1
        balance = true * (seen - true) / seen**2
        settled = {abs(fact) for [fact] in self.formula.hypotheses}
        best: dict[int, tuple[float, Comparison]] = {}
        for (kind, *meaning), variable in encoding.variables.items():
            if kind == "less" and variable not in settled:
                agent, s, t = meaning
                scored = (
                    uses[variable] * balance[variable] * (encoding.x[agent : agent + 1] in [(s,), (t,)]),
                    (agent, s, t),
                )
                best[agent] = max(best.get(agent, scored), scored)
        return Split([comparison for _, comparison in sorted(best.values(), reverse=True)[:_SPLIT_ON]])

    def solve(self, conflicts: int | None) -> Counterexample | Split | None:
        """None if `self.formula` has no model. Past so many conflicts the case is split."""
        while True:
            satisfiable = self.formula.solve(conflicts, self._assumptions)
            if satisfiable:
                model = self.formula.model()
                self._models.append(model[: len(model) // 2 + 1])
                if counterexample := self._judge(model):
                    return counterexample
            elif satisfiable is None:
                return self._split()
            elif self._assumptions and self.formula.solver.get_core():
                self._assumptions, self._has_numbers = [], False
                for order in self._orders:
                    order.track_everything()
            else:
                return None
