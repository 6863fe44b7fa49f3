"""A real Dask scheduler and real workers, each its own process, on loopback."""

import os
import socket
import subprocess
import sys
from contextlib import closing

import psutil
import pytest
from runtime.sample_pieces import act, is_running, recorded, wait_until

from efx_symbolic.explorer import search
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.workers import Failed, Lost, cluster, run_pieces

pytestmark = pytest.mark.slow

# Every address is given: left to itself, Dask listens on all interfaces and probes for its own address.
SCHEDULER = """
import asyncio, sys
from distributed import Scheduler
async def main():
    async with Scheduler(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0") as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(main())
"""
WORKER = """
import asyncio, sys
from distributed import Worker
async def main():
    options = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0", nthreads=1)
    async with Worker(sys.argv[1], **options) as worker:
        print(worker.address, flush=True)
        await worker.finished()
asyncio.run(main())
"""


class Cluster:
    def __init__(self, folder):
        self.processes = []
        self.environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(sys.path),
            "DASK_TEMPORARY_DIRECTORY": str(folder),
        }

    def start(self, program, *arguments):
        command = [sys.executable, "-c", program, *arguments]
        self.processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=self.environment))
        return self.processes[-1]


@pytest.fixture
def dask(tmp_path):
    pytest.importorskip("distributed")
    started = Cluster(tmp_path)
    try:
        started.scheduler = started.start(SCHEDULER)
        started.address = started.scheduler.stdout.readline().strip()
        assert started.address.startswith("tcp://127.0.0.1:")
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.communicate()


def add_workers(dask, count):
    workers = [dask.start(WORKER, dask.address) for _ in range(count)]
    assert all(worker.stdout.readline() for worker in workers)
    return workers


def test_a_search_survives_a_killed_worker_and_pieces_end_as_they_do_locally(dask, tmp_path, monkeypatch):
    victim, survivor = add_workers(dask, 2)
    whole = sys.modules["efx_symbolic.explorer.whole"]
    finished, killed_after = [], []

    def run_and_kill(function, pieces, **options):
        def kill_once_busy():
            if not killed_after and psutil.Process(victim.pid).children():
                victim.kill()
                killed_after.append(len(finished))

        for item in run_pieces(function, pieces, **options | {"on_tick": kill_once_busy}):
            finished.append(item)
            yield item

    expected = search(agents=3, goods=6, certify=True, jobs=1)
    monkeypatch.setattr(whole, "run_pieces", run_and_kill)
    result = search(agents=3, goods=6, certify=True, scheduler=dask.address, timeout=120)
    assert killed_after[0] < len(finished) == 10
    assert result.holds is True and result.certificate == expected.certificate

    pieces = {verb: (verb, tmp_path / verb) for verb in ("die", "raise", "pass")}
    outcomes = dict(run_pieces(act, pieces, jobs=1, scheduler=dask.address))
    assert [type(outcomes[verb]) for verb in ("die", "raise")] == [Lost, Failed]
    assert outcomes["pass"].value == "pass"

    def interrupt():
        if recorded(tmp_path / "left"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(run_pieces(act, {"a": ("hang", tmp_path / "left")}, scheduler=dask.address, on_tick=interrupt))
    wait_until(lambda: not is_running(*recorded(tmp_path / "left")))

    def kill_the_last_worker():
        if recorded(tmp_path / "last"):
            survivor.kill()

    monkeypatch.setattr(cluster, "NO_WORKER_LIMIT", 1.5)
    pieces = {"a": ("hang", tmp_path / "last")}
    [(_, outcome)] = run_pieces(act, pieces, scheduler=dask.address, on_tick=kill_the_last_worker)
    assert outcome == Lost("the cluster has no workers", 0.0)
    wait_until(lambda: not is_running(*recorded(tmp_path / "last")))


def test_pieces_are_lost_with_the_scheduler(dask, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_LIMIT", 2)
    pieces = dict.fromkeys("abc", ("pass", None))
    with closing(run_pieces(act, pieces, jobs=2, scheduler=dask.address, on_tick=dask.scheduler.kill)) as results:
        assert sorted((name, type(outcome)) for name, outcome in results) == [(name, Lost) for name in "abc"]


def test_an_unreachable_scheduler_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_LIMIT", 0.3)
    with socket.socket() as ours, pytest.raises(InputError, match="no Dask scheduler can be reached"):
        ours.bind(("127.0.0.1", 0))  # held, and not listening
        search(agents=3, goods=6, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"efx-symbolic\[cluster\]"):
        search(agents=3, goods=6, scheduler="unused")
