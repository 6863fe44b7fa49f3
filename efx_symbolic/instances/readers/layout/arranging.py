"""Find the layout of the table in a grid: apply the user's options, and then the rules."""

from bisect import bisect

from efx_symbolic.instances.readers.cells.contents import is_name
from efx_symbolic.instances.readers.cells.grid import Grid, letters
from efx_symbolic.instances.readers.layout import rules
from efx_symbolic.instances.readers.layout.bounds import find_bounds, warn_of_a_break
from efx_symbolic.instances.readers.layout.columns import is_time
from efx_symbolic.instances.readers.layout.lines import Layout, Line
from efx_symbolic.instances.readers.layout.long_form import find_long_form, sort_out_long_form
from efx_symbolic.instances.readers.names import MOST_SHOWN, known_names, listed, quoted, split_names
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.errors import InputError


def find_layout(grid: Grid, reading: Reading) -> Layout:
    layout = find_bounds(grid, reading)
    cells = {cell for row in layout.rows for cell in row.cells} if reading.skip or reading.keep else set()
    skip, keep = split_names(reading.skip, cells), set(split_names(reading.keep, cells))
    if _has_header(layout, skip):
        layout.header = layout.rows[layout.kept["row"].pop(0)]
        if not layout.kept["row"]:
            raise InputError(f"{grid.place(layout.header)}: this is read as a header, and no row of values follows it")
    by_name = _columns_by_name(layout) if skip or reading.names is not None else {}
    layout.skip("column", [at for name in skip for at in by_name.get(name, ())])
    if reading.names is not None:
        if reading.names not in by_name:
            raise InputError(f"--names: nothing in the input is called {quoted(reading.names)}")
        layout.names = Line(layout, "column", by_name[reading.names][0])
    if not layout.kept["column"]:
        raise InputError("no column is left to read")
    if form := find_long_form(layout):
        sort_out_long_form(layout, form, [name for name in skip if name not in by_name])
    else:
        _sort_out(layout, skip, keep, by_name)
    _refuse_merged_cells(layout)
    if layout.passed_over:
        reading.account.append(f"passed over {listed(layout.passed_over, MOST_SHOWN)}{' (see --keep)' * (not form)}")
    if flags := ["--header"] * (not layout.header and grid.header is None) + ["--row-names"] * (not layout.names):
        reading.account.append(f"if names were read as values, use {' or '.join(flags)}")
    return layout


def _columns_by_name(layout: Layout) -> dict[str, list[int]]:
    """A heading wins over a number, or the letter of a worksheet's column."""
    grid, columns = layout.grid, range(layout.kept["column"][-1] + 1)
    places = {str(at + 1): [at] for at in columns if not (grid.is_data and layout.header)}
    places |= {letters(at): [at] for at in columns if grid.sheet is not None}
    headings: dict[str, list[int]] = {}
    for at in columns if layout.header else ():
        headings.setdefault(layout.rows[0].cells[at], []).append(at)
    return places | headings


def _has_header(layout: Layout, skip: list[str]) -> bool:
    grid, reading, top = layout.grid, layout.reading, layout.rows[0]
    if (known := reading.header if grid.header is None else grid.header) is not None:
        return known
    headings = set(filter(is_name, top.cells)) if skip or reading.names else set()
    if reading.names in headings or headings.intersection(skip) - set(top.filled()[:1]):  # the first may name a row
        return True
    # The rules see the first row as they would see any other: a name, and the cells beside it.
    numbered = _columns_by_name(layout) if skip or reading.names else {}
    trial = Layout(grid, layout.rows, layout.kept["column"], reading)
    trial.remove("column", [at for name in skip for at in numbered.get(name, ())])
    trial.names = Line(trial, "column", (numbered.get(reading.names or "") or trial.kept["column"] or [0])[0])
    trial.remove("column", [trial.names.at])
    return rules.choose("first row", "header", [Line(trial, "row", 0)]) is not None


def _sort_out(layout: Layout, skip: list[str], keep: set[str], by_name: dict[str, list[int]]) -> None:
    """Leave only the rows and columns of values."""
    columns = [column for column in rules.odd_lines(layout, "column") if column.name not in keep]
    if layout.reading.row_names is False:
        columns = [column for column in columns if not column.is_first() or is_time(column)]
    elif layout.names is None and layout.reading.row_names:
        layout.names = next(layout.lines("column"))
    elif layout.names is None:
        layout.names = rules.choose("names", "names", columns)
    if (names := layout.names) is not None:
        layout.remove("column", [names.at])
        columns = [column for column in columns if column.at != names.at]
    if skip:
        _skip_rows(layout, skip, by_name)
    rules.sort_out("column", columns)
    rows = [row for row in rules.odd_lines(layout, "row") if row.name not in keep]
    rules.sort_out("line", columns, rows)
    warn_of_a_break(layout)
    if not layout.kept["row"]:
        raise InputError("no row is left to read")
    if not layout.kept["column"]:
        first = Line(layout, "row", layout.kept["row"][0])
        raise InputError(f"{first.place}: {quoted(first.name)} is not followed by any values")
    rules.sort_out("table", [next(layout.lines("column"))])


def _skip_rows(layout: Layout, skip: list[str], columns: dict[str, list[int]]) -> None:
    rows = {row.at: row.name for row in layout.lines("row")}
    for name in known_names(skip, {*rows.values(), *columns}, "--skip"):
        if name in columns and name not in (layout.header.cells if layout.header else ()) and name in rows.values():
            raise InputError(f"--skip: {quoted(name)} names a row and numbers a column; use the column's heading")
    layout.skip("row", [at for at, name in rows.items() if name in skip])


def _refuse_merged_cells(layout: Layout) -> None:
    """Only the first of them holds the text, so the others would pass for blanks."""
    numbers = [row.number for row in filter(None, [layout.header, *layout.body()])]
    columns = sorted({*layout.kept["column"], *(line.at for line in layout.long_form or [layout.names] if line)})
    for cells in layout.grid.merged:
        rows = numbers[bisect(numbers, cells.min_row - 1) : bisect(numbers, cells.max_row)]
        inside = columns[bisect(columns, cells.min_col - 2) : bisect(columns, cells.max_col - 1)]
        if rows and inside and (rows[-1], inside[-1]) != (cells.min_row, cells.min_col - 1):
            place = f"sheet {layout.grid.sheet!r}: the cells {cells.ref}"
            raise InputError(f"{place} are merged; unmerge them and fill each in, or use --skip")
