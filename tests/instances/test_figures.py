"""Sums, maxima, appraisals and lot numbers are neither heirs nor goods. What only resembles them is."""

import random
from statistics import mean

import pytest

from efx_symbolic.instances.readers import load_instance

ESTATE = load_instance({"Jo": {"Flat": 60, "Van": 25, "Kayak": 15}, "Kit": {"Flat": 50, "Van": 20, "Kayak": 30}})
BY_GOOD = "Item,Jo,Kit\nFlat,60,50\nVan,25,20\nKayak,15,30\n"
BY_HEIR = "Name,Flat,Van,Kayak\nJo,60,25,15\nKit,50,20,30\n"


def with_column(table, column, at):
    rows = zip((line.split(",") for line in table.splitlines()), column.split("|"), strict=True)
    return "\n".join(",".join([*row[:at], cell, *row[at:]]) for row, cell in rows)


@pytest.mark.parametrize("at", [0, 1, 3])
@pytest.mark.parametrize(
    "column",
    [
        *(f"{heading}|55|22|20" for heading in ["Estimated value", "Est. value (USD)", "Appraisal", "Reserve price"]),
        *(f"{heading}|55|22|20" for heading in ["Fair market value", "Value ($)", "Price", "Probate valuation"]),
        *(f"{heading}|55|22|20" for heading in ["Book value", "Guide price", "Opening Bid", "Original cost (USD)"]),
        *(f"{heading}|60|25|30" for heading in ["Highest bid", "Best offer", "Maximum"]),
        *(f"{heading}|1|2|3" for heading in ["Lot", "Item #", "No."]),
        "Lot no.|14|3|207",
        "Inventory number|14|3|207",
        "Room|hall|garage|garage",
    ],
)
def test_a_column_that_is_no_heir(load, column, at):
    instance, (warning,) = load(with_column(BY_GOOD, column, at), transpose=True)
    assert instance == ESTATE and repr(column.split("|")[0]) in warning and "passed over" in warning


@pytest.mark.parametrize(
    ("content", "transpose"),
    [
        *((with_column(BY_HEIR, f"{top}|100|100", 4), False) for top in ["Points used", "Verbraucht", "Adds up to"]),
        (with_column(BY_HEIR, "Points left|0|0", 4), False),
        (with_column(BY_HEIR, "Fair share (1/2)|50|50", 4), False),
        (with_column(BY_HEIR, "Zeile|7|8", 0), False),
        (BY_HEIR + "Appraised value,55,22,20\nHighest bid,60,25,30", False),
        (BY_GOOD + "Total,100,100\nFair share,50,50", True),
        (BY_GOOD + "Total,100,100\nDue to each,47,53", True),
        (with_column(BY_GOOD, "Stück|101|102|103", 0), True),
    ],
)
def test_other_lines_that_hold_no_values(load, content, transpose):
    instance, warnings = load(content, transpose=transpose)
    assert instance == ESTATE and warnings and all("passed over" in warning for warning in warnings)


FORMULAS = {
    "the sum": sum,
    "the maximum": max,
    "the minimum": min,
    "the mean": lambda row: f"{mean(row):.2f}",
    "an equal share": lambda row: round(sum(row) / 6),
}


def bids(last, formulas):
    rng = random.Random(0)
    rows = [[rng.randrange(100, 1000) for _ in range(3)] for _ in range(6)]
    body = [[good, *row, *(FORMULAS[name](row) for name in formulas)] for good, row in zip("uvwxyz", rows, strict=True)]
    return "\n".join(",".join(map(str, row)) for row in [["Stück", "Jo", "Kit", "Lou", *last], *body])


@pytest.mark.parametrize("formula", FORMULAS)
def test_the_numbers_tell_where_no_word_does(load, formula):
    instance, (warning,) = load(bids(["Ergebnis"], [formula]), transpose=True)
    assert instance.agents == ("Jo", "Kit", "Lou") and f"'Ergebnis' is {formula} of the others" in warning
    assert load(bids(["Ergebnis"], [formula]), transpose=True, keep="Ergebnis")[0].agents[-1] == "Ergebnis"


