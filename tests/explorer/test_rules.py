"""The trusted part: each rule is true of real valuations, and the cases cover every instance."""

import json
import random
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest
from oracles import table_properties

from efx_symbolic.checker.search_question import CLASSES, Case, Question
from efx_symbolic.checker.search_rules import TRUE, Encoding
from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.explorer.engine import Counterexample, Engine
from efx_symbolic.explorer.linear import Contradiction, additive_values
from efx_symbolic.instances.readers import load_instance

SETTLED = Path(__file__).parents[2] / "proofs_log" / "sizes"


def random_table(rng, kind, goods):
    values = [rng.randint(0, 3) for _ in range(goods)]
    sums = [sum(values[g] for g in range(goods) if mask >> g & 1) for mask in range(1 << goods)]
    if kind == "additive":
        return sums
    if kind in ("nice", "cancelable"):
        return [min(total, 4) for total in sums] if kind == "cancelable" else [total**2 for total in sums]
    table = [0]
    for mask in range(1, 1 << goods):
        table.append(rng.randint(0, 2) + max(table[mask & ~(1 << g)] for g in range(goods) if mask >> g & 1))
    return table


def without_ties(table, order=None):
    """Ties go by the sum of powers of two, so a subset is less, and a sum stays a sum."""
    order = order or range(len(table).bit_length() - 1)
    return [value * len(table) + sum((s >> g & 1) << k for k, g in enumerate(order)) for s, value in enumerate(table)]


def strongly_envies(u, s, t):
    return any(u[s] < u[t - (1 << g)] for g in range(t.bit_length()) if t >> g & 1)


def is_efx(v, x):
    return not any(strongly_envies(u, s, t) for u, s in zip(v, x, strict=True) for t in x)


def satisfies(v, encoding, clauses):
    meanings = {"less": lambda i, s, t: v[i][s] < v[i][t], "envy": lambda i, s, t: strongly_envies(v[i], s, t)}
    known = [(x, meanings[kind](*rest)) for (kind, *rest), x in encoding.variables.items() if kind in meanings]
    true = {TRUE} | {x if holds else -x for x, holds in known}
    return all(true.intersection(clause) for clause in clauses)


def allocations(agents, goods):
    for owners in product(range(agents + 1), repeat=goods):
        yield tuple(sum(1 << g for g in range(goods) if owners[g] == i) for i in range(agents))


def accepted(encoding, rules):
    """The names of the rules that the checker takes, and their clauses."""
    names, clauses = set(), []
    for rule in rules:
        try:
            clauses += encoding.clauses(rule)
        except InvalidCertificate:
            continue
        names.add(rule[0])
    return names, clauses


def in_runs(v, x):
    """The valuations with the goods renamed as a shape has them, and that shape."""
    goods = range(len(v[0]).bit_length() - 1)
    runs = zip([*v, v[0]], [*x, ~sum(x)], strict=True)
    old = [g for u, run in runs for _, g in sorted((u[1 << g], g) for g in goods if run >> g & 1)]
    masks = [sum(1 << old[g] for g in goods if s >> g & 1) for s in range(len(v[0]))]
    return [[u[s] for s in masks] for u in v], Case("shape", tuple(bundle.bit_count() for bundle in x))


@pytest.mark.parametrize("case", [Case("favourites", ()), Case("shape", (1,))], ids=["ties", "shape"])
@pytest.mark.parametrize("kind", CLASSES)
def test_every_accepted_rule_of_a_class_is_true(kind, case):
    rng = random.Random(kind)
    encoding = Encoding(Question(agents=1, goods=3, valuation_class=kind, claim="efx"), case)
    rules = [[name, 0, *masks] for name in ("asymmetry", "envy") for masks in product(range(8), repeat=2)]
    rules += [[name, 0, *masks] for name in ("transitivity", "cancelability") for masks in product(range(8), repeat=3)]
    for _ in range(2000):
        terms = [[rng.randint(-1, 2), rng.randrange(8), rng.choice(["<", "<="]), rng.randrange(8)] for _ in range(3)]
        rules.append(["sum", 0, *terms[: rng.randint(0, 3)]])
    names, clauses = accepted(encoding, rules)
    special = {"additive": {"sum", "cancelability"}, "monotone": set()}.get(kind, {"cancelability"})
    assert names == {"asymmetry", "transitivity", "envy"} | special
    assert encoding.strict == (case.kind == "shape" and kind != "cancelable")
    for _ in range(100):
        table = random_table(rng, kind, 3)
        assert table_properties.monotone(table)
        assert satisfies([without_ties(table) if encoding.strict else table], encoding, clauses)


