"""Induction on sets of goods, by a smallest counterexample."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from smt_models.prelude import *

R, Q = bundles("R Q")


@contextmanager
def induction(p: Proof, claim: Callable[[Term], Term]) -> Iterator[Callable[[Term], Term]]:
    """Prove `claim` of every set. The block proves it of R, and gets a function that shows it of a proper subset."""
    with p.proving(forall(Q, ~claim(Q) >> FALSE)) as no_counterexample:
        minimal = p.smallest(R, ~claim(R))

        def hypothesis(smaller: Term) -> Term:
            p.instance(minimal, smaller)
            return p.have(claim(smaller))

        with p.proving(claim(R)):
            yield hypothesis
    p.have(forall(R, claim(R)), no_counterexample, only=True)
