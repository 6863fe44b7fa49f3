"""The open goals with their facts, and the steps that cite a lemma, make a claim or close one."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import MappingProxyType
from typing import Any, Protocol, runtime_checkable

from smt_models.kernel.derivation import Derivation
from smt_models.kernel.terms import BINDERS, Refused, Term, instance
from smt_models.language import formulas
from smt_models.language.formulas import all_of, any_of, conjuncts, subterms
from smt_models.language.quantifiers import Names


@runtime_checkable
class Scripted(Protocol):
    """What a proof needs to know of a lemma."""

    @property
    def id(self) -> str: ...
    @property
    def script(self) -> Callable[[Any], None]: ...
    @property
    def statement(self) -> Term: ...


# A reason for a step: a lemma or its ID, a definition to unfold, or a fact.
Reason = Scripted | str | Term


def _abbreviation(definition: Term) -> bool:
    """Whether a definition is always unfolded: it only abbreviates, or says who the agents are and what they value."""
    if definition.label == "standing" or definition.label.startswith("everyone"):
        return True
    return not any(term.op in ("forall", "exists") for term in subterms(definition.args, lambda _: False))


class Goals:
    """What every part of a `Proof` works on. Each method comes down to steps of the kernel, which `steps` records."""

    catalog: Mapping[str, object] = MappingProxyType({})  # where an ID is looked up

    def __init__(self) -> None:
        self._facts: list[list[Term]] = []  # for each open goal, the facts that its steps use by default
        self._derivation: Derivation | None = None
        self.steps: list[tuple[str, tuple[Any, ...]]] = []
        self.origins: list[tuple[str, Term]] = []  # for each obligation, the line that asked for it and its goal

    @property
    def derivation(self) -> Derivation:
        if self._derivation is None:
            raise Refused("a proof starts after show()")
        return self._derivation

    @property
    def goal(self) -> Term:
        return self.derivation.top.goal

    @property
    def facts(self) -> tuple[Term, ...]:
        """What a step towards the goal uses by default."""
        return tuple(self._facts[-1])

    def _step(self, rule: str, *args: Any) -> Any:
        result = getattr(self.derivation, rule)(*args)
        self.steps.append((rule, args))
        return result

    def _keep(self, fact: Term) -> Term:
        self._facts[-1] += (part for part in conjuncts(fact) if part not in self._facts[-1])
        return fact

    def _introduce(self, goal: Term) -> None:
        if goal.op == "forall":
            self._step("fix", goal.args[:-1])
        if self.goal.op == "=>":
            self._keep(self._step("assume"))

    def _close(self, rule: str, *args: Any) -> None:
        caller = sys._getframe()
        while caller.f_back and caller.f_globals["__name__"].startswith((__package__, "contextlib")):
            caller = caller.f_back
        goal = self.goal
        self._step(rule, *args)
        self._facts.pop()
        if rule != "by_fact":
            self.origins.append((f"{caller.f_code.co_filename}:{caller.f_lineno}", goal))

    def _new_names(self) -> Names:
        return Names(x.label for x in self.derivation.top.taken)

    def _valid(self, claim: Term) -> Term:
        """Learn what holds by logic and the axioms alone. Later steps use it only if told to."""
        if not self.derivation.knows(claim):
            self._step("claim", claim)
            self._facts.append([])
            if claim.op == "forall":
                self._step("fix", tuple(map(self._new_names().avoid([claim]).like, claim.args[:-1])))
            self._close("by_smt", ())
        return claim

    # Lemmas and definitions

    def fact(self, reason: Reason) -> Term:
        """The formula behind a reason. It is known from here on, but a step uses it only if told to."""
        if isinstance(reason, Term):
            return self._step("unfold", reason) if reason.op == "define" else reason
        entry = self.catalog.get(reason) if isinstance(reason, str) else reason
        if not isinstance(entry, Scripted):
            raise Refused(f"{reason!r} is no lemma")
        if entry.id not in self.derivation.premises or not self.derivation.knows(entry.statement):
            self._step("cite", entry.id, entry.statement)
        return entry.statement

    def use(self, *reasons: Reason) -> None:
        """Let every later step towards this goal use these lemmas and definitions."""
        for reason in reasons:
            self._keep(self.fact(reason))

    def _values(self, rule: Term, values: Sequence[Term], named: Mapping[str, Term]) -> tuple[Term, ...]:
        bound = rule.args[:-1] if rule.op in BINDERS else ()
        if stray := set(named) - {x.label for x in bound}:
            raise Refused(f"the lemma has no variable {min(stray)}; it has {', '.join(x.label for x in bound)}")
        rest = bound[len(values) :]
        if missing := [x.label for x in rest if x.label not in named and x not in self.derivation.top.taken]:
            raise Refused(f"give a value for {', '.join(missing)}")
        return (*values, *(named.get(x.label, x) for x in rest))

    def instance(self, rule: Reason, /, *values: Term, keep: bool = True, **named: Term) -> Term:
        """A universal fact for given values, hypotheses and all. A variable left out stands for its namesake here."""
        fact = self.fact(rule)
        if fact.op == "forall" or values or named:
            fact = self._step("instantiate", fact, self._values(fact, values, named))
        return self._keep(fact) if keep else fact

    def apply(
        self, rule: Reason, /, *values: Term, by: Sequence[Reason] = (), keep: bool = True, **named: Term
    ) -> Term:
        """The conclusion of a lemma for given values, after proving its hypotheses (with the help of `by`)."""
        fact = self.instance(rule, *values, keep=False, **named)
        if fact.op == "=>":
            if missing := [part for part in conjuncts(fact.args[0]) if not self.derivation.knows(part)]:
                self.have(all_of(missing), *by)
            fact = self._step("detach", fact)
        return self._keep(fact) if keep else fact

    def unfold(self, call: Term) -> list[Term]:
        """From a known call of a definition, the conjuncts of what it stands for."""
        return list(conjuncts(self.have(formulas.unfolded(call), call, call.args[0], only=True)))

    def definition(self, name: str, lemma: Reason | None = None) -> Term:
        """The definition of that name in this lemma or in another, for one that cannot be imported."""
        for term in subterms([self.derivation.statement, *self.facts] if lemma is None else [self.fact(lemma)]):
            if term.op == "define" and term.label == name:
                return term
        raise Refused(f"the lemma has no definition {name}")

    # Claims, and closing a goal

    @contextmanager
    def proving(self, claim: Term, *, keep: bool = True) -> Iterator[Term]:
        """Prove `claim` in a block. Its outer `forall` variables are fixed and its hypothesis is assumed."""
        self._step("claim", claim)
        self._facts.append(list(self._facts[-1]))
        depth = len(self._facts)
        self._introduce(claim)
        yield claim
        if len(self._facts) == depth:
            self.qed()
        if keep:
            self._keep(claim)

    def have(self, claim: Term, *by: Reason, only: bool = False) -> Term:
        self._step("claim", claim)
        self._facts.append(list(self._facts[-1]))
        self.qed(*by, only=only)
        return self._keep(claim)

    def cases(self, *conditions: Term, by: Sequence[Reason] = ()) -> Iterator[Term]:
        """`for case in p.cases(a, b): ...` proves that the cases are exhaustive, and the goal in each."""
        goal, covered = self.goal, self.have(any_of(conditions), *by)
        for condition in conditions:
            with self.proving(condition >> goal, keep=False):
                yield condition
        self.qed(covered, *(condition >> goal for condition in conditions), only=True)

    def qed(self, *by: Reason, only: bool = False) -> None:
        """Close the goal by first-order reasoning, from `by` and, unless `only`, from the facts so far."""
        if self.derivation.knows(self.goal):
            self._close("by_fact")
            return
        facts = [*([] if only else self._facts[-1]), *map(self.fact, by)]
        hidden = [t for t in subterms([*facts, self.goal], _abbreviation) if t.op == "define" and _abbreviation(t)]
        self._close("by_smt", tuple(dict.fromkeys([*map(self.fact, hidden), *facts])))

    def exhibit(self, *witnesses: Term, by: Sequence[Reason] = ()) -> None:
        """Close an `exists` goal by naming its witnesses."""
        self.qed(self.have(instance(self.goal, witnesses), *by), only=True)

    def finish(self) -> None:
        if not self.derivation.finished:
            self.qed()


def opened(p: Goals, call: Term) -> list[Term]:
    """Like `p.unfold`, but later steps use the parts only if told to: a solver would instantiate some without end."""
    with p.proving(all_of([formulas.unfolded(call)]), keep=False) as meaning:
        p.qed(call, call.args[0], only=True)
    return list(conjuncts(meaning))
