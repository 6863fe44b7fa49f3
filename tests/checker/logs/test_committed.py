"""Today's logs, and the certificates of each release. They share most proofs, so one run checks them all."""

import json
import shutil
from pathlib import Path

import pytest
from releases.stored import HERE, RELEASES, restore

from efx_symbolic import check
from efx_symbolic.checker.listings import is_whole_paper
from efx_symbolic.checker.log_reading import read_log
from efx_symbolic.prover.logs.staleness import staleness

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("committed")]


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """The verdicts, by release."""
    folder = tmp_path_factory.mktemp("all")
    shutil.copytree(Path(__file__).parents[3] / "proofs_log", folder / "today")
    for release in RELEASES:
        shutil.move(restore(release, tmp_path_factory.mktemp("one")) / "certificates", folder / release)
    outcome = check(folder)
    assert [one.problems for one in outcome.certificates if one.verdict != "valid"] == [] and not outcome.skipped
    return {
        name: [one for one in outcome.certificates if Path(one.path).is_relative_to(folder / name)]
        for name in ("today", *RELEASES)
    }


def built_in(certificates):
    return [result for one in certificates for result in one.results if not result.own]


def test_the_committed_logs_are_current_and_have_no_hole(checked):
    results = built_in(checked["today"])
    assert list(staleness([read_log(Path(one.path)) for one in checked["today"] if one.kind == "proof-log"])) == []
    assert is_whole_paper({(result.id, result.worded_by) for result in results})
    assert [result.id for result in results if result.has_hole or result.worded_by] == []


@pytest.mark.parametrize("release", RELEASES)
def test_the_logs_and_certificates_of_a_release_check(checked, release):
    results, listed = built_in(checked[release]), json.loads((HERE / release / "interface.json").read_text())["ids"]
    assert is_whole_paper({(result.id, result.worded_by) for result in results})
    assert {one.kind for one in checked[release]} == {"proof-log", "allocation", "classification", "search"}
    assert {result.id for result in results} == set(listed)
