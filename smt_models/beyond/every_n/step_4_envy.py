"""Step 4: the envy case ends, by a move that suits the vip, who is the first agent of the order."""

from smt_models.beyond.every_n import cores
from smt_models.beyond.every_n.examples import ring_state, values_of
from smt_models.beyond.every_n.ring import P, Ring, numbers
from smt_models.beyond.every_n.shortcut import shortcut
from smt_models.beyond.every_n.showing_progress import favourite_exists, move
from smt_models.beyond.every_n.state import State
from smt_models.beyond.every_n.step_1_ring import ring
from smt_models.beyond.every_n.step_2_descent import descent, look_down, no_exception
from smt_models.foundations.cores import CORE
from smt_models.foundations.counting import ENOUGH_GOODS
from smt_models.foundations.rules import envied_core, lower_threshold
from smt_models.prelude import *

x, a, c = agents("x a c")
F, Z = bundles("F Z")


def _envy(p: Proof, **example: object) -> Ring:
    s = Ring(p, Ring.rank, Ring.h, state=ring_state(envy=True), **example)
    p.assume(s.envies(s.e, s.X[s.w]), s.unenvied, s.strict)
    return s


def _is_vip(vip: Term) -> Term:
    return forall(x, x.ne(vip) >> (State.rank[vip] < State.rank[x]))


def _with_vip(p: Proof, number: int) -> tuple[Ring, Term]:
    """In the example, the vip has this number."""
    s = _envy(p, vip=number - 1, rank=tuple((j + 1 - number) % 4 for j in range(4)))
    (vip,) = p.agents("vip")
    p.assume(_is_vip(vip))
    return s, vip


def _bottom_adds(s: Ring, j: Term, m: Term) -> None:
    """Agent j envies X_j + B_m, for the bottom is not empty."""
    s.champions(m, m)
    s.p.obtain(s.p.apply(cores.has_bottom, j=m), variable("spare", GOOD))
    s.p.apply(cores.more_is_envied, j=j, S=s.bottom(m), by=[efx, is_allocation])


def _walk_from(s: Ring, c: Term, F: Term, stop: Term, B: Term) -> Term:
    """What x holds once F is taken, which is B[c] or the set offered to c. Those who do not walk keep B[x]."""
    return ite(s.walks(c, stop) & (x.ne(c) | F.eq(B[c])), P[x], B[x])


@lemma("n-minus-3/envy/vip-first", "Step 4: if the vip is 1, agent 2 takes her favourite")
def vip_first(p: Proof) -> None:
    s, vip = _with_vip(p, 1)
    X, e = s.X, s.e
    p.assume(vip.eq(e))
    s.begin(s.progress)
    two = s.agent(2)
    s.champions(two, two), s.champions(two, e), p.have(s.free_edge)
    p.apply(cores.own_bottom, a=two, j=e)
    s.core_of(s.top(e) + s.bottom(two), "Z", a)
    with p.proving((s.pos[a] > 2) >> s.progress):
        p.apply(descent, l=look_down(s, a, Z, e, two), m=two)
    p.apply(cores.core_facts, j=e)
    s.offers(skip=e, h_into=two)
    with p.proving(a.eq(two) >> s.progress):
        move(s, ite(x.eq(two), Z, P[x]), e)
    with p.proving(a.eq(e) >> s.progress):
        B, G = p.function("B", x, ite(x.eq(e), Z, X[x])), p.function("G", x, x.ne(two))
        p.obtain(p.apply(favourite_exists, u=s.v[two], G=G, k=e))
        move(s, ite(x.eq(two), F, _walk_from(s, c, F, two, B)), e)


@lemma("n-minus-3/envy/vip-second", "Step 4: if the vip is 2, agents 1 and n share X_n and a favourite")
def vip_second(p: Proof) -> None:
    s, vip = _with_vip(p, 2)
    v, X, e, w = s.v, s.X, s.e, s.w
    p.assume(s.pos[vip].eq(2))
    s.begin(s.progress)
    with p.proving(~s.progress >> s.progress):
        p.have(s.free_edge)
        _bottom_adds(s, vip, e)
        C = s.core_of(X[vip] + s.bottom(e), "C", champion := variable("champion", AGENT))
        only_vip = [p.instance(shortcut, a=i, l=vip, m=e, Z=C, keep=False) for i in (champion, e)]
        p.have(s.envies(vip, C) & ~s.envies(e, C), *only_vip)
        B, G = p.function("B", x, ite(x.eq(vip), C, X[x])), p.function("G", x, x.ne(e) & x.ne(w))
        s.offers(skip=s.agent(s.n - 1), h_into=e)
        (F1, Fn), (c1, cn) = bundles("F1 Fn"), agents("c1 cn")
        for i, favourite, owner in ((e, F1, c1), (w, Fn, cn)):
            p.obtain(p.apply(favourite_exists, u=v[i], G=G, k=vip), favourite, owner)
        s.champions(e, c1)
        p.have(~s.envies(e, F1), envied)

        # Z is a least part of X_n that 1 or n prefers to her favourite. She takes it, and the other her favourite.
        p.obtain(p.apply(CORE[2], X[w], v[e], v[w], F1, Fn), Z)
        p.apply(cores.safe_part, S=Z, j=w)
        for taker, threshold, other, taken, owner in ((e, F1, w, Fn, cn), (w, Fn, e, F1, c1)):
            with p.proving((v[taker][threshold] < v[taker][Z]) >> s.progress):
                walk = _walk_from(s, owner, taken, e, B)
                move(s, ite(x.eq(taker), Z, ite(x.eq(other), taken, walk)), vip)


