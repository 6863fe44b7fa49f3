"""If the goal failed, a rotation, a gift or a swap would contradict what is known of all allocations."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, product

from smt_models.definitions.allocations import is_allocation
from smt_models.engines.ground.situations import meaning
from smt_models.engines.tuning import FEW, SHARE
from smt_models.foundations import reallocations
from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, PROFILE, Sort, Term, instance, substitute
from smt_models.language.formulas import FALSE, TRUE, all_of, exists, forall, needs, subterms
from smt_models.language.quantifiers import QUANTIFIERS
from smt_models.language.sets import pool
from smt_models.tactics.instantiation import attempt, established
from smt_models.tactics.pieces import assembled, pieces_of
from smt_models.tactics.script import Command, Steps, obtaining, proving
from smt_models.tactics.summing import least_ratios, parts_of, with_and_without
from smt_models.tactics.task import Task, words_of

# The ends of the envy graph. That comes first which can take one more item and stay envy-free up to it.
ITEMS = {"goods": ("source", "sink"), "chores": ("sink", "source")}


@dataclass(frozen=True)
class Potential:
    """An allocation was chosen to make each `agent`'s `score` high. That is her value, or for chores less her cost."""

    agent: Term
    score: Term
    items: str


def conditions(formula: Term, wanted: bool = True) -> Iterator[Term]:
    """What must all hold for the formula to have that truth value. A definition that is a conjunction is opened."""
    for part, holds in needs(formula, wanted):
        if part.op == "call" and meaning(part).op in ("call", "not", "and" if holds else "or"):
            yield from conditions(meaning(part), holds)
        elif part.op == "exists" and not holds:
            yield forall(part.args[:-1], ~part.args[-1])
        else:
            yield part if holds else ~part


def _is_over(sort: Sort, term: Term) -> bool:
    return term.op in QUANTIFIERS and [x.sort for x in term.args[:-1]] == [sort]


def speaks_of_rivals(formula: Term) -> bool:
    return any(_is_over(ALLOCATION, term) for term in subterms([formula]))


def without(task: Task, *facts: Term) -> Task:
    return replace(task, facts=tuple(fact for fact in task.facts if fact not in facts))


def _carried_over(Y: Term, task: Task) -> Steps | None:
    """Show of Y what is known of the allocation that it comes from. Only the new bundles of named agents matter."""
    if pieces := pieces_of(task):
        return assembled(task, pieces, partial(_carried_over, Y))
    of_rival = [fact for fact in (task.goal, *task.facts) if Y in fact.free]
    changes = [fact for fact in of_rival[1:] if _is_over(AGENT, fact)]
    agents = dict.fromkeys(x for fact in of_rival for x in fact.free if x.sort == AGENT)
    for fact, i in product((fact for fact in changes if fact.op == "forall"), agents):
        task = task.after(Command("instance", (fact, i)))
        if _is_over(AGENT, hers := instance(fact, (i,))) and hers.op == "exists":
            task = task.after(Command("obtain", (hers, task.names.like(hers.args[0]))))
    aside = [fact for fact in task.facts if fact.op == "call" and fact.args[0] is is_allocation]
    aside += (fact for fact in of_rival if pool(Y) in fact.args and "pool" not in words_of([task.goal]))
    return attempt(without(task, *changes, *aside).branch())


def _with_rival(task: Task, X: Term, naming: Command) -> Task | None:
    """Take the step, which names a rival, and show what a rival must share with X. None if it does not."""
    Y, known = naming.args[-1], {x for fact in task.facts for x in conditions(fact)}
    asked = (conditions(instance(x, (X,)), x.op == "exists") for x in parts_of(task) if _is_over(ALLOCATION, x))
    shared = dict.fromkeys(x for each in asked for x in each if x.op == "forall" and x in known and X in x.free)
    task = task.after(naming)
    plain = without(task, *filter(speaks_of_rivals, task.facts))
    for claim in (all_of([substitute(x, {X: Y})]) for x in shared if not speaks_of_rivals(x)):
        if (steps := _carried_over(Y, plain.branch().claiming(claim))) is None:
            return None
        task = task.after(proving(claim, steps))
    return task


def _given(task: Task, X: Term, g: Term, i: Term) -> Task | None:
    task = with_and_without(task.branch(), X, g)
    return _with_rival(task, X, obtaining(reallocations.give.id, (X, g, i), task.new("Y", ALLOCATION)))


