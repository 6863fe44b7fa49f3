import json
import os
import subprocess
import sys

import pytest
from solver.random_instances import no_complete_efx

from efx_symbolic.checker.allocation import check_allocation_certificate
from efx_symbolic.cli import main

VALUATIONS = {
    "Ann": {"piano": 7, "sofa": 2.5, "lamp": "1/3"},
    "Bo, Jr": {"type": "budget-additive", "budget": 10, "values": {"piano": 8, "sofa": 4}},
    "Cy": {"type": "unit-demand", "values": {"sofa": 3, "lamp": 1, "rug": 1}},
}


@pytest.fixture
def efx(tmp_path, capsys):
    def run(command, document, *options):
        (tmp_path / "in.json").write_text(json.dumps(document))
        return main([command, str(tmp_path / "in.json"), *map(str, options)]), *capsys.readouterr()

    return run


def test_solve_prints_json_and_writes_a_certificate_that_checks(efx, tmp_path):
    code, out, err = efx("solve", VALUATIONS, "--json", "--certificate", tmp_path / "proof.json")
    printed, certificate = json.loads(out), json.loads((tmp_path / "proof.json").read_text())
    assert (code, printed["unallocated"]) == (0, []) and "Theorem 6.1" in printed["guarantee"] and "warning" not in err
    assert certificate["allocation"] == printed["allocation"] and certificate["claims"]["max_unallocated"] == 0
    assert check_allocation_certificate(certificate)


@pytest.mark.parametrize("command", ["solve", "classify"])
def test_the_certificate_never_replaces_the_instance(efx, tmp_path, command):
    code, _, err = efx(command, VALUATIONS, "--certificate", tmp_path / "in.json")
    assert code == 2 and "replace the instance" in err
    assert json.loads((tmp_path / "in.json").read_text()) == VALUATIONS


@pytest.mark.parametrize("command", ["solve", "classify"])
def test_a_certificate_goes_to_a_file_and_nowhere_else(efx, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("pipe")
    os.symlink("elsewhere", "link")
    for path in ("pipe", "link", "-", ""):
        code, out, err = efx(command, VALUATIONS, "--certificate", path)
        assert (code, out) == (2, "") and "a file" in err
    assert (tmp_path / "pipe").is_fifo() and (tmp_path / "link").is_symlink() and not (tmp_path / "-").exists()


@pytest.mark.parametrize("command", ["solve", "classify"])
def test_an_escape_code_in_a_name_stays_text(efx, command):
    table = {"type": "table", "values": {"x\x1b[2J": 2, "y": 2}, "otherwise": 1}
    _, out, err = efx(command, {"A\x1b[2J": table})
    assert "\x1b" not in out + err and "x\\x1b[2J" in out


def test_improve_continues_from_its_own_output(efx, tmp_path):
    (tmp_path / "last.json").write_text("{}")
    codes = []
    for _ in range(8):
        code, out, _ = efx("improve", VALUATIONS, "--allocation", tmp_path / "last.json", "--json")
        (tmp_path / "last.json").write_text(out)
        codes.append(code)
    assert (codes[0], codes[-1], json.loads(out)["unallocated"]) == (0, 3, [])


def test_solve_shows_what_each_agent_gets(efx):
    assert "  a1: 3 of 4 (75.0%)\n  a2: 0 of 0\n" in efx("solve", [[3, 1], [0, 0], [0, 9]])[1]
    printed = json.loads(efx("solve", [[3, 1], [0, 0], [0, 9]], "--json")[1])
    assert (printed["values"], printed["shares"]) == ({"a1": 3, "a2": 0, "a3": 9}, {"a1": 0.75, "a2": None, "a3": 1})


def test_trace_numbers_the_steps(efx):
    code, out, _ = efx("solve", VALUATIONS, "--method", "paper", "--trace")
    assert code == 0 and out.startswith("Step 1 [3.6] Self-champion: Ann takes {piano}")


def test_no_complete_allocation_exits_1(efx):
    code, out, err = efx("solve", no_complete_efx().to_json(), "--json")
    assert (code, json.loads(out)["status"]) == (1, "no-complete-efx")
    assert "no complete EFX allocation exists" in out and "is not monotone" in err


def test_improve_takes_an_order_with_quoted_names(efx):
    code, out, _ = efx("improve", {"valuations": VALUATIONS, "allocation": {}}, "--order", 'Cy, "Bo, Jr"', "--json")
    printed = json.loads(out)
    assert (code, printed["case"], printed["order"]) == (0, "3.6", ["Cy", "Bo, Jr", "Ann"])


@pytest.mark.parametrize(
    ("allocation", "code", "words"),
    [
        ({"Ann": ["piano", "sofa"]}, 1, "not EFX, as Bo, Jr envies Ann even without sofa"),
        ({"Ann": ["piano"], "Bo, Jr": ["sofa"], "Cy": ["lamp", "rug"]}, 3, "at least 1 good in the pool"),
        (None, 2, 'no "allocation"'),
    ],
)
def test_improve_says_why_it_takes_no_step(efx, allocation, code, words):
    document = {"valuations": VALUATIONS} | ({"allocation": allocation} if allocation else {})
    result, out, err = efx("improve", document)
    assert result == code and words in out + err


def test_the_output_is_the_same_in_every_process_and_no_heavy_module_is_loaded(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(VALUATIONS))
    script = (
        "import sys; from efx_symbolic.cli import main; main(['solve', sys.argv[1], '--trace']);"
        "assert not {'z3', 'sympy', 'numpy', 'highspy', 'multiprocessing'} & set(sys.modules)"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script, tmp_path / "in.json"], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
