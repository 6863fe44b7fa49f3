"""The layout of a table: its header, its names, and the rows and columns that are still taken for values."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Literal, TypeAlias

from efx_symbolic.instances.readers.cells.contents import NO_VALUE, CellReader, is_name, looks_like_value
from efx_symbolic.instances.readers.cells.grid import Grid, Row, letters
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.instances.readers.words import role_of

Axis: TypeAlias = Literal["row", "column"]


class Layout:
    def __init__(self, grid: Grid, rows: list[Row], columns: Iterable[int], reading: Reading) -> None:
        self.grid, self.rows, self.reading = grid, rows, reading
        self.kept: dict[Axis, list[int]] = {"row": list(range(len(rows))), "column": list(columns)}
        """Indices of `rows`, and of their cells."""
        self.skipped: dict[Axis, list[int]] = {"row": [], "column": []}
        self.header: Row | None = None
        self.names: Line | None = None
        self.long_form: tuple[Line, Line, Line] | None = None
        """The columns of the agents, the goods and the values."""
        self.passed_over: list[str] = []

    def remove(self, axis: Axis, indices: Iterable[int]) -> None:
        gone = set(indices)
        self.kept[axis] = [at for at in self.kept[axis] if at not in gone]

    def skip(self, axis: Axis, indices: Iterable[int]) -> None:
        self.skipped[axis] = sorted(set(indices))
        self.remove(axis, self.skipped[axis])

    def body(self) -> list[Row]:
        return [self.rows[at] for at in self.kept["row"]]

    def label(self, axis: Axis, at: int) -> str | None:
        """None if the table has no header, or no names."""
        if axis == "column":
            return self.header and self.header.cells[at]
        return None if self.names is None else self.rows[at].cells[self.names.at]

    def cell(self, axis: Axis, at: int, across: int) -> str:
        return self.rows[at].cells[across] if axis == "row" else self.rows[across].cells[at]

    def lines(self, axis: Axis) -> Iterator["Line"]:
        return (Line(self, axis, at) for at in self.kept[axis])

    @cached_property
    def sums(self) -> set[tuple[Axis, int]]:
        """The lines that are called totals or averages. Ask only once the header and the names are known."""
        lines = chain(self.lines("row"), self.lines("column"))
        return {(line.axis, line.at) for line in lines if line.role in ("total", "subtotal", "average")}

    @cached_property
    def reader(self) -> CellReader:
        body, columns = self.body(), self.kept["column"]
        cells = ([row.cells[at] for at in columns] for row in body)
        return CellReader(cells, self.reading.decimal, expect_commas=self.grid.delimiter == ";")


class Line:
    """A row or a column."""

    def __init__(self, layout: Layout, axis: Axis, at: int) -> None:
        self.layout, self.axis, self.at = layout, axis, at
        self.across: Axis = "column" if axis == "row" else "row"
        self.label = layout.label(axis, at)
        self.role = role_of(self.label or "")
        self.is_frame_index = axis == "column" and at < layout.grid.index_columns
        if axis == "row" and not self.role and role_of(self.row.cells[0]) == "total":
            self.role = "total"  # written under a saved index or the timestamps

    @property
    def row(self) -> Row:
        """Itself, or the row in which a column starts."""
        return self.layout.rows[self.at if self.axis == "row" else 0]

    @property
    def name(self) -> str:
        """What --skip knows it by."""
        if self.label is None and self.axis == "row":
            return f"{'g' if self.is_good() else 'a'}{self.at + (not self.layout.header)}"
        if self.label or self.axis == "row":
            return self.label or ""
        return str(self.at + 1) if self.layout.grid.sheet is None else letters(self.at)

    @property
    def place(self) -> str:
        return self.layout.grid.place(self.row, self.at if self.axis == "column" else None)

    @property
    def cells(self) -> list[str]:
        rows, at, across = self.layout.rows, self.at, self.layout.kept[self.across]
        return [rows[at].cells[i] for i in across] if self.axis == "row" else [rows[i].cells[at] for i in across]

    @property
    def filled(self) -> list[str]:
        """Without blanks, and without the word `Total` at its end."""
        filled = list(filter(None, self.cells))
        return filled[:-1] if len(filled) > 1 and role_of(filled[-1]) == "total" else filled

    def first_word(self) -> str:
        """The first cell that is no value, or else the label, with its place."""
        layout = self.layout
        words = [at for at in layout.kept[self.across] if is_name(layout.cell(self.axis, self.at, at))]
        at = words[0] if words or not layout.names else layout.names.at
        row, column = (self.at, at) if self.axis == "row" else (at, self.at)
        return f"{layout.grid.place(layout.rows[row], column)}: {quoted(layout.rows[row].cells[column])}"

    def is_first(self) -> bool:
        return self.at == self.layout.kept[self.axis][0]

    def is_last(self) -> bool:
        return self.at == self.layout.kept[self.axis][-1]

    def is_good(self) -> bool:
        """Whether its values would be those of a good, and not of an agent."""
        return (self.axis == "column") != self.layout.reading.transpose

    def has_values(self) -> bool:
        return any(map(looks_like_value, self.cells))

    def is_text(self) -> bool:
        """Among names, `NAN` or `Infinity` is one too."""
        words = (cell for cell in self.filled if not NO_VALUE.fullmatch(cell))
        return is_name(next(words, "")) and all(map(is_name, set(words)))

    def repeats(self) -> bool:
        return len(set(self.filled)) < len(self.filled)
