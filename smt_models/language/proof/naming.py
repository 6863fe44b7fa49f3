"""The steps that give a name to something that exists: a witness, a function or an extremal choice."""

from collections.abc import Callable, Sequence

from smt_models.kernel.terms import AGENT, SET, Refused, Term, instance, substitute, variable
from smt_models.language.formulas import exists, forall
from smt_models.language.proof.goals import Goals, Reason
from smt_models.language.quantifiers import Names, quantifier
from smt_models.language.sets import EMPTY, subset


def _less(small: Term, large: Term) -> Term:
    return subset(small, large) & ~subset(large, small) if small.sort == SET else small < large


class NamingSteps(Goals):
    def obtain(self, claim: Term, *names: Term, by: Sequence[Reason] = ()) -> Term:
        """Name witnesses of an `exists`, proving it first if need be. By default they keep their own names."""
        if not self.derivation.knows(claim):
            self.have(claim, *by)
        if claim in self._facts[-1]:
            self._facts[-1].remove(claim)
        return self._keep(self._step("obtain", claim, names or claim.args[:-1]))

    def _quantifier(self, formula: Term, values: Sequence[Term], which: int) -> Term:
        if formula.op == "call":  # the facts may have the call for other, equal arguments only
            self.instance(formula.args[0], *formula.args[1:])
        return quantifier(formula, values, which)

    def specialize(self, formula: Term, *values: Term, which: int = 0) -> Term:
        """Learn that a "for all" in `formula` implies its body for the values, or that the body implies a "there is".

        The quantifier is the first that fits the values, or number `which` of those. The body is returned.
        """
        general = self._quantifier(formula, values, which)
        body = instance(general, values)
        if general.op == "exists":
            rule = self._valid(forall(general.args[:-1], general.args[-1] >> general))
            self._keep(self._step("instantiate", rule, values))
        else:
            with self.proving(general >> body):
                self._step("instantiate", general, values)
        return body

    def witness(self, formula: Term, *names: Term, which: int = 0, least: Term | None = None) -> Term:
        """Name values that bear out a "there is" in `formula` if it holds, or that refute a "for all" if it fails.

        `least` is a number or a set that depends on one of the names, which is then chosen to make it minimal. That
        fact is returned together with the body. Otherwise as `specialize`.
        """
        general = self._quantifier(formula, names, which)
        body = instance(general, names)
        telling = general >> body if general.op == "exists" else body >> general
        if least is None:
            self.obtain(self._valid(exists(names, telling)))
            return body
        if len(measured := [x for x in names if x in least.free]) != 1:
            raise Refused("least must depend on exactly one of the names")
        others = [x for x in names if x is not measured[0]]
        family = exists(others, telling) if others else telling
        self._valid(exists(measured, family))
        minimal = self.extremal(measured[0], family, lambda y, x: _less(substitute(least, {x: y}), least))
        if others:
            self.obtain(family)
        return minimal & body

    def good_of(self, S: Term, g: Term) -> Term:
        """Name a good that is in S unless S is empty."""
        return self.obtain(self._valid(exists(g, S.eq(EMPTY) | S[g])))

    def choose(self, function: Term, claim: Term, by: Sequence[Reason] = ()) -> Term:
        """From `forall(x, exists(y, ...))`, proved first if need be, make `function[x]` such a y."""
        if not self.derivation.knows(claim):
            self.have(claim, *by)
        if claim in self._facts[-1]:
            self._facts[-1].remove(claim)
        return self._keep(self._step("choose", claim, function))

    def function(self, name: str, x: Term, value: Term) -> Term:
        """A new function (a set, an allocation, a valuation, ...) with `function[x] = value` for every x."""
        y, function = variable(f"{name}_value", value.sort), variable(name, (x.sort, value.sort))
        with self.proving(forall(x, exists(y, y.eq(value)))) as claim:
            self.qed(only=True)
        self.choose(function, claim)
        return function

    def extremal(self, x: Term, family: Term, beats: Callable[[Term, Term], Term], by: Sequence[Reason] = ()) -> Term:
        """Name x so that `family` holds of x and of no y with `beats(y, x)`, and return the latter fact.

        `beats` must be a strict partial order, and the facts so far must show that the family has a member.
        """
        y, z = (variable(f"{x.label}_{suffix}", x.sort) for suffix in ("rival", "third"))
        principle = self._step("extremal", x, y, z, family, beats(y, x))
        irreflexive, transitive, inhabited = principle.args[0].args
        if not self.derivation.knows(inhabited):
            self.have(inhabited, *by)
        self.have(irreflexive & transitive, *by, only=True)
        for used in (inhabited, irreflexive, transitive):
            if used in self._facts[-1]:
                self._facts[-1].remove(used)
        return self.obtain(self._step("detach", principle)).args[1]

    def leximin(self, claim: Term, name: Term, agent: Term, score: Term, least: Term | None = None) -> Term:
        """Name a witness of `claim`, a "there is", that no other improves, and return the latter fact.

        `score` is a number that depends on the name and on the variable `agent`. A rival improves if some agent gains,
        and all who lose stay above where she was. So a Pareto improvement counts.
        With `least`, as in `witness`, a rival must not raise that, and improves whenever it lowers it.
        """
        if claim.op != "exists" or agent.op != "var" or agent.sort != AGENT:
            raise Refused('leximin needs a "there is", a name, a variable for an agent, and her score')
        other = Names().avoid([score, agent]).like(agent)

        def beats(rival: Term, _: Term) -> Term:
            new = substitute(score, {name: rival})
            hers, was = substitute(new, {agent: other}), substitute(score, {agent: other})
            improves = exists(agent, (new > score) & forall(other, (hers < was) >> (hers > score)))
            if least is None:
                return improves
            theirs = substitute(least, {name: rival})
            return _less(theirs, least) | (theirs.eq(least) & improves)

        return self.extremal(name, instance(claim, (name,)), beats)

    def smallest(self, S: Term, family: Term, by: Sequence[Reason] = ()) -> Term:
        """Name a set S in `family` with no proper subset in it. This is how a proof does induction on sets."""
        return self.extremal(S, family, _less, by)
