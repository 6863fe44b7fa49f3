"""Where a proof to read comes from: a search that runs now, or a log. Either way it is checked first."""

import os
from pathlib import Path

from efx_symbolic.checker.discovery import find_certificates
from efx_symbolic.checker.log import check_result
from efx_symbolic.checker.log_format import RULES, proof_path
from efx_symbolic.checker.log_reading import inside, read_log
from efx_symbolic.checker.replay import Terms, read_proof
from efx_symbolic.prover.attempt import judge
from efx_symbolic.prover.reading.tree import Inference, proof_tree
from efx_symbolic.runtime.errors import InputError
from smt_models.language.entries import Lemma
from smt_models.tactics.blocks import run


def found_proof(lemma: Lemma) -> Inference:
    proof = run(lemma)
    judge(proof)
    return proof_tree(lemma.statement, proof.steps)


def logged_proof(id: str, log: str | os.PathLike[str]) -> Inference | None:
    """None for what has no steps: a definition, or a claim about one instance."""
    folders = find_certificates(Path(log)).logs
    if not folders:
        raise InputError(f"{os.fspath(log)}: there is no proof log here; `efx verify --log DIR` writes one")
    for found in map(read_log, folders):
        for row in found.manifest.rows:
            if row.id == id and not row.own:
                with inside(found.folder):
                    check_result(row, {name: found.files[name] for name in row.files}, complete=False)
                return _tree(found.files[proof_path(id)]) if row.files else None
    raise InputError(f"{os.fspath(log)}: {id} is not in the log; without one, its proof is found anew")


def _tree(content: bytes) -> Inference:
    document = read_proof(content)
    terms = Terms(document["terms"])
    steps = [(rule, tuple(map(terms.argument, RULES[rule], given))) for rule, *given in document["steps"]]
    return proof_tree(terms.term(document["statement"]), steps)
