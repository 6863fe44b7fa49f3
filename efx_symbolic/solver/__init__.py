"""The proofs, run on concrete goods. docs/solver.md describes the method."""

from efx_symbolic.solver.improving import improve
from efx_symbolic.solver.reporting.results import Improvement, Solution, Step
from efx_symbolic.solver.solving import solve

__all__ = ["Improvement", "Solution", "Step", "improve", "solve"]
