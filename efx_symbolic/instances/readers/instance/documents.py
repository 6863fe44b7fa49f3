"""Make the instance of a document, with its allocation."""

from collections.abc import Mapping
from typing import Any

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers.decode.containers import Labelled, as_plain, is_nested, members_of
from efx_symbolic.instances.readers.decode.documents import Document
from efx_symbolic.instances.readers.instance.allocations import with_named_allocation
from efx_symbolic.instances.readers.instance.entries import Entry, is_typed, read_entry
from efx_symbolic.instances.readers.limits import refuse_large_instance
from efx_symbolic.instances.readers.names import counted, default_names, distinct_names, known_names, quoted
from efx_symbolic.instances.readers.other_kinds import doubt_names
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.errors import InputError


def read_document(document: Document, reading: Reading) -> Instance:
    if reading.names is not None:
        raise InputError(f"--names: these valuations have no column {quoted(reading.names)}")
    valuations = _transposed(document.valuations, document.goods) if reading.transpose else document.valuations
    instance = _read_valuations(valuations, document, reading)
    for key, size in document.sizes.items():
        noun, found = ("agent", instance.agents) if key == "n" or "agent" in key else ("good", instance.goods)
        if size != len(found):
            raise InputError(f"{key} is {quoted(str(size))}, but the valuations have {counted(found, noun)}")
    if document.allocation is None:
        return instance
    return with_named_allocation(instance, document.allocation, reading.warn)


def _transposed(valuations: Any, goods: tuple[str, ...] | None) -> object:
    """Turn {good: {agent: value}}, or one row for each good, into one entry for each agent."""
    rows = list(members_of(valuations))
    goods = tuple(valuations) if isinstance(valuations, Mapping) else goods or default_names("g", len(rows))
    if len(goods) == len(rows) and is_nested(rows, Mapping):
        agents = dict.fromkeys(agent for row in rows for agent in row)
        refuse_large_instance(len(agents), len(goods))
        return {agent: {good: row.get(agent, 0) for good, row in zip(goods, rows, strict=True)} for agent in agents}
    if len(goods) != len(rows) or not is_nested(rows, list | tuple) or len(set(map(len, rows))) > 1:
        raise InputError("to be transposed, each good needs one row, with a value for each agent")
    return [Labelled(zip(goods, column, strict=True)) for column in zip(*rows, strict=True)]


def _read_valuations(valuations: object, document: Document, reading: Reading) -> Instance:
    agents, goods = document.agents, document.goods
    if isinstance(valuations, Mapping):
        named = distinct_names(valuations, "valuations")
        if agents is not None and set(agents) != set(named):
            odd = min(set(agents) ^ set(named))
            raise InputError(f'agent {quoted(odd)} is in only one of "agents" and "valuations"')
        raws = dict(zip(named, valuations.values(), strict=True))
        agents = agents or named
    elif isinstance(valuations, list | tuple):
        agents = default_names("a", len(valuations)) if agents is None else agents
        if len(agents) != len(valuations):
            raise InputError(f"valuations: there are {len(valuations)} rows, but {len(agents)} agents")
        raws = dict(zip(agents, valuations, strict=True))
    else:
        raise InputError(f"expected the agents' valuations, by name or as a list of rows, not {quoted(valuations)}")
    skip = _skipped(raws, goods, reading) if reading.skip else set()
    agents = tuple(agent for agent in agents if agent not in skip)
    entries = [read_entry(raws[agent], f"agent {quoted(agent)}", goods, skip) for agent in agents]
    goods = _all_goods(entries, goods and tuple(good for good in goods if good not in skip))
    refuse_large_instance(len(agents), len(goods), tables=sum(entry.kind == "table" for entry in entries))
    untyped = [entry for agent, entry in zip(agents, entries, strict=True) if not is_typed(raws[agent])]
    if untyped and not document.is_ours:
        doubt_names(agents, goods if len(untyped) == len(entries) else _all_goods(untyped, None), reading)
    return Instance(agents, goods, tuple(entry.valuation(goods) for entry in entries))


def _skipped(raws: Mapping[str, Any], goods: tuple[str, ...] | None, reading: Reading) -> set[str]:
    known = {*raws, *(goods or ())}
    for raw in raws.values():
        listed = as_plain(raw.get("values")) if is_typed(raw) else raw
        if isinstance(listed, Mapping | list | tuple):
            known.update(map(str, listed) if isinstance(listed, Mapping) else goods or default_names("g", len(listed)))
    return set(known_names(reading.skip, known, "--skip"))


def _all_goods(entries: list[Entry], declared: tuple[str, ...] | None) -> tuple[str, ...]:
    """The declared goods, or else all that anyone lists, in the order of first mention."""
    rows = [entry for entry in entries if entry.is_row]
    if odd := next((row for row in rows if len(row.keys) != len(rows[0].keys)), None):
        first = f"that of {rows[0].place} has {len(rows[0].keys)}"
        raise InputError(f"{odd.place}: the row has {len(odd.keys)} values, but {first}")
    if rows and len(rows) == len(entries):
        return rows[0].keys
    fixed = rows[0].keys if rows else declared
    goods = dict.fromkeys(fixed or ())
    for entry in entries:
        listed = dict.fromkeys(entry.goods())
        if fixed is not None and (unknown := [good for good in listed if good not in goods]):
            raise InputError(f'{entry.place}: {quoted(unknown[0])} is not among the goods; name them all in "goods"')
        goods.update(listed)
    return tuple(goods)
