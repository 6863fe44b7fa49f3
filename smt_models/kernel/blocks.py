"""The block calculus: facts, and instances of proved rules, as propositional clauses.

It knows logic and the algebra of sets. It knows nothing of valuations: order, monotonicity and cancellation arrive
as instances of theorems. Whatever it cannot interpret is an atom, and two atoms are one only if they mean the same.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from smt_models.kernel.regions import COMMON, DIFFER, EVERYTHING, MINUS, NOTHING, UNION, Regions
from smt_models.kernel.terms import AGENT, BOOL, GOOD, SET, Refused, Term

TRUE, FALSE = 1, -1
# The value of a formula is a literal, that of a set is a region, and that of any other term is a key.
Env = Mapping[Term, Any]
_RELATIONS = {"subset": MINUS, "disjoint": COMMON, "=": DIFFER}


class Blocks:
    """`agents`, unless empty, are known to be distinct and to be everyone."""

    def __init__(self, agents: Sequence[Term], facts: Sequence[Term]) -> None:
        self.agents, self.regions = tuple(agents), Regions()
        self.clauses: list[tuple[int, ...]] = [(TRUE,)]
        self.atoms: dict[Hashable, int] = {}
        self._known = {TRUE}
        self._gates: dict[int, tuple[int, ...]] = {}
        self._encoded: set[int] = set()
        self._blocks: dict[Hashable, int] = {}
        self._extent: list[int] = []  # for each block, the region that stands for it
        self._goods: list[int] = []  # the blocks that are one good
        self._memo: dict[Hashable, Any] = {}
        for fact in facts:
            self._absorb(fact, {})
        for fact in facts:
            self.require(self.value(fact, {}))

    def _absorb(self, fact: Term, env: Env) -> None:
        """Where a fact says that a region is empty, toggle that region in a block: the block's set stays the same."""
        op, args, void = fact.op, fact.args, NOTHING
        if op == "and" or (op == "=>" and self.value(args[0], env) == TRUE):
            for part in args[op == "=>" :]:
                self._absorb(part, env)
        elif op == "call":
            self._absorb(args[0].args[-1], self._bind(args[0], args[1:], env))
        elif op == "forall" and self._ranges_over_agents(fact):
            for inner in self._expand(fact, env):
                self._absorb(args[-1], inner)
        elif op == "not" and args[0].op in ("at", "=") and args[0].args[-1].sort == GOOD:
            if args[0].args[0].sort in (SET, GOOD):  # g is not in S, or g is not h
                void = self.regions.combine(COMMON, *(self._region(x, env) for x in args[0].args))
        else:
            void = self._void(fact, env) or NOTHING
        if void > EVERYTHING:
            newest = self.regions.nodes[void][0]
            self._extent[newest] = self.regions.combine(DIFFER, self._extent[newest], void)
            self._memo.clear()

    def _void(self, formula: Term, env: Env) -> int | None:
        """The region that is empty exactly if `formula` holds, if it is a relation between sets or goods."""
        if formula.op in _RELATIONS and formula.args[0].sort in (SET, GOOD):
            return self.regions.combine(_RELATIONS[formula.op], *(self._region(x, env) for x in formula.args))
        if formula.op == "at" and formula.args[0].sort == SET:
            whole, good = (self._region(x, env) for x in formula.args)
            return self.regions.combine(MINUS, good, whole)
        return None

    def _region(self, term: Term, env: Env) -> int:
        value = self.value(term, env)
        return self._block(("single", value), one_good=True) if term.sort == GOOD else int(value)

    def _block(self, key: Hashable, one_good: bool = False) -> int:
        if key not in self._blocks:
            self._blocks[key] = len(self._extent)
            self._goods += [len(self._extent)] * one_good
            self._extent.append(self.regions.node(len(self._extent)))
        return self._extent[self._blocks[key]]

    def _bind(self, binder: Term, args: Sequence[Term], env: Env) -> Env:
        return {x: self.value(arg, env) for x, arg in zip(binder.args[:-1], args, strict=True)}

    def _ranges_over_agents(self, binder: Term) -> bool:
        return bool(self.agents) and all(x.sort == AGENT for x in binder.args[:-1])

    def _expand(self, binder: Term, env: Env) -> Iterator[Env]:
        for agents in product(self.agents, repeat=len(binder.args) - 1):
            yield {**env, **dict(zip(binder.args, agents, strict=False))}

    def atom(self, key: Hashable) -> int:
        return self.atoms.setdefault(key, len(self.atoms) + 2)

    def is_empty(self, region: int) -> int:
        if region != NOTHING and region not in self._memo:
            holds_a_good = any(self.regions.combine(MINUS, self._extent[g], region) == NOTHING for g in self._goods)
            self._memo[region] = FALSE if holds_a_good else self.atom(("is empty", region))
        return int(self._memo.get(region, TRUE))

    def _all(self, literals: Iterable[int]) -> int:
        parts = tuple(sorted({part for x in literals for part in self._gates.get(x, (x,))} - {TRUE}))
        if FALSE in parts or len(parts) < 2:
            return FALSE if FALSE in parts else parts[0] if parts else TRUE
        gate = self.atom(("all", parts))
        self._gates[gate] = parts
        return gate

    def value(self, term: Term, env: Env) -> Any:
        op, args = term.op, term.args
        if op == "var" and term in env:
            return env[term]
        if op == "call":
            inner = self._bind(args[0], args[1:], env)
            if (call := (args[0], *inner.values())) not in self._memo:
                self._memo[call] = self.value(args[0].args[-1], inner)
            return self._memo[call]
        if op in ("forall", "exists"):
            if not self._ranges_over_agents(term):
                return self.atom((term, *(self.value(x, env) for x in term.free)))
            sign = 1 if op == "forall" else -1
            return sign * self._all(sign * self.value(args[-1], inner) for inner in self._expand(term, env))
        if term.sort == BOOL and (void := self._void(term, env)) is not None:
            return self.is_empty(void)
        values = [self.value(arg, env) for arg in args]
        match op, values:
            case "not", [a]:
                return -a
            case "and", _:
                return self._all(values)
            case "or", _:
                return -self._all(-a for a in values)
            case "=>", [a, b]:
                return -self._all([a, -b])
            case "=", [a, b] if args[0].sort == BOOL:
                return self._all([-self._all([a, -b]), -self._all([b, -a])])
            case "=", [a, b] if a == b or (a in self.agents and b in self.agents):
                return TRUE if a == b else FALSE
            case "empty", _:
                return NOTHING
            case "single", _:
                return self._region(args[0], env)
            case "union" | "minus", [a, b]:
                return self.regions.combine(UNION if op == "union" else MINUS, a, b)
            case "pool", [allocation] if self.agents:
                pool = EVERYTHING
                for agent in self.agents:
                    pool = self.regions.combine(MINUS, pool, self._block(("at", allocation, agent)))
                return pool
        key = (op, *values) if args else term
        return self.atom(key) if term.sort == BOOL else self._block(key) if term.sort == SET else key

    def _add(self, clause: tuple[int, ...]) -> None:
        self.clauses.append(clause)
        for gate in map(abs, clause):
            if gate in self._gates and gate not in self._encoded:
                self._encoded.add(gate)
                self._add((gate, *(-part for part in self._gates[gate])))
                self.clauses += [(-gate, part) for part in self._gates[gate]]

    def is_known(self, literal: int) -> bool:
        return self._known.issuperset(self._gates.get(literal, (literal,)))

    def require(self, literal: int) -> None:
        for part in self._gates.get(literal, (literal,)):
            if part not in self._known:
                self._known.add(part)
                self._add(tuple(-x for x in self._gates[-part]) if -part in self._gates else (part,))

    def instantiate(self, rule: Term, args: Sequence[Term]) -> None:
        """Add an instance of `forall xs. hypothesis => conclusion`. The hypothesis must be known already."""
        sorts = [arg.sort if arg.op != "define" else None for arg in args]
        if rule.op != "forall" or [x.sort for x in rule.args[:-1]] != sorts:
            raise Refused("the arguments do not fit the rule")
        env, body = self._bind(rule, args, {}), rule.args[-1]
        if body.op == "=>":
            hypothesis, body = self.value(body.args[0], env), body.args[1]
            if not self.is_known(hypothesis):
                raise Refused("the rule's hypotheses are not known to hold (do bundles overlap?)")
        self.require(self.value(body, env))
