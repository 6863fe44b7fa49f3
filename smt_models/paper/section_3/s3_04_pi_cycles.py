"""Definition 3.4, and the instances that show how it must be read."""

from smt_models.kernel.finite import World
from smt_models.language.witnesses import Witness, tie_free_table
from smt_models.prelude import *

v, (X, Y) = variable("v", PROFILE), variables("X Y", ALLOCATION)
i, j, a1, a2, a3 = agents("i j a1 a2 a3")


def self_champion_is_no_pi_cycle(held: int = 0) -> Witness:
    """Definition 3.4 with i = j allowed. One agent, who holds `held`, and one good."""
    C, succ, (H, S, D) = variable("C", GROUP), variable("succ", SUCCESSOR), variables("H S D", SET_FOR_EACH)
    as_printed = forall([i, j], (C[i] & C[j]) >> disjoint(H[i], H[j]))
    printed_cycle = exists([C, succ, H, S, D], is_cycle(C, succ) & is_pi(v, X, C, succ, H, S, D) & as_printed)
    claim = standing(v) & efx(v, X) & has_basic_pi_cycle(v, X) & has_pi_cycle(v, X) & ~printed_cycle
    if not World(1, 1).value(claim, {v: (tie_free([1]),), X: (held,)}):
        raise WitnessFailed("the printed definition and Corollary 3.6 agree here")
    return Witness(
        "The one agent champions herself for the one good g. Corollary 3.6 calls this a PI cycle, but {g} meets "
        "itself, so with i = j allowed there is none.",
        tie_free_table("g", [[1]], [held]),
    )


def walk_with_a_repeated_agent(third: tuple[int, int, int] = (2, 0, 1)) -> Witness:
    """Definition 3.4 with a repeated agent. Each of three agents holds one good."""
    rows = ((1, 2, 3), (2, 1, 0), third)
    walk = all_of(champions_with(v, X, s, t, EMPTY, EMPTY) for s, t in ((a1, a2), (a2, a1), (a1, a3), (a3, a1)))
    all_gain = exists(Y, efx(v, Y) & forall(i, envies(v, X, i, Y[i])))
    instance = {v: tuple(map(tie_free, rows)), X: (1, 2, 4), a1: 0, a2: 1, a3: 2}
    if not World(3, 3).value(standing(v) & efx(v, X) & walk & ~all_gain, instance):
        raise WitnessFailed("there is no such walk, or everyone on it can gain")
    return Witness(
        "The envy edges 1 => 2 => 1 => 3 => 1 are a closed walk, but no EFX allocation is better for all three "
        "agents. So Lemma 3.5 does not extend to walks that repeat an agent.",
        tie_free_table("abc", rows, (1, 2, 4)),
    )


defined(
    "3.4",
    "Pareto-improvable cycles",
    *(is_cycle_set, is_cycle, is_pi, on_pi_cycle, has_pi_cycle, is_basic_pi, has_basic_pi_cycle),
    erratum=Erratum(
        "H_i and H_j are to be disjoint for all i and j, where i != j is meant: at i = j it would make every H_i "
        "empty. We also take the agents of a cycle to be distinct, as the proof of Lemma 3.5 does. That is no error; "
        "the second witness shows that it matters.",
        [self_champion_is_no_pi_cycle, walk_with_a_repeated_agent],
        kind="misprint",
    ),
)
