"""Definitions 3.1 and 3.2: the champion graph, whose basic edges are generalized edges."""

from smt_models.foundations.domination import efx_is_safe
from smt_models.foundations.rules import most_envious_envies, witness
from smt_models.paper.section_2.s2_06_to_11_champions import with_pool_good
from smt_models.prelude import *

defined("3.1", "Generalized champions", champions_with, note="The conditions on H and S are part of the relation.")
defined(
    "3.2",
    "The champion graph",
    *(envies, champions, champions_with, is_basic_edge),
    note="3.2/envy-edge and 3.2/champion-edge prove that basic edges are generalized edges.",
)


@lemma("3.2/champion-edge", "A g-champion is a ({g}|empty)-champion")
def champion_edge(p: Proof) -> None:
    (v, X, g), (i, j) = with_pool_good(p), p.agents("i j")
    p.show(champions(v, X, i, j, g).eq(champions_with(v, X, i, j, as_set(g), EMPTY)))
    p.have((X[j] - EMPTY).eq(X[j]), only=True)


@lemma(
    "3.2/envy-edge",
    "To envy is to be an (empty|empty)-champion",
    note="This needs the allocation to be EFX, as the paper assumes throughout.",
)
def envy_edge(p: Proof) -> None:
    v, X, (i, j) = p.profile(), p.allocation(), p.agents("i j")
    p.assume(standing(v), efx(v, X))
    p.show(envies(v, X, i, X[j]).eq(champions_with(v, X, i, j, EMPTY, EMPTY)))
    p.have((X[j] - EMPTY + EMPTY).eq(X[j]), only=True)
    p.apply(efx_is_safe)
    p.apply(witness, K=X[j], S=X[j])
    p.apply(most_envious_envies, S=X[j])
