"""Find steps that close a goal, by the cheapest method that can. Nothing here is trusted."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

from smt_models.engines.ground.situations import Budget
from smt_models.kernel.terms import Refused, Term
from smt_models.language.entries import Lemma
from smt_models.language.formulas import all_of, subterms
from smt_models.language.proof import Proof
from smt_models.language.quantifiers import Names
from smt_models.tactics import inventing, library, standard_sets
from smt_models.tactics.instantiation import LONG, SHORT, attempt, with_classes
from smt_models.tactics.pieces import assembled, pieces_of, piecewise
from smt_models.tactics.script import Command, Steps
from smt_models.tactics.task import Task

TICKS = 8_000_000  # for all the methods together
FEW_STEPS, MANY_STEPS = 200_000, 1_500_000  # of Z3, as the kernel allows them
_IDEAS = 24  # of one kind
_FIRST_RESULTS = {True: 4, False: 1}  # tried before any idea, by whether the goal is that an allocation exists


@dataclass(frozen=True)
class Proposal:
    """`z3_steps` are the budgets within which Z3 must close each step. A mere guess gets little time to fail."""

    steps: Steps
    z3_steps: tuple[int, ...] = (FEW_STEPS, MANY_STEPS)


@dataclass
class Findings:
    """What to tell a user if no proposal holds."""

    whole: Task
    tried: dict[str, None] = field(default_factory=dict)
    results: dict[str, None] = field(default_factory=dict)  # the IDs of those that were tried
    shown: list[Term] = field(default_factory=list)  # parts of the goal
    open: Task | None = None


class Finder:
    """For the open goal of a proof. `results` are the built-in ones that may be cited besides the rules."""

    def __init__(self, proof: Proof, results: Iterable[Lemma], ticks: int = TICKS) -> None:
        names = Names(x.label for x in proof.derivation.top.taken).avoid([*proof.facts, proof.goal])
        self.findings, self._results = Findings(Task(proof.facts, proof.goal, names, Budget(ticks))), list(results)

    def proposals(self) -> Iterator[Proposal]:
        """The solver on its own comes last but for a glance: cvc5 often cannot follow where only Z3 found the way."""
        task, few, many = self.findings.whole, (FEW_STEPS,), (MANY_STEPS,)
        unfolding = Command("qed", tuple(term for term in subterms([*task.facts, task.goal]) if term.op == "define"))
        self._tries("first-order reasoning, and the block calculus on the named sets")
        self._tries("instances of the facts for the agents, goods and sets at hand, and for their combinations")
        yield Proposal([Command("qed")], few)
        if steps := attempt(task.branch(), SHORT):
            yield Proposal(steps)
        yield Proposal([Command("by_parts")], few)
        with suppress(Refused):  # such as two variables of one name, with which no step can be tried out
            steps = None if steps else self._found(with_classes(task))
        if steps:
            yield Proposal(steps)
        yield Proposal([unfolding], few)
        yield Proposal([Command("by_parts", options={"blocks": False})], few)
        yield Proposal([unfolding], many)
        yield Proposal([Command("qed")], many)

    def _tries(self, what: str) -> None:
        self.findings.tried[what] = None

    def _found(self, task: Task, is_richer: bool = True) -> Steps | None:
        """A short search has failed already. `is_richer` says that it may have lacked the task's lemmas."""
        if steps := standard_sets.by_moves(task, self._tries) or standard_sets.by_unions(task, self._tries):
            return steps
        if is_richer and task.lemmas and (steps := attempt(task.branch(), SHORT)):
            return steps
        fitting = library.fitting_results(task, self._results)
        if steps := self._by_results(task, fitting[: _FIRST_RESULTS[task.seeks_allocation]], SHORT // 2):
            return steps
        if steps := standard_sets.by_moves(task, self._tries, with_losers=True):
            return steps
        if pieces := pieces_of(task):
            return assembled(task, pieces, lambda piece: self._found_piece(piece, task))
        self.findings.open = task
        return self._by_ideas(task) or self._by_results(task, fitting, SHORT) or attempt(task.branch(), LONG)

    def _found_piece(self, piece: Task, whole: Task) -> Steps | None:
        shown, given = len(self.findings.shown), [fact for fact in piece.facts if fact not in whole.facts]
        assumes_more = any(fact.op in ("call", "forall") for fact in given)
        # However much has been spent, an easy piece should not be reported as open.
        if (steps := attempt(replace(piece.branch(), budget=Budget(SHORT)), SHORT)) is None:
            steps = self._found(with_classes(piece) if assumes_more else piece, assumes_more)
        if steps:
            self.findings.shown[shown:] = [all_of(given) >> piece.goal if given else piece.goal]
        return steps

    def _by_results(self, task: Task, fitting: list[Lemma], ticks: int) -> Steps | None:
        self.findings.results |= dict.fromkeys(lemma.id for lemma in fitting if task.budget.left > 0)
        return library.by_results(task, fitting, self._results, ticks)

    def _by_ideas(self, task: Task) -> Steps | None:
        """The ideas of one kind share a budget. Some is kept for a long search on the task as it stands."""
        for name, kind in inventing.KINDS.items():
            ideas = list(islice(kind(task), _IDEAS))
            for each in ideas:
                if task.budget.left > LONG:
                    self._tries(name)
                    if steps := piecewise(each, min(max(LONG // len(ideas), SHORT // 2), 3 * SHORT)):
                        return steps
        return None
