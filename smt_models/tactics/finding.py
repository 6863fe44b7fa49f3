"""The ways to prove a goal, in the order in which they are tried. Nothing here is trusted."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from smt_models.engines.budget import Budget
from smt_models.engines.tuning import SHARE
from smt_models.kernel.terms import SET, Refused
from smt_models.language.entries import Lemma
from smt_models.language.formulas import all_of
from smt_models.language.proof import Proof
from smt_models.language.quantifiers import Names
from smt_models.tactics import exchanges, instantiation, inventing, library, potentials, smt, standard_sets, summing
from smt_models.tactics.pieces import assembled, is_simple, pieces_of
from smt_models.tactics.script import Steps
from smt_models.tactics.task import Findings, Task


@dataclass(frozen=True)
class Method:
    """A row of the table. `find` gets a task whose budget is `shares` times SHARE.

    It returns the steps that close the goal, or None, or the task with what it has learnt for the rows below.
    """

    name: str
    applies: Callable[[Task], bool]
    shares: int
    find: Callable[[Task], Steps | Task | None]


def _by_pieces(task: Task) -> Steps | None:
    """Each piece goes through the whole table."""

    def prove(piece: Task) -> Steps | None:
        shown, given = len(task.findings.shown), [fact for fact in piece.facts if fact not in task.facts]
        task.findings.open = piece
        for _, steps in proofs(piece):
            task.findings.shown[shown:] = [all_of(given) >> piece.goal if given else piece.goal]
            task.findings.open = task
            return steps
        return None

    return assembled(task, pieces_of(task), prove)


def _always(_: Task) -> bool:
    return True


# The cheap come first, and some have a longer turn later. Z3 alone has the long turn last, because cvc5 often cannot
# follow where only Z3 found the way.
METHODS: Sequence[Method] = (
    Method("SMT solving", lambda task: task.is_whole, 1, smt.as_it_stands),
    Method("quantifier instantiation", _always, 1, instantiation.by_instances),
    Method("theory exploration", lambda task: task.is_unexplored, 8, instantiation.by_classes),
    Method("summation", lambda task: task.is_whole, 1, summing.by_summation),
    Method("reduction to SAT", standard_sets.has_sets, 4, standard_sets.by_blocks),
    Method("premise selection", _always, 12, library.by_best_results),
    Method("reduction to SAT", standard_sets.has_moves, 4, standard_sets.by_moves_with_losers),
    Method("goal splitting", lambda task: not is_simple(task), 56, _by_pieces),
    Method("extremal principle", lambda task: is_simple(task) and bool(task.sought), 12, inventing.by_extremal_choice),
    Method("witness synthesis", lambda task: is_simple(task) and task.seeks_allocation, 24, inventing.by_allocation),
    Method("potential function", lambda task: is_simple(task) and task.seeks_allocation, 24, potentials.by_potential),
    Method("exchange argument", lambda task: is_simple(task) and exchanges.has_rivals(task), 12, exchanges.by_exchange),
    Method("least ratio", lambda task: is_simple(task) and summing.multiplies_values(task), 4, summing.by_least_ratio),
    Method("induction on sets", lambda task: is_simple(task) and bool(task.variables(SET)), 12, inventing.by_induction),
    Method("premise selection", is_simple, 16, library.by_results),
    Method("quantifier instantiation", is_simple, 8, instantiation.by_instances),
    Method("SMT solving", lambda task: task.is_whole or is_simple(task), 4, smt.unfolded),
)


def task_of(proof: Proof, results: Iterable[Lemma] = (), ticks: int | None = None) -> Task:
    """The open goal of a proof. `results` are the built-in ones that may be cited besides the rules.

    Each method gets its full share, unless `ticks` bounds them all together.
    """
    facts = (*proof.facts, *[proof.goal] * proof.derivation.knows(proof.goal))
    names = Names(x.label for x in proof.derivation.top.taken).avoid([*facts, proof.goal])
    budget = Budget(ticks or SHARE * sum(method.shares for method in METHODS))
    return Task(facts, proof.goal, names, budget, type(proof), tuple(results), Findings())


def proofs(task: Task) -> Iterator[tuple[str, Steps]]:
    """Steps that close the goal, from each method that finds some, with the method's name."""
    for method in (method for method in METHODS if method.applies(task)):
        task.findings.note(method.name)
        with suppress(Refused):  # such as two variables of one name, with which no step can be tried out
            found = method.find(replace(task.branch(), budget=task.budget.part(method.shares * SHARE)))
            if isinstance(found, Task):
                task = replace(found, budget=task.budget)
            elif found:
                yield method.name, found
