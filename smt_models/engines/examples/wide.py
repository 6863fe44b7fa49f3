"""A world that tries many bundles at once. It gives the answers of the kernel's `World`, and is exact.

A quantifier over allocations chooses one agent's bundle after another, and drops a choice as soon as the formula is
settled whatever the other bundles are. So it never lists them all. Where the formula asks for `is_allocation`, only
disjoint bundles are tried.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import product
from typing import Any

import numpy as np

from smt_models.definitions.additive import known_of_additive
from smt_models.definitions.allocations import is_allocation
from smt_models.definitions.sums import as_sum
from smt_models.engines.budget import Budget
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.columns import (
    Bundles,
    NotChosen,
    Numbers,
    arithmetic,
    height,
    plain,
    sizes,
    subsets,
    taken,
)
from smt_models.engines.tuning import ROWS_A_TICK
from smt_models.kernel.finite import World
from smt_models.kernel.terms import ALLOCATION, BOOL, INT, REAL, SET, Sort, Term, make, variable
from smt_models.language.formulas import needs, subterms, unfolded
from smt_models.language.quantifiers import QUANTIFIERS, Names

Env = Mapping[Term, Any]

_ROWS = 1 << 16  # tried at once
_COLUMNS = (np.ndarray, Numbers)


class _RowByRow(Exception):
    """No column can hold the value, as when it is an agent."""


@cache
def _is_costly(definition: Term) -> bool:
    binders = (term for term in subterms([definition]) if term.op in ("forall", "exists"))
    return any(x.sort in (SET, ALLOCATION) for binder in binders for x in binder.args[:-1])


@cache
def _requires(formula: Term, wanted: bool, fact: Term) -> bool:
    """Whether it is plain that the formula has the wanted truth value only if the fact holds."""
    calls = (need for need in needs(formula, wanted) if need[0].op == "call")
    return any((call is fact and holds) or _requires(unfolded(call), holds, fact) for call, holds in calls)


@cache
def _with_sets_named(quantifier: Term) -> tuple[Term, dict[Term, Term]]:
    """With a variable for each largest set that means something outside the quantifier, and those variables by set."""
    names, new = dict[Term, Term](), Names().avoid([quantifier])

    def visit(term: Term, bound: frozenset[Term]) -> Term:
        if term.op == "define" or not term.args:
            return term
        if term.sort == SET and bound.isdisjoint(term.free):
            return names[term] if term in names else names.setdefault(term, new.like(variable("S", SET)))
        inner = bound.union(term.args[:-1]) if term.op in QUANTIFIERS else bound
        return make(term.op, *(visit(arg, inner) for arg in term.args))

    return visit(quantifier, frozenset()), names


def _negated(truth: Any) -> Any:
    return None if truth is None else ~truth if isinstance(truth, np.ndarray) else not truth


class WideWorld(World):
    def __init__(self, agents: int, goods: int, steps: int | Budget) -> None:
        super().__init__(agents, goods)
        self.agents, self.goods, self.plain = agents, goods, BoundedWorld(agents, goods, steps)
        self.budget = self.plain.budget
        self._by_set: dict[tuple[Any, ...], Any] = {}  # for a quantifier: 1, 0, or -1 for a set that is not tried yet
        self._tables: dict[int, tuple[Any, Any]] = {}  # by the id of a function, which is kept so that the id stays
        self._operations |= {"subset": lambda a, b: a & ~b == 0, "disjoint": lambda a, b: a & b == 0}

    def members(self, sort: Sort) -> Sequence[Any]:
        return self.plain.members(sort)

    def value(self, term: Term, env: Env) -> Any:
        return self._value(term, env)

    def witnesses(self, quantifier: Term, env: Env) -> Iterator[tuple[Any, ...]]:
        """Each choice for its variables that shows an `exists` to be true, or a `forall` to be false."""
        for choice in self._choices(quantifier):
            for rows, found in self._search(quantifier, {**env, **choice}, np.zeros(1, dtype=bool)):
                yield from (tuple(plain(found[x], k) for x in quantifier.args[:-1]) for k in range(len(rows)))

    def _value(self, term: Term, env: Env, guess: bool | None = None) -> Any:
        """`guess` stands for a formula that waits for a bundle. If the answer is not the guess, it will not change."""
        try:
            try:
                result = self._evaluate(term, env, guess)
            except _RowByRow:
                if term.sort != BOOL:
                    raise
                self._require_chosen(term, env)
                rows = ({x: plain(env[x], k) for x in term.free} for k in range(height(env) or 0))
                result = np.array([self._value(term, row) for row in rows], dtype=bool)
        except NotChosen:
            if guess is None:
                raise
            result = guess
        self.budget.spend(1 + len(result) // ROWS_A_TICK if isinstance(result, np.ndarray) else 1)
        return result

    def _require_chosen(self, term: Term, env: Env) -> None:
        for value in (env[x] for x in term.free):
            if value is None or (isinstance(value, Bundles) and len(value.chosen) < self.agents):
                raise NotChosen

    def _evaluate(self, term: Term, env: Env, guess: bool | None) -> Any:
        op, args = term.op, term.args
        if op == "var":
            if env[term] is None:
                raise NotChosen
            return env[term]
        if op == "number":
            return Fraction(term.label)
        if op == "not":
            return _negated(self._value(args[0], env, _negated(guess)))
        if op in ("and", "or", "=>"):
            parts = (~args[0], args[1]) if op == "=>" else args
            return self._junction(op != "and", (partial(self._value, part, guess=guess) for part in parts), term, env)
        if op == "exists" and (said := as_sum(term)):
            agent, summand, s, claim = said
            summands = (self._value(summand, {**env, agent: k}) for k in range(self.agents))
            return self._value(claim, {**env, s: reduce(lambda *two: self._operate(s + s, two), summands)}, guess)
        if op in ("forall", "exists"):
            cases = (partial(self._case, term, choice, guess) for choice in self._choices(term))
            return self._junction(op == "exists", cases, term, env)
        values = [self._value(arg, env) for arg in args[op == "call" :]]
        return self._call(args[0], values, guess) if op == "call" else self._operate(term, values)

    def _taken(self, env: Env, rows: Any) -> dict[Term, Any]:
        self.budget.spend(2 + 3 * len(rows) // ROWS_A_TICK)
        return {x: taken(value, rows) for x, value in env.items()}

    def _junction(self, decisive: bool, parts: Iterable[Callable[[Env], Any]], term: Term, env: Env) -> Any:
        """`decisive` in the rows where some part is so. A part sees only the rows that are still open."""
        env, rows, count = {x: env[x] for x in term.free}, None, 0
        for part in parts:
            truth = part(env)
            if not isinstance(truth, np.ndarray):
                if truth == decisive:
                    return decisive
                continue
            (kept,) = (~truth if decisive else truth).nonzero()
            if not len(kept):
                return decisive
            if len(kept) < len(truth):
                rows, count = (kept, len(truth)) if rows is None else (rows[kept], count)
                env = self._taken(env, kept)
        if rows is None:
            return not decisive
        result = np.full(count, decisive)
        result[rows] = not decisive
        return result

    def _choices(self, quantifier: Term) -> Iterator[dict[Term, Any]]:
        """Values for the variables that get no column."""
        listed = [x for x in quantifier.args[:-1] if x.sort not in (SET, ALLOCATION)]
        return (dict(zip(listed, choice, strict=True)) for choice in product(*(self.members(x.sort) for x in listed)))

    def _case(self, quantifier: Term, choice: Env, guess: bool | None, env: Env) -> Any:
        if len(choice) == len(quantifier.args) - 1:
            return self._value(quantifier.args[-1], {**env, **choice}, guess)
        if height(env) is None:
            self._require_chosen(quantifier, env)
            return bool(self._truths(quantifier, {**env, **choice})[0])
        # Rows that differ in much else often agree on the one set that matters. It is then tried once for each set.
        narrow = make(quantifier.op, *(x for x in quantifier.args[:-1] if x not in choice), quantifier.args[-1])
        (narrow, names), env = _with_sets_named(narrow), {**env, **choice}
        env |= {x: self._value(S, env) for S, x in names.items()}
        self._require_chosen(narrow, env := {x: env[x] for x in narrow.free})
        varying = [x for x in env if isinstance(env[x], (*_COLUMNS, Bundles))]
        if [x.sort for x in varying] != [SET]:
            return self._truths(narrow, env) if varying else bool(self._truths(narrow, env)[0])
        key, sets = (narrow, *(None if x in varying else env[x] for x in env)), env[varying[0]]
        known = self._by_set.setdefault(key, np.full(1 << self.goods, -1, dtype=np.int8))
        if len(new := np.unique(sets[known[sets] < 0])):
            known[new] = self._truths(narrow, env | {varying[0]: new})
        return known[sets] == 1

    def _truths(self, quantifier: Term, env: Env) -> Any:
        settled = np.zeros(height(env) or 1, dtype=bool)
        for rows, _ in self._search(quantifier, env, settled):
            settled[rows] = True
        return settled if quantifier.op == "exists" else ~settled

    def _search(self, quantifier: Term, env: Env, settled: Any) -> Iterator[tuple[Any, Env]]:
        """Batches of witnesses, each with the row of `env` that it is for. Rows that get `settled` are left alone."""
        *bound, body = quantifier.args
        wanted = quantifier.op == "exists"
        slots = [x for x in bound for _ in range(self.agents if x.sort == ALLOCATION else x.sort == SET)]

        def extend(origins: Any, env: Env, slots: Sequence[Term]) -> Iterator[tuple[Any, Env]]:
            truth = self._value(body, env, wanted if slots else None)
            (kept,) = np.broadcast_to(truth == wanted, origins.shape).nonzero()
            if not slots:
                yield origins[kept], self._taken(env, kept)
                return
            x, free = slots[0], np.full(len(origins), (1 << self.goods) - 1)
            if x.sort == ALLOCATION and _requires(body, wanted, is_allocation(x)):
                free = reduce(np.bitwise_xor, env[x].chosen, free)
            ends = (1 << sizes(free[kept], self.goods)).cumsum() // _ROWS
            for batch in np.split(kept, np.diff(ends).nonzero()[0] + 1):
                if len(rows := batch[~settled[origins[batch]]]):
                    rows, column = subsets(free, rows, self.goods)
                    wider = self._taken(env, rows)
                    wider[x] = column if x.sort == SET else Bundles((*wider[x].chosen, column))
                    yield from extend(origins[rows], wider, slots[1:])

        unchosen = {x: None if x.sort == SET else Bundles() for x in slots}
        return extend(np.arange(len(settled)), {**env, **unchosen}, slots)

    def _call(self, definition: Term, values: Sequence[Any], guess: bool | None) -> Any:
        if (known := known_of_additive(definition, values[0])) is not None:
            return known
        body, env = definition.args[-1], dict(zip(definition.args, values, strict=False))
        if not _is_costly(definition) or any(isinstance(value, (*_COLUMNS, Bundles)) for value in values):
            return self._value(body, env, guess)
        if (call := (definition, *values)) not in self._calls:
            self._calls[call] = self._value(body, env)
        return self._calls[call]

    def _operate(self, term: Term, values: Sequence[Any]) -> Any:
        op = term.op
        if op == "at":
            return self._at(values[0], values[1], term)
        if op == "=":
            return self._equal(values[0], values[1], term.args[0].sort)
        if op in ("+", "-", "*", "<") and any(isinstance(value, Numbers) for value in values):
            return arithmetic(op, *values)
        if op == "size" and isinstance(values[0], np.ndarray):
            return Numbers(sizes(values[0], self.goods), 1, self.goods)
        if op == "ite" and isinstance(values[0], np.ndarray):
            if term.sort not in (INT, REAL, SET, BOOL):
                raise _RowByRow
            return np.where(*values) if term.sort in (SET, BOOL) else arithmetic(op, values[1], values[2], values[0])
        return self._operations[op](*values)

    def _at(self, function: Any, argument: Any, term: Term) -> Any:
        if term.args[0].sort == SET:
            return function >> argument & 1 == 1
        if not isinstance(argument, _COLUMNS):
            return function[argument]
        if isinstance(argument, Numbers) or term.args[1].sort != SET or term.sort not in (INT, REAL, SET, BOOL):
            raise _RowByRow
        if id(function) not in self._tables:
            self.budget.spend(1 << self.goods)
            table = [function[S] for S in self.members(SET)]
            kind = {SET: np.int64, BOOL: np.bool_}.get(term.sort)
            self._tables[id(function)] = function, np.array(table, dtype=kind) if kind else Numbers.listed(table)
        self.budget.spend(len(argument) // ROWS_A_TICK)
        return taken(self._tables[id(function)][1], argument)

    def _equal(self, a: Any, b: Any, sort: Sort) -> Any:
        if isinstance(a, Numbers) or isinstance(b, Numbers):
            return arithmetic("=", a, b)
        if isinstance(sort, str) or sort == SET:
            return a == b
        return reduce(lambda rest, x: rest & self._equal(a[x], b[x], sort[1]), self.members(sort[0]), True)
