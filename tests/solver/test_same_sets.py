"""The solver names the sets that the proofs name, and every fact that a proof uses is true of the solver's sets.

This is what carries "the case closes" over to "the step cannot get stuck".
"""

import json
from collections import Counter
from pathlib import Path

import pytest

from efx_symbolic import load_instance
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps import deep_step
from efx_symbolic.solver.steps.champions import ChampionGraph
from smt_models.beyond.progress import envy, envy_free, named_sets
from smt_models.catalog import catalog
from smt_models.definitions.additive import mask
from smt_models.definitions.valuations import standing
from smt_models.kernel.finite import World
from smt_models.language.printing import text
from smt_models.tactics.blocks import run

ROOTS = {3: "6.1", 4: "5.1", 5: "five-agents"}
STATES = sorted((Path(__file__).parent / "stuck_states").glob("*.jsonl"))


class Recorded:
    """A reader that keeps every set that it returns."""

    def __init__(self, reader):
        self.reader, self.n, self.sets = reader, reader.n, []

    def __getattr__(self, name):
        def operation(*args):
            self.sets.append(getattr(self.reader, name)(*args))
            return self.sets[-1]

        return operation


class Sums:
    def __init__(self, weights):
        self.weights = weights

    def __getitem__(self, bundle):
        return sum(weight for good, weight in enumerate(self.weights) if bundle >> good & 1)


@pytest.fixture(scope="module")
def symbolic():
    """For a case: its recorded reader, the second argument of its named sets, and its final query."""
    cases = {}

    def read(id, name):
        def recording(reader, argument):
            cases[id] = [Recorded(reader), argument]
            return getattr(named_sets, name)(*cases[id])

        if id not in cases:
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(envy_free if name == "envy_free_sets" else envy, name, recording)
                query = run(catalog()[id], outline=True).queries[-1]
            cases[id].append(query)
        return cases[id]

    return read


def cases_reached(graph, tops):
    """Each case that applies: its ID below the root, its named sets, and the agents in its order."""
    envy_edges = [(edge.source, agent) for agent in graph.agents for edge in graph.edges_into(agent)]
    if not envy_edges:
        g = min(graph.pool)
        pattern = tuple(graph.enviers(tops[agent, g] | {g})[0] + 1 for agent in graph.agents)
        first, order = envy_free.patterns(len(pattern))[pattern]
        yield f"envy-free/champions-{''.join(map(str, first))}", "envy_free_sets", [agent - 1 for agent in order]
        return
    first, last = envy_edges[0]
    yield "envy/structure/tops", "structure_sets", [first, *(a for a in graph.agents if a not in (first, last)), last]
    if len(envy_edges) == 1 and (chain := deep_step._chain(graph, tops, first, last)):
        for vip in range(1, len(chain) + 1):
            yield f"envy/vip-{vip}", "vip_sets", chain


def compare(instance, symbolic):
    """Yield the name of each family of sets that was compared."""
    graph = ChampionGraph(profile_of(instance).orders, instance.allocation, instance.pool(instance.allocation))
    plain = deep_step._Reader(graph, list(graph.agents))
    own = named_sets.own_thresholds(plain)
    tops = {(a, g): plain.top(graph.bundles[a], frozenset([g]), own) for a in graph.agents for g in graph.pool}
    for case, name, order in cases_reached(graph, tops):
        terms, argument, query = symbolic(f"{ROOTS[len(order)]}/{case}", name)
        concrete, s = Recorded(deep_step._Reader(graph, list(order), tops)), terms.reader._s
        env = {s.v: tuple(Sums(u.values) for u in instance.valuations), s.X: tuple(map(mask, graph.bundles))}
        env |= dict(zip((*s.agents, *s.goods), (*order, *sorted(graph.pool)), strict=True))
        if name != "vip_sets":
            renamed = concrete.reader.renamed_tops()
            env |= {top: mask(renamed[key]) for key, top in argument.items()}
            argument = {key: renamed[key] for key in argument}
        try:
            bundles = getattr(named_sets, name)(concrete, argument)
        except deep_step._SecondChampionError:
            continue
        world = World(len(order), len(instance.goods))
        for term, goods in zip(terms.sets, concrete.sets, strict=True):
            if term.op in ("var", "single"):
                env.setdefault(term.free[0], mask(goods) if term.op == "var" else min(goods))
            assert world.value(term, env) == mask(goods), text(term)
        assert [world.value(term, env) for term in query.moves.bundles] == list(map(mask, bundles))
        for fact in query.facts:
            assert fact is standing(s.v) or world.value(fact, env), (case, text(fact))
        yield name


@pytest.mark.slow
def test_the_facts_of_each_case_hold_of_the_concrete_sets(symbolic):
    lines = [line for path in STATES for line in path.read_text().splitlines()[:6]]
    compared = Counter(name for line in lines for name in compare(load_instance(json.loads(line)), symbolic))
    assert set(compared) == {"envy_free_sets", "structure_sets", "vip_sets"}
