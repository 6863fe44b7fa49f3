"""Make each agent's comparisons an order, on as few sets as will do, and read valuations off a model."""

from itertools import permutations

import numpy as np

from efx_symbolic.checker.search_rules import TRUE
from efx_symbolic.explorer.fair_allocations import Booleans, Numbers, by_good
from efx_symbolic.explorer.formula import Formula

_BROKEN_A_ROUND = 2000  # triples, for each agent


class Order:
    """The sets that one agent *tracks*. No three of them form a cycle."""

    def __init__(self, formula: Formula, agent: int) -> None:
        self._formula, self._encoding, self._agent = formula, formula.encoding, agent
        self.tracked = np.zeros(1 << len(self._encoding.goods), dtype=bool)
        self.tracked[0] = True
        self._sets = np.zeros(1, dtype=np.int64)
        self._less = np.full((1, 1), -TRUE)  # the literal for each two tracked sets, by position
        self._lazy = False
        self._random = np.random.default_rng(agent)

    def _transitivity(self, s: Numbers, t: Numbers, u: Numbers) -> None:
        """Add the rule for the sets at these positions, unless it says nothing."""
        less, sets = self._less, self._sets
        columns = [np.full(len(s), self._agent), sets[s], sets[t], sets[u], less[t, s], less[u, t], -less[u, s]]
        rows = np.stack(columns, axis=1)
        self._formula.add_triangles(rows[(rows[:, 4:] != TRUE).all(axis=1)])

    def _compare(self, masks: list[int]) -> None:
        """Give the new sets their variables, and the rules on two sets that ties need."""
        encoding, agent, known = self._encoding, self._agent, len(self._sets)
        sets = [*self._sets.tolist(), *masks]
        self.tracked[masks], self._sets = True, np.array(sets)
        self._less = less = np.pad(self._less, (0, len(masks)), constant_values=-TRUE)
        cancelable = not encoding.cancels and encoding.question.valuation_class != "monotone"
        for k, u in enumerate(masks, known):
            less[:k, k] = [encoding.less(agent, s, u) for s in sets[:k]]
            if encoding.strict:
                less[k, :k] = -less[:k, k]
                continue
            less[k, :k] = [encoding.less(agent, u, s) for s in sets[:k]]
            for s in sets[:k]:
                self._formula.add("asymmetry", agent, s, u)
                for g in (g for g in encoding.goods if cancelable and g & s & u):
                    self._formula.add("cancelability", agent, s - g, u - g, g)
                    self._formula.add("cancelability", agent, u - g, s - g, g)

    def track(self, mask: int) -> None:
        if self.tracked[mask]:
            return
        a, b = np.triu_indices(len(self._sets), 1)
        self._compare([mask])
        if self._encoding.cancels:  # the triple says the same as the one without its shared goods
            shared = self._sets[a] & self._sets[b] & mask
            known = self.tracked[np.stack([self._sets[a] - shared, self._sets[b] - shared, mask - shared])].all(axis=0)
            a, b = a[(shared == 0) | ~known], b[(shared == 0) | ~known]
        triples = list(permutations((a, b, np.full(len(a), len(self._sets) - 1))))
        # Without ties, the rotations of a triple have one clause.
        self._transitivity(*np.concatenate(triples[:2] if self._encoding.strict else triples, axis=1))

    def keep_below(self, s: int, t: int) -> None:
        """Spare a monotone valuation the tracking of S, where clauses only ask for S < T, and T is tracked.

        S can then lie just above its best subset, so it is enough that each subset is below T.
        """
        if not self.tracked[s]:
            for good in self._encoding.goods:
                if good & s and self._formula.add("transitivity", self._agent, t, s - good, s):
                    self.keep_below(s - good, t)

    def track_everything(self) -> None:
        """That has too many triples: only those with a good added go in now, and the rest when a model breaks them."""
        self._lazy = True
        self._compare(np.flatnonzero(~self.tracked).tolist())
        position = np.argsort(self._sets)
        for good in self._encoding.goods:
            small, other = np.nonzero(self._sets[:, None] & (good | self._sets * self._encoding.cancels) == 0)
            large = position[self._sets[small] | good]
            self._transitivity(small, large, other)
            self._transitivity(other, small, large)

    def mend(self, model: Booleans) -> bool:
        """Forbid some sets with S <= T <= U < S in this model, and say whether there were any."""
        if not self._lazy:
            return False
        at_most = ~model[self._less].T
        steps = at_most.astype(np.float32)
        s, u = np.nonzero((steps @ steps > 0) & ~at_most)
        chosen = self._random.permutation(len(s))[:_BROKEN_A_ROUND]
        s, u = s[chosen], u[chosen]
        between = at_most[s] & at_most.T[u]
        self._transitivity(
            s, (between * self._random.integers(1, 256, between.shape, dtype=np.uint8)).argmax(axis=1), u
        )
        return len(s) > 0

    def ranks(self, model: Booleans) -> Numbers:
        """By mask, how many tracked sets are less. An untracked set has 0."""
        ranks = np.zeros(len(self.tracked), dtype=np.int64)
        ranks[self._sets] = model[self._less].sum(axis=0)
        return ranks


def monotone_values(ranks: Numbers, *, strict: bool) -> Numbers:
    """Extend each agent's ranks to all sets: another set is worth its best subset, or just more without ties."""
    values = ranks.copy()
    for without, with_good in by_good(values):
        np.maximum(with_good, without, out=with_good)
    return values * values.shape[1] + np.arange(values.shape[1]) if strict else values
