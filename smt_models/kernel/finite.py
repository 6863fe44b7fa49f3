"""The value of a term in one finite world: for examples, witnesses and counterexamples.

Agents and goods are 0, 1, ...; a set of goods is a bit mask; a number is an int or a Fraction. Any other function
is a hashable object that can be indexed by its argument, such as a tuple.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from typing import Any

from smt_models.kernel.terms import AGENT, BOOL, GOOD, INT, SET, Refused, Sort, Term


class World:
    def __init__(self, agents: int, goods: int) -> None:
        self._ranges = {BOOL: (False, True), AGENT: range(agents), GOOD: range(goods), SET: range(1 << goods)}
        self._calls: dict[tuple[Any, ...], Any] = {}
        self._operations: dict[str, Callable[..., Any]] = {
            **{"not": operator.not_, "<": operator.lt, "union": operator.or_, "size": int.bit_count},
            **{"+": operator.add, "-": operator.sub, "*": operator.mul, "ite": lambda c, a, b: a if c else b},
            **{"empty": lambda: 0, "single": lambda g: 1 << g, "minus": lambda a, b: a & ~b},
            **{"subset": lambda a, b: not a & ~b, "disjoint": lambda a, b: not a & b},
            **{"headcount": lambda: agents, "place": lambda i: i + 1},
            "pool": lambda X: reduce(lambda rest, i: rest & ~X[i], range(agents), (1 << goods) - 1),
        }

    def members(self, sort: Sort) -> Sequence[Any]:
        if sort in self._ranges:
            return self._ranges[sort]
        if isinstance(sort, str) or sort[0] not in self._ranges:
            raise Refused(f"the sort {sort} cannot be enumerated")
        domain, codomain = self.members(sort[0]), self.members(sort[1])
        if len(codomain) ** len(domain) > 1 << 22:
            raise Refused(f"the sort {sort} is too large to enumerate")
        return list(product(codomain, repeat=len(domain)))

    def fits(self, value: Any, sort: Sort) -> bool:
        if sort in self._ranges:
            return isinstance(value, int) and value in self._ranges[sort]
        if isinstance(sort, str):
            return isinstance(value, int if sort == INT else int | Fraction)
        return all(self.fits(value[x], sort[1]) for x in self.members(sort[0]))

    def _equal(self, a: Any, b: Any, sort: Sort) -> bool:
        if isinstance(sort, str) or sort == SET:
            return bool(a == b)
        return all(self._equal(a[x], b[x], sort[1]) for x in self.members(sort[0]))

    def value(self, term: Term, env: Mapping[Term, Any]) -> Any:
        op, args = term.op, term.args
        if op in ("var", "number"):
            return env[term] if op == "var" else Fraction(term.label)
        if op in ("and", "or"):
            return (all if op == "and" else any)(self.value(arg, env) for arg in args)
        if op == "=>":
            return not self.value(args[0], env) or self.value(args[1], env)
        if op in ("forall", "exists"):
            choices = product(*(self.members(x.sort) for x in args[:-1]))
            cases = (self.value(args[-1], {**env, **dict(zip(args, choice, strict=False))}) for choice in choices)
            return all(cases) if op == "forall" else any(cases)
        values = [self.value(arg, env) for arg in args[op == "call" :]]
        if op == "=":
            return self._equal(values[0], values[1], args[0].sort)
        if op == "at":
            return bool(values[0] >> values[1] & 1) if args[0].sort == SET else values[0][values[1]]
        if op == "call":
            if (call := (args[0], *values)) not in self._calls:
                self._calls[call] = self.value(args[0].args[-1], dict(zip(args[0].args, values, strict=False)))
            return self._calls[call]
        return self._operations[op](*values)
