"""What a formula says of a situation, for values of its variables, before anything is asserted.

A situation is partial, so the answer is a *doubt*: 0 if the formula has the wanted truth value, NEVER if it has the
other one, and otherwise about the number of new terms that it speaks of. Formulas become closures, as each is
evaluated many thousand times.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from typing import Any

from smt_models.engines.ground.situations import Situation
from smt_models.engines.tuning import FEW, MANY, NEW_VALUE
from smt_models.kernel.terms import BOOL, GOOD, SET, VALUATION, Sort, Term
from smt_models.language.quantifiers import QUANTIFIERS

NEVER = 1000
_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "union": operator.or_,
    "minus": lambda S, T: S & ~T,
    "subset": lambda S, T: not S & ~T,
    "disjoint": lambda S, T: not S & T,
    "member": lambda S, g: bool(S & g),
    "=": operator.eq,
    "<": operator.lt,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
Env = dict[Term, Any]
Doubt = Callable[[Env], int]


def _head(term: Term) -> tuple[object, tuple[Term, ...]]:
    return (term.args[0], term.args[1:]) if term.op == "call" else (term.op, term.args)


class Evaluator:
    def __init__(self) -> None:
        self._doubts: dict[tuple[Term, bool], Doubt] = {}
        self._values: dict[Term, Callable[[Env], Any]] = {}
        self._table: dict[tuple[Any, ...], Any] = {}  # what the situation says of functions and definitions
        self._calls: dict[tuple[Any, ...], int] = {}
        self._at_hand: dict[Sort, dict[Any, None]] = {}
        self._missed = 0
        self.work = 0

    def enter(self, situation: Situation) -> Env:
        """Evaluate in this situation from now on. Returns the values of its variables."""
        known = situation.values | situation.literals
        for each in (self._table, self._calls, self._at_hand):
            each.clear()
        for term, value in known.items():
            head, args = _head(term)
            if term.op not in ("var", "number", *QUANTIFIERS, *_OPERATIONS) and all(x in known for x in args):
                self._table[(head, *(known[x] for x in args))] = value
            for sort in (term.sort, SET) if term.sort == GOOD else (term.sort,):
                self._at_hand.setdefault(sort, {})[value] = None
        self._at_hand.setdefault(SET, {})[0] = None
        return {x: value for x, value in known.items() if x.op == "var"}

    def value(self, term: Term) -> Callable[[Env], Any]:
        """It gives None for a value that the situation does not have."""
        if term not in self._values:
            self._values[term] = self._truth(term) if term.sort == BOOL else self._value(term)
        return self._values[term]

    def _truth(self, formula: Term) -> Callable[[Env], Any]:
        true, false = self.doubt(formula, True), self.doubt(formula, False)
        return lambda env: False if true(env) >= NEVER else True if false(env) >= NEVER else None

    def _value(self, term: Term) -> Callable[[Env], Any]:
        op, (head, args) = term.op, _head(term)
        if op == "var":
            return lambda env: env.get(term)
        if op in ("number", "empty"):
            number = Fraction(term.label or 0)
            constant = number.numerator if number.denominator == 1 else number
            return lambda env: constant
        parts = [self.value(arg) for arg in args]
        if op == "single":
            return parts[0]
        if op == "ite":
            return lambda env: None if (holds := parts[0](env)) is None else parts[1 if holds else 2](env)
        if op == "call":
            body = self.value(term.args[0].args[-1])
            return lambda env: body({x: part(env) for x, part in zip(term.args[0].args, parts, strict=False)})
        if operation := _OPERATIONS.get("member" if op == "at" and args[0].sort == SET else op):
            first, second = parts

            def operated(env: Env) -> Any:
                a, b = first(env), second(env)
                return None if a is None or b is None else operation(a, b)

            return operated
        table, of_a_set = self._table, op == "size" or (op == "at" and args[0].sort == VALUATION)

        def looked_up(env: Env) -> Any:
            key = (head, *[part(env) for part in parts])
            if (found := table.get(key)) is None:
                self._missed += 1 + (of_a_set and key[-1] not in self._at_hand[SET])
            return found

        return looked_up

    def doubt(self, formula: Term, wanted: bool) -> Doubt:
        if (formula, wanted) not in self._doubts:
            self._doubts[formula, wanted] = self._doubt(formula, wanted)
        return self._doubts[formula, wanted]

    def _doubt(self, formula: Term, wanted: bool) -> Doubt:
        op, args = formula.op, formula.args
        if op == "not":
            return self.doubt(args[0], not wanted)
        if op == "=>":
            return self.doubt(~args[0] | args[1], wanted)
        if op == "=" and args[0].sort == BOOL:
            return self.doubt((args[0] & args[1]) | (~args[0] & ~args[1]), wanted)
        if op == "ite":
            return self.doubt((args[0] & args[1]) | (~args[0] & args[2]), wanted)
        if op in ("and", "or"):
            parts = [self.doubt(arg, wanted) for arg in args]
            return _all(parts) if (op == "and") == wanted else lambda env: min([NEVER, *(f(env) for f in parts)])
        if op in QUANTIFIERS:
            return self._of_quantified(formula, wanted)
        if op == "call":
            return self._of_call(formula, wanted)
        value = self._value(formula)

        def of_atom(env: Env) -> int:
            before = self._missed
            self.work += 1
            holds = value(env)
            return min(self._missed - before, FEW) or 1 if holds is None else 0 if holds == wanted else NEVER

        return of_atom

    def _of_call(self, call: Term, wanted: bool) -> Doubt:
        definition, parts = call.args[0], [self.value(arg) for arg in call.args[1:]]
        body = self.doubt(definition.args[-1], wanted)

        def of_call(env: Env) -> int:
            self.work += 1
            values = [part(env) for part in parts]
            if (holds := self._table.get((definition, *values))) is not None:
                return 0 if holds == wanted else NEVER
            if (key := (definition, wanted, *values)) not in self._calls:
                self._calls[key] = body(dict(zip(definition.args, values, strict=False)))
            return self._calls[key]

        return of_call

    def _of_quantified(self, formula: Term, wanted: bool) -> Doubt:
        bound, body = formula.args[:-1], self.doubt(formula.args[-1], wanted)

        def doubts(env: Env) -> Iterator[int]:
            inner = dict(env)
            for values in islice(product(*(self._at_hand.get(x.sort, ()) for x in bound)), MANY):
                inner.update(zip(bound, values, strict=True))
                yield body(inner)

        if (formula.op == "forall") == wanted:
            return lambda env: NEVER if any(doubt >= NEVER for doubt in doubts(env)) else 1
        return lambda env: min([NEW_VALUE, *doubts(env)])  # a witness may be one that is not at hand


def _all(parts: Sequence[Doubt]) -> Doubt:
    def of_all(env: Env) -> int:
        total = 0
        for part in parts:
            if (total := total + part(env)) >= NEVER:
                break
        return total

    return of_all
