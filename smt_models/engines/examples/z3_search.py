"""Candidates from Z3."""

from fractions import Fraction
from functools import partial

import z3

from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.examples.circuit import Solved
from smt_models.engines.examples.grounding import Grounding
from smt_models.engines.tuning import PRODUCT_STEPS, SEVERAL, Z3_STEPS_A_TICK
from smt_models.kernel.terms import BOOL, INT, REAL, Refused, Sort


class Z3Search:
    def __init__(self, ground: Grounding) -> None:
        self._ground, self._solver, self._used = ground, z3.SimpleSolver(ctx=z3.Context()), 0

    def candidate(self, budget: Budget) -> Solved | None:
        """None if there is none."""
        solver, before = self._solver, self._used
        solver.from_string(self._ground.circuit.take())
        steps, multiplies = 1 + max(0, budget.left) * Z3_STEPS_A_TICK, self._ground.multiplies
        solver.set(rlimit=min(steps, PRODUCT_STEPS) if multiplies else steps)
        answer = solver.check()
        self._used = solver.statistics().get_key_value("rlimit count") // Z3_STEPS_A_TICK
        budget.spend((self._used - before) * (SEVERAL if multiplies else 1))
        if answer == z3.unknown:
            raise Exhausted("Z3 gave up")
        if answer == z3.unsat and not self._ground.is_exact:
            raise Refused("the formulas range over too much")
        return partial(_value_in, solver.model()) if answer == z3.sat else None


def _value_in(model: z3.ModelRef, name: str, sort: Sort) -> bool | int | Fraction:
    unknown = {BOOL: z3.Bool, INT: z3.Int, REAL: z3.Real}[str(sort)](name, model.ctx)
    value = model.eval(unknown, model_completion=True)
    if sort == BOOL:
        return bool(z3.is_true(value))
    if z3.is_algebraic_value(value):
        raise Refused("Z3's answer is irrational")
    return int(value.as_long()) if sort == INT else Fraction(value.as_string())
