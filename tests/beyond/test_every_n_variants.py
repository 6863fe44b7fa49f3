"""False variants of the theorem for every n are not proved. Where a concrete state refutes one, that is shown too."""

import json
import re
import sys
from itertools import count
from pathlib import Path

import pytest
from proof_variants import changed, failure, without

from smt_models.beyond.every_n import cores, labels, showing_progress, step_4_envy, theorem
from smt_models.beyond.every_n.ring import Ring
from smt_models.catalog import catalog
from smt_models.definitions.additive import AdditiveValues, AdditiveWorld, mask, tie_free
from smt_models.definitions.allocations import efx
from smt_models.definitions.progress import pareto_improvable
from smt_models.definitions.valuations import cancelable, monotone, non_degenerate, standing
from smt_models.foundations.cores import CORE
from smt_models.kernel.finite import World
from smt_models.language.entries import Lemma
from smt_models.language.formulas import exists, forall
from smt_models.language.sets import HEADCOUNT, place, pool, size
from smt_models.language.variables import agents
from smt_models.paper.section_2.s2_04_witness import BEST, WEIGHTS

v, X, (x, y) = Ring.v, Ring.X, agents("x y")


def replacing(lemma, old, new):
    assert any(hypothesis is old for hypothesis in lemma.hypotheses)
    return changed(lemma, hypotheses=lambda all: [new if hypothesis is old else hypothesis for hypothesis in all])


def refutes(lemma, world, **values):
    env = {variable: values[variable.label] for variable in lemma.variables}
    return all(world.value(h, env) for h in lemma.hypotheses) and not world.value(lemma.conclusion, env)


def efx_allocations(profile, least):
    """All EFX allocations of additive agents in which each has at least her value in `least`, by brute force."""
    goods = range(len(profile[0].weights))
    sets = range(1 << len(goods))
    less_one = [[max((u[S ^ 1 << g] for g in goods if S >> g & 1), default=0) for S in sets] for u in profile]

    def fits(i, S, j, T):
        return not S & T and less_one[i][T] <= profile[i][S] and less_one[j][S] <= profile[j][T]

    def extend(placed, options):
        if not options:
            yield placed
            return
        i = len(placed)
        for S in options[0]:
            rest = [[T for T in later if fits(i, S, j, T)] for j, later in enumerate(options[1:], i + 1)]
            if all(rest):
                yield from extend((*placed, S), rest)

    return list(extend((), [[S for S in sets if u[S] >= bound] for u, bound in zip(profile, least, strict=True)]))


# One pool good fewer


def test_progress_is_not_proved_with_n_minus_3_pool_goods():
    enough, fewer = (size(pool(X)) >= HEADCOUNT - k for k in (2, 3))
    assert "could not show" in failure(replacing(theorem.progress, enough, fewer))


def test_n_minus_3_goods_give_no_labels():
    enough, fewer = (size(labels.exist.variables[0]) >= HEADCOUNT - k for k in (2, 3))
    variant = replacing(labels.exist, enough, fewer)
    assert "could not show" in failure(variant)
    assert refutes(variant, World(4, 2), U=0b1, w=0, root=1)


def test_four_agents_can_leave_one_good_in_an_allocation_that_nothing_dominates():
    profile = tuple(map(tie_free, WEIGHTS))
    rivals = efx_allocations(profile, [profile[0][BEST[0]], 0, 0, 0])
    best = max(rivals, key=lambda Y: [u[S] for u, S in zip(profile, Y, strict=True)])
    assert AdditiveWorld(4, 9).value(standing(v) & efx(v, X) & size(pool(X)).eq(1), {v: profile, X: best})


def test_the_theorem_is_not_proved_with_n_minus_4_goods_or_for_two_agents():
    stronger = changed(
        theorem.n_minus_3, conclusion=lambda old: exists(X, efx(v, X) & (size(pool(X)) <= HEADCOUNT - 4))
    )
    assert "could not show" in failure(stronger)
    assert "could not show" in failure(replacing(theorem.n_minus_3, HEADCOUNT >= 3, HEADCOUNT >= 2))


# No cancelability

UNCANCELABLE = forall(x, monotone(v[x]) & non_degenerate(v[x]))


