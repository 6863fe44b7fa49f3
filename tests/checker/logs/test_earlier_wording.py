"""A log may hold what any release listed under an ID, and nothing else."""

from dataclasses import replace
from pathlib import Path

import pytest
from checker.logs import own_lemmas
from checker.logs.forging import CASE, manifest_of, proof_of, row
from releases.stored import RELEASES

from efx_symbolic import check
from efx_symbolic.checker.listings import is_whole_paper, worded_as
from efx_symbolic.checker.log import check_result
from efx_symbolic.checker.log_format import Row, listing, proof_path, scripts_path
from efx_symbolic.checker.log_reading import read_log
from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.cli import main
from efx_symbolic.prover.logs.recording import record_proof
from smt_models.catalog import catalog
from smt_models.language.entries import Erratum
from smt_models.language.formulas import FALSE
from smt_models.tactics.blocks import Proof

RELEASED = Path(__file__).parents[2] / "releases" / "204343f" / "certificates" / "logs" / "paper"


@pytest.fixture
def fresh(log, monkeypatch):
    """What is checked here depends on a changed catalog, so nothing is remembered from other tests."""
    monkeypatch.setattr("efx_symbolic.checker.certificates._key", lambda row: f"file {row!r}")
    return log


def released(id, **changes):
    log = read_log(RELEASED)
    (found,) = (one for one in log.manifest.rows if one.id == id)
    return check_result(replace(found, **changes), {name: log.files[name] for name in found.files}, complete=False)


def test_a_reworded_result_is_reported_as_it_was_logged(fresh, monkeypatch, capsys):
    id = "foundations/monotone"
    was = catalog()[id]
    monkeypatch.setitem(catalog(), id, replace(was, title="Another title", erratum=Erratum("wrong", kind="gap")))
    (result,) = (result for result in check(fresh).certificates[0].results if result.id == id)
    assert (result.title, result.status) == (was.title, "proved") and result.worded_by in RELEASES
    assert main(["check", str(fresh)]) == 0
    assert f"{id} was proved in release {result.worded_by}, and is corrected today" in capsys.readouterr().out


def test_a_result_whose_formula_has_changed_still_supports_those_that_cite_it(fresh, monkeypatch):
    id = "foundations/monotone"
    monkeypatch.setitem(catalog(), id, replace(catalog()[id], script=catalog()["foundations/no-ties"].script))
    (log,) = check(fresh).certificates
    assert log.verdict == "valid" and {id, CASE} <= {result.id for result in log.results}
    assert id in [result.id for result in log.results if result.worded_by]


def test_a_computed_claim_is_evaluated_as_it_was_released():
    finding = released("A.3")
    assert finding.release == "204343f" and list(finding.checked.premises) == ["A.3/three-inequalities"]
    with pytest.raises(InvalidCertificate, match="dependencies"):
        released("A.3", uses=[])


@pytest.mark.parametrize("change", [{"title": "Anything"}, {"status": "defined"}, {"statement": "false"}])
def test_a_wording_that_no_release_listed_is_refused(change):
    with pytest.raises(InvalidCertificate, match="is not that of"):
        released("A.3", **change)


def test_a_formula_that_was_listed_under_another_id_is_refused(fresh):
    with proof_of(fresh, "foundations/monotone") as other:
        pass
    with proof_of(fresh, "foundations/asymmetric") as proof:
        proof |= other
    with manifest_of(fresh) as manifest:
        row(manifest, "foundations/asymmetric")["uses"] = row(manifest, "foundations/monotone")["uses"]
    (log,) = check(fresh).certificates
    assert log.verdict == "invalid" and "not the one that this release lists" in log.problems[0]


def test_a_users_id_that_a_later_release_took_stays_hers(own, monkeypatch, capsys):
    monkeypatch.setattr("efx_symbolic.checker.certificates._key", lambda row: f"file {row!r}")
    monkeypatch.setitem(catalog(), "chain", replace(catalog()["5.1"], id="chain"))
    assert main(["check", str(own)]) == 0
    printed = capsys.readouterr().out
    assert printed.count("This is NOT that result") == 1
    assert printed.count("A user's own statement") == len(own_lemmas.TRUE_IDS)


def test_a_built_in_result_cites_only_what_is_listed_even_under_a_new_id():
    entry, cited = catalog()["n-minus-3"], catalog()["n-minus-3/progress"].id
    proof = Proof()
    proof.profile()
    proof.assume(*entry.hypotheses)
    proof.show(entry.conclusion)
    proof.qed(proof._step("cite", cited, FALSE), only=True)
    record = record_proof(entry, proof)
    files = {proof_path(entry.id): record.proof, scripts_path(entry.id): record.scripts.encode()}
    with pytest.raises(InvalidCertificate, match="that is not the statement of 'n-minus-3/progress'"):
        check_result(Row(id=entry.id, own=False, uses=[cited], **listing(entry)), files, complete=False)


def test_the_whole_paper_is_that_of_one_release():
    def as_released(row):
        return row.id, worded_as(row)[0].release

    established = dict(map(as_released, read_log(RELEASED).manifest.rows))
    assert is_whole_paper(established.items())
    # Today's A.4 has no erratum, because that has moved to an ID which the release did not have.
    assert not is_whole_paper((established | {"A.4": ""}).items())
