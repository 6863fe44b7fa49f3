import math
import random
from fractions import Fraction
from itertools import product

import pytest
from oracles.definitions import is_efx
from solver.random_instances import (
    KINDS,
    as_table,
    instance_of,
    random_bundles,
    random_instance,
    random_valuation,
    subsets,
)

from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Multiplicative, UnitDemand
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.orders import tie_breaking
from efx_symbolic.solver.orders.levels import Order, Threshold
from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps.champions import ChampionGraph


def assert_fit_for_the_proofs(valuation, order):
    bundles = subsets(valuation.number_of_goods)
    above = {(s, t) for s, t in product(bundles, repeat=2) if order.exceeds(s, order.threshold(t))}
    rank = {s: sum((s, t) in above for t in bundles) for s in bundles}
    assert sorted(rank.values()) == list(range(len(bundles))), "a strict total order"
    assert sorted(bundles, key=order.key) == sorted(bundles, key=rank.get)
    for s, t in product(bundles, repeat=2):
        really = valuation.value(s) > valuation.value(t)
        assert ((s, t) in above) == (rank[s] > rank[t]) == (rank[s - t] > rank[t - s]), "cancelable"
        assert (s, t) in above or not (really or s > t), "monotone, and respects the values"
        assert order.exceeds(s, Threshold(order.ceiling(order.level(t)), None)) == really


@pytest.mark.parametrize("kind", KINDS)
def test_an_order_is_strict_cancelable_and_respects_the_values(kind):
    chance = random.Random(kind)
    for _ in range(25):
        valuation = random_valuation(chance, 4, [kind])
        profile = profile_of(instance_of([valuation]))
        assert_fit_for_the_proofs(valuation, profile.orders[0])
        assert_fit_for_the_proofs(valuation, profile.favouring_holders((frozenset({0, 2}),)).orders[0])


def test_equal_sums_of_nudges_are_told_apart():
    for valuation in (Additive((1,) * 5), Multiplicative((2,) * 5), Additive((0,) * 5)):
        assert_fit_for_the_proofs(valuation, tie_breaking.strict_order(valuation, [1, 2, 3, 4, 5]))


def test_one_function_has_one_order_however_it_is_written():
    written = [Multiplicative(values) for values in product((1, 2, 3), repeat=3)]
    for values in product(range(4), repeat=3):
        written += [Additive(values), UnitDemand(values), *(BudgetAdditive(values, budget) for budget in range(7))]
    by_function = {}
    for valuation in written:
        by_function.setdefault(as_table(valuation), []).append(valuation)
    for table, valuations in by_function.items():
        assert len(profile_of(instance_of([table, *valuations])).classes) == 1, valuations


def test_a_core_is_envied_if_its_set_is_and_never_strongly():
    chance = random.Random(1)
    for _ in range(150):
        instance = random_instance(chance, 3, chance.choice((5, 8)))
        bundles = random_bundles(chance, 3, len(instance.goods))
        orders = profile_of(instance).orders
        whole = frozenset(g for g in range(len(instance.goods)) if chance.random() < 0.7)
        for strict in (True, False):
            graph = ChampionGraph(orders, bundles, instance.pool(bundles), strict=strict)
            core = graph.core(whole)
            assert core <= whole
            assert bool(graph.enviers(core)) == bool(graph.enviers(whole))
            assert not any(graph.enviers(core - {good}) for good in core)


def test_the_ledger_adds_a_good_exactly_when_that_keeps_efx():
    chance = random.Random(2)
    answers = set()
    for _ in range(100):
        instance = random_instance(chance, 3, chance.choice((5, 8)))
        ledger = Ledger(profile_of(instance).orders, (frozenset(),) * 3, strict=False)
        for good in range(len(instance.goods)):
            agent = chance.randrange(3)
            wished = [bundle | {good} if i == agent else bundle for i, bundle in enumerate(ledger.bundles())]
            added = ledger.add_if_efx(agent, good)
            assert added == is_efx(instance.valuations, wished)
            answers.add(added)
    assert answers == {True, False}


def test_equal_valuations_with_different_tie_breaks_are_different_orders():
    profile = profile_of(instance_of([Additive((1, 1, 1))] * 3))
    assert len(profile.classes) == 1
    assert len(profile.favouring_holders(tuple(frozenset({good}) for good in range(3))).classes) == 3


@pytest.mark.parametrize("tiny", [0, Fraction(1, 10**40), Fraction(1, 2**57), Fraction(1, 2**58)])
def test_fractional_products_are_exact_where_their_leading_bits_agree(tiny):
    for factors in [
        (Fraction(3, 2), Fraction(4, 3), 2 + tiny, 2 - tiny, 1 + tiny),
        (Fraction(10, 9), Fraction(6, 5), Fraction(4, 3) + tiny, Fraction(10**400, 3), 1),
    ]:
        valuation = Multiplicative(factors)
        order = profile_of(instance_of([valuation])).orders[0]
        assert_fit_for_the_proofs(valuation, order)
        for bundle in subsets(5):
            assert valuation.value(bundle) == math.prod(factors[good] for good in bundle) - 1
            assert order.level(bundle) == Order.level(order, bundle)
