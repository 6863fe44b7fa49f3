"""Ctrl-C ends every command with 130, whichever library has the main thread."""

import signal
import subprocess
import sys
import threading
import time

import pytest

from efx_symbolic.cli import main

PROGRAM = """
import itertools, sys, time
from efx_symbolic.cli import dispatch

def pigeons(holes):
    at = lambda pigeon, hole: pigeon * holes + hole + 1
    pairs = itertools.product(itertools.combinations(range(holes + 1), 2), range(holes))
    somewhere = [[at(pigeon, hole) for hole in range(holes)] for pigeon in range(holes + 1)]
    return somewhere + [[-at(one, hole), -at(other, hole)] for (one, other), hole in pairs]

def python_sat():
    from pysat.solvers import Cadical195
    print(flush=True)
    while True:
        with Cadical195(bootstrap_with=pigeons(8)) as solver:
            solver.solve()

def z3_solver():
    import z3
    solver = z3.Solver()
    solver.add([z3.Or([z3.Bool(x) if x > 0 else z3.Not(z3.Bool(-x)) for x in clause]) for clause in pigeons(14)])
    print(flush=True)
    solver.check()

def destructor():
    class Slow:
        def __del__(self):
            print(flush=True)
            time.sleep(0.5)
    Slow()
    time.sleep(60)

def swallowed():
    try:
        print(flush=True)
        time.sleep(60)
    except KeyboardInterrupt:
        pass
    time.sleep(60)

def standard_input():
    print(flush=True)
    sys.stdin.read()

dispatch._run = lambda words: globals()[words[0]]() or 1
sys.exit(dispatch.main())
"""


@pytest.mark.parametrize("busy", ["python_sat", "z3_solver", "destructor", "swallowed", "standard_input"])
def test_ctrl_c(busy):
    with subprocess.Popen(
        [sys.executable, "-c", PROGRAM, busy],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a job in the background ignores it
    ) as process:
        try:
            process.stdout.readline()
            time.sleep(0.2)
            process.send_signal(signal.SIGINT)
            assert (process.wait(50), process.stderr.read()) == (130, b"efx: interrupted\n")
        finally:
            process.kill()


def test_the_caller_gets_her_signals_back(capsys):
    def state():
        return signal.pthread_sigmask(signal.SIG_BLOCK, ()), signal.getsignal(signal.SIGURG), threading.active_count()

    before = state()
    assert main(["--version"]) == 0 and state() == before
