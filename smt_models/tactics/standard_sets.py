"""Invent the standard sets of the field for the block calculus: cores and tops to hand out, and unions to compare."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, permutations, product

from smt_models.definitions.allocations import efx
from smt_models.definitions.literature import all_monotone
from smt_models.definitions.progress import ORDER, improvable_for, pareto_improvable
from smt_models.definitions.valuations import standard, standing
from smt_models.engines.ground.instances import Addition
from smt_models.engines.tuning import FEW, MANY, SHARE
from smt_models.foundations.counting import ENOUGH_GOODS
from smt_models.foundations.domination import first_agent
from smt_models.foundations.moves import MOST_AGENTS
from smt_models.foundations.trades import any_core, any_top
from smt_models.kernel.terms import ALLOCATION, GOOD, PROFILE, SET, Term
from smt_models.language.formulas import FALSE, subterms
from smt_models.language.query import Escape, Moves, Vacuous
from smt_models.language.sets import as_set, pool, size, union
from smt_models.tactics.instantiation import attempt, established
from smt_models.tactics.script import Command, Steps, obtaining, perform, proving
from smt_models.tactics.task import Task


@dataclass(frozen=True)
class _Sets:
    """Bundles to hand out, and the step that names each invented set."""

    v: Term
    X: Term
    bundles: Sequence[Term]
    named: dict[Term, Command]


def _knowing(task: Task, claim: Term) -> Task | None:
    if claim in task.facts:
        return task
    step = task.lemmas.get(claim) or established(task, claim, SHARE if claim.op == "call" else SHARE // 2)
    return task.after(step) if step else None


def _with_pool_goods(task: Task, X: Term) -> tuple[Task, list[Term]]:
    """Those that the facts name, or else as many as they promise. More than n - 1 add nothing."""
    goods: list[Term] = []
    most = min(len(task.everyone) - 1, max(ENOUGH_GOODS))
    for g in task.variables(GOOD):
        if known := _knowing(task, pool(X)[g]):
            task, goods = known, [*goods, g]
    for k in range(most if "size" in task.words else 1, len(goods), -1):
        if known := _knowing(task, size(pool(X)) >= k):
            goods = [task.new("g", GOOD) for _ in range(k)]
            return known.after(obtaining(ENOUGH_GOODS[k].id, [pool(X)], *goods)), goods
    return task, goods[:most]


def _rounds(task: Task, v: Term, X: Term, goods: Sequence[Term]) -> Iterator[_Sets]:
    """Cores of the pool and of each bundle with a pool good; of a top with a bottom; of a top with another pool good.

    With ties a bundle need not have a top, so there is only the first round.
    """
    named: dict[Term, Command] = {}

    def core(S: Term) -> Term:
        K = task.new("K", SET)
        named[K] = obtaining(any_core.id, (v, X, S), K)
        return K

    own = task.variables(SET)
    bundles = [*own, *map(as_set, goods), *map(core, own), core(pool(X))]
    pairs = list(product(task.everyone, goods))
    if standing(v) not in task.facts:
        yield _Sets(v, X, [*bundles, *(S for j, g in pairs for S in (X[j] + g, core(X[j] + g)))], named)
        return
    tops = {(j, g): task.new("T", SET) for j, g in pairs}
    named |= {T: obtaining(any_top.id, (v, X, j, g), T) for (j, g), T in tops.items()}
    bundles += (T + g for (_, g), T in tops.items())
    yield _Sets(v, X, bundles, named)
    bundles = [T + g for (_, g), T in tops.items()] + own
    bundles += (core(tops[j, g] + (X[l] - tops[l, g])) for g in goods for j, l in permutations(task.everyone, 2))
    yield _Sets(v, X, bundles, named)
    if len(goods) > 1:
        more = [core(tops[j, g] + h) for j in task.everyone for g, h in permutations(goods, 2)]
        yield _Sets(v, X, [*bundles, *more], named)


def _steps(task: Task, sets: _Sets, vip: Term | None, bundles: Sequence[Term]) -> Steps:
    """Whoever may lose measures her strong envy against the bundle that she may be left with."""
    held = [sets.X[j] for j in task.everyone]
    thresholds = {} if vip is None else {i: [*held, *bundles[:FEW]] for i in task.everyone if i is not vip}
    needed = {x for S in bundles for x in S.free}
    needed |= {x for K, step in sets.named.items() if K in needed for x in step.args[0].args[3].free}
    naming = [step for K, step in sets.named.items() if K in needed]
    return [*naming, Command("by_blocks", options={"moves": Moves(sets.v, sets.X, bundles, vip, thresholds)})]


def _pruned(task: Task, sets: Sequence[Term], steps: Callable[[Sequence[Term]], Steps]) -> Steps | None:
    """The search is repeated with the sets that it used, which makes the proof shorter and quicker."""

    def used(sets: Sequence[Term]) -> list[Term] | None:
        p = task.as_proof()
        try:
            perform(p, steps(sets))
        except (Escape, Vacuous):
            return None
        _, (_, _, instances) = p.steps[-1]
        mentioned = {S for _, args in instances for S in args}
        return [S for S in sets if S in mentioned]

    if (fewer := used(sets)) is None:
        return None
    return steps(fewer if len(fewer) < len(sets) and used(fewer) is not None else sets)


def _closed(task: Task, sets: _Sets, vip: Term | None) -> Steps | None:
    return _pruned(task, sets.bundles, partial(_steps, task, sets, vip))


def has_moves(task: Task) -> bool:
    return task.seeks_allocation and bool(task.variables(PROFILE)) and 2 <= len(task.everyone) <= MOST_AGENTS


def has_sets(task: Task) -> bool:
    """The rules that compare sets are for valuations without ties."""
    return has_moves(task) or any(fact.op == "call" and fact.args[0] in (standard, standing) for fact in task.facts)


def by_blocks(task: Task) -> Steps | None:
    return _by_named_sets(task) or (_by_moves(task, _for_everyone) if has_moves(task) else None)


def by_moves_with_losers(task: Task) -> Steps | None:
    return _by_moves(task, _for_a_vip)


def _by_named_sets(task: Task) -> Steps | None:
    """They are handed out if an improvement is in question. One valuation compares all their unions too, if few."""
    known, named = set(task.variables()), [*task.variables(SET), *task.variables(GOOD)]
    terms = [term for term in subterms([task.goal, *task.facts], lambda _: False) if known.issuperset(term.free)]
    calls = [term.args for term in terms if term.op == "call" and term.args[0] in (pareto_improvable, improvable_for)]
    if calls and has_moves(task):
        _, v, X, *vip = max(calls, key=len)
        sets = [as_set(term) for term in terms if term.sort in (SET, GOOD) and term.op != "define"]
        sets += (X[j] + g for j in task.everyone for g in task.variables(GOOD))
        return _closed(task, _Sets(v, X, sets, {}), next((i for i in vip if i in task.everyone), None))
    sizes = range(2, len(named)) if len(task.focus) == 1 and 2 ** len(named) <= MANY else ()
    unions = [union(some) for k in sizes for some in combinations(named, k)]
    return _pruned(task, unions, lambda sets: [Command("by_blocks", options={"sets": sets} if sets else {})])


def _by_moves(task: Task, close: Callable[[Task, list[_Sets]], Steps | None]) -> Steps | None:
    """For listed agents. A goal other than `pareto_improvable` is denied, and then contradicted by some improvement."""
    v, denial = task.variables(PROFILE)[0], ~task.goal >> FALSE
    for X in task.variables(ALLOCATION):
        is_plain = task.goal is pareto_improvable(v, X)
        known = _knowing(task if is_plain else task.claiming(denial), efx(v, X))
        if not (known := known and (_knowing(known, standing(v)) or _knowing(known, all_monotone(v)))):
            continue
        known, goods = _with_pool_goods(known, X)
        rounds = [sets for sets in _rounds(known, v, X, goods) if len(sets.bundles) <= MANY]
        if steps := close(known, rounds) if rounds else None:
            return steps if is_plain else [*task.steps, proving(denial, steps), Command("by_instances")]
    return None


def _for_everyone(task: Task, rounds: list[_Sets]) -> Steps | None:
    known = _knowing(task, ~pareto_improvable(rounds[0].v, rounds[0].X)) if task.goal is FALSE else task
    for sets in rounds:
        if known and (steps := _closed(known, sets, None)):
            return [*known.steps, *steps]
    return None


def _for_a_vip(task: Task, rounds: list[_Sets]) -> Steps | None:
    """For one agent after another, until that is enough. It is no use if a gain for each of them would not be."""
    v, X = rounds[0].v, rounds[0].X
    gains = [improvable_for(v, X, i) for i in task.everyone]
    first = [Addition("instance", first_agent.statement, (v, r, X), first_agent.id) for r in task.variables(ORDER)]
    if task.goal is not FALSE or not attempt(replace(task.branch(), facts=(*task.facts, *gains)), given=first):
        return None
    for vip, gain in zip(task.everyone, gains, strict=True):
        if steps := _closed(task.claiming(~gain >> FALSE), rounds[:2][-1], vip):
            task = task.after(proving(~gain >> FALSE, steps))
            if steps := attempt(task, given=first):
                return steps
    return None
