"""Long-lived local worker processes, which are killed when their work is no longer wanted.

Workers are new interpreters, not `multiprocessing` children: those either run the caller's main script again or
inherit its threads and locks.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from multiprocessing.connection import Pipe, wait
from typing import Any

from efx_symbolic.runtime.workers.outcome import Failed, Lost, Outcome, Value

ATTEMPTS = 3
TICK = 0.1
START_LIMIT = 120.0  # seconds for a worker to import what a piece needs

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}  # or NumPy starts a thread for each core in each worker
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[3:]; from efx_symbolic.runtime.workers.worker import serve; "
    "serve(int(sys.argv[1]), int(sys.argv[2]))"
)


@dataclass
class Job:
    name: str
    call: bytes  # the pickled function and piece
    attempts: int = 0


class Worker:
    """One process, started on demand and started again after it dies or is killed."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._since = 0.0
        self._started = False

    def _spawn(self) -> None:
        self.connection, theirs = Pipe()
        command = [sys.executable, "-c", _PROGRAM, str(theirs.fileno()), str(os.getpid()), *map(str, sys.path)]
        # The child inherits the mask. Ignoring SIGINT would not do: Z3 and CaDiCaL install handlers of their own.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            # What a piece prints goes to standard error, since standard output may be carrying JSON.
            self._process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=2, pass_fds=[theirs.fileno()], env=_ONE_THREAD | os.environ
            )
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def begin(self, call: bytes) -> None:
        if self._process is None:
            self._spawn()
        self._since, self._started = time.monotonic(), False
        with contextlib.suppress(OSError):  # `poll` reports a dead worker
            self.connection.send_bytes(call)

    def poll(self) -> Outcome[Any] | None:
        """The outcome of the piece that was begun, or None while it runs."""
        while True:
            try:
                if not self.connection.poll():
                    break
                data = self.connection.recv_bytes()
            except (EOFError, OSError):
                code = self.stop()
                how = f"was killed by signal {-code}" if code < 0 else f"exited with status {code}"
                return Lost(f"the worker {how}", time.monotonic() - self._since)
            try:
                message: float | Value[Any] | Failed = pickle.loads(data)
            except Exception as error:
                return Failed(f"the result cannot be read: {error}", time.monotonic() - self._since)
            if not isinstance(message, float):
                return message
            self._since, self._started = message, True
        seconds = time.monotonic() - self._since
        if not self._started and seconds > START_LIMIT:
            self.stop()
            return Lost(f"the worker did not start within {START_LIMIT:g} s", seconds)
        return None

    def stop(self) -> int:
        """Kill the process, if there is one, and return its exit status."""
        if self._process is None:
            return 0
        self._process.kill()
        code = self._process.wait()
        self._process = None
        self.connection.close()
        return code


def run_on(
    workers: list[Worker], jobs: Iterable[Job], on_tick: Callable[[], object]
) -> Generator[tuple[str, Outcome[Any]], None, None]:
    """Run the jobs in order. However this ends, no worker is left busy; idle ones stay for the caller to reuse."""
    waiting = deque(jobs)
    busy: dict[Worker, Job] = {}
    finished: list[tuple[str, Outcome[Any]]] = []
    try:
        while waiting or busy or finished:
            for worker in workers:
                if waiting and worker not in busy:
                    job = busy[worker] = waiting.popleft()
                    job.attempts += 1
                    worker.begin(job.call)
            yield from finished  # only now, so that the workers run while the caller does
            finished = []
            if busy:
                wait([worker.connection for worker in busy], TICK)
                on_tick()
            for worker in list(busy):
                outcome = worker.poll()
                if outcome is None:
                    continue
                job = busy.pop(worker)
                if not isinstance(outcome, Lost):
                    finished.append((job.name, outcome))
                elif job.attempts < ATTEMPTS:
                    waiting.appendleft(job)
                else:
                    finished.append((job.name, Lost(f"{outcome.reason} ({ATTEMPTS} attempts)", outcome.seconds)))
    finally:
        for worker in busy:
            worker.stop()


def run_locally(
    jobs: list[Job], processes: int, on_tick: Callable[[], object]
) -> Generator[tuple[str, Outcome[Any]], None, None]:
    workers = [Worker() for _ in range(min(processes, len(jobs)))]
    try:
        yield from run_on(workers, jobs, on_tick)
    finally:
        for worker in workers:
            worker.stop()
