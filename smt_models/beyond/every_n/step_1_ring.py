"""Step 1: without progress, the champion edges form a ring, and nobody but w is envied."""

from smt_models.beyond.every_n import cores
from smt_models.beyond.every_n.ring import Ring
from smt_models.beyond.every_n.shortcut import shortcut
from smt_models.beyond.every_n.showing_progress import establish, move
from smt_models.beyond.every_n.state import State, bundles_of_efx
from smt_models.beyond.every_n.step_0_free_edge import through_free_edge
from smt_models.beyond.every_n.step_1_graph import entered_but, one_cycle
from smt_models.beyond.every_n.words import calm, is_ring, unenvied_but
from smt_models.foundations.counting import ENOUGH_GOODS
from smt_models.foundations.cycle_numbers import number_cycle
from smt_models.foundations.cycle_paths import predecessor
from smt_models.foundations.orbits import closed, within
from smt_models.paper.section_4.s4_02_labels import LABELS
from smt_models.paper.section_4.s4_02_orbits import cycle_within
from smt_models.paper.section_4.s4_02_rainbows import GRAPH, draw, has_rainbow
from smt_models.prelude import *

i, j, x, y = agents("i j x y")
(g,) = goods("g")
C, G = variables("C G", GROUP)
succ, pred = variables("succ pred", SUCCESSOR)
E, P, label = variable("E", GRAPH), variable("P", SET_FOR_EACH), variable("label", LABELS)

# The first agent holds nothing, and envies both the good of the second and the one in the pool.
_LOOP = {"agents": 2, "goods": 2, "v": (tie_free([1, 1]),) * 2, "X": (0, 0b01), "K": ((0b10, 0b10),) * 2}
_LOOP |= {"rank": (1, 2), "e": 0, "w": 1}


def _edge(s: State) -> Term:
    """An edge of colour g from i to j, where those of w count as e's."""
    core = s.K[g][j]
    return i.ne(s.w) & j.ne(s.w) & (s.envies(i, core) | (i.eq(s.e) & s.envies(s.w, core)))


def _passing(s: State) -> list[Term]:
    """Each x on the cycle C wants P[x], which comes from succ[x] alone. Only the edge into w may be the free one."""
    separate = forall([x, y, g], (C[x] & C[y] & P[x][g] & P[y][g]) >> x.eq(y))
    released = forall([x, y, g], (C[x] & P[x][g] & s.X[y][g]) >> (C[y] & succ[x].eq(y)))
    wants = ite(succ[x].eq(s.w), x.eq(s.e), s.envies(x, P[x]))
    from_e = (succ[x].eq(s.e) & s.calm) >> (s.v[s.e][P[x]] <= s.v[s.e][s.X[s.w]])
    return [separate, released, forall(x, C[x] >> (s.safe(P[x]) & wants & from_e))]


@lemma("n-minus-3/ring/cycle", "A cycle on which disjoint cores are passed is progress, with the free edge or without")
def cycle_is_progress(p: Proof) -> None:
    s = State(p, State.rank, State.e, State.w, state=_LOOP, C=(True, False), succ=(0, 0), P=(0b10, 0))
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR), p.fix("P", SET_FOR_EACH)
    e, w, (k, first) = s.e, s.w, agents("k first")
    p.assume(s.free_edge, is_cycle(C, succ), *_passing(s))
    p.show(s.progress)
    p.have(is_cycle_set(C, succ), is_cycle)
    inhabited, stays, _ = opened(p, is_cycle_set(C, succ))
    with p.proving(~C[w] >> s.progress):
        p.obtain(inhabited, k)
        p.have(forall(x, C[x] >> succ[x].ne(w)), stays, ~C[w], only=True)
        move(s, ite(C[x], P[x], s.X[x]), k)
    with p.proving(C[w] >> s.progress):
        p.obtain(p.apply(predecessor, j=w), k)
        p.have(C[e] & succ[e].eq(w) & e.ne(w), calm)
        p.obtain(p.apply(predecessor, j=e), first)
        *ends, between, falls, different = opened(p, p.obtain(p.apply(number_cycle)))
        p.use(*ends, between, different)
        p.function("G", x, C[x] & x.ne(e))
        establish(p, through_free_edge, falls, d=Ring.pos)


