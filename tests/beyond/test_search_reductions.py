"""The reductions of the search are proved and logged, and their false variants are refuted and not proved."""

from itertools import product

import pytest
from proof_variants import changed, failure, without

from efx_symbolic import check, verify
from smt_models.beyond import search_reductions as search
from smt_models.catalog import catalog
from smt_models.definitions.allocations import efx
from smt_models.definitions.progress import dominated, pareto_improvable
from smt_models.kernel.finite import World
from smt_models.language.formulas import exists, forall
from smt_models.language.sets import EMPTY, pool

OURS = {id for id in catalog() if id.partition("/")[0] == "search"}
ONE, NONE = (0, 1), (0, 0)  # the values of no good and of the only good
FLAT, FIRST = (0, 0, 0, 0), (0, 1, 0, 1)  # of the four sets of two goods


# A state for each lemma, in which its conclusion fails, and of its hypotheses only the one at that position.
NEEDED = [
    (search.back, 0, 2, {"v": (FIRST, FIRST), "strict": (FLAT, FLAT), "X": (0, 3)}),
    (search.no_empty_bundle, 0, 1, {"v": ((0, -1), (0, -1)), "X": (0, 0), "k": 0}),
    (search.no_empty_bundle, 2, 1, {"v": (ONE, ONE), "X": (0, 1), "k": 0}),
    (search.earlier_loser, 0, 1, {"v": (ONE, ONE), "rank": (1, 2), "X": (0, 0), "Y": (0, 1), "k": 1}),
    (search.earlier_loser, 1, 1, {"v": (ONE, ONE), "rank": (1, 2), "X": (1, 0), "Y": (1, 1), "k": 1}),
    (search.loser, 0, 1, {"v": (NONE, NONE), "X": (1, 0), "Y": (0, 1), "k": 0}),
    (search.loser, 1, 1, {"v": (ONE, ONE), "X": (0, 0), "Y": (1, 0), "k": 0}),
    (
        search.renaming,
        3,  # the goods are renamed in the allocation, but not in the valuations
        3,
        {"v": (FIRST * 2, FLAT * 2), "renamed": (FIRST * 2, FLAT * 2), "X": (1, 6), "Y": (2, 5)}
        | {"agent": (0, 1), "old_agent": (0, 1), "good": (1, 0, 2), "old_good": (1, 0, 2)}
        | {"image": (0, 2, 1, 3, 4, 6, 5, 7)},
    ),
]


@pytest.mark.slow
def test_all_are_proved_for_any_size_and_their_log_has_no_hole(tmp_path):
    results = {result.id: result for result in verify("search", jobs=1, log=tmp_path / "log").results}
    for id in OURS:
        assert results[id].status == "proved" and results[id].scope == {"goods": "any", "agents": "any"}
        assert results[id].satisfiable.startswith("they hold in an example")
    outcome = check(tmp_path / "log", jobs=1)
    (log,) = outcome.certificates
    assert outcome.ok and {result.id for result in log.results if not result.has_hole} == results.keys()


@pytest.mark.parametrize(("lemma", "position", "goods", "state"), NEEDED, ids=lambda x: getattr(x, "id", ""))
def test_a_hypothesis_is_needed(lemma, position, goods, state):
    world, env = World(2, goods), {x: state[x.label] for x in lemma.variables}
    assert [k for k, hypothesis in enumerate(lemma.hypotheses) if not world.value(hypothesis, env)] == [position]
    assert not world.value(lemma.conclusion, env)
    assert "could not show" in failure(without(lemma, position))


@pytest.mark.parametrize(
    ("lemma", "position"),
    [
        (search.no_ties, 0),  # what respects a negative value is not monotone
        (search.favouring, 1),  # the empty set does not beat itself
        (search.keeping_efx, 2),  # without ties, whoever has nothing strongly envies any two goods
    ],
    ids=lambda x: getattr(x, "id", ""),
)
def test_ties_cannot_be_broken_without_a_hypothesis(lemma, position):
    assert "could not show" in failure(without(lemma, position))


def test_what_is_efx_with_ties_need_not_stay_so():
    v, strict, X = search.back.variables
    converse = efx(v, X) >> efx(strict, X)
    world, env = World(2, 2), {v: (FLAT, FLAT), strict: ((0, 1, 2, 3),) * 2, X: (0, 3)}
    assert world.value(search.back.hypotheses[0], env) and not world.value(converse, env)
    assert "could not show" in failure(changed(search.back, conclusion=lambda _: converse))


@pytest.mark.parametrize("lemma", [search.greatest, search.above], ids=lambda lemma: lemma.id)
def test_a_greatest_allocation_is_not_shown_to_be_complete(lemma):
    X = search.X
    assert "could not show" in failure(
        changed(lemma, conclusion=lambda old: exists(X, old.args[-1] & pool(X).eq(EMPTY)))
    )


def test_with_ties_a_least_pool_is_more_than_being_undominated():
    (v, rank), X = search.greatest.variables, search.X
    world, env = World(2, 2), {v: (FLAT, FLAT), rank: (1, 2)}
    assert world.value(forall(X, ~dominated(v, rank, X) & ~pareto_improvable(v, X)), env)
    least = efx(v, X) & search.has_least_pool(v, X)
    found = [held for held in product(range(4), repeat=2) if world.value(least, env | {X: held})]
    assert found == [(0, 3), (1, 2), (2, 1), (3, 0)]
