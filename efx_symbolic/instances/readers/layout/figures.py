"""Signs that a row or a column of numbers holds no values: sums, maxima, appraisals, entitlements and the like."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from math import gcd, lcm, prod

from efx_symbolic.instances.readers.layout.lines import Axis, Layout, Line
from efx_symbolic.instances.readers.words import ENDINGS, HINT
from efx_symbolic.instances.values import Rational, coefficients_of
from efx_symbolic.runtime.errors import InputError

LAST = 3
"""So many lines in a row may be worked out from those before them."""
_MOST_LINES = 300
"""In a larger table only a heading starts the search for a formula, which would take longer than the reading."""
_WORTH_A_WARNING, _SURE_WITH_A_WORD, _SURE = 20, 100, 100_000
"""Odds against a fit by chance. It takes the last to pass over a line whose label says nothing."""

_FORMULAS: dict[str, Callable[[list[Rational], int], Rational]] = {
    "the sum": lambda parts, _: sum(parts),
    "the mean": lambda parts, _: Fraction(sum(parts), len(parts)),
    "the maximum": lambda parts, _: max(parts),
    "the minimum": lambda parts, _: min(parts),
    "an equal share": lambda parts, sharers: Fraction(sum(parts), sharers),
}


def _parts(layout: Layout, axis: Axis) -> list[int]:
    return [at for at in layout.kept[axis] if (axis, at) not in layout.sums]


def _value(line: Line, at: int, across: int) -> Rational:
    """Without its terms in eps."""
    try:
        return (*coefficients_of(line.layout.reader.value(line.layout.cell(line.axis, at, across))), 0)[0]
    except InputError:
        return 0


def _is_near(value: Rational, shown: Rational) -> bool:
    """A spreadsheet shows its numbers rounded."""
    error = max(value - shown, shown - value)
    return error * 100 <= shown or (shown >= 10 and error * 2 <= 1)


def _fits(line: Line, formula: str, parts: list[int]) -> bool:
    """A heading such as `Total` excuses blank cells."""
    across = _parts(line.layout, line.across)
    filled = [at for at in across if line.layout.cell(line.axis, line.at, at) or (line.label and not line.role)]
    results = (_FORMULAS[formula]([_value(line, part, at) for part in parts], len(across)) for at in filled)
    return bool(parts and filled) and all(map(_is_near, results, (_value(line, line.at, at) for at in filled)))


def derivation(line: Line) -> tuple[str, list[int]]:
    """How it is worked out, and from which lines: the others, with or without the skipped ones, or those before it."""
    others = [at for at in _parts(line.layout, line.axis) if at != line.at]
    before = sum(at < line.at for at in others)
    sources = [others, others + line.layout.skipped[line.axis]]
    sources += [others[:count] for count in range(before, max(1, before - LAST), -1)]
    formulas = {"total": ["the sum"], "average": ["the mean"]}.get(line.role, _FORMULAS)
    return next(((name, parts) for parts in sources for name in formulas if _fits(line, name, parts)), ("", []))


def _odds(line: Line) -> Rational:
    """Against its derivation being chance: the product, over its cells, of how many numbers each might have been.

    A cell of one digit counts for nothing, and neither does a line that only repeats another. Where the agents agree
    closely, one fit brings the others with it, so a cell has no more room than the most varied line shows.
    """
    if max(map(len, line.layout.kept.values())) > _MOST_LINES or not (derived := derivation(line))[0]:
        return 0
    across = _parts(line.layout, line.across)[:50]
    rows = {tuple(_value(line, at, other) for at in (line.at, *derived[1])) for other in across}
    own, *others = zip(*rows, strict=True)
    if own in others or len(rows) < 2:
        return 0
    numbers = {number for row in rows for number in row}
    if derived[0] == "the sum" and len(others) > 2 and len(numbers) > 3 and set(own) in ({100}, {1000}):
        return _SURE  # each agent had so many points to spread
    unit = Fraction(gcd(*(n.numerator for n in numbers)), lcm(*(n.denominator for n in numbers)))
    room = max(max(other) - min(other) for other in others)
    spreads = [(row[0], min(room, max(row) - min(filter(None, row)))) for row in rows if row[0] not in range(10)]
    return prod(1 + spread / max(unit, Fraction(shown, 50)) for shown, spread in spreads)


def is_derived(line: Line) -> bool:
    """pandas calls its totals `All`. But `g3` or `C` is a name like those beside it, whatever its numbers are."""
    label, has_several = line.label or "", len(line.layout.kept[line.axis]) > 2  # one other line is its own sum
    if line.role in ("total", "average"):
        return (line.is_last() or has_several or line.role == "average") and bool(derivation(line)[0])
    if line.label in ("", "All"):
        return line.is_last() and has_several and derivation(line)[0] == "the sum"
    is_a_word = len(label) > 2 and not any(map(str.isdigit, label))
    if not is_a_word or (odds := _odds(line)) < _SURE_WITH_A_WORD or _is_counted(line):
        return False
    return bool(odds >= _SURE or HINT.search(label)) or label.lower() in derivation(line)[0]  # `Max`, for the maximum


def may_be_derived(line: Line) -> bool:
    is_total = line.name.lower().startswith("total ") and derivation(line)[0] == "the sum"
    return is_total or _odds(line) >= (_WORTH_A_WARNING if line.label else _SURE)


def _is_counted(line: Line) -> bool | None:
    """Whether a total counts it. None without a total, or if it is too small to show in one."""
    totals = [other for other in line.layout.lines(line.axis) if other.role == "total"]
    parts, skipped = _parts(line.layout, line.axis), line.layout.skipped[line.axis]
    fits_with, fits_without = (
        any(_fits(total, "the sum", some + more) for total in totals for more in ([], skipped))
        for some in (parts, [at for at in parts if at != line.at])
    )
    return None if fits_with == fits_without else fits_with


def follows_the_total(line: Line) -> bool:
    """A late answer may follow it too, so this says nothing of an agent."""
    total = Line(line.layout, *max((key for key in line.layout.sums if key[0] == line.axis), default=(line.axis, 0)))
    counted = derivation(total)[1] if total.role == "total" and total.at < line.at and line.is_good() else []
    return bool(counted) and max(counted) < total.at


def is_figure(line: Line) -> bool:
    """Its heading says so, and no total counts it. No agent is called `Value` either, but a row may be Mr Price."""
    is_no_agent = line.role == "value" or (line.role in ("fact", "chore") and line.axis == "column")
    if line.role != "figure" and (line.is_good() or not is_no_agent):
        return False
    # Two others must be left: plain names, or headings that end alike, as `Jo bid` and `Kit bid` do.
    ends = Counter(o.role and o.name.split()[-1] for o in line.layout.lines(line.axis) if o.role in ("", *ENDINGS))
    is_odd = line.role == "figure" or ends[line.name.split()[-1]] < 2
    return (ends[""] > 1 or (is_odd and max(ends.values(), default=0) > 1)) and not _is_counted(line)


def is_not_modelled(line: Line) -> bool:
    """Whatever a total counts is a good. So is a `share` or a `weight`, unless it stands apart and makes a whole."""
    if line.role != "share":
        return line.role in ("entitlement", "copies") and not _is_counted(line)
    if (is_counted := _is_counted(line)) is not None:
        return not is_counted
    sides = {other.at < line.at for other in line.layout.lines(line.axis) if not other.role}
    values = [_value(line, line.at, at) for at in _parts(line.layout, line.across)]
    return len(sides) < 2 and len(values) > 1 and all(values) and any(_is_near(sum(values), n) for n in (1, 100))
