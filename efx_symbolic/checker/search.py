"""Check a certificate of `efx search`, without a solver. docs/search-method.md describes the format."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

from efx_symbolic.checker.documents import as_object, fields, of_format, only_keys
from efx_symbolic.checker.lrat_text import stream_steps
from efx_symbolic.checker.passages import Passage
from efx_symbolic.checker.search_counterexample import confirm_counterexample
from efx_symbolic.checker.search_question import Case, Question, statement
from efx_symbolic.checker.search_rules import Encoding, are_below
from efx_symbolic.checker.verdict import InvalidCertificate, Provided
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.runtime.errors import InputError
from smt_models.kernel.lrat import InvalidRefutation, check_refutation

MAX_CLAUSES = 10_000_000  # of one case; a short rule can stand for thousands
MAX_SPLIT, MAX_GIVEN = 8, 200  # comparisons


def _refuse(cause: str) -> NoReturn:
    raise InvalidCertificate(cause)


def check_counterexample(question: Question, data: object) -> None:
    try:
        confirm_counterexample(question, load_instance(as_object(data, "it"), warn=_refuse))
    except (InputError, InvalidCertificate) as error:
        raise InvalidCertificate(f"counterexample: {error}") from None


def check_proof(question: Question, case: Case, data: object) -> None:
    """That the case has no counterexample."""
    proof = as_object(data, "a proof")
    rules, steps = proof.get("rules"), proof.get("steps")
    if not isinstance(rules, list) or not isinstance(steps, str):
        _refuse('a proof needs a list of "rules" and the text of its "steps"')
    only_keys(proof, "a proof", "rules", "steps")
    encoding = Encoding(question, case)
    clauses = encoding.hypotheses()
    for number, rule in enumerate(rules, 1):
        try:
            clauses += encoding.clauses(rule)
        except InvalidCertificate as error:
            raise InvalidCertificate(f"rule {number}: {error}") from None
        if len(clauses) > MAX_CLAUSES:
            _refuse(f"rule {number}: the case is past the limit of {MAX_CLAUSES:,} clauses")
    try:
        check_refutation(clauses, stream_steps(steps))
    except InvalidRefutation as error:
        raise InvalidCertificate(str(error)) from None


def parts_of(question: Question, case: Case, split: object) -> list[Case]:
    """Whatever the comparisons are, the parts cover the case."""
    if not isinstance(split, list) or not 0 < len(split) <= min(MAX_SPLIT, MAX_GIVEN - len(case.given)):
        _refuse(f"a split needs 1 to {MAX_SPLIT} comparisons, and a part has at most {MAX_GIVEN}")
    for one in split:
        is_triple = isinstance(one, list) and len(one) == 3
        if not (is_triple and are_below(question.agents, one[0]) and are_below(1 << question.goods, *one[1:])):
            _refuse("a comparison is an agent and two bundles")
    return list(case.parts([tuple(one) for one in split]))


@contextmanager
def _inside(case: Case) -> Iterator[None]:
    try:
        yield
    except InvalidCertificate as error:
        raise InvalidCertificate(f"case {case.name}: {error}") from None


def _proofs(question: Question, case: Case, entry: object) -> list[tuple[Case, object]]:
    if not isinstance(entry, Mapping) or "split" not in entry:
        return [(case, entry)]
    with _inside(case):
        parts = parts_of(question, case, fields(entry, "a split", split=list, parts=list)["split"])
        if len(entry["parts"]) != len(parts):
            _refuse(f"its split has {len(parts)} parts")
    return [
        found for part, inner in zip(parts, entry["parts"], strict=True) for found in _proofs(question, part, inner)
    ]


def _check_stored(question: Question, case: Case, proof: object) -> None:
    with _inside(case):
        check_proof(question, case, proof.read() if isinstance(proof, Passage) else proof)


def _question(data: object) -> Question:
    given = as_object(data, '"question"')
    only_keys(given, '"question"', "agents", "goods", "class", "claim", "pool")
    asked: Any = given.get
    names = {"agents": "agents", "goods": "goods", "valuation_class": "class", "claim": "claim"}
    try:
        return Question(**{name: asked(key) for name, key in names.items()}, pool=asked("pool", 0))
    except InputError as error:
        raise InvalidCertificate(f"question: {error}") from None


def check_search_certificate(data: object) -> Provided:
    """What is established once each of the remaining checks has passed; or raise `InvalidCertificate`."""
    certificate = of_format(data, "efx-search", 1, 2)
    question = _question(certificate.get("question"))
    about = f"for {question.scope()}: {statement(question.claim, question.pool)}"
    if not isinstance(holds := certificate.get("holds"), bool):
        _refuse("holds: expected true or false")
    keys = ("format", "version", "question", "holds", "cases" if holds else "counterexample")
    only_keys(certificate, f"a certificate that the claim {'holds' if holds else 'fails'}", *keys)
    if not holds:
        if certificate["version"] > 1:  # version 1 takes whatever `load_instance` reads
            read = ("format", "version", "valuations", *["allocation"] * question.claim.endswith("progress"))
            only_keys(as_object(certificate.get("counterexample"), "counterexample"), "counterexample", *read)
        check_counterexample(question, certificate.get("counterexample"))
        return Provided([f"Refuted {about}", "The counterexample was tried against every allocation"], [])
    entries, cases = as_object(certificate.get("cases"), '"cases"'), question.cases(certificate["version"])
    if unknown := entries.keys() - {case.name for case in cases}:
        _refuse(f"cases: the question has no case {min(map(str, unknown))[:60]!r}")
    if missing := [case.name for case in cases if case.name not in entries]:
        _refuse(f"case {missing[0]}: it is missing")
    proofs = [found for case in cases for found in _proofs(question, case, entries[case.name])]
    how = f"Each case up to renaming agents and goods ({len(cases)} in all) has a clausal proof from the search's rules"
    return Provided([f"Holds {about}", how], [partial(_check_stored, question, *found) for found in proofs])
