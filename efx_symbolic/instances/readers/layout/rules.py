"""The guesses about the rows and columns of a table, with what the user is told.

At each step the rules are tried in order, and the first that fits a row or a column settles it. In a message, {it}
names the lines that fit, {is}, {has} and {they} agree with their number, {listed} calls them after the step, {name} is
what the options know them by, {word} is the first cell that is no value, and {formula} is how they are worked out.
"""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from efx_symbolic.instances.readers.cells.contents import DATE, counts_up, is_name, looks_like_value
from efx_symbolic.instances.readers.layout import bounds, columns, figures, other_tables
from efx_symbolic.instances.readers.layout.lines import Axis, Layout, Line
from efx_symbolic.instances.readers.names import as_option, counted, quoted
from efx_symbolic.instances.readers.other_kinds import BUNDLES, CHORES, RANKINGS
from efx_symbolic.instances.readers.words import is_corner, role_of
from efx_symbolic.runtime.errors import InputError

Step: TypeAlias = Literal["first row", "other column", "long form", "long row", "names", "column", "line", "table"]
Verdict: TypeAlias = Literal["header", "names", "values", "pass over", "refuse"]


class Rule(NamedTuple):
    step: Step
    verdict: Verdict
    fits: Callable[[Line], object]
    message: str = ""
    """Empty where there is no doubt."""


_OVER = ", so {they} {is} passed over; --keep {name} overrules this"
_KEPT = ", but {is} read as values; say which with --skip {name} or --keep {name}"

# fmt: off
RULES = [
    # Is the first row a header?
    Rule("first row", "header", bounds.is_lone_heading),
    Rule("first row", "values", lambda r: not any(r.cells)),
    Rule("first row", "header", bounds.has_heading),
    Rule("first row", "header", bounds.counts_both_ways,
         "this row and the first column count up, so they are read as names; --no-header overrules this"),
    Rule("first row", "values", bounds.has_words_like_the_next),
    Rule("first row", "refuse", bounds.has_stray_word,
         "{word} is not a value, but others in its row are; correct it, or use --header if the row holds names"),
    Rule("first row", "values", lambda r: counts_up([r.name, *r.cells], at_least=2 if r.name == "0" else 5),
         "this row counts up, but is read as values; say which with --header or --no-header"),

    # In the long form, what is left to doubt? Its columns are those of the agents, the goods and the values.
    Rule("other column", "pass over", lambda _: True,
         "each row is read as an agent, a good and a value; passed over {listed}"),
    Rule("long form", "refuse", lambda c: c.role == "chore", CHORES),
    Rule("long form", "refuse", lambda c: c.role == "rank", RANKINGS),
    Rule("long form", "refuse", lambda c: c.role == "bundle", BUNDLES),
    Rule("long row", "pass over", lambda r: "" in r.cells and "total" in map(role_of, r.cells),
         "{it} {is} passed over as a total"),

    # In any other table, which column holds the names?
    Rule("names", "refuse", columns.lists_bundles,
         f"this column lists bundles: {BUNDLES}; if it holds names or values, use --row-names or --no-row-names"),
    Rule("names", "names", columns.is_naming),
    Rule("names", "names", lambda c: c.is_text() and (is_corner(c.label) or columns.leads(c))),
    Rule("names", "names", columns.has_numbers_for_names),
    Rule("names", "names", columns.has_plain_names),
    Rule("names", "names", lambda c: c.is_text() and "@" in c.filled[0] and not c.repeats()),
    Rule("names", "refuse", lambda c: c.is_first() and any(map(is_name, c.cells)) and not columns.is_time(c),
         "{word} is not a value, but others in its column are; correct it, or use --names {name} or --skip {name}"),
    Rule("names", "values", lambda c: c.is_first() and counts_up(c.cells, at_least=3 if c.label else 5),
         "the first column counts up, but is read as values; say which with --row-names or --no-row-names"),

    # Which of the other columns hold no values?
    Rule("column", "pass over", lambda c: c.label == "" and not any(c.cells)),
    Rule("column", "pass over", columns.is_time, "{it} {has} dates or times" + _OVER),
    Rule("column", "pass over", lambda c: c.is_frame_index or (columns.is_index(c) and (c.role or c.layout.names)),
         "{it} {is} taken for a saved index or serial numbers" + _OVER),
    Rule("column", "pass over", columns.is_of_form, "{it} {is} added by a form" + _OVER),
    Rule("column", "pass over", columns.has_no_values, "{it} {has} no values" + _OVER),

    # Which columns and rows of numbers are neither agents nor goods?
    Rule("line", "pass over", figures.is_not_modelled,
         "{it} {is} taken for entitlements, capacities or copies, which are not modelled" + _OVER),
    Rule("line", "pass over", figures.is_figure, "{it} {is} taken for figures, and for no agent or good" + _OVER),
    Rule("line", "pass over", figures.follows_the_total, "{it} {is} after the total and left out of it" + _OVER),
    Rule("line", "pass over", figures.is_derived, "{it} {is} {formula} of the others" + _OVER),
    Rule("line", "pass over", lambda l: l.role == "subtotal" or (l.role == "total" and not any(l.cells)),
         "{it} {is} meant for sums" + _OVER),
    Rule("line", "values", figures.may_be_derived, "{it} {is} {formula} of the others" + _KEPT),
    Rule("line", "values", lambda l: l.axis == "row" and not any(l.cells), "{it} {has} no values, so all are 0"),

    # Is it a table of something else? The line is its first column of values, and every rule is tried.
    Rule("table", "refuse", lambda t: other_tables.headings_say(t, other_tables.CHORE_WORDS), CHORES),
    Rule("table", "refuse", other_tables.has_only_words,
         f"{{word}} is not a number, nor is any other cell; words and {RANKINGS}"),
    Rule("table", "values", lambda t: other_tables.titles_say(t, other_tables.CHORE_WORDS),
         "a title speaks of chores or costs, but the table is read as the values of goods: the more the better"),
    Rule("table", "values", other_tables.has_ranks,
         "the numbers may be ranks, but they are read as values: the more the better"),
    Rule("table", "values", other_tables.marks_bundles, f"the rows are read as agents; if each is a bundle: {BUNDLES}"),
    Rule("table", "values", lambda t: t.layout.names and t.layout.names.role == ("good" if t.is_good() else "agent"),
         "by the heading over the names, agents and goods are read the wrong way round; --transpose swaps them"),
]
# fmt: on

