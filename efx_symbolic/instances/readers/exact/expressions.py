"""A restricted parser for fractions and polynomials in eps. No text is ever evaluated, by Python or by SymPy.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ["+" | "-"] power
power   = atom [("^" | "**") digits]
atom    = number [power that starts with eps] | "eps" | "(" sum ")"
"""

import re
from fractions import Fraction
from typing import Any, NoReturn

from efx_symbolic.instances.readers.exact import decimals
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.instances.values import EPS, EpsPolynomial, Value, coefficients_of, polynomial
from efx_symbolic.runtime.errors import InputError

MAX_DEGREE = 64
MAX_TOKENS = 1_000
MAX_NESTING = 20

_EXAMPLES = "values look like 7, 2.5, 1/3 or 10 + 2*eps"
_TOKEN = re.compile(rf"{decimals.UNSIGNED_DECIMAL}|\*\*|[^\W\d]+|\S")
_NUMBER = re.compile(decimals.UNSIGNED_DECIMAL)
_OTHER_MEANING = re.compile(r"[0-9]{1,4}([-/])[0-9]{1,2}\1[0-9]{1,4}|[0-9.]+ ?- ?[0-9.]+|\([0-9.]+\)")
_EPS_NAMES = {"eps", "epsilon", "\N{GREEK SMALL LETTER EPSILON}", "\N{GREEK LUNATE EPSILON SYMBOL}"}


def parse_expression(text: str) -> Value:
    value = (parser := _Parser(text)).sum()
    return parser.unexpected() if parser.tokens[-1] else polynomial(coefficients_of(value))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        if len(text) > 3 * decimals.MAX_DIGITS:
            self.refuse(f"it is longer than {3 * decimals.MAX_DIGITS:,} characters")
        if _OTHER_MEANING.fullmatch(text):
            self.refuse("it looks like a date, a range or an accountant's negative number")
        tokens = _TOKEN.findall(text.replace("\N{MINUS SIGN}", "-"))
        if len(tokens) > MAX_TOKENS:
            self.refuse(f"it has more than {MAX_TOKENS:,} numbers and signs")
        self.tokens: list[str] = ["", *reversed(tokens)]
        self.depth = 0
        if not any(token in _EPS_NAMES or token == "(" or _NUMBER.fullmatch(token) for token in tokens[:2]):
            raise InputError(f"{quoted(text)} is not a number ({_EXAMPLES})")

    def refuse(self, reason: str) -> NoReturn:
        raise InputError(f"{quoted(self.text)} cannot be read as a value: {reason}")

    def unexpected(self) -> NoReturn:
        found = f"{quoted(self.tokens[-1])} is unexpected" if self.tokens[-1] else "a number or a bracket is missing"
        self.refuse(f"{found} ({_EXAMPLES})")

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def sum(self) -> Value:
        value = self.product()
        while sign := self.take("+", "-"):
            value = self.bounded(value + self.product() if sign == "+" else value - self.product())
        return value

    def product(self) -> Value:
        value = self.signed()
        while sign := self.take("*", "/"):
            factor = self.signed(divides=sign == "/")
            value = self.bounded(value * factor if sign == "*" else self.quotient(value, factor))
        return value

    def signed(self, *, divides: bool = False) -> Value:
        negative = self.take("+", "-") == "-"
        value = self.power(divides=divides)
        return -value if negative else value

    def power(self, *, divides: bool = False) -> Value:
        base = self.atom(divides=divides)
        if not self.take("^", "**"):
            return base
        digits = self.tokens.pop()
        if not re.fullmatch("[0-9]{1,9}", digits) or int(digits) > decimals.MAX_EXPONENT:
            self.refuse(f"an exponent must be a whole number from 0 to {decimals.MAX_EXPONENT:,}")
        value: Value = 1
        for bit in f"{int(digits):b}":
            value = self.bounded(value * value)
            if bit == "1":
                value = self.bounded(value * base)
        return value

    def atom(self, *, divides: bool) -> Value:
        if self.take(*_EPS_NAMES):
            return EPS
        if self.take("("):
            self.depth += 1
            if self.depth > MAX_NESTING:
                self.refuse(f"its brackets are more than {MAX_NESTING} deep")
            value = self.sum()
            if not self.take(")"):
                self.unexpected()
            self.depth -= 1
            return value
        if not _NUMBER.fullmatch(self.tokens[-1]):
            self.unexpected()
        number = decimals.decimal_value(self.tokens.pop())
        if self.tokens[-1] not in _EPS_NAMES:
            return number
        if divides:
            self.refuse("write * before eps, to show what is divided")
        value = number * self.power()
        if self.tokens[-1] in ("^", "**"):
            self.unexpected()
        return value

    def quotient(self, dividend: Value, divisor: Value) -> Value:
        if not isinstance(divisor, EpsPolynomial):
            if not divisor:
                self.refuse("it divides by 0")
            return dividend * (1 / Fraction(divisor))
        if max(_bits(dividend), _bits(divisor)) > decimals.MAX_BITS // MAX_DEGREE:
            self.refuse("its coefficients are too long for a division by a polynomial")
        import sympy

        eps = sympy.Symbol("eps")
        top, bottom = (sympy.Poly(coefficients_of(v)[::-1], eps, domain="QQ") for v in (dividend, divisor))
        quotient, remainder = top.div(bottom)
        if not remainder.is_zero:
            self.refuse("the quotient is not a polynomial in eps")
        return from_sympy(quotient.as_expr())

    def bounded(self, value: Value) -> Value:
        """Every step is bounded, so short text cannot ask for a huge computation."""
        if len(coefficients_of(value)) > MAX_DEGREE + 1:
            self.refuse(f"its degree is more than {MAX_DEGREE}")
        longest = max((_bits(c.numerator) for c in coefficients_of(value)), default=0)
        if max(longest, _bits(value) / 2) > decimals.MAX_BITS:
            self.refuse(f"it has more than {decimals.MAX_DIGITS:,} digits")
        return value


def _bits(value: Value) -> int:
    return sum(c.numerator.bit_length() + c.denominator.bit_length() - 1 for c in coefficients_of(value))


def from_sympy(expression: Any) -> Value:
    """The value of a SymPy expression that a Python caller built."""
    import sympy

    symbols = list(expression.free_symbols)
    if len(symbols) <= 1 and all(str(s) in _EPS_NAMES and expression.is_polynomial(s) for s in symbols):
        terms = sympy.Poly(expression, *symbols).terms() if symbols else [((0,), expression)]
        if terms[0][0][0] > MAX_DEGREE:
            raise InputError(f"the degree of {quoted(str(expression))} is more than {MAX_DEGREE}")
        if all(c.is_Rational or c.is_Float for _, c in terms):
            at = {p: Fraction(c.p, c.q) if c.is_Rational else decimals.decimal_value(str(float(c))) for p, c in terms}
            return polynomial(at.get((power,), 0) for power in range(terms[0][0][0] + 1))
    raise InputError(f"{quoted(str(expression))} is not a polynomial in eps with rational coefficients")
