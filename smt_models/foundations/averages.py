"""Inequalities for each agent add up. These rules say so backwards: if the sums compare otherwise, so does an agent."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from smt_models.definitions.literature import all_goods, is_headcount
from smt_models.definitions.sums import NUMBERS, ONE, ZERO, adds_up_to
from smt_models.definitions.valuation_classes import additive
from smt_models.foundations import pools, sums
from smt_models.foundations.valuations import additive_is_monotone
from smt_models.prelude import *

i, j, k, x, y = agents("i j k x y")


@dataclass(frozen=True)
class _Column:
    """A number for each agent. Its sum is `total`, by `rule` for these `values` and the column, or by a hypothesis."""

    entry: Callable[[Term], Term]
    total: Term
    rule: Lemma | None = None
    values: Sequence[Term] = ()


_Kind = Callable[[Proof], _Column]  # declares a column, with its hypotheses


def _numbers(p: Proof, name: str = "f", total: str = "s") -> _Column:
    (f,), (s,) = p.fix(name, NUMBERS), p.fix(total, REAL)
    p.assume(adds_up_to(f, s))
    return _Column(f.__getitem__, s)


def _values(u: Term, X: Term, M: Term) -> _Column:
    return _Column(lambda i: u[X[i]], u[M - pool(X)], sums.of_bundles, (u, X, M))


def _bundles(p: Proof) -> _Column:
    u, X, (M,) = p.valuation(), p.allocation(), p.bundles("M")
    p.assume(additive(u), is_allocation(X), all_goods(M))
    return _values(u, X, M)


def _ones(p: Proof) -> _Column:
    (n,) = p.fix("n", REAL)
    p.assume(is_headcount(n))
    return _Column(lambda _: ONE, n, sums.ones, (n,))


def _added(p: Proof, first: _Column, a: Term, second: _Column, b: Term, x: Term, y: Term) -> None:
    """Learn of `first` times a plus `second` times b that x and y have at most its sum, unless k is below zero."""
    meanings = []

    def named(name: str, value: Term) -> Term:
        meanings.append(forall(i, p.function(name, i, value)[i].eq(value)))
        return variable(name, NUMBERS)

    def listed(name: str, column: _Column) -> Term:
        if column.rule is None:
            return column.entry(i).args[0]
        return p.apply(column.rule, *column.values, named(name, column.entry(i))).args[1]

    f, g = listed("first", first), listed("second", second)
    both = p.apply(sums.linear, f, g, named("both", f[i] * a + g[i] * b), first.total, second.total, a, b)
    p.witness(p.apply(sums.two_terms, *both.args[1:], x, y), k)
    for meaning, agent in product(meanings, (x, y, k)):
        p.specialize(meaning, agent)


def _times(sign: int, term: Term) -> Term:
    return term if sign > 0 else ZERO - term


def _termwise(sign: int, p: Proof, kind: _Kind | None = None, other: int = 0) -> None:
    """If no term is negative, neither is the sum, and no term exceeds it. A term is `sign` f[i], plus the `other`'s."""
    first = _numbers(p)
    second = kind(p) if kind else first
    entry, total = _times(sign, first.entry(i)), _times(sign, first.total)
    if kind:
        entry, total = entry + _times(other, second.entry(i)), total + _times(other, second.total)
    p.show((negative := exists(i, entry < 0)) | ((total >= 0) & forall(i, entry <= total)))
    p.witness(p.goal.args[1], x)
    _added(p, first, number(sign, REAL), second, number(other, REAL), x, x)
    p.specialize(negative, k)
    p.specialize(negative, x)
    p.by_instances()


def _but_two(sign: int, p: Proof) -> None:
    column, (a, b) = _numbers(p), p.agents("a b")
    entry, rest = _times(sign, column.entry(i)), _times(sign, column.total - column.entry(a) - column.entry(b))
    p.assume(a.ne(b))
    p.show(exists(i, i.ne(a) & i.ne(b) & (entry < 0)) | (rest >= 0))
    _added(p, column, number(sign, REAL), column, ZERO, a, b)
    p.specialize(p.goal, k)
    p.by_instances()


