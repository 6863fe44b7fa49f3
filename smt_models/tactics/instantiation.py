"""Ground reasoning as a method: which foundations it is given, and how what it finds is written as steps."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from smt_models.definitions.allocations import efx
from smt_models.definitions.valuation_classes import additive, submodular, unit_demand
from smt_models.definitions.valuations import cancelable, monotone, non_degenerate
from smt_models.engines.ground.instances import Addition, Instantiator, Rule, Stuck
from smt_models.engines.ground.situations import meaning
from smt_models.engines.tuning import FEW, SHARE
from smt_models.kernel.terms import AGENT, ALLOCATION, PROFILE, VALUATION, Term, instance, substitute
from smt_models.language.formulas import forall, subterms
from smt_models.language.quantifiers import Names, fitting, outermost
from smt_models.tactics.rules import rules_for
from smt_models.tactics.script import POINTING, Command, Steps, proving
from smt_models.tactics.task import Task, words_of

_CLASSES = (additive, monotone, cancelable, submodular, unit_demand, non_degenerate)


def reason(task: Task, ticks: int, rules: Sequence[Rule] = (), given: Sequence[Addition] = ()) -> Steps:
    """The steps of a proof, or Stuck. `rules` join the foundations that fit, and `given` are the first instances."""
    statements = [*(rule.statement for rule in rules), *(each.source for each in given)]
    rules = [*rules, *rules_for(task, statements)]
    task.names.avoid([*statements, *(rule.statement for rule in rules)])
    budget = task.budget.part(ticks)
    search = Instantiator([*task.facts, *task.lemmas, ~task.goal], rules, Names(task.names.taken), budget, task.focus)
    found = search.run(given)
    lemmas = [task.lemmas[each.source] for each in found if each.kind == "fact" and each.source in task.lemmas]
    return [*task.steps, *lemmas, *_as_steps(found, task), Command("by_instances")]


def attempt(task: Task, ticks: int = SHARE, rules: Sequence[Rule] = (), given: Sequence[Addition] = ()) -> Steps | None:
    with suppress(Stuck):
        return reason(task, ticks, rules, given)
    return None


def by_instances(task: Task) -> Steps | None:
    return attempt(task, task.budget.left)


def established(task: Task, claim: Term, ticks: int = SHARE) -> Command | None:
    """A step that proves the claim, if ground reasoning can."""
    steps = attempt(task.claiming(claim), ticks)
    return None if steps is None else proving(claim, steps)


def by_classes(task: Task) -> Steps | Task:
    """Find out which valuations are additive, monotone and so on, and which allocations EFX, however the facts put it.

    The rules speak of these classes, so this is what makes a user's own definitions work like the built-in ones.
    """
    about_values = tuple(fact for fact in task.facts if all(x.sort != ALLOCATION for x in fact.free))
    lemmas, words = dict(task.lemmas), words_of(list(about_values))
    hopeless = [additive, submodular] * words.keys().isdisjoint("+-") + [unit_demand] * (non_degenerate in words)
    kinds = [kind for kind in _CLASSES if kind not in hopeless]

    def classify(u: Term, anyone: Term | None = None) -> None:
        is_additive = False
        for kind in kinds:
            claim = kind(u) if anyone is None else forall(anyone, kind(u))
            is_new = claim not in task.facts and (kind is monotone or not is_additive)
            if is_new and (step := established(replace(task, facts=about_values, lemmas={}), claim, SHARE // FEW)):
                lemmas[claim] = step
            is_additive |= kind is additive and (claim in lemmas or claim in task.facts)

    spoken_of = subterms([fact for fact in about_values if fact.op in ("call", "forall")], lambda _: False)
    for u in (*task.variables(VALUATION), *(v[i] for v in task.variables(PROFILE) for i in task.variables(AGENT))):
        if u in spoken_of:
            classify(u)
    for v in task.variables(PROFILE):
        if v in spoken_of:
            anyone = task.new("i", AGENT)
            classify(v[anyone], anyone)
        i, j = task.new("i", AGENT), task.new("j", AGENT)
        are_compared = task.everyone and any(fact.op == "=" and v in fact.free for fact in about_values)
        identical = [forall([i, j], v[i].eq(v[j]))] if are_compared else []
        for claim in (*identical, *(efx(v, X) for X in task.variables(ALLOCATION))) if task.seeks_allocation else ():
            if claim not in task.facts and (step := established(replace(task, lemmas={}), claim, SHARE // FEW)):
                lemmas[claim] = step
    richer = replace(task, lemmas=lemmas, explored=task.facts)
    return (attempt(richer.branch()) if lemmas != task.lemmas else None) or richer


def _as_steps(found: Iterable[Addition], task: Task) -> Iterator[Command]:
    """A step points at a quantifier through the call or the earlier result that holds it, which is short to write."""
    homes: dict[Term, Term] = {}
    renamed: dict[Term, Term] = {}

    def look_into(formula: Term, home: Term | None) -> None:
        for part in outermost(formula):
            if part.op == "call":
                look_into(meaning(part), part)
            else:
                homes.setdefault(part, part if home is None else home)

    for step in task.steps:
        if step.result is not None and step.method in (*POINTING, "instance"):
            look_into(step.result, step.result)
    for fact in (task.goal, *task.facts, *task.lemmas):
        look_into(fact, None)
    known = set(task.variables())
    for each in found:
        if each.kind == "fact":
            continue
        for x in (x for term in (each.source, *each.values) for x in term.free):
            if x not in known and x not in renamed:
                renamed[x] = task.names.like(x)
        source, *values = (substitute(term, renamed) for term in (each.source, *each.values))
        if each.kind == "call":
            look_into(source, None)
            continue
        if each.kind == "good":
            yield Command("good_of", (source, *values))
            continue
        result = instance(source, tuple(values)) if values else source
        if each.rule:
            yield Command("instance", (each.rule, *values), result=result)
        else:
            home = homes.get(source, source)
            which = fitting(home, values).index(source)
            method = "witness" if each.kind == "witness" else "specialize"
            yield Command(method, (home, *values), {"which": which} if which else {}, result=result)
        look_into(result, result)
