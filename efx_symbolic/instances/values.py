"""Exact values: integers, fractions, and polynomials in a positive infinitesimal `eps`."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from itertools import zip_longest
from typing import NamedTuple, TypeAlias, cast

Rational: TypeAlias = int | Fraction


@total_ordering
class EpsPolynomial:
    """c0 + c1*eps + c2*eps^2 + ..., ordered as it is for every small enough eps > 0.

    Build one with `polynomial` or by arithmetic on `EPS`. A result without eps is a plain int or Fraction.
    """

    __slots__ = ("_coefficients",)

    def __init__(self, coefficients: tuple[Rational, ...]) -> None:
        if len(coefficients) < 2 or not coefficients[-1]:
            raise ValueError("the last coefficient must be that of a power of eps, and not 0: use polynomial()")
        self._coefficients = coefficients

    @property
    def coefficients(self) -> tuple[Rational, ...]:
        """The constant first."""
        return self._coefficients

    def __add__(self, other: "Value") -> "Value":
        if not isinstance(other, EXACT_TYPES):
            return NotImplemented
        return polynomial(a + b for a, b in zip_longest(self._coefficients, coefficients_of(other), fillvalue=0))

    __radd__ = __add__

    def __neg__(self) -> "EpsPolynomial":
        return EpsPolynomial(tuple(-c for c in self._coefficients))

    def __sub__(self, other: "Value") -> "Value":
        return self + -other if isinstance(other, EXACT_TYPES) else NotImplemented

    def __rsub__(self, other: "Value") -> "Value":
        return -self + other

    def __mul__(self, other: "Value") -> "Value":
        if not isinstance(other, EXACT_TYPES):
            return NotImplemented
        theirs = coefficients_of(other)
        product: list[Rational] = [0] * (len(self._coefficients) + len(theirs) - 1)
        for j, b in enumerate(theirs):
            if b:
                for i, a in enumerate(self._coefficients):
                    product[i + j] += a * b
        return polynomial(product)

    __rmul__ = __mul__

    def __lt__(self, other: "Value") -> bool:
        """The lowest power at which the two differ decides."""
        if not isinstance(other, EXACT_TYPES):
            raise TypeError(f"cannot compare a polynomial in eps with {type(other).__name__}")
        for a, b in zip_longest(self._coefficients, coefficients_of(other), fillvalue=0):
            if a != b:
                return a < b
        return False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EpsPolynomial) and self._coefficients == other._coefficients

    def __hash__(self) -> int:
        return hash(self._coefficients)

    def __repr__(self) -> str:
        return f"<{self}>"

    def __str__(self) -> str:
        text = ""
        for power, c in enumerate(self._coefficients):
            if not c:
                continue
            factors = [format_value(-c if c < 0 else c)] if c not in (1, -1) or power == 0 else []
            if power:
                factors.append("eps" if power == 1 else f"eps^{power}")
            sign = (" - " if c < 0 else " + ") if text else ("-" if c < 0 else "")
            text += sign + "*".join(factors)
        return text


Value: TypeAlias = int | Fraction | EpsPolynomial
EXACT_TYPES = (int, Fraction, EpsPolynomial)
EPS = EpsPolynomial((0, 1))

_MOST_DECIMAL_PLACES = 10**20  # a fraction whose denominator divides this is written as a decimal
_LARGEST_JSON_INTEGER = 10**600  # Python may be set to convert as few as 640 digits
_MOST_SCALE_BITS = 2048


class Scaled(NamedTuple):
    """Values times `scale`, which clears their denominators if it can: integers add and compare far faster."""

    values: Sequence[Value]
    scale: int

    @classmethod
    def of(cls, values: Sequence[Value]) -> "Scaled":
        types = set(map(type, values))
        if Fraction not in types or EpsPolynomial in types:
            return cls(values, 1)
        ratios = [value.as_integer_ratio() for value in cast(Sequence[Rational], values)]
        scale = 1
        for bottom in {bottom for _, bottom in ratios}:
            scale = math.lcm(scale, bottom)
            if scale.bit_length() > _MOST_SCALE_BITS:
                return cls(values, 1)
        return cls([top * (scale // bottom) for top, bottom in ratios], scale)

    def total(self, indices: Iterable[int]) -> Value:
        """The sum of the original values at these indices."""
        total = sum(map(self.values.__getitem__, indices))
        return total if self.scale == 1 else Fraction(cast(int, total), self.scale)


def product_of(factors: Iterable[Value]) -> Value:
    """Rational factors are reduced once, at the end."""
    top = bottom = 1
    rest: Value = 1
    for factor in factors:
        if isinstance(factor, EpsPolynomial):
            rest *= factor
        else:
            top, bottom = top * factor.numerator, bottom * factor.denominator
    return rest * (top if bottom == 1 else Fraction(top, bottom))


def coefficients_of(value: Value) -> tuple[Rational, ...]:
    """The coefficients of any value, the constant first."""
    return value.coefficients if isinstance(value, EpsPolynomial) else (value,)


def polynomial(coefficients: Iterable[Rational]) -> Value:
    """The value with these coefficients, the constant first, in its simplest type."""
    kept = [c.numerator if c.denominator == 1 else c for c in coefficients]
    while kept and not kept[-1]:
        kept.pop()
    if len(kept) > 1:
        return EpsPolynomial(tuple(kept))
    return kept[0] if kept else 0


def format_value(value: Value) -> str:
    """Text that reads back as exactly this value: `7`, `2.5`, `1/3`, `10 + 2*eps`."""
    if isinstance(value, EpsPolynomial):
        return str(value)
    # Decimal converts integers of any length, where str() stops at 4300 digits.
    numerator, denominator = value.numerator, value.denominator
    if denominator == 1:
        return str(Decimal(numerator))
    if _MOST_DECIMAL_PLACES % denominator:
        return f"{Decimal(numerator)}/{Decimal(denominator)}"
    whole, rest = divmod(abs(numerator), denominator)
    places = str(_MOST_DECIMAL_PLACES + rest * _MOST_DECIMAL_PLACES // denominator)[1:].rstrip("0")
    return f"{'-' if numerator < 0 else ''}{Decimal(whole)}.{places}"


def value_to_json(value: Value) -> int | str:
    """An integer stays a number. All else is text, which no JSON reader rounds."""
    if not isinstance(value, EpsPolynomial) and value.denominator == 1 and abs(value.numerator) < _LARGEST_JSON_INTEGER:
        return value.numerator
    return format_value(value)
