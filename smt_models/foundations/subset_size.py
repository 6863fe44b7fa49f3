"""A subset has no more goods."""

from smt_models.foundations.counting import size_without
from smt_models.foundations.induction import R, induction
from smt_models.prelude import *


@lemma("foundations/size/subset", "A subset has no more goods")
def size_of_subset(p: Proof) -> None:
    (S, L), (g,) = p.bundles("S L"), goods("g")
    p.assume(subset(S, L))
    p.show(size(S) <= size(L))

    def no_smaller(R: Term) -> Term:
        return subset(S, R) >> (size(S) <= size(R))

    with induction(p, no_smaller) as holds_of, p.proving(R.ne(S) >> (size(S) <= size(R))):
        p.obtain(exists(g, R[g] & ~S[g]))
        p.apply(size_without, S=R)
        holds_of(R - g)
