"""Sorts and terms of many-sorted first-order logic. Every term is sort-checked; equal terms are one object."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn


class Refused(Exception):
    """The kernel does not accept a term or a step."""


# A basic sort, or (domain, codomain): all functions from the one to the other.
Sort = str | tuple["Sort", "Sort"]
BOOL, INT, REAL, AGENT, GOOD = BASIC = ("Bool", "Int", "Real", "Agent", "Good")
SET: Sort = (GOOD, BOOL)
ALLOCATION: Sort = (AGENT, SET)
VALUATION: Sort = (SET, REAL)
PROFILE: Sort = (AGENT, VALUATION)

# Argument sorts, then the result. smtlib.AXIOMS gives the primitives their meaning.
PRIMITIVES: dict[str, tuple[Sort, ...]] = {
    "empty": (SET,),
    "single": (GOOD, SET),
    "union": (SET, SET, SET),
    "minus": (SET, SET, SET),
    "subset": (SET, SET, BOOL),
    "disjoint": (SET, SET, BOOL),
    "pool": (ALLOCATION, SET),
    "size": (SET, INT),
    "headcount": (INT,),
    "place": (AGENT, INT),
}
BINDERS = ("forall", "exists", "define")


def built_from(sort: Sort, basics: tuple[str, ...]) -> bool:
    return sort in basics or (isinstance(sort, tuple) and len(sort) == 2 and all(built_from(s, basics) for s in sort))


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """Made by `variable`, `number` and `make`. A binder's arguments are its variables, then its body."""

    op: str
    args: tuple[Term, ...]
    sort: Sort
    label: str
    free: tuple[Term, ...]

    def __reduce__(self) -> tuple[object, ...]:
        return _intern, (self.op, self.args, self.sort, self.label)

    def __bool__(self) -> NoReturn:
        raise Refused("a formula has no Python truth value: write &, | and ~, and a.eq(b) for equality")

    def __iter__(self) -> NoReturn:
        raise Refused("a term cannot be iterated: write S[g] for 'g is in S'")

    def _like(self, other: Term | int | Fraction) -> Term:
        if not isinstance(other, Term):
            return number(other, self.sort)
        return make("single", other) if (self.sort, other.sort) == (SET, GOOD) else other

    # fmt: off
    def __getitem__(self, x: Term) -> Term: return make("at", self, x)
    def __invert__(self) -> Term: return make("not", self)
    def __and__(self, x: Term) -> Term: return make("and", self, x)
    def __or__(self, x: Term) -> Term: return make("or", self, x)
    def __rshift__(self, x: Term) -> Term: return make("=>", self, x)
    def __add__(self, x: Term | int) -> Term: return make("union" if self.sort == SET else "+", self, self._like(x))
    def __sub__(self, x: Term | int) -> Term: return make("minus" if self.sort == SET else "-", self, self._like(x))
    def __mul__(self, x: Term | int | Fraction) -> Term: return make("*", self, self._like(x))
    def __lt__(self, x: Term | int | Fraction) -> Term: return make("<", self, self._like(x))
    def __gt__(self, x: Term | int | Fraction) -> Term: return make("<", self._like(x), self)
    def __le__(self, x: Term | int | Fraction) -> Term: return ~(self > x)
    def __ge__(self, x: Term | int | Fraction) -> Term: return ~(self < x)
    def eq(self, x: Term | int | Fraction) -> Term: return make("=", self, self._like(x))
    def ne(self, x: Term | int | Fraction) -> Term: return ~self.eq(x)
    def __call__(self, *xs: Term) -> Term: return make("call", self, *xs)
    # fmt: on


_terms: dict[object, Term] = {}


def _intern(op: str, args: tuple[Term, ...], sort: Sort, label: str) -> Term:
    key = (op, args, sort, label)
    if key not in _terms:
        term = Term(op, args, sort, label, ())
        bound = args[:-1] if op in BINDERS else ()
        free = (term,) if op == "var" else tuple({x: None for arg in args for x in arg.free if x not in bound})
        object.__setattr__(term, "free", free)
        _terms.setdefault(key, term)
    return _terms[key]


