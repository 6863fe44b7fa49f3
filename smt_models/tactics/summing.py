"""Facts that add up: over the agents, and over the goods of a set."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import permutations, product

from smt_models.definitions.literature import all_goods
from smt_models.definitions.sums import NUMBERS, ZERO, as_sum
from smt_models.definitions.valuation_classes import additive
from smt_models.definitions.welfare import counts_goods
from smt_models.engines.ground.situations import meaning
from smt_models.foundations import pools, ratios, sums
from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, PROFILE, REAL, SET, VALUATION, Term, make, substitute
from smt_models.language.formulas import all_of, exists, forall, subterms
from smt_models.language.quantifiers import replacing
from smt_models.language.query import Escape
from smt_models.language.sets import EMPTY, as_set, subset
from smt_models.tactics.instantiation import attempt
from smt_models.tactics.script import Command, Steps, obtaining, perform, proving
from smt_models.tactics.task import Task


def parts_of(task: Task) -> list[Term]:
    """All subterms of the facts and the goal, with definitions unfolded. They may have bound variables."""
    found, waiting = dict[Term, None](), [*task.facts, task.goal]
    while waiting:
        new = [term for term in subterms([waiting.pop()], lambda _: False) if term not in found]
        found |= dict.fromkeys(new)
        waiting += (meaning(term) for term in new if term.op == "call")
    return list(found)


def _renamed(task: Task, formula: Term) -> tuple[list[Term], Term]:
    """New names for the variables that are bound further out, and the formula for these."""
    names = {x: task.names.like(x) for x in formula.free if x not in task.variables()}
    return list(names.values()), substitute(formula, names)


def _sum_exists(task: Task, formula: Term) -> Iterator[Command]:
    """What is not true of a sum is false of it. That gives the sum a name, however the formula comes out."""
    if as_sum(formula):
        names, said = _renamed(task, formula)
        *bound, (each, adds_up, claim) = *said.args[:-1], said.args[-1].args
        denied, f, s = exists(bound, all_of([each, adds_up, ~claim])), task.new("f", NUMBERS), task.new("s", REAL)
        agent, summand = each.args[0], each.args[1].args[1]
        steps = [Command("function", (f.label, agent, summand)), obtaining(sums.sum_exists.id, (f,), s)]
        steps += (Command("specialize", (said, f, s)), Command("specialize", (denied, f, s)), Command("by_instances"))
        yield proving(forall(names, said | denied) if names else said | denied, steps)


def _is_for_all_goods(formula: Term) -> bool:
    """Whether it begins "for the set M of all goods"."""
    if formula.op != "forall" or formula.args[0].sort != SET or formula.args[-1].op != "=>":
        return False
    M, premise = formula.args[0], formula.args[-1].args[0]
    return premise is all_goods(M) or any(premise is forall(g, M[g]) for g in premise.args[:1] if g.sort == GOOD)


def _for_a_set(comparison: Term, g: Term, S: Term, counter: Term | None) -> Term:
    """The comparison of g's values, summed over the goods of S. A constant counts once for each of them."""
    atom = comparison.args[0] if comparison.op == "not" else comparison
    sides = [replacing(side, {as_set(g): S}) for side in atom.args]
    if counter is not None:
        zeros = {x: ZERO for x in subterms([atom]) if x.op == "at" and x.args[1] is as_set(g)}
        sides = [new + replacing(old, zeros) * (counter[S] - 1) for new, old in zip(sides, atom.args, strict=True)]
    summed = make(atom.op, *sides)
    return ~summed if atom is not comparison else S.ne(EMPTY) >> summed if atom.op == "<" else summed


