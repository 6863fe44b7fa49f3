"""Models of some formulas, in which a quantified formula is only a name for a truth value."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from smt_models.definitions.literature import is_headcount
from smt_models.definitions.sums import adds_up_to
from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.ground.venn import Diagram, Venn, mask_of
from smt_models.engines.tuning import FEW, PRODUCT_STEPS
from smt_models.kernel.terms import BOOL, GOOD, INT, REAL, SET, Sort, Term
from smt_models.language.formulas import subterms, unfolded
from smt_models.language.quantifiers import QUANTIFIERS
from smt_models.language.query import Contradiction
from smt_models.language.sets import as_set

_Z3_STEPS = 3_000_000  # for one model
_CLOSING = 3_000_000  # ticks for a contradiction that needs no further instance
_MOST_DROPPED = 200  # tries at making a contradiction smaller
_OF_TWO = {"=>": z3.Z3_mk_implies, "=": z3.Z3_mk_eq, "<": z3.Z3_mk_lt}
_OF_MANY = {"and": z3.Z3_mk_and, "or": z3.Z3_mk_or, "+": z3.Z3_mk_add, "-": z3.Z3_mk_sub, "*": z3.Z3_mk_mul}
_COUNTING = (adds_up_to, is_headcount)  # rules say what these mean, and their partial sums would only distract
Valued = tuple[Term, bool]  # a quantified formula with a truth value


@dataclass(frozen=True)
class Situation:
    """The part of a model that makes the formulas true. A set is a mask of bits, and a good is one bit."""

    literals: dict[Term, bool]
    values: dict[Term, Any]


@cache
def _mentioned(quantified: Term) -> tuple[Term, ...]:
    """The largest terms under a quantifier that mean something outside it."""

    def visit(term: Term, bound: frozenset[Term]) -> Iterator[Term]:
        if term.op in QUANTIFIERS:
            yield from visit(term.args[-1], bound.union(term.args[:-1]))
        elif term.op != "define":
            if term.sort != BOOL and bound.isdisjoint(term.free):
                yield term
            else:
                yield from (found for arg in term.args for found in visit(arg, bound))

    return tuple(dict.fromkeys(visit(quantified, frozenset())))


def _parts(term: Term) -> tuple[Term, ...]:
    return _mentioned(term) if term.op in QUANTIFIERS else term.args[term.op == "call" :]


def _is_connective(term: Term) -> bool:
    return term.op in ("not", "and", "or", "=>") or (term.op in ("=", "ite") and term.args[1].sort == BOOL)


@cache
def _is_quantified(formula: Term) -> bool:
    return any(term.op in QUANTIFIERS for term in subterms([formula]))


@cache
def meaning(call: Term) -> Term:
    return unfolded(call)


class Ground:
    """Formulas that are asserted one by one. Definitions are unfolded, and laws of sets added, as they are needed."""

    def __init__(self, budget: Budget) -> None:
        self.budget, self._context, self._venn = budget, z3.Context(), Venn()
        self._solver, self._steps = self._new_solver(), 0
        self._asts: dict[Term, Any] = {}
        self._symbols: dict[object, Any] = {}
        self._roots: list[Term] = []
        self._below: dict[Valued, list[Term]] = defaultdict(list)
        self._witnesses: dict[Term, Valued] = {}
        self._cost, self._multiplies = 0, False
        self.asserted: dict[Term, None] = {}
        self.laws: set[Term] = set()  # of sets
        self.unfoldings: dict[Term, Term] = {}  # with the call of each
        self.costs: dict[Term, int] = {}  # of each term: that of the formula that brought it in

    def _new_solver(self) -> Any:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(relevancy=0, rlimit=_Z3_STEPS)  # without relevancy, terms are equal only for a reason
        return solver

    def add(self, formula: Term, cost: int = 0) -> Term:
        self._roots.append(formula)
        self._cost = cost
        return self._assert(formula)

    def add_below(self, quantified: Term, holds: bool, body: Term, cost: int, witnesses: Sequence[Term]) -> Term:
        """Where the quantified formula has this truth value, so has the body."""
        self._witnesses |= dict.fromkeys(witnesses, (quantified, holds))
        self._below[quantified, holds].append(body)
        self._cost = cost
        return self._assert(quantified >> body if holds else body >> quantified)

    def _assert(self, formula: Term) -> Term:
        if formula not in self.asserted:
            ast = self._ast(formula)
            self.asserted[formula] = None
            z3.Z3_solver_assert(self._context.ref(), self._solver.solver, ast)
        return formula

    def _sort(self, sort: Sort) -> Any:
        if sort not in self._symbols:
            basic: dict[Sort, Any] = {BOOL: z3.BoolSort, INT: z3.IntSort, REAL: z3.RealSort}
            made = basic[sort](self._context) if sort in basic else z3.DeclareSort(str(sort), self._context)
            self._symbols[sort] = made
        return self._symbols[sort]

    def _ast(self, term: Term) -> Any:
        if term not in self._asts:
            self.budget.spend(8)
            self.costs[term] = self._cost
            ast = self._asts[term] = self._translated(term, [self._ast(part) for part in _parts(term)])
            z3.Z3_inc_ref(self._context.ref(), ast)
            if term.op == "call":
                self.unfoldings[self._assert(term.eq(meaning(term)))] = term
        return self._asts[term]

    def _translated(self, term: Term, args: list[Any]) -> Any:
        """By Z3's bare functions, which are many times quicker than its classes."""
        op, context, array = term.op, self._context.ref(), (z3.Ast * len(args))(*args)
        if op == "number":
            return z3.Z3_mk_numeral(context, term.label, self._sort(term.sort).ast)
        if op in ("and", "or") and not args:
            return (z3.Z3_mk_true if op == "and" else z3.Z3_mk_false)(context)
        if op in _OF_MANY:
            self._multiplies |= op == "*" and all(part.free for part in term.args)
            return _OF_MANY[op](context, len(args), array)
        if op in ("not", "ite", *_OF_TWO):
            return {"not": z3.Z3_mk_not, "ite": z3.Z3_mk_ite, **_OF_TWO}[op](context, *args)
        sorts = tuple(part.sort for part in _parts(term))
        key = term if op in ("var", *QUANTIFIERS) else term.args[0] if op == "call" else (op, sorts, "symbol")
        if key not in self._symbols:
            self._symbols[key] = z3.Function(f"f{len(self._symbols)}", *map(self._sort, (*sorts, term.sort)))
        return z3.Z3_mk_app(context, self._symbols[key].ast, len(args), array)

    def _check(self, solver: Any, assumptions: Sequence[Any] = ()) -> bool:
        """With products, a new start with another seed does better than a longer turn."""
        array = (z3.Ast * len(assumptions))(*assumptions)
        for seed in range(FEW if self._multiplies else 1):
            if seed:
                formulas = solver.assertions()
                solver.reset()
                solver.add(formulas)
            if self._multiplies:
                solver.set(rlimit=PRODUCT_STEPS, random_seed=seed)
            answer = z3.Z3_solver_check_assumptions(self._context.ref(), solver.solver, len(assumptions), array)
            before, self._steps = self._steps, solver.statistics().get_key_value("rlimit count")
            self.budget.spend(200 + (self._steps - before) // 10)
            if answer != z3.Z3_L_UNDEF:
                return bool(answer == z3.Z3_L_TRUE)
        raise Exhausted("Z3 gave up")

    def situation(self) -> Situation | None:
        """None if the formulas contradict each other."""
        while self._check(self._solver):
            reader = _Reader(self._solver.model(), self._asts, self._below, self._witnesses)
            reader.justify(self._roots)
            classes = {x: reader.value(x) for x in reader.terms if x.sort in (SET, GOOD)}
            for member in self._venn.decided:
                if all(part in classes for part in member.args):
                    reader.literals[member] = reader.value(member)
            applied = (x for x in (*reader.literals, *reader.terms) if x.op in ("at", "call", "size"))
            compared = [S for x in applied for S in x.args[x.op != "size" :] if S.sort == SET and S.op != "define"]
            diagram = Diagram(self._venn, reader.literals, classes)
            laws = diagram.laws_broken(compared)
            self.budget.spend(12 * (len(reader.literals) + len(reader.terms)) + 50 * len(laws))
            if not laws:
                sets = {x: mask_of(as_set(x), diagram.masks) for x in classes}
                return Situation(reader.literals, {x: sets[x] if x in sets else reader.value(x) for x in reader.terms})
            for law in laws:
                self._cost = max(self.costs.get(x, 0) for x in subterms([law], lambda _: False))
                self.laws.add(self._assert(law))
        return None

    def contradiction(self) -> list[Term]:
        """Asserted formulas that contradict each other, in their order. Later ones are left out first."""
        self.budget, solver = Budget(10**9), self._new_solver()
        switches = {formula: z3.Bool(f"b{k}", self._context) for k, formula in enumerate(self.asserted)}
        for formula, switch in switches.items():
            solver.add(z3.Implies(switch, z3.BoolRef(self._asts[formula], self._context)))

        def needed_of(formulas: list[Term]) -> list[Term] | None:
            if self._check(solver, [switches[formula].ast for formula in formulas]):
                return None
            core = {switch.get_id() for switch in solver.unsat_core()}
            return [formula for formula in formulas if switches[formula].get_id() in core]

        kept = needed_of(list(switches)) or []
        steps = [formula for formula in kept if formula not in self.laws and formula not in self.unfoldings]
        free = [formula for formula in switches if formula in self.laws or formula in self.unfoldings]
        for formula in steps[::-1][:_MOST_DROPPED]:
            with suppress(Exhausted):
                if formula in steps and (fewer := needed_of([f for f in steps if f is not formula] + free)):
                    kept, steps = fewer, [f for f in steps if f in fewer]
        return [formula for formula in switches if formula in kept]


def contradiction_among(formulas: Sequence[Term]) -> Contradiction | None:
    ground = Ground(Budget(_CLOSING))
    with suppress(Exhausted):
        for formula in formulas:
            ground.add(formula)
        if ground.situation() is None:
            needed = ground.contradiction()
            calls = [ground.unfoldings[each] for each in needed if each in ground.unfoldings]
            laws = [each for each in needed if each in ground.laws]
            return Contradiction([each for each in formulas if each in needed], calls, laws)
    return None


class _Reader:
    """Reads of a model only what it takes to make the formulas true."""

    def __init__(
        self, model: Any, asts: dict[Term, Any], below: dict[Valued, list[Term]], witnesses: dict[Term, Valued]
    ) -> None:
        self._model, self._asts, self._below, self._witnesses = model, asts, below, witnesses
        self._waiting: dict[Valued, list[Term]] = defaultdict(list)
        self._values: dict[Term, Any] = {}
        self._seen: set[object] = set()
        self._choices: deque[list[Term]] = deque()
        self.literals: dict[Term, bool] = {}
        self.terms: list[Term] = []

    def value(self, term: Term) -> Any:
        """A truth value, a number, or the number of a class of equal terms."""
        if term not in self._values:
            self._values[term] = self._evaluated(term)
        return self._values[term]

    def _evaluated(self, term: Term) -> Any:
        if term.op == "not":
            return not self.value(term.args[0])
        context, result = self._model.ctx.ref(), (z3.Ast * 1)()
        z3.Z3_model_eval(context, self._model.model, self._asts[term], True, result)
        if term.sort == BOOL:
            return z3.Z3_get_bool_value(context, result[0]) == z3.Z3_L_TRUE
        if term.sort not in (INT, REAL):
            return z3.Z3_get_ast_id(context, result[0])
        number = z3.ArithRef(result[0], self._model.ctx)
        if z3.Z3_is_algebraic_number(context, number.ast):
            number = z3.AlgebraicNumRef(number.ast, self._model.ctx).approx(20)
        digits = z3.Z3_get_numeral_string(context, number.ast)
        return Fraction(digits) if "/" in digits else int(digits)

    def justify(self, formulas: Sequence[Term]) -> None:
        """One part is enough of a true disjunction: best one that is read anyway, or else one with no quantifier."""
        for formula in formulas:
            self._read_if_meaningful(formula)
        while self._choices:
            parts = self._choices.popleft()
            if self._seen.isdisjoint(parts):
                self._read(min(parts, key=_is_quantified))

    def _read_if_meaningful(self, formula: Term) -> None:
        """A witness of what is not the case here is a leftover of another case, and so is all that speaks of it."""
        for x in formula.free:
            if (source := self._witnesses.get(x)) and self.literals.get(source[0]) != source[1]:
                self._waiting[source].append(formula)
                return
        self._read(formula)

    def _read(self, term: Term) -> None:
        while term.op == "not":
            term = term.args[0]
        if term in self._seen:
            return
        self._seen.add(term)
        op, args = term.op, term.args
        if op in ("and", "or", "=>") and self.value(term) != (op == "and"):
            deciding = (x for k, x in enumerate(args) if self.value(x) == (op == "or" or (op, k) == ("=>", 1)))
            self._choices.append([x.args[0] if x.op == "not" else x for x in deciding])
            return
        for part in _parts(term):
            self._read(part)
        if term.sort != BOOL:
            self.terms.append(term)
        elif not _is_connective(term):
            self.literals[term] = self.value(term)
        if op in QUANTIFIERS:
            valued = term, self.literals[term]
            for body in (*self._below.get(valued, ()), *self._waiting.pop(valued, ())):
                self._read_if_meaningful(body)
        elif op == "call" and args[0] in _COUNTING:
            return
        elif op == "call" and (same := (args[0], *map(self.value, args[1:]))) not in self._seen:
            self._seen.add(same)
            self._read(meaning(term))
