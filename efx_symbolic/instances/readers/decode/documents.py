"""Find the valuations, and what is said about them, in parsed JSON or in a caller's dicts, lists and arrays."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from efx_symbolic.instances.instance import INSTANCE_FORMAT, INSTANCE_VERSION
from efx_symbolic.instances.readers.decode.containers import as_list, as_plain_rows, is_frame, is_nested
from efx_symbolic.instances.readers.names import counted, distinct_names, quoted, suggestion
from efx_symbolic.instances.readers.other_kinds import CHORES, RANKINGS, TYPES
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.instances.readers.words import role_of
from efx_symbolic.runtime.errors import InputError

_VERSIONS = {INSTANCE_FORMAT: INSTANCE_VERSION, "efx-allocation": 1}
_OF_AGENTS = ["agent_capacities", "agent_conflicts", "agent_entitlements", "agent_target_weights"]
_NOT_MODELLED = [*_OF_AGENTS, "item_capacities", "item_conflicts", "item_weights", "entitlements", "weights", "shares"]
_KEYS = ["format", "version", "valuations", "allocation", "agents", "goods", "items", "type"]
_PASSED_OVER = ["unallocated", "claims", "comment", "description", "title", "source"]
_SIZE = re.compile(r"(?:n_?|num_?|number_of_)?(agents|goods|items)|n|m")


class Document(NamedTuple):
    valuations: Any
    agents: tuple[str, ...] | None = None
    goods: tuple[str, ...] | None = None
    allocation: object = None
    sizes: Mapping[str, int] = {}
    """The numbers of agents and of goods that it states, by their keys."""
    is_ours: bool = False
    """With a format it means what it says, whatever its names are."""


def open_document(data: object, reading: Reading) -> Document:
    if isinstance(data, Document):
        return data
    document = _by_key(data, reading)
    _check_version(document)
    _warn_of_unused_keys(document, reading)
    agents = _listed_names(document, "agents")
    goods = _listed_names(document, "goods" if "goods" in document else "items")
    sizes = {key: size for key, size in document.items() if _SIZE.fullmatch(str(key)) and type(size) is int}
    valuations = as_plain_rows(document["valuations"])
    return Document(valuations, agents, goods, document.get("allocation"), sizes, "format" in document)


def _by_key(data: object, reading: Reading) -> Mapping[Any, Any]:
    if isinstance(data, list) and any(isinstance(one, Mapping) and "valuations" in one for one in data[:1]):
        raise InputError("this is a list of instances, but a file holds one instance")
    if not isinstance(data, Mapping):
        return {"valuations": data}
    document = dict(data)
    if "valuations" not in data:
        if tables := [key for key, raw in data.items() if _holds_table(key, raw)]:
            key = min(tables, key=lambda key: role_of(key) != "value")
            if other_kind := {"chore": CHORES, "rank": RANKINGS}.get(role_of(key)):
                raise InputError(f"{key}: {other_kind}")
            if key == "preferences":
                reading.warn('"preferences" is read as values, the larger the better, and not as rankings')
            document["valuations"] = document.pop(key)
        elif isinstance(data.get("format"), str) or "allocation" in data:
            raise InputError('this is not an instance: "valuations" is missing')
        else:
            for key, raw in data.items():
                if type(raw) is list and is_nested(raw, list) and "columns" not in data:
                    raise InputError(f'{quoted(key)} holds a whole table; if those are values, call it "valuations"')
            return {"valuations": data}
    kind = str(document.get("type", "additive"))
    if as_list(document.get("chores")) or role_of(kind) == "chore":
        raise InputError(CHORES)
    if kind not in ("additive", "goods"):
        raise InputError(f"type: {quoted(kind)} cannot be said of the whole instance; {TYPES}")
    return document


def _holds_table(key: object, raw: object) -> bool:
    """An agent may have any name, but her entry is never a whole table."""
    if key != "preferences" and role_of(str(key)) not in ("value", "chore", "rank"):
        return False
    return is_frame(raw) or is_nested(as_plain_rows(raw), Mapping | list | tuple)


def _check_version(document: Mapping[Any, Any]) -> None:
    if "format" not in document and "version" not in document:
        return
    name = document.get("format", INSTANCE_FORMAT)
    if not isinstance(name, str) or name not in _VERSIONS:
        raise InputError(f"format: {quoted(name)} is unknown; an instance has the format {INSTANCE_FORMAT!r}")
    version = document.get("version")
    if type(version) is not int or version != _VERSIONS[name]:
        raise InputError(f"version: this release reads version {_VERSIONS[name]} of {name} and no other")


def _warn_of_unused_keys(document: Mapping[Any, Any], reading: Reading) -> None:
    if ignored := [key for key in _NOT_MODELLED if document.get(key) is not None]:
        reading.warn(f"ignoring {', '.join(ignored)}: capacities, conflicts and weights are not modelled")
    known = _KEYS + _NOT_MODELLED + _PASSED_OVER
    if unknown := [str(key) for key in document if key not in known and not _SIZE.fullmatch(str(key))]:
        reading.warn(f"ignoring {counted(unknown, 'key')}{suggestion(unknown[0], known)}")


def _listed_names(document: Mapping[Any, Any], key: str) -> tuple[str, ...] | None:
    names = as_list(document.get(key))
    if names is None or type(names) is int:
        return None
    if not isinstance(names, list | tuple):
        raise InputError(f"{key}: expected a list of names, not {quoted(names)}")
    return distinct_names(names, key)
