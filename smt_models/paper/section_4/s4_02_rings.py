"""Lemma 4.2: with n - 1 pool goods and no basic PI cycle, the basic edges are parallel Hamiltonian cycles."""

from smt_models.foundations.orbits import closed, within
from smt_models.paper.section_2.s2_06_to_11_champions import champion_exists
from smt_models.paper.section_4 import s4_02_rainbows as rainbows
from smt_models.paper.section_4.s4_02_labels import LABELS, labels_for_root
from smt_models.paper.section_4.s4_02_orbits import cycle_within
from smt_models.prelude import *

i, j = agents("i j")
(g,) = goods("g")
C, G = variables("C G", GROUP)
succ, pred = variables("succ pred", SUCCESSOR)
label, E = variable("label", LABELS), variable("E", rainbows.GRAPH)


def ring_example(p: Proof, **values: object) -> None:
    """Two agents champion each other for good 4, with the tops {0} and {2}. There is no other basic edge."""
    v = (tie_free([3, 3, 5, 0, 2]), tie_free([5, 0, 3, 3, 2]))
    p.example(agents=2, goods=5, v=v, X=(0b11, 0b1100), **values)


@definition(PROFILE, ALLOCATION, rainbows.GRAPH)
def draws_champions(v: Term, X: Term, E: Term) -> Term:
    return forall([g, i, j], E[g][i][j].eq(champions(v, X, i, j, g)))


