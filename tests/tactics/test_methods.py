"""Each way to prove has lemmas that the rows above it leave open, and the docs show both tables as they are."""

import re
import sys
from pathlib import Path

import pytest
from tactics.methods_used import CLIENTS

from efx_symbolic.prover.conjectures.source import Source
from smt_models.catalog import catalog
from smt_models.engines.examples.finder import WAYS
from smt_models.kernel.verdict import check_with_z3
from smt_models.language.entries import Lemma
from smt_models.tactics.blocks import Proof
from smt_models.tactics.finding import METHODS, proofs, task_of
from smt_models.tactics.script import perform

ROOT = Path(__file__).parents[2]
FILES = [Path(__file__).with_name("clients.py"), *(ROOT / "examples" / "lemmas" / "true").glob("*.py")]
OWN = FILES[0].read_text()
INDISPENSABLE = ["summation", "potential function", "exchange argument", "least ratio"]


def test_each_method_has_two_lemmas():
    assert {name for name, ids in CLIENTS.items() if len(ids) > 1} == {method.name for method in METHODS}


def task_for(monkeypatch, name, id):
    monkeypatch.setattr(sys, "path", list(sys.path))
    file, p = next(file for file in FILES if f'"{id}"' in file.read_text()), Proof()
    Source.read(str(file)).lemmas()[id].script(p)
    results = [entry for entry in catalog().values() if isinstance(entry, Lemma)]
    allowed = [each for each in results if name == "premise selection" or each.id.startswith("foundations/")]
    return p, task_of(p, allowed)


@pytest.mark.slow
@pytest.mark.long
@pytest.mark.parametrize(("name", "id"), [(name, id) for name in INDISPENSABLE for id in CLIENTS[name]])
def test_no_other_method_proves_the_lemma(monkeypatch, name, id):
    monkeypatch.setattr("smt_models.tactics.finding.METHODS", [method for method in METHODS if method.name != name])
    assert not any(proofs(task_for(monkeypatch, name, id)[1]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "id"), [(name, id) for name, ids in CLIENTS.items() for id in ids if f'"{id}"' in OWN]
)
def test_the_method_is_the_first_that_proves_its_lemma(monkeypatch, name, id):
    """The tests of the examples ask the same of theirs."""
    p, task = task_for(monkeypatch, name, id)
    method, steps = next(proofs(task))
    perform(p, steps)
    assert method == name and check_with_z3(p.derivation)


@pytest.mark.parametrize(("heading", "table"), [("The ways to prove", METHODS), ("The ways to refute", WAYS)])
def test_the_docs_show_the_table(heading, table):
    section = (ROOT / "docs" / "architecture.md").read_text().split(f"## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (.+?) \| .+ \| ([\d.]+) \|$", section, flags=re.MULTILINE)
    assert [(name.lower(), float(shares)) for name, shares in rows] == [(row.name.lower(), row.shares) for row in table]
