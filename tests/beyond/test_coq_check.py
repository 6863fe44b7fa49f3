"""coq/check, which `make coq` runs, accepts a proof only if nothing is assumed. It is tried on a tiny theory."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

COQ = Path(__file__).parents[2] / "coq"
PROVED = "Theorem n_minus_3 : True. Proof. exact I. Qed.\n"

pytestmark = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")


def check(folder, theory):
    (folder / "theories").mkdir()
    (folder / "theories" / "Main.v").write_text(theory)
    (folder / "Assumptions.v").write_text("From EFX Require Import Main. Print Assumptions n_minus_3.\n")
    (folder / "assumptions.txt").write_text("Closed under the global context\n")
    for name in ("check", "_CoqProject"):
        shutil.copy(COQ / name, folder)
    return subprocess.run([folder / "check"], capture_output=True, text=True, env=os.environ | {"JOBS": "1"})


def test_a_closed_proof_passes(tmp_path):
    result = check(tmp_path, PROVED)
    assert result.returncode == 0, result.stderr
    assert result.stdout.endswith("is proved: Closed under the global context\n")


FLAWED = {
    "admitted": ("Theorem n_minus_3 : True. Admitted.", "EFX.Main.n_minus_3"),
    "unused axiom": (PROVED + "Axiom wish : False.", "EFX.Main.wish"),
    "endless recursion": (PROVED + "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "EFX.Main.loop"),
    "axiom of the library": (
        "Require Import Classical_Prop. Theorem n_minus_3 : True. Proof. now destruct (classic True). Qed.",
        "Classical_Prop.classic",
    ),
    "wrong proof": ("Theorem n_minus_3 : False. Proof. exact I. Qed.", "Error"),
}


@pytest.mark.parametrize(("theory", "named"), FLAWED.values(), ids=FLAWED)
def test_a_flawed_proof_fails_and_the_flaw_is_named(tmp_path, theory, named):
    result = check(tmp_path, theory + "\n")
    assert result.returncode != 0 and named in result.stderr and "is proved" not in result.stdout
