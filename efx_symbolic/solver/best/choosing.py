"""The public `solve`: the plain allocation and, if it is asked for, a search for a better one."""

import math
import time
from typing import Literal

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.solver import solving
from efx_symbolic.solver.reporting.results import Solution

OBJECTIVES = ("nash",)


def solve(
    source: object,
    *,
    method: str = "auto",
    trace: bool = False,
    maximize: Literal["nash"] | None = None,
    envy_free: bool = False,
    timeout: float | None = None,
) -> Solution:
    """Find an EFX allocation whose pool nobody envies. `source` is anything that `load_instance` reads.

    `method="paper"` takes only the steps of the proofs, from the empty allocation. With `trace`, the result's
    `steps` tell what was done. An allocation in the source is ignored.

    `maximize="nash"` asks for the complete EFX allocation with the most agents of positive value, and then the greatest
    product of those values. `envy_free` asks for a complete EFX allocation without envy. With either, the result's
    `optimality` says what was found and on whose word, and after `timeout` seconds the best so far is returned, with
    the status `unknown`. Unless time runs out, the same input gives the same output.
    """
    if maximize is not None and maximize not in OBJECTIVES:
        raise InputError(f"maximize must be 'nash' or None, not {maximize!r}")
    if timeout is not None and not timeout > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {timeout}")
    if maximize is None and not envy_free:
        if timeout is not None:
            raise InputError("a timeout bounds only the search for a best or an envy-free allocation; ask for one")
        return solving.solve(source, method=method, trace=trace)
    deadline = time.monotonic() + (timeout or math.inf)
    from efx_symbolic.solver.best.searching import search

    return search(load_instance(source), method, trace, maximize, bool(envy_free), deadline)
