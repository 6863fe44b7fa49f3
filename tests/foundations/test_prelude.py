"""The star import of the prelude hides nothing: neither an undefined name, nor a name of the file's own."""

import ast
import tomllib
from pathlib import Path

from smt_models import prelude

ROOT = Path(prelude.__file__).parent
NAMES = {name for name in vars(prelude) if not name.startswith("_")}


def test_ruff_takes_exactly_the_names_of_the_prelude_as_defined():
    assert set(tomllib.loads((ROOT / "foundations/ruff.toml").read_text())["builtins"]) == NAMES


def _bound_by(statement):
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.ImportFrom):
        return {alias.asname or alias.name for alias in statement.names}
    return {node.id for node in ast.walk(statement) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}


def test_no_file_gives_a_name_of_the_prelude_a_second_meaning():
    sources = {path: text for path in ROOT.rglob("*.py") if " import *\n" in (text := path.read_text("utf-8"))}
    assert sources
    for path, text in sources.items():
        assert not NAMES & set().union(*map(_bound_by, ast.parse(text).body)), path
