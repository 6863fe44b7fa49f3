import random
from fractions import Fraction
from itertools import permutations, product

import pytest

from smt_models.definitions.additive import AdditiveValues, tie_free
from smt_models.definitions.allocations import efx, envies, envy_free, is_allocation, strongly_prefers
from smt_models.definitions.champion_graph import champions
from smt_models.definitions.valuations import (
    all_nice_cancelable,
    cancelable,
    monotone,
    non_degenerate,
    standard,
    standing,
)
from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.examples import finder, grounding
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.cases import Example, Size
from smt_models.engines.examples.counterexample import confirmed_by, find_counterexample
from smt_models.engines.examples.finder import QUICK, Effort, ModelFinder, find_example
from smt_models.engines.examples.layouts import Layouts
from smt_models.engines.examples.sampling import sample
from smt_models.engines.examples.skolem import skolemized
from smt_models.engines.examples.solving import solve
from smt_models.engines.examples.walk import Walk
from smt_models.engines.examples.wide import WideWorld
from smt_models.kernel.finite import World
from smt_models.kernel.terms import (
    AGENT,
    ALLOCATION,
    BOOL,
    GOOD,
    PROFILE,
    REAL,
    SET,
    VALUATION,
    Refused,
    everyone,
    number,
    variable,
)
from smt_models.language.entries import Lemma
from smt_models.language.formulas import exists, forall, ite
from smt_models.language.query import Vacuous
from smt_models.language.sets import EMPTY, HEADCOUNT, disjoint, place, pool, size, subset
from smt_models.language.variables import agents, bundles, goods
from smt_models.tactics.blocks import run
from smt_models.tactics.satisfiability import check_satisfiable

(i, j), (g, h), (S, T) = agents("i j"), goods("g h"), bundles("S T")
u, v, X = variable("u", VALUATION), variable("v", PROFILE), variable("X", ALLOCATION)
C = variable("C", (AGENT, BOOL))
SET_ATOMS = [
    *(S[g], X[i][h], subset(S - g, X[j]), disjoint(S + h, X[i]), S.eq(pool(X)), X[i].eq(EMPTY), i.eq(j), g.eq(h)),
    *(size(S) * 2 > size(X[i]) + 1, place(i) < HEADCOUNT, ite(S[h], X[i], S)[g], ite(S[g], i, j).eq(j)),
]
VALUE_ATOMS = [
    *(u[S] < u[T], u[S + g].eq(u[T]), u[S - g] * 2 < u[T] + 1, strongly_prefers(u, S, T), S[g], subset(S, T)),
    *(non_degenerate(u), cancelable(u), monotone(u)),
]


def formula(chance, atoms, bindable, depth=3):
    if depth == 0:
        return chance.choice(atoms)
    a, b, x = (
        formula(chance, atoms, bindable, depth - 1),
        formula(chance, atoms, bindable, depth - 1),
        chance.choice(bindable),
    )
    return chance.choice([a & b, a & ~b, a | b, a >> b, ~a, a.eq(b), forall(x, a), exists(x, a)])


def satisfiable(formulas, valuations=()):
    world, variables = World(2, 2), list(dict.fromkeys(x for each in formulas for x in each.free))
    choices = product(*(valuations if x is u else world.members(x.sort) for x in variables))
    return any(
        all(world.value(each, dict(zip(variables, values, strict=True))) for each in formulas) for values in choices
    )


def solved(formulas, kind="additive"):
    variables = list(dict.fromkeys(x for each in formulas for x in each.free))
    values = solve(variables, formulas, Size(2, 2, kind), {}, Budget(2_000_000))
    assert values is None or confirmed_by(Example(Size(2, 2), values), formulas)
    return values is not None


@pytest.fixture(params=[0, 1000], ids=["promised", "written out"])
def both_ways(request, monkeypatch):
    monkeypatch.setattr(grounding, "_WRITTEN_OUT", request.param)


