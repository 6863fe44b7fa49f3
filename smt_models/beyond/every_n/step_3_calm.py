"""Step 3: the calm case ends, by two sets that take the bottoms of n and of her champion q."""

from smt_models.beyond.every_n import cores
from smt_models.beyond.every_n.ring import P, Ring
from smt_models.beyond.every_n.showing_progress import move
from smt_models.beyond.every_n.step_2_descent import descent, look_down, no_exception
from smt_models.foundations.counting import ENOUGH_GOODS
from smt_models.foundations.rules import cancel_set
from smt_models.prelude import *

x, a, l, r = agents("x a l r")


def _calm(p: Proof, **example: object) -> Ring:
    s = Ring(p, Ring.rank, Ring.h, **example)
    p.assume(s.calm, s.unenvied, s.strict)
    return s


def _first_envies(s: Ring, q: Term, S: Term) -> Term:
    """q is the highest champion of n, and is 1 or 2. Agent 1 envies the safe part S of T_n + B_q."""
    champion = (s.pos[q] <= 2) & s.envies(q, s.core(s.w)) & ~s.envies(s.w, s.core(s.w))
    return champion & subset(S, s.top(s.w) + s.bottom(q)) & s.safe(S) & s.envies(s.e, S)


@lemma("n-minus-3/calm/first", "There is progress, or q <= 2 champions n and agent 1 envies a core of T_n + B_q")
def first_envies(p: Proof) -> None:
    s, (q,), (S,) = _calm(p), agents("q"), bundles("S")
    X, pos, e, w = s.X, s.pos, s.e, s.w
    s.begin(s.progress | exists([q, S], _first_envies(s, q, S)))
    with p.proving(~s.progress >> p.goal):
        p.have(s.free_edge), p.apply(cores.calm_facts), p.apply(cores.core_facts, j=w)
        highest = p.extremal(q, s.envies(q, s.core(w)), lambda one, other: pos[one] > pos[other], [envied])
        p.instance(highest, w)
        two = s.agent(2)
        with p.proving((pos[q] > 2) >> s.progress):
            s.offers(skip=e, h_into=two)
            move(s, ite(x.eq(q), s.core(w), ite(s.walks(w, q), P[x], X[x])), q)
        s.champions(q, q)
        p.apply(cores.own_bottom, a=q, j=w)
        s.core_of(s.top(w) + s.bottom(q), "S", a)
        with p.proving((pos[a] > pos[q]) >> s.progress):
            p.instance(highest, a)
            p.apply(descent, l=look_down(s, a, S, w, q), m=q)
        with p.proving((a.eq(q) & q.ne(e)) >> s.progress):
            s.offers(skip=e, h_into=q)
            move(s, ite(x.eq(q), S, ite(s.walks(w, q), P[x], X[x])), q)
        p.qed(p.have(_first_envies(s, q, S)), only=True)


@lemma("n-minus-3/calm/second", "If agent 1 envies a core of T_n + B_q, a set with the bottom of n gives progress")
def second_set(p: Proof) -> None:
    s, (q,), (S,) = _calm(p, q=0, S=0b1000010), p.agents("q"), p.bundles("S")
    X, pos, e, w = s.X, s.pos, s.e, s.w
    p.assume(_first_envies(s, q, S))
    s.begin(s.progress)
    p.have(s.free_edge), p.apply(cores.calm_facts), p.apply(cores.core_facts, j=w)

    def wanted(l: Term) -> Term:
        return (pos[q] <= pos[l]) & l.ne(w) & s.envied(s.top(l) + s.bottom(w))

    with p.proving(exists(l, wanted(l))):
        below = s.agent(s.n - 1)
        s.champions(w, below)
        p.apply(cores.own_bottom, a=w, j=below)
        p.exhibit(below, by=[envied])
    lowest = p.extremal(l, wanted(l), lambda one, other: pos[one] < pos[other])
    Z = s.core_of(s.top(l) + s.bottom(w), "Z", r)
    p.apply(cores.envy_of_part, S=Z, L=s.top(l) + s.bottom(w)), p.apply(cores.halves, j=w, m=w), s.champions(r, l)
    with p.proving(~((pos[q] < pos[r]) & (pos[r] <= pos[l]))):
        p.instance(lowest, look_down(s, r, Z, l, w))
    with p.proving(r.ne(q)):
        p.instance(cores.better_top, a=r, j=w, m=w)
        p.have(~s.envies(r, X[w]), envied)
    with p.proving((pos[r] < pos[q]) >> s.progress):
        # Agent 1 does not envy X_n, so she prefers T_l to T_n, with either bottom.
        for m in (w, q):
            p.apply(cores.halves, j=l, m=m), p.apply(cores.halves, j=w, m=m)
            p.apply(cancel_set, s.v[e], s.top(w), s.top(l), s.bottom(m))
        p.apply(cores.envy_of_part, L=s.top(w) + s.bottom(q))
        p.have(s.envies(e, s.top(l) + s.bottom(q)))
        p.apply(descent, m=q, by=[envied])
    with p.proving((pos[r] > pos[l]) >> s.progress):
        p.apply(cores.core_facts, j=l)
        s.offers(skip=l, h_into=e)
        walks = s.walks(l, q) | s.walks(w, r)
        move(s, ite(x.eq(r), Z, ite(x.eq(q), ite(q.eq(e), S, s.core(w)), ite(walks, P[x], X[x]))), q)


@lemma("n-minus-3/calm", "Step 3: in the calm case, the ring gives progress")
def calm_case(p: Proof) -> None:
    s = Ring(p, Ring.rank)
    p.assume(s.calm, s.unenvied)
    p.show(s.progress)
    with p.proving(~s.progress >> s.progress):
        p.obtain(p.apply(ENOUGH_GOODS[1], pool(s.X)), s.h)
        p.have(s.strict, p.apply(no_exception))
        p.obtain(p.apply(first_envies).args[1])
        p.apply(second_set)
