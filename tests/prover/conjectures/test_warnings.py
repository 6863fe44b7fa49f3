"""A misstatement gets a warning that names its line and its cause, and a sound statement gets none."""

import json
from pathlib import Path

import pytest

from efx_symbolic import check, prove
from efx_symbolic.cli import main
from efx_symbolic.prover.conjectures.source import Source
from efx_symbolic.prover.conjectures.vacuity import empty_reasons

EXAMPLES = Path(__file__).parents[3] / "examples" / "lemmas"
# The helpers are on lines 3 to 10, the hypotheses on line 15, and the conclusion on line 16.
LEMMA = """
(a, b), (x, y), (A, B), W = agents("a b"), goods("x y"), bundles("A B"), variable("W", ALLOCATION)
def unenvied(v, X, who): return forall(agents("j"), ~envies(v, X, agents("j")[0], X[who]))
def safely(v, X, who): return forall(k := fresh("j", AGENT), ~envies(v, X, k[0], X[who]))
@definition(PROFILE, ALLOCATION, AGENT)
def content(v, X, a): return forall(a, ~envies(v, X, a, X[a]))
@definition(PROFILE, ALLOCATION)
def fair_if_complete(v, Y): return is_complete(Y) >> envy_free(v, Y)
@definition(PROFILE, ALLOCATION)
def my_ef1(v, Y): return forall([a, b], envies(v, Y, a, Y[b]) >> exists(x, Y[b][x] & ~envies(v, Y, a, Y[b] - x)))
@lemma("mine", "Mine")
def mine(p):
    v, X, (i, j), (g, h), (S, T) = p.profile(), p.allocation(), p.agents("i j"), p.goods("g h"), p.bundles("S T")
    u, zero, fair = v[i], v[i][as_set(g)].eq(0), efx(v, X)
    p.assume({})
    p.show({})
"""
NOTHING, EMPTY_REASON = "nothing satisfies the premise", "this exists holds for an empty reason"


def warnings_of(source):
    for lemma in source.lemmas().values():
        yield from source.slips(lemma)
        yield from empty_reasons(source, lemma)


