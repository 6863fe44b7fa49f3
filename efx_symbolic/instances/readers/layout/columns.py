"""Signs of a column of names, and of the columns that tools and forms add to a table."""

import re
from itertools import takewhile

from efx_symbolic.instances.readers.cells.contents import DATE, counts_up
from efx_symbolic.instances.readers.layout.lines import Layout, Line
from efx_symbolic.instances.readers.other_kinds import are_bit_strings, are_masks
from efx_symbolic.instances.readers.words import is_corner, may_be_a_good, role_of

ECHO = re.compile(r"^(?:Points|Feedback) - | \[(?:Score|Feedback)\]$")  # a quiz repeats each question so
_TIME_OF_DAY = re.compile(r"(?<![0-9:+])(?!00:00)[0-9]{1,2}:[0-9]{2}")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_ANSWER = re.compile(r"[0-9]|^(?:true|false|yes|no|y|n|x)$", re.IGNORECASE | re.MULTILINE)
_ASKS_FOR_NAME = re.compile(r"\b(?:name|who)\b", re.IGNORECASE)
_ASKS_FOR_REMARKS = re.compile(r"\b(?:comments?|remarks?|feedback)\b", re.IGNORECASE)


def is_time(column: Line) -> bool:
    """A spreadsheet turns 1/3 into a date, so under another label it takes a time of day or the first column."""
    if column.role == "time":
        return True
    filled = column.filled
    if filled and all(DATE.match(cell) for cell in filled):
        return column.role == "date" or column.at == 0 or all(map(_TIME_OF_DAY.search, filled))
    return column.role == "date" and column.is_text() and all(re.search("[0-9]", cell) for cell in filled)


def is_index(column: Line) -> bool:
    if column.is_frame_index:
        return not column.is_text() and column.role not in ("agent", "name", "good")
    names, filled = column.layout.names, column.filled
    if not all(map(str.isdigit, filled)):
        return False
    is_early = column.at < names.at if names else column.at <= column.layout.kept["column"][0] + 1
    is_id = column.name.lower().endswith("id")
    is_running = is_early and counts_up(filled, at_least=3 if names is None else 2, anywhere=True)
    if column.role == "serial":  # a `Lot` may be a good, but no agent
        return is_running or not column.is_good()
    if is_running and names and names.at < column.layout.kept["column"][-1]:
        return True  # the values stand on the other side of the names
    if column.role == "index" or (names and column.role == "agent" and is_id):
        return (is_early or is_id or counts_up(filled, at_least=2)) and not column.repeats()
    # R calls a saved index X when it reads it back.
    return is_early and (column.label == "" or (column.label in (None, "X") and counts_up(filled, at_least=2)))


def is_remark(column: Line) -> bool:
    if column.role == "remark" or _ASKS_FOR_REMARKS.search(column.name):
        return not column.has_values()
    return column.role == "contact" or all(map(_EMAIL.fullmatch, column.filled or [""]))


def is_form(layout: Layout) -> bool:
    """Whether one of the first columns records when each row was sent in."""
    headings = enumerate(layout.header.cells[:9] if layout.header else [])
    return any(role_of(label) in ("time", "date") and is_time(Line(layout, "column", at)) for at, label in headings)


def is_of_form(column: Line) -> bool:
    if ECHO.search(column.name):
        return ECHO.sub("", column.name) in column.row.cells
    return (column.role == "form" or column.label == "Total points") and is_form(column.layout)


def is_added(column: Line) -> bool:
    return is_index(column) or is_time(column) or is_remark(column) or is_of_form(column)


def leads(column: Line) -> bool:
    """Whether it is the first column after those that tools and forms add."""
    layout = column.layout
    added = takewhile(lambda other: is_added(other) or (other.role and not any(other.cells)), layout.lines("column"))
    return layout.kept["column"].index(column.at) == len(list(added))


def is_naming(column: Line) -> bool:
    is_headed = column.role == "name" or (column.label and column.role != "index" and is_corner(column.label))
    return bool(is_headed or _ASKS_FOR_NAME.search(column.name)) and column.is_text()


def has_no_values(column: Line) -> bool:
    """Remarks, further names, or words without a digit where a heading shows that the names stand elsewhere."""
    if column.role in ("name", "index") or is_remark(column):
        return column.role == "contact" or not column.has_values()
    if column.role not in ("good", "value") and is_naming(column):
        return True
    names = column.layout.names
    is_words = names and names.role and column.is_text() and not _ANSWER.search("\n".join(column.cells))
    return bool(is_words) and any(map(Line.has_values, column.layout.lines("column")))


def has_numbers_for_names(column: Line) -> bool:
    is_headed = column.role in ("agent", "name") and not may_be_a_good(column.name)
    return is_headed and leads(column) and not column.repeats()


def has_plain_names(column: Line) -> bool:
    """The first column. Its dates name goods, such as shifts, but never agents."""
    if not column.is_first():
        return False
    if is_time(column):
        return column.layout.reading.transpose
    is_lots = column.role == "serial" and is_index(column) and not column.repeats()
    return column.is_frame_index or column.is_text() or is_corner(column.label) or is_lots


def lists_bundles(column: Line) -> bool:
    if not column.is_first() or column.role in ("agent", "index"):
        return False
    is_headed = column.role == "bundle" and (column.is_text() or counts_up(column.cells, at_least=3))
    is_worthless = set(next(column.layout.lines("row")).cells) == {"0"} and column.label != ""  # as the empty bundle is
    return is_headed or are_bit_strings(column.cells) or (are_masks(column.cells) and is_worthless)
