"""The clause schemas for moves: handing out disjoint bundles without strong envy makes an EFX allocation."""

from collections.abc import Sequence
from functools import partial

from smt_models.prelude import *

MOST_AGENTS = 6


def numbered(stem: str, n: int) -> str:
    """Such as "a1 a2 a3"."""
    return " ".join(f"{stem}{k}" for k in range(1, n + 1))


def _content(u: Sequence[Term], Y: Sequence[Term], t: Sequence[Term]) -> Term:
    """Each agent's bundle reaches her threshold, and she prefers no other, less a good, to that threshold."""
    n = range(len(u))
    reaches = [u[i][t[i]] <= u[i][Y[i]] for i in n]
    return all_of(reaches + [~strongly_prefers(u[i], Y[j], t[i]) for i in n for j in n if i != j])


def _assignment(n: int, p: Proof) -> None:
    v, a = p.profile(), p.agents(numbered("a", n))
    Y, t = p.bundles(numbered("Y", n)), p.bundles(numbered("t", n))
    u, Z, (i,) = [v[i] for i in a], variable("Z", ALLOCATION), agents("i")
    p.assume(everyone(*a), disjoint(*Y), _content(u, Y, t))
    p.show(exists(Z, efx(v, Z) & all_of(Z[a[k]].eq(Y[k]) for k in range(n))))
    held = Y[0]
    for k in range(1, n):
        held = ite(i.eq(a[k]), Y[k], held)
    p.function("Z", i, held)
    holds = p.have(all_of(Z[a[k]].eq(Y[k]) for k in range(n)))
    calm = p.have(
        all_of(~strongly_prefers(u[i], Y[j], Y[i]) for i in range(n) for j in range(n) if i != j),
        _content(u, Y, t),
        "foundations/lower-threshold",
        only=True,
    )
    apart = p.have(is_allocation(Z), everyone(*a), holds, disjoint(*Y), is_allocation, only=True)
    p.qed(p.have(efx(v, Z), everyone(*a), holds, calm, apart, efx, only=True), holds, only=True)


def _move(pareto: bool, n: int, p: Proof) -> None:
    v, X, a = p.profile(), p.allocation(), p.agents(numbered("a", n))
    u, Y, t = [v[i] for i in a], bundles(numbered("Y", n)), bundles(numbered("t", n))
    gains = u[0][X[a[0]]] < u[0][Y[0]]
    others_keep = [u[k][X[a[k]]] <= u[k][Y[k]] for k in range(1, n) if pareto]
    works = all_of([_content(u, Y, t), gains, *others_keep])
    progress = pareto_improvable(v, X) if pareto else improvable_for(v, X, a[0])
    p.assume(everyone(*a))
    p.show(forall([*Y, *t], disjoint(*Y) >> (works >> progress)))
    with p.proving(p.goal), p.proving(p.goal):
        p.obtain(p.apply(_ASSIGNMENT[n]))
        p.qed(pareto_improvable, pareto_dominates, improvable_for)


_SIZES = range(2, MOST_AGENTS + 1)
_ASSIGNMENT = family("foundations/assignment", "Bundles without strong envy make {} agents EFX", _assignment, _SIZES)
PARETO_MOVE = family("foundations/pareto-move", "One of {} agents gains and none loses", partial(_move, True), _SIZES)
VIP_MOVE = family("foundations/vip-move", "The first of {} agents gains", partial(_move, False), _SIZES)


def move_rules(p: Proof, a: Sequence[Term], moves: Moves) -> dict[str, Term]:
    """The schemas for this profile and allocation, with the agents rotated so that each in turn is the gainer."""
    if len(a) not in _SIZES:
        raise Refused(f"moves need a hypothesis everyone(...) that lists 2 to {MOST_AGENTS} agents")

    def rule(schema: dict[int, Lemma], k: int) -> Term:
        rotated = (*a[k:], *a[:k])
        p.renaming(*rotated)
        return p.apply(schema[len(a)], moves.profile, moves.allocation, *rotated, keep=False)

    rules = {f"pareto move {k}": rule(PARETO_MOVE, k) for k in range(len(a))}
    return rules if moves.vip is None else {**rules, "vip move": rule(VIP_MOVE, a.index(moves.vip))}
