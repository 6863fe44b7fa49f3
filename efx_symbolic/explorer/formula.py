"""The clauses of one case in a running solver, with the rule that each came from."""

from collections.abc import Sequence

import numpy as np
from pysat.solvers import Minisat22

from efx_symbolic.checker.search_rules import Clause, Encoding, Rule
from efx_symbolic.explorer.fair_allocations import Booleans, Numbers


class Formula:
    """MiniSat does the search: it starts again after each new clause at a third of the cost of CaDiCaL."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self.solver = Minisat22()
        self.hypotheses = encoding.hypotheses()
        self.solver.append_formula(self.hypotheses)
        self.rules: dict[Rule, list[Clause]] = {}
        self.triangles: list[Numbers] = []  # rows of a transitivity rule's four arguments, then its three literals

    def add(self, *rule: object) -> list[Clause]:
        """The clauses of the rule, or none if it is there already."""
        if rule in self.rules:
            return []
        clauses = self.rules[rule] = self.encoding.clauses(rule)
        self.solver.append_formula(clauses)
        return clauses

    def add_triangles(self, rows: Numbers) -> None:
        self.triangles.append(rows.astype(np.int32))
        self.solver.append_formula(rows[:, 4:].tolist())

    @property
    def conflicts(self) -> int:
        return int(self.solver.accum_stats()["conflicts"])

    def solve(self, conflicts: int | None, assumptions: Sequence[int]) -> bool | None:
        """None if it is undecided after so many conflicts, those of earlier calls included."""
        self.solver.conf_budget(-1 if conflicts is None else max(1, conflicts - self.conflicts))
        satisfiable: bool | None = self.solver.solve_limited(assumptions)
        return satisfiable

    def model(self) -> Booleans:
        """By literal: a negative one counts from the end."""
        true = np.zeros(len(self.encoding.variables) + 2, dtype=bool)
        literals = np.array(self.solver.get_model())
        true[literals[literals > 0]] = True
        return np.concatenate([true, ~true[:0:-1]])
