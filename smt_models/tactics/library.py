"""Use a built-in result: rank them by the words that they share with the task, and try the best, one at a time."""

from collections.abc import Iterable, Sequence
from typing import Any

from smt_models.engines.ground.instances import Addition, Rule, Stuck
from smt_models.engines.tuning import FEW, SEVERAL, SHARE, SOME
from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, REAL, SET, VALUATION, Term, instance
from smt_models.language.entries import Lemma
from smt_models.language.formulas import named_agents, subterms
from smt_models.language.quantifiers import QUANTIFIERS, fitting
from smt_models.tactics.instantiation import attempt, reason
from smt_models.tactics.pieces import piecewise, with_candidate
from smt_models.tactics.script import Command, Steps, proving
from smt_models.tactics.task import Task

_ALWAYS_AT_HAND = (AGENT, GOOD, SET, VALUATION)


def _features(formulas: Iterable[Term]) -> set[Any]:
    """Definitions, primitives and kinds of quantifier. The last two also tell what a user's own words are about."""
    found: set[Any] = set()
    for term in subterms(formulas):
        if term.op in ("define", "pool", "size", "headcount"):
            found.add(term if term.op == "define" else term.op)
        elif term.op in QUANTIFIERS:
            found.update((term.op, x.sort) for x in term.args[:-1])
    return found


def _likeness(some: set[Any], others: set[Any]) -> float:
    return len(some & others) / (len(some | others) or 1)


def _fitting_results(task: Task) -> list[Lemma]:
    """Of two with one statement, that with the shorter ID."""
    goal, facts = _features([task.goal, *task.sought]), _features([*task.facts, *task.lemmas])
    sorts = {*_ALWAYS_AT_HAND, *(x.sort for x in task.variables())}
    sought = {("exists", x.sort) for formula in task.sought for x in formula.args[:-1]}
    scores: dict[Term, tuple[float, Lemma]] = {}
    for lemma in sorted(task.library, key=lambda lemma: len(lemma.id)):
        if not 0 < len(lemma.variables) <= SOME or any(x.sort not in sorts for x in lemma.variables):
            continue
        listed, concluded = len(named_agents(lemma.hypotheses)), _features([lemma.conclusion])
        provides = not sought.isdisjoint(concluded) if task.seeks_allocation or task.goal.op == "exists" else True
        if listed in (0, len(task.everyone)) and provides and (likeness := _likeness(concluded, goal)):
            foreign = sum(x.op == "call" and x.args[0] not in facts for x in lemma.hypotheses)
            bonus = 0 if not listed else 0.5 if listed <= FEW else -0.5  # larger cases take a minute to prove again
            score = 2 * likeness + _likeness(_features(lemma.hypotheses), facts) + bonus
            scores.setdefault(lemma.statement, (score - foreign / 5 - len(lemma.variables) / 15, lemma))
    return [lemma for _, lemma in sorted(scores.values(), key=lambda scored: -scored[0])[:SEVERAL]]


def by_best_results(task: Task) -> Steps | None:
    """That an allocation exists is rarely shown without a result, so more of them get this early turn."""
    return _using(task, _fitting_results(task)[: FEW if task.seeks_allocation else 1], SHARE // 2)


def by_results(task: Task) -> Steps | None:
    return _using(task, _fitting_results(task), SHARE)


def _using(task: Task, chosen: Sequence[Lemma], ticks: int) -> Steps | None:
    """What is known of classes of valuations is at hand throughout. In the end the results are tried together."""
    of_classes = [
        Rule(lemma.id, lemma.statement, doubt=0)
        for lemma in task.library
        if lemma.variables
        and all(x.sort in (VALUATION, REAL) for x in lemma.variables)
        and all(x.op == "call" and x.args[0] in task.words for x in lemma.hypotheses)
        and lemma.conclusion.op == "call"
        and lemma.hypotheses
    ]
    for some in (*([lemma] for lemma in chosen), *[chosen] * (len(chosen) > 1)):
        task.findings.results |= dict.fromkeys(lemma.id for lemma in some if task.budget.left > 0)
        hoped = [Rule(lemma.id, lemma.statement, hopeful=True, rationed=True) for lemma in some]
        try:
            return reason(task.branch(), ticks * min(len(some), 2), [*hoped, *of_classes])
        except Stuck as stuck:
            used = [each for each in stuck.made if len(some) == 1 and each.rule == some[0].id and task.seeks_allocation]
        if used and (steps := _by_its_allocation(task.branch(), used[0], of_classes, ticks)):
            return steps
    return None


def _by_its_allocation(task: Task, used: Addition, rules: Sequence[Rule], ticks: int) -> Steps | None:
    """In two stages: the result's conclusion, and then that the allocation which it provides is the one sought."""
    conclusion, Y = instance(used.source, used.values), task.new("Y", ALLOCATION)
    while conclusion.op == "=>":
        conclusion = conclusion.args[1]
    if not fitting(conclusion, [Y]) or not set(task.variables()).issuperset(x for S in used.values for x in S.free):
        return None
    if steps := attempt(task.claiming(conclusion), ticks, rules, [used]):
        task = task.after(proving(conclusion, steps), Command("witness", (conclusion, Y)))
        return piecewise(with_candidate(task, Y), 2 * SHARE)
    return None
