"""What `improve` and `solve` make of the n-3 step."""

import json
import runpy
from pathlib import Path

import pytest
from oracles.champion_edges import ENVY, basic_edges, has_ties
from oracles.definitions import dominates, is_efx, pool_is_unenvied, pool_of
from solver.every_n.branches import IDS, SEEDS, rankings
from solver.every_n.ring_states import CLASSES, recast, ring_state
from solver.random_instances import instance_of

from efx_symbolic import improve, load_instance, solve
from efx_symbolic.cli import main
from efx_symbolic.instances.valuations import Additive
from efx_symbolic.solver import solving
from efx_symbolic.solver.orders.levels import Order
from efx_symbolic.solver.steps import theorems

stuck_ring = runpy.run_path(Path(__file__).parents[3] / "benchmarks" / "solve.py")["stuck_ring"]


def improved(state, order):
    result = improve(state, order=[state.agents[agent] for agent in order])
    bundles = result.instance.allocation
    pool_of(bundles, len(state.goods))
    assert result.dominates and is_efx(state.valuations, bundles)
    assert dominates(state.valuations, bundles, state.allocation, order)
    return result


@pytest.mark.parametrize("n", [6, 7, 8])
def test_improve_takes_one_step_and_names_it(n):
    cases = set()
    for state in (ring_state(n, seed) for seed in SEEDS[n]):
        for order in rankings(n)[:: 1 if n == 6 else 2]:
            result = improved(state, order)
            (step,) = result.steps
            assert not (result.losers and step.text.startswith("PI cycle"))
            cases.add(result.case)
    assert cases - {"3.6"} == IDS


@pytest.mark.parametrize("name", [*CLASSES, "mixed"])
def test_improve_takes_the_step_for_every_class(name):
    states = [recast(ring_state(6, seed), name) for seed in SEEDS[6]]
    cases = {improved(state, order).case for k, state in enumerate(states) for order in rankings(6)[k % 4 :: 4]}
    assert len(cases & IDS) >= 7


def test_the_stored_states_of_six_agents_are_improved():
    lines = (Path(__file__).parent / "aimed-states.jsonl").read_text().splitlines()
    for document in map(json.loads, lines):
        state = load_instance(document)
        if len(state.agents) == 6:
            order = [state.agents.index(name) for name in document["comment"].split("order ")[1].split(",")]
            assert improved(state, order).case in {"3.6", *IDS}


@pytest.mark.parametrize("envy", [False, True])
def test_a_ring_with_ties_is_improved(envy):
    state = load_instance(stuck_ring(7, envy=envy))
    tied = [Additive(tuple(value >> len(state.goods) for value in v.values)) for v in state.valuations]
    assert all(map(has_ties, tied))
    cases = {improved(instance_of(tied, state.allocation), order).case for order in rankings(7)}
    assert cases <= IDS


def test_when_the_vip_is_agent_n_the_rest_of_the_order_decides_who_loses():
    state = stuck_ring(6, envy=True)
    assert improve(state, order=["a6", "a5", "a4"]).losers == ("a4",)
    assert improve(state, order=["a6", "a4", "a5"]).losers == ("a5",)


def test_the_words_say_why_the_last_agent_may_lose():
    texts = {}
    for state in (ring_state(6, seed) for seed in SEEDS[6]):
        for order in rankings(6):
            result = improved(state, order)
            if result.losers and "/envy/" not in result.case:
                last, texts[result.case] = result.order[-1], result.steps[0].text
                assert texts[result.case].startswith(f"Nobody envies, and {last} is last in the order, so she may lose")
                assert result.losers == (last,) or result.case == "n-minus-3/last-agent"
    assert texts.keys() == {"n-minus-3/last-agent", "n-minus-3/ring", "n-minus-3/descent"}
    assert "Then n-minus-3/" in texts["n-minus-3/last-agent"]


def test_the_command_prints_the_id(tmp_path, capsys):
    path = tmp_path / "ring.json"
    path.write_text(json.dumps(stuck_ring(6, envy=True)))
    assert main(["improve", str(path), "--order", "a2"]) == 0
    assert capsys.readouterr().out.startswith("Step 1 [n-minus-3/envy/vip-second] a1 envies a6, and the champions")


def test_with_fewer_goods_left_no_step_is_promised():
    state = load_instance(stuck_ring(6, envy=False))
    result = improve(instance_of([Additive(v.values[:-1]) for v in state.valuations], state.allocation))
    assert result.status == "no-step"
    assert "the n-3 theorem promises a step only with at least 4 goods in the pool, which holds 3" in result.guarantee


@pytest.mark.parametrize("envy", [False, True])
def test_the_ring_of_the_benchmark_is_stuck(envy):
    """Its only cycle goes through all n agents, and needs at least n - 1 goods."""
    n = 6
    state = load_instance(stuck_ring(n, envy=envy))
    valuations, bundles, m = state.valuations, state.allocation, len(state.goods)
    pool = pool_of(bundles, m)
    assert len(pool) == n - 2 and is_efx(valuations, bundles) and pool_is_unenvied(valuations, bundles, m)
    assert not any(map(has_ties, valuations))
    edges = basic_edges(valuations, bundles, m)
    assert {(i, j) for i, j, _ in edges} == {((j + 1) % n, j) for j in range(n)}
    assert [(i, j) for i, j, label in edges if label is ENVY] == [(0, n - 1)] * envy


@pytest.mark.parametrize("envy", [False, True])
def test_comparisons_grow_as_the_cube_of_the_agents(monkeypatch, envy):
    calls, exceeds = [], Order.exceeds
    monkeypatch.setattr(Order, "exceeds", lambda *arguments: calls.append(None) or exceeds(*arguments))
    for n in (20, 40):
        calls.clear()
        assert improved(load_instance(stuck_ring(n, envy=envy)), range(n)[::-1]).case in IDS
        assert n**3 < len(calls) < 4 * n**3


def solved(state, **options):
    state = load_instance(state)
    result = solve(state, trace=True, **options)
    bundles, n = result.instance.allocation, len(state.agents)
    assert is_efx(state.valuations, bundles) and pool_is_unenvied(state.valuations, bundles, len(state.goods))
    assert len(result.unallocated) <= result.max_unallocated == n - 3
    assert result.theorem == "n-minus-3" and result.guarantee.endswith(f"(the n-3 theorem, for {n} agents)")
    return [step.case for step in result.steps]


@pytest.mark.parametrize("n", [6, 10])
def test_the_paper_method_takes_the_step(n):
    cases = solved(stuck_ring(n, envy=True), method="paper")
    assert IDS & set(cases) and set(cases) <= {"2.4", "3.6", "4.1", *IDS}


def test_the_default_method_takes_the_step_only_if_completion_fails(monkeypatch):
    ring = stuck_ring(6, envy=True)
    assert solved(ring) == ["greedy", "completion"]
    monkeypatch.setattr(solving, "complete", lambda _, bundles, __: bundles)
    assert solved(ring)[:3] == ["greedy", "completion", "n-minus-3/envy/vip-first"]


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_the_guarantee_needs_no_bounded_search(monkeypatch, method):
    monkeypatch.setattr(theorems, "basic_cycle", lambda _: None)
    monkeypatch.setattr(solving, "complete", lambda _, bundles, __: bundles)
    states = [state for n in (6, 7, 8) for state in (stuck_ring(n, envy=True), *(ring_state(n, k) for k in range(5)))]
    cases = {case for state in states for case in solved(state, method=method)}
    assert IDS & cases
