"""Rankings, chores and values of bundles are named as such, and are never solved as additive goods."""

import pytest

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.valuations import Table
from efx_symbolic.runtime.errors import InputError

RANKINGS, CHORES, BUNDLES = "rankings of goods give no values", "chores", '"type": "table"'
PREFLIB = "# FILE NAME: 1.soi\n# DATA TYPE: soi\n# ALTERNATIVE NAME 1: desk\n2: 1,3,2\n1: 2,1\n"
ROWS = [[5, 1, 3], [2, 4, 6]]
TABLE = {"p": 1, "q": 2, "p,q": 5}


@pytest.mark.parametrize(
    ("source", "name", "kind"),
    [
        *(("3\n1,desk\n2,lamp\n", f"old.{suffix}", RANKINGS) for suffix in ("soc", "soi", "toc", "TOI", "cat")),
        (PREFLIB, "renamed.txt", RANKINGS),
        (PREFLIB, "renamed.csv", RANKINGS),
        ("2: 1,{3,2}\n1: 2,1,3", "bare.txt", RANKINGS),
        ("Ann: desk > lamp > rug\nBo: rug > desk > lamp", "x.txt", RANKINGS),
        ("name,1st,2nd\nAnn,desk,lamp\nBo,lamp,desk", "x.csv", RANKINGS),
        ("name,first,second,third\nAnn,desk,lamp,rug\nBo,lamp,desk,", "x.csv", RANKINGS),
        ("agent,good,rank\nAnn,desk,1\nAnn,lamp,2", "x.csv", RANKINGS),
        ({"Ann": ["desk", "lamp"], "Bo": ["lamp", "desk"]}, "", RANKINGS),
        ({"rankings": [[0, 1], [1, 0]]}, "", RANKINGS),
        ({"preferences": {"Ann": ["desk", "lamp"]}}, "", RANKINGS),
        ({"costs": ROWS}, "", CHORES),
        ({"n": 2, "disutilities": {"Ann": {"dishes": 1}, "Bo": {"dishes": 2}}}, "", CHORES),
        ({"type": "chores", "valuations": ROWS}, "", CHORES),
        ({"chores": ["x", "y", "z"], "values": ROWS}, "", CHORES),
        ({"Ann": {"type": "cost", "values": {"dishes": 1}}}, "", CHORES),
        ([{"agent": "Ann", "chore": "dishes", "value": 3}], "", CHORES),
        ("agent,task,cost\nAnn,dishes,1\nAnn,bins,2", "x.csv", CHORES),
        ("chore,Ann,Bo\ndishes,1,2\nbins,2,1", "x.csv", CHORES),
        ("name,cost_dishes,cost_bins\nAnn,1,2", "x.csv", CHORES),
        ("chores\n2 3\n5 1 3\n2 4 6", "x.txt", CHORES),
        ({"Ann": TABLE, "Bo": TABLE}, "", BUNDLES),
        ({"valuations": [{"{}": 0, "{p}": 1, "{q}": 2, "{p, q}": 5}]}, "", BUNDLES),
        ({"Ann": {("p",): 1, ("p", "q"): 5}}, "", BUNDLES),
        ({"Ann": {"": 0, **TABLE}}, "", BUNDLES),
        ({"n": 2, "V": ROWS}, "", "'V' holds a whole table"),
        ({"Ann": {frozenset("p"): 1}}, "", BUNDLES),
        ({"Ann": {"values": TABLE}}, "", '"type" is missing.*table'),
        ({"Ann": TABLE, "Bo": {"type": "table", "values": TABLE}}, "", BUNDLES),
        ('agent,p,q,"p,q"\nAnn,1,2,5', "x.csv", BUNDLES),
        ('agent,bundle,value\nAnn,p,1\nAnn,q,2\nAnn,"p,q",5', "x.csv", BUNDLES),
        ("00 0\n01 2\n10 1\n11 3", "x.txt", BUNDLES),
        ("set,Ann,Bo\n001,1,2\n010,1,1\n011,3,2\n100,1,1", "x.csv", BUNDLES),
        ("bundle,Ann,Bo\n00,0,0\n01,2,1\n10,1,2\n11,3,3", "x.csv", BUNDLES),
        ("bundle,value\np,1\nq,2\np q,5", "x.csv", BUNDLES),
        *((f"{top}0,0,0\n1,2,1\n2,1,2\n3,4,2", "x.csv", BUNDLES) for top in ("mask,Jo,Kit\n", "S,Jo,Kit\n", "")),
        ("unit-demand\n2 3\n5 1 3\n2 4 6", "x.txt", "other than additive"),
        ({"type": "unit-demand", "valuations": ROWS}, "", "other than additive"),
    ],
)
def test_refused(load, source, name, kind):
    with pytest.raises(InputError, match=kind):
        load(source, name)


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ({"Ann": {"p": 1, "q": 2, "p+q": 5}}, BUNDLES),
        ({"Ann": {"p": 1, "q": 2, "pq": 5}}, BUNDLES),
        ({"Ann": {"desk": 1, "lamp": 2, "desk lamp": 5}}, BUNDLES),
        ({"Ann": {"desk": 1, "desk,lamp": 5}}, BUNDLES),
        ({"Ann": {"00": 0, "01": 2, "10": 1, "11": 3}}, BUNDLES),
        (',Ann,Bo\np,1,2\nq,2,1\n"p,q",5,3', BUNDLES),
        ("Our chores for May\nname,dishes,bins\nAnn,1,2", CHORES),
        ("name,Rank them [desk],Rank them [lamp]\nAnn,1,2", "may be ranks"),
        ("name,a,b,c,d,e,f\nAnn,1,2,3,4,5,6\nBo,3,1,2,6,5,4", "may be ranks"),
        ("Ranking,desk,lamp\nAnn,1,2\nBo,2,1", "may be ranks"),
        ({"Ann": {"weight": 2, "desk": 5}, "Bo": {"weight": 1, "desk": 7}}, "--skip weight"),
        ("p,q,worth\n0,0,0\n0,1,2\n1,0,1\n1,1,3", BUNDLES),
        ({"preferences": ROWS}, "not as rankings"),
        ({"Ann": [5, 1], "Bo": [2, 4], "weights": [60, 40]}, "--skip weights"),
        ({"Ann": {"desk": 5, "total": 5}}, "--skip total"),
        ({"valuations": ROWS, "entitlements": [2, 1]}, "not modelled"),
    ],
)
def test_doubted(load, source, warning):
    instance, warnings = load(source)
    assert warning in warnings[0]
    assert load(instance.to_json()) == (instance, [])


