"""Values, shares and Nash welfare as text. A number too long to read is rounded, and says so."""

import math
from collections.abc import Iterator
from fractions import Fraction

from efx_symbolic.instances.values import Value, coefficients_of, format_value
from efx_symbolic.solver.reporting.welfare import Welfare, leading_term, log

_MOST_CHARACTERS = 40


def value_lines(welfare: Welfare) -> Iterator[str]:
    yield "What each gets by her own values, of what all the goods are worth to her:"
    width = min(max(map(len, welfare.values)), 30) + 1
    for agent, share in welfare.shares.items():
        percent = "" if share is None else f" ({share:.1%})"
        yield f"  {agent + ':':<{width}} {brief(welfare.values[agent])} of {brief(welfare.totals[agent])}{percent}"


def nash_text(welfare: Welfare) -> str:
    agents, positive, product = len(welfare.values), welfare.positive_agents, welfare.nash_product
    if not positive:
        return "0 (nobody has a positive value)"
    power, coefficient = leading_term(product)
    mean = _rounded(log(coefficient) / positive, Fraction(power, positive))
    if positive == agents:
        return f"{mean} (the geometric mean; the product is {brief(product)})"
    among = f"among the {positive:,} of {agents:,} agents with a positive value"
    return f"0 ({among}, the geometric mean is {mean} and the product {brief(product)})"


def brief(value: Value) -> str:
    bits = sum(c.numerator.bit_length() + c.denominator.bit_length() for c in coefficients_of(value))
    # Writing out a huge number takes long, so its size is looked at first.
    if bits < 10 * _MOST_CHARACTERS and len(text := format_value(value)) <= _MOST_CHARACTERS:
        return text
    power, coefficient = leading_term(value)
    return f"about {_rounded(log(coefficient), Fraction(power))}"


def _rounded(logarithm: float, power: Fraction) -> str:
    """Six digits of e^logarithm * eps^power."""
    beyond = round(logarithm / math.log(10)) if abs(logarithm) > 600 else 0  # the powers of ten that no float holds
    number = math.exp(logarithm - beyond * math.log(10))
    text = f"{number:.6g}"
    if beyond:
        digits, exponent = f"{number:.5e}".split("e")
        text = f"{float(digits):g}e{int(exponent) + beyond:+}"
    if not power:
        return text
    return f"{text}*eps" + ("" if power == 1 else f"^{power}" if power.denominator == 1 else f"^({power})")
