"""Step 2: without progress, nobody envies a top with a bottom from further down the ring."""

from smt_models.beyond.every_n import cores
from smt_models.beyond.every_n.examples import ring_state
from smt_models.beyond.every_n.ring import Ring
from smt_models.beyond.every_n.shortcut import shortcut
from smt_models.beyond.every_n.words import is_strict
from smt_models.prelude import *


def look_down(s: Ring, a: Term, Z: Term, l: Term, m: Term) -> Term:
    """Return the agent below a. If a envies a part Z of T_l + B_m and does not champion l, that top is better."""
    p, j = s.p, s.agent(s.pos[a] - 1)
    p.apply(cores.envy_of_part, S=Z, L=s.top(l) + s.bottom(m))
    s.champions(a, j), s.champions(a, l)
    p.instance(cores.better_top, a=a, j=j, l=l, m=m)
    lower = s.top(j) + s.bottom(m)
    p.have(s.envies(a, lower) >> s.envied(lower), envied, only=True)
    return j


@lemma("n-minus-3/descent", "Step 2: it is progress if anyone envies T_l + B_m, where m <= l < n")
def descent(p: Proof) -> None:
    s, (l, m) = Ring(p, Ring.rank, Ring.h, state=ring_state(descends=True), l=1, m=0), p.agents("l m")
    pos, (least, a) = s.pos, agents("least a")

    def fails(l: Term) -> Term:
        return (pos[m] <= pos[l]) & l.ne(s.w) & s.envied(s.top(l) + s.bottom(m))

    p.assume(s.free_edge, s.unenvied, fails(l))
    s.begin(s.progress)
    lowest = p.extremal(least, fails(least), lambda one, other: pos[one] < pos[other])
    Z = s.core_of(s.top(least) + s.bottom(m), "Z", a)
    p.instance(lowest, look_down(s, a, Z, least, m))
    p.apply(cores.halves, j=m), p.apply(cores.halves, j=least), s.champions(a, m)
    p.have(least.ne(m))
    p.have((pos[a] <= pos[m]) | (pos[a] > pos[least]))
    p.apply(shortcut, l=least)


@lemma("n-minus-3/descent/strict", "Step 2: there is progress, or n is the only champion of n - 1")
def no_exception(p: Proof) -> None:
    s, (j,) = Ring(p, Ring.rank), agents("j")
    p.assume(s.free_edge, s.unenvied)
    s.begin(s.progress | s.strict)
    exception = pool(s.X)[s.h] & s.n.eq(s.pos[j] + 1) & s.envies(s.e, s.core(j))
    with p.proving(forall([s.h, j], exception >> s.progress)):
        s.champions(s.e, s.e)
        p.apply(cores.own_bottom, a=s.e)
        p.apply(descent, l=j, m=s.e, by=[envied])
    p.qed(is_strict)