@pytest.mark.parametrize("claim", ["efx", "pareto-progress", "ef", "efx-po"])
@pytest.mark.parametrize(("kind", "version"), list(product(["additive", "cancelable", "monotone"], [1, 2])))
def test_an_allocation_rule_holds_just_when_the_allocation_fails(kind, version, claim):
    rng = random.Random(claim)
    question = Question(agents=2, goods=3, valuation_class=kind, claim=claim)
    seen = set()
    for _ in range(200):
        encoding = Encoding(question, rng.choice(question.cases(version)))
        v = [random_table(rng, kind, 3) for _ in range(2)]
        v = list(map(without_ties, v)) if encoding.strict else v
        y = rng.choice(encoding.allocations)
        worth = [v[i][y[i]] for i in range(2)]
        works = all(worth[i] >= v[i][y[1 - i]] for i in range(2)) if claim == "ef" else is_efx(v, y)
        if claim == "pareto-progress":
            works &= all(worth[i] >= v[i][encoding.x[i]] for i in range(2))
        if claim == "efx-po":
            others = [[v[0][s], v[1][t]] for s, t in allocations(2, 3)]
            works &= not any(z != worth and z[0] >= worth[0] and z[1] >= worth[1] for z in others)
        main, *guarded = encoding.clauses(["allocation", *y])
        met = satisfies(v, encoding, [main]) or any(
            satisfies(v, encoding, [rest for guard, *rest in guarded if guard == -choice])
            for choice in {-clause[0] for clause in guarded}.intersection(main)
        )
        assert met != works
        seen.add(works)
    assert seen == {True, False}


@pytest.mark.parametrize("kind", CLASSES)
def test_the_rules_of_a_shape_are_true_of_the_greatest_allocation_and_of_no_worse_one(kind):
    rng = random.Random(kind)
    question, every = Question(agents=3, goods=4, valuation_class=kind, claim="efx"), list(allocations(3, 4))
    rules = [[*name, *y] for y in every for name in (["pareto"], *(["lexicographic", k] for k in range(3)))]

    def passes(v, x):
        renamed, case = in_runs(v, x)
        encoding = Encoding(question, case)
        hypotheses, (names, clauses) = encoding.hypotheses(), accepted(encoding, rules)
        assert "lexicographic" in names and satisfies(renamed, encoding, hypotheses)
        return satisfies(renamed, encoding, clauses)

    for _ in range(15):
        v = [random_table(rng, kind, 4) for _ in range(3)]
        v = v if kind == "cancelable" else list(map(without_ties, v))
        fair = sorted(([v[i][y[i]] for i in range(3)], sum(y).bit_count(), y) for y in every if is_efx(v, y))
        assert passes(v, fair[-1][-1])
        assert not any(passes(v, y) for *rank, y in rng.sample(fair, 3) if rank[0] < fair[-1][0])


def counterexample_in_runs(name, rng):
    """A counterexample that the search found once, with its ties broken at random and its goods renamed."""
    stored = json.loads((SETTLED / name).read_text())
    instance, goods = load_instance(stored["counterexample"]), range(stored["question"]["goods"])
    bundles = [[g for g in goods if s >> g & 1] for s in range(1 << len(goods))]
    v = [[int(valuation.value(bundle)) for bundle in bundles] for valuation in instance.valuations]
    v = [without_ties(u, rng.sample(goods, len(goods))) for u in v]
    if instance.allocation:
        return in_runs(v, [sum(1 << g for g in bundle) for bundle in instance.allocation])
    fair = (y for y in allocations(len(v), len(goods)) if is_efx(v, y))
    return in_runs(v, max(fair, key=lambda y: [u[s] for u, s in zip(v, y, strict=True)]))


