"""Not every row is an agent, and not every column is a good. But no real one may be lost."""

import itertools
import json

import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

from efx_symbolic.cli import main
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError

PLAIN = "name,desk,lamp\nAnn,5,1\nBo,2,4\n"
EXPECTED = load_instance({"Ann": {"desk": 5, "lamp": 1}, "Bo": {"desk": 2, "lamp": 4}})
SUMMARY = "read 2 agents ('Ann', 'Bo') and 2 goods ('desk', 'lamp')"


def widened(before="", after=""):
    """PLAIN with more columns, whose lines are separated by `|`."""
    lines = itertools.zip_longest(before.split("|"), PLAIN.split(), after.split("|"), fillvalue="")
    return "\n".join(f"{a}{',' * bool(before)}{line}{',' * bool(after)}{b}" for a, line, b in lines)


MICROSOFT = (
    "ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,Last modified time,Your name,"
    "desk,Points - desk,Feedback - desk,lamp\n"
    "1,1/5/26 9:00:00,1/5/26 9:01:00,anonymous,,1,,,Ann,5,1,,1\n"
    "2,1/5/26 9:07:00,1/5/26 9:09:00,anonymous,,0,,,Bo,2,0,,4\n"
)


@pytest.mark.parametrize(
    ("content", "passed_over"),
    [
        (widened("Timestamp|2026-01-05 09:00:00|2026-01-05 09:07:00"), ["Timestamp"]),
        (widened("Timestamp|2026/01/05 9:00:00 AM GMT+1|2026/01/05 9:07:00 AM GMT+1"), ["Timestamp"]),
        (widened("Timestamp|1767603600|1767604020"), ["Timestamp"]),
        (widened("Zeitstempel|05.01.2026 09:00:00|05.01.2026 09:00:00"), ["Zeitstempel"]),
        (widened(after="Date|2026-01-05|2026-01-06"), ["Date"]),
        (widened(after="sent|2026-01-05T09:00:00Z|2026-01-05T10:00:00Z"), ["sent"]),
        (widened("Timestamp,Email Address,Score|1/5/2026 9:00,a@b.org,1 / 2|1/5/2026 9:07,c@d.org,2 / 2"), ["Score"]),
        (widened("Email|a@b.org|c@d.org").replace("name", "What is your name?"), ["Email"]),
        (widened("Timestamp|1/5/2026 9:00|1/5/2026 9:07").replace("name", "Sibling"), ["Timestamp"]),
        (MICROSOFT, ["ID", "Start time", "Email", "Name", "Total points", "Points - desk"]),
        (widened("|0|1"), ["saved index"]),
        (widened("|17|4"), ["saved index"]),
        (widened("|0|1").replace("name", "sibling"), ["saved index"]),
        (widened(",Unnamed: 0|0,0|1,1"), ["Unnamed: 0"]),
        (widened('""|"1"|"2"'), ["saved index"]),
        (widened("X|1|2"), ["'X'"]),
        (widened("...1|1|2"), ["...1"]),
        (widened("No.|1|2"), ["No."]),
        (widened("id|A17|B4"), ["'id'"]),
        (widened(after="Student ID|4711|3020"), ["Student ID"]),
        ('"name" "desk" "lamp"\n"1" "Ann" 5 1\n"2" "Bo" 2 4\n', ["saved index"]),
        (widened(after="Any comments?|thanks|"), ["Any comments?"]),
        (widened(after="weight,total|2,6|1,6"), ["weight", "not modelled"]),
        (widened(after="Entitlement|2|1"), ["Entitlement", "not modelled"]),
        (widened(after="weight|0.6|0.4"), ["weight", "not modelled"]),
        (widened(after="Share (%)|60%|40%"), ["Share (%)", "not modelled"]),
        (widened(after="shares|2/3|1/3"), ["shares", "not modelled"]),
        (widened(after="share,total|60,6|40,6") + "\ntotal,,,100,", ["share", "column 'total'", "row 'total'"]),
        (widened(after="Total|6|6") + "\nTotal,7,5,12", ["column 'Total'", "row 'Total'"]),
        (widened(after="All|6|6") + "\nAll,7,5,12", ["column 'All'", "row 'All'"]),
        (widened(after="Sum (must be 6)|6|6"), ["Sum (must be 6)"]),
        (widened(after="% share|60|40"), ["% share", "not modelled"]),
        (widened("TOTAL:|6|6"), ["TOTAL:"]),
        (widened("|0|1") + "\nTotal,,7,5", ["saved index", "the sum"]),
        (PLAIN.replace("Ann", "Sum,7,5\nAnn"), ["Sum"]),
        (PLAIN.replace("Bo", "Subtotal,5,1\nBo") + "Grand Total,7,5", ["Subtotal", "Grand Total"]),
        (PLAIN + ",7,5", ["the sum"]),
        (PLAIN + "Total,7,5\nAverage,3.5,2.5", ["Total", "Average"]),
        (PLAIN + "Quantity,1,3", ["Quantity", "copies"]),
    ],
)
def test_what_is_no_good_and_no_agent_is_passed_over_and_reported(load, content, passed_over):
    notes = []
    instance, warnings = load(content, note=notes.append)
    assert instance == EXPECTED
    assert [name for name in passed_over if name not in "".join(warnings)] == []
    assert f"{SUMMARY}; passed over " in notes[0]


