"""The cycle that Steps 1, 2 and 4 close again and again: an agent takes part of X_l + B_m, and walk(l, a) follows."""

from smt_models.beyond.every_n.examples import ring_state
from smt_models.beyond.every_n.ring import P, Ring
from smt_models.beyond.every_n.showing_progress import establish, move
from smt_models.beyond.every_n.state import bundles_of_efx
from smt_models.beyond.every_n.step_0_free_edge import through_free_edge
from smt_models.beyond.every_n.words import calm
from smt_models.prelude import *

(x,) = agents("x")


@lemma(
    "n-minus-3/shortcut",
    "It is progress if a safe part of X_l + B_m, for m <= l < n, is envied by an agent up to m or above l",
    note="In the calm case, l must not be agent 1.",
)
def shortcut(p: Proof) -> None:
    s = Ring(p, Ring.rank, Ring.h, state=ring_state(descends=True), a=2, l=1, m=0, Z=0b110)
    (a, l, m), (Z,) = p.agents("a l m"), p.bundles("Z")
    X, pos, e, w = s.X, s.pos, s.e, s.w
    p.assume(s.free_edge, l.ne(w), pos[m] <= pos[l], l.ne(e) | ~s.calm)
    p.assume(subset(Z, X[l] + s.bottom(m)), s.safe(Z), s.envies(a, Z), (pos[a] <= pos[m]) | (pos[a] > pos[l]))
    s.begin(s.progress)
    s.offers(skip=l, h_into=m)
    wants, walks = ite(x.eq(a), Z, P[x]), x.eq(a) | s.walks(l, a)
    below, direct = pos[a] <= pos[m], (pos[a] > pos[l]) & a.ne(w) & s.envies(e, P[w])
    with p.proving(below >> s.progress):
        move(s, ite(walks, wants, X[x]), a)
    # Where n does not champion n - 1 for the good at hand, agent 1 takes that core directly.
    with p.proving(direct >> s.progress):
        move(s, ite(x.eq(e), P[w], ite(walks & x.ne(w), wants, X[x])), a)
    with p.proving((~below & ~direct) >> s.progress):
        G, wanted = p.function("G", x, walks & x.ne(e)), p.function("wanted", x, wants)
        first, bundles = ite(l.eq(e), a, s.agent(2)), p.apply(bundles_of_efx, keep=False)
        p.have(s.calm >> (s.v[e][wanted[first]] <= s.v[e][X[w]]), calm)
        establish(p, through_free_edge, bundles, G=G, d=pos, P=wanted, first=first)
