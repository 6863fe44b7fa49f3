"""From the agents' valuations to strict orders (Lemma A.2). Agents with equal valuations get the same order."""

import math
from collections.abc import Collection, Sequence
from typing import cast

from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Multiplicative, UnitDemand
from efx_symbolic.instances.values import EpsPolynomial, Scaled, Value, coefficients_of
from efx_symbolic.solver.orders.fractional_products import FractionalProductOrder
from efx_symbolic.solver.orders.levels import MaxOrder, Order, ProductOrder, SumOrder

_PRIME = 1_000_000_007


def nudges_for(number_of_goods: int) -> list[int]:
    """The weights 2^k of Lemma A.2 modulo a prime: small and distinct, and two sums of them are seldom equal."""
    nudges = []
    nudge = 1
    for _ in range(number_of_goods):
        nudges.append(nudge)
        nudge = nudge * 2 % _PRIME
    return nudges


def favouring(nudges: Sequence[int], goods: Collection[int]) -> list[int]:
    """Nudges by which any one of `goods` outweighs all other goods."""
    bonus = sum(nudges)
    return [nudge + bonus if good in goods else nudge for good, nudge in enumerate(nudges)]


def strict_order(valuation: Additive | BudgetAdditive | UnitDemand | Multiplicative, nudges: Sequence[int]) -> Order:
    """One function can be written in several classes. The order depends on the function alone."""
    values = valuation.scaled.values if isinstance(valuation, Additive | UnitDemand) else valuation.values
    least = valuation.least
    if isinstance(valuation, BudgetAdditive):
        values = tuple(min(value, valuation.budget) for value in values)
    wanted = len(values) - values.count(least)
    if wanted <= 1:
        return SumOrder([int(value != least) for value in values], None, nudges)
    if isinstance(valuation, Multiplicative):
        return _product_order(values, nudges)
    if isinstance(valuation, UnitDemand):
        return MaxOrder(values, nudges)
    if isinstance(valuation, Additive):
        return _sum_order(_integers(values), None, nudges)
    if values.count(valuation.budget) >= wanted - 1:
        return MaxOrder(values, nudges)  # any two wanted goods hold one that fills the budget
    *weights, budget = _integers((*values, valuation.budget))
    return _sum_order(weights, budget, nudges)


def _product_order(factors: Sequence[Value], nudges: Sequence[int]) -> Order:
    ratios = [factor.as_integer_ratio() for factor in factors if not isinstance(factor, EpsPolynomial)]
    if len(ratios) == len(factors) and any(bottom > 1 for _, bottom in ratios):
        return FractionalProductOrder(ratios, nudges)
    return ProductOrder(factors, nudges)


def _sum_order(weights: Sequence[int], budget: int | None, nudges: Sequence[int]) -> SumOrder:
    if budget is not None and budget >= sum(weights):
        budget = None
    unit = math.gcd(*weights)
    if unit > 1:
        weights = [weight // unit for weight in weights]
        budget = None if budget is None else -(-budget // unit)
    return SumOrder(weights, budget, nudges)


def _integers(values: Sequence[Value]) -> Sequence[int]:
    """Integers whose sums compare as the sums of the values do."""
    values = Scaled.of(values).values
    if set(map(type, values)) == {int}:
        return cast(Sequence[int], values)
    polynomials = list(map(coefficients_of, values))
    scale = math.lcm(*{c.denominator for coefficients in polynomials for c in coefficients})
    scaled = [[c.numerator * (scale // c.denominator) for c in coefficients] for coefficients in polynomials]
    # With eps = 1/base, all higher powers of eps together weigh less than one unit of a lower power.
    base = 1 + sum(abs(c) for coefficients in scaled for c in coefficients[1:])
    powers = [base**k for k in reversed(range(max(map(len, scaled))))]
    return [sum(c * power for c, power in zip(coefficients, powers, strict=False)) for coefficients in scaled]