@pytest.mark.usefixtures("both_ways")
def test_z3_agrees_with_brute_force_on_sets_and_agents():
    chance, answers = random.Random(0), []
    for _ in range(30):
        formulas = [formula(chance, SET_ATOMS, [i, j, g, S, X], 2) for _ in range(5)]
        answers.append(solved(formulas))
        assert answers[-1] == satisfiable(formulas)
    assert 3 < sum(answers) < 27


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize("kind", ["additive", "table", "signed"])
def test_z3_finds_a_valuation_whenever_a_small_one_exists(kind):
    chance, answers = random.Random(1), []
    small = [(0, a, b, c) for a, b, c in product(range(3), range(3), range(4)) if c == a + b or kind != "additive"]
    small = [tuple(x - 1 for x in each) for each in small] if kind == "signed" else small
    for _ in range(25):
        formulas = [formula(chance, VALUE_ATOMS, [g, S, T], 2) for _ in range(4)]
        answers.append(solved(formulas, kind))
        assert answers[-1] or not satisfiable(formulas, small)
    assert 2 < sum(answers) < 23


def any_numbers(chance, scale):
    return tuple(
        Fraction(chance.randrange(-2, 4) * scale + chance.randrange(2), chance.choice((1, 1, 3))) for _ in range(4)
    )


def test_the_wide_world_agrees_with_the_kernel(monkeypatch):
    monkeypatch.setattr("smt_models.engines.examples.wide._ROWS", 8)  # so that a search has several batches
    chance, answers, third = random.Random(3), [], number(Fraction(1, 3), REAL)
    pick, family = variable("pick", (SET, GOOD)), variable("family", (SET, BOOL))
    atoms = [*SET_ATOMS, *VALUE_ATOMS, efx(v, X), envies(v, X, i, T), T[pick[S]], family[X[j]], C[i]]
    atoms += [u[S] * u[T] < u[X[i]] * third - u[T], ite(S[g], u[T], third).eq(u[S]), v[ite(S[g], i, j)][T] < u[S]]
    for _ in range(150):
        scale = chance.choice((1, 1, 1 << 40, 1 << 70))
        env = {x: chance.choice(World(2, 2).members(x.sort)) for x in (i, j, g, h, S, T, X, C, pick, family)}
        env |= {u: any_numbers(chance, scale), v: (any_numbers(chance, scale), any_numbers(chance, 1))}
        bound = chance.choice([[X], [S, g, T], [i, X, S], [C]])
        body = formula(chance, atoms, [i, g, S, T, X], 2)
        choices = product(*(World(2, 2).members(x.sort) for x in bound))
        expected = {each for each in choices if World(2, 2).value(body, env | dict(zip(bound, each, strict=True)))}
        wide = WideWorld(2, 2, 10**7)
        assert (
            set(wide.witnesses(exists(bound, body), env)) == set(wide.witnesses(forall(bound, ~body), env)) == expected
        )
        assert wide.value(exists(bound, body), env) == bool(expected)
        answers.append(bool(expected))
    assert 15 < sum(answers) < 135


def test_the_wide_world_agrees_with_the_kernel_on_one_allocation_within_another(monkeypatch):
    monkeypatch.setattr("smt_models.engines.examples.wide._ROWS", 8)
    chance, answers, Y = random.Random(6), [], variable("Y", ALLOCATION)
    atoms = [u[Y[j]] <= u[X[i]], u[Y[i]] < u[X[i] + g], subset(X[i], Y[j]), pool(Y).eq(EMPTY), X[j].eq(Y[j]), S[g]]
    for _ in range(60):
        env = {i: chance.randrange(2), j: 1, g: 0, S: chance.randrange(4), u: any_numbers(chance, 1)}
        body, guard = formula(chance, atoms, [j], 2), chance.choice([is_allocation(Y), ~is_allocation(Y), S[g]])
        inner = chance.choice([forall(Y, guard >> body), exists(Y, guard & body), forall([i, Y], guard | body)])
        outer = chance.choice([is_allocation(X) & forall(i, inner), ~(is_allocation(X) >> inner), inner])
        expected = {(each,) for each in World(2, 2).members(ALLOCATION) if World(2, 2).value(outer, env | {X: each})}
        assert set(WideWorld(2, 2, 10**7).witnesses(exists(X, outer), env)) == expected
        answers.append(len(expected))
    assert len(set(answers)) > 5


