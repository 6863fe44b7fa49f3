"""Read a clausal proof: one step a line, with its literals, a colon and its hints, as in `-3 7:12 5 40`.

A proof has exactly one such text. The file that holds it states the format version.
"""

import re
from collections.abc import Iterator

from smt_models.kernel.lrat import InvalidRefutation, Step

_NUMBER = r"[1-9][0-9]{0,9}"
_STEP = re.compile(rf"((?:-?{_NUMBER}(?: -?{_NUMBER})*+)?):({_NUMBER}(?: {_NUMBER})*+)")


def stream_steps(text: str) -> Iterator[Step]:
    """Read what `format_steps` writes, a step at a time, and raise `InvalidRefutation` on anything else."""
    start, number = 0, 1
    while start < len(text):
        if (end := text.find("\n", start)) < 0:
            raise InvalidRefutation(f"step {number}: the line is cut short")
        if not (step := _STEP.fullmatch(text, start, end)):
            raise InvalidRefutation(f"step {number}: expected 'literals:hints', found {text[start:end][:40]!r}")
        yield tuple(map(int, step[1].split())), tuple(map(int, step[2].split()))
        start, number = end + 1, number + 1


def parse_steps(text: str) -> list[Step]:
    return list(stream_steps(text))
