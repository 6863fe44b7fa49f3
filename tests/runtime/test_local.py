import argparse
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from runtime.sample_pieces import act, is_running, process_id, recorded, square, wait_until

from efx_symbolic.cli.run_options import add_run_options
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.workers import Failed, Lost, TimedOut, Value, run_pieces
from efx_symbolic.runtime.workers.pieces import deadline_after

PRELUDE = f"""
import sys
sys.path.insert(0, {str(Path(__file__).parents[1])!r})
from efx_symbolic.runtime.workers import run_pieces
from runtime.sample_pieces import act, square
"""


def test_one_worker_keeps_the_given_order():
    results = run_pieces(square, {str(k): k for k in range(50, 0, -1)}, jobs=1)
    assert [(name, outcome.value) for name, outcome in results] == [(str(k), k * k) for k in range(50, 0, -1)]


def test_workers_are_reused_and_gone_afterwards():
    pids = {outcome.value for _, outcome in run_pieces(process_id, {str(k): k for k in range(300)}, jobs=2)}
    assert len(pids) == 2
    assert not any(map(is_running, pids))


def test_outcomes_come_in_order_of_completion(tmp_path):
    results = run_pieces(act, {"slow": ("wait for", tmp_path / "go"), "quick": ("pass", None)}, jobs=2)
    assert next(results)[0] == "quick"
    (tmp_path / "go").touch()
    assert [name for name, _ in results] == ["slow"]


def test_no_pieces():
    assert list(run_pieces(square, {})) == []


def test_each_way_to_fail_spares_the_other_pieces(tmp_path):
    pieces = {verb: (verb, tmp_path / verb) for verb in ("die", "die once", "raise", "unpicklable", "pass")}
    ticks = []
    outcomes = dict(run_pieces(act, pieces, jobs=1, on_tick=lambda: ticks.append(1)))
    assert isinstance(outcomes["die"], Lost) and "signal 9" in outcomes["die"].reason
    assert len(recorded(tmp_path / "die")) == 3
    assert isinstance(outcomes["raise"], Failed) and outcomes["raise"].reason.startswith("ValueError")
    assert isinstance(outcomes["unpicklable"], Failed)
    assert (outcomes["die once"].value, outcomes["pass"].value) == ("die once", "pass")
    assert ticks


def test_what_is_unfinished_at_the_deadline_has_timed_out(tmp_path, monkeypatch):
    deadline = time.monotonic() + 600
    clock = SimpleNamespace(monotonic=lambda: deadline + 1 if recorded(tmp_path / "pid") else 0)
    monkeypatch.setattr("efx_symbolic.runtime.workers.pieces.time", clock)
    pieces = {"done": ("pass", None), "busy": ("hang", tmp_path / "pid"), "waiting": ("pass", None)}
    outcomes = [(name, type(outcome)) for name, outcome in run_pieces(act, pieces, jobs=1, deadline=deadline)]
    assert outcomes == [("done", Value), ("busy", TimedOut), ("waiting", TimedOut)]
    assert not is_running(*recorded(tmp_path / "pid"))


def test_closing_the_generator_stops_the_work(tmp_path):
    results = run_pieces(act, {"a": ("hang", tmp_path / "pid"), "b": ("pass", None)}, jobs=2)
    next(results)
    wait_until(lambda: recorded(tmp_path / "pid"))
    results.close()
    assert not is_running(*recorded(tmp_path / "pid"))


@pytest.mark.parametrize("from_stdin", [False, True])
def test_script_without_a_main_guard_runs_once_and_owns_its_stdout(tmp_path, from_stdin):
    script = PRELUDE + "print([o.value for _, o in run_pieces(act, {'a': ('print', 'noise')})])"
    (tmp_path / "script.py").write_text(script)
    command = [sys.executable, "-" if from_stdin else "script.py"]
    done = subprocess.run(command, input=script, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("['print']\n", "noise\n")


@pytest.mark.parametrize("ending", ["Ctrl-C", "killed"])
def test_workers_end_with_their_parent(tmp_path, ending):
    pids = tmp_path / "pids"
    script = PRELUDE + (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"try: list(run_pieces(act, dict.fromkeys('ab', ('hang', {str(pids)!r})), jobs=2))\n"
        "except KeyboardInterrupt: sys.exit(130)"
    )
    with subprocess.Popen([sys.executable, "-c", script], start_new_session=True, stderr=subprocess.PIPE) as parent:
        try:
            wait_until(lambda: len(recorded(pids)) == 2)
            if ending == "Ctrl-C":
                os.killpg(parent.pid, signal.SIGINT)
                assert parent.wait(60) == 130
                assert not any(map(is_running, recorded(pids)))
        finally:
            parent.kill()
        wait_until(lambda: not any(map(is_running, recorded(pids))))
        assert parent.stderr.read() == b""


def test_no_jobs_are_refused_at_the_call():
    with pytest.raises(InputError):
        run_pieces(square, {"a": 1}, jobs=0)


@pytest.mark.parametrize("timeout", [0, float("nan")])
def test_a_time_limit_must_be_positive(timeout):
    with pytest.raises(InputError):
        deadline_after(timeout)


@pytest.mark.parametrize("flag", ["--jobs=0", "--jobs=two", "--timeout=-1", "--timeout=nan", "--timeout=soon"])
def test_bad_flags_are_usage_errors(flag, capsys):
    parser = argparse.ArgumentParser()
    add_run_options(parser, timeout_of="the run")
    with pytest.raises(SystemExit, match="2"):
        parser.parse_args([flag])
    assert "expected a" in capsys.readouterr().err
