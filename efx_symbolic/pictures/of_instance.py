"""The picture of an instance's allocation."""

from collections.abc import Iterable, Sequence

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers.names import suggestion
from efx_symbolic.pictures.champions import LARGEST_EXHAUSTED, AllChampions
from efx_symbolic.pictures.cycles import Path, generalized_cycle, shortest_basic_cycle
from efx_symbolic.pictures.lettering import short_names, wrapped
from efx_symbolic.pictures.picture import Link, Node, Picture, merged
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge

MOST_AGENTS = 10
MOST_POOL_GOODS = 6


class _Names:
    def __init__(self, instance: Instance) -> None:
        self.agents, self.goods = short_names(instance.agents), short_names(instance.goods)

    def listed(self, goods: Iterable[int], most: int = 8) -> str:
        names = [self.goods[good] for good in sorted(goods)]
        if len(names) > most:
            names[most - 1 :] = [f"+{len(names) - most + 1:,} more"]
        return ", ".join(names)

    def set(self, goods: Iterable[int], most: int = 8) -> str:
        return "{" + self.listed(goods, most) + "}"

    def link(self, edge: Edge, on_cycle: bool) -> Link:
        assert edge.target is not None
        if edge.removed:
            label = f"{self.set(edge.added, 3)} | {self.set(edge.removed, 3)}"
            return Link(edge.source, edge.target, "generalized", label, on_cycle)
        return Link(edge.source, edge.target, "champion" if edge.added else "envy", self.listed(edge.added), on_cycle)


def instance_picture(instance: Instance, goods: Sequence[str] | None = None) -> Picture:
    """`goods` names the pool goods whose champion edges are drawn; by default all."""
    bundles = instance.allocation
    if bundles is None:
        raise InputError('there is no "allocation" to draw; add one, or give it with --allocation')
    if len(bundles) > MOST_AGENTS:
        raise InputError(f"a picture holds at most {MOST_AGENTS} agents, not {len(bundles):,}")
    pool = instance.pool(bundles)
    drawn = _drawn_goods(instance, pool, goods)
    profile = profile_of(instance)
    if not profile.monotone:
        raise InputError("a champion graph needs monotone valuations; `efx classify` shows which table is not")

    graph = ChampionGraph(profile.orders, bundles, pool, strict=False)
    champions, names = AllChampions(graph), _Names(instance)
    edges = champions.basic_edges(drawn)
    cycle: Path = ()
    if graph.is_efx():
        cycle = shortest_basic_cycle(edges) or generalized_cycle(graph, edges + champions.bottom_edges(edges))
        outcome = _exchange(names, cycle) if cycle else "The edges drawn hold no PI cycle."
    else:
        outcome = "The allocation is not EFX, so no cycle is highlighted."

    caption = [f"Pool: {names.set(pool)}." if pool else "The pool is empty."]
    if drawn:
        caption[0] += " " + _coverage(champions, "" if len(drawn) == len(pool) else names.set(drawn))
    return Picture(
        "Champion graph",
        tuple(
            Node(agent, tuple(wrapped(names.set(bundle), 13, 150)))
            for agent, bundle in zip(names.agents, bundles, strict=True)
        ),
        merged(names.link(edge, edge in cycle) for edge in dict.fromkeys([*edges, *cycle])),
        (*caption, outcome),
    )


def _drawn_goods(instance: Instance, pool: frozenset[int], names: Sequence[str] | None) -> list[int]:
    if isinstance(names, str):
        raise InputError(f"goods must be a list of names, not the text {names!r}")
    index = {instance.goods[good]: good for good in sorted(pool)}
    for name in names or ():
        if name not in index:
            raise InputError(f"{name!r} is not a good of the pool{suggestion(name, index)}")
    drawn = sorted(pool if names is None else {index[name] for name in names})
    if len(drawn) > MOST_POOL_GOODS:
        raise InputError(
            f"a picture holds the champion edges of at most {MOST_POOL_GOODS} pool goods, not {len(drawn):,}; "
            "choose some with --good NAME"
        )
    return drawn


def _coverage(champions: AllChampions, only: str) -> str:
    goods = f" for {only}" if only else ""
    if champions.exhaustive:
        return f"All envy edges and all champion edges{goods} are drawn."
    return (
        f"All envy edges are drawn. Champion edges{goods} into a bundle of {LARGEST_EXHAUSTED} goods or more are "
        "those of one discard set; there may be others."
    )


def _exchange(names: _Names, cycle: Path) -> str:
    takes = "; ".join(f"{names.agents[edge.source]} takes {names.set(edge.bundle)}" for edge in cycle)
    return f"Along the PI cycle, {takes}. The result is EFX and Pareto dominates."
