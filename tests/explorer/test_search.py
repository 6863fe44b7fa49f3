import json
import sys
from itertools import product

import pytest
from oracles.direct_search import claim_holds

from efx_symbolic import check, search
from efx_symbolic.checker.search_question import CLAIMS, CLASSES, Case, Question
from efx_symbolic.cli import main
from efx_symbolic.explorer.engine import Engine
from efx_symbolic.explorer.piece import Piece, check_answer, decide
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.workers import Lost, Value

WHOLE = sys.modules[search.__module__]


def holds(question, version=2):
    for case in question.cases(version):
        answer = json.loads(decide(question, Piece(case), certify=True, conflicts=None).answer)
        check_answer(question, case, answer)
        if "counterexample" in answer:
            return False
    return True


@pytest.mark.parametrize(("kind", "claim"), list(product(CLASSES, CLAIMS)))
def test_verdicts_agree_with_the_direct_encoding_and_check(kind, claim):
    sizes = [(1, 1, 0), (1, 2, 0), (2, 1, 0), (2, 1, 1), (2, 2, 0), (2, 2, 1), (2, 3, 0), (2, 3, 1), (3, 2, 0)]
    for agents, goods, pool in sizes + [(2, 4, 0)] * (claim in ("efx", "ef")):
        question = Question(agents=agents, goods=goods, valuation_class=kind, claim=claim, pool=pool)
        assert holds(question) == claim_holds(agents, goods, kind, claim, pool), (agents, goods, pool)


@pytest.mark.parametrize(("kind", "claim"), list(product(CLASSES, ["efx", "pareto-progress"])))
def test_shapes_agree_with_the_cases_of_version_1(kind, claim):
    for agents, goods in [(2, 4), (3, 4)]:
        question = Question(agents=agents, goods=goods, valuation_class=kind, claim=claim)
        assert holds(question) == holds(question, version=1), (agents, goods)


def test_a_counterexample_to_progress_has_its_allocation_and_needs_its_pool(capsys):
    assert main(["search", "--agents=3", "--goods=7", "--claim=pareto-progress", "--jobs=1"]) == 1
    assert "The claim fails for the EFX allocation ({a}" in capsys.readouterr().out
    result = search(agents=3, goods=7, claim="pareto-progress", pool=1, jobs=1)
    assert result.holds and "more than 1 good" in result.statement


@pytest.mark.slow
def test_three_monotone_agents_with_eight_goods_have_a_symmetric_counterexample(monkeypatch):
    question, solve = Question(agents=3, goods=8, valuation_class="monotone", claim="efx"), Engine.solve
    monkeypatch.setattr(Engine, "solve", lambda self, conflicts: solve(self, 100 if self.encoding.x else conflicts))
    shape = Case("shape", (3, 2, 2))
    for leads, key in [(False, "split"), (True, "counterexample")]:
        answer = json.loads(decide(question, Piece(shape, leads=leads), certify=False, conflicts=None).answer)
        check_answer(question, shape, answer)
        assert list(answer) == [key]


def test_efx_and_pareto_optimality_conflict(capsys, tmp_path):
    out = tmp_path / "out.json"
    assert main(["search", "--agents=2", "--goods=3", "--claim=efx-po", "--json", f"--certificate={out}"]) == 1
    printed, stored = json.loads(capsys.readouterr().out), json.loads(out.read_text())
    assert printed["holds"] is False and printed["counterexample"] == stored["counterexample"]
    assert check(out).certificates[0].established[0].startswith("Refuted for exactly 2 agents and 3 goods")


def test_a_positive_answer_states_its_scope(capsys):
    assert main(["search", "--agents=2", "--goods=3", "--class=monotone", "--jobs=1"]) == 0
    assert "exactly 2 agents and 3 goods, monotone valuations" in capsys.readouterr().out


