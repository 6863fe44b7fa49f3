"""The answers of one search so far: what is stored, what is left to do, and the certificate that they make."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from efx_symbolic.checker.search import parts_of
from efx_symbolic.checker.search_question import Case, Question
from efx_symbolic.checker.search_rules import Rule
from efx_symbolic.explorer.piece import PIECE_FORMAT, Piece, Result, compact
from efx_symbolic.runtime.store import Store
from efx_symbolic.runtime.workers import Outcome, Value
from efx_symbolic.runtime.workers.pieces import OUT_OF_TIME


def _opened(head: dict[str, Any], key: str) -> str:
    """The text of a JSON object, up to the value of one more key."""
    return f'{compact(head)[:-1]},"{key}":'


class Answers:
    def __init__(self, question: Question, store: Store | None, warn: Callable[[str], None]) -> None:
        self.question, self._store, self._warn = question, store, warn
        # A folder with the cases of version 1 is finished in those, so that nothing in it is lost.
        stored = []
        if store:
            stored = [(store.folder / self._file(case)).exists() for case in {*question.cases(1)} - {*question.cases()}]
        self._version = 1 if any(stored) else 2
        if store and any(stored) and not all(stored):
            warn(f"{store.folder}: going on with its cases of version 1; the shapes of a new folder are much faster")
        self.cases = question.cases(self._version)
        self.counterexample: dict[str, Any] | None = None
        self._proofs: dict[Case, str] = {}
        self._splits: dict[Case, object] = {}
        self._reasons: dict[Case, str] = {}
        self._resumed: set[Case] = set()

    def _file(self, case: Case) -> str:
        q = self.question
        return f"{q.claim}{f'-pool-{q.pool}' * (q.pool > 0)}_{q.valuation_class}_{q.agents}x{q.goods}_{case.name}.json"

    def _unusable(self, case: Case, cause: str) -> None:
        if self._store and cause:
            self._warn(f"{self._store.folder / self._file(case)}: {cause}; deciding this case again")

    def piece(self, case: Case, spoilers: tuple[Rule, ...] = ()) -> Piece:
        stored = self._store.load(self._file(case), partial(self._unusable, case)) if self._store else None
        return Piece(case, stored, spoilers)

    def record(self, case: Case, outcome: Outcome[Result]) -> list[Piece]:
        """Keep the outcome, and return the pieces that it calls for."""
        if not isinstance(outcome, Value):
            self._reasons[case] = outcome.reason
            return []
        result = outcome.value
        self._unusable(case, result.unusable)
        if result.resumed:
            self._resumed.add(case)
        elif self._store:
            opening = _opened({"format": PIECE_FORMAT, "version": 2}, "answer")
            self._store.save(self._file(case), (opening, result.answer, "}\n"))
        if result.answer.startswith('{"counterexample"'):
            self.counterexample = json.loads(result.answer)["counterexample"]
        elif result.answer.startswith('{"split"'):
            self._splits[case] = json.loads(result.answer)["split"]
        else:
            self._proofs[case] = result.answer
        return [self.piece(part, result.spoilers) for part in self._parts(case)]

    def _parts(self, case: Case) -> list[Case]:
        return parts_of(self.question, case, self._splits[case]) if case in self._splits else []

    def _ends(self, case: Case) -> list[Case]:
        """The parts of the case that are not split further."""
        return [end for part in self._parts(case) for end in self._ends(part)] or [case]

    def closed(self) -> list[Case]:
        return [case for case in self.cases if all(end in self._proofs for end in self._ends(case))]

    def resumed(self) -> int:
        return sum(self._resumed.issuperset(self._ends(case)) for case in self.cases)

    def holds(self) -> bool | None:
        return False if self.counterexample is not None else self.closed() == self.cases or None

    def why_open(self, case: Case) -> str:
        ends = self._ends(case)
        left = [end for end in ends if end not in self._proofs]
        reason = next((self._reasons[end] for end in left if end in self._reasons), OUT_OF_TIME)
        return reason + f", with {len(ends) - len(left)} of its {len(ends)} parts closed" * (len(ends) > 1)

    def _entry(self, case: Case) -> Iterator[str]:
        if case not in self._splits:
            yield self._proofs[case]
            return
        yield _opened({"split": self._splits[case]}, "parts")
        for number, part in enumerate(self._parts(case)):
            yield "," if number else "["
            yield from self._entry(part)
        yield "]}"

    def certificate(self) -> Iterator[str]:
        """The text of a decided search, in parts, since it can be too large to hold twice."""
        holds = self.counterexample is None
        head = {"format": "efx-search", "version": self._version, "question": self.question.to_json(), "holds": holds}
        if not holds:
            yield compact(head | {"counterexample": self.counterexample}) + "\n"
            return
        yield _opened(head, "cases") + "{"
        for number, case in enumerate(self.cases):
            yield f'{"," * (number > 0)}"{case.name}":'
            yield from self._entry(case)
        yield "}}\n"
