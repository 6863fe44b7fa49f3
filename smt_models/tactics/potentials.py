"""For "there is an allocation": keep what a simple one has of the goal, and take the best of all that have it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from smt_models.definitions.allocations import is_allocation
from smt_models.definitions.sums import ZERO
from smt_models.engines.tuning import FEW, SHARE
from smt_models.foundations import pools
from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, SET, VALUATION, Term, substitute
from smt_models.language.formulas import TRUE, all_of, exists, ite, subterms
from smt_models.language.sets import EMPTY, pool
from smt_models.tactics.exchanges import ITEMS, Potential, by_changing, conditions, speaks_of_rivals, without
from smt_models.tactics.instantiation import established
from smt_models.tactics.pieces import assembled, with_candidate
from smt_models.tactics.script import Command, Steps, obtaining, proving
from smt_models.tactics.task import Task, measures_in


def _starts(task: Task) -> Iterator[tuple[Task, Term]]:
    """The allocations at hand, that of nothing, and one that gives everything to one agent."""
    yield from ((task, X) for X in task.variables(ALLOCATION))
    i, a, M, X = task.new("i", AGENT), task.new("a", AGENT), task.new("M", SET), task.new("X", ALLOCATION)
    yield task.after(Command("function", (X.label, i, EMPTY))), X
    task = task.after(obtaining(pools.everything.id, (), M), Command("witness", (exists(i, TRUE), a)))
    task = task.after(Command("function", (X.label, i, ite(i.eq(a), M, EMPTY))))
    yield task.after(Command("specialize", (task.facts[-1], a))), X


def _invariants(task: Task, W: Term, asked: Sequence[Term]) -> Iterator[tuple[list[Term], Command]]:
    """Those of the conditions on W that some start meets, with a step that shows that they can be met."""
    seen: list[set[Term]] = []
    for begun, start in _starts(replace(task, steps=())):
        shown = {x: established(begun, all_of([substitute(x, {W: start})]), SHARE // FEW) for x in asked}
        kept = [x for x, step in shown.items() if step]
        if is_allocation(W) in kept and not any(set(kept) <= earlier for earlier in seen):
            seen.append(set(kept))
            some = exists(W, all_of(kept))
            ending = Command("specialize", (some, start)), Command("by_instances")
            yield kept, proving(some, [*begun.steps, *filter(None, shown.values()), *ending])


def _scores(task: Task, wanted: Term, W: Term, j: Term) -> list[Term]:
    """What j's bundle is worth: to herself, or under a valuation that the goal singles out."""
    known = set(task.variables())
    valuations = (x.args[0] for x in measures_in(wanted) if x.op == "at" and x.args[0].sort == VALUATION)
    whose = (u if known.issuperset(u.free) or u.op != "at" else u.args[0][j] for u in valuations)
    return [u[W[j]] for u in dict.fromkeys(whose) if known.issuperset(set(u.free) - {j})]


def _asks_for_goods(condition: Term, W: Term) -> bool:
    """Whether it speaks of the pool, or says that each good is somebody's."""
    is_of_each = condition.op == "forall" and condition.args[0].sort == GOOD and condition.args[-1].op == "exists"
    return is_of_each or pool(W) in subterms([condition])


def by_potential(task: Task) -> Steps | None:
    """The best has the smallest pool, if goods remain to be handed out, and then the best scores by leximin."""
    W, j = task.new("W", ALLOCATION), task.new("j", AGENT)
    if (wanted := with_candidate(task, W).via) is None:
        return None
    asked = list(dict.fromkeys(conditions(wanted)))
    for kept, inhabited in _invariants(task, W, [x for x in asked if not speaks_of_rivals(x)]):
        some = inhabited.args[0]
        options = {"least": pool(W)} if any(_asks_for_goods(x, W) for x in asked if x not in kept) else {}
        for score, items in product(_scores(task, wanted, W, j), ITEMS):
            potential = Potential(j, score if items == "goods" else ZERO - score, items)
            best = task.branch().after(inhabited, Command("leximin", (some, W, j, potential.score), options))
            if steps := assembled(without(best, some), [wanted], partial(by_changing, W, potential)):
                return steps
    return None
