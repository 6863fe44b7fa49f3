"""The state that all steps speak of, with its cores, tops and bottoms."""

from typing import Any

from smt_models.beyond.every_n.examples import ring_state, values_of
from smt_models.beyond.every_n.words import CORES, are_cores, calm, free_edge, progress
from smt_models.foundations.domination import efx_is_safe
from smt_models.foundations.rules import envied_core
from smt_models.prelude import *

x, y = agents("x y")
(g,) = goods("g")


class State:
    """An EFX allocation X with the cores K, a pool good h, and the free edge from e to w.

    The variables have these names in every lemma, so `apply` finds them by itself.
    """

    v, X, K = variable("v", PROFILE), variable("X", ALLOCATION), variable("K", CORES)
    rank, (e, w), (h,) = variable("rank", ORDER), agents("e w"), goods("h")
    hypotheses = standing(v) & efx(v, X) & are_cores(v, X, K)
    progress = progress(v, rank, X, w)
    calm = calm(v, rank, X, K, e, w)
    free_edge = free_edge(v, rank, X, K, e, w)
    large_pool = (HEADCOUNT >= 4) & (size(pool(X)) >= HEADCOUNT - 2)

    def __init__(self, p: Proof, *more: Term, state: dict[str, Any] | None = None, **example: Any) -> None:
        """Declare v, X, K and `more` of the variables. The example is `ring_state()`, unless told otherwise."""
        self.p, declared = p, (self.v, self.X, self.K, *more)
        for term in declared:
            p.fix(term.label, term.sort)
        p.assume(self.hypotheses)
        if self.h in set(more):
            p.assume(pool(self.X)[self.h])
        p.example(**values_of(declared, state or ring_state()) | example)

    def envies(self, i: Term, S: Term) -> Term:
        return envies(self.v, self.X, i, S)

    def envied(self, S: Term) -> Term:
        return envied(self.v, self.X, S)

    def safe(self, S: Term) -> Term:
        return safe(self.v, self.X, S)

    def core(self, j: Term) -> Term:
        return self.K[self.h][j]

    def top(self, j: Term) -> Term:
        return self.core(j) - self.h

    def bottom(self, j: Term) -> Term:
        return self.X[j] - self.core(j)

    def champion(self, S: Term, name: Term) -> None:
        """Name an agent who envies S, which is known to be envied."""
        self.p.obtain(opened(self.p, self.envied(S))[0], name)

    def core_of(self, S: Term, name: str, champion: Term) -> Term:
        """Name a core of the envied set S, and one of its champions."""
        Z = variable(name, SET)
        self.p.obtain(self.p.apply(envied_core, S=S, by=[envied]), Z)
        self.champion(Z, champion)
        return Z


def apart(Y: Term) -> Term:
    """No good is in two of the sets."""
    return forall([x, y, g], (Y[x][g] & Y[y][g]) >> x.eq(y))


@lemma("n-minus-3/words/bundles", "The bundles of an EFX allocation are safe and disjoint")
def bundles_of_efx(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X))
    p.show(forall(x, safe(v, X, X[x])) & apart(X))
    p.have(apart(X), efx, is_allocation)
    p.qed(efx_is_safe)
