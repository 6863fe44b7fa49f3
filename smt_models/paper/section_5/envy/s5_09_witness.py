"""An allocation with envy at which the proof of Claim 5.9 does not give the cycle that the claim promises."""

from collections.abc import Sequence

from smt_models.language.witnesses import Witness, tie_free_table
from smt_models.paper.section_5.envy import context as c
from smt_models.prelude import *

GOODS = "abcdeijkpqgh"
SUBCASE_I = (
    (14, 3, 4, 6, 6, 0, 14, 0, 15, 4, 0, 0),
    (12, 3, 8, 4, 4, 8, 4, 2, 8, 3, 5, 7),
    (2, 8, 10, 3, 0, 8, 3, 3, 8, 2, 5, 5),
    (0, 3, 4, 0, 0, 7, 0, 0, 4, 4, 2, 3),
)


def _bundles(words: str) -> tuple[int, ...]:
    return tuple(mask(map(GOODS.index, word)) for word in words.split())


def printed_cycle_is_absent(rows: Sequence[Sequence[int]] = SUBCASE_I) -> Witness:
    held = _bundles("ab cde ijk pq")
    env = {
        c.v: tuple(map(tie_free, rows)),
        c.X: held,
        c.Xhat: _bundles("ad ih cg pq"),
        **{agent: k for k, agent in enumerate(c.AGENTS)},
        **{good: GOODS.index(good.label) for good in (c.g, c.h, c.b)},
        **dict(zip((c.Tg1, c.Tg2, c.Tg3, c.Th3, c.Z), _bundles("a c i i ad"), strict=True)),
    }
    world = AdditiveWorld(4, len(GOODS))
    third_is_next = c.most_envious_ignoring(c.v, c.X, c.a1, c.a3, c.Tg2 + c.Bg3)
    if not world.value(c.SUBCASES & c.SUBCASE_I & third_is_next, env):
        raise WitnessFailed("the hypotheses of Claim 5.9 do not hold")
    champions = [
        k + 1 for k, i in enumerate(c.AGENTS) if world.value(champions_with(c.v, c.X, i, c.a2, c.Bg3, c.Bg2), env)
    ]
    if champions != [1]:
        raise WitnessFailed(f"the (Bg3|Bg2)-champions of agent 2 are {champions}")
    if not world.value(champions_with(c.v, c.X, c.a2, c.a3, c.Bg2, c.Bg3), env):
        raise WitnessFailed("the PI cycle 2 -[Bg2]-> 3 -g-> 2 is absent")
    return Witness(
        "With Tg1 = {a}, Tg2 = {c}, Tg3 = Th3 = {i} and Z = {a, d} this is case B, subcase I, and 3 is most envious of "
        "Tg2+Bg3 when 1 is ignored. Yet only agent 1 is a (Bg3|Bg2)-champion of 2, so the cycle "
        "1 => 4 -g-> 3 -[Bg3]-> 2 -h-> 1 is absent. The PI cycle 2 -[Bg2]-> 3 -g-> 2 is present.",
        tie_free_table(GOODS, rows, held),
    )
