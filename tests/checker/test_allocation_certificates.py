import ast
import json
import random
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st
from oracles import definitions
from oracles.random_instances import json_data, random_allocated_instance, with_one_part_replaced

from efx_symbolic.checker import allocation, allocation_values
from efx_symbolic.checker.allocation import check_allocation_certificate
from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.solver.reporting.certifying import allocation_certificate


def version_1():
    return json.loads((Path(__file__).parent / "fixtures" / "allocation-v1.json").read_text(), parse_float=Decimal)


def is_valid(certificate):
    try:
        return bool(check_allocation_certificate(certificate))
    except InvalidCertificate:
        return False


def test_version_1_still_checks():
    assert check_allocation_certificate(version_1()) == [
        "the allocation of 7 goods among 5 agents is EFX",
        "it leaves 1 good unallocated",
        "nobody envies the unallocated goods",
    ]


def test_the_checker_agrees_with_the_definitions():
    rng = random.Random(2)
    verdicts = Counter()
    for _ in range(1000):
        instance = random_allocated_instance(rng)
        valuations, bundles = instance.valuations, instance.allocation
        efx = definitions.is_efx(valuations, bundles)
        unenvied = definitions.pool_is_unenvied(valuations, bundles, len(instance.goods))
        assert is_valid(json.loads(json.dumps(allocation_certificate(instance, bundles)))) == (efx and unenvied)
        assert is_valid(allocation_certificate(instance, bundles, pool_unenvied=False)) == efx
        verdicts[efx, unenvied] += 1
    assert len(verdicts) == 4


def test_five_keys_claim_efx_and_the_rest_is_reported():
    certificate = {
        "format": "efx-allocation",
        "version": 1,
        "valuations": [[0.3, 0.1, 0.2, 0, 9], [1, 1, 1, 1, 1]],
        "allocation": {"a1": ["g1"], "a2": ["g2", "g3", "g4"]},
        "unallocated": ["g5"],
    }
    assert check_allocation_certificate(certificate)[-1] == "'a1' envies the unallocated goods"
    certificate["valuations"][0][2] = Decimal("0.20000000000000000000001")
    assert not is_valid(certificate)


def changed(path, value):
    certificate = part = version_1()
    *parents, last = path.split("/")
    for key in parents:
        part = part[key]
    part[last] = value
    if value is None:
        del part[last]
    return certificate


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", "efx-instance", "format"),
        ("version", 2, "version: unknown"),
        ("version", True, "version: unknown"),
        ("unallocated", None, "unallocated: missing"),
        ("unallocated", [], "'vase' is neither in a bundle"),
        ("unallocated", ["vase", "piano"], "'piano' is listed twice"),
        ("unallocated", ["vase", "boat"], "'boat' is in no valuation"),
        ("allocation/Bo", ["sofa", "piano"], "'piano' is listed twice"),
        ("allocation/Bo", ["sofa", "sofa"], "'sofa' is listed twice"),
        ("allocation/Flo", [], "'Flo' has no valuation"),
        ("valuations/Ann/rug", "7 + eps", "not EFX: 'Ann' envies 'Ed' even without 'clock'"),
        ("valuations/Ann/vase", "7 + eps^2", "'Ann' envies the unallocated goods"),
        ("valuations/Ann/vase", -1, "less than 0"),
        ("valuations/Ann/vase", "-eps", "less than 0"),
        ("valuations/Ann/vase", float("nan"), "not a sum of terms"),
        ("valuations/Ann/vase", True, "not a number"),
        ("valuations/Ann/vase", "1e999999999", "exponent"),
        ("valuations/Ann/vase", "eps^999", "up to 64"),
        ("valuations/Ann/vase", "1/0", "divides by 0"),
        ("valuations/Bo/budget", None, "'budget'"),
        ("valuations/Cy/budget", 1, "no key 'budget'"),
        ("valuations/Cy/type", "other", "type is missing or unknown"),
        ("valuations/Di/values/piano", "1/2", "less than 1"),
        ("valuations/Ed/otherwise", None, "omits a bundle"),
        ("valuations/Ed/values/clock,rug", 0, "listed twice"),
        ("valuations/Ed/values/", 9, "empty bundle"),
        ("valuations", {}, "no agent"),
        ("claims/max_unallocated", 0, "the claim is at most 0"),
        ("claims/max_unallocated", "1", "whole number"),
        ("claims/envy_free", True, "not a claim that this release can check"),
        ("claims/efx", False, "expected true"),
        ("goods", ["boat"], "goods"),
    ],
)
def test_forgeries(path, value, message):
    with pytest.raises(InvalidCertificate, match=message):
        check_allocation_certificate(changed(path, value))


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(json_data, st.integers())
def test_whatever_is_accepted_is_efx(replacement, seed):
    certificate = with_one_part_replaced(version_1(), replacement, random.Random(seed))
    if is_valid(certificate):
        instance = load_instance(certificate, warn=lambda _: None)
        assert definitions.is_efx(instance.valuations, instance.allocation)


def test_the_checker_shares_no_code():
    imported = set()
    for module in (allocation, allocation_values):
        for node in ast.walk(ast.parse(Path(module.__file__).read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {node.module} if isinstance(node, ast.ImportFrom) else {name.name for name in node.names}
    own = {"efx_symbolic.checker.allocation_values", "efx_symbolic.checker.verdict"}
    assert imported == own | {"collections.abc", "decimal", "fractions", "itertools", "re", "typing"}
