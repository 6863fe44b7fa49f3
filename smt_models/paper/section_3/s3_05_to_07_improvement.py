"""Lemma 3.5 to Remark 3.7: passing bundles round PI cycles is a Pareto improvement."""

from smt_models.foundations.cycle_paths import pair
from smt_models.foundations.domination import efx_is_safe, safe_bundles
from smt_models.kernel.terms import instance
from smt_models.paper.section_2.s2_06_to_11_champions import has_discard_set
from smt_models.paper.section_3.s3_01_to_02_champion_graph import champion_edge, envy_edge
from smt_models.prelude import *

i, j, k = agents("i j k")
(g,) = goods("g")
C, succ, Y = variable("C", GROUP), variable("succ", SUCCESSOR), variable("Y", ALLOCATION)
H, S, D = variables("H S D", SET_FOR_EACH)


def _allocation(p: Proof) -> tuple[Term, Term]:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X))
    return v, X


def _pi_edges(p: Proof, shape: Term) -> tuple[Term, Term]:
    """State that PI edges of this shape give an improvement in which everyone on them gains."""
    v, X = _allocation(p)
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR), p.fix("H S D", SET_FOR_EACH)
    p.assume(shape(C, succ), is_pi(v, X, C, succ, H, S, D))
    rivals, nothing = (tie_free([1, 2]), tie_free([2, 1])), (0, 0)
    p.example(agents=2, goods=2, v=rivals, X=(1, 2), C=(True, True), succ=(1, 0), H=nothing, S=nothing, D=nothing)
    p.show(exists(Y, efx(v, Y) & pareto_dominates(v, Y, X) & forall(i, C[i] >> envies(v, X, i, Y[i]))))
    return v, X


@lemma(
    "3.7",
    "A PI edge set gives a Pareto improvement in which everyone on it gains",
    note="Vertex-disjoint cycles are a set C of agents that `succ` permutes.",
)
def pi_edge_set(p: Proof) -> None:
    v, X = _pi_edges(p, is_cycle_set)

    def kept(i: Term) -> Term:
        return X[succ[i]] - S[i] + H[i] - D[i]

    def origin(i: Term) -> Term:
        """Whose old bundle i draws on."""
        return ite(C[i], succ[i], i)

    inhabited, closed, one_to_one = p.unfold(is_cycle_set(C, succ))
    edges, apart = p.unfold(is_pi(v, X, C, succ, H, S, D))
    owners = p.have(unfolded(is_allocation(X)), efx(v, X), efx, is_allocation, only=True)
    p.function("Y", i, ite(C[i], kept(i), X[i]))
    new = forall(i, Y[i].eq(ite(C[i], kept(i), X[i])))

    # A good that an edge adds, and its source keeps, stays with no old bundle.
    stays = X[origin(j)][g] & ~(C[j] & (S[j][g] | D[j][g]))
    with p.proving(forall([i, j, g], (C[i] & H[i][g] & ~D[i][g]) >> ~stays), keep=False) as is_free:
        edge = p.instance(edges, i)
        with p.proving(~subset(H[i], pool(X)) >> ~stays) as if_released:
            released = p.obtain(exists(k, C[k] & subset(H[i], S[k] + D[k])), by=[edge])
            from_target = p.have(
                X[succ[k]][g] & (S[k][g] | D[k][g]),
                *(C[i], H[i][g], ~D[i][g], released, p.instance(edges, k), p.instance(apart, i, k)),
                only=True,
            )
            one_owner = p.instance(owners, succ[k], origin(j))
            p.qed(from_target, C[k], one_owner, p.instance(closed, k), one_to_one, only=True)
        p.qed(if_released, H[i][g], only=True)
    with p.proving(forall([i, j, g], (i.ne(j) & Y[i][g]) >> ~Y[j][g]), keep=False) as no_good_twice:
        facts = [p.instance(is_free, i, j, g), p.instance(is_free, j, i, g)]
        facts += [p.instance(rule, x) for rule in (new, closed) for x in (i, j)]
        facts += [p.instance(rule, i, j) for rule in (apart, one_to_one)]
        p.qed(i.ne(j), Y[i][g], p.instance(owners, origin(i), origin(j)), *facts, only=True)
    p.have(is_allocation(Y), no_good_twice, is_allocation, only=True)

    gains = p.have(forall(i, C[i] >> (envies(v, X, i, Y[i]) & safe(v, X, Y[i]))), edges, new, only=True)
    with p.proving(forall(i, safe(v, X, Y[i]) & (v[i][Y[i]] >= v[i][X[i]]))) as nobody_loses:
        p.qed(p.apply(efx_is_safe, j=i), gains, p.instance(new, i), only=True)
    p.apply(safe_bundles)
    better = p.have(pareto_dominates(v, Y, X), pareto_dominates, nobody_loses, gains, inhabited, only=True)
    p.qed(efx(v, Y), better, gains, only=True)


