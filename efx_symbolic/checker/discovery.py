"""Find the certificates at a path, and check those that are one JSON file."""

import importlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from efx_symbolic.checker.documents import parse_json, read_file
from efx_symbolic.checker.log_format import MANIFEST, PROOFS, SUMMARY
from efx_symbolic.checker.log_reading import is_log
from efx_symbolic.checker.passages import read_outline
from efx_symbolic.checker.verdict import InvalidCertificate, Provided
from efx_symbolic.runtime.errors import InputError

MAX_JSON_BYTES = 1_000_000_000
KINDS = {"efx-allocation": "allocation", "efx-classification": "classification", "efx-search": "search"}
_NO_CERTIFICATES = ("efx-instance", "efx-search-piece")
# What gives away a certificate whose format is damaged.
_TELLTALE_KEYS = ({"allocation", "unallocated", "valuations"}, {"instance", "agents"}, {"question", "holds"})
_MARK = re.compile(rb'"format"\s*:\s*"efx-(allocation|classification|search)"')


@dataclass
class Found:
    logs: list[Path] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)  # each may be a certificate
    skipped: list[Path] = field(default_factory=list)


def _walk(folder: Path, found: Found) -> None:
    parts: tuple[str, ...] = ()
    if is_log(folder):
        found.logs.append(folder)
        parts = (MANIFEST, SUMMARY, PROOFS)
        found.skipped += sorted((folder / PROOFS).glob(".*"))
    for path in sorted(folder.iterdir()):
        if path.name in parts:
            continue
        if path.name.startswith(".") or path.is_symlink():
            found.skipped.append(path)
        elif path.is_dir():
            _walk(path, found)
        else:
            (found.files if path.is_file() and _may_be_certificate(path) else found.skipped).append(path)


def _may_be_certificate(path: Path) -> bool:
    if path.suffix.lower() == ".json":
        return True
    with path.open("rb") as file:
        start = file.read(200)
    return start.lstrip().startswith(b"{") and _MARK.search(start) is not None


def find_certificates(path: Path) -> Found:
    """Links and hidden names inside a folder are skipped. A log's manifest stands for the log."""
    found = Found()
    try:
        if path.is_dir():
            _walk(path, found)
        elif path.name == MANIFEST and is_log(path.parent):
            found.logs.append(path.parent)
        elif path.is_file():
            found.files.append(path)
        else:
            raise InputError(f"{path}: {'not a file or a folder' if path.exists() else 'no such file or folder'}")
    except OSError as error:
        raise InputError(f"{error.filename or path}: cannot be read: {error.strerror}") from error
    return found


def _is_meant_as_certificate(data: dict[str, Any]) -> bool:
    if (format := data.get("format")) in _NO_CERTIFICATES:
        return False
    ours = isinstance(format, str) and format.startswith("efx-")
    return ours or ("version" in data and any(keys <= data.keys() for keys in _TELLTALE_KEYS))


def check_file(path: Path, *, in_folder: bool) -> tuple[str, Provided | InvalidCertificate] | None:
    """The kind of a certificate, with what it establishes or why it is invalid. None if it is no certificate.

    Broken JSON in a folder counts as invalid, or a certificate that is cut short would be passed over. So does
    a certificate whose format is damaged or unknown.
    """
    try:
        data = read_outline(path, MAX_JSON_BYTES)
    except InvalidCertificate as error:
        return "search", error
    content = b""
    try:
        if data is None:
            content = read_file(path.resolve(), MAX_JSON_BYTES)
            data = parse_json(content)
    except InvalidCertificate as error:
        if mark := _MARK.search(content):
            return mark[1].decode(), error
        return ("unreadable", error) if in_folder else None
    kind = KINDS.get(data["format"]) if isinstance(data, dict) and isinstance(data.get("format"), str) else None
    if kind is None:
        if isinstance(data, dict) and _is_meant_as_certificate(data):
            return "unreadable", InvalidCertificate(f"format: expected one of {', '.join(KINDS)}")
        return None
    checker = getattr(importlib.import_module(f"efx_symbolic.checker.{kind}"), f"check_{kind}_certificate")
    try:
        answer = checker(data)
    except InvalidCertificate as error:
        return kind, error
    return kind, answer if isinstance(answer, Provided) else Provided(answer, [])
