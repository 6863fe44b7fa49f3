"""One case of a search, as a worker runs it. Each answer has passed its check."""

import json
from dataclasses import dataclass
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

from efx_symbolic.checker.documents import fields, of_format, parse_json
from efx_symbolic.checker.search import check_counterexample, check_proof, parts_of
from efx_symbolic.checker.search_question import Case, Question
from efx_symbolic.checker.search_rules import Encoding, Rule
from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Additive, Table

if TYPE_CHECKING:
    from efx_symbolic.explorer.engine import Counterexample

PIECE_FORMAT = "efx-search-piece"
CONFLICTS = 200_000  # after which a shape is split: about a minute's work, with a proof that checks in well under 2 GB

Answer = dict[str, Any]
"""{"counterexample": ...}, {"rules": ..., "steps": ...} or {"split": ...}; {} if it is closed without a proof."""


@dataclass(frozen=True)
class Piece:
    case: Case
    stored: bytes | None = None  # an earlier run's answer
    spoilers: tuple[Rule, ...] = ()  # those that the case met before it was split
    leads: bool = False  # the likeliest case to fail; if it is hard, a symmetric counterexample is looked for


@dataclass(frozen=True)
class Result:
    answer: str
    """As JSON text, in which a proof takes less memory than as lists."""
    resumed: bool = False
    unusable: str = ""  # what is wrong with the stored answer
    spoilers: tuple[Rule, ...] = ()


def compact(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))


def check_answer(question: Question, case: Case, answer: Answer) -> None:
    if answer.keys() == {"counterexample"}:
        check_counterexample(question, answer["counterexample"])
    elif answer.keys() == {"split"}:
        parts_of(question, case, answer["split"])
    else:
        check_proof(question, case, answer)


def _instance(question: Question, case: Case, valuations: list[Additive] | list[Table]) -> dict[str, Any]:
    agents = tuple(str(agent + 1) for agent in range(question.agents))
    instance = Instance(agents, tuple(ascii_lowercase[: question.goods]), tuple(valuations))
    if question.claim.endswith("progress"):
        instance = instance.with_allocation([g for g in range(question.goods) if x >> g & 1] for x in case.allocation)
    return instance.to_json()


def _confirmed(question: Question, case: Case, found: "Counterexample") -> Answer:
    """The counterexample, in the first of its forms that brute force confirms."""
    for rows in found.forms():
        valuations = [Additive(tuple(row)) for row in rows] if found.additive else [Table(tuple(row)) for row in rows]
        instance = _instance(question, case, valuations)
        try:
            check_counterexample(question, instance)
        except InvalidCertificate as error:
            refusal = error
        else:
            return {"counterexample": instance}
    raise refusal


def decide(question: Question, piece: Piece, *, certify: bool, conflicts: int | None) -> Result:
    case, unusable = piece.case, ""
    if piece.stored is not None:
        try:
            stored = of_format(parse_json(piece.stored), PIECE_FORMAT, 1, 2)
            check_answer(question, case, fields(stored, "the file", format=str, version=int, answer=dict)["answer"])
            return Result(compact(stored["answer"]), resumed=True)
        except InvalidCertificate as error:
            unusable = str(error)

    from efx_symbolic.explorer.engine import Counterexample, Engine, Split
    from efx_symbolic.explorer.proofs import proof_of
    from efx_symbolic.explorer.symmetry import Rotated

    with Engine(Encoding(question, case), piece.spoilers) as engine:
        found = engine.solve(conflicts if case.kind == "shape" else None)
    if isinstance(found, Split) and piece.leads and (question.claim, question.valuation_class) == ("efx", "monotone"):
        with Engine(Rotated(question)) as symmetric:
            found = lucky if isinstance(lucky := symmetric.solve(conflicts), Counterexample) else found
    if isinstance(found, Split):
        return Result(compact({"split": found.comparisons}), unusable=unusable, spoilers=tuple(engine.spoilers))
    answer = {}
    if isinstance(found, Counterexample):
        answer = _confirmed(question, case, found)
    elif certify:
        check_proof(question, case, answer := proof_of(engine.formula))
    return Result(compact(answer), unusable=unusable)
