"""Judge an allocation: EFX and its weaker forms, envy, proportionality and welfare."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import starmap
from typing import Any

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import load_allocation, load_instance
from efx_symbolic.instances.valuations import Table, Valuation
from efx_symbolic.instances.values import EpsPolynomial, Value, value_to_json
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.solver.reporting.welfare import EpsRatio, Welfare, ratio, welfare_of

_ROUNDING = Fraction(1, 10**12)
"""A float has 16 digits, of which a long computation may spoil the last few."""


@dataclass(frozen=True)
class Violation:
    """`agent` envies the bundle of `towards` even without the good `removed`, whose removal leaves it worth most."""

    agent: str
    towards: str
    removed: str
    own_value: Value
    remaining_value: Value
    breaks_ef1: bool


@dataclass(frozen=True)
class Audit:
    violations: tuple[Violation, ...]
    """One for each pair of agents that breaks EFX."""
    envy: tuple[tuple[str, str], ...]
    """Each pair whose first agent envies the second."""
    ef1: bool
    unallocated: tuple[str, ...]
    pool_envied_by: tuple[str, ...]
    instance: Instance | None = field(default=None, repr=False, compare=False)
    """What was judged. The solver audits often, so what it has no use for is worked out from this on demand."""

    @property
    def efx(self) -> bool:
        return not self.violations

    @property
    def envy_free(self) -> bool:
        return not self.envy

    @property
    def alpha(self) -> Fraction | EpsRatio:
        """The largest alpha, at most 1, such that each own bundle is worth alpha times any other less any one good."""
        own: Value = 1
        remaining: Value = 1
        for violation in self.violations:
            if violation.own_value * remaining < own * violation.remaining_value:
                own, remaining = violation.own_value, violation.remaining_value
        return ratio(own, remaining)

    @cached_property
    def efx_ignoring_zero_goods(self) -> bool:
        """EFX, if only a good that the envier values above 0 on its own may be removed."""
        instance = self._judged()
        valuations = dict(zip(instance.agents, instance.valuations, strict=True))
        bundles = dict(zip(instance.agents, instance.allocation or (), strict=True))
        for violation in self.violations:
            valuation, bundle = valuations[violation.agent], sorted(bundles[violation.towards])
            wanted = [good for good in bundle if valuation.value([good]) > 0]
            if wanted and max(_remainders(valuation, bundle, wanted).values()) > violation.own_value:
                return False
        return True

    @cached_property
    def welfare(self) -> Welfare:
        return welfare_of(self._judged())

    @property
    def below_proportional(self) -> tuple[str, ...]:
        """Those of the n agents who get less than 1/n of what all the goods are worth to them."""
        values, totals = self.welfare.values, self.welfare.totals
        return tuple(agent for agent, value in values.items() if value * len(values) < totals[agent])

    @property
    def proportional(self) -> bool:
        return not self.below_proportional

    @cached_property
    def within_rounding(self) -> tuple[str, ...]:
        """The verdicts that are "no" only by margins that rounding to floating point may have caused."""
        instance, values = self._judged(), self.welfare.values
        valuations = dict(zip(instance.agents, instance.valuations, strict=True))
        bundles = dict(zip(instance.agents, map(sorted, instance.allocation or ()), strict=True))
        wanted: dict[str, Iterable[tuple[Value, Value]]] = {
            "efx": [(values[one.agent], one.remaining_value) for one in self.violations],
            "ef1": (
                (one.own_value, min(_remainders(valuations[one.agent], bundles[one.towards]).values()))
                for one in self.violations
                if one.breaks_ef1
            ),
            "envy_free": ((values[agent], valuations[agent].value(bundles[other])) for agent, other in self.envy),
            "proportional": ((values[one] * len(values), self.welfare.totals[one]) for one in self.below_proportional),
        }
        failed = (verdict for verdict in wanted if not getattr(self, verdict))
        return tuple(verdict for verdict in failed if all(starmap(_is_near_miss, wanted[verdict])))

    def _judged(self) -> Instance:
        if self.instance is None:
            raise InputError("this Audit was built without its instance; call audit()")
        return self.instance

    def to_json(self) -> dict[str, Any]:
        alpha = self.alpha
        data = {
            "efx": self.efx,
            "ef1": self.ef1,
            "envy_free": self.envy_free,
            "violations": [
                {
                    "agent": violation.agent,
                    "towards": violation.towards,
                    "removed": violation.removed,
                    "own_value": value_to_json(violation.own_value),
                    "remaining_value": value_to_json(violation.remaining_value),
                    "breaks_ef1": violation.breaks_ef1,
                }
                for violation in self.violations
            ],
            "envy": [{"agent": agent, "towards": towards} for agent, towards in self.envy],
            "unallocated": list(self.unallocated),
            "pool_envied_by": list(self.pool_envied_by),
            "alpha": str(alpha) if isinstance(alpha, EpsRatio) else value_to_json(alpha),
        }
        if self.instance is None:
            return data
        return data | {
            "efx_ignoring_zero_goods": self.efx_ignoring_zero_goods,
            "proportional": self.proportional,
            "below_proportional": list(self.below_proportional),
            "within_rounding": list(self.within_rounding),
            **self.welfare.to_json(),
            "warnings": list(self.instance.warnings),
        }


def audit(source: object, allocation: object = None) -> Audit:
    """Judge the allocation of an instance, or else `allocation`: {agent: [good]}, the owners, or a file of either.

    `source` is whatever `load_instance` reads. EFX is the paper's: nobody envies another's bundle after the removal of
    any one good, even one that is worth 0 to her.
    """
    instance = load_instance(source)
    if allocation is not None:
        instance = load_allocation(instance, allocation)
    if instance.allocation is None:
        raise InputError("there is no allocation to judge")
    bundles = {agent: sorted(bundle) for agent, bundle in zip(instance.agents, instance.allocation, strict=True)}
    held = {agent: bundle for agent, bundle in bundles.items() if bundle}  # an empty bundle is never envied
    pool = instance.pool(instance.allocation)
    violations, envy, pool_envied_by = [], [], []
    for agent, valuation in zip(instance.agents, instance.valuations, strict=True):
        own = valuation.value(bundles[agent])
        if valuation.value(pool) > own:
            pool_envied_by.append(agent)
        for other, bundle in held.items():
            if other == agent:
                continue
            envies = valuation.value(bundle) > own
            if envies:
                envy.append((agent, other))
            elif not isinstance(valuation, Table):  # only a table can value a part above the whole
                continue
            remainders = _remainders(valuation, bundle)
            removed = max(remainders, key=remainders.__getitem__)
            if remainders[removed] > own:
                breaks_ef1 = envies and min(remainders.values()) > own
                violations.append(
                    Violation(agent, other, instance.goods[removed], own, remainders[removed], breaks_ef1)
                )
    ef1 = not any(violation.breaks_ef1 for violation in violations)
    return Audit(tuple(violations), tuple(envy), ef1, tuple(instance.names_of(pool)), tuple(pool_envied_by), instance)


def _is_near_miss(has: Value, wants: Value) -> bool:
    """A margin in eps was meant."""
    return not isinstance(wants - has, EpsPolynomial) and wants - has <= wants * _ROUNDING


def _remainders(valuation: Valuation, bundle: list[int], goods: list[int] | None = None) -> dict[int, Value]:
    """The value of the bundle without one of `goods` (or any), at least for those that leave the most and least."""
    goods = goods or bundle
    if not isinstance(valuation, Table):
        goods = [min(goods, key=valuation.values.__getitem__), max(goods, key=valuation.values.__getitem__)]
    return {good: valuation.value([other for other in bundle if other != good]) for good in goods}
