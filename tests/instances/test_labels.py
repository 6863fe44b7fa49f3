"""Labels win over position in Python data, for valuations and for allocations."""

import io
import json
import subprocess
import sys
from collections import namedtuple
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from efx_symbolic import EPS, audit
from efx_symbolic.instances.readers import load_allocation, load_instance
from efx_symbolic.runtime.errors import InputError

VALUES = {"Ann": {"desk": 5, "lamp": 1, "rug": 0}, "Bo": {"rug": 3, "lamp": 4, "desk": 2}}
EXPECTED = load_instance(VALUES)
ROWS = [[5, 1, 0], [2, 4, 3]]
MATRIX = load_instance(ROWS)
SERIES = {agent: pd.Series(values, name=agent) for agent, values in VALUES.items()}
FRAME = pd.DataFrame(ROWS, index=["Ann", "Bo"], columns=["desk", "lamp", "rug"])
WIDE = FRAME.rename_axis("name").reset_index()
LONG = WIDE.melt("name", var_name="good")


@pytest.mark.parametrize(
    "source",
    [
        SERIES,
        list(SERIES.values()),
        pd.Series(VALUES),
        {"valuations": SERIES, "goods": FRAME.columns},
        {agent: {"type": "additive", "values": series} for agent, series in SERIES.items()},
        {agent: namedtuple("Row", values)(**values) for agent, values in VALUES.items()},
        FRAME,
        FRAME.astype("Int64"),
        FRAME.astype(float),
        FRAME.astype(str),
        {"values": FRAME},
        {"agents": ["Ann", "Bo"], "goods": ["desk", "lamp", "rug"], "valuations": FRAME.iloc[::-1, ::-1]},
        {"agents": ["Ann", "Bo"], "goods": ["desk", "lamp", "rug"], "valuations": pd.DataFrame(ROWS)},
        FRAME.stack(),
        FRAME.stack().to_dict(),
        WIDE,
        WIDE.to_records(index=False),
        [list(WIDE.columns), *WIDE.to_numpy().tolist()],
        *(json.loads(WIDE.to_json(orient=orient)) for orient in ("records", "columns", "split")),
        json.loads(FRAME.to_json(orient="split")),
        LONG,
        LONG[["value", "good", "name"]],
        LONG.set_index(["name", "good"]),
        LONG.set_index(["good", "name"])["value"],
        LONG.pivot(index="name", columns="good"),
        LONG.to_dict("records"),
        LONG.to_dict("list"),
        list(LONG.itertuples(index=False)),
        list(LONG.itertuples(index=False, name=None)),
        FRAME.astype(pd.SparseDtype(float, 0)),
        {agent: row.astype(pd.SparseDtype("float32", 0)) for agent, row in FRAME.iterrows()},
    ],
)
def test_labelled_forms(load, source):
    assert load(source) == (EXPECTED, [])


@pytest.mark.parametrize(
    "source", [pd.DataFrame(ROWS), list(map(pd.Series, ROWS)), [row for _, row in pd.DataFrame(ROWS).iterrows()]]
)
def test_the_numbers_of_pandas_are_no_labels(load, source):
    assert load(source) == (MATRIX, [])


def test_other_numbers_are_labels(load):
    first, second = map(pd.Series, ROWS)
    numbered = load_instance([dict(enumerate(row)) for row in ROWS])
    assert load([first, second.sort_values()])[0] == numbered
    assert load(pd.DataFrame(ROWS, index=[7, 3], columns=[2, 1, 0]))[0] == load_instance(
        {7: {2: 5, 1: 1, 0: 0}, 3: {2: 2, 1: 4, 0: 3}}
    )
    assert load(FRAME.set_axis(pd.Index([7, 3], name="flat")))[0].agents == ("7", "3")
    assert load([{"agent": 0, "good": 0, "value": 5}, {"agent": 1, "good": 1, "value": 2}])[0] == load_instance(
        {0: {0: 5}, 1: {1: 2}}
    )


