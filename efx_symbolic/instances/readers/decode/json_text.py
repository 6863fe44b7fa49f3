"""Parse JSON with no number rounded and no repeated key dropped."""

import json
import re
from collections import Counter
from typing import Any

from efx_symbolic.instances.readers.exact.decimals import NumberText
from efx_symbolic.instances.readers.names import quoted
from efx_symbolic.runtime.errors import InputError

JSON_OPENING = re.compile(r"(?:\s*+(?:```.*|//.*|#.*|/\*[^*]*\*/))*+\s*+(?:[{[]|\w+ = [{])")
_MISTAKES = {
    r",\s*\0[]}]|\0,\s*[]}]": "a trailing comma stands before the closing bracket; take it out",
    r"\0(?://|/\*|#)": "JSON has no comments; take this one out",
    r"\0```": "this is the fence of a Markdown block; take it out",
    r"\0['\u2018\u201c\u201d\u201e]|[{,]\s*\0\w+\s*:": 'a name must stand in straight double quotes, as in "Ann"',
    r"\0(?:True|False|None)": "Python's True, False and None are true, false and null in JSON",
    r"[0-9]\0 ?[/*^+]|\0eps": 'a fraction or an expression must stand in quotes, as in "1/3"',
    r"\0[.$\u20ac\u00a3]|[0-9]\0[0-9%_]|[0-9],\0[0-9]": "numbers look like 0.5 or 1200, with no unit and no grouping",
    r'\0\s*\Z|\A\s*"[^"]*"\s*\0:': "a bracket or a brace is missing",
    r"\0\w+ = ": "only the data may stand here, with no name in front",
}
"""What people type, by the text around the place where the parser stops. A NUL marks that place."""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the name {quoted(key)} is repeated in the object that starts with {quoted(pairs[0][0])}")
    return data


def _loads(text: str) -> object:
    hooks: dict[str, Any] = {"object_pairs_hook": _object, "parse_float": NumberText, "parse_constant": NumberText}
    try:
        return json.loads(text, **hooks)
    except (InputError, json.JSONDecodeError):
        raise
    except ValueError:  # an integer with more digits than int() takes; the hook is too slow to use always
        return json.loads(text, parse_int=lambda text: int(text) if len(text) <= 640 else NumberText(text), **hooks)


def parse_json(text: str) -> object:
    try:
        return _loads(text)
    except json.JSONDecodeError as error:
        around = text[: error.pos][-200:] + "\0" + text[error.pos : error.pos + 200]
        cause = "more follows the first value, but a file holds one instance" * (error.msg == "Extra data") or error.msg
        cause = next((mistake for pattern, mistake in _MISTAKES.items() if re.search(pattern, around)), cause)
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be an instance") from None
