"""`check`: the checker's verdicts and, on request, the prover's word on whether the logs are its current ones."""

import os
from collections.abc import Mapping
from dataclasses import replace

from efx_symbolic.checker.certificates import check_path
from efx_symbolic.checker.log_format import proof_path
from efx_symbolic.checker.log_reading import Log
from efx_symbolic.checker.replay import Terms, read_proof
from efx_symbolic.checker.report import Check, CheckedCertificate, CheckedResult
from efx_symbolic.prover.conjectures.slips import slips
from efx_symbolic.prover.reading.statements import in_words


def _read_out(certificate: CheckedCertificate, logs: Mapping[str, Log]) -> CheckedCertificate:
    """Put each statement of a user's into words, with the warnings that take no search. No verdict depends on it."""

    def told(result: CheckedResult) -> CheckedResult:
        document = read_proof(logs[certificate.path].files[proof_path(result.id)])
        statement = Terms(document["terms"]).term(document["statement"])
        warnings = (f"{certificate.path}: {result.id}: {each.message}" for each in slips(statement, unfolding=False))
        return replace(result, statement_in_words=in_words(statement), warnings=tuple(dict.fromkeys(warnings)))

    return replace(certificate, results=tuple(told(each) if each.own else each for each in certificate.results))


def check(
    path: str | os.PathLike[str], *, current: bool = False, jobs: int | None = None, timeout: float | None = None
) -> Check:
    """Check a certificate, or all those in a folder and below it, without Z3. `timeout` bounds the whole run.

    With `current`, the logs must also hold every built-in statement, with the proof that this release gives it.
    """
    outcome, logs = check_path(path, jobs, timeout)
    by_path = {str(log.folder): log for log in logs}
    outcome = replace(outcome, certificates=tuple(_read_out(each, by_path) for each in outcome.certificates))
    if not current:
        return outcome
    from efx_symbolic.prover.logs.staleness import staleness  # only this loads the proof scripts' machinery

    return replace(outcome, stale=tuple(staleness(logs)))
