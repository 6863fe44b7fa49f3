"""Find the table in a grid: below its titles and between blank columns."""

from itertools import pairwise

from efx_symbolic.instances.readers.cells.contents import is_name, with_truths_as_numbers
from efx_symbolic.instances.readers.cells.grid import Grid, Row
from efx_symbolic.instances.readers.layout import margins
from efx_symbolic.instances.readers.layout.lines import Layout
from efx_symbolic.instances.readers.names import counted, quoted
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.errors import InputError


def find_bounds(grid: Grid, reading: Reading) -> Layout:
    """All the rows and columns of the table, with its header and its names."""
    if not any(any(row.cells) for row in grid.rows):
        raise InputError("there is no table" + ("" if grid.is_data else " in the file"))
    rows, left, right = grid.rows, 0, max(len(row.cells) for row in grid.rows)
    if grid.header is None:
        start = margins.count_titles(rows, grid.delimiter)
        titles, rows = rows[:start], rows[start:]
        for noun, found in (("comment", grid.comments), ("title", titles)):
            if texts := [" ".join(row.filled()) for row in found]:
                reading.account.append(f"passed over {counted(texts, noun)}")
        if titles and (len(titles[-1].filled()) > 1 or not all(map(is_name, rows[0].filled()))):
            reading.warn(f"{grid.place(titles[-1])} is passed over as a title; an agent needs a value or a 0")
        left = margins.left_edge(rows)
        if False not in (reading.header, reading.row_names) and margins.lacks_corner(rows):
            if grid.delimiter != " ":
                reading.warn(f"{grid.place(rows[0])} is one cell short, so it is read as a header with a blank corner")
            rows[0] = Row(rows[0].number, ["", *rows[0].cells])
        right = max(row.extent() for row in rows)
    return Layout(grid, with_truths_as_numbers(rows), range(left, _checked_width(grid, rows, right)), reading)


def warn_of_a_break(layout: Layout) -> None:
    """A blank line between two rows of values may end one instance and start another, unless all rows have one."""
    pairs = [(layout.rows[at], layout.rows[below]) for at, below in pairwise(layout.kept["row"]) if below == at + 1]
    gaps = [row for row, below in pairs if below.number > row.number + 1 and "\n" not in "".join(row.cells)]
    if 0 < len(gaps) < len(pairs):
        layout.reading.warn(
            f"{layout.grid.place(Row(gaps[0].number + 1, []))} is blank or a comment, and the rows on both sides are "
            "read as one table; a file holds one instance"
        )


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
