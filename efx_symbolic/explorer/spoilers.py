"""Find the allocations that spoil a would-be counterexample, and choose those whose rules are worth adding."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from efx_symbolic.checker.search_rules import Encoding, Rule
from efx_symbolic.explorer.fair_allocations import Booleans, FairAllocations, Numbers, over_parts

_RULES_A_ROUND = 100  # fewer take more rounds, and more slow the solver down
_COSTLY_A_ROUND = 4  # of rules that need new sets tracked, since each such set adds thousands of clauses
_BATCHES = 8  # of allocations, from which those are chosen


class Spoilers:
    """`values` are by agent and mask. `cost` says how many sets must be newly tracked if the agent gets the mask."""

    def __init__(self, encoding: Encoding, values: Numbers, cost: Numbers) -> None:
        self._encoding, self._question, self._values, self._cost = encoding, encoding.question, values, cost
        self._threats = values if self._question.claim == "ef" else over_parts(np.maximum, values)
        self._agents, self._x = np.arange(len(values)), np.array(encoding.x, dtype=np.int64)
        self._size = sum(np.arange(values.shape[1]) & good > 0 for good in encoding.goods) + np.zeros(1, dtype=np.int64)

    def rules(self, most_cost: int) -> list[Rule]:
        """For some spoilers whose bundles cost at most so much."""
        affordable = self._cost <= most_cost
        bundles = np.flatnonzero(affordable.any(axis=0))
        fair = FairAllocations(self._values, self._threats, bundles, self._encoding.x)
        for name, allowed in self._kinds(bundles):
            for movers in range(bool(self._encoding.x), len(self._x) + 1):
                batches = (y[self._counts_as(name, y)] for y in fair.among(allowed & affordable[:, bundles], movers))
                if found := list(islice(filter(len, batches), _BATCHES)):
                    return [self._rule(name, y) for y in self._best(np.concatenate(found))]
        return []

    def _kinds(self, bundles: Numbers) -> Iterator[tuple[str, Booleans]]:
        """Each rule that the case has, with the bundles that it allows each agent in each of its variants."""
        claim, worth = self._question.claim, self._values[:, bundles]
        any_bundle = np.ones((1, *worth.shape), dtype=bool)
        if not self._encoding.x:
            yield "allocation", any_bundle
            return
        own = self._values[self._agents, self._x][:, None]
        if self._encoding.case.kind == "shape":
            if claim != "pareto-progress":
                # In the k-th variant agent k gains, and those before her do not move, or with ties do not lose.
                variant, agent = self._agents[:, None, None], self._agents[None, :, None]
                yield "lexicographic", np.select([agent < variant, agent == variant], [worth == own, worth > own], True)
            if claim == "pareto-progress" or not self._encoding.strict:
                yield "pareto", any_bundle & (worth >= own)
        if claim != "progress":
            yield "allocation", any_bundle & (worth >= own) if claim == "pareto-progress" else any_bundle

    def _counts_as(self, name: str, y: Numbers) -> Booleans:
        question, given = self._question, self._size[y].sum(axis=1)
        if name == "pareto":
            more = self._size[self._x].sum() < given
            return np.asarray((y != self._x).any(axis=1) if self._encoding.strict else more, dtype=bool)
        counts: Booleans = given >= (question.goods - question.pool) * (name == "allocation")
        if question.claim == "efx-po":
            others = self._values[self._agents, np.array(self._encoding.allocations)]
            for row in np.flatnonzero(counts):
                gains = others - self._values[self._agents, y[row]]
                counts[row] = not ((gains >= 0).all(axis=1) & gains.any(axis=1)).any()
        return counts

    def _best(self, y: Numbers) -> list[list[int]]:
        """Cheap ones first, and then those that are fair by a wide margin, since they spoil the most models."""
        agents, cost = self._agents, self._cost[self._agents, y].sum(axis=1)
        margins = self._values[agents, y][:, :, None] - self._threats[agents[:, None], y[:, None, :]]
        at_stake = (self._size[y] > 1)[:, None, :] & (agents[:, None] != agents)
        if self._encoding.x:
            at_stake &= (y != self._x)[:, :, None] | (y != self._x)[:, None, :]
        step = self._values.shape[1] if self._encoding.strict else 1  # between two ranks
        order = np.lexsort(((at_stake / (np.maximum(margins, 0) + step)).sum(axis=(1, 2)), cost))
        # A rule of efx-po has clauses for every other allocation.
        most = 1 if self._question.claim == "efx-po" else _COSTLY_A_ROUND if cost.any() else _RULES_A_ROUND
        best: list[list[int]] = y[order[:most]].tolist()
        return best

    def _rule(self, name: str, y: list[int]) -> Rule:
        question = self._question
        if question.claim == "efx" and sum(y).bit_count() >= question.goods - question.pool:
            return "allocation", *y  # its clause is the shortest
        if name == "lexicographic":
            return (
                name,
                next(i for i, x in enumerate(self._encoding.x) if self._values[i, y[i]] > self._values[i, x]),
                *y,
            )
        return name, *y
