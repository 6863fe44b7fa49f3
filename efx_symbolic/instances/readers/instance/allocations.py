"""Read an allocation: {agent: [good]}, or the same by position, by owner or as a table of 0 and 1."""

from collections.abc import Callable, Collection, Mapping
from itertools import zip_longest
from numbers import Real
from typing import Any

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers.cells.grid import Grid, cell_text
from efx_symbolic.instances.readers.decode.containers import as_plain_rows, is_frame, is_nested
from efx_symbolic.instances.readers.exact.decimals import NumberText
from efx_symbolic.instances.readers.names import default_names, distinct_names, quoted, suggestion
from efx_symbolic.instances.readers.words import is_word
from efx_symbolic.runtime.errors import InputError

_NOBODY = {"", "-", "-1", "<NA>", "none", "None", "nobody", "unallocated"}


def allocation_in(content: Any, instance: Instance) -> object:
    """The bundles of a file, which are bare or under "allocation", as in the output of `efx solve --json`."""
    if isinstance(content, Grid):
        return _owners([row.cells for row in content.rows], instance)
    for key in ("allocation", "assignment", "owners", "owner") if isinstance(content, Mapping) else ():
        if isinstance(inner := content.get(key), Mapping) or (isinstance(inner, list) and key not in instance.agents):
            return inner
    return content


def _owners(rows: list[list[str]], instance: Instance) -> object:
    """A table with a column of goods and one of their owners, or with the owners alone. It may lie on its side."""
    agents, goods = set(instance.agents), set(instance.goods)
    if rows and (len(goods.intersection(rows[0])) > 1 or (len(rows) == 1 and goods.isdisjoint(rows[0]))):
        rows = list(map(list, zip_longest(*rows, fillvalue="")))
    folded = {name.casefold() for name in agents | goods}
    has_header = rows and folded.isdisjoint(map(str.casefold, rows[0])) and not rows[0][0].isdigit()
    columns = list(zip_longest(*rows[1 if has_header else 0 :], fillvalue=""))
    if len(columns) == 1:
        return list(columns[0])
    of_goods = [column for column in columns if goods.intersection(column) and not agents.issuperset(column)]
    of_owners = [column for column in columns if agents.intersection(column) and column not in of_goods]
    if len(of_goods) != 1 or len(of_owners) != 1:
        raise InputError("allocation: a table needs one column of goods and one of their owners, by their names")
    return dict(zip(distinct_names(of_goods[0], "allocation"), of_owners[0], strict=True))


def with_named_allocation(instance: Instance, allocation: Any, warn: Callable[[str], None]) -> Instance:
    """An agent who is not listed holds nothing. A list of bundles is in the order of the agents."""
    bundles = _bundles(instance, allocation)
    goods = [good for bundle in bundles.values() for good in bundle]
    from_zero = "0" in bundles or "0" in goods
    agent_at = _indices(list(bundles), instance.agents, "agent", from_zero, warn)
    good_at = _indices(goods, instance.goods, "good", from_zero, warn)
    held: list[list[int]] = [[] for _ in instance.agents]
    for agent, bundle in bundles.items():
        held[agent_at[agent]] = [good_at[good] for good in bundle]
    return instance.with_allocation(held)


