"""What `check` reports."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from efx_symbolic.runtime.errors import Exit

Verdict = Literal["valid", "invalid", "unknown"]

TRUSTED = {
    "proof-log": (
        "that the formal definitions and statements say what is meant (`efx explain ID` shows them)",
        "the kernel (smt_models/kernel) with its axioms for finite sets of goods and agents, and the checker"
        " (efx_symbolic/checker), which reads a log and compares it with the catalog",
        "cvc5 on the first-order obligations: it writes a proof of each, checks every step with its own checker, and"
        " takes none on trust, except in a result that is reported to have a hole",
        "the functions that evaluate the witnesses of errata (no proof rests on them)",
        "that each statement's hypotheses can hold: `efx verify` and `efx prove` test that, and `efx check` does not",
    ),
    "allocation": ("the checker of allocations (efx_symbolic/checker/allocation*.py)",),
    "classification": (
        "the checker of classifications, with the instance reader, the definitions for tables and the clausal checker;"
        " for the named classes, Lemma A.2 and the rule for submodularity",
    ),
    "search": (
        "the checker of searches (efx_symbolic/checker/search*.py), with the instance reader, the definitions for"
        " tables and the clausal checker;"
        " the reductions of docs/search-method.md, by which its cases cover all valuations",
    ),
}


@dataclass(frozen=True, kw_only=True)
class CheckedResult:
    """A result that a log establishes. A user's `own` statement comes with all the definitions that it mentions."""

    id: str
    title: str
    status: str
    scope: Mapping[str, str]
    statement: str
    uses: tuple[str, ...]
    own: bool
    headline: bool  # whether it is a result in its own right, and not a case or lemma of another
    definitions: tuple[str, ...] = ()
    own_definitions: tuple[str, ...] = ()  # those that are not the built-in ones, whatever their names
    witnesses: tuple[str, ...] = ()
    erratum_kind: str = ""  # of the erratum that a built-in result has today: false, gap or misprint
    has_hole: bool = False  # whether cvc5 confirmed it only with steps that it takes on trust
    worded_by: str = ""  # the earlier release whose title, status and statement these are, if they have since changed
    status_today: str = ""  # of the built-in result with this ID, which a user's statement is not
    statement_in_words: str = ""  # of a user's statement
    warnings: tuple[str, ...] = ()  # signs in its form that it does not say what was meant


@dataclass(frozen=True, kw_only=True)
class CheckedCertificate:
    """A log establishes `results`, and any other kind the lines in `established`. An invalid one has neither."""

    path: str
    kind: str
    verdict: Verdict
    established: tuple[str, ...] = ()
    results: tuple[CheckedResult, ...] = ()
    problems: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Check:
    certificates: tuple[CheckedCertificate, ...]
    whole_paper: bool  # whether the logs, together, establish every statement of the paper
    stale: tuple[str, ...] = ()  # with `current`: how the logs differ from this release's proofs
    skipped: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict:
        verdicts = {certificate.verdict for certificate in self.certificates}
        return "invalid" if "invalid" in verdicts or self.stale else "unknown" if "unknown" in verdicts else "valid"

    @property
    def ok(self) -> bool:
        return self.verdict == "valid"

    @property
    def exit_code(self) -> int:
        return {"valid": Exit.OK, "invalid": Exit.NO, "unknown": Exit.UNKNOWN}[self.verdict]

    @property
    def trusted(self) -> tuple[str, ...]:
        """What must still be believed, besides Python, by someone who believes what was established."""
        kinds = {c.kind for c in self.certificates if c.established or c.results}
        return tuple(line for kind, lines in TRUSTED.items() if kind in kinds for line in lines)

    def to_json(self) -> dict[str, Any]:
        return {"valid": self.ok, "verdict": self.verdict, **_plain(asdict(self)), "trusted": list(self.trusted)}


def _plain(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _plain(value) for key, value in data.items()}
    return [_plain(item) for item in data] if isinstance(data, tuple) else data