@pytest.mark.parametrize(
    "name",
    ["Time machine", "Share certificate", "Total Recall", "Date palm", "Index cards", "Fake ID", "Name plate", "Notes",
     "Time", "Dates", "Score", "player", "X", "All", "Weight bench", "Points - table", "salt, pepper", "rug"],
)  # fmt: skip
@pytest.mark.parametrize("values", [(1, 2), (60, 40)])
def test_a_good_or_an_agent_may_have_any_name(load, name, values):
    instance, warnings = load(widened(after='"{}"|{}|{}'.format(name, *values)))
    assert instance.goods == ("desk", "lamp", name) and not warnings
    instance, warnings = load(PLAIN + '"{}",{},{}'.format(name, *values))
    assert instance.agents == ("Ann", "Bo", name) and not warnings


@pytest.mark.parametrize("name", ["time", "value", "watch", "item"])
def test_a_good_may_have_the_name_of_something_else(load, name):
    expected = {"Ann": {"desk": 5, "lamp": 1, name: 7}, "Bo": {"desk": 2, "lamp": 4, name: 3}}
    assert load(widened(after=f"{name}|7|3")) == load(expected) == (load_instance(expected), [])
    instance, warnings = load(f"name,desk,{name},lamp\nAnn,5,2,1\nBo,2,1,4")
    assert instance.goods == ("desk", name, "lamp") and not warnings


@pytest.mark.parametrize("heading", ["agent", "id", "player", "user", "member"])
def test_agents_may_be_numbers(load, heading):
    assert load(f"{heading},desk\n40,5\n25,2") == (load_instance({40: {"desk": 5}, 25: {"desk": 2}}), [])


def test_skip_knows_the_names_given_to_a_matrix(load):
    named = {"agents": ["Ann", "Bo"], "goods": ["desk", "rug", "lamp"], "valuations": [[5, 9, 1], [2, 9, 4]]}
    assert load(named, skip="rug") == (EXPECTED, [])


def test_goods_may_be_times(load):
    instance, warnings = load("time,Ann,Bo\n2026-01-05 09:00,5,1\n2026-01-05 10:00,2,4", transpose=True)
    assert instance.goods == ("2026-01-05 09:00", "2026-01-05 10:00") and not warnings


def test_a_good_may_happen_to_equal_a_sum(load):
    assert load(widened(after="rug|6|6") + "\nCy,7,5,12") == (
        load_instance({"agents": ["Ann", "Bo", "Cy"], "goods": ["desk", "lamp", "rug"],
                       "valuations": [[5, 1, 6], [2, 4, 6], [7, 5, 12]]}),
        [],
    )  # fmt: skip


