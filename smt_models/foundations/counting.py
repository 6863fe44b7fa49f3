"""Facts about the number of goods in a set."""

from smt_models.foundations.moves import MOST_AGENTS, numbered
from smt_models.prelude import *


@lemma("foundations/size/remove", "Removing a good lowers the size by one")
def size_without(p: Proof) -> None:
    (S,), (g,) = p.bundles("S"), p.goods("g")
    p.assume(S[g])
    p.show(size(S).eq(size(S - g) + 1))
    p.have((S - g + g).eq(S))


@lemma("foundations/size/positive", "Only the empty set has no positive size")
def size_positive(p: Proof) -> None:
    (S,) = p.bundles("S")
    p.show(S.eq(EMPTY) | (size(S) > 0))
    (R,), (g,) = bundles("R"), goods("g")
    with p.proving(~p.goal >> p.goal):
        minimal = p.smallest(R, R.ne(EMPTY) & (size(R) <= 0))
        p.obtain(exists(g, R[g]))
        p.instance(minimal, R - g)
        p.apply(size_without, S=R)


def _enough_goods(k: int, p: Proof) -> None:
    (S,), picked = p.bundles("S"), goods(numbered("g", k))
    p.assume(size(S) >= k)
    p.show(exists(picked, all_of(S[g] for g in picked) & distinct(*picked)))
    for g in picked:
        p.have(S.ne(EMPTY))
        p.obtain(exists(g, S[g]))
        p.apply(size_without, S=S, g=g)
        S = S - g
    p.exhibit(*picked)


ENOUGH_GOODS = family(
    "foundations/size/pick", "A set of size {} or more has that many goods", _enough_goods, range(1, MOST_AGENTS - 1)
)
