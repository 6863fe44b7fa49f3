"""Definitions 2.1 to 2.3, each with the formal definitions that stand for it."""

from smt_models.prelude import *

defined("2.1", "Cancelable valuations", cancelable)
defined(
    "2.2",
    "Nice cancelable valuations",
    *(nice_cancelable, standard, monotone, non_degenerate, respects),
    note="Both valuations are normalized and monotone, as the paper asks of all.",
)
defined("2.3", "Domination", dominates, is_order)


@lemma("2.2/non-degenerate", "A non-degenerate cancelable valuation is nice")
def non_degenerate_is_nice(p: Proof) -> None:
    u = p.valuation()
    p.assume(standard(u))
    p.show(nice_cancelable(u))
    p.have(respects(u, u), respects)
    p.qed(nice_cancelable)
