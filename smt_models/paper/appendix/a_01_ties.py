"""Lemma A.1: ties may be broken."""

from collections.abc import Iterator
from contextlib import contextmanager

from smt_models.foundations.domination import order_exists
from smt_models.paper.section_2.s2_04_potential import progress_gives_existence
from smt_models.prelude import *

(i,) = agents("i")
X = variable("X", ALLOCATION)


@lemma("A.1", "Nice cancelable valuations may be taken to be non-degenerate")
def break_ties(p: Proof) -> None:
    v, strict, w = p.profile(), variable("strict", PROFILE), variable("w", VALUATION)
    p.assume(all_nice_cancelable(v))
    transfers = (efx(strict, X) >> efx(v, X)) & (pool_unenvied(strict, X) >> pool_unenvied(v, X))
    p.show(exists(strict, standing(strict) & forall(X, transfers)))
    with p.proving(forall(i, exists(w, standard(w) & respects(w, v[i])))) as each_has_one:
        p.have(nice_cancelable(v[i]), all_nice_cancelable)
        p.qed(nice_cancelable)
    p.choose(strict, each_has_one)
    with p.proving(forall(X, transfers)):
        p.have(efx(strict, X) >> efx(v, X), efx, respects, strongly_prefers)
        p.qed(pool_unenvied, respects)
    p.exhibit(strict)


@contextmanager
def by_progress(p: Proof, goods: Term) -> Iterator[Term]:
    """Name an EFX allocation X with a small, unenvied pool, by Lemmas A.1 and 2.4.

    The block must show that each with at least so many pool goods is dominated, for the tie-free profile that it gets.
    """
    strict, rank = variable("strict", PROFILE), variable("rank", ORDER)
    p.obtain(p.apply(break_ties))
    p.obtain(p.apply(order_exists))
    with p.proving(forall(X, (efx(strict, X) & (size(pool(X)) >= goods)) >> dominated(strict, rank, X))):
        yield strict
    p.obtain(p.apply(progress_gives_existence, v=strict, k=goods))
