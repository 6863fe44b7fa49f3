"""What worked with a release still works, and its runs resume. Each folder here is a release, by commit."""

import json

import pytest
from releases.interface import interface
from releases.stored import HERE, RELEASES, restore

from efx_symbolic import search, verify

pytestmark = pytest.mark.parametrize("release", RELEASES)


def _interface_of(release):
    return json.loads((HERE / release / "interface.json").read_text())


def _accepts_the_same_calls(old, new):
    positional = [parameter for parameter in old if "POSITIONAL" in parameter]
    was, now = ({parameter.replace("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY") for parameter in one} for one in (old, new))
    return (
        new[: len(positional)] == positional
        and was <= now
        and not any(parameter.endswith("required") and " VAR_" not in parameter for parameter in now - was)
    )


def test_every_name_argument_flag_and_id_is_still_there(release):
    old, new = _interface_of(release), interface()
    assert old["names"].keys() - new["names"].keys() == set()
    assert [name for name, was in old["names"].items() if not _accepts_the_same_calls(was, new["names"][name])] == []
    assert [(name, flag) for name, flags in old["flags"].items() for flag in {*flags} - {*new["flags"][name]}] == []
    assert set(old["ids"]) - set(new["ids"]) == set()


def test_its_unfinished_runs_resume(release, tmp_path):
    proofs, cases = restore(release, tmp_path) / "verify-resume", tmp_path / "search-resume"
    assert verify("2.9", resume=proofs, jobs=1)["2.9"].resumed
    assert search(agents=2, goods=3, resume=cases, jobs=1).resumed == 3
