"""The ideas that ground reasoning does not have: an induction, an extremal choice, an allocation to try.

Each gives tasks with a few more steps taken, which ground reasoning may then finish.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations, islice, permutations, product

from smt_models.engines.tuning import FEW, MANY, SEVERAL, SHARE
from smt_models.foundations import pools, trades
from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, PROFILE, SET, Term, instance, number, substitute
from smt_models.language.formulas import TRUE, all_of, exists, forall, ite, needs, subterms, unfolded
from smt_models.language.quantifiers import QUANTIFIERS
from smt_models.language.sets import EMPTY, pool
from smt_models.tactics.pieces import piecewise, with_candidate
from smt_models.tactics.script import Command, Steps, obtaining
from smt_models.tactics.task import Task, measures_in


def _first_finished(ideas: Iterable[Task]) -> Steps | None:
    """The fewer ideas there are, the longer is the search on each."""
    ideas = list(islice(ideas, MANY))
    ticks = min(max(SEVERAL * SHARE // (len(ideas) or 1), SHARE // 2), 3 * SHARE)
    return next(filter(None, (piecewise(each, ticks) for each in ideas if each.budget.left > 0)), None)


def by_induction(task: Task) -> Steps | None:
    return _first_finished(_inductions(task))


def by_extremal_choice(task: Task) -> Steps | None:
    return _first_finished(_extremal_choices(task))


def by_allocation(task: Task) -> Steps | None:
    return _first_finished(_cores(task)) or _first_finished(_allocations(task))


def _inductions(task: Task) -> Iterator[Task]:
    """Take a counterexample with one set as small as can be, and use the claim for that set less a good."""
    varied = [*task.variables(SET), *task.variables(GOOD)]
    given = [fact for fact in task.facts if any(x in varied for x in fact.free)]
    claim = forall(varied, all_of(given) >> task.goal if given else task.goal) if varied else task.goal
    sets = range(len(task.variables(SET)) if len(task.variables(SET)) <= FEW else 0)
    for k, other in (*((k, None) for k in sets), *permutations(sets, 2)):
        each = task.branch()
        names, g = [each.names.like(x) for x in varied], each.new("g", GOOD)
        S, general = names[k], each.after(Command("specialize", (claim, *varied)))
        each = replace(general, facts=tuple(fact for fact in task.facts if fact not in given), goal=claim)
        each = each.after(Command("witness", (claim, *names), {"least": S}))
        yield each.after(
            Command("good_of", (S if other is None else S - names[other], g)),
            Command("specialize", (each.steps[-1].result, S - g)),
        )


def _without_comparisons(formula: Term, x: Term) -> Iterator[Term]:
    """The conditions on x, but for those that speak of all others of its sort."""

    def compares(part: Term) -> bool:
        return any(term.op in QUANTIFIERS and term.args[0].sort == x.sort for term in subterms([part]))

    for part, wanted in needs(formula, True):
        if not compares(part):
            yield part if wanted else ~part
        elif part.op == "call" and wanted and unfolded(part).op in ("and", "call"):
            yield from _without_comparisons(unfolded(part), x)


def _extremal_choices(task: Task) -> Iterator[Task]:
    """For a goal "there is x": the least or the greatest x, by inclusion or by a number that the goal speaks of."""
    for sought in task.sought:
        if len(sought.args) != 2 or sought.args[0].sort not in (AGENT, GOOD, SET):
            continue
        each = task.branch()
        x, bound = each.names.like(sought.args[0]), sought.args[0]
        body = instance(sought, (x,))
        conditions = list(_without_comparisons(sought.args[-1], bound))
        family = exists(bound, conditions[0] if len(conditions) == 1 else all_of(conditions))
        known = {x, *task.variables()}
        # A number that also speaks of all others of x's sort is read for x itself.
        others = {y: x for n in measures_in(body) for y in n.free if y not in known and y.sort == x.sort}
        numbers = [substitute(n, others) for n in measures_in(body)]
        numbers = list(dict.fromkeys(n for n in numbers if x in n.free and known.issuperset(n.free)))
        measures = [x, *(S - x for S in task.variables(SET))] if x.sort == SET else []
        for least in (*measures, *(y for term in numbers for y in (term, number(0, term.sort) - term))):
            yield each.branch().after(Command("witness", (family, x), {"least": least}))


def _cores(task: Task) -> Iterator[Task]:
    """For a goal "there is an allocation": a core of the pool, of a named set, or of a bundle with a named good."""
    for v, X in product(task.variables(PROFILE), task.variables(ALLOCATION)):
        added = (X[j] + g for j in task.variables(AGENT) for g in task.variables(GOOD))
        for S in (pool(X), *task.variables(SET), *added) if not task.everyone else ():
            each = task.branch()
            yield each.after(obtaining(trades.any_core.id, (v, X, S), each.new("K", SET)))


def _allocated(task: Task, X: Term | None, bundles: Mapping[Term, Term]) -> Task:
    """With a new allocation, in which the other agents keep what they have in X, or have nothing."""
    i, name = task.new("i", AGENT), task.new("Y", ALLOCATION)
    held = EMPTY if X is None else X[i]
    for agent, S in bundles.items():
        held = ite(i.eq(agent), S, held)
    return with_candidate(task.after(Command("function", (name.label, i, held))), name)


def _changes(X: Term, agents: list[Term], goods: list[Term], sets: list[Term]) -> Iterator[dict[Term, Term]]:
    yield from ({i: S} for i, S in product(agents, sets))
    yield from ({i: S} for i, g in product(agents, goods) for S in (X[i] + g, X[i] - g))
    yield from ({i: X[j], j: X[i]} for i, j in combinations(agents, 2))
    yield from ({i: X[i] + g, j: X[j] - g} for (i, j), g in product(permutations(agents, 2), goods))
    for first, *rest in (cycle for k in (3, 4) for cycle in combinations(agents, k)):
        for order in permutations(rest):
            yield {i: X[j] for i, j in zip((first, *order), (*order, first), strict=True)}


def _allocations(task: Task) -> Iterator[Task]:
    """For a goal "there is an allocation": small changes to those at hand, and the classical constructions."""
    agents, goods, sets = task.variables(AGENT)[:FEW], task.variables(GOOD)[:2], task.variables(SET)[:2]
    for X in task.variables(ALLOCATION):
        for bundles in _changes(X, agents, goods, sets):
            yield _allocated(task.branch(), X, bundles)
    yield _allocated(task.branch(), None, {})
    for v in task.variables(PROFILE):
        for cutter, chooser in permutations(task.everyone) if len(task.everyone) == 2 else ():
            yield _cut_and_chosen(task.branch(), v[cutter], cutter, chooser)
        yield from _maximal(task.branch(), v)


def _cut_and_chosen(task: Task, u: Term, cutter: Term, chooser: Term) -> Task:
    M, A, B = (task.new(stem, SET) for stem in "MAB")
    task = task.after(obtaining(pools.everything.id, (), M), Command("instance", (trades.cut.id, u, M)))
    task = task.after(Command("witness", (task.steps[-1].result, A, B)))
    return replace(_allocated(_allocated(task, None, {cutter: A, chooser: B}), None, {cutter: B, chooser: A}), via=None)


def _maximal(task: Task, v: Term) -> Iterator[Task]:
    """An EFX allocation that cannot be improved, and then also its poorest agent."""
    X, i = task.new("X", ALLOCATION), task.new("i", AGENT)
    if task.everyone and task.lemmas:  # what holds of everyone then serves better than their names
        task = replace(task, facts=tuple(fact for fact in task.facts if set(fact.free).isdisjoint(task.everyone)))
    task = with_candidate(task.after(obtaining(trades.maximal.id, (v,), X)), X)
    yield task.branch()
    yield task.after(Command("witness", (exists(i, TRUE), i), {"least": v[i][X[i]]}))