@lemma("3.5", "A PI cycle gives a Pareto improvement in which everyone on it gains")
def pi_cycle(p: Proof) -> None:
    _pi_edges(p, is_cycle)
    p.have(is_cycle_set(C, succ), is_cycle(C, succ), is_cycle, only=True)
    p.apply(pi_edge_set)


@lemma("3.5/gain", "An agent on a PI cycle gains in some Pareto improvement")
def gain_on_pi_cycle(p: Proof) -> None:
    (v, X), (i,) = _allocation(p), p.agents("i")
    p.show(on_pi_cycle(v, X, i) >> exists(Y, efx(v, Y) & pareto_dominates(v, Y, X) & (v[i][Y[i]] > v[i][X[i]])))
    with p.proving(p.goal):
        p.obtain(unfolded(on_pi_cycle(v, X, i)), by=[on_pi_cycle])
        p.obtain(p.apply(pi_cycle))


@lemma("3.7/improvable", "A PI edge set gives a Pareto improvement")
def edge_set_improves(p: Proof) -> None:
    v, X = _allocation(p)
    p.show(has_pi_edge_set(v, X) >> pareto_improvable(v, X))
    with p.proving(p.goal):
        p.obtain(unfolded(has_pi_edge_set(v, X)), by=[has_pi_edge_set])
        p.obtain(p.apply(pi_edge_set))
        p.qed(pareto_improvable)


@lemma("3.7/cycle", "A PI cycle is a PI edge set")
def cycle_is_edge_set(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.show(has_pi_cycle(v, X) >> has_pi_edge_set(v, X))
    p.qed(has_pi_cycle, on_pi_cycle, is_cycle, has_pi_edge_set)


def _basic_label(X: Term, H: Term) -> Term:
    return H.eq(EMPTY) | exists(g, pool(X)[g] & H.eq(g))


@lemma("3.2/basic-edge", "The basic edges are the (H|empty)-edges where H is empty or one pool good")
def basic_edge(p: Proof) -> None:
    (v, X), (i, j), (H,) = _allocation(p), p.agents("i j"), p.bundles("H")
    general = _basic_label(X, H) & champions_with(v, X, i, j, H, EMPTY)
    p.show(is_basic_edge(v, X, i, j, H).eq(general))
    as_general = champions(v, X, i, j, g).eq(champions_with(v, X, i, j, as_set(g), EMPTY))
    with p.proving(forall(g, pool(X)[g] >> as_general)) as each_good:
        p.apply(champion_edge)
    p.qed(each_good, p.apply(envy_edge), is_basic_edge, only=True)


@lemma("3.6/exactly", "The cycles of Corollary 3.6 are exactly the PI cycles of basic edges")
def basic_pi_cycles(p: Proof) -> None:
    v, X = _allocation(p)
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR), p.fix("H", SET_FOR_EACH)
    basic = forall(i, C[i] >> (_basic_label(X, H[i]) & S[i].eq(EMPTY)))
    listed, pi = is_basic_pi(v, X, C, succ, H), exists([S, D], is_pi(v, X, C, succ, H, S, D) & basic)
    p.show(listed.eq(pi))
    offered = X[succ[i]] - EMPTY + H[i]
    with p.proving(listed >> pi) as forward:
        edges, apart = p.unfold(listed)
        discard = variable("discard", SET)
        edge = _basic_label(X, H[i]) & disjoint(H[i], X[succ[i]]) & is_discard_set(v, X, i, offered, discard)
        with p.proving(forall(i, exists(discard, C[i] >> edge))) as each_discards:
            reasons = p.apply(basic_edge, j=succ[i], H=H[i]), p.apply(has_discard_set, S=offered)
            p.qed(p.instance(edges, i), *reasons, only=True)
        chosen = p.choose(D, each_discards)
        p.function("S", i, EMPTY)
        nothing = forall(i, S[i].eq(EMPTY))
        wanted = next(conjuncts(unfolded(is_pi(v, X, C, succ, H, S, D))))
        with p.proving(wanted):
            p.qed(C[i], p.instance(chosen, i), p.instance(nothing, i), only=True)
        p.qed(
            p.have(is_pi(v, X, C, succ, H, S, D), wanted, apart, is_pi, only=True),
            p.have(basic, chosen, nothing, only=True),
            only=True,
        )
    with p.proving(pi >> listed) as backward:
        p.obtain(pi)
        edges, apart = p.unfold(is_pi(v, X, C, succ, H, S, D))
        with p.proving(forall(i, C[i] >> is_basic_edge(v, X, i, succ[i], H[i]))) as all_basic:
            reasons = p.apply(basic_edge, j=succ[i], H=H[i]), p.apply(has_discard_set, S=offered)
            p.qed(C[i], p.instance(edges, i), p.instance(basic, i), *reasons, only=True)
        p.qed(all_basic, apart, is_basic_pi, only=True)
    p.qed(forward, backward, only=True)


