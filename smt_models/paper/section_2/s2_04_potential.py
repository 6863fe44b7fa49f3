"""Lemma 2.4: from "every allocation with a large pool is dominated" to existence."""

from smt_models.foundations.domination import envied_pool, pareto_is_domination, undominated
from smt_models.paper.section_2.s2_04_witness import every_complete_allocation_is_dominated
from smt_models.prelude import *

X = variable("X", ALLOCATION)


@lemma(
    "2.4",
    "Progress on every large pool gives an EFX allocation with a small, unenvied pool",
    note="One allocation has both properties. Here, unlike in 6.2 and 6.3, a partial allocation may be complete.",
    erratum=Erratum(
        'The hypothesis is printed for allocations "with k unallocated items", and the proof needs "with at least k": '
        "a dominating allocation may leave more goods than the one before. Each use in the paper supplies that form, "
        "so nothing else is affected. The form with exactly k fails for k = 0, which the paper never uses. For "
        "k >= 1 it is neither proved nor refuted here.",
        [every_complete_allocation_is_dominated],
        kind="gap",
    ),
)
def progress_gives_existence(p: Proof) -> None:
    v, (rank,), (k,) = p.profile(), p.fix("rank", ORDER), p.fix("k", INT)
    p.assume(standing(v), is_order(rank), forall(X, (efx(v, X) & (size(pool(X)) >= k)) >> dominated(v, rank, X)))
    p.show(exists(X, efx(v, X) & (size(pool(X)) <= k - 1) & pool_unenvied(v, X)))
    p.obtain(p.apply(undominated))
    p.apply(pareto_is_domination)
    p.instance(envied_pool)
    p.exhibit(X)
