"""Find where the values of a table start: between blank columns, and below its titles and its header."""

from itertools import pairwise

from efx_symbolic.instances.readers.cells.contents import NO_VALUE, counts_up, is_name, with_truths_as_numbers
from efx_symbolic.instances.readers.cells.grid import Grid, Row
from efx_symbolic.instances.readers.layout.lines import Layout, Line
from efx_symbolic.instances.readers.names import counted, quoted
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.instances.readers.words import is_corner, role_of
from efx_symbolic.runtime.errors import InputError

_MOST_TITLE_ROWS = 20


def find_bounds(grid: Grid, reading: Reading) -> Layout:
    """All the rows and columns of the table, with its header and its names."""
    if not any(any(row.cells) for row in grid.rows):
        raise InputError("there is no table" + ("" if grid.is_data else " in the file"))
    rows, left, right = grid.rows, 0, max(len(row.cells) for row in grid.rows)
    if grid.header is None:
        start = _count_titles(rows, grid.delimiter)
        titles, rows = rows[:start], rows[start:]
        for noun, found in (("comment", grid.comments), ("title", titles)):
            if texts := [" ".join(row.filled()) for row in found]:
                reading.account.append(f"passed over {counted(texts, noun)}")
        if titles and (len(titles[-1].filled()) > 1 or not all(map(is_name, rows[0].filled()))):
            reading.warn(f"{grid.place(titles[-1])} is passed over as a title; an agent needs a value or a 0")
        left = _left_edge(rows)
        if False not in (reading.header, reading.row_names) and _lacks_corner(rows):
            rows[0] = Row(rows[0].number, ["", *rows[0].cells])
        right = max(row.extent() for row in rows)
    return Layout(grid, with_truths_as_numbers(rows), range(left, _checked_width(grid, rows, right)), reading)


def warn_of_a_break(layout: Layout) -> None:
    """A blank line between two rows of values may end one instance and start another, unless all rows have one."""
    pairs = [(layout.rows[at], layout.rows[below]) for at, below in pairwise(layout.kept["row"]) if below == at + 1]
    gaps = [row for row, below in pairs if below.number > row.number + 1 and "\n" not in "".join(row.cells)]
    if 0 < len(gaps) < len(pairs):
        place = layout.grid.place(Row(gaps[0].number + 1, []))
        layout.reading.warn(f"{place} is blank or a comment, but the rows on both sides are read as one instance")


def _checked_width(grid: Grid, rows: list[Row], widest: int) -> int:
    """Blank cells past the table's right edge do not count, but a row may not stop short of it."""
    first = rows[0]
    width = min(len(first.cells), widest)
    for row in rows:
        if len(row.cells) < width or row.extent() > width:
            found = len(row.cells) if len(row.cells) < width else row.extent()
            start = quoted(next(iter(row.filled()), ""))
            raise InputError(
                f"{grid.place(row, min(found, width))}: the row that starts with {start} is ragged: "
                f"it has {found} cell{'s' * (found != 1)}, but {grid.place(first)} has {width}"
            )
    return width


def _count_titles(rows: list[Row], delimiter: str | None) -> int:
    width = max(row.extent() for row in rows)
    start = 0
    while start + 1 < len(rows) and _is_lone_text(rows[start], width, rows[start + 1], delimiter):
        start += 1
    # A title may hold the delimiter. It is known by being narrower than a full row of names below it.
    for index, row in enumerate(rows[start : min(start + _MOST_TITLE_ROWS, len(rows) - 1)], start):
        if row.extent() == width:
            return index if _has_only_names(row) and len(row.filled()) > 1 else start
        if not is_name(row.filled()[0]):
            break
    return start


def _has_only_names(row: Row) -> bool:
    return all(map(is_name, row.filled()))


def _is_lone_text(row: Row, width: int, below: Row, delimiter: str | None) -> bool:
    filled = row.filled()
    if len(filled) != 1 or row.extent() == width:
        return False
    # A date above the header is a title. With one good, a header that has no corner is a lone word too.
    return _has_only_names(below) or (is_name(filled[0]) and not (delimiter == " " and width == 2))


def _left_edge(rows: list[Row]) -> int:
    return min(next(column for column, cell in enumerate(row.cells) if cell) for row in rows)


def _lacks_corner(rows: list[Row]) -> bool:
    """R, and tables lined up with spaces, leave out the cell above the names or the row numbers."""
    top, *body = rows
    if not all(len(row.cells) == len(top.cells) + 1 for row in body) or not any(row.cells[-1] for row in body):
        return False
    left = _left_edge(rows)
    if not all(map(is_name, top.cells[left:])):
        return False
    first = [row.cells[left] for row in body]
    if is_corner(top.cells[left]):  # it stands over names, so these must be the second cells
        return counts_up(first, at_least=2) and all(is_name(row.cells[left + 1]) for row in body)
    return counts_up(first, at_least=2) or all(map(is_name, first))


def _below(top: Line) -> list[Line]:
    """While the header is in doubt, a row's name is its first cell, and its cells are the others."""
    return list(top.layout.lines("row"))[1:]


def _is_over_names(top: Line) -> bool:
    reading = top.layout.reading
    return bool(reading.row_names or reading.names) or any(is_name(row.name) for row in _below(top))


def is_lone_heading(top: Line) -> bool:
    return is_name(top.name) and not any(top.cells) and not (top.cells and _is_over_names(top))


def has_heading(top: Line) -> bool:
    """Whether it holds no number, or a word such as `agent` or a blank stands over the names."""
    if any(map(is_name, top.cells)) and all(is_name(c) or NO_VALUE.fullmatch(c) for c in filter(None, top.cells)):
        return True
    if len(top.layout.rows) == 1:
        return False
    if is_corner(top.name) and (top.name or _is_over_names(top)):
        return True
    return top.role == "time" or any(role_of(cell) in ("agent", "name") for cell in top.cells[:9])


def counts_both_ways(top: Line) -> bool:
    return not top.name and counts_up(top.cells, at_least=2) and counts_up([r.name for r in _below(top)], at_least=1)


def has_words_like_the_next(top: Line) -> bool:
    if not any(map(is_name, top.cells)) or len(top.layout.rows) == 1:
        return False
    second = Line(top.layout, "row", 1)
    return list(map(is_name, [top.name, *top.cells])) == list(map(is_name, [second.name, *second.cells]))


def has_stray_word(top: Line) -> bool:
    is_alone = is_name(top.name) and not all(NO_VALUE.fullmatch(row.name) for row in _below(top))
    return any(map(is_name, top.cells)) or (is_alone and not _is_over_names(top))
