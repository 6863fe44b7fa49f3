import json
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from oracles.random_instances import json_data, random_allocated_instance, with_one_part_replaced

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import InputWarning, load_instance
from efx_symbolic.instances.valuations import Additive, Multiplicative, Table
from efx_symbolic.instances.values import EPS
from efx_symbolic.runtime.errors import InputError

VERSION_1 = Path(__file__).parent / "fixtures" / "instance-v1.json"
MATRIX = Instance(("a1", "a2"), ("g1", "g2", "g3"), (Additive((1, 2, 3)), Additive((4, 5, 6))))


def test_version_1_keeps_its_meaning():
    instance = load_instance(VERSION_1)
    assert instance.agents == ("Ann", "Bo", "Cy", "Di", "Ed")
    assert instance.goods == ("piano", "sofa", "lamp")
    assert instance.allocation == ({0}, {1}, set(), set(), set())
    assert [v.value([0, 1]) for v in instance.valuations] == [Fraction(19, 2), 10, 3 + EPS, 1, 3]
    assert [v.value([0, 2]) for v in instance.valuations] == [Fraction(22, 3), 8, 1, 5, 4]
    assert [v.value([]) for v in instance.valuations] == [0] * 5


def test_an_instance_survives_a_round_trip():
    rng = random.Random(0)
    for _ in range(200):
        instance = random_allocated_instance(rng)
        assert load_instance(json.loads(json.dumps(instance.to_json()))) == instance


@pytest.mark.parametrize(
    "source",
    [
        [[1, 2, 3], [4, 5, 6]],
        ((1.0, "2", Fraction(3)), np.array([4, 5, 6])),
        np.array([[1, 2, 3], [4, 5, 6]], dtype=np.int8),
        np.array([[1, 2, 3], [4, 5, 6]], dtype=np.float32),
        {"a1": [1, 2, 3], "a2": [4, 5, 6]},
        {"valuations": [[1, 2, 3], [4, 5, 6]]},
        [{"g1": 1, "g2": 2, "g3": 3}, {"g3": 6, "g2": 5, "g1": 4}],
        MATRIX,
    ],
)
def test_python_forms(source):
    assert load_instance(source) == MATRIX


@pytest.mark.parametrize(
    "source",
    [
        np.array([[1, 4], [2, 5], [3, 6]]),
        {"g1": [1, 4], "g2": [2, 5], "g3": [3, 6]},
        {"g1": {"a1": 1, "a2": 4}, "g2": {"a1": 2, "a2": 5}, "g3": {"a2": 6, "a1": 3}},
    ],
)
def test_transposed_forms(source):
    assert load_instance(source, transpose=True) == MATRIX


def test_arrays_neither_overflow_nor_round():
    assert load_instance(np.full((1, 4), 2**62)).valuations[0].value(range(4)) == 2**64
    assert load_instance(np.array([[0.1]], dtype=np.float32)).valuations[0].values == (Fraction(1, 10),)


def test_numbers_in_a_file_are_exact(tmp_path):
    path = tmp_path / "long.json"
    path.write_text(f"[[0.30000000000000000001, 1e400, 1{'0' * 5000}]]")
    assert load_instance(path).valuations[0].values == (Fraction(3 * 10**19 + 1, 10**20), 10**400, 10**5000)


def test_names_for_a_matrix_and_numbers_as_names():
    named = load_instance({"agents": ["Ann"], "items": ["x", "y"], "valuations": [[1, 2]], "allocation": [["y"]]})
    assert named == Instance(("Ann",), ("x", "y"), (Additive((1, 2)),), ({1},))
    numbered = load_instance({"valuations": {0: {0: 1, 1: 2}}, "allocation": {0: [1]}})
    assert numbered == Instance(("0",), ("0", "1"), (Additive((1, 2)),), ({1},))


def test_a_good_that_a_full_table_omits_adds_nothing():
    instance = load_instance({"A": {"type": "table", "values": {"x": 2}}, "B": {"y": 1}})
    assert instance.valuations[0] == Table((0, 2, 0, 2))


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ({"valuations": [[1]], "item_capacities": {"g1": 2}, "agent_conflicts": {}}, "not modelled"),
        ({"valuations": [[1]], "alocation": {}}, "did you mean 'allocation'"),
    ],
)
def test_warnings(source, warning):
    with pytest.warns(InputWarning, match=warning):
        load_instance(source)


