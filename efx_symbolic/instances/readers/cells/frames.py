"""Get the cells of a table that is held as data: a DataFrame, records, columns by name, or rows with their names."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from efx_symbolic.instances.readers.cells.grid import Grid, Row, cell_text
from efx_symbolic.instances.readers.decode.containers import are_positions, is_frame, is_nested, members_of, narrowed
from efx_symbolic.instances.readers.decode.documents import Document
from efx_symbolic.instances.readers.limits import refuse_many_cells
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.instances.readers.words import is_word, role_of


def grid_of(document: Document, reading: Reading) -> Grid | None:
    """None for plain valuations, in which every cell is meant as a value."""
    data: Any = None if document.is_ours else document.valuations
    if document.agents is not None or document.goods is not None:
        reading = reading._replace(skip=())  # it means those names, and not the columns of a table
    if is_frame(data):
        return _frame_grid(data, reading)
    if isinstance(data, Mapping) and {"columns", "data"} <= data.keys() <= {"columns", "data", "index"}:
        labels, rows, index = data["columns"], data["data"], data.get("index", [])
        if is_nested(rows, list) and is_nested([labels, index], list) and len(index) in (0, len(rows)):
            return _indexed(None if are_positions(labels) else labels, rows, index, [None])
    if isinstance(data, Mapping) and data and all(isinstance(key, tuple) and len(key) == 2 for key in data):
        return _indexed(["agent", "good", "value"], [[*pair, value] for pair, value in data.items()])
    if not is_nested(data, Mapping) and not is_nested(data, list | tuple):
        return None
    if isinstance(data, Mapping):
        if not _is_record({label: next(iter(members_of(column)), None) for label, column in data.items()}, reading):
            return None
        columns = [column if isinstance(column, Mapping) else dict(enumerate(column)) for column in data.values()]
        keys = dict.fromkeys(key for column in columns for key in column)
        refuse_many_cells(len(keys) * len(columns))
        return _indexed(list(data), [[column.get(key) for column in columns] for key in keys])
    if isinstance(data[0], Mapping):
        if not _is_record(data[0], reading) and not {"agent", "agent_id", "id"} & data[0].keys():
            return None
        labels = list(dict.fromkeys(label for record in data for label in record))
        refuse_many_cells(len(labels) * len(data))
        return _indexed(labels, [[record.get(label) for label in labels] for record in data])
    if reading.names is None and not reading.skip and not any(map(is_word, data[0])):
        return None
    return Grid([row for row in _rows(data) if any(row.cells)], is_data=True)


def _frame_grid(data: Any, reading: Reading) -> Grid:
    refuse_many_cells(data.size)
    rows, dtypes = data.astype(object).to_numpy().tolist(), list(data.dtypes)
    for row, column in zip(*data.isna().to_numpy(dtype=bool).nonzero(), strict=True):
        rows[row][column] = None
    if any(dtype.kind == "f" and dtype != "float64" for dtype in dtypes):
        rows = [list(map(narrowed, cells, dtypes)) for cells in rows]
    labels = data.columns.get_level_values(-1).tolist()
    is_bare = are_positions(labels) and reading.names is None and not reading.skip
    return _indexed(None if is_bare else labels, rows, data.index.tolist(), list(data.index.names))


def _is_record(first: Mapping[Any, Any], reading: Reading) -> bool:
    """Whether it says whose values it holds, as {"name": "Ann", "desk": 5} does."""
    if reading.names is not None and reading.names in first:
        return True
    has_words = any(map(is_word, first.values()))
    roles = {role_of(str(label)) for label in first} if has_words or len(first) < 10 else set()
    is_named = has_words and bool(roles & {"agent", "name", "good", "value"})
    return (is_named or {"agent", "good", "value"} <= roles) and "values" not in first


def _indexed(
    labels: list[Any] | None, rows: list[list[Any]], index: Sequence[Any] = (), levels: Sequence[Any] = ()
) -> Grid:
    """An index that says anything is put in front, as it is when pandas saves a table."""
    if are_positions(index) and not any(levels):
        levels = ()
    elif index:
        rows = [[*(key if len(levels) > 1 else [key]), *row] for key, row in zip(index, rows, strict=True)]
    top = [] if labels is None else _rows([[*levels, *labels]], start=0)
    return Grid(top + _rows(rows), is_data=True, header=labels is not None, index_columns=len(levels))


def _rows(rows: Iterable[Iterable[object]], start: int = 1) -> list[Row]:
    return [Row(number, list(map(cell_text, row))) for number, row in enumerate(rows, start)]
