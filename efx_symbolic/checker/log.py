"""Check the results of a proof log: each on its own, and then that they rest on one another and on nothing else."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from efx_symbolic.checker.listings import Listing, evaluate_as_released, formula_hash, listings, may_be_own, worded_as
from efx_symbolic.checker.log_format import MANIFEST, Row, listing, own_claim, proof_path, scripts_path, scripts_text
from efx_symbolic.checker.log_reading import inside
from efx_symbolic.checker.replay import read_proof, replay
from efx_symbolic.checker.verdict import InvalidCertificate
from smt_models.catalog import built_in_definitions, catalog
from smt_models.kernel.terms import AGENT, PRIMITIVES, Refused, Term, everyone
from smt_models.kernel.verdict import Checked, proved
from smt_models.language.entries import Computed, WitnessFailed
from smt_models.language.formulas import subterms
from smt_models.language.printing import text


@dataclass(frozen=True)
class Finding:
    """`checked` is the kernel's word, given the premises. A definition has none."""

    checked: Checked | None
    witnesses: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()  # those of a user's statement, who may have given them any name
    own_definitions: tuple[str, ...] = ()
    release: str = ""  # the earlier release whose wording or formula this is, if it is not today's


def _compare(row: Row, expected: Mapping[str, Any], source: str) -> None:
    for key, value in expected.items():
        if getattr(row, key) != value:
            raise InvalidCertificate(f"its {key} is not that of {source}")


def _listed(row: Row) -> list[Listing]:
    """The listings with the wording of a built-in row."""
    if found := worded_as(row):
        return found
    if row.id in catalog():
        _compare(row, listing(catalog()[row.id]), "the result that this release lists, or an earlier one")
    raise InvalidCertificate("this release lists no statement with that ID")


def _check_proof(row: Row, files: Mapping[str, bytes], is_listed: Callable[[Term], bool], complete: bool) -> Checked:
    proof, scripts = proof_path(row.id), scripts_path(row.id)
    with inside(proof):
        if proof not in files:
            raise InvalidCertificate(f"the manifest gives no proof of {row.id!r}")
        replayed = replay(read_proof(files[proof]), is_listed)
        for id, step in replayed.citations.items():
            if id not in row.uses:
                raise InvalidCertificate(f"step {step} (cite): {id!r} is not among the dependencies in the manifest")
            cited = formula_hash(replayed.derivation.premises[id])
            if not (row.own and may_be_own(id)) and all(one.formula != cited for one in listings(id)):
                raise InvalidCertificate(f"step {step} (cite): that is not the statement of {id!r}")
        if sorted(row.uses) != sorted(replayed.citations):
            raise InvalidCertificate("the manifest gives a dependency that no step cites")
        checked = replayed.judge(complete=complete)
    stored, made = files.get(scripts, b""), scripts_text(replayed.scripts).encode()
    if stored != made:
        differs = next((k for k, (a, b) in enumerate(zip(stored, made, strict=False)) if a != b), len(stored))
        steps = list(replayed.scripts)[made.count(b"(reset)", 0, differs) :]
        place = f"step {steps[0]}: " if steps else ""
        raise InvalidCertificate(f"{scripts}: {place}it is not the obligation that the kernel makes")
    return checked


def is_built_in(definition: Term) -> bool:
    parameters = definition.args[:-1]
    if all(x.sort == AGENT for x in parameters) and definition is everyone(*parameters).args[0]:
        return True
    return definition in built_in_definitions()


def _check_own(row: Row, files: Mapping[str, bytes], complete: bool) -> Finding:
    if not may_be_own(row.id):
        raise InvalidCertificate(f"{MANIFEST}: result {row.id!r}: a user's own statement cannot have a built-in ID")
    checked = _check_proof(row, files, lambda _: True, complete)
    body = checked.statement.args[-1] if checked.statement.op == "forall" else checked.statement
    with inside(f"{MANIFEST}: result {row.id!r}"):
        if body.op != "=>" or body.args[0].op != "and":
            raise InvalidCertificate("its statement does not have hypotheses and a conclusion")
        _compare(row, own_claim(checked.statement), "the formula that its file proves")
        mentioned = [term for term in subterms([checked.statement]) if term.op == "define"]
        if len({term.label for term in mentioned} - set(PRIMITIVES)) < len(mentioned):
            raise InvalidCertificate("a definition shares its name with another or with a primitive, which misleads")
    own = (text(term) for term in mentioned if not is_built_in(term))
    return Finding(checked, definitions=tuple(map(text, mentioned)), own_definitions=tuple(own))


def _evaluate(row: Row, listed: Listing) -> Finding:
    """What the log cannot hold, as it is computed: the witnesses of an erratum, and a claim about one instance."""
    entry, checked = catalog().get(row.id), None
    erratum = entry.erratum if entry else None
    try:
        witnesses = tuple(str(witness()) for witness in erratum.witnesses) if erratum else ()
        if listed.release:
            checked = evaluate_as_released(listed.release, row.id)
        elif isinstance(entry, Computed):
            checked = entry.check()
    except (WitnessFailed, Refused) as error:
        raise InvalidCertificate(f"evaluation fails: {error}") from None
    if not listed.formula and (row.files or sorted(row.uses) != sorted(checked.premises if checked else ())):
        raise InvalidCertificate("its files or dependencies are not those of the result that this release lists")
    return Finding(checked, witnesses, release=listed.release)


def check_result(row: Row, files: Mapping[str, bytes], *, complete: bool) -> Finding:
    """Check one result, taking those that it cites as given. A refusal names a file by its path within the log.

    `complete` asks cvc5 for proofs with no hole.
    """
    if row.own:
        return _check_own(row, files, complete)
    with inside(f"{MANIFEST}: result {row.id!r}"):
        listed = _listed(row)
        finding = _evaluate(row, listed[0])
    if not listed[0].formula:
        return finding
    releases = {one.formula: one.release for one in reversed(listed)}  # today's, where several agree
    checked = _check_proof(row, files, lambda statement: formula_hash(statement) in releases, complete)
    return replace(finding, checked=checked, release=releases[formula_hash(checked.statement)])


def established(findings: Mapping[str, Finding]) -> set[str]:
    """The definitions, and the results that the kernel finds to rest on proved results alone."""
    checked = {id: finding.checked for id, finding in findings.items() if finding.checked}
    return proved(checked) | (findings.keys() - checked.keys())
