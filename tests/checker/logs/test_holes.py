"""cvc5 checks every step of its proofs, and a proof with a hole is reported."""

import os
from pathlib import Path

import cvc5
from checker.logs.forging import VERSION_1

from efx_symbolic import check, report
from efx_symbolic.checker import certificates
from efx_symbolic.cli import main
from efx_symbolic.runtime.workers import Value

# At this granularity cvc5 takes its rewrites on trust, so its proofs have real holes.
COARSE = """
from smt_models.kernel import solvers
solvers._COMPLETE["proof-granularity"] = "theory-rewrite"
"""


def test_the_options_for_complete_proofs_are_in_force(monkeypatch):
    solvers, make = [], cvc5.Solver
    monkeypatch.setattr(cvc5, "Solver", lambda *args: solvers.append(make(*args)) or solvers[-1])
    monkeypatch.setattr(
        certificates, "run_pieces", lambda call, pieces, **_: ((key, Value(call(pieces[key]), 0.0)) for key in pieces)
    )
    assert check(VERSION_1).ok
    wanted = {
        "check-proofs": "true",
        "proof-check": "lazy",
        "proof-granularity": "dsl-rewrite",
        "check-proofs-complete": "true",
    }
    assert solvers and all(solver.getOption(key) == value for solver in solvers for key, value in wanted.items())


def test_a_released_log_with_a_hole_opens_and_says_so(tmp_path, monkeypatch, capfd):
    (tmp_path / "sitecustomize.py").write_text(COARSE)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(Path(__file__).parents[3])]))
    assert main(["check", str(VERSION_1)]) == 0
    printed, errors = capfd.readouterr()
    holes = printed.partition("These have a hole")[2].partition("\n\n")[0]
    assert "'chain'" in holes and "'blocks'" not in holes and not errors
    assert 'id="holes"' in report(log=VERSION_1).html