@pytest.mark.parametrize(
    ("hypotheses", "conclusion", "line", "cause"),
    [
        ("", "unenvied(v, X, j)", 3, "binds the name j, which the lemma declares"),
        ("unenvied(v, X, j)", "fair", 3, "binds the name j"),
        ("", "~exists([x, g], S[x] & T[g])", 16, "It captures that good"),
        ("forall(T, subset(S, T + S))", "fair", 15, "It captures that bundle"),
        ("", "exists(X, is_complete(X))", 16, "binds the name X"),
        ("", "content(v, X, i)", 6, "is a parameter of content"),
        ("", "forall(a, exists(a, envies(v, X, a, S)))", 16, "a quantifier around it binds too"),
        ("", "exists(W, is_complete(W) >> envy_free(v, W))", 16, "the premise `is_complete(W)` fails"),
        ("", "exists(W, ~is_complete(W) | envy_free(v, W))", 16, "the premise `is_complete(W)` fails"),
        ("", "exists(W, fair_if_complete(v, W))", 16, EMPTY_REASON),
        ("", "exists(W, envy_free(v, W) | ~ef1(v, W))", 16, EMPTY_REASON),
        ("", "~forall(W, is_complete(W) & ~envy_free(v, W))", 16, EMPTY_REASON),
        ("", "exists(W, is_complete(W).eq(envy_free(v, W)))", 16, EMPTY_REASON),
        ("", "exists(W, is_allocation(W) & (is_complete(W) >> envy_free(v, W)))", 16, "`is_complete(W)` fails"),
        ("", "exists(W, forall(a, is_complete(W) >> ~envies(v, W, a, S)))", 16, EMPTY_REASON),
        ("", "forall(a, exists(x, X[a][x] >> ~envies(v, X, i, X[a] - x)))", 16, "`x in X[a]` fails"),
        ("", "exists(a, a.eq(i) | envies(v, X, i, X[a]))", 16, "`a != i` fails"),
        ("exists(x, S[x] >> T[x])", "fair", 15, "`x in S` fails"),
        ("all_monotone(v)", "exists(W, efx(v, W))", 16, "true if every bundle of W is empty"),
        ("", "exists(A, subset(A, S) & safe(v, X, A))", 16, "true if A is empty"),
        ("fair", "exists(W, efx(v, W) & (u[W[i]] >= u[X[i]]))", 16, "true if W is X"),
        ("envies(v, X, i, S)", "exists(A, subset(A, S) & envies(v, X, i, A))", 16, "true if A is S"),
        ("", "exists(a, ~envies(v, X, a, X[i]))", 16, "true if a is i"),
        ("", "exists([a, b], v[a][S].eq(v[b][S]))", 16, "true if a is b"),
        ("", "exists(W, is_complete(W) & efx(v, W) >> envy_free(v, W))", 16, "only `efx(v, W) >> envy_free(v, W)`"),
        ("S[g] >> T[g] & T[h]", "fair", 15, "only `S[g] >> T[g]`"),
        ("", "S[g] | S[h] >> fair", 16, ">> binds tighter"),
        ("standing(v)", "zero >> fair", 16, f"{NOTHING} `v[i][{{g}}] = 0`"),
        ("standing(v)", "(zero >> fair) & (u[S] >= 0)", 16, NOTHING),
        ("standing(v)", "S[h] | (zero >> fair)", 16, NOTHING),
        ("standing(v)", "fair | ~zero", 16, NOTHING),
        ("standing(v)", "~(zero & ~fair)", 16, NOTHING),
        ("standing(v)", "~(zero >> fair) >> FALSE", 16, NOTHING),
        ("standing(v)", "(zero >> fair) >> (u[S] >= 0)", 16, NOTHING),
        ("standing(v)", "(zero >> fair).eq(u[S] >= 0)", 16, NOTHING),
        ("standing(v)", "zero.eq(u[S] < 0)", 16, NOTHING),
        ("standing(v)", "ite(zero, fair, u[S] >= 0)", 16, NOTHING),
        ("standing(v)", "(u[S] >= 0) | fair", 16, NOTHING),
        ("", "all_of([S[g] >> all_of([S[g], ~S[g] >> fair])])", 16, f"{NOTHING} `g not in S`"),
        ("is_complete(X)", "exists(a, forall(x, pool(X)[x] >> envies(v, X, a, S + x)))", 16, f"{NOTHING} `x in pool"),
        ("pool(X)[g]", "fair_if_complete(v, X) & pool(X)[g]", 16, f"{NOTHING} `is_complete(X)`"),
        ("S[g], ~S[g]", "fair", 15, "the hypotheses contradict each other"),
        ("is_allocation(X), X[i][g], X[j][g]", "~envies(v, X, i, X[j])", 15, "i and j are the same agent"),
        ("is_allocation(X)", "(X[i][g] & X[j][g]) >> ~envies(v, X, i, X[j])", 16, "i and j are the same agent"),
        ("S.eq(as_set(g)), S[h]", "fair", 15, "g and h are the same good"),
        ("standing(v), u[S].eq(u[T])", "subset(S, T)", 15, "S and T are the same bundle"),
        ("forall([a, b], disjoint(X[a], X[b]))", "fair", 15, "every bundle of X is empty, because of `for every"),
        ("forall(b, disjoint(X[i], X[b]))", "fair", 15, "X[i] is empty"),
        ("subset(S, T), disjoint(S, T)", "u[S].eq(u[EMPTY])", 15, "S is empty"),
        ("forall([a, A, B], v[a][A + B].eq(v[a][A] + v[a][B]))", "envy_free(v, X)", 15, "every value of v is 0"),
        ("is_allocation(X), forall(a, X[a][g])", "fair", 15, "there is only one agent"),
    ],
)
def test_a_misstatement_gets_one_warning(write, hypotheses, conclusion, line, cause):
    (warning,) = warnings_of(Source.read(write(LEMMA.format(hypotheses, conclusion))))
    assert warning.startswith(f"mine.py:{line}: mine: ") and cause in warning and "it seems" not in warning


@pytest.mark.parametrize(
    ("hypotheses", "conclusion"),
    [
        ("safely(v, X, j)", "forall(a, safely(v, X, a))"),
        ("", "forall(goods('i'), S[goods('i')[0]])"),
        ("forall(a, monotone(v[a]))", "forall(a, ~envies(v, X, a, X[a]))"),
        ("", "exists(x, S.ne(EMPTY) >> S[x])"),
        ("", "exists(a, forall(b, b.ne(a) >> ~envies(v, X, b, X[a])))"),
        ("", "exists(a, ~envied(v, X, X[a]) | envies(v, X, a, S))"),
        ("", "exists(x, S[x] & (T[x] >> (u[S - x] <= u[T])))"),
        ("", "~forall(x, S[x] & T[x])"),
        ("", "exists(W, is_complete(W) & efx(v, W) & (envies(v, W, i, W[j]) >> ~envies(v, W, j, W[i])))"),
        ("envies(v, X, i, S)", "exists(a, envies(v, X, a, S)) & exists(A, envies(v, X, i, A))"),
        ("(S[g] >> T[g]) & (S[h] >> T[h])", "S[g] >> T[h] | (size(S) > (6 >> 1 & 1))"),
        ("all_monotone(v)", "exists(W, is_complete(W) & my_ef1(v, W))"),
        ("all_monotone(v)", "exists(W, efx(v, W) & forall(a, W[a].eq(EMPTY)))"),
        ("envy_free(v, X)", "my_ef1(v, X)"),
        ("standing(v)", "~zero"),
        ("standing(v)", "zero >> FALSE"),
        ("standing(v), fair", "~exists([a, b], a.ne(b) & strongly_envies(v, X, a, X[b]))"),
        ("envy_free(v, X)", "forall([a, b], a.eq(b) | (v[a][X[a]] >= v[a][X[b]]))"),
        ("all_monotone(v)", "(zero >> fair) & (~zero >> fair)"),
        ("", "(i.eq(j) >> ~envies(v, X, i, X[j])) & (i.ne(j) >> fair)"),
        ("", "(u[S] <= u[T]) | (u[T] <= u[S])"),
        ("", "S.eq(T).eq(subset(S, T) & subset(T, S))"),
        ("", "S[g] & ((size(S) > 7) >> fair)"),
        ("is_allocation(X), X[i][g], X[j][g]", "i.eq(j)"),
        ("is_allocation(X)", "forall([a, b], (X[a][g] & X[b][g]) >> b.eq(a))"),
        ("subset(S, T), disjoint(S, T)", "S.eq(EMPTY)"),
        ("forall(a, X[a].eq(EMPTY))", "fair"),
        ("X[i].eq(EMPTY), S.eq(T)", "~envies(v, X, j, X[i])"),
        ("forall([a, b], a.ne(b) >> disjoint(X[a], X[b]))", "fair"),
    ],
)
def test_a_sound_statement_gets_none(write, hypotheses, conclusion):
    assert list(warnings_of(Source.read(write(LEMMA.format(hypotheses, conclusion))))) == []


