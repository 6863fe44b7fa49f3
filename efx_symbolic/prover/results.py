"""What `verify` reports."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from efx_symbolic.runtime.errors import Exit

Status = Literal["proved", "corrected", "refuted", "unknown", "defined"]


@dataclass(frozen=True, kw_only=True)
class Result:
    id: str
    title: str
    status: Status
    scope: Mapping[str, str]
    uses: tuple[str, ...]
    seconds: float
    note: str = ""
    erratum: str = ""
    erratum_kind: str = ""  # "false", "gap" or "misprint"
    witnesses: tuple[str, ...] = ()  # what the erratum's witnesses showed in this run
    satisfiable: str = ""  # how the hypotheses were found to be satisfiable
    reason: str = ""  # why the status is unknown or refuted
    counterexample: str | Mapping[str, Any] | None = None  # if refuted: an instance, or the path of its file
    resumed: bool = False  # whether a stored proof was re-checked, in place of a new one
    # Of a user's lemma only:
    statement: str = ""  # in symbols
    statement_in_words: str = ""
    own_definitions: tuple[str, ...] = ()  # those that it mentions and that are not built in
    warnings: tuple[str, ...] = ()  # signs that it does not say what was meant
    method: str = ""  # the one that proved or refuted it
    steps: str = ""  # on request, those that were found: Python, for the end of the lemma's function
    tried: tuple[str, ...] = ()  # if unknown: the methods that were begun
    open_goal: str = ""  # if unknown: the smallest part of the goal that is not shown
    no_counterexample: tuple[str, ...] = ()  # if unknown: the sizes and the candidates that gave none

    def to_json(self) -> dict[str, Any]:
        fields = {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}
        kept = ("uses", "seconds", *["warnings"] * bool(self.statement))
        return {name: value for name, value in fields.items() if value or name in kept}


@dataclass(frozen=True)
class Verification:
    """The results, each after those that it uses. Index it by ID."""

    results: tuple[Result, ...]
    logged: tuple[str, ...] = ()  # those of the IDs asked for that were written to a log

    def __getitem__(self, id: str) -> Result:
        return {result.id: result for result in self.results}[id]

    @property
    def ok(self) -> bool:
        """Whether nothing is refuted or unknown."""
        return self.exit_code == Exit.OK

    @property
    def exit_code(self) -> int:
        statuses = {result.status for result in self.results}
        return Exit.NO if "refuted" in statuses else Exit.UNKNOWN if "unknown" in statuses else Exit.OK

    def to_json(self) -> dict[str, Any]:
        return {"results": [result.to_json() for result in self.results]}
