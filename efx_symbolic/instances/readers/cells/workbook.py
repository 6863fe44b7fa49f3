"""Get the cells of an xlsx workbook. Formulas are never run: the value that was saved with one is used."""

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from efx_symbolic.instances.readers.cells.contents import looks_like_value
from efx_symbolic.instances.readers.cells.grid import Grid, Row, cell_text
from efx_symbolic.instances.readers.limits import refuse_many_cells
from efx_symbolic.instances.readers.names import counted, listed, quoted
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.errors import InputError

_STALE = re.compile(rb"""fullCalcOnLoad\s*=\s*["'][1t]""")
_SAVE_AGAIN = "open the workbook in a spreadsheet program, let it calculate, and save it again"


def read_workbook(data: bytes, reading: Reading) -> Grid:
    """The sheet that is named, or else the one visible sheet that holds values."""
    name, doubts = reading.sheet, list[str]()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False).worksheets
            chosen = [s for s in sheets if (s.sheet_state == "visible" if name is None else s.title == name)]
            grids = [grid for grid in (_grid(sheet, doubts.append) for sheet in chosen) if grid.rows]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        raise InputError(f"not a readable xlsx workbook ({quoted(str(error))}); save it as xlsx or CSV") from None
    if name is not None and not chosen:
        raise InputError(f"there is no sheet {quoted(name)}; the sheets are {listed([s.title for s in sheets], 50)}")
    if name is None and (hidden := [sheet.title for sheet in sheets if sheet not in chosen]):
        doubts.append(f"passed over {counted(hidden, 'hidden sheet')}; choose the sheet to read with --sheet")
    for doubt in doubts:
        reading.warn(doubt)
    if len(grids) > 1:
        grids = [grid for grid in grids if any(looks_like_value(c) for row in grid.rows for c in row.cells)] or grids
        titles = listed([str(grid.sheet) for grid in grids], 50)
        if len(grids) > 1:
            raise InputError(f"several sheets hold values: {titles}; choose one with --sheet")
        reading.account.append(f"only the sheet {titles} holds values (see --sheet)")
    return grids[0] if grids else Grid([])


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """The rows of a sheet as they are stored. openpyxl's own reader drops those that are out of order."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None:  # a formula whose result is "" has the type "str" and an empty value
            is_empty_text = cell["data_type"] == "str" and element.find(VALUE_TAG) is not None
            self.formulas[cell["row"], cell["column"] - 1] = "" if is_empty_text else cell["value"]
        return cell


def _grid(sheet: Any, warn: Callable[[str], None]) -> Grid:
    book, grid = sheet.parent, Grid([], sheet=sheet.title)
    texts: dict[int, dict[int, str]] = {}
    with sheet._get_source() as source:
        parser = _Parser(source, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        parser.formulas = {}
        for seen, cell in enumerate((cell for _, cells in parser.parse() for cell in cells), 1):
            refuse_many_cells(seen)
            number, column, text = cell["row"], cell["column"] - 1, cell_text(cell["value"])
            if text and texts.setdefault(number, {}).setdefault(column, text) != text:
                raise InputError(f"{grid.place(Row(number, []), column)} is stored twice; {_SAVE_AGAIN}")
    # A program that does not calculate saves nothing for a formula, or saves 0 and marks the workbook as stale.
    saved, is_stale = parser.formulas, _STALE.search(book._archive.read("xl/workbook.xml"))
    if unsaved := [at for at, value in saved.items() if value is None or (is_stale and not value)]:
        place = grid.place(Row(unsaved[0][0], []), unsaved[0][1])
        if None in saved.values() or not any(saved.values()):
            raise InputError(f"{place}: the formula has no saved value; {_SAVE_AGAIN}")
        warn(f"{place}: the 0 saved with this formula may stand for no value; {_SAVE_AGAIN}")
    width = max(map(max, texts.values()), default=-1) + 1
    refuse_many_cells(width * len(texts))
    grid.rows.extend(Row(number, [texts[number].get(at, "") for at in range(width)]) for number in sorted(texts))
    if any(line.get("hidden") in ("1", "true") for line in (parser.row_dimensions | parser.column_dimensions).values()):
        warn(f"sheet {quoted(sheet.title)} has hidden rows or columns, which are read like the others")
    ranges = parser.merged_cells.mergeCell if parser.merged_cells else []
    return grid._replace(merged=[one for one in ranges if one.min_col - 1 in texts.get(one.min_row, ())])
