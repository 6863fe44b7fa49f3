"""Terms as text for people."""

from collections.abc import Sequence
from itertools import groupby

from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, PROFILE, SET, VALUATION, Sort, Term

_SORTS = {AGENT: "agent", GOOD: "good", SET: "bundle", ALLOCATION: "bundle-per-agent", VALUATION: "valuation"}
_SORTS[PROFILE] = "profile"
# The sign of each infix operator, and how tightly it binds.
_INFIX = {
    "=>": ("implies", 1),
    "or": ("or", 2),
    "and": ("and", 3),
    "=": ("=", 5),
    "<": ("<", 5),
    "subset": ("inside", 5),
    "+": ("+", 6),
    "-": ("-", 6),
    "union": ("+", 6),
    "minus": ("-", 6),
    "*": ("*", 7),
}


def listed(words: Sequence[str]) -> str:
    """Such as `a, b and c`."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sort_text(sort: Sort) -> str:
    if sort in _SORTS or isinstance(sort, str):
        return _SORTS.get(sort, str(sort).lower())
    return f"({sort_text(sort[0])} -> {sort_text(sort[1])})"


def declarations(variables: tuple[Term, ...]) -> str:
    """Such as `agent i, j; good g`."""
    groups = groupby(variables, lambda x: x.sort)
    return "; ".join(f"{sort_text(sort)} {', '.join(x.label for x in group)}" for sort, group in groups)


def text(term: Term, outer: int = 0) -> str:
    words, binding = _text(term)
    return f"({words})" if binding < outer else words


def _text(term: Term) -> tuple[str, int]:
    op, args = term.op, term.args
    if op in ("var", "number"):
        return term.label, 9
    if op == "define":
        return f"{term.label}({', '.join(x.label for x in args[:-1])}) := {text(args[-1])}", 0
    if op in ("forall", "exists"):
        return f"{'for every' if op == 'forall' else 'there is'} {declarations(args[:-1])}: {text(args[-1])}", 0
    if op in ("and", "or") and len(args) < 2:
        return _text(args[0]) if args else ("true" if op == "and" else "false", 9)
    if op == "not":
        return _negation(args[0])
    if op == "at":
        return (f"{text(args[1], 6)} in {text(args[0], 6)}", 5) if args[0].sort == SET else _index(*args)
    if op == "=" and args[0].sort == "Bool":
        return f"{text(args[0], 4)} iff {text(args[1], 4)}", 1
    if op in _INFIX:
        sign, binding = _INFIX[op]
        chains = op in ("and", "or") or binding > 5
        first = text(args[0], binding + (not chains))
        return f" {sign} ".join([first, *(text(arg, binding + (op not in ("and", "or"))) for arg in args[1:])]), binding
    if op in ("single", "empty"):
        return "{" + "".join(map(text, args)) + "}", 9
    name, args = (args[0].label, args[1:]) if op == "call" else (op, args)
    return (f"{name}({', '.join(map(text, args))})" if args else name), 9


def _index(function: Term, argument: Term) -> tuple[str, int]:
    return f"{text(function, 9)}[{text(argument)}]", 9


def _negation(formula: Term) -> tuple[str, int]:
    args = formula.args
    if formula.op == "<":
        return f"{text(args[1], 6)} <= {text(args[0], 6)}", 5
    if formula.op == "=" and args[0].sort != "Bool":
        return f"{text(args[0], 6)} != {text(args[1], 6)}", 5
    if formula.op == "at" and args[0].sort == SET:
        return f"{text(args[1], 6)} not in {text(args[0], 6)}", 5
    return f"not {text(formula, 6)}", 4
