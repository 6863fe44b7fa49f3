"""Turn what a file or a caller gives as a value into an exact one."""

import numbers
import re
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction

from efx_symbolic.instances.readers.exact.decimals import UNSIGNED_DECIMAL, decimal_value, plain_decimal
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.instances.values import EpsPolynomial, Value, format_value, polynomial
from efx_symbolic.runtime.errors import InputError

_DECIMAL = re.compile(rf"[+-]?{UNSIGNED_DECIMAL}")
# The commonest expressions, too short to reach a limit, skip the parser.
_SHORT = r"[0-9]{1,50}(?:\.[0-9]{1,50})?"
_PLAIN_FRACTION = re.compile(r"([0-9]{1,50})/([1-9][0-9]{0,50})")
_PLAIN_LINEAR = re.compile(rf"({_SHORT}) ?([+-]) ?({_SHORT})\*eps")
_NOT_FINITE = {"nan", "snan", "inf", "infinity"}


def parse_value(text: str) -> Value:
    """Read `7`, `0.1`, `1e-3`, `1/3` or `10 + 2*eps` exactly."""
    text = text.strip()
    if _DECIMAL.fullmatch(text):
        return decimal_value(text)
    if match := _PLAIN_FRACTION.fullmatch(text):
        return polynomial([Fraction(int(match[1]), int(match[2]))])
    if match := _PLAIN_LINEAR.fullmatch(text):
        return polynomial([decimal_value(match[1]), decimal_value(match[2] + match[3])])
    if text.lower().lstrip("+-") in _NOT_FINITE:
        raise InputError(f"{quoted(text)} is not a finite number")
    from efx_symbolic.instances.readers.exact.expressions import parse_expression

    return parse_expression(text)


def exact_value(raw: object) -> Value:
    """The exact value of a number or of text. A float means its shortest decimal, so 0.1 is one tenth."""
    if type(raw) is int or isinstance(raw, EpsPolynomial) or (type(raw) is Fraction and raw.denominator > 1):
        return raw
    if isinstance(raw, str):
        return parse_value(raw)
    if isinstance(raw, bool):
        raise InputError(f"{str(raw).lower()} is not a number")
    if isinstance(raw, numbers.Rational):
        numerator, denominator = int(raw.numerator), int(raw.denominator)
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if "sympy" in sys.modules and isinstance(raw, sys.modules["sympy"].Expr):
        from efx_symbolic.instances.readers.exact.expressions import from_sympy

        return from_sympy(raw)
    if isinstance(raw, numbers.Real | Decimal):
        return parse_value(shortest_decimal(raw))
    raise InputError(f"{quoted(raw)} is not a number")


def shortest_decimal(raw: object) -> str:
    """`str` of one of NumPy's floats depends on the print options, which may round it."""
    if isinstance(raw, float):
        return float.__repr__(raw)
    numpy = sys.modules.get("numpy")
    return numpy.format_float_scientific(raw, trim="-") if numpy and isinstance(raw, numpy.floating) else str(raw)


def goods_value(raw: object, *, least: int = 0) -> Value:
    """An exact value that is at least `least`: 0, or 1 for a factor."""
    plain = plain_decimal(shortest_decimal(raw)) if isinstance(raw, (str, float)) else None
    if plain is not None and (not least or plain.numerator >= least * plain.denominator):
        return plain
    value = exact_value(raw)
    if value >= least:
        return value
    shown = quoted(format_value(value))
    if least:
        raise InputError(f"the factor {shown} is less than 1, so the good would make a bundle worse")
    raise InputError(f"{shown} is negative; only goods are divided here, not chores")


def goods_values(raws: Iterable[object], place: Callable[[int], str], *, least: int = 0) -> tuple[Value, ...]:
    """`goods_value` of each. `place` names the cell at an index, for an error."""
    row: tuple[int, ...] = tuple(raws)  # type: ignore[arg-type]
    if set(map(type, row)) == {int} and min(row) >= least:
        return row
    values: list[Value] = []
    try:
        for raw in row:
            values.append(goods_value(raw, least=least))
    except InputError as error:
        raise InputError(f"{place(len(values))}: {error}") from None
    return tuple(values)
