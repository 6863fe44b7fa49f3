"""The cells of a text table, a worksheet or a DataFrame, with their places."""

import math
from collections.abc import Sequence
from numbers import Number
from typing import Any, NamedTuple

from efx_symbolic.instances.readers.exact.decimals import NumberText
from efx_symbolic.instances.readers.exact.numbers import exact_value, shortest_decimal
from efx_symbolic.instances.values import EpsPolynomial, format_value
from efx_symbolic.runtime.errors import InputError


class Row(NamedTuple):
    number: int
    cells: list[str]

    def extent(self) -> int:
        """The number of cells up to the last that is not blank."""
        return next((count for count in range(len(self.cells), 0, -1) if self.cells[count - 1]), 0)

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Grid(NamedTuple):
    """Cells have no outer spaces. No row is blank, unless `header` is known."""

    rows: list[Row]
    delimiter: str | None = None
    sheet: str | None = None
    merged: Sequence[Any] = ()
    """The ranges of merged cells that hold anything, as openpyxl gives them."""
    is_data: bool = False
    header: bool | None = None
    """Data knows whether its first row holds labels, and has no titles."""
    index_columns: int = 0
    comments: Sequence[Row] = ()

    def place(self, row: Row, column: int | None = None) -> str:
        """Where a row or a cell is, as the user's editor shows it. `column` counts from 0."""
        if self.sheet is not None:
            where = f"row {row.number}" if column is None else f"cell {letters(column)}{row.number}"
            return f"sheet {self.sheet!r}, {where}"
        where = f"{'row' if self.is_data else 'line'} {row.number}" if row.number else "the labels"
        if column is None:
            return where
        return f"{where}, " + (f"column {column + 1 - self.index_columns}" if column >= self.index_columns else "index")


def letters(column: int) -> str:
    more, last = divmod(column, 26)
    return (letters(more - 1) if more else "") + chr(ord("A") + last)


def cell_text(cell: object) -> str:
    """What a worksheet or a DataFrame holds, as the cell of a grid."""
    if isinstance(cell, int) and cell.bit_length() < 2000:  # str() refuses a very long one
        return str(cell)
    if isinstance(cell, str):
        return cell if isinstance(cell, NumberText) else cell.strip()
    if isinstance(cell, float):
        return "" if math.isnan(cell) else NumberText(shortest_decimal(cell).removesuffix(".0"))
    try:
        if isinstance(cell, Number | EpsPolynomial) or hasattr(cell, "free_symbols"):
            return NumberText(format_value(exact_value(cell)))
    except InputError:
        pass  # it is refused later, with its place
    return "" if cell is None else str(cell).strip()
