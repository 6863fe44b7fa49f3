"""The one way in to both executors."""

import os
import pickle
from collections.abc import Callable, Generator, Mapping
from typing import TypeVar

from efx_symbolic.errors import InputError
from efx_symbolic.running.local import Job, run_locally
from efx_symbolic.running.outcome import Outcome

Piece = TypeVar("Piece")
Result = TypeVar("Result")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_run_options(jobs: int | None, timeout: float | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    if timeout is not None and not timeout > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {timeout}")


def run_pieces(
    function: Callable[[Piece], Result],
    pieces: Mapping[str, Piece],
    *,
    jobs: int | None = None,
    timeout: float | None = None,
    scheduler: str | None = None,
    on_tick: Callable[[], object] | None = None,
) -> Generator[tuple[str, Outcome[Result]], None, None]:
    """Run `function(piece)` for each piece in other processes, and yield each name once, with its outcome.

    Pieces start in the given order and are yielded as they finish. `function` must be importable: a module-level
    function outside `__main__`, or a `functools.partial` of one. Pieces and values must be picklable. A process runs
    many pieces, so module-level caches carry over from one to the next.

    `jobs` bounds the pieces that run at once (default: every core, or the whole cluster), and `timeout` the seconds of
    each. `scheduler` is the address of a Dask scheduler. `on_tick` is called at least ten times a second while waiting;
    an exception from it ends the run. Closing the generator stops all work: use `contextlib.closing` around the loop.
    """
    check_run_options(jobs, timeout)
    work = [Job(name, pickle.dumps((function, piece))) for name, piece in pieces.items()]
    tick = on_tick or (lambda: None)
    if scheduler is None:
        return run_locally(work, jobs or available_cores(), timeout, tick)
    from efx_symbolic.running.cluster import run_on_cluster

    return run_on_cluster(scheduler, work, jobs, timeout, tick)
