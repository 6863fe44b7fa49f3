"""Know input of another kind by its look: rankings, chores, entitlements, and values of bundles."""

import re
from collections.abc import Sequence
from unicodedata import normalize

from efx_symbolic.instances.readers.names import as_option, counted, quoted, split_names
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.instances.readers.words import is_doubtful
from efx_symbolic.runtime.errors import InputError

RANKINGS = "rankings of goods give no values; give each agent a number for each good"
CHORES = "chores and their costs are not divided here, only goods"
BUNDLES = 'values of bundles are read only from JSON, as {"type": "table", "values": {"p": 1, "q": 2, "p,q": 5}}'
TYPES = 'a type of valuation other than additive is read only from JSON, as the "type" of each agent'

_PREFLIB = (".soc", ".soi", ".toc", ".toi", ".cat", ".wmd")
_IN_BRACKETS = re.compile(r"[^{}()\[\]]*|(?:frozenset\(?)?[{(\[][^{}()\[\]]*[])}]\)?")
_ALONE = r"[ \t,;]*\n"
_OPENINGS = {
    r"(?:#.*\n)*?# *(?:data type: *(?:[st]o[ci]|cat|wmd)\b|alternative name 1:)": f"this is PrefLib data: {RANKINGS}",
    r"(?:#.*\n)*+(?:[0-9]+: *[0-9{][0-9{} ]*,[0-9,{} ]*\n+){2}": f"this looks like PrefLib data: {RANKINGS}",
    r"(?:#.*\n)*+(?:(?=.*\w *[>\u227b] *\w)(?!.*[,;\t] *[0-9.]+ *\n).*\n+){2}": RANKINGS,
    rf"(?:rankings?|ordinal){_ALONE}": RANKINGS,
    rf"(?:additive[ _-])?(?:chores?|costs?|disutilit(?:y|ies)){_ALONE}": CHORES,
    rf"(?:unit.demand|budget.additive|multiplicative|submodular|subadditive|xos|monotone){_ALONE}": TYPES,
}


def refuse_other_kinds(text: str, suffix: str) -> None:
    if suffix in _PREFLIB:
        raise InputError(f"a {suffix} file is PrefLib data: {RANKINGS}")
    opening = text.lstrip()[:4000] + "\n"
    for pattern, message in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            raise InputError(message)


def doubt_names(agents: Sequence[str], goods: Sequence[str], reading: Reading) -> None:
    """Warn of a `Total` that is still among the names. And `p,q` beside `p` and `q` must not be handed out."""
    kept = set(split_names(reading.keep, {*agents, *goods})) if reading.keep else ()
    for noun, names in (("good", goods), ("agent", agents)):
        if odd := [name for name in _bundles_among(names) if name not in kept]:
            message = f"{counted(odd, noun)} may stand for bundles: {BUNDLES}; if not, use --keep {as_option(odd[:1])}"
            if noun == "good" and "," in odd[0] and set(_parts(odd[0])) <= {"".join(_parts(name)) for name in names}:
                raise InputError(message)
            reading.warn(message)
        spellings = {normalize("NFKC", name).casefold().strip(" ."): name for name in names}
        if twins := [name for name in set(names).difference(spellings.values(), kept) if len(name) > 1]:
            reading.warn(f"{quoted(min(twins))} is spelt nearly as another name is, but they are read as two {noun}s")
        odd = [name for name in names if is_doubtful(name, noun) and name not in kept]
        if odd and (len(names) == 1 or len({name.rpartition(" ")[2] for name in names}) > 1):  # not `Jo bid`, `Kit bid`
            settle = f"say which with --skip {as_option(odd)} or --keep {as_option(odd)}"
            reading.warn(f"read {counted(odd, noun)} that may be sums, appraisals, entitlements or the like; {settle}")


def with_commas(keys: tuple[str, ...], place: str) -> tuple[str, ...]:
    """The keys of a table of bundles, without the brackets of `{p,q}` or `('p', 'q')`. Other spellings are refused."""
    if all(map(_IN_BRACKETS.fullmatch, keys)) and re.search(r"[(\[].*,|[{\u2205]", "\n".join(keys)) and len(keys) > 1:
        return tuple(",".join(_parts(key.removeprefix("frozenset").strip("\u2205"))) for key in keys)
    odd = keys if are_masks(keys) else _bundles_among([*filter(None, keys)])
    if odd and not any("," in key for key in keys):
        raise InputError(f"{place}: {quoted(odd[-1])} looks like a bundle; name its goods, with commas between them")
    return keys


def are_bit_strings(names: Sequence[str]) -> bool:
    """00, 01, 10, 11: a place for each good."""
    is_alike = len(names) > 2 and all(len(name) == len(names[0]) and not name.strip("01") for name in names)
    return is_alike and len(set(names)) == len(names) and min(names).startswith("0")


def are_masks(names: Sequence[str]) -> bool:
    """0, 1, 2, 3: a number for each bundle of two or more goods."""
    return len(names) > 2 and len(names).bit_count() == 1 and all(name == str(at) for at, name in enumerate(names))


def _bundles_among(names: Sequence[str]) -> list[str]:
    """The names that join two or more of the others, as `p,q`, `p+q`, `{p q}` and `pq` do."""
    if are_bit_strings(names):
        return list(names)
    if (len(names) + 1).bit_count() == 1 or len(names).bit_count() == 1:  # as many as there are bundles
        for split in (list, str.split):
            singles = {name for name in names if len(split(name)) == 1}
            joined = [name for name in names if len(set(split(name)) & singles) == len(split(name)) > 1]
            if joined and len(joined) + len(singles) == 2 ** len(singles) - 1:
                return joined
    if not re.search(r"[,+&;|{]", "".join(names)):
        return []
    parts = {name: set(_parts(name)) for name in names}
    singles = {part for listed in parts.values() if len(listed) == 1 for part in listed}
    # A table may leave out some single goods. In a name, a space follows the comma.
    is_tight = re.compile(r",[^\W\d]").search
    return [name for name, p in parts.items() if len(p) > 1 and (p <= singles or (p & singles and is_tight(name)))]


def _parts(name: str) -> list[str]:
    separator = r"[,+&;|]" if re.search(r"[,+&;|]|^[^{]", name) else " "
    return list(filter(None, (part.strip(" '\"{}()[]") for part in re.split(separator, name))))
