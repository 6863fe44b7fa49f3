"""Check one statement, taking those that it cites as given. This is the piece of work that a worker runs."""

from dataclasses import dataclass
from pathlib import Path

from smt_models.kernel.terms import Refused
from smt_models.kernel.verdict import Checked, Undecided, check_with_z3
from smt_models.language.catalog import Computed, Entry, Lemma, WitnessFailed
from smt_models.language.printing import text
from smt_models.language.proof import Proof, run
from smt_models.language.query import Escape, Vacuous
from smt_models.proofs import catalog
from smt_models.worlds.hypotheses import check_satisfiable


@dataclass(frozen=True)
class Attempt:
    """`checked` is the kernel's word. A definition has none, and a failure has a `reason` instead."""

    checked: Checked | None = None
    reason: str = ""
    satisfiable: str = ""
    witnesses: tuple[str, ...] = ()


def _judge(proof: Proof) -> Checked:
    try:
        return check_with_z3(proof.derivation)
    except Undecided as failure:
        where, goal = proof.origins[failure.args[0]]
        raise Escape(f"{Path(where).name}: Z3 could not show: {text(goal)}") from None


def attempt_entry(entry: Entry) -> Attempt:
    try:
        witnesses = tuple(witness() for witness in entry.erratum.witnesses) if entry.erratum else ()
        if isinstance(entry, Lemma):
            proof = run(entry)
            satisfiable = check_satisfiable(entry, proof)
            return Attempt(_judge(proof), satisfiable=satisfiable, witnesses=witnesses)
        if isinstance(entry, Computed):
            found = (entry.search(),) if entry.search else ()
            return Attempt(entry.check(), witnesses=witnesses + found)
        return Attempt(witnesses=witnesses)
    except (Escape, Vacuous, Refused, WitnessFailed) as failure:
        return Attempt(reason=str(failure))


def attempt(id: str) -> Attempt:
    return attempt_entry(catalog()[id])
