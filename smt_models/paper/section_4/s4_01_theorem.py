"""Theorem 4.1: a good edge cuts a ring short, and the pool goods suffice for the other edges of the short cycle."""

from smt_models.foundations.cycle_paths import predecessor
from smt_models.foundations.domination import pareto_is_domination
from smt_models.foundations.orbits import closed
from smt_models.language.witnesses import Witness, tie_free_table
from smt_models.paper.appendix.a_01_ties import by_progress
from smt_models.paper.section_2.s2_06_to_11_champions import has_discard_set
from smt_models.paper.section_3.s3_05_to_07_improvement import (
    basic_cycle_improves,
    cycle_is_edge_set,
    edge_set_improves,
    self_champion,
)
from smt_models.paper.section_3.s3_10_to_14_new_edges import no_edge_with_own_bottom, tops_exist
from smt_models.paper.section_3.s3_15_to_18_good_edges import good_or_external_edge
from smt_models.paper.section_4.s4_02_labels import LABELS, assign_label, labels_all_but, labels_for_root
from smt_models.paper.section_4.s4_02_orbits import cycle_within
from smt_models.paper.section_4.s4_02_rings import ring_example, rings
from smt_models.prelude import *

a, i, j, k, x, y = agents("a i j k x y")
(g,) = goods("g")
C, short = variables("C short", GROUP)
succ, onward = variables("succ onward", SUCCESSOR)


def one_agent(agents: int = 1) -> Witness:
    """Tries every allocation of two goods. With more agents, the witness fails."""
    v, X = variable("v", PROFILE), variable("X", ALLOCATION)
    promised = exists(X, efx(v, X) & (size(pool(X)) <= HEADCOUNT - 2))
    if not AdditiveWorld(agents, 2).value(all_nice_cancelable(v) & ~promised, {v: (tie_free([1, 2]),) * agents}):
        raise WitnessFailed("some EFX allocation leaves at most n - 2 goods")
    return Witness("Each allocation leaves at least 0 goods, and n - 2 is -1.", tie_free_table("ab", [[1, 2]]))


@lemma("4.1/shortcut", "An edge from i back to j closes the path from j to i into a cycle")
def shortcut(p: Proof) -> None:
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR), p.agents("j k i")
    p.assume(forall(x, C[x]), is_cycle(C, succ), on_path(succ, j, k, i), k.ne(j))
    p.example(agents=2, goods=1, C=(True, True), succ=(1, 0), j=0, k=1, i=1)
    follows = forall(x, (short[x] & x.ne(i)) >> onward[x].eq(succ[x]))
    closes = short[i] & onward[i].eq(j) & short[a] & a.ne(i) & succ[a].eq(k)
    p.show(exists([short, onward, a], is_cycle(short, onward) & follows & closes))
    with p.proving(forall(x, exists(y, ite(x.eq(j), y.eq(i), succ[y].eq(x)))), keep=False) as entered:
        p.qed(p.apply(predecessor, j=x), only=True)
    pred = variable("pred", SUCCESSOR)
    sources = p.choose(pred, entered)
    p.have(closed(C, pred), closed, p.instance(forall(x, C[x]), j), forall(x, C[x]), only=True)
    *_, inhabited, steps_back, inverse = conjuncts(p.obtain(p.apply(cycle_within, G=C), short, onward))
    _, stays, _ = p.unfold(p.unfold(is_cycle(short, onward))[0])
    either_edge = ite(onward[x].eq(j), x.eq(i), onward[x].eq(succ[x]) & short[succ[x]])
    with p.proving(forall(x, short[x] >> either_edge)) as step:
        p.qed(p.apply(stays, x), p.apply(inverse, x), p.instance(sources, onward[x]), only=True)
    # A short cycle that missed j would follow the ring all the way round, and so meet j after all.
    with p.proving(~short[j] >> short[j]) as misses_j:
        with p.proving(forall(x, short[x] >> short[succ[x]])) as spreads:
            p.qed(p.apply(step, x), p.apply(stays, x), ~short[j], only=True)
        all_round = p.instance(p.unfold(is_cycle(C, succ))[1], short)
        p.qed(all_round, spreads, inhabited, forall(x, C[x]), only=True)
    ends = p.have(
        short[j] & short[i] & onward[i].eq(j), misses_j, p.instance(steps_back, j), p.instance(sources, j), only=True
    )
    p.have(follows, step, only=True)
    along = p.instance(p.unfold(on_path(succ, j, k, i))[0], short)
    p.have(short[k], along, p.have(forall(x, (short[x] & x.ne(i)) >> short[succ[x]]), step, only=True), ends, only=True)
    before = [p.apply(steps_back, k), p.instance(sources, k), k.ne(j), ends]
    last = p.have(short[pred[k]] & pred[k].ne(i) & succ[pred[k]].eq(k), *before, only=True)
    p.qed(last, ends, follows, is_cycle(short, onward), only=True)