def renamed(values, agent_order, good_order):
    def moved(x, value):
        if x is X:
            return tuple(moved(S, value[agent_order.index(k)]) for k in range(len(value)))
        if x.sort == SET:
            return sum(1 << new for old, new in enumerate(good_order) if value >> old & 1)
        return (agent_order if x.sort == AGENT else good_order)[value]

    return tuple(moved(x, value) for x, value in values.items())


def test_all_values_that_satisfy_the_formulas_are_a_layout_renamed():
    chance, world, variables, counts = random.Random(4), World(2, 3), [i, j, X, S, g], []
    atoms = [is_allocation(X), subset(S, X[i]), disjoint(S, pool(X)), pool(X).eq(EMPTY), pool(X)[g], S.ne(X[j])]
    atoms += [
        size(X[i]) > size(X[j]),
        X[j].eq(S + g),
        place(i) < 2,
        subset(ite(i.eq(j), S, X[i]), X[j]),
    ]
    for _ in range(12):
        formulas = [is_allocation(X), chance.choice([everyone(i, j), i.eq(i) & j.eq(j)]), *chance.sample(atoms, 2)]
        layouts = Layouts(variables, formulas, BoundedWorld(2, 3, 10**7))
        orders = [(0, 1)] if any(each is atoms[-2] for each in formulas) else [(0, 1), (1, 0)]
        found = [{x: layout.values[x] for x in variables} for layout in layouts]
        reached = {renamed(each, *order) for each in found for order in product(orders, permutations(range(3)))}
        choices = product(*(world.members(x.sort) for x in variables))
        holding = {c for c in choices if all(world.value(f, dict(zip(variables, c, strict=True))) for f in formulas)}
        if not any(x in each.free for each in formulas if each is not everyone(i, j) for x in (i, j)):
            # The formulas do not tell i from j, so each may stand for the other.
            reached |= {(b, a, *rest) for a, b, *rest in reached}
        assert reached == holding
        counts.append((len(found), len(holding)))
    assert sum(few for few, _ in counts) * 5 < sum(many for _, many in counts)


def test_the_local_search_satisfies_clauses_that_some_values_satisfy():
    chance, world = random.Random(5), BoundedWorld(2, 6, 10**7)
    ground, hidden = grounding.Grounding(world, "additive"), [tie_free(chance.sample(range(9), 6)) for _ in range(2)]
    profile, clauses = ground.unknown(PROFILE), []
    while len(clauses) < 150:
        clause = [(chance.randrange(2), chance.randrange(64), chance.randrange(64)) for _ in range(3)]
        if any(hidden[k][A] + 64 < hidden[k][B] for k, A, B in clause):
            clauses.append(clause)
            envs = ({u: profile[k], S: ground.constant(A, SET), T: ground.constant(B, SET)} for k, A, B in clause)
            ground.circuit.require(ground.circuit.any([ground.value(u[S] < u[T], env) for env in envs]))
    solution = Walk(ground, 6).candidate(world.budget)
    found = [AdditiveValues([solution(name, REAL) for name in each.each]) for each in profile]
    assert all(any(found[k][A] < found[k][B] for k, A, B in clause) for clause in clauses)
    ground.circuit.require(
        ground.value(u[S] < u[T], {u: profile[0], S: ground.constant(1, SET), T: ground.constant(2, SET)})
    )
    ground.circuit.require(
        ground.value(u[S] < u[T], {u: profile[0], S: ground.constant(2, SET), T: ground.constant(1, SET)})
    )
    with pytest.raises(Exhausted):
        Walk(ground, 6).candidate(world.budget.part(20_000))


def test_witnesses_satisfy_a_formula_exactly_if_it_is_true():
    chance, changed = random.Random(2), 0
    for _ in range(150):
        body = formula(chance, [C[i], C[j], i.eq(j), C[i].eq(C[j])], [C, C, i, j])
        closed = chance.choice([forall, exists])([i, j], chance.choice([forall, exists])(C, body))
        for claim in (closed, ~closed):
            (rewritten,) = skolemized([claim])
            if len(rewritten.free) == 1:
                changed += 1
                assert satisfiable([rewritten]) == World(2, 2).value(claim, {})
    assert changed > 50


