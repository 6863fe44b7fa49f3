"""NumPy's and pandas' containers as lists and dicts. They are known by their attributes, so neither is imported."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from numbers import Integral
from typing import Any

from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.runtime.errors import InputError


class Labelled(dict[Any, Any]):
    """What a Series holds."""


def is_frame(raw: object) -> bool:
    return hasattr(raw, "iloc") and getattr(raw, "ndim", None) == 2


def is_series(raw: object) -> bool:
    return hasattr(raw, "iloc") and getattr(raw, "ndim", None) == 1


def members_of(raw: Any) -> Collection[Any]:
    """The values of a dict or the items of a list, and nothing for all else."""
    return raw.values() if isinstance(raw, Mapping) else raw if isinstance(raw, list | tuple) else ()


def is_nested(raw: object, kind: Any) -> bool:
    members = members_of(raw)
    return bool(members) and all(isinstance(member, kind) for member in members)


def are_positions(labels: Iterable[object]) -> bool:
    """0, 1, 2, ... is what pandas writes where there are no labels."""
    return all(isinstance(label, Integral) and label == position for position, label in enumerate(labels))


def as_list(raw: Any) -> Any:
    """An array as a list, in which a masked entry is None."""
    return narrowed(raw.tolist(), raw.dtype) if hasattr(raw, "dtype") and hasattr(raw, "tolist") else raw


def narrowed(cells: Any, dtype: Any) -> Any:
    """Short floats become NumPy's again, since widening one changes its shortest decimal."""
    if getattr(dtype, "kind", None) != "f" or issubclass(scalar := getattr(dtype, "numpy_dtype", dtype).type, float):
        return cells
    if isinstance(cells, list):
        return [narrowed(cell, dtype) for cell in cells]
    return scalar(cells) if isinstance(cells, float) else cells


def as_plain(raw: Any, *, labelled: bool = False) -> Any:
    """A dict if it has labels, and otherwise a list. With `labelled`, 0, 1, 2, ... are labels too."""
    if isinstance(raw, tuple) and hasattr(raw, "_asdict"):
        return raw._asdict()
    if fields := getattr(getattr(raw, "dtype", None), "names", None):
        return [as_plain(record) for record in raw] if raw.ndim else {field: raw[field] for field in fields}
    if not is_series(raw):
        return as_list(raw)
    if raw.index.nlevels == 2:  # as `stack` and `groupby` give it: the long form
        frame = raw.to_frame(raw.name or "value")
        return frame if any(raw.index.names) else frame.rename_axis(["agent", "good"])
    if not labelled and are_positions(raw.index):
        return as_list(raw)
    labels = [label if isinstance(label, str | Integral) else str(label) for label in raw.index]
    if len(set(labels)) < len(labels):
        raise InputError(f"the label {quoted(str(Counter(labels).most_common(1)[0][0]))} is repeated in a Series")
    return Labelled(zip(labels, as_list(raw), strict=True))


def as_plain_rows(raw: Any) -> Any:
    """`as_plain` of a collection and of its members. Series in a list go by their names, if each has its own."""
    raw = as_plain(raw)
    if not (members := members_of(raw)):
        return raw
    series = list(filter(is_series, members))
    labelled = not all(are_positions(member.index) for member in series)
    rows = [as_plain(member, labelled=labelled) for member in members]
    if isinstance(raw, Mapping):
        return dict(zip(raw, rows, strict=True))
    names = [member.name for member in series if isinstance(member.name, str | Integral)]
    return dict(zip(names, rows, strict=True)) if len(set(names)) == len(rows) and not are_positions(names) else rows
