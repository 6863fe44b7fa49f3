"""Check that a lemma's hypotheses can hold, so that its proof does not rest on a contradiction."""

from collections.abc import Mapping, Sequence
from typing import Any

from smt_models.definitions.additive import AdditiveValues, frozen
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.finder import QUICK, THOROUGH, Effort, find_example
from smt_models.engines.examples.sampling import sample
from smt_models.foundations.rules import SCHEMAS
from smt_models.kernel.finite import World
from smt_models.kernel.terms import GOOD, REAL, SET, VALUATION, Refused, Sort, Term
from smt_models.language.entries import Lemma
from smt_models.language.formulas import TRUE, named_agents
from smt_models.language.printing import sort_text
from smt_models.language.proof import Proof
from smt_models.language.query import Query, Vacuous

MOST_AGENTS, MOST_GOODS = 64, 20  # of an example that is handed over
Given = tuple[int, int, Mapping[Term, Any]]  # agents, goods, and values for some variables


def _found(agents: int, goods: int) -> str:
    return f"they hold in an example with {agents} agent{'s' * (agents != 1)} and {goods} good{'s' * (goods != 1)}"


def _fits(value: Any, sort: Sort, world: World) -> bool:
    if sort == SET or isinstance(sort, str):
        return world.fits(value, sort)
    if isinstance(value, AdditiveValues):
        return sort == VALUATION and _fits(value.weights, (GOOD, REAL), world)
    whole = isinstance(value, tuple) and len(value) == len(world.members(sort[0]))
    return whole and all(_fits(part, sort[1], world) for part in value)


def given_examples(lemma: Lemma, proof: Proof) -> list[Given]:
    """What the script passed to `example`. A value from outside the world would satisfy nothing, so it is refused."""
    by_name, examples = {x.label: x for x in lemma.variables}, list[Given]()
    for n, m, given in proof.examples:
        if n not in range(1, MOST_AGENTS + 1) or m not in range(1, MOST_GOODS + 1):
            raise Refused(f"an example has 1 to {MOST_AGENTS} agents and 1 to {MOST_GOODS} goods")
        for name, value in given.items():
            if name not in by_name:
                raise Refused(f"the example gives {name}, which is no variable of the lemma")
            if not _fits(frozen(value), by_name[name].sort, World(n, m)):
                raise Refused(
                    f"the example's {name} is no {sort_text(by_name[name].sort)} for {n} agents and {m} goods"
                )
        examples.append((n, m, {by_name[name]: frozen(value) for name, value in given.items()}))
    return examples


def _sampled(lemma: Lemma, examples: Sequence[Given]) -> str | None:
    everyone = named_agents(lemma.hypotheses)
    places = {agent: k for k, agent in enumerate(everyone)}
    for n, m, given in examples:
        if len(places) <= n and sample(lemma.variables, lemma.hypotheses, n, m, {**places, **given}) is not None:
            return _found(n, m)
    sizes = [(n, m) for m in (2, 4) for n in ([len(everyone)] if everyone else (2, 3))]
    for n, m in () if examples else sizes:
        if sample(lemma.variables, lemma.hypotheses, n, m, places, BoundedWorld(n, m, THOROUGH.steps)) is not None:
            return _found(n, m)
    return None


def _searched(lemma: Lemma, proof: Proof, effort: Effort) -> str | None:
    example = find_example(lemma, effort, [(n, m) for n, m, _ in proof.examples])
    return _found(example.size.agents, example.size.goods) if example else None


def concrete_example(lemma: Lemma, proof: Proof, effort: Effort) -> str | None:
    """Say in what concrete example the hypotheses were evaluated and found true, if in any."""
    examples = given_examples(lemma, proof)
    return (_sampled(lemma, examples) if examples else None) or _searched(lemma, proof, effort)


def check_satisfiable(lemma: Lemma, proof: Proof) -> str:
    """Say how a built-in lemma's hypotheses were found satisfiable, or raise Vacuous.

    The deep cases have no example small enough to find on each run, so a model in the block calculus will do for them.
    """
    if found := _sampled(lemma, given_examples(lemma, proof)):
        return found
    everyone = named_agents(lemma.hypotheses)
    if len(everyone) > 2 and not proof.examples:
        from smt_models.engines.blocks.refutation import consistent

        rules = {name: schema.statement for name, schema in SCHEMAS.items()}
        if consistent(Query(everyone, lemma.hypotheses, TRUE, (), (), rules, None)):
            return "they have a model in the block calculus"
        raise Vacuous("the hypotheses contradict each other")
    if found := _searched(lemma, proof, QUICK):
        return found
    raise Vacuous("no example of the hypotheses was found: they may contradict each other")