def test_a_premise_beyond_the_search_is_doubted_until_an_example_is_given(write):
    text = '@lemma("mine", "Mine")\ndef mine(p):\n    (S,) = p.bundles("S")\n'
    text += "    p.show((size(S) >= 0) & ((size(S) > 14) >> (size(S) > 3)))\n"
    (warning,) = warnings_of(Source.read(write(text)))
    assert "no example was found, so it seems that nothing satisfies the premise `14 < size(S)`" in warning
    assert not list(warnings_of(Source.read(write(text + "    p.example(agents=1, goods=15, S=mask(range(15)))"))))


def test_missing_brackets_are_blamed_on_the_lemmas_that_have_them(write):
    text = "def odd(S): return forall(x := fresh('x', GOOD), S[x[0]] >> S[x[0]] & S[x[0]])\n"
    for id, claim in {"uses": "odd(S)", "has": "S.eq(S) >> S.eq(S) & S.eq(S)", "clean": "S.eq(S)"}.items():
        text += f'@lemma("{id}", "")\ndef mine(p):\n    (S,) = p.bundles("S")\n    p.show({claim})\n'
    source = Source.read(write(text))
    places = [warning.split(": >>")[0] for lemma in source.lemmas().values() for warning in source.slips(lemma)]
    assert places == ["mine.py:2: uses", "mine.py:10: has"]


CAPTURE = """
def inside(S, good):
    (g,) = {}
    return exists(g, S[g] & g.eq(good))

@definition(SET)
def inhabited(S):
    (g,) = fresh("g", GOOD)
    return exists(g, S[g])

@lemma("mine", "Mine")
def mine(p):
    (S,), (g,) = p.bundles("S"), p.goods("g")
    p.assume(inhabited(S))
    p.show(inside(S, g))
"""
WORDS = "Take any bundle S and good g.\nSuppose that inhabited(S).\nThen one can choose good g so that g is in S, and "


def test_the_statement_and_its_warning_go_wherever_the_verdict_goes(write, capfd):
    assert main(["prove", write(CAPTURE.format('goods("g")')), "--json", "--log", "log", "--jobs", "1"]) == 0
    out, err = capfd.readouterr()
    result = json.loads(out)["results"][-1]
    assert err == f"warning: {result['warnings'][0]}\n" and err.startswith("warning: mine.py:4: mine: this exists")
    assert result["statement_in_words"] == WORDS + "g equals g."
    assert result["own_definitions"] == ["inhabited(S) := there is good g_1: g_1 in S"]
    checked = check("log", jobs=1).certificates[0].results[-1]
    assert (checked.statement, checked.statement_in_words) == (result["statement"], result["statement_in_words"])
    assert main(["check", "log", "--jobs", "1"]) == 0
    out, err = capfd.readouterr()
    assert "Take any bundle S" in out and err.startswith("warning: log: mine: this exists binds the name g")


def test_with_a_fresh_variable_the_same_lemma_is_refuted(write, capfd):
    result = prove(write(CAPTURE.format('fresh("g", GOOD)')), jobs=1)["mine"]
    assert (result.status, result.warnings, result.to_json()["warnings"]) == ("refuted", (), [])
    assert result.statement.endswith("there is good g_2: g_2 in S and g_2 = g)") and capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_no_example_gets_a_warning(write):
    files = sorted(EXAMPLES.rglob("*.py"))
    assert files and [warning for file in files for warning in warnings_of(Source.read(str(file)))] == []
