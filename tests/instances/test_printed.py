"""Text as programs print it and as people type it, and NumPy's files."""

import numpy as np
import pytest

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError

ROWS = [[60, 25, 15], [50, 20, 30]]
MATRIX, ARRAY = load_instance(ROWS), np.array(ROWS, dtype="float32")
BODY = "60,25,15\n50,20,30\n"


@pytest.mark.parametrize("name", ["x.txt", "x.csv"])
@pytest.mark.parametrize(
    "content",
    [
        *(str(ARRAY), repr(ARRAY), repr(ARRAY.astype(int)), str([list(row) for row in ARRAY])),
        np.array2string(ARRAY, max_line_width=10),
        np.array2string(ARRAY, formatter={"all": "{:.2e}".format}),
        f"# seed 1\nvaluations:\n{ARRAY}",
        f"v = np.array({ROWS})",
        "tensor([[60., 25., 15.],\n        [50., 20., 30.]], dtype=torch.float64)",
        "V = [60 25 15; 50 20 30];",
        f">>> print(v)\n{ARRAY}",
        "N=2 M=3\nNumber of items: 3\n60 25 15\n50 20 30",
        f"Out[3]:\n{ARRAY!r}",
        *(f"{top}\n 60  25  15\n 50  20  30" for top in ["V =\n", "2x3 Matrix{Int64}:", "agents: 2\ngoods: 3"]),
        "+----+----+----+\n| 60 | 25 | 15 |\n| 50 | 20 | 30 |\n+----+----+----+",
        "{{60, 25, 15}, {50, 20, 30}}",
        "[60, 25, 15]\n[50, 20, 30]",
        "[[60, 25, 15,],  // Jo\n [50, 20, 30,],]",
        "     [,1] [,2] [,3]\n[1,]   60   25   15\n[2,]   50   20   30",
        *(f"{top}\n{BODY}" for top in ["# n=2, m=3, seed=1", "#n=2,m=3,seed=1", "n=2, m=3", "// two heirs"]),
        *(f"{top}\n{BODY}" for top in ["# random, small, additive", "% by Octave", "# 2 agents,3 goods"]),
        "# values 1, 2, 3; seed 4\n60 25 15  # Jo\n50 20 30  # Kit\n# the end, at last",
    ],
)
def test_printed_matrices(load, content, name):
    assert load(content, name) == (MATRIX, [])


@pytest.mark.parametrize(
    "line",
    ["{}: {} {} {}", "{}: {}, {}, {}", "{} = [{}, {}, {}]", "{}:\t{}\t{}\t{}", "{}: [{}. {}. {}.]", "{} -> {} {} {}"],
)
def test_labelled_lines(load, line):
    content = "# n = 2\n" + "\n".join(line.format(f"Agent {k}", *row) for k, row in enumerate(ROWS, 1))
    assert load(content, "x.txt") == (load_instance({"Agent 1": ROWS[0], "Agent 2": ROWS[1]}), [])


def test_what_is_no_label_and_no_comment(load):
    assert load("Lot: 1,6,2\nLot: 2,5,2")[0].agents == ("Lot: 1", "Lot: 2")
    assert load("name,desk\nJo: 1,6\nKit: 2,5")[0].agents == ("Jo: 1", "Kit: 2")
    assert load("# of chairs,desk,lamp\n" + BODY)[0].goods == ("# of chairs", "desk", "lamp")


@pytest.mark.parametrize("between", ["", "# the second", "---"])
def test_two_tables_in_one_file(load, between):
    instance, (warning,) = load(f"{BODY}{between}\n{BODY}")
    assert len(instance.agents) == 4 and "line 3 is blank" in warning and "one instance" in warning


REFUSALS = [
    (f"{ARRAY}\n{ARRAY}", "another matrix follows"),
    (str(np.array([ROWS, ROWS])), "another matrix follows"),
    ('[{"valuations": [[1]]}, {"valuations": [[2]]}]', "a list of instances"),
    (str(np.ones((40, 40))), "printed with ... in place of some values"),
    (str(ARRAY)[:-1], "not valid JSON"),
    ("[[1 2]\n [3]]", "the row has 1 values"),
    ("[[1,,2], [3, 4, 5]]", "is not a number"),
    ("[[1,000, 2,000]]", "no grouping"),
    ("[[1. nan]]", "not valid JSON"),
    ('{"Jo": {"Flat": 60,}}', "line 1, column .*trailing comma"),
    ('{"Jo": [60, 25,\n]}', "trailing comma"),
    ('{"Jo": {"Flat": 60} // the eldest\n}', "no comments"),
    ('// the estate\n{"Jo": {"Flat": 60}}', "no comments"),
    ('```json\n{"Jo": {"Flat": 60}}\n```', "line 1.*Markdown"),
    ("{'Jo': {'Flat': 60}}", "double quotes"),
    ("{Jo: {Flat: 60}}", "double quotes"),
    ("{\u201cJo\u201d: [60]}", "double quotes"),
    ('{"Jo": {"Flat": 60}', "a brace is missing"),
    ('{"Jo": [1/3]}', "must stand in quotes"),
    ('{"Jo": [None]}', "null in JSON"),
    ('{"Jo": {"Flat": $60}}', "no unit"),
    ('{"Jo": {"Flat": 60,000}}', "no grouping"),
    ('values = {"Jo": [60]}', "no name in front"),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS)
@pytest.mark.parametrize("name", ["x.txt", "x.json"])
def test_refusals_name_the_cause(load, content, message, name):
    with pytest.raises(InputError, match=message):
        load(content, name)


def test_the_files_of_numpy(tmp_path):
    np.save(tmp_path / "one.npy", ARRAY / 10)
    assert load_instance(tmp_path / "one.npy") == load_instance([[6, 2.5, 1.5], [5, 2, 3]])
    np.savez_compressed(tmp_path / "one.npz", ARRAY.T)
    assert load_instance(tmp_path / "one.npz", transpose=True) == MATRIX
    np.savez(tmp_path / "all.npz", values=ARRAY, agents=["Jo", "Kit"], n=2, allocation=[0, 1, 1])
    named = load_instance({"Jo": ROWS[0], "Kit": ROWS[1]}).with_allocation([[0], [1, 2]])
    assert load_instance(tmp_path / "all.npz", warn=lambda _: None) == named


class Bomb:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


@pytest.mark.parametrize("save", [np.save, np.savez])
@pytest.mark.parametrize(
    ("array", "message"), [(np.array([[Bomb()]]), "pickled"), (np.ones((2, 2, 2)), "one instance")]
)
def test_bad_arrays(tmp_path, save, array, message):
    with open(tmp_path / "saved", "wb") as file:
        save(file, array)
    with pytest.raises(InputError, match=message):
        load_instance(tmp_path / "saved")
    (tmp_path / "saved").write_bytes((tmp_path / "saved").read_bytes()[:70])
    with pytest.raises(InputError, match="not a readable"):
        load_instance(tmp_path / "saved")
