"""Names of agents and goods, and how messages show them."""

import numbers
import shlex
from collections.abc import Collection, Container, Iterable, Sequence
from functools import lru_cache

from efx_symbolic.instances.values import format_value
from efx_symbolic.runtime.errors import InputError

MOST_SHOWN = 12
"""The names of each kind that the account of what was read lists."""


@lru_cache(maxsize=8)
def default_names(prefix: str, count: int) -> tuple[str, ...]:
    """a1, a2, ... or g1, g2, ..., for input that names nothing."""
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))


def name_of(raw: object, place: str) -> str:
    """Text is kept as it is. A whole number, as fairpyx uses for a name, becomes its digits."""
    if isinstance(raw, numbers.Integral) and not isinstance(raw, bool):
        return format_value(int(raw))
    if not isinstance(raw, str) or not raw.strip():
        raise InputError(f"{place}: {quoted(raw)} is not a name")
    try:
        raw.encode()
    except UnicodeEncodeError:
        raise InputError(f"{place}: the name {quoted(raw)} is not valid Unicode") from None
    return str(raw)


def distinct_names(raws: Iterable[object], place: str) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for raw in raws:
        name = raw if type(raw) is str and raw.isascii() and raw.strip() else name_of(raw, place)
        if name in names:
            raise InputError(f"{place}: the name {quoted(name)} is repeated")
        names[name] = None
    return tuple(names)


def split_names(option: Iterable[str], known: Container[str]) -> list[str]:
    """The names in --skip or --keep. Commas separate them, unless the whole is a name."""
    split = ([given] if given in known else map(str.strip, given.split(",")) for given in option)
    return [name for names in split for name in names if name]


def known_names(given: Iterable[str], known: Collection[str], option: str) -> list[str]:
    for name in (names := split_names(given, known)):
        if name not in known:
            raise InputError(f"{option}: nothing in the input is called {quoted(name)}{suggestion(name, known)}")
    return names


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    from difflib import get_close_matches

    folded = {other.casefold(): other for other in known if len(other) <= 100}
    nearest = get_close_matches(name[:100].casefold(), list(folded), n=1)
    return f"; did you mean {quoted(folded[nearest[0]])}?" if nearest else ""


def quoted(thing: object) -> str:
    """Something from a user's file, made short and printable for a message."""
    if not isinstance(thing, str):
        return "null" if thing is None else f"a value of type {type(thing).__name__}"
    return repr(thing if len(thing) <= 60 else thing[:57] + "...")


def listed(names: Sequence[str], most: int) -> str:
    """The first and the last, since that is where totals and the like stand."""
    if len(names) <= most:
        return ", ".join(map(quoted, names))
    return ", ".join([*map(quoted, names[: most - most // 2]), "...", *map(quoted, names[-(most // 2) :])])


def counted(names: Sequence[str], noun: str, most: int = 3) -> str:
    """As in `5 goods ('desk', 'lamp', ..., 'rug')`."""
    return f"{len(names):,} {noun}{'s' * (len(names) != 1)} ({listed(names, most)})"


def as_option(names: Sequence[str]) -> str:
    """The names as they are typed after --skip."""
    text = ",".join(names)
    return shlex.quote(text) if 0 < len(text) <= 60 and text.isprintable() else "NAME"
