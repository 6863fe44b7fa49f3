"""Check that a lemma's hypotheses can hold, so that its proof does not rest on a contradiction."""

import random
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from smt_models.kernel.terms import AGENT, ALLOCATION, BOOL, GOOD, INT, REAL, SET, VALUATION, Refused, Sort, Term
from smt_models.language.catalog import Lemma, named_agents
from smt_models.language.formulas import TRUE
from smt_models.language.proof import Proof
from smt_models.language.query import Query, Vacuous
from smt_models.worlds.additive import AdditiveWorld, tie_free

_TRIES = 400  # values drawn for one size of world


def _draw(sort: Sort, agents: int, goods: int, rng: random.Random) -> Any:
    if sort == VALUATION:
        return tie_free([rng.choice((0, 1, 1, 2, 3, 5, 8)) for _ in range(goods)])
    if sort == ALLOCATION and rng.random() < 0.8:
        owners = [rng.randrange(agents + 1) for _ in range(goods)]
        return tuple(sum(1 << g for g in range(goods) if owners[g] == i) for i in range(agents))
    counts = {BOOL: 2, AGENT: agents, GOOD: goods, SET: 1 << goods, INT: agents + 2, REAL: 4}
    if sort in counts:
        value = rng.randrange(counts[sort])
        return bool(value) if sort == BOOL else Fraction(value) if sort == REAL else value
    if isinstance(sort, str) or sort[0] not in (AGENT, GOOD, SET):
        raise Refused(f"no values of the sort {sort} can be drawn")
    return tuple(_draw(sort[1], agents, goods, rng) for _ in range(counts[sort[0]]))


def example(
    variables: Sequence[Term], hypotheses: Sequence[Term], agents: int, goods: int, given: Mapping[Term, Any]
) -> dict[Term, Any] | None:
    """Values, found by a seeded random search, that extend `given` and satisfy the hypotheses."""
    world, rng, env = AdditiveWorld(agents, goods), random.Random(0), dict(given)
    missing = [x for x in variables if x not in given]
    # A hypothesis is tested as soon as its last variable has a value.
    stage = {h: max((missing.index(x) + 1 for x in h.free if x in missing), default=0) for h in hypotheses}
    tries = _TRIES

    def extend(done: int) -> bool:
        nonlocal tries
        if not all(world.value(h, env) for h in hypotheses if stage[h] == done):
            return False
        if done == len(missing):
            return True
        for _ in range(tries if done == 0 else 4):
            if (tries := tries - 1) < 0:
                break
            env[missing[done]] = _draw(missing[done].sort, agents, goods, rng)
            if extend(done + 1):
                return True
        return False

    try:
        return env if extend(0) else None
    except Refused:
        return None


def check_satisfiable(lemma: Lemma, proof: Proof) -> str:
    """Say how the hypotheses were found satisfiable, or raise Vacuous."""
    variables, hypotheses = lemma.variables, lemma.hypotheses
    everyone = named_agents(hypotheses)
    places = {agent: k for k, agent in enumerate(everyone)}
    by_name = {x.label: x for x in variables}
    attempts = [(n, m, {by_name[name]: value for name, value in given.items()}) for n, m, given in proof.examples]
    attempts = attempts or [(n, m, {}) for m in (2, 4) for n in ([len(everyone)] if everyone else (2, 3))]
    for n, m, given in attempts:
        if example(variables, hypotheses, n, m, places | given) is not None:
            return f"they hold in an example with {n} agents and {m} goods"
    if len(everyone) > 2 and not proof.examples:
        from smt_models.proofs.rules import SCHEMAS
        from smt_models.search.refutation import consistent

        rules = {name: schema.statement for name, schema in SCHEMAS.items()}
        if consistent(Query(everyone, hypotheses, TRUE, (), (), rules, None)):
            return "they have a model in the block calculus"
        raise Vacuous("the hypotheses contradict each other")
    raise Vacuous("no example of the hypotheses was found: they may contradict each other")
