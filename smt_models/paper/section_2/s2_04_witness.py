"""Lemma 2.4 with "exactly k goods left" for k = 0: every complete EFX allocation can be dominated.

The instance is credited to Chaudhury, Garg, Mehlhorn, Mehta and Misra; docs/errata.md says on what evidence.
"""

from collections.abc import Iterator, Sequence

from smt_models.language.witnesses import Witness, tie_free_table
from smt_models.prelude import *

WEIGHTS = (
    (0, 0, 0, 0, 0, 0, 6, 4, 0),
    (16, 4, 24, 4, 0, 34, 31, 0, 2),
    (10, 0, 18, 8, 20, 0, 29, 0, 6),
    (0, 0, 0, 0, 18, 20, 19, 0, 4),
)
BEST = (mask([6, 7]), mask([1, 2, 3]), mask([0, 4]), mask([5]))


def _subsets(goods: int) -> Iterator[int]:
    bundle = goods
    while bundle:
        yield bundle
        bundle = (bundle - 1) & goods
    yield 0


def complete_efx_allocations(profile: Sequence[AdditiveValues]) -> Iterator[tuple[int, ...]]:
    """All of them. Bundles are handed out in turn, and strong envy between two that are placed ends a branch."""
    goods = len(profile[0].weights)
    less_one = [
        [max((u[S ^ 1 << g] for g in range(goods) if S >> g & 1), default=0) for S in range(1 << goods)]
        for u in profile
    ]

    def extend(placed: tuple[int, ...], left: int) -> Iterator[tuple[int, ...]]:
        j = len(placed)
        if j == len(profile):
            yield placed
            return
        needed = max((less_one[j][S] for S in placed), default=0)
        options = [S for S in ([left] if j == len(profile) - 1 else _subsets(left)) if profile[j][S] >= needed]
        for i, own in enumerate(placed):
            options = [S for S in options if less_one[i][S] <= profile[i][own]]
        for S in options:
            yield from extend((*placed, S), left ^ S)

    return extend((), (1 << goods) - 1)


def every_complete_allocation_is_dominated(best: tuple[int, ...] = BEST) -> Witness:
    v, rank, (X, Y) = variable("v", PROFILE), variable("rank", ORDER), variables("X Y", ALLOCATION)
    profile, world = tuple(map(tie_free, WEIGHTS)), AdditiveWorld(4, 9)
    env = {v: profile, rank: (0, 1, 2, 3), Y: best}
    if not world.value(standing(v) & efx(v, Y) & pool(Y).ne(EMPTY), env):
        raise WitnessFailed("the dominating allocation is not a partial EFX allocation")
    complete = list(complete_efx_allocations(profile))
    if not all(world.value(dominates(v, rank, Y, X), {**env, X: allocation}) for allocation in complete):
        raise WitnessFailed("some complete EFX allocation is not dominated")
    return Witness(
        f"The EFX allocation in the table leaves the good m, and dominates all {len(complete)} complete EFX "
        "allocations, with the agents in their order. So for k = 0 the printed hypothesis holds, and the conclusion, "
        "at most -1 goods left, cannot. We credit this instance to Chaudhury, Garg, Mehlhorn, Mehta and Misra, whom "
        "the paper's introduction cites for such an instance; we could not compare the numbers with theirs. It "
        "extends one of Chaudhury, Garg and Mehlhorn for three agents.",
        tie_free_table("abcdefghm", WEIGHTS, best),
    )
