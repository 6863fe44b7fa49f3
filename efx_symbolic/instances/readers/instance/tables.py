"""Read the names and the additive values that a layout points to."""

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers.cells.contents import DATE, is_name
from efx_symbolic.instances.readers.cells.grid import Row
from efx_symbolic.instances.readers.decode.documents import Document
from efx_symbolic.instances.readers.instance.documents import read_document
from efx_symbolic.instances.readers.layout.lines import Axis, Layout, Line
from efx_symbolic.instances.readers.names import as_option, default_names, name_of, quoted
from efx_symbolic.instances.values import Value
from efx_symbolic.runtime.errors import InputError


def read_table(layout: Layout, document: Document) -> Instance:
    """`document` is what was said around the table. Names that it lists must agree with those that the table gives."""
    table = _read_long_form(layout, *layout.long_form) if layout.long_form else _read_matrix(layout)
    if layout.grid.is_data and (missing := sum(row.cells.count("") for row in layout.lines("row"))):
        layout.reading.warn(f"{missing:,} missing value{'s are' if missing > 1 else ' is'} read as 0")
    rows, agents, goods = table.valuations, table.agents or (), table.goods or ()
    if document.goods is not None and goods != default_names("g", len(goods)) and not layout.long_form:
        rows = [dict(zip(goods, row, strict=True)) for row in rows]
    rows = rows if agents == default_names("a", len(agents)) else dict(zip(agents, rows, strict=True))
    document = document._replace(valuations=rows, goods=goods if document.goods is None else document.goods)
    return read_document(document, layout.reading._replace(transpose=False, names=None, skip=()))


def _read_matrix(layout: Layout) -> Document:
    columns = layout.kept["column"]
    row_names, column_names = _names(layout, "row"), _names(layout, "column")
    rows: list[tuple[Value, ...]] = []
    for row, name in zip(layout.body(), row_names, strict=True):
        texts = [row.cells[column] for column in columns]
        digits = "".join(texts)
        if digits.isascii() and digits.isdigit() and max(map(len, texts)) <= 640:
            rows.append(tuple([int(text) if text else 0 for text in texts]))
        else:
            rows.append(tuple(_value(layout, row, name, *column) for column in zip(column_names, columns, strict=True)))
    if layout.reading.transpose:
        return Document(list(zip(*rows, strict=True)), column_names, row_names)
    return Document(rows, row_names, column_names)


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
            again = f"the name {quoted(name)} is repeated from {place(seen[name])}"
            raise InputError(f"{place(at)}: {again}; a file holds one instance, with each name once")
        seen[name if name.isascii() else name_of(name, place(at))] = at
    return tuple(seen)


def _read_long_form(layout: Layout, of_agents: Line, of_goods: Line, of_values: Line) -> Document:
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
        values[good], goods[good] = _value(layout, row, agent, good, of_values.at), None
    return Document(list(listed.values()), tuple(listed), tuple(goods))


def _value(layout: Layout, row: Row, row_name: str, column_name: str, column: int) -> Value:
    try:
        return layout.reader.value(cell := row.cells[column])
    except InputError as error:
        name, is_other = as_option([Line(layout, "column", column).name]), is_name(cell) or DATE.match(cell)
        fix = f"; if the column holds no values, use --names {name} or --skip {name}" if is_other else ""
        place = f"{layout.grid.place(row, column)} ({quoted(row_name)}, {quoted(column_name)})"
        raise InputError(f"{place}: {error}{fix}") from None
