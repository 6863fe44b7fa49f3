"""The one way in to both executors."""

import math
import os
import pickle
import signal
import time
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing, suppress
from typing import TypeVar

from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.workers.local import Job, run_locally
from efx_symbolic.runtime.workers.outcome import Outcome, TimedOut

Piece = TypeVar("Piece")
Result = TypeVar("Result")
OUT_OF_TIME = "the time limit was reached"


class _OutOfTime(Exception):
    pass


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_run_options(jobs: int | None, timeout: float | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    if timeout is not None and not timeout > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {timeout}")


def deadline_after(timeout: float | None) -> float:
    """When a run that starts now must end, by `time.monotonic`."""
    check_run_options(None, timeout)
    return math.inf if timeout is None else time.monotonic() + timeout


def _until_time_is_up(
    outcomes: Generator[tuple[str, Outcome[Result]], None, None], names: Iterable[str]
) -> Generator[tuple[str, Outcome[Result]], None, None]:
    unfinished = dict.fromkeys(names)
    with suppress(_OutOfTime), closing(outcomes):
        for name, outcome in outcomes:
            del unfinished[name]
            yield name, outcome
    for name in unfinished:
        yield name, TimedOut(OUT_OF_TIME, 0.0)


def run_pieces(
    function: Callable[[Piece], Result],
    pieces: Mapping[str, Piece],
    *,
    jobs: int | None = None,
    deadline: float = math.inf,
    scheduler: str | None = None,
    on_tick: Callable[[], object] | None = None,
) -> Generator[tuple[str, Outcome[Result]], None, None]:
    """Run `function(piece)` for each piece in other processes, and yield each name once, with its outcome.

    Pieces start in the given order and are yielded as they finish. `function` must be importable: a module-level
    function outside `__main__`, or a `functools.partial` of one. Pieces and values must be picklable. A process runs
    many pieces, so module-level caches carry over from one to the next.

    `jobs` bounds the pieces that run at once (default: every core, or the whole cluster). Whatever is unfinished at
    the `deadline` has timed out. `scheduler` is the address of a Dask scheduler.
    `on_tick` is called at least ten times a second while waiting; an exception from it ends the run. Closing the
    generator stops all work: use `contextlib.closing` around the loop.
    """
    check_run_options(jobs, None)
    work = [Job(name, pickle.dumps((function, piece))) for name, piece in pieces.items()]

    def tick() -> None:
        if time.monotonic() > deadline:
            raise _OutOfTime
        if on_tick:
            on_tick()

    if scheduler is None:
        if not hasattr(signal, "pthread_sigmask"):
            raise InputError(
                "this command runs worker processes, which need POSIX signals, and this system has none. Nothing was "
                "judged. Use Linux or macOS, or WSL on Windows"
            )
        return _until_time_is_up(run_locally(work, jobs or available_cores(), tick), pieces)
    from efx_symbolic.runtime.workers.cluster import run_on_cluster

    return _until_time_is_up(run_on_cluster(scheduler, work, jobs, tick), pieces)
