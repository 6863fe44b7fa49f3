"""Signs that a whole table holds something else: costs, ranks or bundles."""

import re
from itertools import product

from efx_symbolic.instances.readers.layout.columns import is_form
from efx_symbolic.instances.readers.layout.lines import Line

CHORE_WORDS = re.compile(r"(?<![a-z-])(?:chores?|costs?|disutilit(?:y|ies))(?![a-z])", re.IGNORECASE)
_RANKS = re.compile(r"(?<![a-z])rank(?:s|ed|ings?)?(?![a-z])", re.IGNORECASE)
_CHOICES = re.compile(rf"{_RANKS.pattern}|choice", re.IGNORECASE)


def headings_say(table: Line, words: re.Pattern[str]) -> bool:
    """The one above the names, or all the others."""
    if table.layout.names and words.search(table.layout.names.name):
        return True
    return not table.is_last() and all(words.search(column.name) for column in table.layout.lines("column"))


def titles_say(table: Line, words: re.Pattern[str]) -> bool:
    """The name of the sheet, or what stands above the table."""
    grid = table.layout.grid
    above = [row for row in (*grid.comments, *grid.rows) if row.number < table.row.number]
    return any(map(words.search, [grid.sheet or "", *(cell for row in above for cell in row.cells)]))


def has_only_words(table: Line) -> bool:
    is_words = table.is_text() and not re.search(r"\b[0-9]", table.filled[0])  # `$60k` is a bad number
    return not table.is_last() and is_words and not any(map(Line.has_values, table.layout.lines("column")))


def has_ranks(table: Line) -> bool:
    """Small examples often give each agent the values 1, 2, ..., m, so that counts only in a form or a wide table."""
    if titles_say(table, _RANKS) or headings_say(table, _CHOICES):
        return True
    layout, width = table.layout, len(table.layout.kept["column"])
    if not layout.header or not 2 < width < 100 or (width < 6 and not is_form(layout)):
        return False
    ranks = {str(rank) for rank in range(1, width + 1)}
    return all(set(row.cells) == ranks for row in layout.lines("row"))


def marks_bundles(table: Line) -> bool:
    """Whether its first columns run through all patterns of 0 and 1, with values beside."""
    layout, height = table.layout, len(table.layout.kept["row"])
    goods = height.bit_length() - 1
    if layout.names or height != 2**goods or not 1 < goods < len(layout.kept["column"]):
        return False
    marks = [tuple(row.cells[:goods]) for row in layout.lines("row")]
    return "1" not in marks[0] and set(marks) == set(product("01", repeat=goods))
