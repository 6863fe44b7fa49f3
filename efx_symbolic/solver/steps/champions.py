"""Cores, and the champion graph of one allocation, built as far as a step looks at it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.solver.orders.levels import Bundle, Order, Threshold


def core(orders: Sequence[Order], bundle: Bundle, thresholds: Mapping[int, Threshold]) -> Bundle:
    """A part of `bundle` that none of these agents strongly envies, and that one envies if any envies `bundle`.

    One pass is enough: who does not strongly envy a set does not strongly envy a part of it.
    """
    for agent, threshold in thresholds.items():
        if orders[agent].exceeds(bundle, threshold):
            bundle = orders[agent].shrink(bundle, threshold)
    return bundle


class Edge(NamedTuple):
    """`source` envies `bundle`, a core of the bundle of `target` with `added` put in and `removed` taken out.

    The target is None when the bundle is a core of the pool.
    """

    source: int
    target: int | None
    bundle: Bundle
    added: Bundle = frozenset()
    removed: Bundle = frozenset()


class ChampionGraph:
    """Each set has one core here, and its champions are the agents who envy that core.

    The paper allows any core. The proofs need just one champion of each set, and that those who are not its
    champions do not envy the chosen core, so they hold of this smaller graph, which takes polynomial time to find.
    """

    def __init__(self, orders: Sequence[Order], bundles: Bundles, pool: Bundle, *, strict: bool = True) -> None:
        """Unless `strict`, ties are not broken: envy is envy by the agents' own values."""
        self.orders, self.bundles, self.pool = orders, bundles, pool
        self.agents = range(len(orders))
        self.thresholds = {
            agent: order.threshold(bundle) if strict else Threshold(order.ceiling(order.level(bundle)), None)
            for agent, (order, bundle) in enumerate(zip(orders, bundles, strict=True))
        }
        self._edges: dict[tuple[int, Bundle, Bundle], list[Edge]] = {}

    def envies(self, agent: int, bundle: Bundle) -> bool:
        return self.orders[agent].exceeds(bundle, self.thresholds[agent])

    def enviers(self, bundle: Bundle) -> list[int]:
        return [agent for agent in self.agents if self.envies(agent, bundle)]

    def core(self, bundle: Bundle) -> Bundle:
        return core(self.orders, bundle, self.thresholds)

    def is_efx(self) -> bool:
        return not any(self.envies(i, self.orders[i].reduced(bundle)) for i in self.agents for bundle in self.bundles)

    def edges_into(self, target: int, added: Bundle = frozenset(), removed: Bundle = frozenset()) -> list[Edge]:
        """The (added | removed)-champion edges. With neither they are the envy edges."""
        key = target, added, removed
        if key not in self._edges:
            bundle = self.bundles[target]
            if added or removed:
                bundle = self.core(bundle - removed | added)
            self._edges[key] = [Edge(agent, target, bundle, added, removed) for agent in self.enviers(bundle)]
        return self._edges[key]

    def champion_edges(self, target: int, good: int) -> list[Edge]:
        return self.edges_into(target, frozenset([good]))

    def taken(self, edges: Iterable[Edge]) -> Bundles:
        """The allocation after the source of each edge, in turn, has taken its bundle in place of her own."""
        bundles = list(self.bundles)
        for edge in edges:
            bundles[edge.source] = edge.bundle
        return tuple(bundles)

    def discard_set(self, edge: Edge) -> Bundle:
        """The goods of the target that the edge leaves behind. For a g-edge with no envy beside it, the bottom."""
        return frozenset() if edge.target is None else self.bundles[edge.target] - edge.bundle