@lemma("n-minus-3/ring/rainbow", "A rainbow of champion edges is progress, where those of w count as e's")
def rainbow_is_progress(p: Proof) -> None:
    s = State(p, State.rank, State.e, State.w, state=_LOOP, E=(((True, False), (False, False)),) * 2)
    p.fix("E", GRAPH)
    X, e, w, (k,) = s.X, s.e, s.w, agents("k")
    drawn = forall([g, i, j], E[g][i][j] >> _edge(s))
    p.assume(s.free_edge, drawn, has_rainbow(E, pool(X)))
    p.show(s.progress)
    rainbow = p.obtain(opened(p, has_rainbow(E, pool(X)))[0], G, label)
    inhabited, coloured, different = opened(p, rainbow)
    p.have(e.ne(w), calm)
    with p.proving(~G[w]):
        p.instance(coloured, w)
    with p.proving(exists([C, succ, P], all_of([is_cycle(C, succ), *_passing(s)])), keep=False) as found:
        H = p.function("H", x, G[x] | (x.eq(w) & G[e]))
        members = forall(x, H[x].eq(G[x] | (x.eq(w) & G[e])))
        enters = ite(j.eq(w), i.eq(e), pool(X)[label[j]] & s.envies(i, s.K[label[j]][j]))
        with p.proving(forall(j, exists(i, H[j] >> (H[i] & enters))), keep=False) as sourced:
            with p.proving(G[j] >> exists(i, H[i] & enters)):
                p.obtain(p.apply(coloured, j).args[1], k)
                p.exhibit(ite(s.envies(k, s.K[label[j]][j]), k, w))
            p.have(H[w] >> H[e])
        sources = p.choose(pred, sourced)
        p.have(closed(H, pred), closed, sources, members, inhabited, only=True)
        *_, inverse = conjuncts(p.obtain(p.apply(cycle_within, G=H)))
        _, stays, _ = opened(p, opened(p, is_cycle(C, succ))[0])
        (inside,) = opened(p, within(C, H))
        offered = ite(succ[x].eq(w), X[w], s.K[label[succ[x]]][succ[x]])
        p.function("P", x, offered)
        meaning, bundles = forall(x, P[x].eq(offered)), p.apply(bundles_of_efx, keep=False)

        def recall(a: Term) -> list[Term]:
            owner = succ[a]
            facts = [p.instance(rule, a) for rule in (stays, inverse, meaning)]
            facts += [p.instance(rule, owner) for rule in (inside, members, sources)]
            return [*facts, p.instance(cores.core_facts, h=label[owner], j=owner), s.hypotheses, bundles]

        separate, released, each = _passing(s)
        with p.proving(separate):
            one_label = p.instance(different, succ[x], succ[y])
            p.qed(*recall(x), *recall(y), one_label, C[x], C[y], P[x][g], P[y][g], only=True)
        with p.proving(released):
            p.qed(*recall(x), C[x], P[x][g], X[y][g], only=True)
        with p.proving(each):
            p.qed(*recall(x), C[x], e.ne(w), calm, only=True)
        p.qed(is_cycle(C, succ), separate, released, each, only=True)
    p.obtain(found)
    p.apply(cycle_is_progress)


@lemma("n-minus-3/ring/unenvied", "On the ring, envy of anyone but n is progress")
def envy_closes_ring(p: Proof) -> None:
    s = Ring(p, Ring.rank)
    p.assume(s.free_edge)
    s.begin(s.progress | s.unenvied)
    (a,) = agents("a")
    p.obtain(p.apply(ENOUGH_GOODS[1], pool(s.X)), s.h)
    with p.proving(forall(j, (j.ne(s.w) & s.envied(s.X[j])) >> s.progress)):
        s.champion(s.X[j], a)
        p.instance(cores.calm_facts), p.apply(bundles_of_efx)
        p.apply(shortcut, l=j, m=j, Z=s.X[j])
    p.qed(unenvied_but)


@lemma("n-minus-3/ring", "Step 1: there is progress, or the champion edges form a ring and nobody but w is envied")
def ring(p: Proof) -> None:
    s = State(p, State.rank, State.e, State.w)
    X, e, w, pos = s.X, s.e, s.w, Ring.pos
    p.assume(s.large_pool, s.free_edge)
    p.show(s.progress | exists(pos, Ring.is_ring & Ring.unenvied))
    drawn = draw(p, _edge(s))
    with p.proving(~s.progress >> p.goal):
        p.have(~has_rainbow(E, pool(X)) & e.ne(w), p.instance(rainbow_is_progress, keep=False), calm)
        with p.proving(unfolded(entered_but(E, pool(X), w)), keep=False) as entered:
            p.apply(cores.core_facts, h=g)
            s.champion(s.K[g][j], x)
            p.exhibit(ite(x.eq(w), e, x))
        p.have(entered_but(E, pool(X), w), entered, entered_but, only=True)
        numbered, along = p.obtain(p.apply(one_cycle, U=pool(X))).args
        with p.proving(unfolded(Ring.is_ring).args[1]) as only_along:
            p.qed(p.instance(along, g, ite(x.eq(w), e, x), y), p.instance(drawn, g))
        p.have(Ring.is_ring, numbered, only_along, is_ring, only=True)
        p.apply(envy_closes_ring)
