"""Envy edges, champion edges and basic PI cycles, word for word and slow."""

from itertools import combinations, permutations, product

from oracles.definitions import pool_of

ENVY = None  # the label of an envy edge; that of a champion edge is its pool good


def subsets(goods):
    return [frozenset(part) for size in range(len(goods) + 1) for part in combinations(sorted(goods), size)]


def basic_edges(valuations, bundles, number_of_goods):
    """Every (i, j, label) such that i envies j, or is a most envious agent of j's bundle with a pool good."""

    def enviers(S):
        return [i for i, v in enumerate(valuations) if v.value(S) > v.value(bundles[i])]

    edges = {(i, j, ENVY) for j, bundle in enumerate(bundles) for i in enviers(bundle)}
    for (j, bundle), g in product(enumerate(bundles), pool_of(bundles, number_of_goods)):
        for T in subsets(bundle | {g}):
            if not any(enviers(T - {h}) for h in T):
                edges |= {(i, j, g) for i in enviers(T)}
    return edges


def basic_cycles(number_of_agents, pool):
    """The edges of every possible basic PI cycle: one that uses no pool good twice. A loop is a cycle."""
    for length in range(1, number_of_agents + 1):
        for ring in permutations(range(number_of_agents), length):
            if ring[0] == min(ring):
                for labels in product([ENVY, *pool], repeat=length):
                    if all(labels.count(g) < 2 for g in pool):
                        yield set(zip(ring, (*ring[1:], ring[0]), labels, strict=True))


def has_basic_cycle(valuations, bundles, number_of_goods):
    edges = basic_edges(valuations, bundles, number_of_goods)
    return any(cycle <= edges for cycle in basic_cycles(len(bundles), pool_of(bundles, number_of_goods)))


def has_ties(valuation):
    """Whether two bundles have the same value under an additive valuation."""
    sums = [0]
    for value in valuation.values:
        sums += [total + value for total in sums]
    return len(set(sums)) < len(sums)
