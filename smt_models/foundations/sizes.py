"""Sizes of sets, in the form in which ground reasoning takes them."""

from smt_models.foundations.counting import size_positive, size_without
from smt_models.foundations.valuations import R, g, good_by_good
from smt_models.prelude import *


@lemma("foundations/size/zero", "No size is negative, and only the empty set has size 0")
def size_zero(p: Proof) -> None:
    (S,) = p.bundles("S")
    p.show((size(S) >= 0) & size(S).eq(0).eq(S.eq(EMPTY)))
    p.apply(size_positive)


@lemma("foundations/size/union", "Sizes add up over disjoint sets")
def size_of_union(p: Proof) -> None:
    S, T = p.bundles("S T")
    p.assume(disjoint(S, T))
    p.show(size(S + T).eq(size(S) + size(T)))
    good_by_good(p, lambda R: disjoint(S, R) >> size(S + R).eq(size(S) + size(R)), T)
    p.instance(size_without, S + R, g)
    p.instance(size_without, R, g)
    p.instance(size_zero, R)
    p.by_instances()
