import csv
import io
import os
import sys
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.readers.limits import MAX_FILE_BYTES
from efx_symbolic.runtime.errors import InputError

fuzz = settings(
    max_examples=200,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
PLAIN = "agent,piano,sofa,lamp\nZoë,1200,2.5,0\nBo,4,5,6\n"
NAMED = load_instance({"Zoë": {"piano": 1200, "sofa": 2.5, "lamp": 0}, "Bo": {"piano": 4, "sofa": 5, "lamp": 6}})
ROWS = [[1200, 2.5, 0], [4, 5, 6]]


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file. A warning must be expected."""

    def read(content, name="values.csv", *, warns=None, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        warnings = []
        instance = load_instance(path, warn=warnings.append, **options)
        assert warns in "".join(warnings) if warns is not None else not warnings
        return instance

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        *(PLAIN.encode(encoding) for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"]),
        *(PLAIN.replace("\n", end) for end in ["\r\n", "\r", ",\n", "\n\n", "\n,,,\n \n"]),
        *(PLAIN.replace(",", delimiter) for delimiter in ["\t", ";", ", ", " ; ", "   ", ",,"]),
        PLAIN.replace("agent", ""),
        PLAIN.replace(",0", ","),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("2.5", '"2,5"'),
        PLAIN.replace("2.5", "5/2"),
        PLAIN.replace("2.5", "250%"),
        PLAIN.replace("2.5", "\uff12\uff0e\uff15"),
        PLAIN.replace("1200", '"$1,200.00"'),
        PLAIN.replace("1200", '"1,200"'),
        PLAIN.replace("1200", "1.2E+03"),
        "sep=;\n;piano;sofa;lamp\nZoë;1.200;2,5;0\nBo;4;5;6 €",
        '"agent" , "piano" , "sofa" , "lamp"\n"Zoë" , "1 200" , "2.5" , ""\n"Bo" , 4 , 5 , 6',
        "The estate\n\n" + PLAIN,
        "The estate,,,\n2024-05-01,,,\n" + PLAIN,
        "# a comment\n" + PLAIN + "# another\n",
        ",agent,piano,sofa,lamp\n,Zoë,1200,2.5,0\n,Bo,4,5,6\n",
        "piano,sofa,lamp,agent\n1200,2.5,0,Zoë\n4,5,6,Bo\n",
        "     piano  sofa  lamp\nZoë   1200   2.5     0\nBo       4     5     6\n",
        "```\n| | piano | sofa | lamp |\n|---|---|---|---|\n| Zoë | 1200 | 2.5 | 0 |\n| Bo | 4 | 5 | 6 |\n```\n",
    ],
)
def test_the_same_table_as_people_save_it(read, content):
    assert read(content) == NAMED


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (PLAIN.encode("cp1252"), "Windows-1252"),
        ("Estate of Smith, 2024\n" + PLAIN, "passed over as a title"),
        (PLAIN + "Total,1204,7.5,6\n", "row 'Total' is the sum"),
        ("agent,piano,sofa,lamp,Sum\nZoë,1200,2.5,0,1202.5\nBo,4,5,6,15\n", "column 'Sum' is the sum"),
        ("agent,piano,sofa,lamp,Notes\nZoë,1200,2.5,0,phoned\nBo,4,5,6,\n", "column 'Notes'"),
        (PLAIN.replace("agent", "item"), "--transpose"),
    ],
)
def test_what_is_guessed_or_passed_over_is_reported(read, content, warning):
    assert read(content, warns=warning) == NAMED


def test_names_are_optional(read):
    assert read("1200,2.5,0\n4,5,6") == read("1200;2,5;\n4;5;6") == load_instance(ROWS)
    assert read("Zoë,1200,2.5,0\nBo,4,5,6") == load_instance(dict(zip(NAMED.agents, ROWS, strict=True)))
    assert read("piano,sofa,lamp\n1200,2.5,0\n4,5,6") == load_instance({"goods": NAMED.goods, "valuations": ROWS})
    assert read(",5\n3,4") == load_instance([[0, 5], [3, 4]])


def test_one_good_or_one_agent(read):
    assert read(",piano\nAnn,1\nBo,2") == load_instance({"Ann": {"piano": 1}, "Bo": {"piano": 2}})
    assert read("piano\n1\n2") == load_instance([{"piano": 1}, {"piano": 2}])
    assert read("Ann,1,2") == load_instance({"Ann": [1, 2]})


def test_numbers_as_names(read):
    expected = load_instance({0: {0: 5, 1: 6}, 1: {0: 7, 1: 8}})
    assert read("agent,0,1\n0,5,6\n1,7,8") == expected
    assert read(",0,1\n0,5,6\n1,7,8", warns="read as names") == expected
    assert read("9,0,1\n0,5,6\n1,7,8", header=True, row_names=True) == expected
    assert read(",0,1\n0,5,6\n1,7,8", header=False) == load_instance([[0, 0, 1], [0, 5, 6], [1, 7, 8]])


def test_options(read):
    assert read("good,Zoë,Bo\npiano,1200,4\nsofa,2.5,5\nlamp,,6", transpose=True) == NAMED
    assert read("1200,4\n2.5,5\n0,6", transpose=True) == load_instance(ROWS)
    assert read(PLAIN.replace(",", ":"), delimiter=":") == NAMED
    assert read("Юлия,1\nИлья,2".encode("cp1251"), encoding="cp1251").agents == ("Юлия", "Илья")
    assert read("1,234;5", decimal="point").valuations[0].values == (1234, 5)
    assert read("1,234;5", decimal="comma").valuations[0].values == (Fraction(1234, 1000), 5)
    assert read("1.234,5").valuations[0].values == (Fraction(1234, 1000), 5)
    for text, decimal in (("2,5;1", "point"), ("2.5;1", "comma")):
        with pytest.raises(InputError, match=f"not a number with a decimal {decimal}"):
            read(text, decimal=decimal)


@pytest.mark.parametrize(
    "content",
    [
        '"$120,000","$1,500",$80',
        '"$120,000","1,500",80',
        "\u00a3 120,000\t\u00a3 1,500\t\u00a3 80",
        "$120,000;$1,500;$80",
        "US$120,000;US$1,500;US$80",
        "120,000 USD;1,500 USD;80 USD",
        "CHF 120'000;CHF 1'500;CHF 80",
        "120.000 \u20ac,1.500 \u20ac,80 \u20ac",
    ],
)
def test_money_has_no_three_decimals(read, content):
    assert read(content) == load_instance([[120_000, 1500, 80]])


def test_a_header_may_lack_its_corner(read):
    assert read(PLAIN.removeprefix("agent,")) == NAMED


def test_an_accountants_zero(read):
    assert read("name,desk,lamp\nJo, $5.00 , $-   ") == load_instance({"Jo": {"desk": 5, "lamp": 0}})


@pytest.mark.parametrize("twin", ["ZOË", "Zoe\u0308", "Zoë."])
def test_names_that_are_spelt_nearly_alike(read, twin):
    assert read(f"agent,good,value\nZoë,desk,5\n{twin},lamp,1", warns="as two agents").agents == ("Zoë", twin)


@pytest.mark.parametrize("name", ["Nan", "NAN", "Inf", "Null", "Infinity"])
def test_a_name_may_be_a_word_for_no_number(read, name):
    assert read(f"{name},6,2\nKit,5,2").agents == (name, "Kit")
    assert read(f"Kit,6,2\n{name},5,2").agents == ("Kit", name)
    assert read(f"Sibling,Van\nKit,6\n{name},5").agents == ("Kit", name)
    assert read(f"Thing,{name},Kit\nVan,6,5", transpose=True).agents == (name, "Kit")


def test_an_agent_without_values_is_kept_and_reported(read):
    assert read(PLAIN + "Cy,,,", warns="'Cy' has no values").valuations[2].values == (0, 0, 0)


REFUSALS = {
    "line 3, column 3 ('Bo', 'sofa'): '-5' is negative": PLAIN.replace(",5", ",-5"),
    "line 3, column 3 ('Bo', 'sofa'): 'NaN' is not a finite": PLAIN.replace(",5", ",NaN"),
    "line 3, column 3 ('Bo', 'sofa'): 'five' is not a number": PLAIN.replace(",5", ",five"),
    "line 1, column 2 ('a1', 'g2'): 'nan'": "1,nan\n2,3",
    "line 3, column 1: the name 'Zoë' is repeated from line 2": PLAIN.replace("Bo", "Zoë"),
    "line 1, column 4: the name 'sofa' is repeated": PLAIN.replace("lamp", "sofa"),
    "line 3, column 4: the row that starts with 'Bo' is ragged": PLAIN.replace(",6", ""),
    "line 2, column 5: the row that starts with 'Zoë' is ragged": PLAIN.replace("2.5", "2,5"),
    "line 1, column 3: this column has values but no name": PLAIN.replace("sofa", ""),
    "line 3, column 1: this row has values but no name": PLAIN.replace("Bo", ""),
    "'1,234' is ambiguous": "Ann;1,234;5",
    "'1.234' is ambiguous": "Ann;1.234;5",
    "line 1, column 3: 'x' is not a value": "Ann,1,x\nBo,2,3",
    "line 1, column 1: 'x' is not a value": "x,1\n2,3",
    "line 2, column 1: 'x' is not a value": "1,1\nx,3",
    "line 3: not valid CSV": PLAIN.replace("Bo", '"Bo'),
    "no row of values": "agent,piano",
    "the file is empty": " \n",
    "no table": ",,\n",
    "name the encoding": "Ольга,1".encode("cp1251"),
    "not text": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "old xls": b"\xd0\xcf\x11\xe0\xa1\xb1",
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_name_the_cell_and_the_cause(read, message):
    with pytest.raises(InputError) as error:
        read(REFUSALS[message])
    assert "values.csv: " in str(error.value) and message in str(error.value)


def test_files_that_cannot_be_read(tmp_path):
    large = tmp_path / "large.csv"
    large.touch()
    os.truncate(large, MAX_FILE_BYTES + 1)
    for path, cause in ((large, "larger than"), (tmp_path, "cannot be read"), (tmp_path / "absent", "cannot be read")):
        with pytest.raises(InputError, match=cause):
            load_instance(path)


SPLIDDIT = "2 3\r\n\r\n 500\t 300\t 200\r\n   0\t 999\t   1\r\n\r\n1 1 1"


def test_spliddit(read):
    expected = load_instance([[500, 300, 200], [0, 999, 1]])
    assert read(SPLIDDIT, "2_3.instance") == read(SPLIDDIT, "values.txt") == expected
    assert read(SPLIDDIT.removesuffix("1 1 1"), "2_3.instance") == expected
    copies = read(SPLIDDIT.replace("1 1 1", "2 0 1"), "2_3.instance")
    assert copies.goods == ("g1#1", "g1#2", "g3") and copies.valuations[0].values == (500, 500, 200)


def test_two_columns_are_spliddit_only_with_the_empty_line(read):
    assert read("2 2\n\n5 6\n7 8\n\n1 1", "values.txt") == load_instance([[5, 6], [7, 8]])
    assert read("2 2\n5 6\n7 8", "values.txt") == load_instance([[2, 2], [5, 6], [7, 8]])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3", "3 3", "looks like the row of copies"),
        ("2 3", "5 3", "5 agents need 5 rows"),
        ("2 3", "two", "line 1: expected the numbers"),
        ("\t 200", "", "line 3: the row is ragged"),
        ("999", "-9", "line 4, column 2: '-9' is negative"),
        ("1 1 1", "1 0.5 1", "line 6, column 2: a number of copies"),
        ("1 1 1", "1 999999999 1", "limit"),
    ],
)
def test_bad_spliddit(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(SPLIDDIT.replace(old, new), "bad.instance")


@pytest.mark.parametrize("text", ["[[500, 300, 200], [0, 999, 1]]", "500,300,200\n0,999,1", SPLIDDIT])
def test_standard_input(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
    assert load_instance("-") == load_instance([[500, 300, 200], [0, 999, 1]])


@settings(fuzz, max_examples=150)
@given(st.data(), st.sampled_from(",;\t"), st.booleans(), st.booleans())
def test_written_tables_are_read_back(read, data, delimiter, header, row_names):
    n, m = data.draw(st.integers(1, 3)), data.draw(st.integers(2, 3))
    cents = data.draw(st.lists(st.lists(st.integers(200, 10**6), min_size=m, max_size=m), min_size=n, max_size=n))
    mark = data.draw(st.sampled_from(".,"))
    agents, goods = ["Smith, Ann", "B; o", 'Cy "3"'][:n], ["2 chairs", "a|b", "line\nbreak"][:m]
    rows = [
        [agent] * row_names + [f"{c // 100}{mark}{c % 100:02}" for c in row]
        for agent, row in zip(agents, cents, strict=True)
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([[""] * row_names + goods] * header + rows)
    expected = {"valuations": [[Fraction(c, 100) for c in row] for row in cents]}
    expected |= {"agents": agents if row_names else None, "goods": goods if header else None}
    assert read(text.getvalue()) == load_instance(expected)


PIECES = [*'0123,,;\t\n\n ".-#%|', "a", "b", "agent", "total", "eps", "\r", "\xe9", "\0", "sep=", "notes"]


@settings(fuzz, max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.sampled_from(["x.csv", "x.txt", "x.instance"]))
def test_any_text_is_read_or_refused(read, pieces, name):
    try:
        instance = read("".join(pieces).encode("latin-1"), name, warns="")
    except InputError:
        return
    assert load_instance(instance.to_json()) == instance


@pytest.mark.parametrize(
    "top",
    ["Sibling,1,2,3", "Sibling,101,102,103", "Sibling,07,3,11", "Sibling,4711,3020,5150", "Name of heir,40,10,25"],
)
def test_a_row_that_may_be_a_header_of_numbers_is_not_read_silently(read, top):
    content = f"{top}\nAnn,50,8,30\nBo,9,60,12\n"
    notes = []
    assert len(read(content, note=notes.append).agents) == 3
    assert f"3 agents ('{top.split(',')[0]}', " in notes[0] and "--header" in notes[0]
    assert read(content, header=True).goods == tuple(top.split(",")[1:])
    assert len(read(content, header=False).agents) == 3


@pytest.mark.parametrize(
    "content",
    ["Ann,1,2,3\nBo,3,1,2", "Ann,1,2,3\nBo,4,5,6", "Ann,40,10,25\nBo,9,60,12", "Agent 1,5,3\nAgent 2,8,1"],
)
def test_ordinary_first_rows_get_no_warning(read, content):
    assert len(read(content).agents) == 2
