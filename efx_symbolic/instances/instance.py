"""An instance: named agents and goods, a valuation for each agent, and perhaps an allocation."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Table, Valuation
from efx_symbolic.instances.values import value_to_json
from efx_symbolic.runtime.errors import InputError

INSTANCE_FORMAT = "efx-instance"
INSTANCE_VERSION = 1

Bundles: TypeAlias = tuple[frozenset[int], ...]
"""One bundle for each agent, in the order of the agents. A good is its index."""


@dataclass(frozen=True)
class Instance:
    agents: tuple[str, ...]
    goods: tuple[str, ...]
    valuations: tuple[Valuation, ...]
    allocation: Bundles | None = None
    warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """What was in doubt when it was read."""

    def __post_init__(self) -> None:
        for name in ("agents", "goods", "valuations"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if not self.agents:
            raise InputError("an instance needs at least one agent")
        _check_names(self.agents, "agent")
        _check_names(self.goods, "good")
        self._check_valuations()
        if self.allocation is not None:
            object.__setattr__(self, "allocation", tuple(map(frozenset, self.allocation)))
            self._check_allocation(self.allocation)

    def _check_valuations(self) -> None:
        if len(self.valuations) != len(self.agents):
            raise InputError(f"there are {len(self.agents)} agents but {len(self.valuations)} valuations")
        for agent, valuation in zip(self.agents, self.valuations, strict=True):
            if valuation.number_of_goods != len(self.goods):
                raise InputError(f"agent {agent!r} values {valuation.number_of_goods} goods, not {len(self.goods)}")
        if any(isinstance(valuation, Table) for valuation in self.valuations):
            for good in self.goods:
                if "," in good or good != good.strip():
                    raise InputError(f"good {good!r}: a table cannot list a name with a comma or outer spaces")

    def _check_allocation(self, bundles: Bundles) -> None:
        if len(bundles) != len(self.agents):
            raise InputError(f"there are {len(self.agents)} agents but {len(bundles)} bundles")
        holders: dict[int, str] = {}
        for agent, bundle in zip(self.agents, bundles, strict=True):
            for good in bundle:
                if good not in range(len(self.goods)):
                    raise InputError(f"the bundle of {agent!r} holds {good!r}, which is not the index of a good")
                if holders.setdefault(good, agent) != agent:
                    raise InputError(f"good {self.goods[good]!r} is given to both {holders[good]!r} and {agent!r}")

    def with_allocation(self, bundles: Iterable[Iterable[int]] | None) -> "Instance":
        """The same agents and goods with another allocation, or with none."""
        return replace(self, allocation=None if bundles is None else tuple(map(frozenset, bundles)))

    def pool(self, bundles: Iterable[Iterable[int]]) -> frozenset[int]:
        """The goods that are in none of the bundles."""
        return frozenset(range(len(self.goods))).difference(*bundles)

    def names_of(self, bundle: Iterable[int]) -> list[str]:
        """The names of a bundle's goods, in the order of the instance."""
        return [self.goods[good] for good in sorted(bundle)]

    def named_bundles(self, bundles: Iterable[Iterable[int]]) -> dict[str, list[str]]:
        """An allocation as JSON holds it: {agent: [good]}."""
        return {agent: self.names_of(bundle) for agent, bundle in zip(self.agents, bundles, strict=True)}

    def to_json(self) -> dict[str, Any]:
        """JSON data that `load_instance` reads back as an equal instance."""
        data: dict[str, Any] = {
            "format": INSTANCE_FORMAT,
            "version": INSTANCE_VERSION,
            "valuations": dict(zip(self.agents, map(self._valuation_to_json, self.valuations), strict=True)),
        }
        if self.allocation is not None:
            data["allocation"] = self.named_bundles(self.allocation)
        return data

    def _valuation_to_json(self, valuation: Valuation) -> dict[str, Any]:
        if isinstance(valuation, Table):
            keys = [""]
            for good in self.goods:
                keys += [f"{key},{good}" if key else good for key in keys]
            listed = zip(keys[1:], map(value_to_json, valuation.values[1:]), strict=True)
            return {"type": valuation.kind, "values": dict(listed)}
        values = dict(zip(self.goods, map(value_to_json, valuation.values), strict=True))
        if isinstance(valuation, BudgetAdditive):
            return {"type": valuation.kind, "budget": value_to_json(valuation.budget), "values": values}
        is_bare = isinstance(valuation, Additive) and "type" not in values and "values" not in values
        return values if is_bare else {"type": valuation.kind, "values": values}


def _check_names(names: tuple[str, ...], what: str) -> None:
    if set(map(type, names)) - {str} or not all(names):
        raise InputError(f"every {what} needs a name, as text")
    if len(set(names)) < len(names):
        raise InputError(f"the {what} name {Counter(names).most_common(1)[0][0]!r} is repeated")
