"""How a move is shown to be progress. A move is a term that says which set agent x holds afterwards."""

from smt_models.beyond.every_n.state import State, apart, bundles_of_efx
from smt_models.beyond.every_n.words import progress
from smt_models.foundations.rules import lower_threshold, strong_is_envy
from smt_models.prelude import *

x, y = agents("x y")


def establish(p: Proof, rule: Lemma, *reasons: Reason, **values: Term) -> None:
    """Like `p.apply`, but each universal hypothesis is a step of its own, to stay within a solver's budget."""
    for claim in conjuncts(p.instance(rule, keep=False, **values).args[0]):
        if claim.op == "forall" and not p.derivation.knows(claim):
            with p.proving(claim, keep=False):
                p.qed(*reasons)
    p.apply(rule, by=reasons, keep=True, **values)


def _content(v: Term, X: Term, Y: Term, may_lose: Term) -> Term:
    """The sets of Y are safe. Each x is no worse off, or else she may lose and strongly envies none of them."""
    unmoved = ~envies(v, Y, x, Y[y]) | ~strongly_envies(v, Y, x, Y[y])
    return forall([x, y], safe(v, X, Y[y]) & ((v[x][Y[x]] >= v[x][X[x]]) | (may_lose & unmoved)))


@lemma("n-minus-3/move/efx", "Disjoint safe sets are EFX, if no agent who loses strongly envies one")
def stays_efx(p: Proof) -> None:
    v, X, Y = p.profile(), p.allocation(), p.allocation("Y")
    p.assume(standing(v), apart(Y), content := _content(v, X, Y, TRUE))
    p.show(efx(v, Y))
    with p.proving(forall([x, y], ~strongly_envies(v, Y, x, Y[y]))):
        p.instance(lower_threshold, v[x], Y[y], Y[x], X[x])
        p.instance(strong_is_envy, v[x], Y[y], Y[x])
        p.qed(p.instance(content, x, y), safe)
    p.qed(efx, is_allocation)


@lemma(
    "n-minus-3/move",
    "An EFX move is progress if k gains and all who lose come after her",
    note="If k is w, she must not be the last agent of the order.",
)
def is_progress(p: Proof) -> None:
    v, (rank,), X, Y = p.profile(), p.fix("rank", ORDER), p.allocation(), p.allocation("Y")
    k, w = p.agents("k w")
    content = _content(v, X, Y, rank[k] < rank[x])
    p.assume(standing(v), apart(Y), content, envies(v, X, k, Y[k]), k.ne(w) | exists(x, rank[w] < rank[x]))
    p.example(agents=2, goods=1, v=(tie_free([1]),) * 2, rank=(1, 2), X=(0, 0), Y=(1, 0), k=0, w=1)
    p.show(progress(v, rank, X, w))
    establish(p, stays_efx)
    with p.proving(forall(x, (rank[x] < rank[k]) >> (v[x][Y[x]] >= v[x][X[x]]))):
        p.instance(content, x, x)
    p.qed(progress)


def move(s: State, holds: Term, gainer: Term) -> None:
    """Show progress by the move in which x gets `holds`."""
    p = s.p
    with p.proving(s.progress):
        Y, bundles = p.function("Y", x, holds), p.apply(bundles_of_efx, keep=False)
        with p.proving(apart(Y), keep=False):
            # That the sets are disjoint is a matter of goods and numbers, so the solver is spared the values.
            p.qed(*(fact for fact in (*p.facts, *conjuncts(bundles)) if s.v not in fact.free), only=True)
        establish(p, is_progress, bundles, Y=Y, k=gainer)


@lemma("n-minus-3/move/dominates", "Progress gives an EFX allocation that dominates")
def progress_dominates(p: Proof) -> None:
    v, (rank,), X, (w,) = p.profile(), p.fix("rank", ORDER), p.allocation(), p.agents("w")
    p.show(progress(v, rank, X, w) >> dominated(v, rank, X))
    Y, (first,) = variable("Y", ALLOCATION), agents("first")
    with p.proving(p.goal):
        p.obtain(opened(p, progress(v, rank, X, w))[0])
        p.extremal(first, envies(v, X, first, Y[first]), lambda a, b: rank[a] < rank[b])
        p.have(dominates(v, rank, Y, X), dominates)
        p.qed(dominated)


@lemma("n-minus-3/move/best", "Some member of a group has the best set")
def best(p: Proof) -> None:
    u, (G,), (B,), (k,) = p.valuation(), p.fix("G", GROUP), p.fix("B", SET_FOR_EACH), p.agents("k")
    (c,) = agents("c")
    p.assume(G[k])
    p.show(exists(c, G[c] & forall(x, G[x] >> (u[B[x]] <= u[B[c]]))))
    p.extremal(c, G[c], lambda a, b: u[B[a]] > u[B[b]])


@lemma("n-minus-3/move/favourite", "There is a favourite among the sets B[c] and P[c] of a group")
def favourite_exists(p: Proof) -> None:
    u, (G,), (B, P), (k,) = p.valuation(), p.fix("G", GROUP), p.fix("B P", SET_FOR_EACH), p.agents("k")
    F, (c, a, b) = variable("F", SET), agents("c a b")
    p.assume(G[k])
    # A tie goes to B.
    beats = forall(x, G[x] >> ((u[P[x]] <= u[F]) & (u[B[x]] <= u[F]) & (F.eq(B[c]) | (u[B[x]] < u[F]))))
    p.show(exists([F, c], G[c] & (F.eq(B[c]) | F.eq(P[c])) & beats))
    p.obtain(p.apply(best), b)
    p.obtain(p.apply(best, B=P), a)
    offered = u[B[b]] < u[P[a]]
    p.exhibit(ite(offered, P[a], B[b]), ite(offered, a, b))
