import json
import math
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from oracles import best_allocation, definitions
from oracles.random_instances import random_allocated_instance

from efx_symbolic import EPS, Audit, EpsRatio
from efx_symbolic.cli import main
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.solver.auditing import audit

ROOT = Path(__file__).parents[2]
UNFAIR, FLATMATES = str(ROOT / "examples" / "unfair.json"), str(ROOT / "examples" / "flatmates.csv")


def test_audit_agrees_with_the_definitions():
    rng = random.Random(1)
    verdicts = Counter()
    for _ in range(1000):
        instance = random_allocated_instance(rng)
        valuations, bundles = instance.valuations, instance.allocation
        result = audit(instance)
        assert result.efx == definitions.is_efx(valuations, bundles)
        assert result.ef1 == definitions.is_ef1(valuations, bundles)
        assert result.envy_free == definitions.is_envy_free(valuations, bundles)
        assert (not result.pool_envied_by) == definitions.pool_is_unenvied(valuations, bundles, len(instance.goods))
        agents, goods = instance.agents, instance.goods
        true = {(agents[i], agents[j], goods[g]) for i, j, g in definitions.strong_envies(valuations, bundles)}
        named = [(v.agent, v.towards, v.removed) for v in result.violations]
        assert set(named) <= true
        assert sorted(triple[:2] for triple in named) == sorted({triple[:2] for triple in true})
        verdicts[result.efx, result.ef1, result.envy_free] += 1
    assert len(verdicts) == 5  # every combination that can occur, with envy-free but not EFX for a non-monotone table


def test_values_are_compared_exactly():
    allocation = {"a1": ["g1"], "a2": ["g2", "g3", "g4"]}
    assert audit([[0.3, 0.1, 0.2, 0], [0] * 4], allocation=allocation).efx
    assert not audit([[0.3, 0.1, "0.2 + eps^9", 0], [0] * 4], allocation=allocation).efx
    assert not audit([[2**64, 2**64, 1, 0], [0] * 4], allocation=allocation).efx


def test_a_good_worth_nothing_counts(capsys):
    assert main(["audit", UNFAIR, "--json"]) == 1
    violation = {"agent": "Bo", "towards": "Ann", "removed": "lamp", "own_value": 5, "remaining_value": 8}
    assert json.loads(capsys.readouterr().out) == {
        "efx": False,
        "ef1": True,
        "envy_free": False,
        "violations": [violation | {"breaks_ef1": False}],
        "envy": [{"agent": "Bo", "towards": "Ann"}],
        "unallocated": ["rug"],
        "pool_envied_by": [],
        "alpha": "0.625",
        "efx_ignoring_zero_goods": True,
        "proportional": False,
        "below_proportional": ["Bo"],
        "within_rounding": [],
        "warnings": [],
        "values": {"Ann": 8, "Bo": 5},
        "shares": {"Ann": 8 / 14, "Bo": 5 / 14},
        "positive_agents": 2,
        "nash_product": 40,
        "nash_welfare": pytest.approx(40**0.5),
    }