@lemma("4.1/cycle", "A cycle of champion edges for different goods, closed by an edge that adds a bottom, is PI")
def closing_edge(p: Proof) -> None:
    v, X, _, _ = p.profile(), p.allocation(), p.fix("C", GROUP), p.fix("succ", SUCCESSOR)
    (label,), (a, b), (top, removed) = p.fix("label", LABELS), p.agents("a b"), p.bundles("top removed")
    bottom, championed = X[succ[a]] - top, forall(x, (C[x] & x.ne(b)) >> champions(v, X, x, succ[x], label[x]))
    p.assume(is_cycle(C, succ), C[a], C[b], a.ne(b), labels_all_but(pool(X), label, b), championed)
    splits = decomposes(v, X, a, succ[a], label[a], top)
    closes = champions_with(v, X, b, succ[b], bottom, removed)
    p.assume(splits, closes)
    ring_example(p, C=(True, True), succ=(1, 0), label=(4, 4), a=0, b=1, top=0b100, removed=0b10)
    p.show(has_pi_cycle(v, X))
    pooled, different = p.unfold(labels_all_but(pool(X), label, b))
    added, taken = ite(x.eq(b), bottom, as_set(label[x])), ite(x.eq(b), removed, EMPTY)
    H, S = p.function("H", x, added), p.function("S", x, taken)
    adds, removes = forall(x, H[x].eq(added)), forall(x, S[x].eq(taken))

    # Any discard sets will do, except that a must discard the bottom that b adds.
    D, discard, offered = variable("D", SET_FOR_EACH), variable("discard", SET), X[succ[x]] - S[x] + H[x]
    well_formed = disjoint(H[x], X[succ[x]]) & subset(S[x], X[succ[x]])
    edge = well_formed & is_discard_set(v, X, x, offered, discard) & (x.eq(a) >> discard.eq(bottom))
    with p.proving(forall(x, exists(discard, C[x] >> edge)), keep=False) as each_discards:
        here = [a.ne(b), *(p.instance(rule, x) for rule in (adds, removes, pooled, championed))]
        whole = p.have((X[succ[x]] - EMPTY).eq(X[succ[x]]), only=True)
        p.have(well_formed, *here, closes, only=True)
        some = p.have(C[x] >> most_envious(v, X, x, offered), *here, closes, whole, only=True)
        halves = (X[succ[a]] + label[a] - bottom).eq(top + label[a]) & subset(bottom, X[succ[a]] + label[a])
        p.have(halves, splits, p.apply(pooled, a), only=True)
        own = p.have(x.eq(a) >> is_discard_set(v, X, x, offered, bottom), *here, whole, halves, splits, only=True)
        p.qed(well_formed, some, own, p.apply(has_discard_set, i=x, S=offered), only=True)
    discards = p.choose(D, each_discards)
    edges, apart = unfolded(is_pi(v, X, C, succ, H, S, D)).args
    released = p.have(subset(H[b], S[a] + D[a]), p.instance(discards, a), p.instance(adds, b), C[a], only=True)
    with p.proving(edges):
        pool_good = p.have(i.eq(b) | subset(H[i], pool(X)), p.instance(adds, i), p.instance(pooled, i), only=True)
        p.qed(p.instance(discards, i), C[i], C[a], pool_good, released, only=True)
    with p.proving(apart):
        here = [p.instance(rule, agent) for rule in (adds, pooled) for agent in (i, j)]
        p.qed(*here, p.instance(different, i, j), i.ne(j), only=True)
    pi = p.have(is_pi(v, X, C, succ, H, S, D), edges, apart, is_pi, only=True)
    p.qed(p.have(on_pi_cycle(v, X, a), pi, C[a], is_cycle(C, succ), on_pi_cycle, only=True), has_pi_cycle, only=True)


def _large_pool(p: Proof) -> tuple[Term, Term]:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X), HEADCOUNT >= 2, size(pool(X)) >= HEADCOUNT - 1)
    ring_example(p)
    return v, X


