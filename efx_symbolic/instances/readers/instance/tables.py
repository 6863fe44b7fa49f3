"""Read the names and the additive values that a layout points to."""

from efx_symbolic.instances.readers.cells.contents import DATE, is_name
from efx_symbolic.instances.readers.cells.grid import Row
from efx_symbolic.instances.readers.instance.entries import Entry
from efx_symbolic.instances.readers.layout.lines import Axis, Layout, Line
from efx_symbolic.instances.readers.limits import refuse_large_instance
from efx_symbolic.instances.readers.names import as_option, default_names, distinct_names, name_of, quoted
from efx_symbolic.instances.values import Value
from efx_symbolic.runtime.errors import InputError

Matrix = tuple[tuple[str, ...], tuple[str, ...], list[tuple[Value, ...]]]
"""The agents, the goods, and a row of values for each agent."""


def read_table(layout: Layout) -> list[Entry] | dict[str, Entry]:
    """An entry for each agent, by her name if the table gives one."""
    agents, goods, rows = _read_long_form(layout, *layout.long_form) if layout.long_form else _read_matrix(layout)
    if layout.grid.is_data and (missing := sum(row.cells.count("") for row in layout.lines("row"))):
        layout.reading.warn(f"{missing:,} missing value{'s are' if missing > 1 else ' is'} read as 0")
    entries = [Entry("", "additive", goods, row, None, is_row=True) for row in rows]
    return entries if agents == default_names("a", len(agents)) else dict(zip(agents, entries, strict=True))


def _read_matrix(layout: Layout) -> Matrix:
    columns = layout.kept["column"]
    row_names, column_names = _names(layout, "row"), _names(layout, "column")
    rows: list[tuple[Value, ...]] = []
    for row, name in zip(layout.body(), row_names, strict=True):
        texts = [row.cells[column] for column in columns]
        digits = "".join(texts)
        if digits.isascii() and digits.isdigit() and max(map(len, texts)) <= 640:
            rows.append(tuple([int(text) if text else 0 for text in texts]))
            continue
        values: list[Value] = []
        try:
            values.extend(map(layout.reader.value, texts))  # after an error, its length tells which cell was bad
        except InputError as error:
            raise _bad_cell(layout, row, columns[len(values)], (name, column_names[len(values)]), error) from None
        rows.append(tuple(values))
    if layout.reading.transpose:
        return column_names, row_names, list(zip(*rows, strict=True))
    return row_names, column_names, rows


def _names(layout: Layout, axis: Axis) -> tuple[str, ...]:
    if not (layout.names if axis == "row" else layout.header):
        return default_names("g" if next(layout.lines(axis)).is_good() else "a", len(layout.kept[axis]))

    def place(at: int) -> str:
        return layout.grid.place(Line(layout, axis, at).row, layout.names.at if axis == "row" and layout.names else at)

    seen: dict[str, int] = {}
    for at in layout.kept[axis]:
        name = str(layout.label(axis, at))
        if not name:
            fix = f"; name it, or use --skip {Line(layout, axis, at).name}" * (axis == "column")
            raise InputError(f"{place(at)}: this {axis} has values but no name{fix}")
        if name in seen:
            raise InputError(f"{place(at)}: the name {quoted(name)} is repeated from {place(seen[name])}")
        seen[name if name.isascii() else name_of(name, place(at))] = at
    return tuple(seen)


def _read_long_form(layout: Layout, of_agents: Line, of_goods: Line, of_values: Line) -> Matrix:
    """A pair that has no row is worth 0."""
    grid = layout.grid
    listed: dict[str, dict[str, Value]] = {}
    goods: dict[str, None] = {}
    for row in layout.body():
        agent, good = row.cells[of_agents.at], row.cells[of_goods.at]
        if not agent or not good:
            raise InputError(f"{grid.place(row, (of_goods if agent else of_agents).at)}: the name is missing")
        values = listed.setdefault(agent, {})
        if good in values:
            first = next(r for r in layout.body() if (r.cells[of_agents.at], r.cells[of_goods.at]) == (agent, good))
            again = f"{quoted(agent)} values {quoted(good)} again, after {grid.place(first)}"
            raise InputError(f"{grid.place(row)}: {again}")
        try:
            values[good], goods[good] = layout.reader.value(row.cells[of_values.at]), None
        except InputError as error:
            raise _bad_cell(layout, row, of_values.at, (agent, good), error) from None
    refuse_large_instance(len(listed), len(goods))
    rows = [tuple(values.get(good, 0) for good in goods) for values in listed.values()]
    return tuple(listed), distinct_names(goods, of_goods.place), rows


def _bad_cell(layout: Layout, row: Row, column: int, names: tuple[str, str], error: InputError) -> InputError:
    cell, name = row.cells[column], as_option([Line(layout, "column", column).name])
    is_other = is_name(cell) or DATE.match(cell)
    fix = f"; if the column holds no values, use --names {name} or --skip {name}" if is_other else ""
    return InputError(f"{layout.grid.place(row, column)} ({quoted(names[0])}, {quoted(names[1])}): {error}{fix}")
