"""Leave a goal to Z3, with the facts as they are."""

import z3

from smt_models.engines.tuning import SHARE
from smt_models.kernel.solvers import z3_refutes
from smt_models.kernel.terms import Refused
from smt_models.language.formulas import subterms
from smt_models.tactics.script import Command, Steps, perform
from smt_models.tactics.task import Task


def _at_a_glance(obligation: str) -> bool:
    """A rehearsal of the kernel's call, which would spend much longer on a goal that fails."""
    for mbqi in (False, True):
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.set(mbqi=mbqi, rlimit=SHARE)
        solver.from_string(obligation)
        if (answer := solver.check()) != z3.unknown:
            return bool(answer == z3.unsat)
    return False


def _closing(task: Task, step: Command) -> Steps | None:
    """With more than one share, Z3 gets the time that the kernel allows it."""
    try:
        p = task.as_proof()
    except Refused:  # the step cannot be tried out, but the kernel may still accept it
        return [step]
    perform(p, [step])
    closes = z3_refutes if task.budget.left > SHARE else _at_a_glance
    return [step] if all(closes(str(obligation)) for obligation in p.derivation.obligations) else None


def as_it_stands(task: Task) -> Steps | None:
    return _closing(task, Command("qed"))


def unfolded(task: Task) -> Steps | None:
    """With every definition. They can also swamp Z3, so it has a second try without them."""
    definitions = tuple(term for term in subterms([*task.facts, task.goal]) if term.op == "define")
    return _closing(task, Command("qed", definitions)) or as_it_stands(task)
