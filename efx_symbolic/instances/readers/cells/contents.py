"""Tell names from numbers, and read numbers as spreadsheets show them: decimal commas, groups, currencies, percent."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, TypeAlias

from efx_symbolic.instances.readers.cells.grid import Row
from efx_symbolic.instances.readers.exact.decimals import NumberText, plain_decimal
from efx_symbolic.instances.readers.exact.numbers import goods_value
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.instances.values import Value
from efx_symbolic.runtime.errors import InputError

DecimalMark: TypeAlias = Literal["point", "comma"]

_CURRENCY = "$\N{EURO SIGN}\N{POUND SIGN}\N{YEN SIGN}\N{INDIAN RUPEE SIGN}\N{NEW SHEQEL SIGN}"
_SPACES = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
_GROUPERS = _SPACES + "'\N{RIGHT SINGLE QUOTATION MARK}"
_EPS = "epsilon|eps|[\u03b5\u03f5]"
_CODES = "USD|EUR|GBP|CHF|CAD|AUD|NZD|INR|JPY"
_UNIT = re.compile(rf"^(?:(?:US|AU?|CA?|NZ)(?=\$)|(?:{_CODES})(?=\s[0-9]))|(?<=[0-9]\s)(?:{_CODES})$")
_SIGN = rf"[-+\u2212*/^().,%0-9{_CURRENCY}{_GROUPERS}]"
_VALUE_LIKE = re.compile(rf"(?:{_SIGN}|(?<=[0-9.])[eE](?=[-+0-9])|{_EPS}|{_UNIT.pattern})++")
NO_VALUE = re.compile(r"(?!Nan$)(?i:[-+]?(?:nan|inf|infinity)|n/a|#[a-z/0]+[!?]|#n/a|null)")
_THOUSANDS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(rf"(?=[A-Z]*[{_CURRENCY}]|.*(?:USD|GBP))\D*[0-9]+,[0-9]{{3}}\D*"),
    "comma": re.compile(r"(?=.*\N{EURO SIGN})\D*[0-9]+\.[0-9]{3}\D*"),
}
"""Money has no three decimals, so these show the decimal mark: `$120,000`, and `120.000` in euros."""
_EITHER_MARK = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TRUTHS = {"true": "1", "false": "0"}
DATE = re.compile(r"[0-9]{1,4}([-/.]) ?(?:[0-9]{1,2}|[A-Za-z]{3})\1 ?[0-9]{1,4}(?![0-9]|[.,][0-9])")


def _written_with(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}([{other}{_GROUPERS}])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    return re.compile(rf"[+-]?(?=[{mark}]?[0-9])(?:{grouped}|[0-9]*)(?:[{mark}][0-9]+)?(?:[eE][+-]?[0-9]+)?")


_WRITTEN_WITH: dict[DecimalMark, re.Pattern[str]] = {"point": _written_with(".", ","), "comma": _written_with(",", ".")}
_TO_PLAIN = {"point": str.maketrans("", "", "," + _GROUPERS), "comma": str.maketrans(",", ".", "." + _GROUPERS)}
_FROM_FULL_WIDTH = {code + 0xFEE0: code for code in map(ord, "0123456789+-./,%")}


def looks_like_value(cell: str) -> bool:
    """Whether a cell is meant as a value, good or bad, and not as a name."""
    if not cell.isascii():
        cell = cell.translate(_FROM_FULL_WIDTH)
    return bool(_VALUE_LIKE.fullmatch(cell) or NO_VALUE.fullmatch(cell))


def is_name(cell: str) -> bool:
    return bool(cell) and not looks_like_value(cell)


def counts_up(cells: list[str], *, at_least: int, anywhere: bool = False) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ...: the labels that a program gives to rows and columns. Or from `anywhere`."""
    if len(cells) < at_least or not re.fullmatch("[0-9]{1,19}" if anywhere else "[01]", cells[0]):
        return False
    return all(cell == str(number).zfill(len(cells[0])) for number, cell in enumerate(cells, int(cells[0])))


def with_truths_as_numbers(rows: list[Row]) -> list[Row]:
    """TRUE and FALSE mean 1 and 0 in a table without numbers. Beside numbers they answer some other question."""
    body = rows[1:] or rows
    has_truths = any(cell.lower() in _TRUTHS for cell in body[-1].cells[-2:])
    if not has_truths or any(looks_like_value(cell) for row in body for cell in row.cells[1:]):
        return rows
    return [Row(row.number, [_TRUTHS.get(cell.lower(), cell) for cell in row.cells]) for row in rows]


def _bare(cell: str) -> str:
    """Without its unit. A spreadsheet keeps a number as text by an apostrophe in front, and shows $0 as `$ -`."""
    bare = _UNIT.sub("", cell.removeprefix("'")).removesuffix("%").strip(_CURRENCY + _SPACES)
    return "0" if bare == "-" != cell else bare.replace("\N{MINUS SIGN}", "-")


def _marks_that_fit(text: str) -> list[DecimalMark]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(text)]


class CellReader:
    """Reads the cells of one table. The other cells decide whether `1,234` is about one or about a thousand."""

    def __init__(self, rows: Iterable[list[str]], decimal: DecimalMark | None, *, expect_commas: bool) -> None:
        self._rows = rows
        self._chosen = decimal
        self._expect_commas = expect_commas
        self._seen: set[DecimalMark] | None = None

    def value(self, cell: str) -> Value:
        """A blank cell is worth 0."""
        if not cell:
            return 0
        if isinstance(cell, NumberText):
            return goods_value(cell)
        if cell[-4:-3] not in (".", ","):  # so the mark, if there is one, is not one of thousands
            plain = plain_decimal(cell.replace(",", ".") if self._chosen != "point" else cell)
            if plain is not None and not (self._chosen == "comma" and "." in cell):
                return plain
        if not looks_like_value(cell):
            return goods_value(cell)  # for its error, which quotes the cell as it stands
        cell = cell.translate(_FROM_FULL_WIDTH)
        value = goods_value(self._plain(_bare(cell) or cell))
        return goods_value(value * Fraction(1, 100)) if cell.endswith("%") else value

    def _plain(self, text: str) -> str:
        marks = _marks_that_fit(text)
        if self._chosen and marks:
            if self._chosen not in marks:
                raise InputError(f"{quoted(text)} is not a number with a decimal {self._chosen}")
            marks = [self._chosen]
        elif _EITHER_MARK.fullmatch(text):
            marks = [self._mark_of_table(text)]
        if marks:
            return text.translate(_TO_PLAIN[marks[0]])
        if self._chosen == "comma" or (self._chosen is None and self._expect_commas and "." not in text):
            return text.replace(",", ".")  # as in 10 + 0,5*eps
        return text

    def _mark_of_table(self, text: str) -> DecimalMark:
        if self._seen is None:
            cells = {cell for row in self._rows for cell in row if not isinstance(cell, NumberText)}
            fits = (_marks_that_fit(_bare(cell)) for cell in cells)
            self._seen = {marks[0] for marks in fits if len(marks) == 1}
            self._seen = self._seen or {mark for mark, money in _THOUSANDS.items() if any(map(money.fullmatch, cells))}
        if len(self._seen) == 1:
            return next(iter(self._seen))
        if "." in text and not self._seen and not self._expect_commas:
            return "point"
        doubt = f"its {'point' if '.' in text else 'comma'} may mark decimals or thousands"
        raise InputError(f"{quoted(text)} is ambiguous: {doubt}; say which with --decimal point or --decimal comma")
