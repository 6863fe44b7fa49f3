"""`prove`. The user's code runs in workers only, where a time limit can stop it and it cannot touch this process."""

import json
import os
import pickle
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, nullcontext
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, TypeVar

from efx_symbolic.prover.attempt import Attempt, attempt
from efx_symbolic.prover.conjectures.candidates import read_candidates
from efx_symbolic.prover.conjectures.decision import Decision, Wishes, stated
from efx_symbolic.prover.conjectures.source import Source, printing
from efx_symbolic.prover.logs.writing import check_destination
from efx_symbolic.prover.reading.statements import in_words, own_definitions
from efx_symbolic.prover.results import Result, Verification
from efx_symbolic.prover.selection import Outline
from efx_symbolic.prover.verification import Folder, conclude, prove_entries
from efx_symbolic.runtime.atomic import write_atomically
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.runtime.workers import Outcome, TimedOut, Value, run_pieces
from efx_symbolic.runtime.workers.pieces import check_run_options, deadline_after
from smt_models.catalog import catalog
from smt_models.kernel.terms import Term
from smt_models.language.entries import Entry, Lemma
from smt_models.language.formulas import parts
from smt_models.language.printing import text
from smt_models.language.proof import Proof

if TYPE_CHECKING:
    from efx_symbolic.prover.conjectures.counterexamples import Counterexample

T = TypeVar("T")
_OWN_SHARE = 0.75  # of the time limit. The rest is for the built-in results, so one slow lemma does not cost them all.


@dataclass(frozen=True, kw_only=True)
class Refutation(Result):
    """A result whose status is `refuted`. Its `counterexample` is the JSON of an instance."""

    values: Mapping[str, str]  # of the lemma's variables, in words
    counterexample_file: str = ""
    confirmed_by: str = ""  # "kernel", or "fast evaluator" for one outside the trusted code


@dataclass(frozen=True)
class _Declared:
    """A lemma without its script."""

    title: str
    note: str
    statement: Term
    warnings: tuple[str, ...]  # those that take no search, and so outlast a time limit


def _declarations(source: Source) -> dict[str, _Declared]:
    with printing(shown=True):
        lemmas = source.lemmas()
    declared = {}
    for id, lemma in lemmas.items():
        with printing(shown=False), source.blamed(lemma):
            declared[id] = _Declared(lemma.title, lemma.note, lemma.statement, source.slips(lemma))
    return declared


_lemmas_of = cache(Source.lemmas)  # a worker serves one run, and decides many of its lemmas


def _decision(source: Source, wishes: Wishes, piece: tuple[str, Term, Path | None]) -> Decision:
    """The time limit kills a worker without warning, so it keeps in the file `note` when it began and how far it is."""
    (id, statement, note), start = piece, time.monotonic()
    warnings: tuple[str, ...] = ()

    def tell(decision: Decision) -> None:
        if note:
            write_atomically(note, pickle.dumps((start, replace(decision, warnings=warnings))))

    tell(Decision(Attempt(reason="the time limit was reached before any method began")))
    from efx_symbolic.prover.conjectures.deciding import decide
    from efx_symbolic.prover.conjectures.vacuity import empty_reasons

    with printing(shown=False):
        lemmas = _lemmas_of(source)
        if id not in lemmas or lemmas[id].statement is not statement:
            raise InputError(f"{source.name}: the statement of {id} changes from one run of the file to the next")
        warnings = empty_reasons(source, lemmas[id])
        return replace(decide(source, lemmas, id, wishes, tell if note else None), warnings=warnings)


def _as_it_ended(outcome: Outcome[Decision], note: Path | None) -> tuple[Decision, float]:
    """With the seconds that were spent on it."""
    if isinstance(outcome, Value):
        return outcome.value, outcome.seconds
    if not isinstance(outcome, TimedOut):
        return Decision(Attempt(reason=outcome.reason)), outcome.seconds
    if not (note and note.exists()):
        return Decision(Attempt(reason="the time limit was reached before its turn came")), 0.0
    start, decision = pickle.loads(note.read_bytes())
    return decision, time.monotonic() - start


def _or_error(work: Callable[[Any], T], piece: Any) -> T | InputError:
    try:
        return work(piece)
    except InputError as error:
        return error


def _in_workers(
    work: Callable[[Any], Any], pieces: Mapping[str, Any], jobs: int | None, deadline: float
) -> dict[str, Outcome[Any]]:
    outcomes: dict[str, Outcome[Any]] = {}
    with Progress() as progress:

        def tick() -> None:
            progress.show(f"working on {next((name for name in pieces if name not in outcomes), '')}")

        running = run_pieces(partial(_or_error, work), pieces, jobs=jobs, deadline=deadline, on_tick=tick)
        with closing(running):
            for name, outcome in running:
                if isinstance(outcome, Value) and isinstance(outcome.value, InputError):
                    raise outcome.value
                outcomes[name] = outcome
    return outcomes


