"""Allocations that nothing dominates, though the progress theorems, read literally, say that something does."""

from string import ascii_lowercase

from smt_models.definitions.tables import cancelability_witness, is_respecting_order, monotonicity_witness
from smt_models.kernel.finite import World
from smt_models.language.witnesses import Witness, agents_table, tie_free_table
from smt_models.prelude import *

v, X = variable("v", PROFILE), variable("X", ALLOCATION)


def everyone_is_content(agents: int, left: int) -> Witness:
    """Each agent holds one good, and values all non-empty bundles alike: the first at 2, the others at 1."""
    goods, (S,) = agents + left, bundles("S")
    values = tuple(min(bundle, 1) for bundle in range(1 << goods))
    # Ordering the bundles as binary numbers is additive and has no ties.
    ranks = range(1 << goods)
    if monotonicity_witness(values) or cancelability_witness(values) or not is_respecting_order(values, ranks):
        raise WitnessFailed("the order does not show that the valuation is nice cancelable")
    # An allocation that dominates X, in any order or in Pareto's sense, gives someone a bundle that she envies in X.
    stuck = efx(v, X) & envy_free(v, X) & size(pool(X)).eq(left) & forall(S, ~envied(v, X, S))
    profile = (tuple(2 * value for value in values), *[values] * (agents - 1))
    held = tuple(1 << i for i in range(agents))
    if not World(agents, goods).value(stuck, {v: profile, X: held}):
        raise WitnessFailed("some agent could be better off")
    rows = [[u[1 << good] for good in range(goods)] for u in profile]
    return Witness(
        f"The allocation is envy-free and leaves {left} of the goods, but no bundle is better for anyone, so nothing "
        "dominates it.",
        agents_table("Values are unit-demand: a bundle is worth its best good.", ascii_lowercase[:goods], rows, held),
    )


def nothing_left(agents: int) -> Witness:
    """Agent i holds good i, the only one that she values before ties are broken."""
    rows = [[int(good == i) for good in range(agents)] for i in range(agents)]
    held = tuple(1 << i for i in range(agents))
    stuck = standing(v) & efx(v, X) & envy_free(v, X) & ~pareto_improvable(v, X)
    if not AdditiveWorld(agents, agents).value(stuck, {v: tuple(map(tie_free, rows)), X: held}):
        raise WitnessFailed("the allocation has a Pareto improvement")
    return Witness(
        "The allocation is envy-free and leaves no good, and it has no Pareto improvement.",
        tie_free_table(ascii_lowercase[:agents], rows, held),
    )
