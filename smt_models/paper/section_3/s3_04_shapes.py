"""Definition 3.4 as clause schemas: one for each shape that a printed cycle, or pair of cycles, can have.

The hypotheses of a schema are the side conditions of the definition. The block calculus accepts an instance only if
they hold by the algebra of sets alone, so it refuses a transcription that is no PI cycle.
"""

from collections.abc import Sequence
from functools import partial

from smt_models.foundations.moves import numbered
from smt_models.prelude import *

Shape = tuple[int, ...]  # the lengths of the cycles, longest first

(i,) = agents("i")
C, succ = variable("C", GROUP), variable("succ", SUCCESSOR)


def successors(shape: Shape) -> list[int]:
    """The position of each agent's successor, when the agents are listed cycle by cycle."""
    return [sum(shape[:c]) + (k + 1) % length for c, length in enumerate(shape) for k in range(length)]


def _well_formed(target: Term, H: Term, S: Term, A: Term) -> Term:
    return all_of([disjoint(H, target), subset(S, target), subset(A, target - S + H)])


@lemma("3.4/edge", "An edge whose source is most envious of A can release all but A")
def edge_releases(p: Proof) -> None:
    v, X, (a,), (target, H, S, A) = p.profile(), p.allocation(), p.agents("a"), p.bundles("target H S A")
    D, K, R = bundles("D K R")
    offered = target - S + H
    p.assume(subset(A, offered), most_envious(v, X, a, A))
    releases = forall(R, subset(R, target + H - A) >> subset(R, S + D))
    p.show(exists(D, is_discard_set(v, X, a, offered, D) & releases))
    p.obtain(exists(K, subset(K, A) & envies(v, X, a, K) & safe(v, X, K)), by=[most_envious])
    inside = subset(K, A), subset(A, offered)
    p.have((offered - (offered - K)).eq(K) & subset(offered - K, offered), *inside, only=True)
    p.have(forall(R, subset(R, target + H - A) >> subset(R, S + (offered - K))), *inside, only=True)
    p.exhibit(offered - K)


def _tabulated(p: Proof, name: str, a: Sequence[Term], values: Sequence[Term]) -> tuple[Term, Term]:
    """A function that takes the distinct agents `a` to `values`, and the fact that says so."""
    value = values[0]
    for agent, other in zip(a[1:], values[1:], strict=True):
        value = ite(i.eq(agent), other, value)
    function = p.function(name, i, value)
    return function, all_of(function[agent].eq(x) for agent, x in zip(a, values, strict=True))


def _schema(shape: Shape, p: Proof) -> None:
    n = sum(shape)
    v, X, a = p.profile(), p.allocation(), p.agents(numbered("a", n))
    H, S, A = (p.bundles(numbered(stem, n)) for stem in "HSA")
    after = [a[k] for k in successors(shape)]
    released = [X[after[k]] + H[k] - A[k] for k in range(n)]
    formed = all_of(_well_formed(X[after[k]], H[k], S[k], A[k]) for k in range(n))
    available = all_of(any_of(subset(added, source) for source in (pool(X), *released)) for added in H)
    p.assume(distinct(*a), formed, disjoint(*H), available)
    nothing = {x.label: 0 for x in (*H, *S, *A)}
    p.example(agents=n, goods=1, **{agent.label: k for k, agent in enumerate(a)}, **nothing)
    on_cycle = [*(on_pi_cycle(v, X, agent) for agent in a), has_pi_cycle(v, X)] if len(shape) == 1 else []
    p.show(all_of(most_envious(v, X, a[k], A[k]) for k in range(n)) >> all_of([*on_cycle, has_pi_edge_set(v, X)]))
    with p.proving(p.goal):
        D = bundles(numbered("D", n))
        edges = [
            p.obtain(p.apply(edge_releases, v, X, a[k], X[after[k]], H[k], S[k], A[k], keep=False), D[k])
            for k in range(n)
        ]
        p.function("C", i, any_of(i.eq(agent) for agent in a))
        members = forall(i, C[i].eq(any_of(i.eq(agent) for agent in a)))
        columns = {"succ": after, "adds": H, "removes": S, "discards": D}
        functions, (follows, *tables) = zip(*(_tabulated(p, name, a, x) for name, x in columns.items()), strict=True)
        holds = p.have(all_of([all_of(C[agent] for agent in a), follows, *tables])).args[0]
        ring = [members, holds, follows, distinct(*a)]
        cyclic = [p.have(is_cycle_set(C, succ), *ring, is_cycle_set, only=True)]
        if on_cycle:
            cyclic.append(p.have(is_cycle(C, succ), *ring, *cyclic, is_cycle, only=True))
        # Disjointness is symmetric, but a solver has to be told.
        apart = all_of(disjoint(x, y) for x in H for y in H if x is not y)
        p.have(apart, disjoint(*H), only=True)
        pi = p.have(is_pi(v, X, C, *functions), *ring, *tables, *edges, formed, available, apart, is_pi, only=True)
        p.qed(pi, holds, *cyclic, on_pi_cycle, has_pi_cycle, has_pi_edge_set, only=True)


def _title(shape: Shape) -> str:
    if len(shape) == 1:
        return f"A cycle of length {shape[0]} that meets the side conditions is a PI cycle"
    return f"Cycles of lengths {shape[0]} and {shape[1]} that meet the side conditions are a PI edge set"


SHAPES = {
    shape: lemma(f"3.4/shape-{'-'.join(map(str, shape))}", _title(shape))(partial(_schema, shape))
    for shape in ((1,), (2,), (3,), (4,), (1, 1), (2, 1), (3, 1), (2, 2))
}
