"""The claims of `efx search` as one Z3 query each: every allocation at once, real values, no symmetry breaking."""

from functools import cache
from itertools import combinations, permutations, product

import z3


def _allocations(agents, goods, holders):
    for owners in product(range(holders), repeat=goods):
        yield tuple(frozenset(g for g in range(goods) if owners[g] == i) for i in range(agents))


def claim_holds(agents, goods, valuation_class, claim, pool=0):
    solver = z3.SolverFor("QF_LRA")
    bundles = [x[0] for x in _allocations(1, goods, 2)]

    @cache
    def v(i, s):
        if not s:
            return z3.RealVal(0)
        if valuation_class == "additive" and len(s) > 1:
            return z3.Sum([v(i, frozenset({g})) for g in sorted(s)])
        return z3.Real(f"v{i}{sorted(s)}")

    @cache
    def at_least(i, s, t):
        return v(i, s) >= v(i, t)

    for i, g in product(range(agents), range(goods)):
        others = [frozenset()] if valuation_class == "additive" else [s for s in bundles if g not in s]
        solver.add([at_least(i, s | {g}, s) for s in others])
        if valuation_class in ("cancelable", "nice"):
            solver.add([z3.Implies(v(i, s | {g}) > v(i, t | {g}), v(i, s) > v(i, t)) for s in others for t in others])

    if valuation_class == "nice":  # each valuation is respected by a cancelable one without ties
        for i in range(agents):
            order = {s: z3.Real(f"order{i}{sorted(s)}") for s in bundles}
            solver.add(z3.Distinct(list(order.values())))
            for s, t in permutations(bundles, 2):
                solver.add(z3.Implies(v(i, s) > v(i, t), order[s] > order[t]))
                for g in set(range(goods)) - s - t:
                    solver.add(z3.Implies(order[s | {g}] > order[t | {g}], order[s] > order[t]))

    pairs = list(permutations(range(agents), 2))

    @cache
    def efx(x):
        return z3.And([at_least(i, x[i], x[j] - {g}) for i, j in pairs for g in x[j]])

    def no_worse(y, x):
        return z3.And([at_least(i, y[i], x[i]) for i in range(agents)])

    def dominates(y, x):
        return z3.Or(
            [z3.And(v(k, y[k]) > v(k, x[k]), *(v(i, y[i]) == v(i, x[i]) for i in range(k))) for k in range(agents)]
        )

    every = list(_allocations(agents, goods, agents + 1))
    complete = [x for x in every if sum(map(len, x)) >= goods - pool]
    partial = [x for x in every if x not in complete]
    if claim == "efx":
        solver.add([z3.Not(efx(x)) for x in complete])
    elif claim == "ef":
        solver.add([z3.Not(z3.And([at_least(i, x[i], x[j]) for i, j in pairs])) for x in complete])
    elif claim == "efx-po":
        for x in complete:
            solver.add(z3.Implies(efx(x), z3.Or([z3.And(no_worse(y, x), z3.Not(no_worse(x, y))) for y in every])))
    elif claim == "progress":
        solver.add([v(i, s) != v(i, t) for i in range(agents) for s, t in combinations(bundles, 2)])
        solver.add(z3.Or([z3.And(efx(x), *(z3.Not(z3.And(efx(y), dominates(y, x))) for y in every)) for x in partial]))
    else:
        solver.add(
            z3.Or([z3.And(efx(x), *(z3.Not(z3.And(efx(y), no_worse(y, x))) for y in complete)) for x in partial])
        )
    verdict = solver.check()
    assert verdict != z3.unknown
    return verdict == z3.unsat