@pytest.mark.parametrize(
    "column",
    ["shares|30|50", "weight|2|1", "budget|8|8", "Total|9|9", "Total gym|6|6", "age|61|58", "agent|7|9", "cost|3|3",
     "index|7|3", "share|1|0", "quota|7|3", "Lot|1|2"],
)  # fmt: skip
def test_a_doubtful_column_is_read_and_either_option_settles_it(load, column):
    content, name = widened(after=column), column.split("|")[0]
    instance, warnings = load(content)
    assert instance.goods[-1] == name and "--skip" in warnings[0] and "--keep" in warnings[0]
    assert load(content, skip=name) == (EXPECTED, [])
    assert load(content, keep=name) == (instance, [])


def test_what_a_total_counts_is_a_good(load):
    assert load(widened(after="share,total|60,66|40,46"))[0].goods == ("desk", "lamp", "share")
    assert load(widened(after="share|60|40"), keep=["share"])[0].goods == ("desk", "lamp", "share")
    assert load("name,share,desk,lamp,total\nAnn,0.6,70,30,100\nBo,0.4,20,80,100")[0].goods == ("desk", "lamp")
    assert load(widened(after="rug,total|3,9|1,7"), skip="rug")[0] == EXPECTED


def test_the_rules_hold_for_a_transposed_table(load):
    content = "good,Ann,Bo,qty,total\ndesk,5,2,1,7\nlamp,1,4,2,5\nweight,2,1,,\ntotal,6,6,,12"
    assert load(content, transpose=True)[0] == EXPECTED


def test_names_and_skip(load):
    content = widened("team|red|blue", '"size, cm"|170|180').replace("name", "sibling") + "\ngreen,Cy,1,1,1"
    with pytest.raises(InputError, match=r"line 2, column 2 .* use --names sibling or --skip sibling"):
        load(content)
    assert load(content, names="sibling", skip=["team,Cy", "size, cm"]) == (EXPECTED, [])
    assert load(content, names="2", skip="1,5,Cy") == (EXPECTED, [])
    assert load("5,x,1,Ann\n2,y,4,Bo", names="4", skip="2") == (load_instance({"Ann": [5, 1], "Bo": [2, 4]}), [])
    assert load("desk,flat,lamp\n5,7,1\n2,9,4", names="flat")[0].agents == ("7", "9")
    assert load(json.dumps({"Ann": {"desk": 5, "x": "?", "lamp": 1}, "Bo": {"desk": 2, "lamp": 4}, "Cy": {}}),
                "values.json", skip="x,Cy") == (EXPECTED, [])  # fmt: skip


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (PLAIN, {"skip": "Desk"}, "--skip: nothing in the input is called 'Desk'; did you mean 'desk'"),
        (PLAIN, {"names": "heir"}, "--names: nothing in the input is called 'heir'"),
        (PLAIN, {"skip": "name,desk,lamp"}, "no column is left"),
        (PLAIN, {"skip": "Ann,Bo"}, "no row is left"),
        ("id,desk,lamp\n1,5,1\n2,2,4", {"skip": "2"}, "names a row and numbers a column"),
        (widened(after="rug|2026-01-03|2026-02-05"), {}, "looks like a date.*--skip rug"),
        ({"Ann": {"desk": 5}}, {"skip": "lamp"}, "nothing in the input is called 'lamp'"),
        ({"Ann": {"desk": 5}}, {"names": "desk"}, "these valuations have no column 'desk'"),
    ],
)
def test_bad_options_and_unreadable_columns(load, content, options, message):
    with pytest.raises(InputError, match=message):
        load(content, **options)


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("0,1,2\n5,1,3\n2,4,6", "--header"),
        ("0,1\n5,1\n2,4", "--header"),
        ("1,2,3,4,5\n5,1,3,2,2", "--header"),
        ("X,desk,lamp\n1,5,1\n2,2,4\n3,1,1", "--row-names"),
    ],
)
def test_numbers_that_may_be_labels(load, content, option):
    assert option in load(content)[1][0]


