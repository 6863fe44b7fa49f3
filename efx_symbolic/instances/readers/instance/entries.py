"""Read one agent's entry of "valuations"."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeGuard

from efx_symbolic.instances.readers.decode.containers import Labelled, as_plain
from efx_symbolic.instances.readers.exact.numbers import goods_values
from efx_symbolic.instances.readers.names import default_names, distinct_names, quoted, suggestion
from efx_symbolic.instances.readers.other_kinds import BUNDLES, CHORES, RANKINGS, with_commas
from efx_symbolic.instances.readers.words import is_word, role_of
from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Multiplicative, Table, UnitDemand, Valuation
from efx_symbolic.instances.values import Value
from efx_symbolic.runtime.errors import InputError

_PLAIN = {kind.kind: kind for kind in (Additive, UnitDemand, Multiplicative)}
_KINDS = [*_PLAIN, "budget-additive", "table"]
_LEAST = {"multiplicative": Multiplicative.least}
_EXTRA_KEY = {"budget-additive": "budget", "table": "otherwise"}


@dataclass(frozen=True)
class Entry:
    """What an agent lists. It becomes a valuation once the goods of all agents are known."""

    place: str
    kind: str
    keys: tuple[str, ...]
    values: tuple[Value, ...]
    extra: Value | None
    is_row: bool

    def goods(self) -> tuple[str, ...]:
        in_bundles = (good for key in self.keys for good in self._bundle(key))
        return tuple(dict.fromkeys(in_bundles)) if self.kind == "table" else self.keys

    def valuation(self, goods: tuple[str, ...]) -> Valuation:
        if self.kind == "table":
            return self._table(goods)
        values = self.values
        if self.keys != goods:
            listed = dict(zip(self.keys, values, strict=True))
            values = tuple(listed.get(good, _LEAST.get(self.kind, 0)) for good in goods)
        return _PLAIN[self.kind](values) if self.kind in _PLAIN else BudgetAdditive(values, self.extra or 0)

    def _bundle(self, key: str) -> tuple[str, ...]:
        goods = [good.strip() for good in key.split(",")] if key.strip() else []
        return distinct_names(goods, f"{self.place}, bundle {quoted(key)}")

    def _table(self, goods: tuple[str, ...]) -> Table:
        bits = {good: 1 << index for index, good in enumerate(goods)}
        listed: dict[int, Value] = {}
        mentioned = 0
        for key, value in zip(self.keys, self.values, strict=True):
            mask = sum(bits[good] for good in self._bundle(key))
            if mask in listed:
                raise InputError(f"{self.place}: the bundle {quoted(key)} is listed twice")
            listed[mask] = value
            mentioned |= mask
        if listed.setdefault(0, 0) != 0:
            raise InputError(f"{self.place}: the empty bundle must be worth 0")
        masks = range(1 << len(goods))
        if self.extra is not None:
            return Table(tuple(listed.get(mask, self.extra) for mask in masks))
        for mask in masks:
            if mask & mentioned not in listed:
                missing = ",".join(good for good in goods if bits[good] & mask)
                raise InputError(f'{self.place}: the table omits the bundle {quoted(missing)} and has no "otherwise"')
        return Table(tuple(listed[mask & mentioned] for mask in masks))


def is_typed(raw: object) -> TypeGuard[Mapping[Any, Any]]:
    """A good may be called "type" or "values" too, but then it has a number."""
    if not isinstance(raw, Mapping):
        return False
    kind = raw.get("type")
    return isinstance(as_plain(raw.get("values")), Mapping | list | tuple) or (isinstance(kind, str) and kind in _KINDS)


def _typed_parts(raw: Mapping[Any, Any], place: str) -> tuple[str, object, Value | None]:
    kind = raw.get("type")
    if not isinstance(kind, str) or kind not in _KINDS:
        found = f"the type {quoted(kind)} is unknown" if "type" in raw else '"type" is missing'
        why = CHORES if role_of(str(kind)) == "chore" else f"the types are {', '.join(_KINDS)}"
        raise InputError(f"{place}: {found}; {why}")
    allowed = ["type", "values", *([_EXTRA_KEY[kind]] if kind in _EXTRA_KEY else [])]
    for key in distinct_names(raw, place):
        if key not in allowed:
            raise InputError(f"{place}: the type {kind} has no key {quoted(key)}{suggestion(key, allowed)}")
    if "values" not in raw:
        raise InputError(f'{place}: "values" is missing')
    extra = None
    if kind == "budget-additive" and "budget" not in raw:
        raise InputError(f'{place}: a budget-additive valuation needs a "budget"')
    if kind in _EXTRA_KEY and _EXTRA_KEY[kind] in raw:
        (extra,) = goods_values([raw[_EXTRA_KEY[kind]]], lambda _: f"{place}, {_EXTRA_KEY[kind]}")
    return kind, raw["values"], extra


def read_entry(raw: object, place: str, row_goods: tuple[str, ...] | None, skip: set[str]) -> Entry:
    """`row_goods` names the goods of an agent who gives a plain list. Goods in `skip` are left out."""
    kind, extra = "additive", None
    if is_typed(raw):
        kind, raw, extra = _typed_parts(raw, place)
    raw = as_plain(raw)
    if isinstance(raw, Mapping):
        if {tuple, frozenset} & set(map(type, raw)):
            raise InputError(f"{place}: {BUNDLES}")
        if "" in raw and kind != "table":
            raise InputError(f"{place}: '' is not a name; if it is the empty bundle, {BUNDLES}")
        is_text = kind == "table" and all(isinstance(key, str) for key in raw)
        keys = tuple(raw) if is_text else distinct_names(raw, place)
        keys = with_commas(keys, place) if kind == "table" else keys
        cells = list(raw.values())
    elif isinstance(raw, list | tuple) and kind != "table":
        keys = default_names("g", len(raw)) if row_goods is None else row_goods
        if raw and all(map(is_word, raw)):
            raise InputError(f"{place}: {quoted(raw[0])} is not a number; {RANKINGS}")
        cells = list(raw)
        if len(cells) != len(keys):
            raise InputError(f"{place}: the row has {len(cells)} values, but there are {len(keys)} goods")
    else:
        raise InputError(f'{place}: expected values by name, as in {{"piano": 7}}, not {quoted(raw)}')
    if isinstance(raw, Labelled | list | tuple) and all(isinstance(cell, bool) for cell in cells):
        cells = list(map(int, cells))
    if skip and (skipped := skip.intersection(keys)):
        if kind == "table":
            raise InputError(f"{place}: --skip cannot take {quoted(min(skipped))} out of a table of bundles")
        cells = [cell for key, cell in zip(keys, cells, strict=True) if key not in skipped]
        keys = tuple(key for key in keys if key not in skipped)
    what = "bundle" if kind == "table" else "good"
    values = goods_values(cells, lambda index: f"{place}, {what} {quoted(keys[index])}", least=_LEAST.get(kind, 0))
    return Entry(place, kind, keys, values, extra, is_row=not isinstance(raw, Mapping))
