"""What each agent gets by her own values, and the Nash welfare of that."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.values import Rational, Value, coefficients_of, format_value, product_of, value_to_json


@dataclass(frozen=True)
class Welfare:
    """The floats are for reading: they are rounded, and with `eps` they are limits as it goes to 0."""

    values: dict[str, Value]
    """What each agent's bundle is worth to her."""
    totals: dict[str, Value]
    """What all the goods together are worth to her."""

    @property
    def shares(self) -> dict[str, float | None]:
        """Each value over its total. None if the total is 0, or if no float holds the quotient."""
        return {agent: _share(value, self.totals[agent]) for agent, value in self.values.items()}

    @property
    def positive_agents(self) -> int:
        return sum(value > 0 for value in self.values.values())

    @cached_property
    def nash_product(self) -> Value:
        """The product of the positive values."""
        return product_of(value for value in self.values.values() if value > 0)

    @property
    def nash_welfare(self) -> float:
        """The geometric mean of all the values. It is infinite if no float holds it."""
        terms = [leading_term(value) for value in self.values.values()]
        if any(power or not coefficient for power, coefficient in terms):
            return 0.0
        try:
            return float(f"{math.exp(math.fsum(log(coefficient) for _, coefficient in terms) / len(terms)):.12g}")
        except OverflowError:
            return math.inf

    def to_json(self, *, nash: bool = True) -> dict[str, Any]:
        data: dict[str, Any] = {
            "values": {agent: value_to_json(value) for agent, value in self.values.items()},
            "shares": self.shares,
        }
        if nash:
            data["positive_agents"] = self.positive_agents
            data["nash_product"] = value_to_json(self.nash_product)
            data["nash_welfare"] = self.nash_welfare if self.nash_welfare < math.inf else None
        return data


@dataclass(frozen=True)
class EpsRatio:
    """A quotient of two values that depends on `eps`."""

    numerator: Value
    denominator: Value

    def __str__(self) -> str:
        return f"({format_value(self.numerator)})/({format_value(self.denominator)})"


def welfare_of(instance: Instance) -> Welfare:
    goods = range(len(instance.goods))
    rows = list(zip(instance.agents, instance.valuations, instance.allocation or (), strict=True))
    return Welfare(
        {agent: valuation.value(bundle) for agent, valuation, bundle in rows},
        {agent: valuation.value(goods) for agent, valuation, _ in rows},
    )


def ratio(numerator: Value, denominator: Value) -> Fraction | EpsRatio:
    """The exact quotient. The denominator is not 0."""
    quotient = Fraction(leading_term(numerator)[1], leading_term(denominator)[1])
    return quotient if denominator * quotient == numerator else EpsRatio(numerator, denominator)


def leading_term(value: Value) -> tuple[int, Rational]:
    """The lowest power of `eps` in a value, and its coefficient."""
    return next((term for term in enumerate(coefficients_of(value)) if term[1]), (0, 0))


def log(number: Rational) -> float:
    """The natural logarithm, also of a number that no float holds."""
    return math.log(number.numerator) - math.log(number.denominator)


def _share(value: Value, total: Value) -> float | None:
    (power, part), (total_power, whole) = leading_term(value), leading_term(total)
    if not whole or (part and power < total_power):  # only a table can value a part above the whole
        return None
    if power > total_power:
        return 0.0
    try:
        return part.numerator * whole.denominator / (part.denominator * whole.numerator)
    except OverflowError:
        return None