def test_a_table_without_names_or_without_a_header(load):
    assert load("Timestamp,desk,lamp\n1/5/26 9:00,5,1\n1/5/26 9:00,2,4")[0].agents == ("a1", "a2")
    assert load("Email,desk\na@b.org,5\nc@d.org,2")[0].agents == ("a@b.org", "c@d.org")
    assert load(",agent,desk\n0,7,5\n1,9,2")[0] == load_instance({7: {"desk": 5}, 9: {"desk": 2}})
    assert load(",player\n0,7\n1,9")[0].goods == ("player",)
    assert load("id,desk\n3,7\n1,9", row_names=False)[0].goods == ("id", "desk")
    assert load("name,time,Score\nAnn,3,7")[0].goods == ("time", "Score")
    assert load("0,Ann,5,1\n1,Bo,2,4")[0] == load_instance({"Ann": [5, 1], "Bo": [2, 4]})
    assert load(",name,0,1\n0,Ann,5,1\n1,Bo,2,4")[0] == load_instance({"Ann": {0: 5, 1: 1}, "Bo": {0: 2, 1: 4}})


def test_like_warnings_are_given_once_with_a_count(load):
    (warning,) = load(PLAIN + "".join(f"P{k},,\n" for k in range(331)))[1]
    assert "line 4: 331 rows ('P0', 'P1', ..., 'P330') have no values" in warning
    (warning,) = load({"valuations": [[1]], "seed": 1, "author": "x", "year": 2026})[1]
    assert "3 keys" in warning


def test_rows_that_look_like_comments(load):
    assert load("agent,desk,lamp\n#1,,\n#2,1,3\n#3,2,1")[0].agents == ("#1", "#2", "#3")
    assert load(PLAIN + "#Cy,,\n# 4,,")[0].agents == ("Ann", "Bo", "#Cy", "# 4")
    assert load("# the estate,,\n" + PLAIN + "# the end") == (EXPECTED, [])
    for content in (PLAIN + "# Cy,,", PLAIN + "#Cy", PLAIN.replace(",", " ") + "# Cy 3 3"):
        notes = []
        assert load(content, note=notes.append) == (EXPECTED, []) and "passed over 1 comment ('#" in notes[0]
    assert load(PLAIN + "# Cy,3,3")[0].agents[-1] == "# Cy"


@pytest.mark.parametrize("delimiter", [",", " , ", ";", "\t", " ", "   "])
@pytest.mark.parametrize("name", ['TV 32" , black', 'a" ;b', "two  spaces", "a\ttab", '"', '6" \n8"'])
def test_a_quoted_name_is_as_typed(load, name, delimiter):
    content = PLAIN.replace(",", delimiter).replace("desk", '"' + name.replace('"', '""') + '"')
    assert load(content, delimiter=delimiter.strip(" ") or " ")[0].goods == (name, "lamp")


def test_bad_quoting_is_refused_beside_padding(load):
    with pytest.raises(InputError, match="line 1: not valid CSV"):
        load('"name" ,"TV" stand\nAnn,1')


LONG = [("Ann", "desk", "5"), ("Ann", "lamp", "1"), ("Bo", "desk", "2"), ("Bo", "lamp", "4")]


def long_form(header, rows=LONG, order=(0, 1, 2)):
    return "\n".join(",".join(row[at] for at in order) for row in ([header.split(",")] if header else []) + rows)


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
@pytest.mark.parametrize(
    "header",
    ["agent,good,value", "Name,Item,Points", "person,heirloom,euros", "sibling,item,bid", "name,variable,value"],
)
def test_the_long_form_in_any_order(load, header, order):
    assert load(long_form(header, order=order)) == (EXPECTED, [])