def _bundles(instance: Instance, allocation: Any) -> dict[str, tuple[str, ...]]:
    table = list(allocation.itertuples()) if is_frame(allocation) else []
    if isinstance(allocation, list) and is_nested(allocation, Mapping):
        table = [[at, *map(record.get, allocation[0])] for at, record in enumerate(allocation)]
    if not set(instance.agents).isdisjoint(cell for row in table for cell in row[1:] if is_word(cell)):
        allocation = _owners([list(map(cell_text, row)) for row in table], instance)
    allocation = as_plain_rows([row for _, row in allocation.iterrows()] if is_frame(allocation) else allocation)
    is_list = isinstance(allocation, list | tuple)
    is_owners = is_list and bool(allocation) and all(isinstance(one, str | Real | None) for one in allocation)
    if is_owners and len(allocation) != len(instance.goods):
        raise InputError(f"allocation: there are {len(allocation)} owners, but {len(instance.goods)} goods")
    if is_owners or (is_list and len(allocation) == len(instance.agents)):
        allocation = dict(zip(instance.goods if is_owners else instance.agents, allocation, strict=True))
    if not isinstance(allocation, Mapping):
        raise InputError('allocation: expected a list of goods for each agent, as in {"Ann": ["piano"]}')
    listed = dict(zip(distinct_names(allocation, "allocation"), allocation.values(), strict=True))
    if is_owners or (listed.keys().isdisjoint(instance.agents) and not listed.keys().isdisjoint(instance.goods)):
        owners, listed, goods, nobody = listed, {}, set(instance.goods), _NOBODY.difference(instance.agents)
        for good, owner in owners.items():
            place = f"allocation, good {quoted(good)}"
            if good not in goods:
                raise InputError(f"allocation: there is no good {quoted(good)}{suggestion(good, instance.goods)}")
            if not isinstance(owner, Mapping | list):
                owner = owner if type(owner) is str else cell_text(owner).removesuffix(".0").removesuffix(".")
                owner = [] if owner in nobody else [owner]
            for agent in _members(owner, instance.agents, place):
                listed.setdefault(agent, []).append(good)
    # As lists of numbered goods, full rows of 0 and 1 would give a good away twice.
    rows = [row for row in listed.values() if isinstance(row, list | tuple) and len(row) == len(instance.goods)]
    is_matrix = len(rows) == len(listed) > 1 and all(_is_mark(cell) for row in rows for cell in row)
    return {
        agent: _members(bundle, instance.goods, f"allocation, agent {quoted(agent)}", is_marks=is_matrix)
        for agent, bundle in listed.items()
    }


def _is_mark(raw: object) -> bool:
    return (isinstance(raw, Real) and raw in (0, 1)) or (isinstance(raw, NumberText) and raw in ("0.0", "1.0"))


def _members(raw: Any, names: tuple[str, ...], place: str, *, is_marks: bool = False) -> tuple[str, ...]:
    """The names that are listed, or that are marked with 1 or True."""
    if isinstance(raw, str | bytes) or not isinstance(raw, Collection):
        raise InputError(f"{place}: expected a list of goods, not {quoted(raw)}")
    cells = list(raw.values() if isinstance(raw, Mapping) else raw)
    is_marks = is_marks or (bool(cells) and all(isinstance(cell, bool) for cell in cells))
    if isinstance(raw, Mapping) and not is_marks and not all(type(cell) is str for cell in cells):
        is_marks = len(raw) == len(names) or any(isinstance(key, str) for key in raw)
        if not is_marks and all(map(_is_mark, cells)):  # a slice of a column keeps the numbers of its rows
            raise InputError(f"{place}: either the labels or the cells may number the goods; give them as a list")
    if not is_marks:
        return distinct_names(cells, place)
    if not isinstance(raw, Mapping) and len(cells) != len(names):
        raise InputError(f"{place}: there are {len(cells)} marks for {len(names)} goods")
    marks = dict(zip(distinct_names(raw, place) if isinstance(raw, Mapping) else names, cells, strict=True))
    if odd := [name for name, mark in marks.items() if not _is_mark(mark)]:
        raise InputError(f"{place}: {quoted(odd[0])} is marked neither 0 nor 1; goods are given whole")
    return tuple(name for name, mark in marks.items() if float(mark))


def _indices(
    listed: list[str], names: tuple[str, ...], noun: str, from_zero: bool, warn: Callable[[str], None]
) -> dict[str, int]:
    """Names win. Where none is used, 0, 1, ... and a1, a2, ... or g1, g2, ... are positions."""
    unnamed = default_names(noun[0], len(names))
    if listed and set(names).isdisjoint(listed) and not any(map(str.isdigit, names)):
        is_counted = all(map(str.isdigit, listed))
        aliases = tuple(map(str, range(len(names)))) if is_counted else unnamed
        if is_counted or (set(listed) <= set(aliases) and set(names).isdisjoint(aliases)):
            if listed[0] in aliases and not (names == unnamed and from_zero):
                meant = quoted(names[aliases.index(listed[0])])
                warn(f"allocation: {noun}s are read by position, from {aliases[0]}, so {listed[0]} is {meant}")
            names = aliases
    indices = {name: index for index, name in enumerate(names)}
    for name in listed:
        if name not in indices:
            hint = "; they are counted from 0" if name.isdigit() and "0" in indices else suggestion(name, indices)
            raise InputError(f"allocation: there is no {noun} {quoted(name)}{hint}")
    return indices
