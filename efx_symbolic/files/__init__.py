"""Read instances from files and from Python data. docs/instances.md describes the forms."""

import os
import sys
import warnings
from collections.abc import Callable
from pathlib import Path

from efx_symbolic.errors import InputError
from efx_symbolic.files.documents import read_document
from efx_symbolic.files.json_text import parse_json
from efx_symbolic.instance import Instance


def load_instance(source: object, *, transpose: bool = False, warn: Callable[[str], None] = warnings.warn) -> Instance:
    """Read a path, "-" (standard input), a dict, a list of rows, a NumPy array or an Instance."""
    if isinstance(source, Instance):
        return source
    if not isinstance(source, str | os.PathLike):
        return read_document(source, transpose=transpose, warn=warn)
    try:
        text = sys.stdin.read() if source == "-" else Path(source).read_text(encoding="utf-8-sig")
        return read_document(parse_json(text), transpose=transpose, warn=warn)
    except (OSError, ValueError) as error:
        raise InputError(f"{source}: {error}") from None
