"""The words that differ in a user's file. Its `lemma` registers nothing in the built-in catalog."""

import re
import sys
from collections import ChainMap, Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from typing import TypeVar

from efx_symbolic.checker.listings import reserved_roots, root_of
from smt_models.catalog import catalog
from smt_models.kernel.terms import Refused, Sort, Term, variable
from smt_models.language import formulas, sets as sets_of_goods
from smt_models.language.entries import Entry, Lemma
from smt_models.language.proof import Proof, Script

T = TypeVar("T")
_WORD = r"[A-Za-z0-9][A-Za-z0-9._-]*"
_LONGEST_ID = 100
_declared: ContextVar[dict[str, Entry]] = ContextVar("declared")
_made: ContextVar[Counter[str]] = ContextVar("made")  # how many fresh variables there are of each name
LINES: dict[Term, tuple[str, int]] = {}  # the file and the line at which a formula was last written


@contextmanager
def _setting(setting: ContextVar[T], value: T) -> Iterator[None]:
    token = setting.set(value)
    try:
        yield
    finally:
        setting.reset(token)


@contextmanager
def collecting() -> Iterator[dict[str, Entry]]:
    """The lemmas that are declared within the block, by ID."""
    declared: dict[str, Entry] = {}
    with _setting(_declared, declared), _setting(_made, Counter()):
        yield declared


def _check_id(id: str, declared: dict[str, Entry]) -> None:
    if not (re.fullmatch(rf"{_WORD}(/{_WORD})*", id) and len(id) <= _LONGEST_ID):
        raise Refused(f"{id!r} is no ID: use up to {_LONGEST_ID} ASCII letters, digits and . _ - /, as in 'my-lemma'")
    if root_of(id) in reserved_roots():
        raise Refused(f"the ID {id} is kept for a built-in statement: choose another, such as my-{id}")
    if id.lower() in map(str.lower, declared):
        raise Refused(f"two lemmas have the ID {id}")


def lemma(id: str, title: str, *, note: str = "") -> Callable[[Script], Lemma]:
    """Declare the lemma that the decorated function states and, after `show`, proves."""
    if not all(isinstance(text, str) for text in (id, title, note)):
        raise Refused('a lemma begins with @lemma("an-id", "A title")')
    declared, made = _declared.get({}), _made.get(Counter())

    def declare(script: Script) -> Lemma:
        def among_neighbours(p: Proof) -> None:
            p.catalog = ChainMap[str, Entry](declared, catalog())
            with _setting(_made, made.copy()):  # so that each run of the script makes the same names
                script(p)

        _check_id(id, declared)
        declared[id] = entry = Lemma(id, title, update_wrapper(among_neighbours, script), note)
        return entry

    return declare


def fresh(names: str, sort: Sort) -> tuple[Term, ...]:
    """Variables for a quantifier, which differ from those of every other call: k_1 for "k", then k_2, and so on."""
    _made.set(made := _made.get(Counter()))
    variables = []
    for name in names.split():
        made[name] += 1
        variables.append(variable(f"{name}_{made[name]}", sort))
    return tuple(variables)


def noted(formula: Term) -> Term:
    """Keep the line that called our caller, for a warning to name."""
    frame = sys._getframe(2)
    LINES[formula] = frame.f_code.co_filename, frame.f_lineno
    return formula


def forall(bound: Term | Iterable[Term], body: Term) -> Term:
    return noted(formulas.forall(bound, body))


def exists(bound: Term | Iterable[Term], body: Term) -> Term:
    return noted(formulas.exists(bound, body))


def _at_least_two(name: str, terms: tuple[Term, ...]) -> tuple[Term, ...]:
    """One argument, such as a list or an allocation, has no pairs, so the formula would silently be true."""
    if len(terms) < 2:
        raise Refused(f"{name} takes two or more terms: write {name}(a, b) or {name}(*terms)")
    return terms


def disjoint(*sets: Term) -> Term:
    """No two of the sets share a good."""
    return sets_of_goods.disjoint(*_at_least_two("disjoint", sets))


def distinct(*terms: Term) -> Term:
    """No two of the terms are equal."""
    return formulas.distinct(*_at_least_two("distinct", terms))
