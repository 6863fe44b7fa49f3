"""Read what a stranger wrote: bounded files, bounded unpacking, and JSON with no rounding and no repeated key."""

import json
import stat
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from efx_symbolic.checker.verdict import InvalidCertificate


def read_file(path: Path, limit: int) -> bytes:
    """The content of a regular file. A link could lead out of the certificate's folder, and a pipe could block."""
    try:
        status = path.lstat()
        if not stat.S_ISREG(status.st_mode):
            raise InvalidCertificate("it is a link or a special file, not a regular one")
        if status.st_size > limit:
            raise InvalidCertificate(f"it is past the limit of {limit:,} bytes")
        return path.read_bytes()
    except FileNotFoundError:
        raise InvalidCertificate("the file is missing") from None
    except OSError as error:
        raise InvalidCertificate(f"it cannot be read: {error.strerror}") from None


def unpack(content: bytes, limit: int) -> bytes:
    stream = zlib.decompressobj(wbits=31)
    try:
        unpacked = stream.decompress(content, limit + 1)
    except zlib.error:
        raise InvalidCertificate("it is not valid gzip") from None
    if len(unpacked) > limit:
        raise InvalidCertificate(f"it unpacks past the limit of {limit:,} bytes")
    if not stream.eof or stream.unused_data:
        raise InvalidCertificate("it is cut short, or more follows its end")
    return unpacked


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InvalidCertificate(f"the key {key[:60]!r} is repeated")
    return data


def parse_json(content: bytes, stand_ins: Iterable[object] = ()) -> Any:
    """Each NaN, which is not JSON, stands for the next of `stand_ins`."""
    remaining = iter(stand_ins)

    def constant(name: str) -> object:
        if (meant := next(remaining, None)) is None:
            raise InvalidCertificate(f"{name} is not a number")
        return meant

    try:
        return json.loads(content, object_pairs_hook=_object, parse_float=Decimal, parse_constant=constant)
    except json.JSONDecodeError as error:
        raise InvalidCertificate(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except UnicodeDecodeError:
        raise InvalidCertificate("it is not text") from None
    except (ValueError, ArithmeticError):
        raise InvalidCertificate("a number is too long") from None
    except RecursionError:
        raise InvalidCertificate("the JSON is nested too deeply") from None


def fields(data: object, what: str, **types: type) -> dict[str, Any]:
    """`data`, if it is an object with exactly these keys and types."""
    if not isinstance(data, dict):
        raise InvalidCertificate(f"{what} must be an object")
    for key, kind in types.items():
        if type(data.get(key)) is not kind:
            raise InvalidCertificate(f"{what} needs {key!r}, of type {kind.__name__}")
    only_keys(data, what, *types)
    return data


def only_keys(data: Iterable[str], what: str, *keys: str) -> None:
    """Whatever else a valid certificate held, a reader would take to have been checked."""
    if extra := [key for key in data if key not in keys]:
        raise InvalidCertificate(f"{what} has the unknown key {extra[0][:60]!r}")


def as_object(data: object, what: str) -> Mapping[str, Any]:
    if not isinstance(data, Mapping):
        raise InvalidCertificate(f"{what} must be an object")
    return data


def of_format(data: object, format: str, *versions: int) -> Mapping[str, Any]:
    if not isinstance(data, Mapping) or data.get("format") != format:
        raise InvalidCertificate(f'format: expected "{format}"')
    if type(data.get("version")) is not int or data["version"] not in versions:
        known = " or ".join(map(str, versions))
        raise InvalidCertificate(f"version: this release reads version {known} of {format} and no other")
    return data


def versioned(data: object, format: str, version: int, /, **types: type) -> dict[str, Any]:
    return fields(of_format(data, format, version), "the file", format=str, version=int, **types)