def _with_end(task: Task, v: Term, X: Term, end: str, items: str) -> tuple[Task, Term] | None:
    """Name a source or a sink of the envy graph, if a rotation would contradict the facts."""
    rule, Y, s = reallocations.ROTATIONS[end, items], task.new("Y", ALLOCATION), task.new("s", AGENT)
    either = instance(rule.statement, (v, X)).args[1]
    has_end, rotated = either.args
    inner = _with_rival(task.claiming(rotated >> FALSE), X, Command("obtain", (rotated, Y)))
    if inner is None or (steps := attempt(inner)) is None:
        return None
    cases = [Command("apply", (rule.id, v, X)), proving(rotated >> FALSE, steps), Command("by_instances")]
    return task.after(proving(has_end, cases), Command("obtain", (has_end, s))), s


def _to_the_poorest(task: Task, X: Term, g: Term, potential: Potential, but: Term | None) -> Task | None:
    """With `but`, that agent is offered the good too, in another rival, and the poorest is one of the rest."""
    j, poorest = potential.agent, task.new("s", AGENT)
    among, least = exists(j, TRUE if but is None else j.ne(but)), substitute(potential.score, {j: poorest})
    named = task.after(Command("witness", (among, poorest), {"least": least}))
    offered = named if but is None else _given(named, X, g, but)
    return offered and _given(offered, X, g, poorest)


def _changes(task: Task, X: Term, potential: Potential | None) -> Iterator[Task | None]:
    """A good goes to an end of the envy graph, to a named agent or to the poorest; or two named agents swap."""
    agents, goods = task.variables(AGENT)[:FEW], task.variables(GOOD)[:FEW]
    yield from (_given(each, X, g, i) for each, g, i in least_ratios(task) if not goods)
    seeks_end = task.seeks_allocation or any(_is_over(AGENT, term) for term in subterms([task.goal]))
    if is_unfinished := not goods and (pool(X) in subterms([task.goal]) or task.seeks_allocation):
        goods = [task.new("g", GOOD)]
        task = task.after(Command("good_of", (pool(X), *goods)))
    profiles = task.variables(PROFILE)
    if potential:
        profiles = [v for v in profiles if v[potential.agent] in subterms([potential.score])]
    kinds = [(end, items) for items in ([potential.items] if potential else ITEMS) for end in ITEMS[items]]
    for v, kind in product(profiles if seeks_end or is_unfinished else (), kinds):
        if found := _with_end(task.branch(), v, X, *kind):
            yield found[0] if seeks_end else None
            yield from (_given(found[0], X, g, found[1]) for g in goods)
    for g in goods:
        yield from (_given(task, X, g, i) for i in agents)
        yield from (_to_the_poorest(task.branch(), X, g, potential, i) for i in (None, *agents) if potential)
    for i, j in combinations(agents, 2):
        each = task.branch()
        yield _with_rival(each, X, obtaining(reallocations.swap.id, (X, i, j), each.new("Y", ALLOCATION)))


def by_changing(X: Term, potential: Potential | None, task: Task) -> Steps | None:
    """Each piece of the goal is shown by a change of its own."""
    if steps := attempt(task.branch(), SHARE // FEW):
        return steps
    goal, claims = task.goal, list(conditions(task.goal))
    if pieces := pieces_of(task if claims == [goal] else replace(task, goal=all_of(claims))):
        return assembled(task, pieces, partial(by_changing, X, potential))
    denied = task.branch().claiming(~goal >> goal)
    if is_allocation(X) not in task.facts:
        if not (step := established(denied, is_allocation(X), SHARE // FEW)):
            return None
        denied = denied.after(step)
    for each in _changes(denied, X, potential):
        # With the goal among the facts, no valuation is in focus: a change concerns all who take part in it.
        if each and (steps := attempt(replace(each.branch(), goal=FALSE), 2 * SHARE)):
            return [*task.steps, proving(~goal >> goal, steps), Command("by_instances")]
        if task.budget.left <= 0:
            break
    return None


def has_rivals(task: Task) -> bool:
    return bool(task.variables(ALLOCATION)) and speaks_of_rivals(all_of([task.goal, *task.facts]))


def by_exchange(task: Task) -> Steps | None:
    return next(filter(None, (by_changing(X, None, task.branch()) for X in task.variables(ALLOCATION))), None)