@lemma("4.1/rings", "Parallel rings hold a PI cycle that is not basic")
def rings_have_cycle(p: Proof) -> None:
    v, X = _large_pool(p)
    p.assume(~has_basic_pi_cycle(v, X))
    p.show(has_pi_cycle(v, X))
    T, new = variable("T", SET_FOR_EACH), variable("new", LABELS)
    p.obtain(exists(g, pool(X)[g]), by=[p.have(pool(X).ne(EMPTY))])
    everybody, _, parallel = conjuncts(p.obtain(p.apply(rings).args[1]))
    (calm,) = p.unfold(envy_free(v, X))
    with p.proving(forall(x, succ[x].ne(x))) as no_loop:
        known = [p.instance(self_champion, j=x), p.apply(parallel, g, x, x), pool(X)[g], ~has_basic_pi_cycle(v, X)]
        p.qed(*known, only=True)
    known = [is_cycle(C, succ), no_loop, calm, parallel, pool(X)[g]]
    p.have(is_good_cycle(v, X, g, C, succ), *known, is_good_cycle, only=True)
    (tops,) = p.unfold(p.obtain(p.apply(tops_exist)))

    # The ring is a good g-cycle with nobody outside it, so it has a good B_k-edge from i to j, and k is not j.
    p.obtain(p.have(exists(k, C[k]), everybody, only=True))
    edge = p.obtain(p.apply(good_or_external_edge))
    p.have(bottom_edge(v, X, T, i, k, j) & on_path(succ, j, k, i), edge, everybody, only=True)
    not_own = p.instance(no_edge_with_own_bottom, B=X[j] - T[j])
    p.have(k.ne(j), not_own, standing(v), p.instance(calm, i, j), bottom_edge(v, X, T, i, k, j), only=True)

    # On the short cycle, the edge from a into k takes g, and the other edges but i's take the other goods.
    p.have(forall(x, C[x]), everybody, only=True)
    cut = p.obtain(p.apply(shortcut))
    p.obtain(p.apply(labels_for_root, U=pool(X), k=i))
    p.obtain(p.apply(assign_label, U=pool(X), root=i, k=a))
    pooled, _ = p.unfold(labels_all_but(pool(X), new, i))
    with p.proving(forall(x, (short[x] & x.ne(i)) >> champions(v, X, x, onward[x], new[x]))):
        p.qed(p.apply(pooled, x), p.apply(parallel, new[x], x, succ[x]), cut, short[x], x.ne(i), only=True)
    splits = decomposes(v, X, a, onward[a], new[a], T[k])
    closes = champions_with(v, X, i, onward[i], X[onward[a]] - T[k], X[j] - T[j])
    p.have(splits & closes, cut, p.instance(tops, a), everybody, new[a].eq(g), bottom_edge(v, X, T, i, k, j), only=True)
    p.apply(closing_edge, C=short, succ=onward, label=new, b=i, top=T[k], removed=X[j] - T[j])


@lemma("4.1/progress", "For n >= 2, a pool of n - 1 goods gives a PI cycle and a Pareto improvement")
def progress(p: Proof) -> None:
    v, X = _large_pool(p)
    p.show(has_pi_cycle(v, X) & pareto_improvable(v, X))
    for step in (rings_have_cycle, basic_cycle_improves, cycle_is_edge_set, edge_set_improves):
        p.instance(step)


@lemma(
    "4.1",
    "Any n >= 2 nice cancelable agents have an EFX allocation that leaves at most n - 2 goods, unenvied",
    note="n is the headcount. Additive valuations are nice cancelable by A.2.",
    erratum=Erratum(
        "The condition n >= 2 is left out. For a single agent the theorem would promise at most -1 unallocated goods. "
        "For every other n it holds as printed.",
        [one_agent],
        kind="misprint",
    ),
)
def almost_full(p: Proof) -> None:
    v = p.profile()
    X = variable("X", ALLOCATION)
    p.assume(all_nice_cancelable(v), HEADCOUNT >= 2)
    p.show(exists(X, efx(v, X) & (size(pool(X)) <= HEADCOUNT - 2) & pool_unenvied(v, X)))
    with by_progress(p, HEADCOUNT - 1) as strict:
        p.apply(progress, v=strict)
        p.apply(pareto_is_domination, v=strict)
    p.exhibit(X)
