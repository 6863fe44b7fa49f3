"""Where the goods are: each is in the pool or in a bundle."""

from smt_models.definitions.literature import all_goods
from smt_models.foundations.moves import MOST_AGENTS, numbered
from smt_models.prelude import *


@lemma("foundations/pool/apart", "The pool shares no good with a bundle")
def apart(p: Proof) -> None:
    X, (i,) = p.allocation(), p.agents("i")
    p.show(disjoint(pool(X), X[i]))


@lemma("foundations/pool/owner", "A good outside the pool is in a bundle")
def owner(p: Proof) -> None:
    X, (g,), (i,) = p.allocation(), p.goods("g"), agents("i")
    p.assume(~pool(X)[g])
    p.show(exists(i, X[i][g]))


def _cover(n: int, p: Proof) -> None:
    X, a, (S,) = p.allocation(), p.agents(numbered("a", n)), p.bundles("S")
    p.assume(everyone(*a))
    p.show(subset(S, union([pool(X), *(X[i] for i in a)])))
    p.by_blocks(order=False)


COVER = family(
    "foundations/pool/cover", "The pool and the bundles of {} agents hold all goods", _cover, range(2, MOST_AGENTS + 1)
)


@lemma("foundations/all-goods", "There is a set of all goods")
def everything(p: Proof) -> None:
    (M,), (g,) = bundles("M"), goods("g")
    p.show(exists(M, all_goods(M)))
    p.exhibit(p.function("M", g, TRUE), by=[all_goods])