def _stand_ins(declared: Mapping[str, _Declared], attempts: Mapping[str, Attempt]) -> dict[str, Entry]:
    """The catalog, and for each lemma one that states and cites the same but runs none of the user's code."""
    entries = dict(catalog())

    def script(id: str, p: Proof) -> None:
        p.catalog, checked = entries, attempts[id].checked
        stated(parts(declared[id].statement), p)
        p.use(*(checked.premises if checked else ()))

    entries.update({id: Lemma(id, each.title, partial(script, id), each.note) for id, each in declared.items()})
    return entries


def _attempt(own: Mapping[str, Attempt], id: str, **options: Any) -> Attempt:
    return own[id] if id in own else attempt(id, **options)


def _fields(result: Result) -> dict[str, Any]:
    return {f.name: getattr(result, f.name) for f in fields(result)}


def _in_full(result: Result, declared: _Declared, decision: Decision, seconds: float) -> Result:
    """A lemma that rests on one that is not proved has been decided by no method."""
    return replace(
        result,
        seconds=round(seconds, 3),
        method=decision.method if result.status != "unknown" else "",
        steps=decision.steps if result.status == "proved" else "",
        tried=decision.tried,
        open_goal=decision.open_goal,
        no_counterexample=decision.no_counterexample,
        statement=text(declared.statement),
        statement_in_words=in_words(declared.statement),
        own_definitions=own_definitions(declared.statement),
        warnings=declared.warnings + decision.warnings,
    )


def _refutation(result: Result, found: "Counterexample", path: Path | None) -> Refutation:
    refutation = Refutation(**_fields(result), values=found.values, confirmed_by=found.confirmed_by)
    if path is None:
        return refutation
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(found.instance, indent=1) + "\n")
    except (OSError, InputError) as error:
        return replace(refutation, reason=f"{result.reason}\nThe counterexample was not saved: {error}")
    return replace(refutation, reason=f"{result.reason}\nSaved as {path}", counterexample_file=str(path))


def prove(
    file: str | os.PathLike[str],
    *,
    log: Folder | None = None,
    counterexamples: Folder | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    from_definitions: bool = False,
    steps: bool = False,
    candidates: Iterable[object] = (),
) -> Verification:
    """Run `file` as Python, and prove or refute each lemma that it declares. What they cite is proved from scratch.

    The lemmas that hold are written to the folder `log`, and each counterexample to a file in `counterexamples`.
    `timeout` bounds the whole run. With `from_definitions`, only the foundations may be cited. With `steps`, a result
    for which steps were found has them in its attribute `steps`, as Python for the end of the lemma's function.
    Each lemma is first evaluated on the `candidates`, a list of instances in any form that `load_instance` takes.
    Each lemma's result has its `statement`, and `warnings` where that may not say what was meant. None is printed.
    """
    check_run_options(jobs, timeout)
    deadline = deadline_after(timeout)
    source = Source.read(os.fspath(file))
    if log is not None:
        check_destination(Path(log))
        if counterexamples is not None and Path(counterexamples).resolve().is_relative_to(Path(log).resolve()):
            raise InputError(f"{counterexamples}: the folder for counterexamples must lie outside the log")
    wishes, start = Wishes(log is not None, steps, from_definitions, read_candidates(candidates)), time.monotonic()
    (ran,) = _in_workers(_declarations, {source.name: source}, 1, deadline).values()
    if not isinstance(ran, Value):
        scope, seconds = {"goods": "none", "agents": "none"}, round(time.monotonic() - start, 3)
        failure = partial(Result, status="unknown", scope=scope, uses=(), seconds=seconds, reason=ran.reason)
        return Verification((failure(id=source.name, title="The file did not run to its end"),))

    declared: dict[str, _Declared] = ran.value
    with nullcontext() if timeout is None else TemporaryDirectory() as folder:
        notes, now = {id: Path(folder, str(k)) if folder else None for k, id in enumerate(declared)}, time.monotonic()
        pieces = {id: (id, each.statement, notes[id]) for id, each in declared.items()}
        outcomes = _in_workers(partial(_decision, source, wishes), pieces, jobs, now + (deadline - now) * _OWN_SHARE)
        ends = {id: _as_it_ended(outcomes[id], notes[id]) for id in declared}
    attempts = {id: decision.attempt for id, (decision, _) in ends.items()}
    entries = _stand_ins(declared, attempts)
    checked = [id for id in declared if attempts[id].checked]
    held = prove_entries(
        entries, checked, partial(_attempt, attempts), own=declared.keys(), jobs=jobs, deadline=deadline, log=log
    )
    failed = {id: Outline(()) for id in declared if id not in checked}
    results = {result.id: result for result in held.results}
    results |= {r.id: r for r in conclude(entries, failed, {id: (attempts[id], 0) for id in failed}).results}
    for id, (decision, seconds) in ends.items():
        results[id] = _in_full(results.pop(id), declared[id], decision, seconds)
        if found := decision.counterexample:
            name = f"{source.path.stem}.{id.replace('/', '+')}.json"
            results[id] = _refutation(
                results[id], found, None if counterexamples is None else Path(counterexamples, name)
            )
    return replace(held, results=tuple(results.values()))
