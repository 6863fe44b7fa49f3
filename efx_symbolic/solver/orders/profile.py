"""A strict order for every agent of an instance, and what stands in the way of the theorems."""

import random
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.instances.valuations import Table, Valuation
from efx_symbolic.solver.orders.levels import Order, TableOrder
from efx_symbolic.solver.orders.tie_breaking import favouring, nudges_for, strict_order


@dataclass(frozen=True)
class Profile:
    instance: Instance
    orders: tuple[Order, ...]
    obstacles: tuple[str, ...]
    """One for each table that is not known to be nice cancelable. Its order respects it, but is not cancelable."""
    monotone: bool
    """If not, no step is valid."""

    @cached_property
    def classes(self) -> list[list[int]]:
        """The agents, grouped by their orders."""
        groups: dict[Hashable, list[int]] = {}
        for agent, order in enumerate(self.orders):
            groups.setdefault(order.signature(), []).append(agent)
        return list(groups.values())

    def favouring_holders(self, bundles: Bundles) -> "Profile":
        """The profile in which each agent breaks ties for her own goods. A table keeps its order."""
        nudges = nudges_for(len(self.instance.goods))
        return self._nudged(favouring(nudges, bundle) for bundle in bundles)

    def shuffled(self, seed: int) -> "Profile":
        """The profile in which each agent breaks ties in a seeded way of her own. A table keeps its order."""
        nudges, chance = nudges_for(len(self.instance.goods)), random.Random(seed)
        return self._nudged(sorted(nudges, key=lambda _: chance.random()) for _ in self.orders)

    def _nudged(self, nudges: Iterable[Sequence[int]]) -> "Profile":
        orders = tuple(
            order if isinstance(valuation, Table) else strict_order(valuation, hers)
            for valuation, order, hers in zip(self.instance.valuations, self.orders, nudges, strict=True)
        )
        return Profile(self.instance, orders, self.obstacles, self.monotone)


def profile_of(instance: Instance) -> Profile:
    nudges = nudges_for(len(instance.goods))
    named = [valuation for valuation in instance.valuations if not isinstance(valuation, Table)]
    tables: dict[Table, tuple[Order, str | None]] = {}
    orders, obstacles = [], []
    for agent, valuation in zip(instance.agents, instance.valuations, strict=True):
        if not isinstance(valuation, Table):
            orders.append(strict_order(valuation, nudges))
            continue
        if valuation not in tables:
            twin = next((other for other in named if _agrees(valuation, other)), None)
            tables[valuation] = (strict_order(twin, nudges), None) if twin else _table_order(valuation, instance)
        order, obstacle = tables[valuation]
        orders.append(order)
        if obstacle:
            obstacles.append(f"the table of {agent!r} {obstacle}")
    monotone = all(_is_monotone(table) for table, (_, obstacle) in tables.items() if obstacle)
    return Profile(instance, tuple(orders), tuple(obstacles), monotone)


def _table_order(table: Table, instance: Instance) -> tuple[Order, str | None]:
    from efx_symbolic.classifier import NoOrder, respecting_order

    ranks = respecting_order(table, goods=instance.goods)
    masks = range(len(table.values))
    if isinstance(ranks, NoOrder):
        return TableOrder(table.values, sorted(masks, key=table.values.__getitem__)), ranks.reason
    return TableOrder(table.values, sorted(masks, key=ranks.__getitem__)), None


def _agrees(table: Table, other: Valuation) -> bool:
    goods = range(table.number_of_goods)
    return all(value == other.value(g for g in goods if mask >> g & 1) for mask, value in enumerate(table.values))


def _is_monotone(table: Table) -> bool:
    values, goods = table.values, range(table.number_of_goods)
    return all(value <= values[mask | 1 << good] for mask, value in enumerate(values) for good in goods)
