"""Definition 3.15 to Corollary 3.18: each bottom of a good cycle labels a good edge or an external one."""

from smt_models.foundations.cycle_paths import further, path_further
from smt_models.foundations.rules import cancel_set, most_envious_envies
from smt_models.paper.section_3 import s3_10_to_14_new_edges as new_edges
from smt_models.paper.section_3.s3_10_to_14_new_edges import ANY_TOPS, with_good_cycle
from smt_models.prelude import *

v, X = variable("v", PROFILE), variable("X", ALLOCATION)
(g,) = goods("g")
C, succ, T = variable("C", GROUP), variable("succ", SUCCESSOR), variable("T", SET_FOR_EACH)
a, h, i, j, k = agents("a h i j k")


defined(
    "3.15",
    "Good and external edges",
    *(is_good_edge, is_external_edge, on_path),
    note="The three agents need not differ; 3.15/repeated-agent shows why. A path includes its ends, and the path "
    "from j to j is j alone, which is the reading that makes Theorem 3.16 strongest.",
)


register(
    Computed(
        "3.15/repeated-agent",
        "Theorem 3.16 needs a good B_k-edge to be allowed to start at k",
        agents=2,
        goods=5,
        values={
            v: (tie_free([3, 3, 5, 0, 2]), tie_free([5, 0, 3, 3, 2])),
            **{X: (0b11, 0b1100), g: 4, C: (True, True), succ: (1, 0), T: (0b1, 0b100)},
        },
        claim=all_of(
            [
                standing(v) & efx(v, X) & pool(X)[g],
                is_good_cycle(v, X, g, C, succ) & are_tops(v, X, g, C, succ, T),
                ~exists([i, k, j], is_external_edge(v, X, C, T, i, k, j)),
                forall([i, k, j], is_good_edge(v, X, C, succ, T, i, k, j).eq(i.eq(k) & j.eq(succ[k]))),
            ]
        ),
        note="A good cycle of two agents, and nobody else.",
    )
)


@lemma("3.16", "Every bottom on a good cycle labels a good edge or an external one", note=ANY_TOPS)
def good_or_external_edge(p: Proof) -> None:
    v, X, _ = with_good_cycle(p, "k")
    p.show(exists([i, j], is_good_edge(v, X, C, succ, T, i, k, j) | is_external_edge(v, X, C, T, i, k, j)))

    def leads_to_edge(h: Term) -> Term:
        return C[h] & exists(i, bottom_edge(v, X, T, i, k, succ[h]))

    # Of the agents whose successor has a B_k-edge coming in, h is the last, counting from k.
    p.apply(new_edges.first_edge, i=k)
    last = p.extremal(h, leads_to_edge(h), lambda late, early: further(succ, k, late, early))
    edge = p.obtain(leads_to_edge(h).args[1], a)
    p.apply(new_edges.next_agent, i=h)
    continues = p.have(C[a] >> leads_to_edge(a), p.instance(new_edges.next_edge, i=k, j=succ[h], k=a))
    facts = continues, p.instance(last, a), p.instance(path_further, b=h), is_cycle(C, succ)
    either = is_good_edge(v, X, C, succ, T, a, k, succ[h]) | is_external_edge(v, X, C, T, a, k, succ[h])
    p.qed(p.have(either, *facts, edge, C[k], C[h], C[succ[h]], only=True), only=True)


@lemma(
    "3.17",
    "A (B_j|o)-champion of k who does not envy k prefers B_j to B_k",
    note="For any sets Bj and Bk that make such an edge, bottoms or not.",
)
def prefers_gained_bottom(p: Proof) -> None:
    v, X, (i, k), (Bj, Bk) = p.profile(), p.allocation(), p.agents("i k"), p.bundles("Bj Bk")
    p.assume(standing(v), champions_with(v, X, i, k, Bj, Bk), ~envies(v, X, i, X[k]))
    p.example(agents=2, goods=2, v=(tie_free([1, 2]),) * 2, X=(0b1, 0), i=0, k=0, Bj=0b10, Bk=0b1)
    p.show(v[i][Bk] < v[i][Bj])
    top = X[k] - Bk
    p.have((Bk + top).eq(X[k]) & (Bj + top).eq(top + Bj))
    p.apply(most_envious_envies, S=top + Bj)
    p.apply(cancel_set, v[i], Bk, Bj, top)


@lemma(
    "3.18",
    "An outsider with a B_k-edge for every k on a good g-cycle envies someone on it",
    note=ANY_TOPS,
)
def no_single_outsider(p: Proof) -> None:
    v, X, g = with_good_cycle(p)
    p.agents("a")
    source_of_all = forall(k, C[k] >> exists(j, is_external_edge(v, X, C, T, a, k, j)))
    p.show(source_of_all >> exists(j, C[j] & envies(v, X, a, X[j])))
    with p.proving(p.goal):
        p.have(exists(k, C[k]), is_good_cycle(v, X, g, C, succ), is_good_cycle, is_cycle, is_cycle_set, only=True)
        worst = p.extremal(
            k, C[k], lambda one, other: v[a][new_edges.bottom_of(X, one)] < v[a][new_edges.bottom_of(X, other)]
        )
        p.obtain(p.apply(source_of_all, k))
        p.instance(worst, j)
        p.instance(prefers_gained_bottom, i=a, k=j, Bj=new_edges.bottom_of(X, k), Bk=new_edges.bottom_of(X, j))
