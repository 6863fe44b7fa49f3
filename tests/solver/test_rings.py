"""Lemma 4.2 as an algorithm, on coloured graphs that come from no allocation."""

import random
from collections import Counter

import pytest

from efx_symbolic.solver.steps.champions import Edge
from efx_symbolic.solver.steps.rings import cycle_or_ring


class Graph:
    """`sources[j, good]` are the champions of j, and `sources[j, None]` those who envy her."""

    def __init__(self, sources):
        self.sources = sources

    def edges_into(self, target):
        return [Edge(source, target, frozenset()) for source in self.sources.get((target, None), [])]

    def champion_edges(self, target, good):
        return [Edge(source, target, frozenset(), frozenset([good])) for source in self.sources[target, good]]


@pytest.mark.parametrize("linked", [False, True])
def test_it_finds_a_cycle_with_distinct_goods_unless_all_edges_lie_on_the_ring(linked):
    """One stray edge among all those of a ring is the hardest to find."""
    chance, outcomes = random.Random(0), Counter()
    for _ in range(1000):
        size = chance.randint(3, 9)
        agents, goods = chance.sample(range(size + linked), size + linked), list(range(size - 1))
        link = Edge(agents[0], agents[-1], frozenset()) if linked else None
        ring = {j: agents[(k - 1) % size] for k, j in enumerate(agents[:size])}
        merged = {link.target: link.source} if linked else {}
        sources = {(j, good): [ring[j]] for j in ring for good in goods}
        for good in goods * linked:
            sources[agents[1], good] = chance.sample([link.source, link.target], chance.randint(1, 2))
        for _ in range(chance.choice((0, 1, 1, 3, 50))):
            key = chance.choice(agents[:size]), chance.choice([None, *goods])
            sources[key] = [*sources.get(key, [])[: chance.randint(0, 2)], chance.choice(agents)]
        on_ring = all(
            good is not None and merged.get(i, i) == ring[j] for (j, good), some in sources.items() for i in some
        )
        cycle, found = cycle_or_ring(Graph(sources), goods, link)
        assert (bool(found), bool(cycle)) == (on_ring, not on_ring)
        assert {j: found[k - 1] for k, j in enumerate(found)} == (ring if on_ring else {})
        used = [good for edge in cycle for good in edge.added]
        assert len(set(used)) == len(used) and len({edge.source for edge in cycle}) == len(cycle)
        for edge, following in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            assert edge.target == following.source
            assert edge == link or edge.source in sources[edge.target, min(edge.added, default=None)]
        outcomes[on_ring] += 1
    assert min(outcomes[True], outcomes[False]) > 100
