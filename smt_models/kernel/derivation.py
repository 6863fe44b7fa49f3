"""The rules of inference. They reduce a statement to obligations, each of which a solver must refute."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from smt_models.kernel.blocks import Blocks
from smt_models.kernel.smtlib import script
from smt_models.kernel.terms import AGENT, BOOL, GOOD, Refused, Term, built_from, everyone, instance, make, substitute

# An SMT-LIB script or a list of clauses. Either must be unsatisfiable.
Obligation = str | list[tuple[int, ...]]


def _formula(term: Term) -> Term:
    if term.sort != BOOL or term.op == "define":
        raise Refused("that is not a formula")
    return term


@dataclass
class _Goal:
    claim: Term  # what becomes a fact when this goal is closed
    goal: Term
    facts: set[Term] = field(default_factory=set)
    taken: set[Term] = field(default_factory=set)  # the variables that are free in a fact or an open claim


class Derivation:
    """A proof under way: a stack of open goals, each with the facts that hold there."""

    def __init__(self, statement: Term) -> None:
        if _formula(statement).free:
            raise Refused(f"the variable {statement.free[0].label} is not declared")
        self.statement = statement
        self.premises: dict[str, Term] = {}
        self.obligations: list[Obligation] = []
        self._open = [_Goal(statement, statement)]

    @property
    def finished(self) -> bool:
        return not self._open

    @property
    def top(self) -> _Goal:
        if not self._open:
            raise Refused("the proof is finished already")
        return self._open[-1]

    def _learn(self, fact: Term) -> Term:
        self.top.facts.add(fact)
        self.top.taken.update(fact.free)
        for part in fact.args if fact.op == "and" else ():
            self._learn(part)
        return fact

    def knows(self, formula: Term) -> bool:
        return formula in self.top.facts or (formula.op == "and" and all(map(self.knows, formula.args)))

    def _need(self, formula: Term, op: str | None = None) -> Term:
        if not self.knows(formula) or op not in (None, formula.op):
            raise Refused(f"the step needs a proved {f'{op!r} ' if op else ''}formula")
        return formula

    def _name(self, binder: Term, variables: Sequence[Term]) -> Term:
        if len({x for x in variables if x.op == "var" and x not in self.top.taken}) != len(variables):
            raise Refused(f"the names {', '.join(x.label for x in variables)} are not all new")
        self.top.taken.update(variables)
        return instance(binder, tuple(variables))

    def _close(self, *obligations: Obligation) -> None:
        claim = self.top.claim
        self.obligations += obligations
        self._open.pop()
        if self._open:
            self._learn(claim)

    def claim(self, formula: Term) -> None:
        """Open a goal. Once closed it is a fact, and what was assumed or named on the way is forgotten."""
        self._open.append(_Goal(_formula(formula), formula, set(self.top.facts), {*self.top.taken, *formula.free}))

    def fix(self, variables: Sequence[Term]) -> None:
        """To prove `forall xs. p`, prove p for new variables."""
        if self.top.goal.op != "forall":
            raise Refused("the goal is not universal")
        self.top.goal = self._name(self.top.goal, variables)

    def assume(self) -> Term:
        """To prove `p => q`, assume p and prove q."""
        if self.top.goal.op != "=>":
            raise Refused("the goal is not an implication")
        hypothesis, self.top.goal = self.top.goal.args
        return self._learn(hypothesis)

    def cite(self, name: str, statement: Term) -> Term:
        """Use another result. `verdict.proved` sees to it that `name` is proved, with this very statement."""
        if _formula(statement).free or self.premises.setdefault(name, statement) is not statement:
            raise Refused(f"{name} is cited with a wrong statement")
        return self._learn(statement)

    def unfold(self, definition: Term) -> Term:
        if definition.op != "define":
            raise Refused("that is not a definition")
        *variables, body = definition.args
        return self._learn(make("forall", *variables, definition(*variables).eq(body)))

    def instantiate(self, fact: Term, values: Sequence[Term]) -> Term:
        return self._learn(instance(self._need(fact, "forall"), tuple(values)))

    def detach(self, fact: Term) -> Term:
        """From `p => q` and p, q."""
        self._need(self._need(fact, "=>").args[0])
        return self._learn(fact.args[1])

    def obtain(self, fact: Term, variables: Sequence[Term]) -> Term:
        """From `exists xs. p`, p for new variables."""
        return self._learn(self._name(self._need(fact, "exists"), variables))

    def choose(self, fact: Term, function: Term) -> Term:
        """From `forall x. exists y. p`, that p holds with `function[x]` for y, where `function` is a new variable."""
        if len(self._need(fact, "forall").args) != 2 or fact.args[1].op != "exists":
            raise Refused("choice needs a fact of the form 'for every x there is a y'")
        x = fact.args[0]
        if function.op != "var" or function in self.top.taken or function is x:
            raise Refused(f"the name {function.label} is not new")
        self.top.taken.add(function)
        return self._learn(make("forall", x, instance(fact.args[1], (function[x],))))

    def extremal(self, x: Term, y: Term, z: Term, family: Term, beats: Term) -> Term:
        """Finiteness. If "y beats x" is a strict partial order, a non-empty family of x has an unbeaten member."""
        if len({x, y, z}) != 3 or y in family.free or z in (*family.free, *beats.free):
            raise Refused("the extremal principle needs three variables of its own")
        if not (x.sort == y.sort == z.sort and built_from(x.sort, (BOOL, AGENT, GOOD))):
            raise Refused("the extremal principle holds for finite sorts only")
        irreflexive = make("forall", x, ~substitute(beats, {y: x}))
        transitive = make("forall", x, y, z, (beats & substitute(beats, {x: y, y: z})) >> substitute(beats, {y: z}))
        unbeaten = make("exists", x, family & make("forall", y, substitute(family, {x: y}) >> ~beats))
        return self._learn(make("and", irreflexive, transitive, make("exists", x, family)) >> unbeaten)

    def by_fact(self) -> None:
        self._need(self.top.goal)
        self._close()

    def by_smt(self, facts: Sequence[Term]) -> None:
        self._close(script([self._need(fact) for fact in facts], self.top.goal))

    def by_blocks(
        self, agents: Sequence[Term], facts: Sequence[Term], instances: Sequence[tuple[Term, Sequence[Term]]]
    ) -> None:
        if agents and not (all(agent.op == "var" for agent in agents) and self.knows(everyone(*agents))):
            raise Refused("the agents are not known to be everyone")
        blocks = Blocks(agents, [*map(self._need, facts), ~self.top.goal])
        for position, (rule, args) in enumerate(instances, 1):
            try:
                blocks.instantiate(self._need(rule), args)
            except Refused as error:
                raise Refused(f"instance {position}: {error}") from None
        self._close(blocks.clauses)
