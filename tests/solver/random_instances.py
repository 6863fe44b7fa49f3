"""Seeded instances of every class, rich in ties and zeros."""

from fractions import Fraction

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Multiplicative, Table, UnitDemand
from efx_symbolic.instances.values import EPS
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver.finishing.greedy import Greedy
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps.champions import ChampionGraph

NAMED_KINDS = ("additive", "budget-additive", "unit-demand", "multiplicative")
KINDS = (*NAMED_KINDS, "table")
PALETTES = (
    (0, 1),
    (0, 0, 1, 2, 3),
    (0, 1, 2, 5, 20, 100),
    tuple(range(1, 200)),
    (0, Fraction(1, 3), Fraction(1, 2), Fraction(5, 6), 1),
    (0, EPS, EPS * EPS, 1, 1 - 7 * EPS, 1 + 2 * EPS, 2),
    (1, 2**63 - 1, 2**63, 2**64, 10**40 + 1),
)


def subsets(number_of_goods):
    return [frozenset(g for g in range(number_of_goods) if mask >> g & 1) for mask in range(1 << number_of_goods)]


def as_table(valuation):
    return Table(tuple(map(valuation.value, subsets(valuation.number_of_goods))))


def random_valuation(chance, m, kinds=KINDS):
    kind, palette = chance.choice(kinds), chance.choice(PALETTES)
    values = tuple(chance.choice(palette) for _ in range(m))
    if kind == "table":
        return as_table(random_valuation(chance, m, NAMED_KINDS))
    if kind == "budget-additive":
        return BudgetAdditive(values, chance.choice(palette) + chance.choice(palette))
    if kind == "multiplicative":
        return Multiplicative(tuple(1 + value for value in values))
    return Additive(values) if kind == "additive" else UnitDemand(values)


def random_table(chance, m, *, monotone):
    values = [0]
    for mask in range(1, 1 << m):
        below = max(values[mask & ~(1 << g)] for g in range(m) if mask >> g & 1)
        values.append(below + chance.choice((0, 0, 1, 3)) if monotone else chance.randrange(6))
    return Table(tuple(values))


def instance_of(valuations, bundles=None):
    agents = tuple(f"a{i + 1}" for i in range(len(valuations)))
    goods = tuple(f"g{k + 1}" for k in range(valuations[0].number_of_goods))
    return Instance(agents, goods, tuple(valuations), bundles)


def random_instance(chance, n, m):
    return instance_of([random_valuation(chance, m, KINDS if m <= 5 else NAMED_KINDS) for _ in range(n)])


def random_bundles(chance, n, m):
    holders = [chance.randrange(n + 1) for _ in range(m)]
    return tuple(frozenset(g for g in range(m) if holders[g] == i) for i in range(n))


def no_complete_efx():
    """Two agents with one table, which is not monotone: a pair is worth 0 if it holds the last good, and else 2."""
    values = [(0 if 3 in bundle else 2) if len(bundle) == 2 else min(len(bundle), 1) for bundle in subsets(4)]
    return instance_of([Table(tuple(values))] * 2)


def strict_efx_graph(chance, instance, pool):
    """A greedy allocation of all but `pool` goods, from a random start. It is EFX in the strict orders."""
    orders = profile_of(instance).orders
    firsts = chance.sample(range(pool, len(instance.goods)), len(orders))
    ledger = Ledger(orders, tuple(frozenset({good}) for good in firsts), strict=True)
    ledger.pool -= set(range(pool))
    Greedy(ledger, Progress()).run()
    return ChampionGraph(orders, ledger.bundles(), instance.pool(ledger.bundles()))
