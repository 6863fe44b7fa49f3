"""Make the numbers of an example small enough to check by hand."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from math import lcm
from typing import Any

from smt_models.definitions.additive import AdditiveValues
from smt_models.definitions.progress import ORDER
from smt_models.engines.budget import Exhausted
from smt_models.engines.tuning import SHARE
from smt_models.kernel.finite import World
from smt_models.kernel.terms import PROFILE, VALUATION, Term

Way = Callable[[Any], Iterator[Sequence[int | Fraction]]]

_TOPS = (*range(1, 17), 20, 25, 32, 40, 50, 64, 80, 100, 128, 200, 500, 1000)


def _numbers(u: Any) -> Sequence[int | Fraction]:
    return u.weights if isinstance(u, AdditiveValues) else tuple(u)


def is_small(u: Any, most: int) -> bool:
    return all(number.denominator == 1 and -most <= number <= most for number in _numbers(u))


def _cost(numbers: Sequence[int | Fraction]) -> tuple[bool, int | Fraction]:
    return any(number.denominator > 1 for number in numbers), sum(max(number, -number) for number in numbers)


@cache
def _in_same_order(u: AdditiveValues) -> list[int]:
    """The least whole weights that rank all bundles as `u` does, or none if Z3 is slow to find them."""
    import z3

    goods, problem = range(len(u.weights)), z3.Optimize(ctx=z3.Context())
    sums = [f"(+ 0 0 {' '.join(f'w{g}' for g in goods if S >> g & 1)})" for S in range(1 << len(goods))]
    ranking = sorted(range(len(sums)), key=u.__getitem__)
    lines = [f"(declare-const w{g} Int)" for g in goods]
    lines += (f"(assert ({'<' if u[S] < u[T] else '='} {sums[S]} {sums[T]}))" for S, T in pairwise(ranking))
    problem.set(rlimit=2 * SHARE)
    problem.from_string("\n".join([*lines, f"(minimize {sums[-1]})"]))
    if problem.check() != z3.sat:
        return []
    return [problem.model().eval(z3.Int(f"w{g}", problem.ctx), model_completion=True).as_long() for g in goods]


def _rescaled(u: Any) -> Iterator[Sequence[int | Fraction]]:
    """Whole numbers in place of all of u's: by rank, by rounding, or in the same order."""
    numbers = _numbers(u)
    levels, scale = sorted({0, *numbers}), lcm(*(number.denominator for number in numbers))
    yield [levels.index(number) - levels.index(0) for number in numbers]
    yield from (
        [round(Fraction(number * top, max(levels[-1], -levels[0]) or 1)) for number in numbers] for top in _TOPS
    )
    if isinstance(u, AdditiveValues) and (scale > 1 or levels[-1] > 1 << len(numbers)):
        yield _in_same_order(u) or numbers
    yield [int(number * scale) for number in numbers]


def _lowered(k: int, u: Any) -> Iterator[Sequence[int | Fraction]]:
    numbers = _numbers(u)
    lower = (0, numbers[k] // 2, numbers[k] * 3 // 4, numbers[k] - 2, numbers[k] - 1)
    return ([*numbers[:k], number, *numbers[k + 1 :]] for number in lower if number >= min(numbers[k], 0))


def _simpler(u: Any, way: Way) -> Iterator[Any]:
    for candidate in dict.fromkeys(map(tuple, way(u))):
        if _cost(candidate) < _cost(_numbers(u)):
            yield AdditiveValues(candidate) if isinstance(u, AdditiveValues) else candidate


def _variants(x: Term, value: Any, way: Way) -> Iterator[Any]:
    if x.sort == VALUATION:
        yield from _simpler(value, way)
        return
    if len(set(value)) == 1:  # the agents may have to agree
        yield from ((u,) * len(value) for u in _simpler(value[0], way))
    for i, own in enumerate(value):
        yield from ((*value[:i], u, *value[i + 1 :]) for u in _simpler(own, way))


def shrunk(
    values: Mapping[Term, Any], formulas: Sequence[Term], world: World, kept: Container[Term]
) -> dict[Term, Any]:
    """Values that still satisfy the formulas, with those of `kept` as they are. The world's budget ends the work."""
    best, before = dict(values), None
    with suppress(Exhausted):
        for x in (x for x in values if x.sort == ORDER and x not in kept):
            places = tuple(sorted(set(best[x])).index(rank) + 1 for rank in best[x])
            best = _first_that_holds([{**best, x: places}], formulas, world) or best
        while best != before:
            before = best
            for x in (x for x in values if x.sort in (VALUATION, PROFILE) and x not in kept):
                count = len(_numbers(best[x] if x.sort == VALUATION else best[x][0]))
                ways: list[Way] = [_rescaled, *(partial(_lowered, k) for k in range(count))]
                for way in ways:
                    while better := _first_that_holds(
                        ({**best, x: variant} for variant in _variants(x, best[x], way)), formulas, world
                    ):
                        best = better
    return best


def _first_that_holds(
    trials: Iterable[dict[Term, Any]], formulas: Sequence[Term], world: World
) -> dict[Term, Any] | None:
    return next((env for env in trials if all(world.value(formula, env) for formula in formulas)), None)
