"""Signs of what lies above the values: titles and a header."""

from efx_symbolic.instances.readers.cells.contents import NO_VALUE, counts_up, is_name
from efx_symbolic.instances.readers.cells.grid import Row
from efx_symbolic.instances.readers.layout.lines import Line
from efx_symbolic.instances.readers.words import is_corner, role_of

_MOST_TITLE_ROWS = 20


def count_titles(rows: list[Row], delimiter: str | None) -> int:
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


def left_edge(rows: list[Row]) -> int:
    return min(next(column for column, cell in enumerate(row.cells) if cell) for row in rows)


def lacks_corner(rows: list[Row]) -> bool:
    """R, and tables lined up with spaces, leave out the cell above the names or the row numbers."""
    top, *body = rows
    if not all(len(row.cells) == len(top.cells) + 1 for row in body) or not any(row.cells[-1] for row in body):
        return False
    left = left_edge(rows)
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
