"""Statements read by their own wording, without the paper's standing assumption. They fail when bundles tie."""

from collections.abc import Callable
from functools import partial

from smt_models.beyond.with_ties_witnesses import everyone_is_content, nothing_left
from smt_models.language.entries import CATALOG
from smt_models.language.proof import outline_like
from smt_models.language.witnesses import Witness
from smt_models.paper.appendix.witnesses import greedy_removal_with_ties
from smt_models.prelude import *

_STANDING = (
    "This is a caution for those who quote the statement, not an error in the paper's argument. The statement is true "
    "under the paper's standing assumption that no two bundles tie, and false only if it is read without that."
)
_CONTENT = "With ties it is false: every agent may already hold a best bundle."
_NO_TIES = (
    f"{_STANDING} Its own wording names all nice cancelable valuations. {_CONTENT} The existence "
    "theorems are not affected, as Lemma A.1 carries them over to valuations with ties."
)
_PARTIAL = (
    'We also read "partial" as the proof does: some good is unallocated. That is no error; the second witness shows '
    "that it matters."
)


def _repaired(id: str, p: Proof) -> None:
    theorem = CATALOG[id]
    assert isinstance(theorem, Lemma)
    for x in theorem.variables:
        p.fix(x.label, x.sort)
    p.assume(*theorem.hypotheses)
    p.show(theorem.conclusion)
    p.examples += outline_like(p, theorem).examples
    p.apply(id)


def _corrected(id: str, title: str, text: str, *witnesses: Callable[[], Witness]) -> None:
    theorem = id.partition("/")[0]
    note = f"What is proved here is the statement without ties, which is that of {theorem}."
    lemma(id, title, note=note, erratum=Erratum(text, witnesses, kind="false"))(partial(_repaired, theorem))


_corrected("5.1/with-ties", "Theorem 5.1 needs valuations without ties", _NO_TIES, partial(everyone_is_content, 4, 2))
_corrected("6.1/with-ties", "Theorem 6.1 needs valuations without ties", _NO_TIES, partial(everyone_is_content, 3, 1))
_corrected(
    "6.2/with-ties",
    "Lemma 6.2 needs valuations without ties, and a good that is left",
    f"{_STANDING} It is introduced as holding for all nice cancelable valuations. {_CONTENT} {_PARTIAL}",
    partial(everyone_is_content, 3, 1),
    partial(nothing_left, 3),
)
_corrected(
    "6.3/with-ties",
    "Theorem 6.3 needs valuations without ties, and a good that is left",
    f"{_NO_TIES} {_PARTIAL}",
    partial(everyone_is_content, 2, 1),
    partial(nothing_left, 2),
)
_corrected(
    "A.4/with-ties",
    "Lemma A.4 needs a valuation without ties",
    f"{_STANDING} Its own wording names any cancelable valuation. With ties it is false if any good of least marginal "
    "value may be removed. It holds again if the choice goes to a good of least own value: see A.4/best-goods.",
    greedy_removal_with_ties,
)