def test_transposed(load):
    for source in (FRAME.T, dict(FRAME.items()), [FRAME[good] for good in FRAME]):
        assert load(source, transpose=True) == (EXPECTED, [])
    assert "--transpose" in load(LONG.pivot(index="good", columns="name"))[1][0]


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        (WIDE.assign(Timestamp=pd.Timestamp("2026-01-05 09:00"), Comments=np.nan), "Timestamp"),
        (WIDE.set_axis([8, 3]), "saved index"),
        (pd.read_csv(io.StringIO(WIDE.to_csv())), "Unnamed: 0"),
        (FRAME.assign(total=FRAME.sum(axis=1)), "the sum"),
        (LONG.pivot_table("value", "name", "good", "sum", margins=True), "the sum"),
        (LONG.set_axis([0, 1, 2, 0, 1, 2]), "other column"),
        (FRAME.replace(0, np.nan), "1 missing value is read as 0"),
        (FRAME.astype("Int64").replace(0, pd.NA), "1 missing value is read as 0"),
    ],
)
def test_a_frame_is_judged_like_a_file(load, source, warning):
    instance, warnings = load(source)
    assert instance == EXPECTED and warning in warnings[0]


def test_options_for_a_frame(load):
    frame = WIDE.rename(columns={"name": "sibling"}).assign(team="red")[["team", "sibling", "desk", "lamp", "rug"]]
    assert load(frame, names="sibling", skip=["team"]) == (EXPECTED, [])
    assert load(pd.DataFrame(ROWS), skip=[0])[0].goods == ("1", "2")


def test_the_values_of_a_frame_are_exact(load):
    frame = pd.DataFrame(
        {"a": [2**62 + 1], "b": np.float32([0.1]), "c": [1.234], "d": [Fraction(1, 3)], "e": [1 + EPS]}
    )
    values = (2**62 + 1, Fraction(1, 10), Fraction(1234, 1000), Fraction(1, 3), 1 + EPS)
    assert load(frame)[0].valuations[0].values == values
    assert load([pd.Series({"a": 0.1}, dtype="float32")])[0].valuations[0].values == (Fraction(1, 10),)


@pytest.mark.parametrize("dtype", ["int64", "float16", "float32", "float64"])
def test_a_masked_value_is_refused(dtype):
    masked = np.ma.array([[1, 99], [3, 4]], mask=[[0, 1], [0, 0]], dtype=dtype)
    for source in (masked, list(masked), {"Ann": masked[0]}):
        with pytest.raises(InputError, match="good 'g2': null is not a number"):
            load_instance(source)
    assert load_instance(masked[1:]) == load_instance([[3, 4]])


@pytest.mark.parametrize(("dtype", "text"), [("float64", "0.30000000000000004"), ("float32", "1.2345678")])
def test_print_options_change_no_value(dtype, text):
    array = np.array([[text, "1e-9"]], dtype=dtype)
    with np.printoptions(legacy="1.13", precision=2, suppress=True):
        for source in (array, [list(array[0])], pd.DataFrame(array), pd.DataFrame([list(array[0])], dtype=object)):
            assert load_instance(source) == load_instance([[text, "1e-9"]])


def test_truth_values_are_0_and_1(load):
    for source in (np.array(ROWS) > 2, (np.array(ROWS) > 2).tolist(), pd.DataFrame(ROWS) > 2):
        assert load(source) == (load_instance([[1, 0, 0], [0, 1, 1]]), [])
    assert load((FRAME > 2).to_csv()) == load(FRAME > 2) == load((FRAME > 2).astype(int))
    assert load({"Ann": SERIES["Ann"] > 2})[0] == load_instance({"Ann": {"desk": 1, "lamp": 0, "rug": 0}})


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"Ann": pd.Series([1, 2], index=["desk", "desk"])}, "'desk' is repeated"),
        (FRAME.set_axis(["Ann", "Ann"]), "row 2, index: the name 'Ann' is repeated"),
        (FRAME.replace(4, -4), r"row 2, column 2 \('Bo', 'lamp'\): '-4' is negative"),
        ({"Ann": SERIES["Ann"], "Bo": [2, 4, 3]}, "'desk' is not among the goods"),
        (pd.DataFrame(), "no table"),
        (FRAME.assign(consent=True), "'True' is not a number.*--skip consent"),
    ],
)
def test_bad_data(source, message):
    with pytest.raises(InputError, match=message):
        load_instance(source)


def test_the_verdict_does_not_depend_on_the_order_of_a_series():
    likes = {"Ann": pd.Series({"desk": 9, "lamp": 1, "rug": 1}), "Bo": pd.Series({"rug": 9, "lamp": 1, "desk": 1})}
    assert audit(likes, allocation={"Ann": ["desk", "lamp"], "Bo": ["rug"]}).efx
    assert not audit(likes, allocation={"Ann": ["rug", "lamp"], "Bo": ["desk"]}).efx


