"""Evaluate a term in a finite world whose variables are unknowns, which leaves a quantifier-free formula for Z3.

An agent or a good is a tuple of truths, exactly one of which holds. A function, and so a set, is the tuple of its
values in the order of `World.members`, except that an additive valuation is its `Weights`.

A quantifier with many choices is not written out. If it asks for one choice, that is unknown too. If it speaks of them
all, it is a `Promise`, which is held to a choice only once some candidate has failed there.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product
from math import inf, prod
from operator import gt
from typing import Any

from smt_models.definitions.additive import TRUE_OF_ADDITIVE, AdditiveValues
from smt_models.definitions.sums import adds_up_to, as_sum
from smt_models.definitions.valuations import non_degenerate
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.cases import Kind
from smt_models.engines.examples.circuit import Circuit, Number, Truth
from smt_models.engines.examples.skolem import SMALL
from smt_models.engines.tuning import MANY
from smt_models.kernel.terms import AGENT, ALLOCATION, BOOL, GOOD, INT, REAL, SET, VALUATION, Refused, Sort, Term
from smt_models.language.formulas import subterms

Env = Mapping[Term, Any]

_WRITTEN_OUT = 2 * MANY  # choices of a quantifier and of those inside it, agents and goods aside


@dataclass(frozen=True)
class Weights:
    each: tuple[Number, ...]


@dataclass(frozen=True)
class Promise:
    """If `made`, the quantifier is a true `forall` or a false `exists`."""

    made: Truth
    quantifier: Term
    env: Env
    kept: set[tuple[Any, ...]] = field(default_factory=set)  # the choices that it is held to


class Grounding:
    def __init__(self, world: BoundedWorld, kind: Kind, most: int | None = None) -> None:
        """With `most`, the unknowns of valuations are whole numbers up to that."""
        self.circuit = Circuit()
        self.promises: list[Promise] = []
        self.tie_free: set[Any] = set()  # the valuations that must have no ties
        self.weights: dict[Any, int] = {}  # a number for each additive valuation that is unknown
        self.less: dict[Truth, tuple[Any, Any, Any]] = {}  # (u, S, T) for each node that says u[S] < u[T]
        self.multiplies = False  # unknowns with each other. One named factor, such as n, is not counted.
        self.is_exact = True  # or else it asks for more than the formulas do
        self._world, self._agents, self._goods, self._additive = world, world.agents, world.goods, kind == "additive"
        self._signed, self._most = kind == "signed", most
        self._members: dict[Sort, list[Any]] = {}
        self._calls: dict[tuple[Any, ...], Any] = {}
        self._breadths: dict[Term, float] = {}
        self._comparisons: dict[tuple[Any, ...], Truth] = {}

    def constant(self, value: Any, sort: Sort) -> Any:
        """A value of `World`."""
        if sort in (AGENT, GOOD):
            return tuple(k == value for k in self._world.members(sort))
        if sort == SET:
            return tuple(bool(value >> g & 1) for g in range(self._goods))
        if isinstance(sort, str):
            return bool(value) if sort == BOOL else value
        if isinstance(value, AdditiveValues) and self._additive:
            return Weights(value.weights)
        return tuple(self.constant(value[x], sort[1]) for x in self._world.members(sort[0]))

    def members(self, sort: Sort) -> list[Any]:
        if sort not in self._members:
            self._members[sort] = [self.constant(member, sort) for member in self._world.members(sort)]
        return self._members[sort]

    def unknown(self, sort: Sort, *, among: int | None = None) -> Any:
        """An agent or good is one of the first `among`."""
        c = self.circuit
        self._world.budget.spend(1)
        if sort in (AGENT, GOOD):
            count = len(self.members(sort))
            choices = [c.unknown(BOOL) for _ in range(min(count, among or count))]
            if len(choices) == 1:
                return self.constant(0, sort)
            c.require(c.all([c.any(choices), *(c.negated(c.all(pair)) for pair in combinations(choices, 2))]))
            return (*choices, *[False] * (count - len(choices)))
        if isinstance(sort, str):
            return c.unknown(sort)
        if sort == VALUATION and not self._signed:
            values = [self.unknown(REAL) for _ in range(self._goods if self._additive else (1 << self._goods) - 1)]
            c.require(c.all(c.negated(c.compare("<", value, 0, REAL)) for value in values))
            for value in values if self._most else ():
                c.require(c.all([c.is_whole(value), c.negated(c.compare("<", self._most or 0, value, REAL))]))
            if not self._additive:
                return (0, *values)
            self.weights[u := Weights(tuple(values))] = len(self.weights)
            return u
        if sort[0] not in SMALL:
            raise Refused(f"no value of the sort {sort} can be searched for")
        return tuple(self.unknown(sort[1]) for _ in self.members(sort[0]))

    def require(self, formulas: Iterable[Term], env: Env) -> None:
        for formula in (formulas := list(formulas)):
            if non_degenerate in subterms([formula]):
                self._note_tie_free(formula, env)
        self.circuit.require(self.circuit.all(self.value(formula, env, True) for formula in formulas))

    def _note_tie_free(self, fact: Term, env: Env) -> None:
        op, args = fact.op, fact.args
        if op == "and":
            for part in args:
                self._note_tie_free(part, env)
        elif op == "forall" and all(x.sort == AGENT for x in args[:-1]):
            for case in self._cases(fact, env):
                self._note_tie_free(args[-1], case)
        elif op == "call" and args[0] is non_degenerate:
            self.tie_free.add(self.value(args[1], env))
        elif op == "call" and non_degenerate in subterms([args[0]]):
            values = [self.value(arg, env) for arg in args[1:]]
            self._note_tie_free(args[0].args[-1], dict(zip(args[0].args, values, strict=False)))

    def hold(self, promise: Promise, choice: tuple[Any, ...]) -> None:
        """Hold a promise to these values, as `World` has them, for the variables of its quantifier."""
        *bound, body = promise.quantifier.args
        c, wanted = self.circuit, promise.quantifier.op == "forall"
        env = {**promise.env, **{x: self.constant(value, x.sort) for x, value in zip(bound, choice, strict=True)}}
        truth = self.value(body, env, wanted)
        c.require(c.any([c.negated(promise.made), truth if wanted else c.negated(truth)]))
        promise.kept.add(choice)

    def value(self, term: Term, env: Env, wanted: bool | None = None) -> Any:
        """With `wanted`, only this is sure: if the result is as wanted and promises are kept, so is the formula."""
        self._world.budget.spend(1)
        op, args, c = term.op, term.args, self.circuit
        if op in ("var", "number"):
            return env[term] if op == "var" else Fraction(term.label)
        if op in ("and", "or"):
            return (c.all if op == "and" else c.any)(self.value(arg, env, wanted) for arg in args)
        if op in ("not", "=>"):
            fails = c.negated(self.value(args[0], env, None if wanted is None else not wanted))
            return fails if op == "not" or fails is True else c.any([fails, self.value(args[1], env, wanted)])
        if op == "exists" and (said := as_sum(term)):
            agent, summand, s, claim = said
            total = c.total((self.value(summand, {**env, agent: k}) for k in self.members(AGENT)), REAL)
            return self.value(claim, {**env, s: total}, wanted)
        if op in ("forall", "exists"):
            return self._quantified(term, env, wanted)
        if op in ("<", "=") and all(arg.op == "at" and arg.args[0].sort == VALUATION for arg in args):
            u, S, w, T = (self.value(part, env) for arg in args for part in arg.args)
            if u == w and not any(isinstance(holds, str) for holds in S + T):
                return self._compared(op, u, S, T)
        values = [self.value(arg, env) for arg in args[op == "call" :]]
        wanted = wanted if op == "call" and self._breadth(args[0]) > _WRITTEN_OUT else None
        # Sorts are in the key because Python holds True and 1 to be equal.
        key = (args[0] if op == "call" else op, wanted, *values, *(arg.sort for arg in args))
        if key not in self._calls:
            self._calls[key] = self._call(args[0], values, wanted) if op == "call" else self._operate(term, values)
        return self._calls[key]

    def _call(self, definition: Term, values: Sequence[Any], wanted: bool | None) -> Any:
        if definition in TRUE_OF_ADDITIVE and isinstance(values[0], Weights):
            return True
        return self.value(definition.args[-1], dict(zip(definition.args, values, strict=False)), wanted)

    def _choices(self, quantifier: Term) -> float:
        counts = (self._world.count(x.sort) for x in quantifier.args[:-1] if x.sort not in (AGENT, GOOD, BOOL))
        return prod(inf if count is None else min(count, 1 << 64) for count in counts)

    def _breadth(self, term: Term) -> float:
        if term not in self._breadths:
            own = self._choices(term) if term.op in ("forall", "exists") and not as_sum(term) else 1
            if term is adds_up_to:
                return 1
            if own > 1 and any(x.sort == ALLOCATION for x in term.args[:-1]):
                own = inf  # even a few allocations make a long formula
            self._breadths[term] = own * max(map(self._breadth, term.args), default=1)
        return self._breadths[term]

    def _cases(self, quantifier: Term, env: Env) -> Iterable[Env]:
        choices = product(*(self.members(x.sort) for x in quantifier.args[:-1]))
        return ({**env, **dict(zip(quantifier.args, choice, strict=False))} for choice in choices)

    def _quantified(self, term: Term, env: Env, wanted: bool | None) -> Truth:
        c, (*bound, body) = self.circuit, term.args
        if self._choices(term) == 1 or self._breadth(term) <= _WRITTEN_OUT:
            cases = (self.value(body, case, wanted) for case in self._cases(term, env))
            return c.all(cases) if term.op == "forall" else c.any(cases)
        if wanted is None:
            truth = c.unknown(BOOL)
            c.require(c.any([c.negated(truth), self.value(term, env, True)]))
            c.require(c.any([truth, c.negated(self.value(term, env, False))]))
            return truth
        if wanted == (term.op == "exists"):
            witnessed: Truth = self.value(body, {**env, **{x: self.unknown(x.sort) for x in bound}}, wanted)
            return witnessed
        if self._choices(term) == inf:  # no candidate could be tried against all valuations or numbers
            self.is_exact = False
            return not wanted
        made = c.unknown(BOOL)
        self.promises.append(Promise(made, term, {x: self._pinned(env[x], x.sort) for x in term.free}))
        return made if wanted else c.negated(made)

    def _pinned(self, value: Any, sort: Sort) -> Any:
        if isinstance(value, Weights):
            return Weights(self._pinned(value.each, (GOOD, REAL)))
        if isinstance(value, tuple):
            return tuple(self._pinned(part, _part(sort)) for part in value)
        return self.circuit.pinned(value, sort)

    def _compared(self, op: str, u: Any, S: tuple[bool, ...], T: tuple[bool, ...]) -> Truth:
        """Known sets. One node serves for as many comparisons as it can, which spares Z3 most of its arithmetic."""
        c = self.circuit
        if isinstance(u, Weights):
            S, T = tuple(map(gt, S, T)), tuple(map(gt, T, S))
        if S == T or (op == "<" and isinstance(u, Weights) and not any(T)):
            return op == "="
        if (op, u, S, T) not in self._comparisons:
            self._world.budget.spend(4 * self._goods)
            if u not in self.tie_free and op == "=":
                return c.compare(op, self._at(u, S, VALUATION), self._at(u, T, VALUATION), REAL)
            self._comparisons["<", u, S, T] = less = self._less(u, S, T)
            if u in self.tie_free:
                more = self._less(u, T, S)
                c.require(c.any([less, more]))
                self._comparisons |= {("<", u, T, S): c.negated(less)}
                self._comparisons |= {("=", u, S, T): False, ("=", u, T, S): False}
        return self._comparisons[op, u, S, T]

    def _less(self, u: Any, S: tuple[bool, ...], T: tuple[bool, ...]) -> Truth:
        node = self.circuit.compare("<", self._at(u, S, VALUATION), self._at(u, T, VALUATION), REAL)
        self.less[node] = u, S, T
        return node

    def _operate(self, term: Term, values: Sequence[Any]) -> Any:
        op, c = term.op, self.circuit
        sort = term.args[0].sort if term.args else term.sort
        self._world.budget.spend(self._goods)
        match op, values:
            case "=", [a, b]:
                return self._equal(a, b, sort)
            case "<", [a, b]:
                return c.compare(op, a, b, sort)
            case "+" | "-" | "*", [a, b]:
                self.multiplies |= op == "*" and all(x.free and x.op != "var" for x in term.args)
                return c.compute(op, a, b, sort)
            case "ite", [condition, a, b]:
                return self._choose(condition, a, b, term.sort)
            case "at", [function, argument]:
                return self._at(function, argument, sort)
            case "empty", []:
                return self.constant(0, SET)
            case "single", [good]:
                return good
            case "union", [A, B]:
                return tuple(map(c.any, zip(A, B, strict=True)))
            case "minus", [A, B]:
                return tuple(c.all([a, c.negated(b)]) for a, b in zip(A, B, strict=True))
            case "subset", [A, B]:
                return c.all(c.any([c.negated(a), b]) for a, b in zip(A, B, strict=True))
            case "disjoint", [A, B]:
                return c.negated(c.any(map(c.all, zip(A, B, strict=True))))
            case "pool", [X]:
                return tuple(c.negated(c.any(holders)) for holders in zip(*X, strict=True))
            case "size", [S]:
                return c.total((c.choose(holds, 1, 0, INT) for holds in S), INT)
            case "place", [agent]:
                return c.total((c.choose(holds, k, 0, INT) for k, holds in enumerate(agent, 1)), INT)
            case "headcount", []:
                return self._agents
        raise Refused(f"'{op}' has no meaning in a finite world")

    def _at(self, function: Any, argument: Any, sort: Sort) -> Any:
        c, (domain, codomain) = self.circuit, (sort[0], sort[1])
        if isinstance(function, Weights):
            return c.total(
                (c.choose(holds, w, 0, REAL) for holds, w in zip(argument, function.each, strict=True)), REAL
            )
        if domain in (AGENT, GOOD):
            (_, result), *rest = (pair for pair in zip(argument, function, strict=True) if pair[0] is not False)
            for holds, value in rest:
                result = self._choose(holds, value, result, codomain)
            return result
        for holds in argument if domain == SET else (argument,):  # each good halves the table
            pairs = zip(function[1::2], function[::2], strict=True)
            function = [self._choose(holds, inside, outside, codomain) for inside, outside in pairs]
        return function[0]

    def _choose(self, condition: Truth, a: Any, b: Any, sort: Sort) -> Any:
        if not isinstance(condition, str):
            return a if condition else b
        if isinstance(a, Weights):
            return Weights(self._choose(condition, a.each, b.each, (GOOD, REAL)))
        if isinstance(a, tuple):
            return tuple(self._choose(condition, x, y, _part(sort)) for x, y in zip(a, b, strict=True))
        return self.circuit.choose(condition, a, b, sort)

    def _equal(self, a: Any, b: Any, sort: Sort) -> Truth:
        if isinstance(a, Weights):
            return self._equal(a.each, b.each, (GOOD, REAL))
        if isinstance(a, tuple):
            return self.circuit.all(self._equal(x, y, _part(sort)) for x, y in zip(a, b, strict=True))
        return self.circuit.compare("=", a, b, sort)


def _part(sort: Sort) -> Sort:
    """The sort of the members of a value that is a tuple."""
    return BOOL if isinstance(sort, str) else sort[1]
