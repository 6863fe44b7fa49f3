"""Step 0 without envy: the last agent of the order has a free edge, or else she trades down into the envy case."""

from smt_models.beyond.every_n import cores
from smt_models.beyond.every_n.examples import ring_state
from smt_models.beyond.every_n.showing_progress import best, establish, move, progress_dominates, stays_efx
from smt_models.beyond.every_n.state import State, bundles_of_efx
from smt_models.beyond.every_n.step_4_envy import envy_case
from smt_models.beyond.every_n.words import calm, progress
from smt_models.foundations.counting import size_without
from smt_models.foundations.subset_size import size_of_subset
from smt_models.paper.section_4.s4_02_labels import someone_is_placed
from smt_models.prelude import *

x, a = agents("x a")


def _last_prefers(s: State, S: Term) -> Term:
    """Agent e is last in the order, and prefers no other's bundle to S."""
    return forall(x, x.ne(s.e) >> ((s.rank[x] < s.rank[s.e]) & (s.v[s.e][s.X[x]] <= s.v[s.e][S])))


@lemma("n-minus-3/last-agent/trade", "It is progress if the last agent prefers one of her cores to all other bundles")
def trade(p: Proof) -> None:
    s, (b,) = State(p, State.rank, State.e, State.w, State.h, state=ring_state(trades=True)), goods("b")
    v, X, e = s.v, s.X, s.e
    p.assume(is_order(s.rank), s.large_pool, e.ne(s.w), ~s.envied(X[e]), _last_prefers(s, s.core(e)))
    p.show(s.progress)
    p.apply(cores.core_facts, j=e)
    traded = ite(x.eq(e), s.core(e), X[x])
    with p.proving(s.envies(e, s.core(e)) >> s.progress):
        move(s, traded, e)
    with p.proving(~s.envies(e, s.core(e)) >> s.progress):
        lower, bundles = p.function("lower", x, traded), p.apply(bundles_of_efx, keep=False)
        establish(p, stays_efx, bundles, Y=lower)

        # Her bottom comes back to the pool, in place of h.
        p.obtain(p.apply(cores.has_bottom, j=e), b)
        left = pool(X) - s.h + b
        p.apply(size_of_subset, left, pool(lower), by=[bundles])
        p.apply(size_without, pool(X), s.h)
        p.have(size(left).eq(size(pool(X))))

        # The envy case, with e as its w, makes someone else gain. Only e has lost, and she is last.
        s.champion(s.core(e), a)
        p.apply(envy_case, X=lower, e=a, w=e)
        p.obtain(opened(p, progress(v, s.rank, lower, e))[0])
        p.qed(progress)


@lemma("n-minus-3/last-agent", "Step 0: an envy-free allocation is dominated, or else this is the calm case")
def last_agent(p: Proof) -> None:
    s = State(p, State.rank)
    v, X, e, w, rank = s.v, s.X, s.e, s.w, s.rank
    p.assume(is_order(rank), s.large_pool, envy_free(v, X))
    p.show(dominated(v, rank, X) | exists([e, w], s.calm))
    p.extremal(e, TRUE, lambda one, other: rank[one] > rank[other])
    others = p.function("others", x, x.ne(e))
    p.obtain(p.apply(someone_is_placed, ite(place(e).eq(1), number(2, INT), number(1, INT))), a)
    p.obtain(p.apply(best, u=v[e], G=others, B=X, k=a), w)
    p.have(_last_prefers(s, X[w]) & ~s.envied(X[e]), is_order, envy_free, envied)
    with p.proving(forall(s.h, (pool(X)[s.h] & (v[e][X[w]] < v[e][s.core(e)])) >> dominated(v, rank, X))):
        p.apply(trade)
        p.apply(progress_dominates)
    p.have(dominated(v, rank, X) | s.calm, calm)
