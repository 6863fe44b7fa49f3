"""Count a time limit from the start of a command, before the command loads what it needs."""

import time
from collections.abc import Callable

_AN_INSTANT = 1e-9  # a limit must be positive


def stopwatch(timeout: float | None) -> Callable[[], float | None]:
    """A function that tells how much of `timeout` is left. A bad limit stays as it is, to be refused later."""
    start = time.monotonic()
    return lambda: max(timeout - (time.monotonic() - start), _AN_INSTANT) if timeout and timeout > 0 else timeout
