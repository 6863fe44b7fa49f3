"""The step of the n-3 theorem: n >= 4 agents, n - 2 pool goods. It follows the proof in docs/every-n.md.

The proof supposes that there is no progress, and rules out one shape after another. Each refutation is a move here.
"""

from efx_symbolic.solver.steps.every_n.step import every_n_step

__all__ = ["every_n_step"]