_TELLING = re.compile(rf"^(?:$|X$)|{columns.ECHO.pattern}")
"""The labels without a role that some rule looks for."""


def odd_lines(layout: Layout, axis: Axis) -> list[Line]:
    """Those at either end, and those with a telling label or no plain start. The rules need not see all the others."""
    across = layout.kept["column" if axis == "row" else "row"]
    odd: list[Line] = []
    last = layout.kept[axis][-2 * figures.LAST :]
    for at in layout.kept[axis]:
        label = layout.label(axis, at)
        cell = layout.cell(axis, at, across[0]) if across else ""
        cell = cell or next(filter(None, (layout.cell(axis, at, other) for other in across)), "")
        is_plain = cell.replace(".", "", 1).isdigit() or (looks_like_value(cell) and not DATE.match(cell))
        is_telling = label is not None and (role_of(label) or _TELLING.search(label))
        if is_telling or not is_plain or not odd or at in last:
            odd.append(Line(layout, axis, at))
    return odd


def choose(step: Step, verdict: Verdict, lines: list[Line]) -> Line | None:
    """Apply the first rule that fits any of the lines, and return that line if the rule has this verdict."""
    for rule in RULES:
        if rule.step == step and (line := next(filter(rule.fits, lines), None)):
            _report(rule, [line])
            return line if rule.verdict == verdict else None
    return None


def sort_out(step: Step, *groups: list[Line]) -> None:
    """Apply each rule to all the lines of a group that fit, with one message for them all, and take them out of it."""
    for rule in RULES:
        for lines in groups:
            if rule.step == step and (found := list(filter(rule.fits, lines))):
                _report(rule, found)
                if rule.verdict == "pass over":
                    found[0].layout.remove(found[0].axis, [line.at for line in found])
                    found[0].layout.passed_over += [line.name for line in found if rule.message]
                settled = set(found) if step != "table" else ()
                lines[:] = [line for line in lines if line not in settled]


def _report(rule: Rule, lines: list[Line]) -> None:
    if not rule.message:
        return
    first, names = lines[0], [line.name for line in lines]
    words = {"it": counted(names, first.axis), "is": "are", "has": "have", "they": "they"}
    if len(lines) == 1:
        words = {"it": f"the {first.axis} {quoted(first.name)}", "is": "is", "has": "has", "they": "it"}
    words |= {"name": as_option(names), "listed": counted(names, rule.step)}
    if "{formula}" in rule.message:
        words["formula"] = " and ".join(dict.fromkeys(figures.derivation(line)[0] for line in lines))
    message = re.sub(r"\{([a-z]+)\}", lambda slot: words.get(slot[1]) or first.first_word(), rule.message)
    if rule.step != "table" and not rule.message.startswith("{word}"):
        message = f"{first.place}: {message}"
    if rule.verdict == "refuse":
        raise InputError(message)
    first.layout.reading.warn(message)
