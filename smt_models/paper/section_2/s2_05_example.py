"""Example 2.5, on the paper's table of three agents."""

from smt_models.kernel.finite import World
from smt_models.language.witnesses import Witness, agents_table
from smt_models.prelude import *

v, X = variable("v", PROFILE), variable("X", ALLOCATION)
i, a1, a2, a3 = agents("i a1 a2 a3")
c, d, e = goods("c d e")


SOURCE = "The instance is the paper's, from its table of three agents and seven goods."
GOOD_NAMES = "abcdefg"
TABLE = ((1, 2, 3, 7, 0, 0, 0), (1, 3, 0, 6, 1, 3, 4), (0, 0, 5, 0, 3, 3, 2))


def bundle(names: str) -> int:
    return mask(map(GOOD_NAMES.index, names))


HELD = (bundle("abc"), bundle("d"), bundle("ef"))
TABLE_INSTANCE: dict[Term, object] = {
    v: tuple(map(AdditiveValues, TABLE)),
    X: HELD,
    **{agent: k for k, agent in enumerate((a1, a2, a3))},
    **{good: k for k, good in enumerate(goods(" ".join(GOOD_NAMES)))},
}


def not_most_envious(agent: int = 2) -> Witness:
    """Example 2.5. Agents are numbered from 1, as in the paper."""
    S, values = variable("S", SET), AdditiveValues(TABLE[agent - 1])
    if World(3, 7).value(most_envious(v, X, i, S), {**TABLE_INSTANCE, i: agent - 1, S: bundle("cde")}):
        raise WitnessFailed(f"agent {agent} is most envious of {{c, d, e}}")
    return Witness(
        f"Agent {agent} values {{c, e}} at {values[bundle('ce')]} and her own bundle at {values[HELD[agent - 1]]}. "
        "Each subset of {c, d, e} that she envies is strongly envied.",
        agents_table("Values are additive. The table is the paper's.", GOOD_NAMES, TABLE, HELD),
    )


register(
    Computed(
        "2.5",
        "Agents 1 and 3 are the most envious of {c, d, e}",
        agents=3,
        goods=7,
        values=TABLE_INSTANCE,
        claim=all_of(
            [
                forall(i, most_envious(v, X, i, union([c, d, e])).eq(i.eq(a1) | i.eq(a3))),
                is_discard_set(v, X, a1, union([c, d, e]), union([c, e])),
                is_discard_set(v, X, a3, union([c, d, e]), as_set(d)),
            ]
        ),
        erratum=Erratum(
            "The example names agent 2 as most envious of {c, d, e}, through {c, e}. She is not; agent 3 is.",
            [not_most_envious],
            kind="misprint",
        ),
        note=SOURCE,
    )
)
