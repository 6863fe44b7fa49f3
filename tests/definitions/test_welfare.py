"""Sums, counts, shares and welfare, against brute force on Python sets, in each evaluator."""

import operator
import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest

from efx_symbolic import lemmas as L
from efx_symbolic.prover.reading.statements import in_words
from smt_models.definitions.additive import AdditiveWorld
from smt_models.engines.budget import Budget
from smt_models.engines.examples.cases import Size
from smt_models.engines.examples.solving import solve
from smt_models.engines.examples.wide import WideWorld
from smt_models.kernel.terms import Refused
from smt_models.language.entries import Lemma

(i, j), v, X, t = L.agents("i j"), L.variable("v", L.PROFILE), L.variable("X", L.ALLOCATION), L.variable("t", L.REAL)
ALL = 0b111


def allocations(n, holders):
    return [[L.mask(g for g in range(3) if own[g] == a) for a in range(n)] for own in product(range(holders), repeat=3)]


def expectations(us, bundles, bound):
    """The declared agent i is agent 0."""
    n, own = len(us), [u[S] for u, S in zip(us, bundles, strict=True)]
    richer = [
        [u[S | 1 << g] * n >= u[ALL] for g in range(3) if not S >> g & 1] for u, S in zip(us, bundles, strict=True)
    ]
    rivals = [[u[S] for u, S in zip(us, Y, strict=True)] for Y in allocations(n, n + 1)]
    enviers = [sum(u[S] > mine for u, mine in zip(us, own, strict=True)) for S in bundles]
    size, welfare, envying = L.number(n, L.REAL), L.welfare(v, X), L.count_of(j, L.envies(v, X, j, X[i]))
    return {
        L.prop1(v, X, size): all(x * n >= u[ALL] or any(more) for x, u, more in zip(own, us, richer, strict=True)),
        L.propx(v, X, size): all(map(all, richer)),
        L.has_maximin_share(v[i], X[i]): own[0] >= max(min(us[0][S] for S in Y) for Y in allocations(n, n)),
        L.pareto_optimal(v, X): not any(new != own and all(map(operator.ge, new, own)) for new in rivals),
        L.counts_goods(v[i]): all(us[0][S] == S.bit_count() for S in range(ALL + 1)),
        L.nash_welfare(v, X, i, i) > t: prod([own[0]] * 2) > bound,
        welfare <= t: sum(own) <= bound,
        welfare.eq(t): sum(own) == bound,
        (welfare - 1) * Fraction(1, 2) + t > 3: Fraction(sum(own) - 1, 2) + bound > 3,
        welfare - envying + 1 >= envying * t - 2: sum(own) - enviers[0] + 1 >= enviers[0] * bound - 2,
        envying.ne(1): enviers[0] != 1,
        L.count_of(i, envying < 1) < 2: enviers.count(0) < 2,
        # The i of the factor, of the bound and of the other sum is not the one that is summed over.
        L.sum_over(i, v[i][X[i]]) * v[i][X[i]] > t: sum(own) * own[0] > bound,
        L.sum_over(i, v[i][X[i]]) > v[i][X[i]]: sum(own) > own[0],
        L.sum_over(i, v[i][X[i]]) < L.sum_over(j, v[i][X[j]]): sum(own) < sum(us[0][S] for S in bundles),
    }


def test_each_evaluator_agrees_with_brute_force():
    chance, seen = random.Random(0), set()
    for turn in range(90):
        n, bound = chance.randint(1, 3), chance.randrange(5)
        weights = [[chance.choice((0, 1, 1, 1, 4)) for _ in range(3)] for _ in range(n)]
        us = [[sum(w for g, w in enumerate(each) if S >> g & 1) for S in range(ALL + 1)] for each in weights]
        bundles = chance.choice(allocations(n, n + 1))
        env = {v: tuple(map(L.AdditiveValues, weights)), X: tuple(bundles), t: bound, i: 0}
        for kind, (formula, expected) in enumerate(expectations(us, bundles, bound).items()):
            assert AdditiveWorld(n, 3).value(formula, env) == expected
            assert WideWorld(n, 3, Budget(10**7)).value(formula, env) == expected
            if turn % 9 == 0:
                assert solve(list(env), [formula if expected else ~formula], Size(n, 3), env, Budget(10**7))
            seen.add((kind, expected))
    assert all((kind, not expected) in seen for kind, expected in seen)


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda: t <= L.welfare(v, X), "must stand on the left"),
        (lambda: L.welfare(v, X) * L.welfare(v, X), "not integer terms, formulas or other sums"),
        (lambda: L.sum_over(i, L.size(X[i])), "not integer terms"),
        (lambda: L.sum_over([i, j], t), "one variable for an agent"),
        (lambda: L.count_of(i, t), "needs a formula"),
        (lambda: L.nash_welfare(v, X), "needs the agents"),
    ],
)
def test_a_misuse_is_refused_with_its_cause(slip, cause):
    with pytest.raises(Refused, match=cause):
        slip()


def test_a_sum_is_put_into_words():
    def script(p):
        p.profile(), p.allocation()
        p.assume(L.count_of(j, X[j].eq(L.EMPTY)) < 2)
        p.show(L.sum_over(j, v[j][X[j]]) + 1 >= 3)

    assert in_words(Lemma("sums", "", script).statement).splitlines()[1:] == [
        "Suppose that (the number of agents j with X[j] = {}) is less than 2.",
        "Then (the sum of v[j][X[j]] over all agents j) + 1 is at least 3.",
    ]