def table(keys):
    return {"Jo": {"type": "table", "values": dict(zip(keys, (0, 1, 2, 5), strict=True)), "otherwise": 0}}


@pytest.mark.parametrize(
    "keys",
    [
        ("{}", "{p}", "{q}", "{p,q}"),
        ("\u2205", "{p}", "{q}", "{q p}"),
        ("()", "('p',)", "('q',)", "('p', 'q')"),
        ("", "p", "q", "[p, q]"),
        ("[]", '["p"]', '["q"]', '["p", "q"]'),
        ("frozenset()", "frozenset({'p'})", "frozenset({'q'})", "frozenset({'p', 'q'})"),
    ],
)
def test_bundles_in_brackets(load, keys):
    assert load(table(keys)) == load(table(("", "p", "q", "p,q")))


@pytest.mark.parametrize("keys", [",p,q,p+q", ",p,q,p q", ",p,q,pq", "00,01,10,11", "0,1,2,3"])
def test_bundles_in_other_spellings(load, keys):
    with pytest.raises(InputError, match="looks like a bundle; name its goods, with commas"):
        load(table(keys.split(",")))


@pytest.mark.parametrize("goods", [("{p}",), ("{p}", "{q}"), ("(p", "q)"), ("p", "q", "pq")])
def test_stored_tables_keep_their_names(goods):
    instance = Instance(("Jo",), goods, (Table(tuple(range(2 ** len(goods)))),))
    assert load_instance(instance.to_json()) == instance


def test_a_form_may_ask_for_ranks(load):
    content = "Timestamp,name,desk,lamp,rug\n1/5/26 9:00,Ann,1,2,3\n1/5/26 9:07,Bo,3,1,2"
    assert "may be ranks" in load(content)[1][1]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("1,2,3\n3,1,2\n2,3,1", {}),
        ("name,desk,lamp,rug\nAnn,1,2,3\nBo,3,1,2\nCy,2,1,3", {}),
        ("0,1,1\n1,0,1\n1,1,0\n0,0,1", {}),
        ("Our choice of furniture\nname,desk,lamp\nAnn,1,2", {}),
        ("name,low-cost flight,low-cost hotel\nAnn,1,2", {}),
        ('name,"chair,red","chair,blue"\nAnn,1,2', {}),
        ("position,Ann,Bo\nchair,5,1\nclerk,2,4", {"transpose": True}),
    ],
)
def test_ordinary_tables_are_not_doubted(load, content, options):
    assert load(content, **options)[1] == []


def test_such_goods_can_be_meant(load):
    typed = load({"Ann": {"type": "additive", "values": TABLE}})
    assert typed == load({"Ann": TABLE}, keep="p,q") and typed[0].goods == ("p", "q", "p,q")
    assert load({"agent": {"desk": 1}, "principal": {"desk": 2}})[0].agents == ("agent", "principal")
    assert load({"Ann": {"lamp": 1, "lamp, brass": 2, "1,000 stamps": 3}})[1] == []
    assert load({"costs": {"desk": 1}, "values": {"desk": 2}})[0].agents == ("costs", "values")
    assert load("001,5\n010,2\n011,3", row_names=True)[0].agents == ("001", "010", "011")
    assert load("name,a>b,c\nx>y,1,2\nu>v,2,1")[0].goods == ("a>b", "c")


@pytest.mark.parametrize(
    "source",
    [
        {"n": 2, "m": 3, "values": ROWS},
        {"num_agents": 2, "num_items": 3, "utilities": ROWS, "type": "additive"},
        {"agents": 2, "goods": 3, "valuations": ROWS},
        "additive\n2 3\n5 1 3\n2 4 6",
        "# n m\n\n2 3\n5 1 3\n2 4 6\n",
    ],
)
def test_matrices_that_say_their_size(load, source):
    assert load(source, "x.txt") == (load_instance(ROWS), [])


def test_sizes_are_checked(load):
    with pytest.raises(InputError, match="n is '3', but the valuations have 2 agents"):
        load({"n": 3, "m": 2, "values": ROWS})
    with pytest.raises(InputError, match="line 2: 4 agents need 4 rows"):
        load("additive\n4 3\n5 1 3\n2 4 6", "x.txt")
    assert load("additive\n2 2\n5 1\n2 4", "x.txt")[0] == load_instance([[5, 1], [2, 4]])
