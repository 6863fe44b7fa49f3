"""Check every certificate at a path, side by side, with a time limit from outside."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from efx_symbolic.checker.discovery import check_file, find_certificates
from efx_symbolic.checker.listings import is_whole_paper
from efx_symbolic.checker.log import Finding, check_result, established
from efx_symbolic.checker.log_format import Row, proof_path
from efx_symbolic.checker.log_reading import Log, read_log
from efx_symbolic.checker.replay import Unconfirmed
from efx_symbolic.checker.report import Check, CheckedCertificate, CheckedResult, Verdict
from efx_symbolic.checker.statuses import status_if_it_holds
from efx_symbolic.checker.verdict import InvalidCertificate, Provided
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.runtime.workers.outcome import Lost, Outcome, Value
from efx_symbolic.runtime.workers.pieces import check_run_options, deadline_after, run_pieces
from efx_symbolic.runtime.workers.worker import silenced_errors
from smt_models.catalog import catalog

Outcomes = dict[str, Outcome[Any]]


def _call(piece: Callable[[], object]) -> object:
    try:
        return piece()
    except InvalidCertificate as refusal:
        return refusal


def _without_holes(check_result: Callable[..., Finding]) -> Finding:
    with silenced_errors():  # cvc5's last words, if it aborts
        return check_result(complete=True)


def _may_have_a_hole(outcome: Outcome[Any]) -> bool:
    return isinstance(outcome, Lost) or (isinstance(outcome, Value) and isinstance(outcome.value, Unconfirmed))


def _run(pieces: Mapping[str, Callable[[], object]], jobs: int | None, deadline: float) -> Outcomes:
    outcomes: dict[str, Outcome[Any]] = {}
    with Progress() as progress:

        def tick() -> None:
            progress.show(f"{len(outcomes)} of {len(pieces)} pieces checked")

        with closing(run_pieces(_call, pieces, jobs=jobs, deadline=deadline, on_tick=tick)) as finished:
            outcomes.update(finished)
    return outcomes


def _key(row: Row) -> str:
    """A row holds the hashes of its files, so a result that two logs share is checked once."""
    return repr(row)


def _results(
    log: Log, findings: Mapping[str, Finding], sound: set[str], holes: Collection[str]
) -> Iterator[CheckedResult]:
    headlines = {row.id for row in log.manifest.headlines()}
    for row in log.manifest.rows:
        if row.id in sound:
            today = catalog().get(row.id)
            yield CheckedResult(
                **{name: getattr(row, name) for name in ("id", "title", "status", "scope", "statement", "own")},
                uses=tuple(row.uses),
                headline=row.id in headlines,
                definitions=findings[row.id].definitions,
                own_definitions=findings[row.id].own_definitions,
                witnesses=findings[row.id].witnesses,
                erratum_kind=today.erratum.kind if today and today.erratum and not row.own else "",
                has_hole=_key(row) in holes,
                worded_by=findings[row.id].release,
                status_today=status_if_it_holds(today) if today else "",
            )


def _judge_log(log: Log, outcomes: Outcomes, holes: Collection[str]) -> CheckedCertificate:
    findings: dict[str, Finding] = {}
    refusals, unchecked = [], []
    for row in log.manifest.rows:
        outcome = outcomes[_key(row)]
        if not isinstance(outcome, Value):
            unchecked.append(f"{row.id!r} was not checked: {outcome.reason}")
        elif isinstance(outcome.value, Finding):
            findings[row.id] = outcome.value
        else:
            refusals.append(os.path.join(log.folder, str(outcome.value)))
    sound = established(findings)
    if not refusals and not unchecked:
        unfounded = (row.id for row in log.manifest.rows if row.id not in sound)
        refusals = [f"{log.folder / proof_path(id)}: it cites a statement that is not proved" for id in unfounded]
    verdict: Verdict = "invalid" if refusals else "unknown" if unchecked else "valid"
    return CheckedCertificate(
        path=str(log.folder),
        kind="proof-log",
        verdict=verdict,
        results=() if refusals else tuple(_results(log, findings, sound, holes)),
        problems=tuple(refusals or unchecked),
    )


def _invalid(path: Path, kind: str, problem: str) -> CheckedCertificate:
    return CheckedCertificate(path=str(path), kind=kind, verdict="invalid", problems=(problem,))


def _remaining_checks(path: Path, outcomes: Outcomes) -> dict[str, Callable[[], object]]:
    match outcomes[f"file {path}"]:
        case Value((_, Provided(checks=checks))):
            return {f"check {number} of {path}": check for number, check in enumerate(checks)}
    return {}


def _judge_file(path: Path, outcomes: Outcomes) -> CheckedCertificate | None:
    first = outcomes[f"file {path}"]
    if isinstance(first, Value) and first.value is None:
        return None
    kind, answer = first.value if isinstance(first, Value) else ("unread", Provided([], []))
    rest = [outcomes[name] for name in _remaining_checks(path, outcomes)]
    for refusal in (answer, *(outcome.value for outcome in rest if isinstance(outcome, Value))):
        if isinstance(refusal, InvalidCertificate):
            return _invalid(path, kind, f"{path}: {refusal}")
    for outcome in (first, *rest):
        if not isinstance(outcome, Value):
            problem = f"{path} was not checked: {outcome.reason}"
            return CheckedCertificate(path=str(path), kind=kind, verdict="unknown", problems=(problem,))
    return CheckedCertificate(path=str(path), kind=kind, verdict="valid", established=tuple(answer.lines))


def check_path(path: str | os.PathLike[str], jobs: int | None, timeout: float | None) -> tuple[Check, list[Log]]:
    """The verdicts, and the logs as they were read."""
    check_run_options(jobs, timeout)
    deadline = deadline_after(timeout)
    root = Path(path)
    found = find_certificates(root)
    logs, certificates = [], []
    for folder in found.logs:
        try:
            logs.append(read_log(folder))
        except InvalidCertificate as error:
            certificates.append(_invalid(folder, "proof-log", str(error)))

    pieces: dict[str, Callable[[], object]] = {
        f"file {file}": partial(check_file, file.absolute(), in_folder=root.is_dir()) for file in found.files
    }
    results: dict[str, Callable[..., Finding]] = {}
    work = [(row, {name: log.files[name] for name in row.files}) for log in logs for row in log.manifest.rows]
    for row, files in sorted(work, key=lambda piece: -sum(map(len, piece[1].values()))):
        results[_key(row)] = partial(check_result, row, files)
    outcomes = _run(pieces | {key: partial(_without_holes, piece) for key, piece in results.items()}, jobs, deadline)
    # cvc5 aborts on a proof with a hole. Such a result is checked again with holes allowed, and reported as having one.
    holes = {key: partial(piece, complete=False) for key, piece in results.items() if _may_have_a_hole(outcomes[key])}
    remaining = {name: check for file in found.files for name, check in _remaining_checks(file, outcomes).items()}
    outcomes |= _run({**holes, **remaining}, jobs, deadline)

    certificates += [_judge_log(log, outcomes, holes) for log in logs]
    for file in found.files:
        if judged := _judge_file(file, outcomes):
            certificates.append(judged)
        else:
            found.skipped.append(file)
    if not certificates:
        what = "the folder holds no certificate" if root.is_dir() else "the file is no certificate"
        raise InputError(f"{root}: {what}: expected a proof log, or the JSON that --certificate writes")
    sound = {(r.id, r.worded_by) for certificate in certificates for r in certificate.results if not r.own}
    outcome = Check(
        certificates=tuple(sorted(certificates, key=lambda certificate: certificate.path)),
        whole_paper=bool(sound) and is_whole_paper(sound),
        skipped=tuple(sorted(map(str, found.skipped))),
    )
    return outcome, logs
