"""Example 3.3: a champion graph, for the table of Example 2.5."""

from smt_models.paper.section_2.s2_05_example import SOURCE, TABLE_INSTANCE, X, a1, a2, a3, v
from smt_models.prelude import *

a, b, c, d, e, f, g = goods("a b c d e f g")


def _core_for(agent: Term, *core: Term) -> Term:
    return envies(v, X, agent, union(core)) & safe(v, X, union(core))


register(
    Computed(
        "3.3",
        "The example's six edges are in its champion graph",
        agents=3,
        goods=7,
        values=TABLE_INSTANCE,
        claim=all_of(
            [
                efx(v, X) & pool(X).eq(g),
                envies(v, X, a1, X[a2]),
                champions(v, X, a1, a2, g) & _core_for(a1, d),
                champions(v, X, a2, a1, g) & _core_for(a2, b, g),
                champions(v, X, a2, a3, g) & _core_for(a2, f, g),
                champions(v, X, a3, a1, g) & _core_for(a3, c, g),
                champions_with(v, X, a2, a3, union([a, b]), as_set(e)) & _core_for(a2, a, b, f),
            ]
        ),
        note=f"{SOURCE} It has ties, which the paper has assumed away by then.",
    )
)
