"""Spliddit's text: a line `n m`, a row of values for each agent, then the number of copies of each good."""

import re
from typing import Any

from efx_symbolic.instances.readers.decode.documents import Document
from efx_symbolic.instances.readers.exact.numbers import goods_values
from efx_symbolic.instances.readers.limits import refuse_large_instance
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.errors import InputError

_HEAD = re.compile(r"(?:\s*+(?:#.*|([^\W\d][\w-]*)[ \t]*)\n){0,50}+\s*+([0-9]{1,9})[ \t]+([0-9]{1,9})[ \t]*\n(\s*\n)?")
"""Comments and a word such as `additive`, the sizes, and perhaps an empty line."""


def read_spliddit(text: str, reading: Reading, *, is_sure: bool) -> Document | None:
    """Unless its file name tells, it is known by its shape. With two goods that takes the word or the empty line."""
    if not (head := _HEAD.match(text)):
        if is_sure:
            raise InputError(f"line 1: expected the numbers of agents and of goods, not {quoted(text.lstrip())}")
        return None
    word, n, m, first = (head[1] or "").lower(), int(head[2]), int(head[3]), text.count("\n", 0, head.end(3)) + 1
    lines = text.split("\n")
    rows = [(number, line.split()) for number, line in enumerate(lines[first:], first + 1) if line.strip()]
    fits = rows and len(rows[0][1]) == m if m != 2 else len(rows) - n in (0, 1) and (word == "additive" or head[4])
    if not is_sure and not fits:
        return None
    if reading.transpose:
        raise InputError("Spliddit text cannot be transposed")
    if word not in ("", "additive"):
        reading.warn(f"{quoted(head[1])} is passed over as a title, and the values are read as additive")
    refuse_large_instance(n, m)
    if len(rows) not in (n, n + 1):
        raise InputError(f"line {first}: {n} agents need {n} rows and a row of copies, but {len(rows)} rows follow")
    matrix, last = [_row(number, cells, m) for number, cells in rows], rows[-1][0] if rows else first
    if len(rows) == n > 1 and set(matrix[-1]) == {1} and not lines[last - 2].strip():
        raise InputError(f"line {last}: this looks like the row of copies, but only {n - 1} of {n} rows precede it")
    copies = [1] * m if len(rows) == n else matrix.pop()
    if odd := [at for at, count in enumerate(copies, 1) if not isinstance(count, int) or count >= 10**9]:
        raise InputError(f"line {last}, column {odd[0]}: a number of copies is whole and has at most 9 digits")
    refuse_large_instance(n, sum(copies))
    reading.account.append(f"line {first} gives the sizes" + f" and line {last} the copies" * (len(rows) > n))
    named = [(good, copy + 1) for good, count in enumerate(copies) for copy in range(count)]
    goods = tuple(f"g{good + 1}" + f"#{copy}" * (copies[good] > 1) for good, copy in named)
    return Document([[row[good] for good, _ in named] for row in matrix], goods=goods, is_ours=True)


def _row(number: int, cells: list[str], width: int) -> tuple[Any, ...]:
    if len(cells) != width:
        raise InputError(f"line {number}: the row is ragged: it has {len(cells)} values, but there are {width} goods")
    return goods_values(cells, lambda column: f"line {number}, column {column + 1}")
