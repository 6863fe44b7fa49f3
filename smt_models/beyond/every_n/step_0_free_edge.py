"""Step 0: a cycle through the free edge from e to w is progress, in the envy case and in the calm one."""

from smt_models.beyond.every_n.examples import ring_state
from smt_models.beyond.every_n.showing_progress import favourite_exists, move
from smt_models.beyond.every_n.state import State
from smt_models.beyond.every_n.words import calm
from smt_models.prelude import *

x, y = agents("x y")
(g,) = goods("g")


@lemma(
    "n-minus-3/free-edge",
    "A line of agents from e to w, each of whom wants a set that those before her release, is progress",
    note="G is the line without e, in the order d, and x wants P[x]. In the calm case e takes her favourite set, and "
    "only the agents before its owner move.",
)
def through_free_edge(p: Proof) -> None:
    line = {"G": (False, True, True, True), "d": (1, 2, 3, 4), "P": (0, *map(mask, ([0, 8], [1, 2], [4, 9])))}
    s = State(p, State.rank, State.e, State.w, state=ring_state(descends=True), first=1, **line)
    (G,), (d,), (P,), (first,) = p.fix("G", GROUP), p.fix("d", ORDER), p.fix("P", SET_FOR_EACH), p.agents("first")
    X, e, w, u = s.X, s.e, s.w, s.v[s.e]
    separate = forall([x, y, g], (G[x] & G[y] & P[x][g] & P[y][g]) >> x.eq(y))
    released = forall([x, y, g], (G[x] & P[x][g] & X[y][g]) >> (y.eq(e) | (G[y] & (d[y] < d[x]))))
    wanted = forall(x, G[x] >> (s.safe(P[x]) & s.envies(x, P[x]) & (x.eq(first) | (d[first] < d[x]))))
    ends = ~G[e] & G[w] & G[first] & (s.calm >> (u[P[first]] <= u[X[w]]))
    p.assume(s.free_edge, separate, released, wanted, ends)
    p.show(s.progress)
    F, (c,) = variable("F", SET), agents("c")
    p.obtain(p.apply(favourite_exists, u=u, B=X, k=w))
    others = forall(x, x.ne(e) >> ((s.rank[x] < s.rank[e]) & (u[X[x]] <= u[X[w]])))
    p.have(s.envies(e, X[w]) | others, calm)
    moves = G[x] & ((d[x] < d[c]) | (x.eq(c) & F.eq(X[c])))
    move(s, ite(x.eq(e), F, ite(moves, P[x], X[x])), ite(s.envies(e, X[w]), e, first))
