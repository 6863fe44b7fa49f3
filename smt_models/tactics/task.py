"""What a method of the prover is asked: a goal, with the facts that hold there and the steps that led to them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from smt_models.engines.budget import Budget
from smt_models.engines.ground.situations import meaning
from smt_models.kernel.terms import ALLOCATION, INT, REAL, VALUATION, Sort, Term, variable
from smt_models.language.entries import Lemma
from smt_models.language.formulas import conjuncts, named_agents, subterms
from smt_models.language.proof import Proof
from smt_models.language.quantifiers import QUANTIFIERS, Names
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


@dataclass
class Findings:
    """What to tell a user if no proof is found. `on_change` is called whenever a method begins."""

    tried: dict[str, None] = field(default_factory=dict)  # the names of methods
    results: dict[str, None] = field(default_factory=dict)  # the IDs of those that were tried
    shown: list[Term] = field(default_factory=list)  # parts of the goal
    open: "Task | None" = None  # the smallest part that is not shown, once the goal has been split
    on_change: Callable[[], object] = lambda: None

    def note(self, method: str) -> None:
        self.tried[method] = None
        self.on_change()


@dataclass(frozen=True)
class Task:
    facts: tuple[Term, ...]
    goal: Term
    names: Names
    budget: Budget
    new_proof: type[Proof]
    library: Sequence[Lemma]  # the built-in results that may be cited besides the rules
    findings: Findings
    is_whole: bool = True  # or else it is a claim within the proof
    explored: tuple[Term, ...] = ()  # the facts from which `lemmas` were drawn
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

    @property
    def is_unexplored(self) -> bool:
        return any(fact.op in ("call", "forall") and fact not in self.explored for fact in self.facts)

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
        p = self.new_proof(outline=outline)
        for x in self.variables():
            p.fix(x.label, x.sort)
        p.assume(*self.facts)
        p.show(self.goal)
        return p

    def claiming(self, claim: Term) -> "Task":
        """The task within `with p.proving(claim)`. The variables of a universal claim must be new."""
        goal = claim.args[-1] if claim.op == "forall" else claim
        assumed, goal = (list(conjuncts(goal.args[0])), goal.args[1]) if goal.op == "=>" else ([], goal)
        return replace(self, facts=(*self.facts, *assumed), goal=goal, steps=(), via=None, is_whole=False)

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
