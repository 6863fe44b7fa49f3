"""Read a large certificate of a search without its proofs, which are then read one at a time."""

import mmap
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from efx_symbolic.checker.documents import parse_json
from efx_symbolic.checker.verdict import InvalidCertificate

_HOLDS = re.compile(rb'"format"\s*:\s*"efx-search"'), re.compile(rb'"holds"\s*:\s*true')
_PROOF = re.compile(rb'\{\s*"(?:rules|steps)"[^{}]*+\}')  # a true one has no brace inside


@dataclass(frozen=True)
class Passage:
    path: Path
    start: int
    size: int

    def read(self) -> Any:
        with self.path.open("rb") as file:
            file.seek(self.start)
            return parse_json(file.read(self.size))


def read_outline(path: Path, limit: int) -> Any:
    """The JSON with a `Passage` for each proof, or None if the file is not the certificate of a claim that holds."""
    passages, between, end = [], [], 0
    try:
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            if not all(mark.search(content) for mark in _HOLDS):
                return None
            while found := _PROOF.search(content, end):
                between.append(slice(end, found.start()))
                passages.append(Passage(path, found.start(), found.end() - found.start()))
                end = found.end()
                content.madvise(mmap.MADV_DONTNEED)  # or what was read would count as memory
            sizes = [passage.size for passage in passages]
            if max([*sizes, len(content) - sum(sizes)]) > limit:
                raise InvalidCertificate(f"one proof, or all but the proofs, is past the limit of {limit:,} bytes")
            outline = b"NaN".join(content[part] for part in (*between, slice(end, None)))
    except (OSError, ValueError):  # reading the file whole will name the cause
        return None
    try:
        data = parse_json(outline, stand_ins=passages)
    except InvalidCertificate as error:
        raise InvalidCertificate(f"with its proofs left out: {error}") from None
    # Only such a certificate has each of its passages read, or is refused.
    return data if isinstance(data, dict) and data.get("format") == "efx-search" and data.get("holds") is True else None