def _summed_over_goods(task: Task, formula: Term) -> Iterator[Command]:
    """If the formula compares additive values of each good, then the same of each set, by induction."""
    if formula.op != "forall" or additive not in task.words:
        return
    comparison, g = formula.args[-1], next((x for x in formula.args[:-1] if x.sort == GOOD), None)
    while comparison.op == "=>":
        comparison = comparison.args[1]
    atom = comparison.args[0] if comparison.op == "not" else comparison
    if g is None or atom.op not in ("<", "=") or atom.args[0].sort != REAL or ZERO in atom.args:
        return
    whose = [x.args[0] for x in subterms([atom]) if x.op == "at" and x.args[1] is as_set(g)]
    counters = [fact.args[1] for fact in task.facts if fact.op == "call" and fact.args[0] is counts_goods]
    if not whose or g in replacing(atom, {as_set(g): EMPTY}).free:
        return
    for counter in [None] * (len(whose) > 1) + counters[:1]:
        S, R, Q, h = task.new("S", SET), task.new("R", SET), task.new("Q", SET), task.new("g", GOOD)
        given = [*map(additive, whose), *([] if counter is None else [counts_goods(counter)])]
        summed = all_of([*given, forall(g, S[g] >> comparison)]) >> _for_a_set(comparison, g, S, counter)
        names, general = _renamed(task, forall(S, summed))
        names, claim = [*names, S], general.args[-1]
        *kinds, each = claim.args[0].args
        within = forall(Q, subset(Q, S) >> substitute(claim.args[1], {S: Q}))
        inner = replace(task, facts=()).claiming(forall(names, claim))
        begun = inner.after(Command("specialize", (within, S)), Command("witness", (within, R), {"least": R})).steps
        steps = [*begun, Command("good_of", (R, h)), Command("specialize", (begun[-1].result, R - h))]
        steps += (Command("specialize", (each, h)), *(Command("specialize", (kind, R - h, h)) for kind in kinds))
        with suppress(Escape):
            perform(inner.as_proof(), steps := [*steps, Command("by_instances")])
            yield proving(forall(names, claim), steps)
            return


def by_summation(task: Task) -> Steps | Task:
    """Lemmas for the methods below. The rules that compare sums join by themselves, like all foundations."""
    lemmas, terms = dict(task.lemmas), parts_of(task)
    if any(map(_is_for_all_goods, parts_of(replace(task, goal=all_of([]))))):
        lemmas[pools.everything.conclusion] = Command("apply", (pools.everything.id,))
    lemmas |= {step.args[0]: step for x in terms for step in (*_sum_exists(task, x), *_summed_over_goods(task, x))}
    richer = replace(task, lemmas=lemmas)
    return (attempt(richer.branch()) if lemmas != task.lemmas else None) or richer


def with_and_without(task: Task, X: Term, g: Term) -> Task:
    """Say what g would add to each named agent's bundle, or what it adds now, if her values are additive."""
    pairs = product(task.variables(PROFILE), task.variables(AGENT)) if additive in task.words else ()
    return task.after(*(Command("specialize", (additive(v[i]), S, g)) for v, i in pairs for S in (X[i], X[i] - g)))


def multiplies_values(task: Task) -> bool:
    def has_value(factor: Term) -> bool:
        return any(x.op == "at" and x.args[0].sort == VALUATION for x in subterms([factor]))

    return additive in task.words and any(x.op == "*" and all(map(has_value, x.args)) for x in parts_of(task))


def least_ratios(task: Task) -> Iterator[tuple[Task, Term, Term]]:
    """Name a good of j's bundle that i values most, as against j. It comes with i, who might be given it."""
    pairs = permutations(task.variables(AGENT)[:2]) if multiplies_values(task) else ()
    for v, X, (i, j) in product(task.variables(PROFILE), task.variables(ALLOCATION), pairs):
        if v[i] in task.focus or not task.focus:
            each = task.branch().after(Command("instance", (ratios.least_ratio.id, v[i], v[j], X[j])))
            g = each.new("g", GOOD)
            yield each.after(Command("witness", (each.steps[-1].result, g))), g, i


def by_least_ratio(task: Task) -> Steps | None:
    return next(filter(None, (attempt(each, task.budget.left // 2) for each, _, _ in least_ratios(task))), None)