def test_other_long_forms(load):
    for header in ("Var1,Var2,Freq", ""):
        assert load(long_form(header)) == (EXPECTED, [])
    assert load(long_form("Var1,Var2,Freq", order=(1, 0, 2)), names="Var1") == (EXPECTED, [])
    wider = [(str(k), *row, "oak", "3") for k, row in enumerate(LONG)]
    instance, warnings = load(long_form(",agent,good,value,wood,weight", wider, range(6)))
    assert instance == EXPECTED and "3 other columns ('1', 'wood', 'weight')" in warnings[0]
    assert load("agent,good,value\nAnn,desk,5\nBo,lamp,4")[0] == load_instance({"Ann": {"desk": 5}, "Bo": {"lamp": 4}})
    assert load("item_id,user_id,rating\n7,1,5\n8,1,1\n7,2,2")[0] == load_instance({1: {7: 5, 8: 1}, 2: {7: 2}})
    assert load(long_form("agent,good,value", [*LONG, ("Cy", "rug", "1")]), skip="Cy") == (EXPECTED, [])
    assert "'total'" in load(long_form("agent,good,value", [*LONG, ("Ann", "total", "6")]))[1][0]
    assert load(long_form("agent,good,value", [*LONG, ("Total", "", "12")]))[0] == EXPECTED
    assert load("userId,movieId,rating\n1,7,5\n1,8,1")[0] == load_instance({1: {7: 5, 8: 1}})
    assert load("name,item,value\nAnn,5,1\nBo,2,4")[0].goods == ("item", "value")
    assert load("student,course,bid\n1,101,5\n1,102,1")[0] == load_instance({1: {101: 5, 102: 1}})
    assert load("agent,heirloom,value\n7,desk,5\n7,lamp,1")[0] == load_instance({7: {"desk": 5, "lamp": 1}})
    assert load("heir,player,object,value\nAnn,1,5,1\nBo,1,2,4")[0].goods == ("player", "object", "value")
    assert load("agent,item,value\n7,5,1\n9,2,4", row_names=True)[0].goods == ("item", "value")
    assert load("agent,object,value\n7,5,1\n9,2,4")[0].goods == ("object", "value")
    assert load("name,object,value\nAnn,5,1\nBo,2,4")[0].goods == ("object", "value")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("Ann", "desk", "6"), "line 6: 'Ann' values 'desk' again, after line 2"),
        (("Cy", "", "6"), "line 6, column 2: the name is missing"),
        (("Cy", "desk", "-6"), r"line 6, column 3 \('Cy', 'desk'\): '-6' is negative"),
    ],
)
def test_bad_long_forms(load, row, message):
    with pytest.raises(InputError, match=message):
        load(long_form("agent,good,value", [*LONG, row]))


@pytest.mark.parametrize("command", ["solve", "audit", "improve", "classify", "graph"])
def test_every_command_takes_the_options(tmp_path, capsys, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "values.csv").write_text(widened("team|red|blue", "share|5|9").replace("name", "sibling"))
    (tmp_path / "start.json").write_text('{"Ann": ["desk"]}')
    more = ["--allocation", "start.json"] * (command not in ("solve", "classify")) + ["-o", "g.svg"] * (
        command == "graph"
    )
    assert main([command, "values.csv", "--names", "sibling", "--skip", "team", "--keep", "share", *more]) == 0
    assert "warning" not in capsys.readouterr().err


CELLS = [
    "",
    "0",
    "1",
    "2",
    "60",
    "40",
    "Ann",
    "Bo",
    "agent",
    "good",
    "value",
    "total",
    "share",
    "id",
    "#",
    "1/5/26 9:00",
]
TABLES = st.integers(1, 4).flatmap(
    lambda m: st.lists(st.lists(st.sampled_from(CELLS), min_size=m, max_size=m), max_size=4)
)
OPTIONS = st.dictionaries(st.sampled_from(["names", "skip", "keep"]), st.sampled_from(CELLS), max_size=2)


@settings(max_examples=300, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(TABLES, OPTIONS)
def test_any_table_is_read_or_refused(load, rows, options):
    for source in ("\n".join(map(",".join, rows)), rows, [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]):
        try:
            instance, _ = load(source, **options)
        except InputError:
            continue
        assert load(instance.to_json()) == (instance, [])
