"""What a method of the prover is asked: a goal, with the facts that hold there and the steps that led to them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from smt_models.engines.ground.situations import Budget, meaning
from smt_models.kernel.terms import ALLOCATION, INT, REAL, VALUATION, Sort, Term, variable
from smt_models.language.formulas import conjuncts, named_agents, subterms
from smt_models.language.quantifiers import QUANTIFIERS, Names
from smt_models.tactics.blocks import Proof
from smt_models.tactics.script import Command, Steps, perform


def words_of(formulas: list[Term]) -> dict[Any, None]:
    """The definitions in the formulas, however deep, and the names of their operations."""
    return dict.fromkeys(term if term.op == "define" else term.op for term in subterms(formulas))


def measures_in(formula: Term) -> Iterator[Term]:
    """The values, sizes and ranks that the formula speaks of, with definitions unfolded."""
    for term in subterms([formula], lambda _: False):
        if term.op == "call":
            yield from measures_in(meaning(term))
        elif term.op in ("size", "at") and term.sort in (INT, REAL):
            yield term


@dataclass(frozen=True)
class Task:
    facts: tuple[Term, ...]
    goal: Term
    names: Names
    budget: Budget
    steps: Steps = ()  # which any proof of the goal begins with
    lemmas: Mapping[Term, Command] = field(default_factory=dict)  # further facts, whose steps are taken only if needed
    via: Term | None = None  # a claim by way of which the goal is to be shown

    @cached_property
    def words(self) -> dict[Any, None]:
        return words_of([*self.facts, *self.lemmas, self.goal])

    @cached_property
    def everyone(self) -> tuple[Term, ...]:
        return named_agents(self.facts)

    @cached_property
    def focus(self) -> list[Term]:
        """The valuations that the goal speaks of, if it can name them all."""
        found = dict.fromkeys(n.args[0] for n in measures_in(self.goal) if n.args[0].sort == VALUATION)
        return list(found) if all(x in self.goal.free for u in found for x in u.free) else []

    def variables(self, sort: Sort | None = None) -> list[Term]:
        """Those of the goal come first."""
        found = dict.fromkeys(x for formula in (self.goal, *self.facts) for x in formula.free)
        return [x for x in found if sort in (None, x.sort)]

    def new(self, stem: str, sort: Sort) -> Term:
        return self.names.like(variable(stem, sort))

    def branch(self) -> "Task":
        """The same task, in which new names can be used up without loss to this one."""
        return replace(self, names=Names(self.names.taken))

    def after(self, *steps: Command) -> "Task":
        """The task that is left after the steps, none of which is checked here."""
        p = self.as_proof(outline=True)
        done = perform(p, steps)
        return replace(self, facts=p.facts, steps=(*self.steps, *done))

    def as_proof(self, *, outline: bool = False) -> Proof:
        """A proof to try steps on, which takes the facts for granted."""
        p = Proof(outline=outline)
        for x in self.variables():
            p.fix(x.label, x.sort)
        p.assume(*self.facts)
        p.show(self.goal)
        return p

    def claiming(self, claim: Term) -> "Task":
        """The task within `with p.proving(claim)`. The variables of a universal claim must be new."""
        goal = claim.args[-1] if claim.op == "forall" else claim
        assumed, goal = (list(conjuncts(goal.args[0])), goal.args[1]) if goal.op == "=>" else ([], goal)
        return replace(self, facts=(*self.facts, *assumed), goal=goal, steps=(), via=None)

    @property
    def seeks_allocation(self) -> bool:
        return any(formula.args[0].sort == ALLOCATION for formula in self.sought)

    @cached_property
    def sought(self) -> list[Term]:
        """What the goal says there is, or a fact says there is not: through definitions, but under no quantifier."""

        def visit(formula: Term, wanted: bool) -> list[Term]:
            if formula.op in QUANTIFIERS:
                return [formula] * (formula.op == "exists" and wanted)
            if formula.op == "call":
                return visit(meaning(formula), wanted)
            if formula.op not in ("not", "and", "or", "=>"):
                return []
            flips = [formula.op == "not" or (formula.op, k) == ("=>", 0) for k in range(len(formula.args))]
            return [x for part, flip in zip(formula.args, flips, strict=True) for x in visit(part, wanted != flip)]

        denied = (fact.args[0] for fact in self.facts if fact.op == "not")
        return list(dict.fromkeys(x for formula in (self.goal, *denied) for x in visit(formula, True)))