def test_the_measures_agree_with_the_definitions():
    rng, seen, tiny = random.Random(2), set(), math.prod([EPS] * 30)
    for _ in range(600):
        instance = random_allocated_instance(rng)
        valuations, bundles, result = instance.valuations, instance.allocation, audit(instance)
        assert result.proportional == best_allocation.is_proportional(valuations, bundles)
        assert result.efx_ignoring_zero_goods == best_allocation.is_efx_ignoring_zero_goods(valuations, bundles)
        welfare, alpha = result.welfare, result.alpha
        assert (welfare.positive_agents, welfare.nash_product) == best_allocation.nash(valuations, bundles)
        top, bottom = (alpha.numerator, alpha.denominator) if isinstance(alpha, EpsRatio) else (alpha, 1)
        assert best_allocation.is_alpha_efx(valuations, bundles, top, bottom) and (alpha == 1) == result.efx
        assert result.efx or not best_allocation.is_alpha_efx(valuations, bundles, top + tiny, bottom)
        json.dumps(result.to_json(), allow_nan=False)
        seen |= {(result.efx, result.efx_ignoring_zero_goods), result.proportional, type(alpha)}
    assert seen == {(True, True), (False, True), (False, False), True, False, Fraction, EpsRatio}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[10**9, 10**9 + 1, 0], [1, 1, 1]], "alpha = 1000000000/1000000001 = 0.999999...\n"),
        ([["1 - eps", 1, 0], [1, 1, 1]], "alpha = (1 - eps)/(1)\n"),
        ([["1e4000", 0, 0], [0, "2e4000", "2e4000"]], "2e+4000 (the geometric mean; the product is about 4e+8000)"),
        ([["1e-900", 0, 0], [0, "1e-900", 0]], "a2: about 1e-900 of about 1e-900 (100.0%)"),
        ([["4*eps", 0, 0], [0, 1, "eps"]], "2*eps^(1/2) (the geometric mean; the product is 4*eps + 4*eps^2)"),
        ([[0, 0, 0], [1, 2, 1]], "0 (among the 1 of 2 agents with a positive value, the geometric mean is 3 and"),
        ([[0, 0, 0], [0, 0, 0]], "0 (nobody has a positive value)"),
    ],
)
def test_awkward_numbers_print_sensibly(tmp_path, capsys, rows, words):
    path = tmp_path / "in.json"
    path.write_text(json.dumps({"valuations": rows, "allocation": {"a1": ["g1"], "a2": ["g2", "g3"]}}))
    main(["audit", str(path)])
    assert words in capsys.readouterr().out
    main(["audit", str(path), "--json"])
    json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


@pytest.mark.parametrize(
    ("values", "near"),
    [
        ([0.1 + 0.2, 0.3, 0.05], ["efx"]),
        ([0.1 + 0.2, 0.3, 0.1 + 0.2], ["efx", "ef1"]),
        ([0.1 + 0.2, 0.3, 0], ["efx", "envy_free", "proportional"]),
        ([0.300001, 0.3, 0], []),
        (["1 + eps", 1, 0], []),
    ],
)
def test_a_no_by_a_margin_of_rounding_says_so(tmp_path, capsys, values, near):
    (tmp_path / "in.json").write_text(json.dumps({"valuations": [values, [1, 1, 1]], "allocation": [[1], [0, 2]]}))
    assert main(["audit", str(tmp_path / "in.json")]) == 1
    assert capsys.readouterr().out.count("floating-point rounding") == len(near)
    assert audit(tmp_path / "in.json").to_json()["within_rounding"] == near


def test_an_audit_built_from_its_verdicts_alone_still_works():
    built = Audit((), (), True, (), ())
    assert built == audit([[1]], allocation={"a1": ["g1"]}) and built.to_json()["efx"]


def test_the_manual_shows_what_is_printed(capsys):
    main(["audit", UNFAIR])
    assert capsys.readouterr().out in (ROOT / "docs" / "audit.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("wrap", [lambda a: a, lambda a: {"allocation": a, "unallocated": [], "guarantee": "..."}])
def test_an_allocation_from_another_file(tmp_path, capsys, wrap):
    path = tmp_path / "allocation.json"
    path.write_text(json.dumps(wrap({"Zoë": ["sofa"], "Malik": ["television"], "Ines": ["rug"]})))
    assert main(["audit", FLATMATES, "--allocation", str(path)]) == 0
    assert "Unallocated:  bicycle, coffee machine, lamp\n  envied by Ines\n" in capsys.readouterr().out


def test_there_must_be_an_allocation(capsys):
    assert main(["audit", FLATMATES]) == 2
    assert "--allocation" in capsys.readouterr().err
    with pytest.raises(InputError, match="no allocation"):
        audit([[1]])


@pytest.mark.parametrize("name", ["estate.json", "flatmates.csv", "mixed-types.json", "infinitesimal.json"])
def test_examples_load_without_a_warning(name):
    assert len(load_instance(ROOT / "examples" / name, warn=pytest.fail).agents) >= 3


def test_auditing_imports_nothing_heavy():
    script = (
        "import sys; from efx_symbolic.solver.auditing import audit\n"
        "for path in sys.argv[1:]: audit(path, allocation={})\n"
        "assert not {'z3', 'sympy', 'numpy', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, FLATMATES, ROOT / "examples" / "infinitesimal.json"], check=True)
