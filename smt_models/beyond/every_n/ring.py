"""The numbered ring: its agents by number, the cores that are on offer along it, and the walk."""

from typing import Any

from smt_models.beyond.every_n import cores, labels
from smt_models.beyond.every_n.state import State, apart, bundles_of_efx
from smt_models.beyond.every_n.words import is_ring, is_strict, numbering, unenvied_but
from smt_models.paper.section_4.s4_02_labels import LABELS, someone_is_placed
from smt_models.prelude import *

x, y = agents("x y")
(g,) = goods("g")
P, label = variable("P", SET_FOR_EACH), variable("label", LABELS)
at, k = variable("at", (INT, AGENT)), variable("k", INT)


@definition((INT, AGENT), ORDER, INT)
def numbers_agents(at: Term, pos: Term, n: Term) -> Term:
    return forall(k, ((k >= 1) & (k <= n)) >> pos[at[k]].eq(k))


class Ring(State):
    """A state after Step 1. Agent j has the number pos[j], from 1 for e up to n for w."""

    pos = variable("pos", ORDER)
    n = pos[State.w]
    is_ring = is_ring(State.v, State.X, State.K, pos, State.e, State.w)
    unenvied = unenvied_but(State.v, State.X, State.w)
    strict = is_strict(State.v, State.X, State.K, pos, State.e, State.w)

    def __init__(self, p: Proof, *more: Term, **example: Any) -> None:
        super().__init__(p, self.pos, self.e, self.w, *more, **example)
        p.assume(self.large_pool, self.is_ring)

    def begin(self, conclusion: Term) -> None:
        """End the statement, and let all steps know the numbers."""
        self.p.show(conclusion)
        self.p.obtain(self.p.apply(numbers))
        (self._numbered,) = opened(self.p, numbers_agents(at, self.pos, self.n))

    def agent(self, place: Term | int) -> Term:
        """The agent with this number, if it is between 1 and n."""
        place = number(place, INT) if isinstance(place, int) else place
        self.p.instance(self._numbered, place)
        return at[place]

    def champions(self, i: Term, j: Term) -> Term:
        """Recall what the ring says of whether i champions j for h."""
        return self.p.apply(edge, i=i, j=j)

    def offers(self, *, skip: Term, h_into: Term) -> None:
        """Give goods to the edges into all j < n but `skip`. Agent x is offered P[x], on the edge that leaves her."""
        self.p.obtain(self.p.apply(offers_exist, skip=skip, m=h_into))

    def walks(self, start: Term, stop: Term) -> Term:
        """Whether x is one of start, start - 1, ..., before `stop`. After 1 comes n."""
        here, high, low = self.pos[x], self.pos[start], self.pos[stop]
        return ite(low <= high, (low < here) & (here <= high), (low < here) | (here <= high))


@lemma("n-minus-3/ring/numbers", "On the ring, n is at least 4 and each number up to n has its agent")
def numbers(p: Proof) -> None:
    s = Ring(p)
    pos, (a, b), four = s.pos, agents("a b"), agents("a1 a2 a3 a4")
    placed = forall(x, at[pos[x]].eq(x) & (pos[x] >= 1) & (pos[x] <= s.n))
    p.show(exists(at, pos[s.e].eq(1) & (s.n >= 4) & placed & numbers_agents(at, pos, s.n)))
    p.have(numbering(pos, s.e, s.w), is_ring)
    first, between, no_gap, different = opened(p, numbering(pos, s.e, s.w))
    p.use(first, between, different)
    for place, agent in enumerate(four, 1):
        p.obtain(p.apply(someone_is_placed, number(place, INT)), agent)
    with p.proving(forall(k, exists(a, ((k >= 1) & (k <= s.n)) >> pos[a].eq(k))), keep=False) as each_number:
        p.extremal(b, (pos[b] >= k) | b.eq(s.w), lambda one, other: pos[one] < pos[other])
        p.exhibit(b, by=[p.instance(no_gap, b)])
    chosen = p.choose(at, each_number)
    with p.proving(placed):
        p.qed(p.instance(chosen, pos[x]), between, different, only=True)
    different_four = p.have(distinct(*(pos[agent] for agent in four)))
    enough = p.have(s.n >= 4, different_four, between, only=True)
    p.qed(first, enough, placed, p.have(numbers_agents(at, pos, s.n), chosen, numbers_agents, only=True), only=True)


