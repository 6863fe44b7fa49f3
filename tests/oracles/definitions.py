"""The definitions of fairness, word for word and slow. A valuation is anything with `value(bundle)`."""

from itertools import product


def strong_envies(valuations, bundles):
    """Every (i, j, g) such that i prefers j's bundle without g to her own."""
    return [
        (i, j, g)
        for i, v in enumerate(valuations)
        for j, bundle in enumerate(bundles)
        for g in sorted(bundle)
        if i != j and v.value(set(bundle) - {g}) > v.value(bundles[i])
    ]


def is_efx(valuations, bundles):
    return not strong_envies(valuations, bundles)


def is_envy_free(valuations, bundles):
    return all(v.value(other) <= v.value(own) for v, own in zip(valuations, bundles, strict=True) for other in bundles)


def is_ef1(valuations, bundles):
    return all(
        v.value(other) <= v.value(own) or any(v.value(set(other) - {g}) <= v.value(own) for g in other)
        for v, own in zip(valuations, bundles, strict=True)
        for other in bundles
    )


def pool_of(bundles, number_of_goods):
    """The unallocated goods. Fails unless the bundles are disjoint sets of goods."""
    held = [g for bundle in bundles for g in bundle]
    assert len(held) == len(set(held)) and set(held) <= set(range(number_of_goods))
    return set(range(number_of_goods)) - set(held)


def pool_is_unenvied(valuations, bundles, number_of_goods):
    pool = pool_of(bundles, number_of_goods)
    return all(v.value(pool) <= v.value(own) for v, own in zip(valuations, bundles, strict=True))


def dominates(valuations, new, old, order=None):
    """The first agent of the order whose value changes is better off in `new`."""
    order = range(len(valuations)) if order is None else order
    return [valuations[i].value(new[i]) for i in order] > [valuations[i].value(old[i]) for i in order]


def pareto_dominates(valuations, new, old):
    pairs = [(v.value(a), v.value(b)) for v, a, b in zip(valuations, new, old, strict=True)]
    return all(a >= b for a, b in pairs) and any(a > b for a, b in pairs)


def allocations(number_of_agents, number_of_goods, *, complete=True):
    """Every complete allocation, or every allocation."""
    for holders in product(range(number_of_agents + (not complete)), repeat=number_of_goods):
        yield tuple(frozenset(g for g, holder in enumerate(holders) if holder == i) for i in range(number_of_agents))
