"""`Proof`: state a lemma, then prove it. The statement is made here, and the files beside this one have the steps."""

from collections.abc import Callable, Mapping
from typing import Any

from smt_models.kernel.derivation import Derivation
from smt_models.kernel.terms import ALLOCATION, PROFILE, VALUATION, Refused, Sort, Term
from smt_models.language.figures import Arrow, Cycle
from smt_models.language.formulas import all_of, conjuncts, forall
from smt_models.language.proof.goals import Reason as Reason, Scripted
from smt_models.language.proof.naming import NamingSteps
from smt_models.language.proof.searching import SearchingSteps
from smt_models.language.variables import variables

Script = Callable[["Proof"], None]


class _Stated(Exception):
    """Stops a script at `show`, when only its statement is wanted."""


class Proof(NamingSteps, SearchingSteps):
    """With `outline`, searches are skipped: the result tells what the proof uses, and proves nothing."""

    def __init__(self, *, statement_only: bool = False, outline: bool = False) -> None:
        super().__init__()
        self._statement_only, self._outline = statement_only, outline
        self._variables: list[Term] = []
        self._hypotheses: list[Term] = []
        self.examples: list[tuple[int, int, Mapping[str, Any]]] = []
        self.queries = []
        self.configuration: list[Arrow] = []  # the edges that the case takes for granted, for display
        self.cycles: list[Cycle] = []  # the PI cycles that it uses, for display

    def fix(self, names: str, sort: Sort) -> tuple[Term, ...]:
        """Declare variables, separated by spaces. The statement is about all their values."""
        self._still_stating()
        declared = variables(names, sort)
        for x in declared:
            if any(x.label == other.label for other in self._variables):
                raise Refused(f"the name {x.label} is declared twice")
            self._variables.append(x)
        return declared

    def agents(self, names: str) -> tuple[Term, ...]:
        return self.fix(names, "Agent")

    def goods(self, names: str) -> tuple[Term, ...]:
        return self.fix(names, "Good")

    def bundles(self, names: str) -> tuple[Term, ...]:
        return self.fix(names, ("Good", "Bool"))

    def valuation(self, name: str = "u") -> Term:
        return self.fix(name, VALUATION)[0]

    def profile(self, name: str = "v") -> Term:
        return self.fix(name, PROFILE)[0]

    def allocation(self, name: str = "X") -> Term:
        return self.fix(name, ALLOCATION)[0]

    def assume(self, *hypotheses: Term) -> None:
        self._still_stating()
        self._hypotheses += conjuncts(all_of(hypotheses))

    def example(self, *, agents: int, goods: int, **values: Any) -> None:
        """Values for some or all variables under which the hypotheses hold, where a random search finds none."""
        self.examples.append((agents, goods, values))

    def show(self, conclusion: Term) -> None:
        """End the statement. What follows is its proof."""
        self._still_stating()
        body = all_of(self._hypotheses) >> conclusion
        statement = forall(self._variables, body) if self._variables else body
        self._derivation = Derivation(statement)
        if self._statement_only:
            raise _Stated(statement)
        self._facts.append([])
        self._introduce(statement)

    def _still_stating(self) -> None:
        if self._derivation is not None:
            raise Refused("variables, hypotheses and one show() come before the proof")


def statement_of(script: Script) -> Term:
    try:
        script(Proof(statement_only=True))
    except _Stated as stop:
        statement: Term = stop.args[0]
        return statement
    raise Refused("the lemma never calls show()")


def carry_out(lemma: Scripted, proof: Proof) -> Proof:
    """Run a lemma's script on a new proof. No solver has judged its obligations yet."""
    lemma.script(proof)
    proof.finish()
    return proof


def outline_like(proof: Proof, lemma: Scripted) -> Proof:
    """The outline of another lemma, for a script that displays the figures of its sub-cases."""
    return carry_out(lemma, type(proof)(outline=True))