def test_several_lines_may_be_worked_out(load):
    content = bids(["Höchstgebot", "Mittel", "Zusammen"], ["the maximum", "the mean", "the sum"])
    assert load(content, transpose=True)[0].agents == ("Jo", "Kit", "Lou")


def test_a_fit_that_may_be_chance_is_kept_with_a_warning(load):
    for content in (with_column(BY_GOOD, "Max|60|25|30", 3), bids(["a4"], ["the sum"])):
        instance, (warning,) = load(content, transpose=True)
        assert instance.agents[-1] in ("Max", "a4") and "but is read as values" in warning


@pytest.mark.parametrize(
    "content",
    [
        "Item,Jo's value,Kit's value\nFlat,60,50",
        "Item,Max bid (Jo),Max bid (Kit)\nFlat,60,50",
        "Item,Jo,Kit,Lou\nFlat,6012,6012,6012\nVan,2571,2571,2571\nKayak,1533,1533,1533",
        "Item,Jo,Kit,Lou\nFlat,6012,512,6012\nVan,2571,1300,2571\nKayak,1533,47,1533\nRug,999,21,999",
        "Item,Jo,Kit,Lou\nFlat,6012,,6012\nVan,,2571,2571\nKayak,1533,,1533\nRug,,999,999",
        "Item,Jo,Kit,Lou\nFlat,3341,2079,2710\nVan,3340,2079,2710\nKayak,3341,2080,2711\nRug,3340,2080,2710",
        "Item,Jo,Kit,Lou\n" + "".join(f"g{k},{k % 2},{1 - k % 2},1\n" for k in range(40)),
    ],
)
def test_heirs_who_only_look_like_figures(load, content):
    assert load(content, transpose=True)[0].agents == tuple(content.split("\n")[0].split(",")[1:])


@pytest.mark.parametrize("heirs", [("Jo bid", "Kit bid"), ("Jo's value", "Kit's value"), ("Jo Price", "Kit Price")])
def test_heirs_whose_headings_end_alike(load, heirs):
    content = BY_GOOD.replace("Jo,Kit", ",".join(heirs))
    assert not load(content, transpose=True)[1]
    assert load(with_column(content, "Estimated value|55|22|20", 1), transpose=True)[0].agents == heirs


def test_an_heir_may_come_after_the_total_or_have_a_doubtful_surname(load):
    assert load(BY_HEIR + "Total,110,45,45\nLou,1,2,3")[0].agents == ("Jo", "Kit", "Lou")
    instance, (warning,) = load(with_column(BY_GOOD, "Amy Price|9|70|4", 3), transpose=True)
    assert instance.agents[-1] == "Amy Price" and "--keep 'Amy Price'" in warning


@pytest.mark.parametrize("heading", ["Insured for", "Dealer's quote", "Assessed value 2024", "Budget left"])
def test_a_heading_that_only_hints_gets_a_warning(load, heading):
    assert heading in load(with_column(BY_GOOD, f"{heading}|58|21|19", 3), transpose=True)[1][0]


def test_goods_and_names_that_only_look_like_figures(load):
    assert load(BY_HEIR + "Price,10,20,70")[0].agents == ("Jo", "Kit", "Price")
    assert load("Lot,House\n60,40\n30,70")[0].goods == ("Lot", "House")
    assert load("Lot,Jo,Kit\n14,6,5\n3,2,2", transpose=True)[0].goods == ("14", "3")
    assert "Points table" in load("Name,Flat,Van,Points table,Total\nJo,170,13,170,353\nKit,15,640,640,1295")[0].goods
    assert "Best offer" in load("Name,Flat,Van,Best offer,Total\nJo,60,25,15,100\nKit,50,20,30,100")[0].goods


def test_random_tables_lose_nothing(load):
    rng = random.Random(0)
    for _ in range(300):
        top, unit = rng.choice([1, 3, 10, 100]), rng.choice([1, 5, 1000])
        agents, goods = ["Jo", "Kit", "Lou", "Max"][: rng.randint(2, 4)], ["Flat", "Van", "Top hat"]
        values = {agent: {good: rng.randint(0, top) * unit for good in goods} for agent in agents}
        rows = [["Name", *goods], *([agent, *row.values()] for agent, row in values.items())]
        assert load(rows)[0] == load_instance(values)