def _name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise Refused(f"{name!r} is no name: use an ASCII letter, then letters, digits and _")
    return name


def variable(name: str, sort: Sort) -> Term:
    if not built_from(sort, BASIC):
        raise Refused(f"{sort!r} is no sort")
    return _intern("var", (), sort, _name(name))


def number(value: int | Fraction, sort: Sort) -> Term:
    if not ((type(value) is int and sort == INT) or (type(value) in (int, Fraction) and sort == REAL)):
        raise Refused(f"{value!r} is no exact number of sort {sort}")
    return _intern("number", (), sort, str(value))


def _sort_of(op: str, args: tuple[Term, ...]) -> Sort | None:
    sorts = tuple(arg.sort for arg in args)
    if any(arg.op == "define" for arg in args[op == "call" :]):
        return None
    if op in PRIMITIVES:
        return PRIMITIVES[op][-1] if sorts == PRIMITIVES[op][:-1] else None
    if op in BINDERS:
        if len(args) < 2 or len({x for x in args[:-1] if x.op == "var"}) != len(args) - 1:
            return None
        closed = set(args[-1].free) <= set(args[:-1])
        return sorts[-1] if (closed if op == "define" else sorts[-1] == BOOL) else None
    match op, sorts:
        case ("and" | "or", _) | ("not", [_]) | ("=>", [_, _]) if all(sort == BOOL for sort in sorts):
            return BOOL
        case "=", [left, right] if left == right:
            return BOOL
        case "<" | "+" | "-" | "*", [left, right] if left == right and left in (INT, REAL):
            return BOOL if op == "<" else left
        case "ite", ["Bool", left, right] if left == right:
            return left
        case "at", [(domain, codomain), argument] if domain == argument:
            return codomain
        case "call", [result, *given] if args[0].op == "define" and given == [x.sort for x in args[0].args[:-1]]:
            return result
    return None


def make(op: str, *args: Term, name: str = "") -> Term:
    """The term `op(args)`. Only a definition has a name; it holds its body, so it cannot be circular."""
    sort = _sort_of(op, args) if all(isinstance(arg, Term) for arg in args) else None
    if sort is None:
        what = next((arg.label for arg in args if isinstance(arg, Term) and arg.op == "define"), op)
        given = [str(arg.sort) if isinstance(arg, Term) else repr(arg) for arg in args[op == "call" :]]
        raise Refused(f"'{what}' does not apply to: {', '.join(given)}")
    return _intern(op, args, sort, _name(name) if op == "define" else "")


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace free variables all at once, renaming a bound variable that would capture."""
    values = {x: values[x] for x in term.free if x in values}
    if any(x.sort != value.sort or value.op == "define" for x, value in values.items()):
        raise Refused("a variable is replaced by a term of another sort")
    if not values or term.op == "var":
        return values.get(term, term)
    if term.op in BINDERS:
        incoming = {x for value in values.values() for x in value.free}
        for bound in term.args[:-1]:
            fresh = bound
            while fresh in incoming or (fresh is not bound and fresh in (*term.args, *term.free, *values.values())):
                fresh = variable(fresh.label + "_", fresh.sort)
            values[bound] = fresh
    return make(term.op, *(substitute(arg, values) for arg in term.args))


def instance(binder: Term, values: tuple[Term, ...]) -> Term:
    """The body of a binder, with `values` for its variables."""
    if [x.sort for x in binder.args[:-1]] != [value.sort for value in values]:
        raise Refused(f"the values do not fit the variables {', '.join(x.label for x in binder.args[:-1])}")
    return substitute(binder.args[-1], dict(zip(binder.args, values, strict=False)))


def everyone(*agents: Term) -> Term:
    """The formula: `agents` are distinct, and there is nobody else."""
    names, i = [variable(f"a{k + 1}", AGENT) for k in range(len(agents))], variable("i", AGENT)
    distinct = [a.ne(b) for k, a in enumerate(names) for b in names[k + 1 :]]
    body = make("and", *distinct, make("forall", i, make("or", *(i.eq(a) for a in names))))
    return make("define", *names, body, name=f"everyone{len(agents)}")(*agents)
