"""The rules that the prover cites need their hypotheses, and it proves no variant of an example that is false."""

from pathlib import Path

import pytest
from proof_variants import failure, without

from efx_symbolic.prover.conjectures.source import Source
from smt_models.catalog import catalog
from smt_models.language.entries import Lemma
from smt_models.tactics.blocks import Proof
from smt_models.tactics.finding import proofs, task_of

TRUE = Path(__file__).parents[2] / "examples" / "lemmas" / "true"


@pytest.mark.parametrize(
    ("id", "position"),
    [
        ("additive", 1),
        ("submodular", 0),
        ("cancel-with-ties/part", 1),
        ("size/union", 0),
        ("headcount/2", 0),
        ("average", 2),
        ("trade/1", 0),
        ("trade/2", -1),
        ("cut", 0),
        ("sum/linear", 2),
        ("sum/bundles", 1),
        ("sum/but-two/above", 1),
        ("share/above", 0),
        ("sum/shift", 3),
        ("ratio", 2),
        ("rotation/source", 0),
    ],
)
def test_a_rule_fails_without_a_hypothesis(id, position):
    assert failure(without(catalog()[f"foundations/{id}"], position))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "id", "position"),
    [
        ("envied_pool_pareto", "envied-pool-pareto", 2),
        ("two_agents_pareto", "two-agents-pareto", 3),
        ("three_envy_free_pareto", "three-envy-free-pareto", 3),
        ("fairness", "feed-a-source", 3),
        ("cancelable_mms_feasible", "cancelable-mms-feasible", 1),
        ("shares", "ef1-prop1", 2),
        ("shares", "count-the-poor", 1),
        ("shares", "equal-budgets", 2),
        ("potentials", "pareto-optimal-sink", 0),
        ("potentials", "nash-gift", 3),
    ],
)
def test_no_steps_are_found_for_a_false_variant(file, id, position):
    p = Proof()
    without(Source.read(str(TRUE / f"{file}.py")).lemmas()[id], position).script(p)
    assert not any(proofs(task_of(p, [entry for entry in catalog().values() if isinstance(entry, Lemma)], 600_000)))
