"""Get the bytes of a file as text."""

import io
import re
import sys
from collections.abc import Callable
from contextlib import nullcontext

from efx_symbolic.instances.readers.limits import MAX_FILE_BYTES
from efx_symbolic.runtime.errors import InputError

_MARKED = ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # the second's mark starts with the fourth's
# A byte that Windows-1252 lacks, a run of letters from another script, or a piece of UTF-8.
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}|[\xc2\xc3][\x80-\xbf]")
_NOT_TEXT = "the file has a NUL character, so it is not text; save it as JSON, CSV or xlsx"


def read_bytes(path: str) -> bytes:
    """The path "-" is standard input."""
    if "\0" in path:
        raise InputError("this is not the name of a file")
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def archive_members(data: bytes) -> list[str]:
    """The names in a zip archive, as xlsx and npz files are. zipfile unpacks no more than a member's declared size."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    import zipfile

    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except Exception:  # zipfile lets through whatever a damaged part causes
        raise InputError("not a readable xlsx workbook or npz file: the archive is damaged") from None
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise InputError(f"the file unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError("the archive is not compressed as an xlsx workbook or an npz file is")
    return [member.filename for member in members]


def decode(data: bytes, encoding: str | None, warn: Callable[[str], None]) -> str:
    """Text with Unix line ends and no byte-order mark."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old xls workbook, or one with a password; save it as plain xlsx or CSV")
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _decode_unmarked(data, warn)
    except LookupError:
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        place = f"byte {error.start + 1}: " if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(f"{place}not valid {encoding}; name the right encoding with --encoding") from None
    if "\0" in text:
        raise InputError(_NOT_TEXT)
    # Ctrl-Z ends the files of some old Windows programs.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("the file is empty")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for encoding in _MARKED:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each digit and sign.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) > len(data[:4096]) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_unmarked(data: bytes, warn: Callable[[str], None]) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data:
        raise InputError(_NOT_TEXT)
    if _NOT_WESTERN.search(data):
        raise InputError(f"line {line} is not UTF-8; name the encoding with --encoding (cp1251, gbk, shift_jis, ...)")
    warn(f"line {line} is not UTF-8, so the file is read as Windows-1252; if names look wrong, use --encoding")
    return data.decode("cp1252")
