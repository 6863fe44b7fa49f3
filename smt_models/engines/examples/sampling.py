"""A seeded random search for values that satisfy some formulas."""

import random
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from smt_models.definitions.additive import AdditiveWorld, tie_free
from smt_models.engines.tuning import FEW, MANY, SEVERAL
from smt_models.kernel.finite import World
from smt_models.kernel.terms import AGENT, ALLOCATION, BOOL, GOOD, INT, REAL, SET, VALUATION, Refused, Sort, Term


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


def sample(
    variables: Sequence[Term],
    formulas: Sequence[Term],
    agents: int,
    goods: int,
    given: Mapping[Term, Any],
    world: World | None = None,
) -> dict[Term, Any] | None:
    """Values that extend `given` and satisfy the formulas. Valuations are drawn additive and without ties."""
    judge, rng, env = world or AdditiveWorld(agents, goods), random.Random(0), dict(given)
    missing = [x for x in variables if x not in given]
    # A formula is tested as soon as its last variable has a value.
    stage = {f: max((missing.index(x) + 1 for x in f.free if x in missing), default=0) for f in formulas}
    tries = SEVERAL * MANY

    def extend(done: int) -> bool:
        nonlocal tries
        if not all(judge.value(f, env) for f in formulas if stage[f] == done):
            return False
        if done == len(missing):
            return True
        for _ in range(tries if done == 0 else FEW):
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
