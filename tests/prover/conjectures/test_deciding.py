"""One lemma at a time, in this process."""

import re
from functools import partial
from pathlib import Path

import pytest
from oracles.definitions import is_efx, is_envy_free

from efx_symbolic import InputError, lemmas, load_instance
from efx_symbolic.prover.conjectures import deciding
from efx_symbolic.prover.conjectures.refuting import Hunt
from efx_symbolic.prover.conjectures.source import Source
from smt_models.catalog import catalog
from smt_models.engines.examples.finder import Effort

TINY = Effort(agents=2, goods=2, table_goods=1, steps=20_000)
# The steps that follow are on line 6.
LEMMA = """
@lemma("mine", "Mine")
def mine(p):
    v, X, (i, j, k), (g, h), (S, T) = p.profile(), p.allocation(), p.agents("i j k"), p.goods("g h"), p.bundles("S T")
    p.assume({}); p.show({})
    {}
"""


@pytest.fixture
def decide(write, monkeypatch):
    monkeypatch.setattr(deciding, "QUICK", TINY)
    monkeypatch.setattr(deciding, "THOROUGH", TINY)

    def decide_lemma(hypotheses, conclusion, steps="pass"):
        source = Source.read(write(LEMMA.format(hypotheses, conclusion, steps)))
        return deciding.decide(source, source.lemmas(), "mine")

    return decide_lemma


@pytest.mark.parametrize(
    ("hypotheses", "conclusion"),
    [
        ("standing(v), champions(v, X, i, j, g)", "envies(v, X, i, X[j] + g)"),
        ("standing(v), is_allocation(X), envy_free(v, X)", "efx(v, X)"),
        ("standing(v), subset(S, T), safe(v, X, T)", "safe(v, X, S)"),
        ("standing(v), pool(X)[g]", "v[i][X[j]] < v[i][X[j] + g]"),
        ("standing(v), efx(v, X), X[j][g]", "v[i][X[j] - g] <= v[i][X[i]]"),
        (
            "standing(v), efx(v, X), j.ne(k), subset(S, X[j]), subset(T, X[k]), ~envies(v, X, i, X[k]), "
            "champions_with(v, X, i, k, X[j] - S, X[k] - T)",
            "v[i][X[j] - S] > v[i][X[k] - T]",
        ),
        ("everyone(i, j, k), standing(v), efx(v, X), pool(X)[g], champions(v, X, i, i, g)", "pareto_improvable(v, X)"),
    ],
)
def test_a_lemma_without_steps_is_proved(decide, hypotheses, conclusion):
    attempt = decide(hypotheses, conclusion).attempt
    assert attempt.checked and "hold in an example" in attempt.satisfiable


def test_a_counterexample_is_an_instance_that_the_oracle_agrees_with(decide):
    decision = decide("standing(v), efx(v, X), envies(v, X, i, X[j])", "envy_free(v, X)")
    instance, values = load_instance(decision.counterexample.instance), decision.counterexample.values
    valuations, bundles = instance.valuations, instance.allocation
    assert decision.attempt.checked is None and is_efx(valuations, bundles) and not is_envy_free(valuations, bundles)
    i, j = (instance.agents.index(values[name]) for name in "ij")
    assert valuations[i].value(bundles[j]) > valuations[i].value(bundles[i])


def test_a_failure_says_what_was_tried_what_is_open_and_what_to_add(decide, monkeypatch):
    monkeypatch.setattr(Hunt, "search", lambda *_: None)
    monkeypatch.setattr(deciding, "task_of", partial(deciding.task_of, ticks=600_000))
    decision = decide("standing(v)", "(v[i][S] <= v[i][S + T]) & forall(h, S[h] >> (v[i][T] <= v[i][S - h]))")
    assert not decision.attempt.checked and not decision.counterexample
    tried, rest = decision.attempt.reason.split("These parts of the goal were shown:\n")
    assert tried.startswith("mine.py:2: no proof was found.\nTried:\n  For a proof: SMT solving")
    assert rest.startswith("  v[i][S] <= v[i][S + T]\nOpen:\n  v[i][T] <= v[i][S - {h1}]\n  for any good h1\n")
    assert "given that h1 in S" in rest and "p.by_blocks(sets=[...])" in rest
    assert decision.open_goal == "v[i][T] <= v[i][S - {h1}], for any good h1, given that h1 in S"


