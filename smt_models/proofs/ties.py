"""The progress theorems as they are printed, for nice cancelable valuations. They fail when bundles tie."""

from collections.abc import Callable
from functools import partial

from smt_models.language.catalog import Erratum, Lemma, lemma
from smt_models.language.proof import Proof
from smt_models.proofs.progress.theorems import FOUR, THREE
from smt_models.witnesses.ties import everyone_is_content

_NO_TIES = (
    "The statement is printed for nice cancelable valuations, and is false for some of them: with ties, every agent "
    "may already hold a best bundle. It needs the paper's standing assumption that valuations are non-degenerate. "
    "Lemma A.1 carries the existence of EFX allocations back to valuations with ties, but not domination."
)


def _repaired(theorem: Lemma, p: Proof) -> None:
    for x in theorem.variables:
        p.fix(x.label, x.sort)
    p.assume(*theorem.hypotheses)
    p.show(theorem.conclusion)
    p.apply(theorem)


def _with_ties(theorem: Lemma, title: str, text: str, *witnesses: Callable[[], str]) -> None:
    note = f"What is proved here is the repaired statement, which is that of {theorem.id}."
    lemma(f"{theorem.id}/with-ties", title, note=note, erratum=Erratum(text, witnesses))(partial(_repaired, theorem))


_with_ties(FOUR, "Theorem 5.1 needs valuations without ties", _NO_TIES, partial(everyone_is_content, 4, 2))
_with_ties(THREE, "Theorem 6.1 needs valuations without ties", _NO_TIES, partial(everyone_is_content, 3, 1))
