"""Every command says what it read, and repeats its warnings in JSON."""

import json
import re
from pathlib import Path

import pytest

from efx_symbolic.cli import main

ROOT = Path(__file__).parents[2]
WRONG_WAY = "read 3 agents ('Flat', 'Van', 'Kayak') and 2 goods ('Jo', 'Kit')"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(command, **files):
        for name, content in files.items():
            (tmp_path / name).write_text(content)
        return main(command.split()), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    return run


@pytest.mark.parametrize(
    "content",
    [
        "Property,Jo,Kit\nFlat,60,50\nVan,25,20\nKayak,15,30",
        '{"Flat": {"Jo": 60, "Kit": 50}, "Van": {"Jo": 25, "Kit": 20}, "Kayak": {"Jo": 15, "Kit": 30}}',
    ],
)
def test_a_table_the_wrong_way_round_shows(run, content):
    (line,) = run("solve estate", estate=content)[2].splitlines()
    assert line.startswith(f"efx: estate: {WRONG_WAY}") and "use --transpose" in line
    _, out, err = run("solve estate --transpose --maximize nash")
    assert out.startswith("Jo:  Flat\nKit: Van, Kayak\n") and "leave out --transpose" in err


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("The estate\n# by Jo\nname,desk\nJo,5", "1 comment ('# by Jo'); passed over 1 title ('The estate')"),
        ("name,desk,lamp,Total\nJo,5,1,6", "passed over 'Total' (see --keep)"),
        ("5,1\n2,4", "use --header or --row-names"),
        ("1 3\n\n5 1 3\n\n1 2 1", "4 goods ('g1', 'g2#1', 'g2#2', 'g3'); line 1 gives the sizes and line 5 the copies"),
        (str([[1] * 20]), "20 goods ('g1', 'g2', 'g3', 'g4', 'g5', 'g6', ..., 'g15', "),
        ('{"Jo": {"piano": 1}, "Kit": {"Piano": 1}}', "2 goods ('piano', 'Piano')"),
    ],
)
def test_what_the_line_tells(run, content, said):
    assert said in run("solve estate", estate=content)[2].splitlines()[-1]


@pytest.mark.parametrize("command", ["solve", "solve --maximize nash", "classify", "audit", "improve"])
def test_every_warning_is_in_the_json(run, command):
    more = " --allocation start" * (command in ("audit", "improve"))
    estate = "name,desk,lamp,age,Notes\nJo,5,1,61,\nKit,2,4,58,late"
    _, out, err = run(f"{command} estate --json{more}", estate=estate, start="[[0], []]")
    printed = re.findall("^efx: warning: (.*)", err, re.MULTILINE)
    assert json.loads(out)["warnings"] == printed and len(printed) == 2 + bool(more)


OWNERS = ["Flat,Jo\nVan,Kit\nKayak,Kit", "item,owner\nKayak,Kit\nFlat,Jo\nVan,Kit", "Jo\nKit\nKit", "Jo,Kit,Kit"]
OWNERS += ["heir;price;good\nJo;55;Flat\nKit;22;Van\nKit;20;Kayak", "Flat,Van,Kayak\nJo,Kit,Kit", "owner\nJo\nKit\nKit"]
OWNERS += ["Flat: Jo\nVan: Kit\nKayak: Kit", '["Jo", "Kit", "Kit"]', '{"allocation": [0, 1, 1]}', "0 1 1", "[0 1 1]"]
OWNERS += ['[{"item": "Flat", "owner": "Jo"}, {"item": "Van", "owner": "Kit"}, {"item": "Kayak", "owner": "Kit"}]']
OWNERS += ['{"owners": ["Jo", "Kit", "Kit"]}', "[0. 1. 1.]", "Flat -> Jo\nVan -> Kit\nKayak -> Kit"]
ESTATE = "Heir,Flat,Van,Kayak\nJo,60,25,15\nKit,50,20,30"


@pytest.mark.parametrize("owners", OWNERS)
def test_an_allocation_as_owners(run, owners):
    code, out, _ = run("audit estate --allocation owners --json", estate=ESTATE, owners=owners)
    assert (code, json.loads(out)["values"]) == (0, {"Jo": 60, "Kit": 50})


@pytest.mark.parametrize(
    "owners", ["Flat,Jo\nVan,\nKayak,Kit", "Flat,Jo\nKayak,Kit", '["Jo", null, "Kit"]', "[0, -1, 1]"]
)
def test_a_good_without_an_owner(run, owners):
    assert json.loads(run("audit estate --allocation owners --json", estate=ESTATE, owners=owners)[1])[
        "unallocated"
    ] == ["Van"]


@pytest.mark.parametrize(
    ("owners", "message"),
    [
        ("Flat,Jo\nVan,Kitt", "no agent 'Kitt'; did you mean 'Kit'"),
        ("Flat,Jo\nvan,Kit", "no good 'van'; did you mean 'Van'"),
        ("flat,jo\nVan,Kit", "no good 'flat'"),
        ("Flat,Jo\nFlat,Kit", "'Flat' is repeated"),
        ("Jo,Flat,\nKit,Van,Kayak", "one column of goods and one of their owners"),
        ("Jo\nKit", "2 owners, but 3 goods"),
        ("[1, 2, 2]", "counted from 0"),
    ],
)
def test_bad_owners(run, owners, message):
    code, _, err = run("audit estate --allocation owners", estate=ESTATE, owners=owners)
    assert code == 2 and message in err


def test_the_manual_shows_what_is_said(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    main(["solve", "examples/survey.csv"])
    assert capsys.readouterr().err in (ROOT / "docs" / "instances.md").read_text(encoding="utf-8")