@lemma("n-minus-3/ring/edge", "On the ring, j + 1 champions j and nobody else does, save for the exception")
def edge(p: Proof) -> None:
    s, (i, j) = Ring(p, Ring.h), p.agents("i j")
    next_up = s.pos[i].eq(s.pos[j] + 1)
    exception = s.n.eq(s.pos[j] + 1) & s.envies(s.e, s.core(j)) & ~s.strict
    agrees = ite(next_up, s.envies(i, s.core(j)) | exception, s.envies(i, s.core(j)) >> (i.eq(s.e) & exception))
    s.begin(j.ne(s.w) >> (agrees & (s.unenvied >> ~s.envied(s.X[j]))))
    p.apply(cores.core_facts)
    s.champion(s.core(j), champion := variable("a", AGENT))
    along = opened(p, s.is_ring)[1]
    for agent in (i, champion):
        p.instance(along, s.h, agent, j)
    p.have(s.strict >> ~(s.n.eq(s.pos[j] + 1) & s.envies(s.e, s.core(j))), is_strict)
    p.qed(unenvied_but)


@lemma(
    "n-minus-3/ring/offers",
    "The edges into all j < n but one can have goods of their own, with h on the edge into m",
    note="P[x] is the set on the edge that leaves x: a core of the agent below her, or without a good her bundle.",
)
def offers_exist(p: Proof) -> None:
    s, (skip, m) = Ring(p, Ring.h, skip=0, m=1), p.agents("skip m")
    X, pos, e, w, h = s.X, s.pos, s.e, s.w, s.h
    p.assume(skip.ne(w) & m.ne(w))
    below = pos[x].eq(pos[y] + 1)
    releases = (y.eq(m) & m.ne(skip)) >> s.core(m)[g]
    source = forall([x, y, g], (P[x][g] & X[y][g]) >> ((below | (x.eq(e) & y.eq(w))) & releases))
    no_good = x.eq(e) | pos[x].eq(pos[skip] + 1)
    taken = ite(s.envies(e, P[x]), x.eq(w) & ~s.strict, s.envies(x, P[x]))
    wanted = forall(x, s.safe(P[x]) & (no_good | taken))
    with_h = forall(x, m.ne(skip) >> ite(pos[x].eq(pos[m] + 1), P[x].eq(s.core(m)), ~P[x][h]))
    second = forall(x, (pos[x].eq(2) & skip.ne(e)) >> exists(g, pool(X)[g] & P[x].eq(s.K[g][e])))
    facts = [apart(P), source, wanted, with_h, second]
    s.begin(exists(P, all_of(facts) & P[e].eq(X[w])))
    p.obtain(p.apply(labels.exist, U=pool(X), root=skip), label)
    p.obtain(p.apply(labels.assign, U=pool(X), root=skip, k=m))
    new = variable("new", LABELS)
    pooled, different = opened(p, labels.labels_but_two(pool(X), new, w, skip))
    safe_bundles, owners = conjuncts(p.apply(bundles_of_efx, keep=False))

    def owner(i: Term) -> Term:
        return ite(i.eq(e), w, at[pos[i] - 1])

    def offered(j: Term) -> Term:
        return ite(j.eq(w) | j.eq(skip), X[j], s.K[new[j]][j])

    def recall(i: Term, name: str) -> Term:
        """Name the agent below i, and recall what is known of the set that she offers."""
        j = variable(name, AGENT)
        s.agent(pos[i] - 1)
        p.obtain(p.have(exists(j, j.eq(owner(i)))))
        p.have(ite(i.eq(e), j.eq(w), pos[i].eq(pos[j] + 1)) & P[i].eq(offered(j)))
        p.instance(pooled, j)
        p.instance(cores.core_facts, h=new[j], j=j)
        return j

    p.function("P", x, offered(owner(x)))
    with p.proving(apart(P), keep=False):
        p.qed(p.instance(different, recall(x, "a"), recall(y, "b")), owners)
    with p.proving(source, keep=False):
        recall(x, "a")
        p.qed(owners)
    with p.proving(wanted, keep=False):
        j = recall(x, "a")
        for i in (x, e):
            p.instance(edge, h=new[j], i=i, j=j)
        p.qed(safe_bundles)
    with p.proving(with_h, keep=False):
        p.instance(different, recall(x, "a"), m)
    with p.proving(second, keep=False):
        recall(x, "a")
    p.qed(*facts, p.have(P[e].eq(X[w])), only=True)