@lemma(
    "n-minus-3/envy/one-loser",
    "The move L(l), in which only l can lose, is progress if those who may gain come before her",
    note="Agent l + 1 gains, except that for l = n - 1 it may be n - 2 instead.",
)
def one_loser(p: Proof) -> None:
    s, (l, above, j) = _envy(p, l=1, above=2, j=2), p.agents("l above j")
    v, X, pos, e, w = s.v, s.X, s.pos, s.e, s.w
    p.assume(l.ne(e), pos[above].eq(pos[l] + 1), ite(above.eq(w), pos[l].eq(pos[j] + 1), j.eq(above)))
    p.assume(s.rank[above] < s.rank[l], s.rank[j] < s.rank[l])
    s.begin(s.progress)
    p.have(s.free_edge & l.ne(w))
    s.offers(skip=s.agent(pos[l] - 1), h_into=l)
    G = p.function("G", x, x.ne(l))
    p.obtain(p.apply(favourite_exists, u=v[l], G=G, B=X, k=e))
    own_core = c.eq(above) & F.ne(X[c])
    with p.proving(~own_core >> s.progress):
        move(s, ite(x.eq(l), F, _walk_from(s, c, F, l, X)), above)
    with p.proving(own_core >> s.progress):
        p.have(F.eq(s.core(l)))
        _bottom_adds(s, j, l)
        lower, S = p.function("lower", x, ite(x.eq(l), F, X[x])), X[j] + s.bottom(l)
        p.have(envies(v, lower, j, S))
        p.obtain(p.apply(envied_core, X=lower, S=S, by=[envied]), Z)
        p.obtain(opened(p, envied(v, lower, Z))[0], a)
        (harmless,) = opened(p, safe(v, lower, Z))
        p.instance(harmless, l), s.champions(l, l)
        with p.proving(unfolded(s.safe(Z))) as safe_in_both:
            (i,) = safe_in_both.args[:-1]
            p.instance(harmless, i), p.instance(lower_threshold, v[i], Z, X[i], lower[i])
        p.have(s.safe(Z), safe_in_both, safe, only=True)
        round_the_ring = j.eq(above) & a.ne(l) & a.ne(j)
        with p.proving(round_the_ring >> s.progress):
            p.apply(shortcut, l=j, m=l)
        with p.proving(~round_the_ring >> s.progress):
            move(s, ite(x.eq(a), Z, ite(s.walks(j, a), P[x], lower[x])), j)


@lemma("n-minus-3/envy/vip-middle", "Step 4: if the vip is between 3 and n - 1, the agent below her pays")
def vip_middle(p: Proof) -> None:
    s, vip = _with_vip(p, 3)
    p.assume(s.pos[vip] >= 3, vip.ne(s.w))
    s.begin(s.progress)
    p.apply(one_loser, l=s.agent(s.pos[vip] - 1), above=vip, j=vip)


@lemma("n-minus-3/envy/vip-last", "Step 4: if the vip is n, whichever of n - 1 and n - 2 comes later in the order pays")
def vip_last(p: Proof) -> None:
    s, vip = _with_vip(p, 4)
    p.assume(vip.eq(s.w), is_order(s.rank))
    s.begin(s.progress)
    high, low = s.agent(s.n - 1), s.agent(s.n - 2)
    p.have(s.rank[high].ne(s.rank[low]), is_order)
    p.instance(one_loser, l=high, above=vip, j=low)
    p.instance(one_loser, l=low, above=high, j=high)


@lemma("n-minus-3/envy", "The envy case: if e envies w, there is progress")
def envy_case(p: Proof) -> None:
    v, (rank,), X, (e, w) = p.profile(), p.fix("rank", ORDER), p.allocation(), p.agents("e w")
    p.assume(standing(v), is_order(rank), efx(v, X), State.large_pool, envies(v, X, e, X[w]))
    p.example(**values_of([v, rank, X, e, w], ring_state(envy=True)))
    p.show(State.progress)
    (vip,) = agents("vip")
    with p.proving(~State.progress >> State.progress):
        p.obtain(p.apply(cores.cores_exist))
        p.obtain(p.apply(ring).args[1])
        p.have(Ring.strict, p.apply(no_exception))
        p.obtain(p.apply(ENOUGH_GOODS[1], pool(X)), State.h)
        p.obtain(p.apply(numbers))
        p.extremal(vip, TRUE, lambda one, other: rank[one] < rank[other])
        p.have(_is_vip(vip), is_order)
        for case in (vip_first, vip_second, vip_middle, vip_last):
            p.instance(case)