def table(values, **more):
    return json.dumps({"A": {"type": "table", "values": values, **more}})


def allocated(allocation):
    return json.dumps({"valuations": {"Ann": {"piano": 1}, "Bo": {}}, "allocation": allocation})


REFUSALS = {
    "agent 'A', good 'x': '-1' is negative": '{"A": {"x": -1}}',
    "agent 'A', good 'x': 'NaN' is not a finite": '{"A": {"x": NaN}}',
    "good 'x': true is not a number": '{"A": {"x": true}}',
    "good 'x': the exponent": '{"A": {"x": 1e999999999}}',
    "the name 'x' is repeated": '{"A": {"x": 1, "x": 2}}',
    "the name 'A' is repeated": '{"A": {"x": 1}, "A": {"x": 2}}',
    "not valid Unicode": '{"\\ud800": {"x": 1}}',
    "agent 'a2': the row has 1 values": "[[1, 2], [3]]",
    "agent 'a1': expected values": "[1, 2]",
    "at least one agent": "{}",
    "line 2, column 1: not valid JSON: more follows": '{"A": [1]}\n{"A": [2]}',
    "nested too deeply": "[" * 200_000,
    "the type 'chores' is unknown": '{"A": {"type": "chores", "values": {}}}',
    'needs a "budget"': '{"A": {"type": "budget-additive", "values": {"x": 1}}}',
    "has no key 'budget'": '{"A": {"type": "additive", "budget": 1, "values": {"x": 1}}}',
    "the factor '0.5' is less than 1": '{"A": {"type": "multiplicative", "values": {"x": 0.5}}}',
    "omits the bundle 'x,y'": table({"x": 1, "y": 1}),
    "'y, x' is listed twice": table({"x,y": 1, "y, x": 2}, otherwise=1),
    "empty bundle must be worth 0": table({"": 1, "x": 1}),
    "at most 16 goods, not 60": table({f"g{k}": 1 for k in range(60)}, otherwise=1),
    "name with a comma": '{"A": {"type": "table", "values": {"x": 1}}, "B": {"y,z": 1}}',
    "limit of 10,000,000 values": json.dumps({f"a{k}": {f"g{k}": 1} for k in range(3200)}),
    "no agent 'Anne'; did you mean 'Ann'": allocated({"Anne": []}),
    "no good 'PIANO'; did you mean 'piano'": allocated({"Ann": ["PIANO"]}),
    "given to both 'Ann' and 'Bo'": allocated({"Ann": ["piano"], "Bo": ["piano"]}),
    "'piano' is repeated": allocated({"Ann": ["piano", "piano"]}),
    "expected a list of goods": allocated({"Ann": "piano"}),
    "reads version 1": '{"format": "efx-instance", "version": 2, "valuations": [[1]]}',
    "'other' is unknown": '{"format": "other", "version": 1, "valuations": [[1]]}',
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_name_the_file_the_place_and_the_cause(tmp_path, message):
    path = tmp_path / "bad.json"
    path.write_text(REFUSALS[message])
    with pytest.raises(InputError) as error:
        load_instance(path)
    assert str(error.value).startswith(f"{path}: ") and message in str(error.value)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Additive((0.5,)),
        lambda: Additive((1, Fraction(-1, 2))),
        lambda: Additive((Fraction(1, 2), -EPS)),
        lambda: Multiplicative((Fraction(1, 2),)),
        lambda: Table((0, 1, 2)),
        lambda: Table((0,) * 2**17),
        lambda: MATRIX.with_allocation([[0], [3]]),
        lambda: MATRIX.with_allocation([[0]]),
        lambda: Instance(("A", "A"), MATRIX.goods, MATRIX.valuations),
    ],
)
def test_the_model_refuses_what_makes_no_sense(build):
    with pytest.raises(InputError):
        build()


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(json_data, st.integers(), st.booleans())
def test_damaged_json_is_read_or_refused(replacement, seed, transpose):
    data = with_one_part_replaced(json.loads(VERSION_1.read_text()), replacement, random.Random(seed))
    try:
        instance = load_instance([data] if isinstance(data, str) else data, transpose=transpose, warn=lambda _: None)
    except InputError:
        return
    assert load_instance(instance.to_json()) == instance
