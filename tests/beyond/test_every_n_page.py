"""docs/every-n.md names only what exists, and its example is right. Nothing here needs Coq."""

import re
import runpy
from itertools import combinations, product
from pathlib import Path

import pytest
from beyond.test_every_n import STEPS
from oracles.definitions import dominates, is_efx, pool_of

from efx_symbolic.instances.readers import load_instance
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.every_n import every_n_step
from smt_models.catalog import catalog

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "every-n.md").read_text()
THEORIES = {path.stem: path.read_text() for path in (ROOT / "coq" / "theories").glob("*.v")}


def test_the_page_names_each_step_and_only_ids_that_exist():
    named = set(re.findall(r"`((?:n-minus-3|five-agents)(?:/[\w/-]*\w)?|\w\.\d+)`", PAGE))
    assert STEPS | {"A.1"} <= named <= set(catalog())


def test_the_page_names_each_coq_step_and_only_lemmas_that_exist():
    named = set(re.findall(r"`([A-Z]\w+)\.(\w+)`", PAGE))
    declaration = r"(?m)^ *(?:Lemma|Theorem|Corollary|Class) (\w+)"
    assert named <= {(file, name) for file, text in THEORIES.items() for name in re.findall(declaration, text)}
    assert {file for file in THEORIES if file.startswith("Step")} <= {file for file, _ in named}


def test_the_coq_statement_is_as_short_as_the_page_says():
    assert len(THEORIES["Statement"].splitlines()) < int(re.search(r"under\s+(\d+)\s+lines", PAGE)[1])


def test_the_pictures_are_those_that_their_script_draws():
    folder = ROOT / "docs" / "images" / "every-n"
    script = runpy.run_path(folder / "draw.py")
    drawn = {name: script["svg"](panels) for name, panels in script["PICTURES"].items()}
    assert drawn == {path.stem: path.read_text() for path in folder.glob("*.svg")}
    assert set(drawn) == set(re.findall(r"images/every-n/([\w-]+)\.svg", PAGE))


def table(corner):
    """The rows of the page's table with this first heading. The headings come first."""
    lines = re.search(rf"(?m)^\| {corner} \|.*\n(?:\|.*\n)+", PAGE)[0].splitlines()
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in (lines[0], *lines[2:])]


(_, *GOODS), *ROWS = table("Agent")


def goods(words):
    return frozenset(GOODS.index(name) for name in words.split(" + "))


X = tuple(goods(f"t{j} + b{j}") for j in (1, 2, 3, 4))


def example(calm):
    values = [[int(value) for value in row[1:]] for row in ROWS]
    if calm:
        values[0][GOODS.index("b4")] = int(re.search(r"she\s+values\s+b4\s+at\s+(\d+)", PAGE)[1])
    return load_instance(values)


def enviers(instance, bundle):
    return [i + 1 for i, v in enumerate(instance.valuations) if v.value(bundle) > v.value(X[i])]


@pytest.mark.parametrize("calm", [False, True])
def test_the_example_is_a_ring_in_which_descent_finds_nothing(calm):
    instance = example(calm)
    assert is_efx(instance.valuations, X) and pool_of(X, len(GOODS)) == goods("g + h")
    assert [enviers(instance, bundle) for bundle in X] == [[], [], [], [] if calm else [1]]
    for j, good in product((1, 2, 3, 4), "gh"):
        assert enviers(instance, goods(f"t{j} + {good}")) == [j % 4 + 1]
        assert enviers(instance, goods(f"t{j}")) == enviers(instance, goods(good)) == []
    for m, l in combinations((1, 2, 3), 2):
        values = [v.value(goods(f"t{l} + b{m}")) for v in instance.valuations]
        assert values.pop(l) == 18 and max(values) <= 11


def test_the_calm_variant_has_the_sets_of_step_3():
    instance = example(calm=True)
    assert [enviers(instance, goods(f"t{l} + b4")) for l in (1, 2, 3)] == [[], [], [4]]
    assert enviers(instance, goods("t4 + b1")) == [1]
    assert [instance.valuations[0].value(bundle) for bundle in (*X[1:], goods("t1 + h"))] == [2, 2, 18, 14]


OUTCOMES = [
    ("calm", table("Calm variant: order")[1]),
    *zip((f"envy/vip-{place}" for place in ("first", "second", "middle", "last")), table("Order")[1:], strict=True),
]


@pytest.mark.parametrize(("case", "row"), OUTCOMES, ids=[case for case, _ in OUTCOMES])
def test_each_move_of_the_example_is_progress_and_is_the_one_that_the_solver_makes(case, row):
    instance, order = example(case == "calm"), [int(agent) - 1 for agent in row[0].split(", ")]
    cells = [cell.split(": ") for cell in row[1:]]
    Y = [goods(bundle) for bundle, _ in cells]
    assert [v.value(own) for v, own in zip(instance.valuations, Y, strict=True)] == [int(value) for _, value in cells]
    assert len(pool_of(Y, len(GOODS))) >= 2
    assert is_efx(instance.valuations, Y) and dominates(instance.valuations, Y, X, order)

    move = every_n_step(ChampionGraph(profile_of(instance).orders, X, instance.pool(X)), order)
    swap = {GOODS.index("g"): GOODS.index("h"), GOODS.index("h"): GOODS.index("g")}
    assert move.case == f"n-minus-3/{case}"
    assert list(move.bundles) in (Y, [{swap.get(good, good) for good in bundle} for bundle in Y])