def allocated(instance, allocation):
    warnings = []
    return load_allocation(instance, allocation, warn=warnings.append).allocation, warnings


MARKS = pd.DataFrame([[0, 1, 0], [1, 0, 1]], index=FRAME.index, columns=FRAME.columns)
GIVEN = pd.DataFrame({"good": ["lamp", "desk", "rug"], "agent": ["Ann", "Bo", "Bo"]})


@pytest.mark.parametrize(
    "allocation",
    [
        pd.Series({"Bo": ["rug", "desk"], "Ann": ["lamp"]}),
        {"Bo": pd.Index(["rug", "desk"]), "Ann": {"lamp"}},
        [pd.Series(["rug", "desk"], name="Bo"), pd.Series(["lamp"], name="Ann")],
        {agent: group["good"] for agent, group in GIVEN.groupby("agent")},
        {"lamp": "Ann", "rug": "Bo", "desk": "Bo"},
        GIVEN.set_index("good")["agent"],
        GIVEN,
        GIVEN.set_index("good"),
        ["Bo", "Ann", "Bo"],
        np.array(["Bo", "Ann", "Bo"]),
        MARKS.iloc[::-1, ::-1],
        MARKS.T,
        MARKS == 1,
        MARKS.to_numpy(dtype=float),
        {agent: row[::-1] == 1 for agent, row in MARKS.iterrows()},
    ],
)
def test_allocations_by_label(allocation):
    assert allocated(EXPECTED, allocation) == (({1}, {0, 2}), [])


@pytest.mark.parametrize(
    "allocation",
    [{"1": [0, 2], "0": [1]}, {1: np.array([2, 0]), 0: (1,)}, [[1], [0, 2]], {"allocation": [[1], [0, 2]]},
     [1, 0, 1], np.array([1, 0, 1]), {"a2": [0, 2], "a1": [1]}, {1: ["g1", "g3"], 0: ["g2"]}],
)  # fmt: skip
def test_a_matrix_is_counted_from_0(allocation):
    assert allocated(MATRIX, allocation) == (({1}, {0, 2}), [])
    bundles, warnings = allocated(EXPECTED, allocation)
    assert bundles == ({1}, {0, 2}) and "by position" in warnings[0]


def test_numbers_that_may_be_meant_otherwise():
    assert "so 1 is 'g2'" in allocated(MATRIX, {"a1": [1], "a2": [2]})[1][0]
    numbered = load_instance({1: {2: 5, 1: 1}, 0: {2: 2, 1: 4}})
    assert allocated(numbered, {0: [2], 1: [1]}) == (({1}, {0}), [])
    assert allocated(EXPECTED, pd.Series({"desk": "Bo", "lamp": None}))[0] == (set(), {0})


@pytest.mark.parametrize(
    ("instance", "allocation", "message"),
    [
        (MATRIX, {1: [1], 2: [2]}, "no agent '2'; they are counted from 0"),
        (MATRIX, [[1], [2, 3]], "no good '3'; they are counted from 0"),
        (MATRIX, [["g1"], [1]], "no good '1'"),
        (load_instance({"Ann": {1: 5, 2: 1}}), {"Ann": [0]}, "no good '0'"),
        (MATRIX, {0: pd.Series({2: 1})}, "either the labels or the cells"),
        (EXPECTED, ["Ann", "Bo"], "2 owners, but 3 goods"),
        (EXPECTED, ["Ann", "Bob", None], "no agent 'Bob'; did you mean 'Bo'"),
        (EXPECTED, {"desk": "Ann", "Lamp": "Bo"}, "no good 'Lamp'"),
        (EXPECTED, MARKS / 2, "'lamp' is marked neither 0 nor 1"),
        (EXPECTED, {"Ann": SERIES["Ann"][["desk"]]}, "'desk' is marked neither 0 nor 1"),
    ],
)
def test_bad_allocations(instance, allocation, message):
    with pytest.raises(InputError, match=message):
        allocated(instance, allocation)


def test_pandas_is_never_imported():
    script = "import sys, efx_symbolic as e; e.solve([{'name': 'Ann', 'desk': 1}]); sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
