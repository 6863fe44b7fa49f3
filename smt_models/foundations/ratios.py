"""Two additive valuations compared: some good of a set is at least as good a buy as the whole set."""

from smt_models.definitions.valuation_classes import additive
from smt_models.foundations.valuations import R, g, good_by_good
from smt_models.prelude import *


@lemma("foundations/ratio", "A set that u values has a good that u values, with a ratio w/u no greater than the set's")
def least_ratio(p: Proof) -> None:
    u, w, (S,), (h,) = p.valuation(), p.valuation("w"), p.bundles("S"), goods("h")
    p.assume(additive(u), additive(w), u[S] > 0)
    p.show(exists(h, S[h] & (u[as_set(h)] > 0) & (w[as_set(h)] * u[S] <= w[S] * u[as_set(h)])))

    def is_dearer(R: Term) -> Term:
        at_least = (u[R] >= 0) & (w[R] * u[S] >= w[S] * u[R])
        return subset(R, S) >> (at_least & ((u[R] > 0) >> (w[R] * u[S] > w[S] * u[R])))

    good_by_good(p, is_dearer, S)
    p.specialize(p.goal, g)
    for each in (u, w):
        p.specialize(additive(each), R - g, g)
        p.specialize(additive(each), g)
    p.by_instances()