def _extreme(sign: int, p: Proof, kind: _Kind) -> None:
    """The greatest term j is at least the average. Indeed the sum is at most any one term, plus n - 1 times hers."""
    column, ones = kind(p), _ones(p)

    def ordered(small: Term, large: Term) -> Term:
        return small <= large if sign > 0 else large <= small

    hers, n = column.entry(j), ones.total
    gaps = forall(i, ordered(column.entry(i), hers) & ordered(column.total + hers, column.entry(i) + hers * n))
    p.show(exists(j, ordered(column.total, hers * n) & gaps))
    best = p.extremal(j, TRUE, lambda a, b: ~ordered(column.entry(a), column.entry(b)))
    p.witness(p.specialize(p.goal, j), x)
    _added(p, column, number(-sign, REAL), ones, _times(sign, hers), x, x)
    p.instance(best, x)
    p.instance(best, k)
    p.by_instances()


def _both_ways(stem: str, title: str, script: Callable[[int, Proof], None]) -> list[Lemma]:
    ways = (("above", 1), ("below", -1))
    return [lemma(f"foundations/{stem}/{way}", title.format(f"at or {way}"))(partial(script, s)) for way, s in ways]


_second = partial(_numbers, name="g", total="t")
ONE_SUM = _both_ways("sum", "If all terms are {0} zero, their sum is {0} each", _termwise)
BUT_TWO = _both_ways("sum/but-two", "If all terms but two are {0} zero, so is the rest of the sum", _but_two)
TWO_SUMS = [
    lemma("foundations/sum/compare", "Two sums compare as their terms do")(
        partial(_termwise, 1, kind=_second, other=-1)
    ),
    *_both_ways(
        "sum/pairs",
        "If each pair of terms is together {0} zero, so are the two sums",
        lambda sign, p: _termwise(sign, p, _second, sign),
    ),
]
WITH_BUNDLES = _both_ways(
    "sum/bundles",
    "If each term is {0} the additive value of its agent's bundle, the sum is {0} that of the allocated goods",
    lambda sign, p: _termwise(sign, p, _bundles, -sign),
)
MEANS = _both_ways("mean", "One of n numbers is {} their average", partial(_extreme, kind=_numbers))
SHARES = _both_ways(
    "share",
    "Under an additive valuation, one of the n bundles is {} an n-th of the allocated goods",
    partial(_extreme, kind=_bundles),
)


@lemma("foundations/sum/shift", "Under one additive valuation, a gain without new goods is somebody's loss")
def shift(p: Proof) -> None:
    u, X, Y, (M,) = p.valuation(), p.allocation(), p.allocation("Y"), bundles("M")
    p.assume(additive(u), is_allocation(X), is_allocation(Y), subset(pool(X), pool(Y)))
    p.show(exists(i, u[X[i]] < u[Y[i]]) >> exists(i, u[Y[i]] < u[X[i]]))
    p.obtain(p.apply(pools.everything))
    p.witness(p.goal.args[0], x)
    _added(p, _values(u, Y, M), ONE, _values(u, X, M), number(-1, REAL), x, x)
    p.specialize(p.goal.args[1], k)
    p.specialize(p.apply(additive_is_monotone), M - pool(Y), M - pool(X))
    p.by_instances()


@lemma("foundations/headcount/at-least", "The headcount is at least 1, and at least 2 if two agents differ")
def at_least(p: Proof) -> None:
    ones = _ones(p)
    p.show((ones.total >= 1) & forall([i, j], i.ne(j) >> (ones.total >= 2)))
    p.witness(p.goal, x, y)
    _added(p, ones, ONE, ones, ZERO, x, y)
    p.by_instances()
