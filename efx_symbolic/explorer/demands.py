"""Turn a model into additive values that meet the same demands, or into sums that say why there are none."""

import numpy as np

from efx_symbolic.checker.search_rules import TRUE, Clause, Encoding, Rule
from efx_symbolic.explorer.fair_allocations import Booleans, Numbers
from efx_symbolic.explorer.linear import Contradiction, additive_values

_SUMS_A_ROUND = 5  # for each agent


class Demands:
    """What a counterexample must do, as against what every valuation does."""

    def __init__(self, encoding: Encoding, hypotheses: list[Clause]) -> None:
        self._encoding = encoding
        self.clauses = list(hypotheses)
        self._requirements: dict[int, list[Clause]] = {}  # of each variable that is no comparison
        self._members = np.arange(1 << len(encoding.goods))[:, None] >> np.arange(len(encoding.goods)) & 1

    def define(self, clauses: list[Clause]) -> None:
        for guard, *rest in clauses:
            self._requirements.setdefault(-guard, []).append(rest)

    def _needed(self, model: Booleans, ranks: Numbers) -> Numbers:
        """Rows (agent, S, T, 1 for < or 0 for <=). For each demand, the one that holds by the widest margin."""
        meanings = [rest if kind == "less" else (0, 0, 0) for kind, *rest in self._encoding.variables]
        i, s, t = np.array([(0, 0, 0)] * (TRUE + 1) + meanings).T
        margin = np.abs(ranks[i, t] - ranks[i, s]) + 1
        margin[TRUE] = margin.max() + 1
        scores = np.where(model, np.concatenate([margin, margin[:0:-1]]), -1).tolist()
        score = scores.__getitem__
        for variable, clauses in self._requirements.items():
            if model[variable]:
                scores[variable] = min(max(map(score, clause)) for clause in clauses)
        needed = {max(clause, key=score) for clause in self.clauses}
        needed |= {max(clause, key=score) for literal in needed for clause in self._requirements.get(literal, ())}
        literals = np.array(sorted(needed))
        holds, i, s, t = literals > 0, i[abs(literals)], s[abs(literals)], t[abs(literals)]
        rows = np.stack([i, np.where(holds, s, t), np.where(holds, t, s), holds | self._encoding.strict], axis=1)
        comparisons: Numbers = rows[s != t]
        return comparisons

    def additive(self, model: Booleans, ranks: Numbers) -> Numbers | list[Rule]:
        """Values by agent and mask, which need not agree with the rest of the model; or rules that it breaks."""
        needed, values, sums = self._needed(model, ranks), [], list[Rule]()
        for agent in range(len(ranks)):
            own = needed[needed[:, 0] == agent, 1:]
            for _ in range(_SUMS_A_ROUND):
                found = additive_values(self._members[own[:, 1]] - self._members[own[:, 0]], own[:, 2] > 0)
                if not isinstance(found, Contradiction):
                    values.append(found)
                    break
                terms = zip(found.weights.values(), own[list(found.weights)].tolist(), strict=True)
                sums.append(("sum", agent, *((w, s, "<" if strict else "<=", t) for w, (s, t, strict) in terms)))
                own = np.delete(own, list(found.weights), axis=0)
        if sums:
            return sums
        worth: Numbers = np.array(values) @ self._members.T
        return worth * len(self._members) + np.arange(len(self._members)) if self._encoding.strict else worth
