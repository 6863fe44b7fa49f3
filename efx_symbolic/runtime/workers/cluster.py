"""Pieces on a Dask cluster.

Dask cannot stop a running task, so each of its threads hands the piece to a local worker process that it can kill.
"""

import contextlib
import pickle
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Generator
from typing import Any

from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.workers.local import TICK, Job, Worker, run_on
from efx_symbolic.runtime.workers.outcome import Failed, Lost, Outcome

CONNECT_LIMIT = 5.0
NO_WORKER_LIMIT = 60.0  # seconds without any Dask worker, after which the remaining pieces are lost

_this_thread = threading.local()


class _Abandoned(Exception):
    """The client no longer wants the piece."""


def _task(call: bytes) -> bytes:
    from distributed import get_worker

    dask_worker = get_worker()
    key = dask_worker.get_current_task()

    def stop_if_abandoned() -> None:
        task = dask_worker.state.tasks.get(key)
        if task is None or task.state == "cancelled" or dask_worker.status.name in ("closing", "closed"):
            raise _Abandoned

    if not hasattr(_this_thread, "worker"):
        _this_thread.worker = Worker()
    outcome: Outcome[Any]
    try:
        [(_, outcome)] = run_on([_this_thread.worker], [Job(str(key), call)], stop_if_abandoned)
    except _Abandoned:
        outcome = Lost("the piece was cancelled", 0.0)
    return pickle.dumps(outcome)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("--scheduler needs Dask: pip install 'efx-symbolic[cluster]'") from error
    try:
        return Client(address, timeout=CONNECT_LIMIT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler can be reached there: {error}") from error


def _outcome(future: Any, seconds: float) -> Outcome[Any]:
    from distributed import KilledWorker

    try:
        outcome: Outcome[Any] = pickle.loads(future.result(timeout=NO_WORKER_LIMIT))
    except KilledWorker:
        return Lost("every Dask worker that ran the piece died", seconds)
    except Exception as error:
        if future.status == "error":
            return Failed(f"{type(error).__name__}: {error}", seconds)
        return Lost("the cluster did not deliver the piece", seconds)
    return outcome


def _has_workers(client: Any) -> bool:
    with contextlib.suppress(Exception):  # Dask reports a vanished scheduler in many ways
        return client.status == "running" and bool(client.nthreads(callback_timeout=CONNECT_LIMIT))
    return False


def run_on_cluster(
    address: str, jobs: list[Job], at_once: int | None, on_tick: Callable[[], object]
) -> Generator[tuple[str, Outcome[Any]], None, None]:
    """Dask itself reruns the piece of a dead Dask worker, as often as the scheduler's `allowed-failures` says."""
    waiting = deque(jobs)
    submitted: dict[str, tuple[str, Any, float]] = {}
    done: queue.SimpleQueue[Any] = queue.SimpleQueue()
    with _connect(address) as client:
        workers_seen = time.monotonic()
        while (waiting or submitted) and client.status == "running":
            while waiting and (at_once is None or len(submitted) < at_once):
                job = waiting.popleft()
                future = client.submit(_task, job.call, pure=False, priority=len(waiting))
                submitted[future.key] = (job.name, future, time.monotonic())
                future.add_done_callback(done.put)
            on_tick()
            try:
                name, future, since = submitted.pop(done.get(timeout=TICK).key)
            except queue.Empty:
                if time.monotonic() > workers_seen + 1 and _has_workers(client):
                    workers_seen = time.monotonic()
                if time.monotonic() > workers_seen + NO_WORKER_LIMIT:
                    break
                continue
            yield name, _outcome(future, time.monotonic() - since)
            workers_seen = time.monotonic()
        reason = "the cluster has no workers" if client.status == "running" else "the scheduler went away"
    for name in [name for name, _, _ in submitted.values()] + [job.name for job in waiting]:
        yield name, Lost(reason, 0.0)