@lemma("4.2/graph", "The champion edges form a coloured graph")
def graph_exists(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.show(exists(E, draws_champions(v, X, E)))
    rainbows.draw(p, champions(v, X, i, j, g))
    p.exhibit(E, by=[draws_champions])


@lemma("4.2/basic-cycle", "If basic edges with different goods enter a group from within, there is a basic PI cycle")
def basic_cycle_within(p: Proof) -> None:
    v, X, (G,), (gift,) = p.profile(), p.allocation(), p.fix("G", GROUP), p.fix("gift", SET_FOR_EACH)
    entered = forall(j, G[j] >> exists(i, G[i] & is_basic_edge(v, X, i, j, gift[j])))
    apart = forall([i, j], (G[i] & G[j] & i.ne(j)) >> disjoint(gift[i], gift[j]))
    p.assume(exists(j, G[j]), entered, apart)
    p.example(agents=1, goods=1, v=(tie_free([1]),), X=(0,), G=(True,), gift=(1,))
    p.show(has_basic_pi_cycle(v, X))
    with p.proving(forall(j, exists(i, G[j] >> (G[i] & is_basic_edge(v, X, i, j, gift[j])))), keep=False) as sourced:
        p.qed(p.instance(entered, j), only=True)
    sources = p.choose(pred, sourced)
    p.have(closed(G, pred), closed, sources, exists(j, G[j]), only=True)
    *_, inverse = p.obtain(p.apply(cycle_within)).args
    p.have(is_cycle_set(C, succ), is_cycle, is_cycle(C, succ), only=True)
    _, stays, _ = p.unfold(is_cycle_set(C, succ))
    H = p.function("H", i, gift[succ[i]])
    known = [forall(i, H[i].eq(gift[succ[i]])), *p.unfold(within(C, G))]
    edges, different = unfolded(is_basic_pi(v, X, C, succ, H)).args
    with p.proving(edges):
        p.qed(p.apply(stays, i), p.apply(inverse, i), p.instance(sources, succ[i]), *known, only=True)
    with p.proving(different):
        steps = [p.apply(rule, x) for rule in (stays, inverse) for x in (i, j)]
        p.qed(*steps, p.instance(apart, succ[i], succ[j]), i.ne(j), *known, only=True)
    basic = p.have(is_basic_pi(v, X, C, succ, H), is_basic_pi, edges, different, only=True)
    p.qed(basic, is_cycle(C, succ), has_basic_pi_cycle, only=True)


@lemma("4.2/rainbow", "A rainbow of champion edges contains a basic PI cycle")
def rainbow_has_cycle(p: Proof) -> None:
    v, X, (E,) = p.profile(), p.allocation(), p.fix("E", rainbows.GRAPH)
    p.assume(draws_champions(v, X, E), rainbows.has_rainbow(E, pool(X)))
    p.example(agents=1, goods=1, v=(tie_free([1]),), X=(0,), E=(((True,),),))
    p.show(has_basic_pi_cycle(v, X))
    p.obtain(exists([G, label], rainbows.is_rainbow(E, pool(X), G, label)), by=[rainbows.has_rainbow])
    _, coloured, different = p.unfold(rainbows.is_rainbow(E, pool(X), G, label))
    gift = p.function("gift", j, as_set(label[j]))
    single = forall(j, gift[j].eq(label[j]))
    with p.proving(forall(j, G[j] >> exists(i, G[i] & is_basic_edge(v, X, i, j, gift[j])))):
        pooled, entered = p.apply(coloured, j).args
        known = [pooled, p.obtain(entered), p.instance(single, j), draws_champions(v, X, E)]
        p.qed(
            p.have(is_basic_edge(v, X, i, j, gift[j]), *known, draws_champions, is_basic_edge, only=True),
            G[i],
            only=True,
        )
    p.have(forall([i, j], (G[i] & G[j] & i.ne(j)) >> disjoint(gift[i], gift[j])), single, different, only=True)
    p.apply(basic_cycle_within)


@lemma("4.2/envy", "With n - 1 pool goods, any envy gives a basic PI cycle")
def envy_gives_cycle(p: Proof) -> None:
    v, X, (a, k) = p.profile(), p.allocation(), p.agents("a k")
    p.assume(standing(v), efx(v, X), size(pool(X)) >= HEADCOUNT - 1, envies(v, X, a, X[k]))
    p.example(agents=2, goods=2, v=(tie_free([1, 1]),) * 2, X=(0, 1), a=0, k=1)
    p.show(has_basic_pi_cycle(v, X))
    pooled, different = p.unfold(p.obtain(p.apply(labels_for_root, U=pool(X))))
    gift = p.function("gift", j, ite(j.eq(k), EMPTY, as_set(label[j])))
    gifts = forall(j, gift[j].eq(ite(j.eq(k), EMPTY, as_set(label[j]))))
    p.function("G", j, TRUE)
    everybody = forall(j, G[j].eq(TRUE))
    with p.proving(forall(j, G[j] >> exists(i, G[i] & is_basic_edge(v, X, i, j, gift[j])))):
        p.instance(champion_exists, g=label[j]), p.instance(pooled, j), p.instance(gifts, j)
        p.obtain(p.have(exists(i, ite(j.eq(k), i.eq(a), champions(v, X, i, j, label[j])))))
        p.exhibit(i, by=[is_basic_edge])
    p.have(forall([i, j], (G[i] & G[j] & i.ne(j)) >> disjoint(gift[i], gift[j])), gifts, different, only=True)
    p.have(exists(j, G[j]), p.instance(everybody, k), only=True)
    p.apply(basic_cycle_within)


@lemma(
    "4.2",
    "A pool of n - 1 goods without a basic PI cycle forces one ring of champions for all of them",
    note="n is the headcount. The cycle holds everyone, and for each pool good it is the whole champion graph.",
)
def rings(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X), size(pool(X)) >= HEADCOUNT - 1, ~has_basic_pi_cycle(v, X))
    ring_example(p)
    parallel = forall([g, i, j], pool(X)[g] >> champions(v, X, i, j, g).eq(j.eq(succ[i])))
    hamiltonian = exists([C, succ], forall(i, C[i]) & is_cycle(C, succ) & parallel)
    p.show(size(pool(X)).eq(HEADCOUNT - 1) & envy_free(v, X) & hamiltonian)
    with p.proving(forall([i, j], ~envies(v, X, i, X[j]))) as calm:
        p.instance(envy_gives_cycle, a=i, k=j)
    p.have(envy_free(v, X), calm, envy_free, only=True)
    drawn = p.obtain(p.apply(graph_exists))
    p.instance(rainbow_has_cycle)
    with p.proving(unfolded(rainbows.all_entered(E, pool(X)))) as entered:
        p.obtain(p.apply(champion_exists))
        p.exhibit(i, by=[draws_champions])
    p.have(rainbows.all_entered(E, pool(X)), entered, rainbows.all_entered, only=True)
    fewer = p.apply(rainbows.few_colours, U=pool(X))
    *_, ring = p.obtain(p.apply(rainbows.parallel_rings, U=pool(X))).args
    with p.proving(parallel):
        p.qed(p.apply(ring, g, i, j), drawn, draws_champions, only=True)
    p.have(hamiltonian, forall(i, C[i]), is_cycle(C, succ), parallel, only=True)
    p.have(size(pool(X)).eq(HEADCOUNT - 1), fewer, size(pool(X)) >= HEADCOUNT - 1, only=True)