def test_progress_is_not_proved_without_cancelability():
    assert "could not show" in failure(replacing(theorem.progress, standing(v), UNCANCELABLE))


def test_without_cancelability_a_champion_need_not_want_the_top_with_her_own_bottom():
    """Each of two agents prefers larger sets. Among pairs she likes the other's core best, and then her own bundle."""
    own, chosen = (mask([0, 1]), mask([2, 3])), (mask([0, 4]), mask([2, 4]))
    tables = tuple(
        tuple(100 * S.bit_count() + {chosen[1 - i]: 60, own[i]: 50}.get(S, S) for S in range(32)) for i in (0, 1)
    )
    variant, world = replacing(cores.own_bottom, standing(v), UNCANCELABLE), World(2, 5)
    assert refutes(variant, world, v=tables, X=own, K=(chosen,) * 5, h=4, a=1, j=0)
    assert not world.value(cancelable(v[x]), {v: tables, x: 1})
    assert "could not show" in failure(variant)


# A Pareto improvement in place of domination


def test_progress_is_not_proved_as_a_pareto_improvement():
    assert "could not show" in failure(changed(theorem.progress, conclusion=lambda _: pareto_improvable(v, X)))


def test_three_agents_with_n_minus_2_pool_goods_can_have_no_pareto_improvement():
    lines = (Path(__file__).parents[1] / "solver" / "stuck_states" / "three-envy-no-pareto.jsonl").read_text()
    stuck = json.loads(lines.splitlines()[0])
    profile = tuple(AdditiveValues(list(row.values())) for row in stuck["valuations"].values())
    held = tuple(mask(int(good[1:]) - 1 for good in bundle) for bundle in stuck["allocation"].values())
    assert AdditiveWorld(3, 8).value(standing(v) & size(pool(X)).eq(1), {v: profile, X: held})
    assert efx_allocations(profile, [u[S] for u, S in zip(profile, held, strict=True)]) == [held]


@pytest.mark.slow
@pytest.mark.parametrize("case", [step_4_envy.vip_first, step_4_envy.vip_second])
def test_a_move_with_a_loser_needs_its_vip_to_come_first(case):
    assert "could not show" in failure(without(case, -2))


# A threshold forgotten


def test_a_move_is_not_efx_if_one_agent_is_forgotten():
    content = showing_progress.stays_efx.hypotheses[-1]
    variant = replacing(showing_progress.stays_efx, content, forall([x, y], place(x).eq(1) | content.args[-1]))
    assert refutes(variant, AdditiveWorld(2, 3), v=(tie_free([9, 1, 1]), tie_free([0, 1, 1])), X=(1, 6), Y=(0, 6))
    assert failure(variant)


@pytest.mark.slow
def test_the_vip_2_needs_the_thresholds_of_both_1_and_n():
    def script(p):
        apply = p.apply

        def for_agent_1_alone(rule, *values, **named):
            if rule is CORE[2]:
                S, u, _, threshold, _ = values
                return apply(CORE[1], S, u, threshold)
            return apply(rule, *values, **named)

        p.apply = for_agent_1_alone
        step_4_envy.vip_second.script(p)

    assert re.match(r"showing_progress.py.*could not show: safe", failure(Lemma("variant", "", script)))


MOVES = {
    "free-edge": 1,
    "shortcut": 2,
    "ring/cycle": 1,
    "last-agent/trade": 1,
    "calm/first": 2,
    "calm/second": 1,
    "envy/vip-first": 2,
    "envy/vip-second": 2,
    "envy/one-loser": 2,
}


@pytest.mark.slow
@pytest.mark.parametrize(("id", "which"), [(id, k) for id, number in MOVES.items() for k in range(number)])
def test_each_move_fails_if_nobody_moves(id, which, monkeypatch):
    """So no move stands in a case that the solver can see to be contradictory."""
    lemma, calls = catalog()[f"n-minus-3/{id}"], count()

    def move(s, holds, gainer):
        showing_progress.move(s, X[x] if next(calls) == which else holds, gainer)

    monkeypatch.setattr(sys.modules[lemma.script.__module__], "move", move)
    assert re.match(r"showing_progress.py.*could not show", failure(lemma))
    assert next(calls) == MOVES[id]
