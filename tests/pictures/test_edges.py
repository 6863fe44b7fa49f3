"""The edges and cycles of a picture, against the paper's definitions."""

import json
import random
from itertools import combinations, permutations, product
from pathlib import Path

import pytest
from oracles.definitions import is_efx, pareto_dominates

from efx_symbolic import Additive, BudgetAdditive, Instance, Multiplicative, Table, UnitDemand, load_instance
from efx_symbolic.pictures.champions import AllChampions
from efx_symbolic.pictures.cycles import generalized_cycle, shortest_basic_cycle
from efx_symbolic.pictures.of_instance import instance_picture
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps.champions import ChampionGraph

STUCK = Path(__file__).parents[1] / "solver" / "stuck_states"


def subsets(goods):
    return [set(part) for size in range(len(goods) + 1) for part in combinations(goods, size)]


def envies(instance, i, bundle):
    return instance.valuations[i].value(bundle) > instance.valuations[i].value(instance.allocation[i])


def is_safe(instance, bundle):
    return not any(envies(instance, i, set(bundle) - {g}) for i in range(len(instance.agents)) for g in bundle)


def most_envious(instance, i, bundle):
    return any(envies(instance, i, part) and is_safe(instance, part) for part in subsets(bundle))


def basic_edges(instance):
    """(source, target, good), with None for envy."""
    X, pairs = instance.allocation, list(product(range(len(instance.agents)), repeat=2))
    envy = {(i, j, None) for i, j in pairs if envies(instance, i, X[j])}
    return envy | {(i, j, g) for i, j in pairs for g in instance.pool(X) if most_envious(instance, i, X[j] | {g})}


def shortest_cycle_length(edges, n):
    for length in range(1, n + 1):
        for ring in permutations(range(n), length):
            steps = [[g for i, j, g in edges if (i, j) == (ring[k - 1], ring[k])] for k in range(length)]
            for choice in product(*steps):
                goods = [g for g in choice if g is not None]
                if len(goods) == len(set(goods)):
                    return length
    return 0


def random_instance(rng):
    """Of every class. Ties and zeros are common."""
    n, m = rng.randint(1, 4), rng.randint(2, 8)
    holders = [*(k % n for k in range(m - 2)), rng.randint(0, n), n]
    valuations = []
    for i in range(n):
        values = [rng.randint(0, 5) + 2 * (holder == i) for holder in holders]
        kinds = [Additive(values)] * 4 + [BudgetAdditive(values, 9), UnitDemand(values)]
        kinds.append(Multiplicative([value + 1 for value in values]))
        if m <= 4:
            kinds.append(Table([sum(values[g] for g in range(m) if s >> g & 1) // 2 for s in range(1 << m)]))
        valuations.append(rng.choice(kinds))
    bundles = [{g for g in range(m) if holders[g] == i} for i in range(n)]
    return Instance("ABCD"[:n], "stuvwxyz"[:m], valuations, bundles)


def ring_instance(rng):
    """Each agent holds two goods, and covets one of the next agent's, so that long cycles occur."""
    n, spare = rng.randint(2, 4), rng.randint(1, 3)
    rows = [[rng.choice([0, 0, 0, 0, 1, 7]) for _ in range(2 * n)] + rng.choices([2, 3, 4], k=spare) for _ in range(n)]
    for i, row in enumerate(rows):
        row[2 * i] = row[2 * i + 1] = 5
        row[2 * (i + 1) % (2 * n)] = rng.randint(8, 10)
    goods = "pqrstuvwxyz"[: 2 * n + spare]
    return Instance("ABCD"[:n], goods, map(Additive, rows), [{2 * i, 2 * i + 1} for i in range(n)])


def test_all_basic_edges_and_a_shortest_basic_cycle_are_drawn():
    rng, lengths = random.Random(0), set()
    for make in [random_instance, ring_instance] * 200:
        instance = make(rng)
        links, expected = instance_picture(instance).links, basic_edges(instance)
        drawn = [
            (link.source, link.target, instance.goods.index(good) if good else None)
            for link in links
            if link.kind != "generalized"
            for good in link.label.split(", ")
        ]
        assert len(drawn) == len(expected) and set(drawn) == expected
        cycle = [link for link in links if link.on_cycle]
        if not is_efx(instance.valuations, instance.allocation):
            assert not cycle
        elif length := shortest_cycle_length(expected, len(instance.agents)):
            assert len(cycle) == length
            lengths.add(length)
        elif cycle:
            assert any(link.kind == "generalized" for link in cycle)
    assert lengths == {1, 2, 3, 4}


def cycle_of(instance):
    pool = instance.pool(instance.allocation)
    graph = ChampionGraph(profile_of(instance).orders, instance.allocation, pool, strict=False)
    champions = AllChampions(graph)
    edges = champions.basic_edges(sorted(pool))
    return shortest_basic_cycle(edges) or generalized_cycle(graph, edges + champions.bottom_edges(edges))


def test_each_cycle_meets_definition_3_4_and_improves():
    rng = random.Random(1)
    lines = [line for file in sorted(STUCK.glob("*.jsonl")) for line in file.read_text().splitlines()[:7]]
    stuck = [{key: json.loads(line)[key] for key in ("valuations", "allocation")} for line in lines]
    generalized = 0
    for instance in [*map(load_instance, stuck), *(make(rng) for make in [random_instance, ring_instance] * 100)]:
        X = instance.allocation
        if not is_efx(instance.valuations, X) or not (cycle := cycle_of(instance)):
            continue
        assert [edge.source for edge in cycle] == [edge.target for edge in (cycle[-1], *cycle[:-1])]
        assert len({edge.source for edge in cycle}) == len(cycle)
        assert not any(a.added & b.added for a, b in combinations(cycle, 2))
        available = [instance.pool(X), *((X[edge.target] | edge.added) - edge.bundle for edge in cycle)]
        Y = list(X)
        for edge in cycle:
            assert edge.removed <= X[edge.target] and not edge.added & X[edge.target]
            assert edge.bundle <= X[edge.target] - edge.removed | edge.added
            assert envies(instance, edge.source, edge.bundle) and is_safe(instance, edge.bundle)
            assert any(edge.added <= goods for goods in available)
            Y[edge.source] = edge.bundle
        instance.with_allocation(Y)  # which refuses bundles that overlap
        assert is_efx(instance.valuations, Y) and pareto_dominates(instance.valuations, Y, X)
        generalized += any(edge.removed for edge in cycle)
    assert generalized >= 10


@pytest.mark.parametrize(("size", "complete"), [(11, True), (12, False), (3000, False)])
def test_the_caption_says_whether_all_champions_are_drawn(size, complete):
    instance = Instance("A", [f"g{k}" for k in range(size + 1)], [Additive([1] * (size + 1))], [range(size)])
    picture = instance_picture(instance)
    assert ("all champion edges are drawn" in picture.caption[0]) == complete
    assert ("there may be others" in picture.caption[0]) != complete
    assert [(link.source, link.target, link.label) for link in picture.links] == [(0, 0, f"g{size}")]
    assert f"+{size - 7:,} more" in " ".join(picture.nodes[0].bundle)
