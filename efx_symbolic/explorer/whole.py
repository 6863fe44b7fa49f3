"""Run the cases of a search and put their answers together."""

import json
import os
import time
import warnings
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from efx_symbolic.checker.discovery import MAX_JSON_BYTES
from efx_symbolic.checker.search_question import Case, Question, statement
from efx_symbolic.explorer.answers import Answers
from efx_symbolic.explorer.piece import CONFLICTS, Piece, decide
from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.runtime.store import Store
from efx_symbolic.runtime.workers import Value, run_pieces
from efx_symbolic.runtime.workers.pieces import check_run_options, deadline_after


@dataclass(frozen=True, kw_only=True)
class SearchResult:
    holds: bool | None
    """None is unknown."""
    statement: str
    scope: str
    counterexample: Instance | None
    """Confirmed by brute force. For a claim of progress, its allocation is the one that refutes it."""
    cases: int
    resumed: int
    """How many cases were read from the folder to resume from, and passed their check."""
    open_cases: Mapping[str, str]
    """When the answer is unknown: why each unfinished case is so."""
    closed_cases: tuple[str, ...] = ()
    """When the answer is unknown: the cases that have no counterexample."""
    certificate: dict[str, Any] | None = field(repr=False)
    """JSON data for `efx check`. A positive answer has it only with `certify` or `resume`."""

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"holds": self.holds, "statement": self.statement, "scope": self.scope}
        if self.counterexample is not None:
            data["counterexample"] = self.counterexample.to_json()
        if self.holds is None:
            data |= {"open_cases": dict(self.open_cases), "closed_cases": list(self.closed_cases)}
        return data | {"cases": self.cases, "resumed": self.resumed}


def result_of(answers: Answers, certificate: dict[str, Any] | None = None) -> SearchResult:
    question, holds = answers.question, answers.holds()
    undecided, closed = answers.cases if holds is None else [], set(answers.closed())
    return SearchResult(
        holds=holds,
        statement=statement(question.claim, question.pool),
        scope=question.scope(),
        counterexample=load_instance(answers.counterexample) if answers.counterexample else None,
        cases=len(answers.cases),
        resumed=answers.resumed(),
        open_cases={case.name: answers.why_open(case) for case in undecided if case not in closed},
        closed_cases=tuple(case.name for case in undecided if case in closed),
        certificate=certificate,
    )


def _promise(case: Case) -> tuple[int, int]:
    """Small pools and even bundles come first: they are the hardest and the likeliest to fail."""
    return -sum(case.numbers), sum(size**2 for size in case.numbers)


def _urgency(piece: Piece) -> tuple[bool, tuple[int, int]]:
    return piece.stored is None, _promise(piece.case)


def explore(
    question: Question,
    *,
    certify: bool,
    resume: str | os.PathLike[str] | None,
    jobs: int | None,
    timeout: float | None,
    scheduler: str | None,
    warn: Callable[[str], None],
) -> Answers:
    """The work of `search`, with the proofs left as text."""
    check_run_options(jobs, timeout)
    start, deadline = time.monotonic(), deadline_after(timeout)
    answers = Answers(question, None if resume is None else Store(resume, MAX_JSON_BYTES), warn)
    waiting, closed = list(map(answers.piece, sorted(answers.cases, key=_promise))), 0
    waiting[:1] = [replace(piece, leads=True) for piece in waiting[:1]]

    def tick() -> None:
        progress.show(f"{closed} of {len(answers.cases)} cases closed in {time.monotonic() - start:.0f} s")

    work = partial(decide, question, certify=certify or resume is not None, conflicts=CONFLICTS)
    with Progress() as progress:
        while True:  # the parts of the cases that were split make the next round
            pieces, waiting = {piece.case.name: piece for piece in sorted(waiting, key=_urgency)}, []
            outcomes = run_pieces(work, pieces, jobs=jobs, deadline=deadline, scheduler=scheduler, on_tick=tick)
            with closing(outcomes):
                for name, outcome in outcomes:
                    waiting += answers.record(pieces[name].case, outcome)
                    if answers.counterexample is not None:
                        return answers
                    closed = len(answers.closed()) if isinstance(outcome, Value) else closed
            if not waiting:
                return answers


def search(
    *,
    agents: int,
    goods: int,
    valuation_class: str = "additive",
    claim: str = "efx",
    pool: int = 0,
    certify: bool = False,
    resume: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    scheduler: str | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> SearchResult:
    """Decide a claim for all valuations of one class and size. `pool` is how many goods an allocation may leave.

    `certify` makes and checks a proof of a positive answer. `resume` is a folder that keeps each finished piece.
    `timeout` is for the whole search.
    """
    question = Question(agents=agents, goods=goods, valuation_class=valuation_class, claim=claim, pool=pool)
    answers = explore(
        question, certify=certify, resume=resume, jobs=jobs, timeout=timeout, scheduler=scheduler, warn=warn
    )
    has_certificate = {True: certify or resume is not None, False: True, None: False}[answers.holds()]
    return result_of(answers, json.loads("".join(answers.certificate())) if has_certificate else None)
