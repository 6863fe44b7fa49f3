"""Prove a goal in pieces. Each piece gets a search of its own, which the terms of the others do not slow down."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from smt_models.engines.budget import Budget
from smt_models.engines.tuning import SHARE
from smt_models.kernel.terms import AGENT, BOOL, Term, everyone, instance
from smt_models.language.formulas import forall, unfolded
from smt_models.tactics.instantiation import attempt
from smt_models.tactics.script import Steps, proving
from smt_models.tactics.task import Task


def _unfolded(goal: Term) -> Term:
    return _unfolded(unfolded(goal)) if goal.op == "call" else goal


def _claims(task: Task) -> list[Term]:
    """Claims that together give the goal, if it can be taken apart. An agent may also be each listed one in turn."""
    goal = _unfolded(task.goal)
    if goal.op == "=" and goal.args[0].sort == BOOL:
        return [goal.args[0] >> goal.args[1], goal.args[1] >> goal.args[0]]
    if goal.op in ("and", "forall", "=>"):
        return list(goal.args) if goal.op == "and" else [goal]
    for i in (x for u in task.focus for x in u.free if x.sort == AGENT and x not in task.everyone):
        if not any(i.eq(a) in task.facts for a in task.everyone):
            return [i.eq(a) >> task.goal for a in task.everyone]
    return []


def is_simple(task: Task) -> bool:
    return not _claims(task)


def _with_new_names(claim: Term, task: Task) -> Term:
    if claim.op != "forall":
        return claim
    names = tuple(map(task.names.like, claim.args[:-1]))
    return forall(names, instance(claim, names))


def pieces_of(task: Task) -> list[Term]:
    return [_with_new_names(claim, task) for claim in _claims(task)]


def assembled(task: Task, pieces: Sequence[Term], prove: Callable[[Task], Steps | None]) -> Steps | None:
    """Prove each piece, and then the goal from them."""
    blocks = []
    for piece in pieces:
        if (steps := prove(task.claiming(piece))) is None:
            return None
        blocks.append(proving(piece, steps))
    facts = (*pieces, *([everyone(*task.everyone)] if task.everyone else []))
    return attempt(replace(task, facts=facts, budget=Budget(SHARE), steps=(*task.steps, *blocks), lemmas={}))


def with_candidate(task: Task, candidate: Term) -> Task:
    """If the goal is that one thing exists, then it is to be shown of this one."""
    goal = _unfolded(task.goal)
    fits = goal.op == "exists" and [x.sort for x in goal.args[:-1]] == [candidate.sort]
    return replace(task, via=instance(goal, (candidate,)) if fits else None)


def piecewise(task: Task, ticks: int) -> Steps | None:
    """Ground reasoning alone, with one search for each thing that is claimed of a candidate."""

    def prove(piece: Task) -> Steps | None:
        if piece.goal.op == "and":
            return assembled(piece, pieces_of(piece), prove)
        return attempt(piece.branch(), ticks)

    return attempt(task, ticks) if task.via is None else assembled(task, [task.via], prove)