@pytest.mark.parametrize(
    ("name", "kind"),
    [("efx-monotone-3x8", "monotone"), *(("progress-nice-4x9", kind) for kind in ("additive", "nice", "monotone"))],
)
def test_a_counterexample_satisfies_every_clause_of_its_shape(name, kind):
    v, case = counterexample_in_runs(f"{name}.json", random.Random(kind))
    goods, claim = len(v[0]).bit_length() - 1, name.split("-")[0]
    question = Question(agents=len(v), goods=goods, valuation_class=kind, claim=claim)
    assert case in question.cases()
    with Engine(Encoding(question, case)) as engine:
        engine.solve(conflicts=1000)
    formula = engine.formula
    rules = [*formula.rules, *(("transitivity", *row) for rows in formula.triangles for row in rows[::20, :4].tolist())]
    clauses = formula.hypotheses + [clause for rule in rules for clause in engine.encoding.clauses(rule)]
    assert len(engine.spoilers) > 100 and satisfies(v, engine.encoding, clauses)
    assert not satisfies(v[::-1], engine.encoding, clauses)


@pytest.mark.parametrize(
    ("claim", "goods", "shape", "stuck"),
    [
        ("progress", 9, (2, 3, 2, 1), True),
        ("progress", 9, (3, 1, 2, 2), True),
        ("progress", 9, (3, 3, 1, 1), False),
        ("pareto-progress", 7, (1, 2, 3), True),
        ("pareto-progress", 7, (1, 1, 4), False),
    ],
)
def test_the_search_finds_the_known_stuck_states(claim, goods, shape, stuck):
    question = Question(agents=len(shape), goods=goods, valuation_class="additive", claim=claim)
    with Engine(Encoding(question, Case("shape", shape))) as engine:
        assert isinstance(engine.solve(None), Counterexample) == stuck


def test_the_shapes_are_all_sizes_without_an_empty_bundle_that_leave_too_many_goods():
    for agents, goods, pool in product(range(1, 5), range(2, 8), range(3)):
        sizes = {s for s in product(range(1, goods + 1), repeat=agents) if goods - sum(s) > pool}
        for claim, expected in [("efx", sizes), ("pareto-progress", {tuple(sorted(s)) for s in sizes})]:
            question = Question(agents=agents, goods=goods, valuation_class="nice", claim=claim, pool=pool)
            assert sorted(case.numbers for case in question.cases()) == sorted(expected)


@pytest.mark.parametrize("claim", ["efx", "pareto-progress"])
def test_some_renaming_of_any_instance_meets_the_hypotheses_of_a_case_of_version_1(claim):
    rng = random.Random(claim)
    question = Question(agents=3, goods=4, valuation_class="monotone", claim=claim)
    encodings = [Encoding(question, case) for case in question.cases(1)]
    hypotheses = [encoding.hypotheses() for encoding in encodings]

    def renamings(v, x):
        for goods in permutations(range(4)):
            old = [sum(1 << goods[g] for g in range(4) if mask >> g & 1) for mask in range(16)]
            for agents in permutations(range(3)):
                yield [[v[i][mask] for mask in old] for i in agents], tuple(old.index(x[i]) for i in agents)

    tried = 0
    while tried < 40:
        v = [random_table(rng, "monotone", 4) for _ in range(3)]
        x = rng.choice(list(allocations(3, 4)))
        if sum(x) != 15 and is_efx(v, x):
            tried += 1
            assert any(
                encoding.x in ((), y) and satisfies(w, encoding, clauses)
                for w, y in renamings(v, x)
                for encoding, clauses in zip(encodings, hypotheses, strict=True)
            )


def test_the_simplex_answer_proves_itself():
    rng = np.random.default_rng(0)
    kinds = set()
    for _ in range(400):
        gains = rng.integers(-1, 2, (rng.integers(0, 25), rng.integers(1, 9)))
        strict = rng.random(len(gains)) < 0.5
        found = additive_values(gains, strict)
        kinds.add(type(found))
        if isinstance(found, Contradiction):
            assert min(found.weights.values()) > 0 and any(strict[k] for k in found.weights)
            assert (sum(weight * gains[k] for k, weight in found.weights.items()) <= 0).all()
        else:
            assert min(found) >= 0 and (gains @ found >= strict).all()
    assert kinds == {list, Contradiction}
