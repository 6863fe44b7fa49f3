"""Prove statements from scratch, side by side, and give each its status."""

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress

from efx_symbolic.progress import Progress
from efx_symbolic.proving.attempt import Attempt, attempt
from efx_symbolic.proving.results import Result, Status, Verification
from efx_symbolic.proving.selection import Outline, in_paper, sort_key, with_dependencies
from efx_symbolic.running.outcome import Value
from efx_symbolic.running.pieces import check_run_options, run_pieces
from smt_models.kernel.verdict import proved
from smt_models.language.catalog import Defined, Entry
from smt_models.proofs import catalog

Attempts = dict[str, tuple[Attempt, float]]  # by ID, with the seconds that each took


class _OutOfTime(Exception):
    pass


def attempt_all(
    work: Callable[[str], Attempt],
    outlines: Mapping[str, Outline],
    *,
    jobs: int | None,
    deadline: float | None,
    scheduler: str | None,
) -> Attempts:
    """Run `work` on each ID, the hardest first. What is unfinished at `deadline` (time.monotonic) is left out."""
    attempts: Attempts = {}
    pieces = {id: id for id in sorted(outlines, key=lambda id: outlines[id].effort)[::-1]}
    with Progress() as progress, suppress(_OutOfTime):

        def tick() -> None:
            if deadline is not None and time.monotonic() > deadline:
                raise _OutOfTime
            waiting = next((id for id in pieces if id not in attempts), "")
            progress.show(f"{len(attempts)} of {len(pieces)} statements done; proving {waiting}")

        with closing(run_pieces(work, pieces, jobs=jobs, scheduler=scheduler, on_tick=tick)) as outcomes:
            for id, outcome in outcomes:
                done = outcome.value if isinstance(outcome, Value) else Attempt(reason=outcome.reason)
                attempts[id] = done, outcome.seconds
                tick()
    return attempts


def conclude(entries: Mapping[str, Entry], outlines: Mapping[str, Outline], attempts: Attempts) -> Verification:
    """A result is proved only if the kernel says so, of the very statement that is listed under its ID."""
    checked = {id: done.checked for id, (done, _) in attempts.items() if done.checked}
    sound = proved({id: result for id, result in checked.items() if result.statement is entries[id].statement})
    results = []
    for id, sketch in outlines.items():
        entry, (done, seconds) = entries[id], attempts.get(id, (Attempt(reason="the time limit was reached"), 0.0))
        status: Status = "unknown"
        reason = done.reason
        if id in sound:
            status = "corrected" if entry.erratum else "proved"
        elif isinstance(entry, Defined) and not reason:
            status = "defined"
        elif not reason:
            reason = f"it rests on {', '.join(other for other in sketch.uses if other not in sound)}"
        results.append(
            Result(
                id=id,
                title=entry.title,
                status=status,
                scope=entry.scope,
                uses=sketch.uses,
                seconds=round(seconds, 3),
                note=entry.note,
                erratum=entry.erratum.text if entry.erratum else "",
                witnesses=done.witnesses,
                satisfiable=done.satisfiable,
                reason=reason,
            )
        )
    return Verification(tuple(results))


def verify(
    ids: str | Iterable[str] = (),
    *,
    jobs: int | None = None,
    timeout: float | None = None,
    scheduler: str | None = None,
) -> Verification:
    """Prove the statements and all that they use; with no ID, the whole paper. `timeout` bounds the whole run."""
    check_run_options(jobs, timeout)
    deadline = None if timeout is None else time.monotonic() + timeout
    entries = catalog()
    wanted = [ids] if isinstance(ids, str) else list(ids) or sorted(filter(in_paper, entries), key=sort_key)
    outlines = with_dependencies(entries, wanted)
    return conclude(
        entries, outlines, attempt_all(attempt, outlines, jobs=jobs, deadline=deadline, scheduler=scheduler)
    )