def test_a_timeout_is_unknown_names_the_closed_shapes_and_keeps_them(capsys, tmp_path, monkeypatch):
    def run_pieces(function, pieces, **_):
        return ((name, Value(function(piece), 0)) for name, piece in pieces.items() if name != "shape-1-2")

    out = tmp_path / "out.json"
    command = ["search", "--agents=2", "--goods=4", "--jobs=1", f"--certificate={out}", "--timeout=600"]
    with monkeypatch.context() as patch:
        patch.setattr(WHOLE, "run_pieces", run_pieces)
        assert main(command) == 3
    printed, [folder] = capsys.readouterr(), tmp_path.iterdir()
    assert "Closed: 2 of 3 cases: shape-1-1, shape-2-1." in printed.out and "reached): shape-1-2." in printed.out
    assert f"--resume {folder}" in printed.err
    assert main([*command, f"--resume={folder}"]) == 0 and "Resumed: 2 of 3" in capsys.readouterr().out
    assert main(command) == 0 and set(tmp_path.iterdir()) == {out, folder}


def test_a_timeout_before_any_answer_leaves_nothing(capsys, tmp_path):
    command = ["search", "--agents=6", "--goods=12", "--class=monotone", "--timeout=0.01", "--json"]
    assert main([*command, f"--certificate={tmp_path / 'out.json'}"]) == 3
    printed = json.loads(capsys.readouterr().out)
    assert (printed["holds"], len(printed["open_cases"]), list(tmp_path.iterdir())) == (None, printed["cases"], [])


@pytest.mark.parametrize(
    "options",
    [{"agents": 0}, {"goods": 13}, {"agents": 9}, {"goods": 8, "claim": "efx-po"}, {"claim": "ef1"}, {"pool": -1}],
)
def test_questions_past_the_limits_are_refused(options):
    with pytest.raises(InputError):
        search(**{"agents": 3, "goods": 3} | options)


def test_the_likeliest_shape_leads_whatever_is_stored(tmp_path, monkeypatch):
    def run_pieces(function, pieces, **_):
        leaders.extend(name for name, piece in pieces.items() if piece.leads)
        return ((name, Value(function(piece), 0)) for name, piece in pieces.items() if name != "shape-2-2")

    leaders = []
    monkeypatch.setattr(WHOLE, "run_pieces", run_pieces)
    assert [search(agents=2, goods=5, resume=tmp_path).resumed for _ in range(2)] == [0, 5]
    assert leaders == ["shape-2-2"] * 2


def test_a_lost_case_leaves_the_answer_unknown(monkeypatch):
    def run_pieces(function, pieces, **_):
        for name, piece in pieces.items():
            yield name, Lost("gone", 0) if name == "shape-2-1" else Value(function(piece), 0)

    monkeypatch.setattr(WHOLE, "run_pieces", run_pieces)
    result = search(agents=2, goods=4, certify=True)
    assert (result.holds, result.certificate, result.open_cases) == (None, None, {"shape-2-1": "gone"})


def test_resuming_rechecks_what_is_stored(tmp_path):
    warnings = []
    options = {"agents": 3, "goods": 6, "resume": tmp_path, "jobs": 1, "warn": warnings.append}
    first = search(**options)
    files = sorted(tmp_path.iterdir())
    assert (first.holds, first.resumed, len(files)) == (True, 0, 10)
    files[0].unlink()
    files[1].write_text(files[1].read_text()[:50])
    files[2].write_text(files[9].read_text())
    header = {"format": "efx-search-piece", "version": 2}
    files[3].write_text(json.dumps(header | {"answer": {}}))
    files[4].write_text(json.dumps(header | {"answer": {"counterexample": {"valuations": [[1] * 6] * 3}}}))
    second = search(**options)
    assert (second.holds, second.resumed, second.certificate) == (True, 5, first.certificate)
    assert sorted(warning.split(": ")[0] for warning in warnings) == [str(file) for file in files[1:5]]
    assert search(**options).resumed == 10


def test_a_hard_shape_is_split_and_its_parts_are_stored_and_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(WHOLE, "CONFLICTS", 60)
    options = {"agents": 3, "goods": 6, "valuation_class": "monotone", "resume": tmp_path / "pieces", "jobs": 1}
    first, out = search(**options), tmp_path / "out.json"
    assert search(**options).resumed == first.cases < len(list((tmp_path / "pieces").iterdir()))
    out.write_text(json.dumps(first.certificate, indent=1))
    assert check(out).certificates[0].verdict == "valid"
    parts = next(entry for entry in first.certificate["cases"].values() if "split" in entry)["parts"]
    for forge, message in [(parts.reverse, "step"), (parts.pop, "its split has 4 parts")]:
        forge()
        out.write_text(json.dumps(first.certificate))
        assert message in check(out).certificates[0].problems[0]
