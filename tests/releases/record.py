"""Record the checkout as a release: `PYTHONPATH=tests python -m releases.record COMMIT`.

This writes its interface here, with a sample of each kind of file that it stores, and for the checker what it lists
under each ID.
"""

import json
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from releases.interface import interface
from releases.stored import HERE, keep, latest

from efx_symbolic import checker
from efx_symbolic.checker.listings import listing_today
from efx_symbolic.cli import main
from efx_symbolic.prover.logs.recording import _Table
from smt_models.catalog import catalog
from smt_models.definitions.additive import AdditiveValues
from smt_models.language.entries import Computed, sort_key

ROOT = HERE.parents[1]
SAMPLES = [
    "solve examples/estate.json --certificate certificates/allocation.json",
    "solve examples/heirs.csv --maximize nash --certificate certificates/allocation-best.json",
    "classify examples/mixed-types.json --certificate certificates/classification.json",
    "search --agents 2 --goods 3 --resume search-resume --certificate certificates/search-holds.json",
    "search --agents 2 --goods 3 --claim efx-po --certificate certificates/search-fails.json",
    "search --agents 3 --goods 4 --claim pareto-progress --certificate certificates/search-pareto.json",
    "search --agents 3 --goods 4 --class cancelable --certificate certificates/search-cancelable.json",
    "prove examples/lemmas/true/efx_implies_ef1.py --log certificates/own-log",
    "verify 2.9 --resume verify-resume",
]


def _plain(value):
    if isinstance(value, AdditiveValues):
        return [value[mask] for mask in range(1 << len(value.weights))]
    return [_plain(part) for part in value] if isinstance(value, tuple) else value


def _computed(entry):
    table = _Table()
    return {
        "agents": entry.agents,
        "goods": entry.goods,
        "claim": table.encode(entry.claim),
        "values": [[table.encode(variable), _plain(value)] for variable, value in entry.values.items()],
        "uses": {lemma.id: table.encode(lemma.statement) for lemma in entry.uses},
        "terms": table.rows,
    }


def listed():
    entries = {id: catalog()[id] for id in sorted(catalog(), key=sort_key)}
    hashes = {id: listing_today(entry) for id, entry in entries.items()}
    return {
        "listed": {id: [one.wording, one.formula] for id, one in hashes.items()},
        "computed": {id: _computed(entry) for id, entry in entries.items() if isinstance(entry, Computed)},
    }


def write(path, data):
    """JSON with a line for each key of the second level."""

    def spread(part):
        if not isinstance(part, dict):
            return json.dumps(part)
        return "{\n" + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part.items()) + "\n}"

    path.parent.mkdir(exist_ok=True)
    path.write_text("{\n" + ",\n".join(f"{json.dumps(key)}: {spread(part)}" for key, part in data.items()) + "\n}\n")


def store_samples(folder):
    shutil.copytree(ROOT / "proofs_log", folder / "certificates" / "logs")
    with chdir(folder):
        for command in SAMPLES:
            if main([str(ROOT / word) if word.startswith("examples/") else word for word in command.split()]) > 1:
                raise SystemExit(f"this failed: efx {command}")


if __name__ == "__main__":
    commit = sys.argv[1]
    with tempfile.TemporaryDirectory() as scratch:
        store_samples(Path(scratch))
        keep(Path(scratch), commit, before=latest())
    write(HERE / commit / "interface.json", interface())
    write(Path(checker.__file__).parent / "released" / f"{commit}.json", listed())