@pytest.mark.parametrize("options", ["", "blocks=False"])
def test_by_parts_closes_a_goal_or_names_the_part_that_is_open(decide, options):
    claim = "subset(S - g, S) & forall(h, S[h] >> ~disjoint(S, T + h))"
    assert decide("S[g]", claim, f"p.by_parts({options})").method == "its own steps"
    steps = f"with p.proving(S[g] & T[g]): p.by_parts({options})"
    assert decide("S[g]", "S[g] | T[g]", steps).attempt.reason.startswith("mine.py:6: could not show: g in T\n")


def test_an_escape_has_no_heading_over_nothing(decide):
    reason = decide("S[g]", "S[g] | T[g]", "with p.proving(T[g]): p.by_blocks()").attempt.reason
    assert reason.startswith("mine.py:6: could not show: g in T\nno rule compares the sets that are named\n")


def test_a_true_lemma_with_a_step_that_fails_is_unknown_at_that_step(decide):
    decision = decide("standard(v[i])", "v[i][S] <= v[i][S + T]", "with p.proving(v[i][S] < v[i][T]): p.by_blocks()")
    assert not decision.attempt.checked and not decision.counterexample
    assert decision.attempt.reason.startswith("mine.py:6: could not show: v[i][S] < v[i][T]")


@pytest.mark.parametrize("hypotheses", ["envy_free(v, X), envies(v, X, i, X[j])", "everyone(i, j, k), size(S) < 0"])
def test_contradictory_hypotheses_are_reported(decide, hypotheses):
    decision = decide(hypotheses, "i.eq(j)")
    assert not decision.attempt.checked and not decision.counterexample
    assert "mine.py:2: the hypotheses contradict each other" in decision.attempt.reason


@pytest.mark.parametrize("conclusion", ["S[g] >> i.eq(j)", "forall(g, T[g] >> (~T[g] >> S[g]))"])
def test_a_premise_of_the_conclusion_must_be_able_to_hold(decide, conclusion):
    attempt = decide("~S[g]", conclusion).attempt
    assert not attempt.checked and "the conclusion's premises contradict each other" in attempt.reason


@pytest.mark.parametrize("conclusion", ["S[g] >> FALSE", "forall(g, S[g] >> (S + T)[g])"])
def test_a_negation_or_a_premise_that_can_hold_is_not_vacuous(decide, conclusion):
    assert decide("~S[g]", conclusion).attempt.checked


def test_a_world_without_goods_is_no_example(write):
    text = """
    @lemma("mine", "Mine")
    def mine(p):
        (g,) = goods("g")
        p.assume(forall(g, g.ne(g)))
        p.show(FALSE)
        p.example(agents=1, goods=0)
    """
    source = Source.read(write(text))
    with pytest.raises(InputError, match=r"mine\.py:2: an example has 1 to 64 agents and 1 to 20 goods"):
        deciding.decide(source, source.lemmas(), "mine")