@lemma(
    "3.6",
    "A cycle of envy edges and champion edges for different pool goods gives a Pareto improvement",
    note="Envy cycles and self-champions are special cases: see 3.6/envy-cycle and 3.6/self-champion.",
)
def basic_cycle_improves(p: Proof) -> None:
    v, X = _allocation(p)
    p.show(has_basic_pi_cycle(v, X) >> (has_pi_cycle(v, X) & pareto_improvable(v, X)))
    with p.proving(p.goal):
        p.obtain(unfolded(has_basic_pi_cycle(v, X)), by=[has_basic_pi_cycle])
        p.obtain(p.apply(basic_pi_cycles).args[1])
        p.obtain(p.have(exists(i, C[i]), is_cycle(C, succ), is_cycle, is_cycle_set, only=True))
        on_cycle = p.have(
            on_pi_cycle(v, X, i), C[i], is_cycle(C, succ), is_pi(v, X, C, succ, H, S, D), on_pi_cycle, only=True
        )
        p.qed(on_cycle, has_pi_cycle, p.apply(cycle_is_edge_set), p.apply(edge_set_improves), only=True)


@lemma("3.6/envy-cycle", "An envy cycle is a basic PI cycle")
def envy_cycle(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR)
    p.assume(is_cycle(C, succ), forall(i, C[i] >> envies(v, X, i, X[succ[i]])))
    p.show(has_basic_pi_cycle(v, X))
    p.function("H", i, EMPTY)
    p.have(is_basic_pi(v, X, C, succ, H), is_basic_pi, is_basic_edge)
    p.qed(has_basic_pi_cycle)


@lemma("3.6/self-champion", "A self-champion for a pool good is a basic PI cycle")
def self_champion(p: Proof) -> None:
    v, X, (j,), (g,) = p.profile(), p.allocation(), p.agents("j"), p.goods("g")
    p.assume(pool(X)[g], champions(v, X, j, j, g))
    p.show(has_basic_pi_cycle(v, X))
    p.function("C", i, i.eq(j)), p.function("succ", i, j), p.function("H", i, as_set(g))
    p.have(C[j])
    p.have(is_cycle(C, succ), is_cycle, is_cycle_set)
    p.have(is_basic_pi(v, X, C, succ, H), is_basic_pi, is_basic_edge)
    p.qed(has_basic_pi_cycle)


@lemma("3.5/two-agents", "A champion edge, and an edge back that adds only what the first releases, are a PI cycle")
def two_edges(p: Proof) -> None:
    v, X, (g,), (a, b) = p.profile(), p.allocation(), p.goods("g"), p.agents("a b")
    added, removed, released = p.bundles("added removed released")
    p.assume(a.ne(b), pool(X)[g], is_discard_set(v, X, a, X[b] + g, released))
    p.assume(champions_with(v, X, b, a, added, removed), subset(added, released - g))
    p.example(agents=2, goods=3, v=(tie_free([1, 2, 0]), tie_free([2, 1, 0])), X=(1, 2), added=0, released=4)
    p.show(has_pi_cycle(v, X))
    dropped = variable("dropped", SET)
    p.obtain(p.apply(has_discard_set, i=b, S=X[a] - removed + added).args[1], dropped)
    p.obtain(p.apply(pair, a, b))
    for name, forth, back in (("H", as_set(g), added), ("S", EMPTY, removed), ("D", released, dropped)):
        labels = p.function(name, i, ite(i.eq(a), forth, back))
        p.have(labels[a].eq(forth) & labels[b].eq(back))
    p.have((X[b] - EMPTY).eq(X[b]), only=True)
    edges, apart = unfolded(is_pi(v, X, C, succ, H, S, D)).args
    for agent in (a, b):
        p.have(instance(edges, (agent,)))
    pi = p.have(is_pi(v, X, C, succ, H, S, D), p.have(edges), p.have(apart), is_pi, only=True)
    p.qed(pi, C[a], is_cycle(C, succ), on_pi_cycle, has_pi_cycle, only=True)
