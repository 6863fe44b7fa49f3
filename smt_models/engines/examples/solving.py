"""Find values that satisfy some formulas in a world of one size.

Z3 or a local search proposes a candidate, and the world tries it. Where it fails, for instance because some allocation
improves on it, the formulas are spelled out for that allocation, and the next candidate is asked for.
"""

import random
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from smt_models.definitions.additive import AdditiveValues, untied
from smt_models.engines.budget import Budget, Exhausted
from smt_models.engines.examples.cases import Size
from smt_models.engines.examples.circuit import Solved
from smt_models.engines.examples.grounding import Grounding, Promise, Weights
from smt_models.engines.examples.walk import Walk
from smt_models.engines.examples.wide import WideWorld
from smt_models.engines.examples.z3_search import Z3Search
from smt_models.engines.tuning import FEW, MANY, SOME
from smt_models.kernel.terms import (
    AGENT,
    ALLOCATION,
    BOOL,
    GOOD,
    PROFILE,
    REAL,
    SET,
    VALUATION,
    Refused,
    Sort,
    Term,
    variable,
)
from smt_models.language.formulas import subterms
from smt_models.language.sets import as_set
from smt_models.language.variables import goods


def solve(
    variables: Sequence[Term],
    formulas: Sequence[Term],
    size: Size,
    fixed: Mapping[Term, Any],
    budget: Budget,
    *,
    alike: Sequence[tuple[int, int]] = (),
    most: int | None = None,
    locally: bool = False,
) -> dict[Term, Any] | None:
    """Values that extend `fixed`, or None if there are none. Raises Exhausted past the budget.

    `alike` are pairs of goods whose swap keeps what is fixed. With `most`, values are whole numbers up to that.
    With `locally`, the candidates come from the local search, and not from Z3.
    """
    budget.spend(6000)  # to start a solver
    world = WideWorld(size.agents, size.goods, budget)
    ground = Grounding(world.plain, size.kind, most)
    env = _unknowns(ground, variables, fixed, _renamable(formulas, fixed, alike))
    ground.require(formulas, env)
    _break_symmetry(ground, env, alike)
    chance, proposer = random.Random(0), Walk(ground, size.goods) if locally else Z3Search(ground)
    while solved := proposer.candidate(budget):
        # Breaking ties by hand is quick, but it can spoil an exact equation. Then Z3 has to break them.
        for nudged in (True, False) if ground.tie_free and size.kind == "additive" and not most else (False,):
            model = _Model(solved, ground, world, nudged=nudged)
            if [each for each in list(ground.promises) if model.corrects(each, chance, FEW if locally else SOME)]:
                break
            values = {x: fixed[x] if x in fixed else model.read(value, x.sort) for x, value in env.items()}
            if all(world.value(formula, values) for formula in formulas):
                return values
        else:
            raise (Exhausted if locally else Refused)("the candidate does not satisfy the formulas")
    return None


def _renamable(formulas: Sequence[Term], fixed: Mapping[Term, Any], alike: Sequence[tuple[int, int]]) -> set[Sort]:
    """Whether nothing tells the goods apart yet, or the agents."""
    sorts: set[Sort] = {GOOD} if not alike and all(x.sort == AGENT for x in fixed) else set()
    return sorts if fixed or any(term.op == "place" for term in subterms(formulas)) else {*sorts, AGENT}


def _unknowns(
    ground: Grounding, variables: Sequence[Term], fixed: Mapping[Term, Any], symmetric: set[Sort]
) -> dict[Term, Any]:
    """Up to renaming, the k-th good or agent that is named is one of the first k."""
    env: dict[Term, Any] = {}
    named: Counter[Sort] = Counter()
    for x in variables:
        named[x.sort] += 1
        among = named[x.sort] if x.sort in symmetric else None
        env[x] = ground.constant(fixed[x], x.sort) if x in fixed else ground.unknown(x.sort, among=among)
    return env


def _break_symmetry(ground: Grounding, env: Mapping[Term, Any], alike: Sequence[tuple[int, int]]) -> None:
    """Up to renaming, goods that are alike come in the first valuation's order."""
    u, (g, h) = variable("u", VALUATION), goods("g h")
    for x in islice((x for x in env if x.sort in (VALUATION, PROFILE)), 1):
        first = env[x] if x.sort == VALUATION else env[x][0]
        for earlier, later in alike:
            pair = {g: ground.constant(earlier, GOOD), h: ground.constant(later, GOOD)}
            ground.require([u[as_set(g)] <= u[as_set(h)]], {u: first, **pair})


def _goods_in(choice: Sequence[Any], quantifier: Term) -> int:
    pairs = list(zip((x.sort for x in quantifier.args), choice, strict=False))
    bundles = [S for sort, S in pairs if sort == SET] + [S for sort, Y in pairs if sort == ALLOCATION for S in Y]
    return sum(map(int.bit_count, bundles))


class _Model:
    """A candidate. If `nudged`, additive values that must not tie have their ties broken."""

    def __init__(self, solved: Solved, ground: Grounding, world: WideWorld, *, nudged: bool) -> None:
        self._solved, self._ground, self._world, self._nudged = solved, ground, world, nudged
        self._read: dict[tuple[Any, Sort], Any] = {}

    def corrects(self, promise: Promise, chance: random.Random, batch: int) -> bool:
        """Hold the promise to some choices at which the candidate breaks it, and say whether there were any."""
        if not self.read(promise.made, BOOL):
            return False
        quantifier, env = promise.quantifier, {x: self.read(value, x.sort) for x, value in promise.env.items()}
        seen = islice(self._world.witnesses(quantifier, env), SOME * MANY)
        failures = [choice for choice in seen if choice not in promise.kept]
        self._world.budget.spend(2 * len(failures))
        most = batch if any(x.sort == ALLOCATION for x in quantifier.args[:-1]) else FEW * batch
        # Small bundles make short clauses, which rule out more. Chance keeps the clauses from being all alike.
        drawn = chance.sample(failures, min(len(failures), 3 * most))
        for choice in sorted(drawn, key=lambda choice: _goods_in(choice, quantifier))[:most]:
            self._ground.hold(promise, choice)
        return bool(failures)

    def read(self, value: Any, sort: Sort) -> Any:
        """What a value of the grounding is in the `World`."""
        if (value, sort) not in self._read:
            self._read[value, sort] = self._reading(value, sort)
        return self._read[value, sort]

    def _reading(self, value: Any, sort: Sort) -> Any:
        if isinstance(value, Weights):
            self._world.budget.spend(3 << len(value.each))
            weights = [self.read(weight, REAL) for weight in value.each]
            return AdditiveValues(untied(weights) if self._nudged and value in self._ground.tie_free else weights)
        if sort in (AGENT, GOOD, SET):
            held = [k for k, truth in enumerate(value) if self.read(truth, BOOL)]
            return sum(1 << k for k in held) if sort == SET else held[0]
        if isinstance(sort, str):
            self._world.budget.spend(30)
            return self._solved(value, sort) if isinstance(value, str) else value
        return tuple(self.read(part, sort[1]) for part in value)
