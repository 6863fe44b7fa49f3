"""Read instances and allocations from files and from Python data. docs/instances.md describes the forms.

A table goes one way, through four stages: `decode/`, `cells/`, `layout/` and `instance/`. Other data needs only the
first and the last. `exact/` reads one value. The stages of a table are imported late, since start-up time counts.
"""

import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers.cells.frames import grid_of
from efx_symbolic.instances.readers.cells.grid import Grid
from efx_symbolic.instances.readers.decode.arrays import printed_rows, saved_arrays
from efx_symbolic.instances.readers.decode.documents import Document, open_document
from efx_symbolic.instances.readers.decode.json_text import JSON_OPENING, parse_json
from efx_symbolic.instances.readers.decode.spliddit import read_spliddit
from efx_symbolic.instances.readers.decode.text import archive_members, decode, read_bytes
from efx_symbolic.instances.readers.instance.allocations import allocation_in, with_named_allocation
from efx_symbolic.instances.readers.instance.documents import read_document
from efx_symbolic.instances.readers.names import MOST_SHOWN, counted
from efx_symbolic.instances.readers.other_kinds import refuse_other_kinds
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.instances.valuations import Additive
from efx_symbolic.runtime.errors import InputError


class InputWarning(UserWarning):
    """The input was read, but part of it was passed over or had to be guessed."""


def _issue_warning(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def load_instance(
    source: object,
    *,
    transpose: bool = False,
    header: bool | None = None,
    row_names: bool | None = None,
    names: str | None = None,
    skip: str | Iterable[str] = (),
    keep: str | Iterable[str] = (),
    decimal: Literal["point", "comma"] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    warn: Callable[[str], None] = _issue_warning,
    note: Callable[[str], None] | None = None,
) -> Instance:
    """Read a path, "-" (standard input), a dict, a list of rows or of records, an array, a DataFrame or an Instance.

    With `transpose`, the rows are goods. `names` is the column that holds the names, `skip` lists columns and rows to
    pass over, and `keep` those that are agents or goods whatever they look like. The other options overrule what is
    detected in a file: whether its first row and its first column hold names, its decimal mark, delimiter and encoding,
    and which worksheet to read.
    Raises InputError. `warn` is told of whatever was passed over or guessed; by default it issues an InputWarning.
    `note` is given one line that says what was read, as the command prints it.
    """
    if decimal not in (None, "point", "comma"):
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    if isinstance(source, Instance):
        if transpose or _listed(skip):
            raise InputError("an Instance cannot be transposed, and nothing in it can be skipped")
        return source
    names = None if names is None else str(names)
    options = transpose, header, row_names, names, _listed(skip), _listed(keep), decimal, delimiter, encoding, sheet
    instance = _reported(_read, source, reading := Reading(warn, [], *options))
    if note:
        note("; ".join(reading.account))
    return instance


def _listed(names: object) -> list[str]:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return list(map(str, names))
    return [] if names is None else [str(names)]


def load_allocation(instance: Instance, source: object, *, warn: Callable[[str], None] = _issue_warning) -> Instance:
    """The instance with the allocation of `source`, which is a file, "-" or data."""

    def read(source: object, reading: Reading) -> Instance:
        return with_named_allocation(instance, allocation_in(_content(source, reading), instance), reading.warn)

    return _reported(read, source, Reading(warn, [], row_names=True))  # with that option, no text is Spliddit's


def _reported(read: Callable[[object, Reading], Instance], source: object, reading: Reading) -> Instance:
    """Put the file's name in front of each message, and keep the warnings with the instance."""
    path, warned = os.fsdecode(source) if isinstance(source, str | os.PathLike) else None, list[str]()
    prefix = "" if path is None else "standard input: " if path == "-" else f"{path}: "

    def warn(message: str) -> None:
        warned.append(prefix + message)
        reading.warn(prefix + message)

    try:
        instance = read(source, reading._replace(warn=warn))
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    agents, goods = counted(instance.agents, "agent", MOST_SHOWN), counted(instance.goods, "good", MOST_SHOWN)
    reading.account.insert(0, f"{prefix}read {agents} and {goods}")
    return replace(instance, warnings=(*instance.warnings, *warned)) if warned else instance


def _read(source: object, reading: Reading) -> Instance:
    content = _content(source, reading)
    document = Document(None) if isinstance(content, Grid) else open_document(content, reading)
    if (grid := content if isinstance(content, Grid) else grid_of(document, reading)) is None:
        instance = read_document(document, reading)
    else:
        from efx_symbolic.instances.readers.instance.tables import read_table
        from efx_symbolic.instances.readers.layout.arranging import find_layout

        instance = read_table(find_layout(grid, reading), document)
    if not document.is_ours and all(isinstance(valuation, Additive) for valuation in instance.valuations):
        swap = "leave out --transpose" if reading.transpose else "use --transpose"
        reading.account.append(f"to swap agents and goods {swap}, and to drop one use --skip")
    return instance


def _content(source: object, reading: Reading) -> object:
    """What a file holds: data, a document or a grid."""
    if not isinstance(source, str | os.PathLike):
        return source
    data, suffix = read_bytes(os.fsdecode(source)), os.path.splitext(os.fsdecode(source))[1].lower()
    members = archive_members(data)
    if data.startswith(b"\x93NUMPY") or any(member.endswith(".npy") for member in members):
        return saved_arrays(data)
    if members:
        from efx_symbolic.instances.readers.cells.workbook import read_workbook

        return read_workbook(data, reading)
    text = decode(data, reading.encoding, reading.warn)
    try:
        if suffix in (".json", ".jsonl") or (JSON_OPENING.match(text) and suffix != ".csv"):
            return parse_json(text)
    except InputError:
        if rows := printed_rows(text):
            return rows
        raise
    refuse_other_kinds(text, suffix)
    is_sure, said = suffix == ".instance", {reading.delimiter, reading.header, reading.row_names, reading.names}
    may_be_spliddit = is_sure or (suffix not in (".csv", ".tsv") and said == {None})
    if may_be_spliddit and (found := read_spliddit(text, reading, is_sure=is_sure)):
        return found
    from efx_symbolic.instances.readers.cells.delimited import split_text

    return printed_rows(text) or split_text(text, reading)