def statement(*hypotheses, show, example=None):
    def script(p):
        for x in dict.fromkeys(x for each in (*hypotheses, show) for x in each.free):
            p.fix(x.label, x.sort)
        p.assume(*hypotheses)
        if example:
            p.example(**example)
        p.show(show)

    return Lemma("test", "A test", script)


def counterexample(lemma):
    return find_counterexample(ModelFinder(lemma.variables, [*lemma.hypotheses, ~lemma.conclusion], QUICK))


def test_negative_values_are_tried_only_where_the_hypotheses_allow_them():
    found = counterexample(statement(u[EMPTY].eq(0), cancelable(u), show=u[S] >= 0))
    assert found.values[u] == (0, -1) and found.confirmed_by == "kernel"
    assert counterexample(statement(everyone(i, j), monotone(v[i]), show=v[j][S] >= 0)).size.kind == "signed"
    for usual in ([standing(v)], [everyone(i, j), monotone(v[i]), monotone(v[j])]):
        assert not ModelFinder([v, i, j], usual, QUICK).may_be_negative


def test_additive_values_come_first_and_tables_are_as_well_behaved_as_they_can_be():
    assert isinstance(counterexample(statement(show=u[S] <= u[T])).values[u], AdditiveValues)
    found = counterexample(statement(show=u[S + T] <= u[S] + u[T]))
    assert confirmed_by(found, [monotone(u), cancelable(u)]) and max(found.values[u]) < 9
    found = counterexample(statement(monotone(u), show=cancelable(u)))
    assert found.size.goods == 2 and confirmed_by(found, [monotone(u), ~cancelable(u)])


def test_nice_valuations_may_tie():
    found = counterexample(statement(all_nice_cancelable(v), S.ne(T), show=v[i][S].ne(v[i][T])))
    assert found.values[v][found.values[i]].has_ties()


def test_a_true_lemma_has_no_counterexample_whatever_the_search_claims(monkeypatch):
    true = statement(standard(u), subset(S, T), show=u[S] <= u[T])
    assert counterexample(true) is None
    monkeypatch.setattr(finder, "sample", lambda _, __, n, m, *rest: {u: AdditiveValues([1] * m), S: 1, T: 0})
    assert counterexample(true) is None


def test_z3_satisfies_hypotheses_that_chance_misses():
    lemma = statement(standard(u), u[S].eq(1000), show=u[S] > 0)
    assert sample(lemma.variables, lemma.hypotheses, 2, 2, {}) is None
    assert "hold in an example" in check_satisfiable(lemma, run(lemma))


def test_two_agents_without_a_self_champion_need_five_goods():
    calm = [everyone(i, j), standing(v), efx(v, X), envy_free(v, X), pool(X)[g]]
    lemma = statement(*calm, ~champions(v, X, i, i, g), ~champions(v, X, j, j, g), show=i.ne(j))
    four_goods = Effort(agents=2, goods=4, table_goods=3, steps=QUICK.steps)
    assert find_example(lemma, four_goods) is None
    found = find_example(lemma, four_goods, first=[(2, 5)])
    assert confirmed_by(found, lemma.hypotheses)


def test_contradictory_hypotheses_have_no_example():
    lemma = statement(envy_free(v, X), envies(v, X, i, X[j]), show=i.eq(j))
    with pytest.raises(Vacuous):
        check_satisfiable(lemma, run(lemma))


@pytest.mark.parametrize("values", [{"S": 7}, {"S": "ab"}, {"R": 1}, {"u": AdditiveValues([1])}, {"u": (0, 1)}])
def test_an_example_from_outside_its_world_is_refused(values):
    lemma = statement(size(S) > 2, monotone(u), show=S[g], example={"agents": 1, "goods": 2, **values})
    with pytest.raises(Refused, match="the example"):
        check_satisfiable(lemma, run(lemma))
