"""A local search for additive values. It often finds them where Z3 does not, but it can rule nothing out.

It reads a circuit as clauses of strict comparisons, and leaves out what does not fit that form. A step changes one
weight so that the most clauses hold. Where no step helps, the clauses that fail count for more from then on.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.examples.circuit import Solved, Truth
from smt_models.engines.examples.grounding import Grounding

# The number of a valuation, then for each good 1 if only the better set has it, and -1 if only the worse one.
Row = tuple[int, ...]

_TOP = 63  # the largest weight
_SPAN = _TOP + 2
_PATIENCE = 700  # steps for one candidate
_FORGETTING = 60  # dead ends after which the clauses count for less again


class Walk:
    def __init__(self, ground: Grounding, goods: int) -> None:
        self._ground, self._chance = ground, np.random.default_rng(0)
        self._weights = self._chance.integers(1, _TOP + 1, size=(len(ground.weights), goods))
        self._clauses: list[list[Row]] = []
        self._importance = np.zeros(0, dtype=np.int64)
        self._read = self._dead_ends = 0

    def candidate(self, budget: Budget) -> Solved:
        """Positive weights under which the clauses so far hold, with every promise made."""
        if not 0 < self._weights.size == self._ground.circuit.unknowns - len(self._ground.promises):
            raise Exhausted("the local search finds nothing but weights")
        before = len(self._clauses) if self._read else None
        self._read_new_clauses()
        if len(self._clauses) == before:
            raise Exhausted("the local search cannot read why its candidate failed")
        table = np.array([row for clause in self._clauses for row in clause], dtype=np.int64)
        table = table.reshape(-1, 1 + self._weights.shape[1])
        budget.spend(len(table) // 3)
        whose, signs = table[:, 0], table[:, 1:]
        clause = np.repeat(np.arange(len(self._clauses)), list(map(len, self._clauses)))
        # A run is the comparisons of one clause that are by one valuation.
        key = clause * len(self._weights) + whose
        margins = (signs * self._weights[whose]).sum(axis=1)
        for _ in range(_PATIENCE):
            budget.spend(100 + len(table) // 100)
            holds = margins > 0
            true = np.bincount(clause[holds], minlength=len(self._clauses))
            if true.all():
                names = (name for u in self._ground.weights for name in u.each)
                values: dict[Any, int] = dict(zip(names, self._weights.ravel().tolist(), strict=True))
                return lambda name, _: values.get(name, True)
            # A run matters if no other valuation makes its clause hold.
            (rows,) = (np.bincount(key[holds], minlength=key[-1] + 1)[key] == true[clause]).nonzero()
            (starts,) = np.diff(key[rows], prepend=-1).nonzero()
            first = rows[starts]
            low, high = self._failing(signs[rows], margins[rows], starts, self._weights[whose[first]])
            gains = self._gains(low, high, whose[first], self._importance[clause[first]])
            gains[:, :, 0] = -1  # no good becomes worthless
            best = np.flatnonzero(gains == gains.max())
            u, g, weight = np.unravel_index(best[self._chance.integers(len(best))], gains.shape)
            margins += signs[:, g] * (whose == u) * (weight - self._weights[u, g])
            self._weights[u, g] = weight
            if gains[u, g, weight] <= 0:
                self._importance += true == 0
                self._dead_ends += 1
                if self._dead_ends % _FORGETTING == 0:
                    self._importance = np.maximum(1, self._importance * 19 // 20)
        raise Exhausted("the local search is stuck")

    @staticmethod
    def _failing(signs: Any, margins: Any, starts: Any, weights: Any) -> tuple[Any, Any]:
        """For each run and good, the interval of the good's weight in which all the run's comparisons fail."""
        margins = margins[:, None]
        idle = np.where(margins > 0, _SPAN, -_SPAN)  # for a good that takes no part
        low = weights + np.maximum.reduceat(np.where(signs < 0, margins, -_SPAN), starts)
        high = weights - np.maximum.reduceat(np.where(signs > 0, margins, np.where(signs, -_SPAN, idle)), starts)
        return np.maximum(low, 0), np.minimum(high, _TOP)

    def _gains(self, low: Any, high: Any, whose: Any, importance: Any) -> Any:
        """For each valuation, good and new weight, how much less would fail."""
        run, g = (low <= high).nonzero()
        line, size = (whose[run] * self._weights.shape[1] + g) * _SPAN, self._weights.size * _SPAN
        changes = np.bincount(line + low[run, g], importance[run], size)
        changes -= np.bincount(line + high[run, g] + 1, importance[run], size)
        failing = changes.reshape(*self._weights.shape, _SPAN).cumsum(axis=2)[:, :, :-1]
        return np.take_along_axis(failing, self._weights[:, :, None], axis=2) - failing

    def _read_new_clauses(self) -> None:
        required = self._ground.circuit.required
        for part in (part for truth in required[self._read :] for part in self._parts(truth, True, "and")):
            rows = set(self._rows(*part))
            # A clause with a comparison and its reverse only forbids a tie. Ties are broken afterwards.
            if rows and not any((u, *(-sign for sign in signs)) in rows for u, *signs in rows):
                self._clauses.append(sorted(rows))
        self._read = len(required)
        self._importance = np.pad(self._importance, (0, len(self._clauses) - len(self._importance)), constant_values=1)

    def _parts(self, truth: Truth, wanted: bool, junction: str) -> Iterator[tuple[Truth, bool]]:
        """Take the formula, or its negation, apart as far as it is this junction."""
        op, *args = self._ground.circuit.nodes.get(str(truth), ("",))
        if op == "not":
            yield from self._parts(args[0], not wanted, junction)
        elif op in ("and", "or") and (op == junction) == wanted:
            yield from (part for arg in args for part in self._parts(arg, wanted, junction))
        else:
            yield truth, wanted

    def _rows(self, clause: Truth, wanted: bool) -> Iterator[Row]:
        for truth, holds in self._parts(clause, wanted, "or"):
            u, S, T = self._ground.less.get(truth, (None, (), ()))
            if isinstance(truth, str) and u in self._ground.weights:
                yield self._ground.weights[u], *(t - s if holds else s - t for s, t in zip(S, T, strict=True))
