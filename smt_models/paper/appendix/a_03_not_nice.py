"""Proposition A.3: a submodular cancelable valuation that is not nice."""

from smt_models.definitions.valuation_classes import submodular
from smt_models.foundations.rules import cancel_good
from smt_models.paper.appendix.witnesses import GOODS, LOWER_TRIANGLE, UPPER_TRIANGLE, lower_triangle_is_nice
from smt_models.prelude import *
from smt_models.tables.words import cycle_text

u, w = variable("u", VALUATION), variable("w", VALUATION)
six = a, b, c, d, e, f = goods(" ".join(GOODS))

# (S, T, g) with S worth less than T. With g added to both sides, the three comparisons form a cycle.
_COMPARISONS = [
    (union([a, f]), union([b, e]), d),
    (union([d, e]), union([c, f]), b),
    (union([b, c]), union([a, d]), f),
]
_INEQUALITIES = distinct(*six) & all_of(u[S] < u[T] for S, T, _ in _COMPARISONS)


@lemma("A.3/three-inequalities", "No nice cancelable valuation has af < be, de < cf and bc < ad")
def three_inequalities(p: Proof) -> None:
    p.valuation()
    p.goods(" ".join(GOODS))
    p.assume(_INEQUALITIES)
    p.example(agents=1, goods=6, u=UPPER_TRIANGLE, **{name: good for good, name in enumerate(GOODS)})
    p.show(~nice_cancelable(u))
    with p.proving(nice_cancelable(u) >> FALSE):
        p.obtain(exists(w, standard(w) & respects(w, u)), by=[nice_cancelable])
        for (S, T, g), (following, _, h) in zip(_COMPARISONS, _COMPARISONS[1:] + _COMPARISONS[:1], strict=True):
            p.have(w[S] < w[T], respects)
            p.apply(cancel_good, w, S, T, g)
            p.have((T + g).eq(following + h), only=True)


def decide_both_readings() -> str:
    """The verdicts of the code behind `efx classify`."""
    from smt_models.tables.niceness import ForcedCycle, RespectingOrder, decide_niceness

    upper, lower = decide_niceness(UPPER_TRIANGLE), decide_niceness(LOWER_TRIANGLE)
    if not (isinstance(upper, ForcedCycle) and isinstance(lower, RespectingOrder)):
        raise WitnessFailed("the search for respecting orders disagrees about a reading of the matrix")
    cycle = "; ".join(cycle_text(UPPER_TRIANGLE, upper.bundles, GOODS))
    return f"the search finds a respecting order for the lower triangle, and for the upper one a forced cycle: {cycle}"


register(
    Computed(
        "A.3",
        "Some submodular cancelable valuation is not nice",
        agents=1,
        goods=6,
        values={u: UPPER_TRIANGLE, **{good: position for position, good in enumerate(six)}},
        claim=all_of([monotone(u), cancelable(u), submodular(u), *three_inequalities.hypotheses]),
        uses=[three_inequalities],
        search=decide_both_readings,
        note="The paper's table, read from above the diagonal, is monotone, cancelable and submodular, and meets the "
        "hypotheses of A.3/three-inequalities. So it is not nice.",
        erratum=Erratum(
            "The matrix of pairs is said to be symmetric, but has 154 at (a, f) and, in its grey copy below the "
            "diagonal, 156 at (f, a). The proof uses 154, and with 154 the proposition holds. With 156 the valuation "
            "would be nice.",
            [lower_triangle_is_nice],
            kind="misprint",
        ),
    )
)