def test_hypotheses_too_large_for_the_search_need_an_example(decide):
    attempt = decide("size(S) > 14", "size(S) > 3").attempt
    assert not attempt.checked and "p.example" in attempt.reason
    assert decide("size(S) > 14", "size(S) > 3", "p.example(agents=1, goods=15, S=mask(range(15)))").attempt.checked


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ("p.have(", "6: SyntaxError: '(' was never closed"),
        ("1 / 0", "6: ZeroDivisionError"),
        ("raise SystemExit(0)", "6: the file calls exit()"),
        ("p.have(strongly_prefers(v, S, g))", "6: 'strongly_prefers' does not apply to: profile, bundle, good"),
        ("p.have(S[g] & (i == j))", "6: '&' or assume does not apply to: formula, False (for == and !="),
        ("p.have(S[g] and S[h])", "6: a formula has no Python truth value"),
        ("p.have(S[goods('z')])", "6: [...] does not apply to a tuple (one variable is declared as"),
        ("p.have(disjoint([S, T]))", "6: disjoint takes two or more terms"),
        ("p.have(disjoint(X))", "6: disjoint takes two or more terms"),
        ("p.have(distinct([i, j]))", "6: distinct takes two or more terms"),
        ("p.have(v[i](S) > 0)", "6: (...) does not apply to: bundle (only a definition is called"),
        ("p.have(v[i][g] > 0)", "6: [...] does not apply to: valuation, good (the value of one good is"),
        ("p.have(X[0][g])", "6: [...] does not apply to: bundle-per-agent, 0 (agents and goods have names"),
        ("p.have((S | T)[g])", "6: '|' does not apply to: bundle, bundle (a union is S + T"),
        ("p.have(S[g] & [T[g]])", "6: '&' or assume does not apply to: formula, a list (write all_of"),
        ("2 * v[i][S]", "6: TypeError: unsupported operand type(s) for *: 'int' and 'Term' (there are +, - and *"),
        ("p.obtain(exists(h, S[h]), 'k')", '6: p.obtain takes a term, not the text "k" (first write (k,) = '),
        ("p.obtain(exists(h, S[h]), goods('z'))", "6: p.obtain takes its terms one by one (write * before the tuple)"),
        ("p.obtain(exists(h, S[h]))", "6: the names h are not all new (make a new variable"),
        ("p.obtain(S[g])", "6: the step needs a proved 'exists' formula (p.obtain takes a formula exists("),
        ("p.apply('foundations/cancel', u='v')", '6: p.apply takes a term, not the text "v"'),
        ("p.function(S, h, T[h])", '6: p.function takes a name in quotes, such as "S"'),
        ("p.by_blocks(sets=S + T)", "6: p.by_blocks takes a list for sets (write sets=[...])"),
        ("p.specialise(S[g])", "6: a proof has no step specialise (is it p.specialize?)"),
        ("p.apply('no-such-lemma')", "6: 'no-such-lemma' is no lemma"),
        ("p.apply('foundations/cancel')", "6: give a value for u"),
        ("p.qed(S[h])", "6: the step needs a proved formula"),
        ("p.assume(S[h])", "6: variables, hypotheses and one show() come before the proof"),
        ("p.example(agents=1, goods=1, S=9)", "2: the example's S is no bundle"),
    ],
)
def test_an_error_in_a_proof_names_its_line(decide, steps, message):
    with pytest.raises(InputError, match=re.escape(f"mine.py:{message}")):
        decide("S[g]", "T[g]", steps)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1", "mine.py: it declares no lemma"),
        ("import nothing_of_the_kind", "mine.py:2: ModuleNotFoundError"),
        ("@lemma\ndef f(p): pass", "mine.py:2: TypeError"),
        ("lemma('5.1', '')(print)", "mine.py:2: the ID 5.1 is kept for a built-in"),
        ("lemma('Four-agents/more', '')(print)", "is kept for a built-in"),
        ("lemma('../up', '')(print)", "mine.py:2: '../up' is no ID"),
        ("lemma('a', '')(print)\nlemma('A', '')(print)", "mine.py:3: two lemmas have the ID A"),
    ],
)
def test_an_error_in_a_declaration_names_its_line(write, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Source.read(write(text)).lemmas()


def test_a_file_can_be_run_twice_and_leaves_the_catalog_alone(write):
    before, source = dict(catalog()), Source.read(write(LEMMA.format("S[g]", "S[g]", "")))
    assert list(source.lemmas()) == list(source.lemmas()) == ["mine"] and catalog() == before


def test_the_reference_describes_every_public_name():
    reference = (Path(__file__).parents[3] / "docs" / "language.md").read_text()
    assert [name for name in lemmas.__all__ if not re.search(rf"[`@]{name}\b", reference)] == []
