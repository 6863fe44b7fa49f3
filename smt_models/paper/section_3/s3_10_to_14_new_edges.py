"""Section 3.1: the edges that a good g-cycle of any length brings with it."""

from smt_models.foundations.cycle_paths import predecessor
from smt_models.foundations.rules import cancel_set, most_envious_envies, someone_is_most_envious
from smt_models.paper.section_2.s2_06_to_11_champions import (
    champion_decomposes,
    good_pair_example,
    keeps_the_good,
    own_top_is_better,
    with_pool_good,
)
from smt_models.prelude import *

a, h, i, j, k = agents("a h i j k")
C, succ, T = variable("C", GROUP), variable("succ", SUCCESSOR), variable("T", SET_FOR_EACH)

ANY_TOPS = "For every choice of the tops T, which exist by 3.10/tops. The bottom B_j is X[j] - T[j]."


def with_good_cycle(p: Proof, on_it: str = "", *, tops: bool = True) -> tuple[Term, Term, Term]:
    """A good g-cycle, its tops, and the named agents on it."""
    v, X, g = with_pool_good(p)
    p.fix("C", GROUP), p.fix("succ", SUCCESSOR)
    p.assume(is_good_cycle(v, X, g, C, succ))
    if tops:
        p.fix("T", SET_FOR_EACH)
        p.assume(are_tops(v, X, g, C, succ, T))
    p.assume(*(C[agent] for agent in p.agents(on_it)))
    good_pair_example(p, C=(True, True, False), succ=(1, 0, 2), **({"T": (0b1, 0b100, 0)} if tops else {}))
    return v, X, g


def bottom_of(X: Term, j: Term) -> Term:
    return X[j] - T[j]


@lemma("3.9/next", "A member of a good cycle champions the next, who is someone else, and does not envy her")
def next_agent(p: Proof) -> None:
    v, X, g = with_good_cycle(p, "i", tops=False)
    calm = ~envies(v, X, i, X[succ[i]])
    p.show(is_cycle(C, succ) & C[succ[i]] & succ[i].ne(i) & champions(v, X, i, succ[i], g) & calm)
    p.qed(is_good_cycle(v, X, g, C, succ), C[i], is_good_cycle, is_cycle, is_cycle_set, only=True)


@lemma("3.10", "Every edge of a good cycle decomposes its target", note="For every choice of the discard set D.")
def decomposes_next(p: Proof) -> None:
    v, X, g = with_good_cycle(p, "i", tops=False)
    D = variable("D", SET)
    splits = ~D[g] & decomposes(v, X, i, succ[i], g, X[succ[i]] - D)
    always = forall(D, is_discard_set(v, X, i, X[succ[i]] + g, D) >> splits)
    p.show(champions(v, X, i, succ[i], g) & always)
    p.apply(next_agent)
    with p.proving(always):
        p.apply(keeps_the_good, j=succ[i])


@lemma("3.10/tops", "A good g-cycle has tops")
def tops_exist(p: Proof) -> None:
    v, X, g = with_good_cycle(p, tops=False)
    p.show(exists(T, are_tops(v, X, g, C, succ, T)))
    top, enters = variable("top", SET), C[i] & succ[i].eq(j)
    p.have(is_cycle_set(C, succ), is_good_cycle(v, X, g, C, succ), is_good_cycle, is_cycle, only=True)
    *_, one_to_one = p.unfold(is_cycle_set(C, succ))
    with p.proving(forall([i, j], enters >> exists(top, decomposes(v, X, i, j, g, top)))) as each_edge:
        p.apply(next_agent)
        p.apply(champion_decomposes)
    with p.proving(forall(j, exists(top, forall(i, enters >> decomposes(v, X, i, j, g, top))))) as each_agent:
        p.qed(each_edge, one_to_one, only=True)
    p.qed(p.have(are_tops(v, X, g, C, succ, T), p.choose(T, each_agent), are_tops, only=True), only=True)


@lemma(
    "3.11",
    "Whoever does not envy j is no (B_j|o)-champion of j",
    note="For any part B of X_j. The second half shows that it holds even without Definition 3.1's side conditions.",
)
def no_edge_with_own_bottom(p: Proof) -> None:
    v, X, (i, j), (B,) = p.profile(), p.allocation(), p.agents("i j"), p.bundles("B")
    p.assume(standing(v), subset(B, X[j]), ~envies(v, X, i, X[j]))
    p.show(~champions_with(v, X, i, j, B, B) & ~most_envious(v, X, i, X[j] - B + B))
    p.have((X[j] - B + B).eq(X[j]))
    p.apply(most_envious_envies, S=X[j])


@lemma("3.12/halves", "On a good g-cycle a bundle is its top and its bottom")
def halves(p: Proof) -> None:
    v, X, g = with_good_cycle(p, "j")
    whole = (T[j] + bottom_of(X, j)).eq(X[j]) & (X[j] - bottom_of(X, j)).eq(T[j])
    p.show(subset(T[j], X[j]) & whole & exists(h, decomposes(v, X, h, j, g, T[j])))
    p.apply(next_agent, i=j)
    p.obtain(p.apply(predecessor), h)
    p.have(decomposes(v, X, h, j, g, T[j]), are_tops)
    p.have(whole, p.have(subset(T[j], X[j])), only=True)


@lemma("3.12/next-top", "A member of a good cycle prefers the next top to any other, whatever is added to both")
def prefers_next_top(p: Proof) -> None:
    (v, X, g), (B,) = with_good_cycle(p, "k j"), p.bundles("B")
    p.assume(j.ne(succ[k]), disjoint(T[j], B), disjoint(T[succ[k]], B))
    p.show(v[k][T[j] + B] < v[k][T[succ[k]] + B])
    p.have(decomposes(v, X, k, succ[k], g, T[succ[k]]), are_tops)
    p.have(~champions(v, X, k, j, g), is_good_cycle)
    p.obtain(p.apply(halves).args[1])
    p.apply(own_top_is_better, i=k, j=succ[k], k=j, a=h, Tj=T[succ[k]], Tk=T[j])
    p.apply(cancel_set, v[k], T[j], T[succ[k]], B)


@lemma(
    "3.12",
    "On a good g-cycle the predecessor of i has no B_i-edge into the cycle",
    note=f"k is the predecessor, so i is succ[k]. {ANY_TOPS}",
)
def predecessor_has_no_edge(p: Proof) -> None:
    v, X, _ = with_good_cycle(p, "k j")
    B = bottom_of(X, succ[k])
    p.show(~bottom_edge(v, X, T, k, succ[k], j))
    p.apply(next_agent, i=k)
    p.apply(no_edge_with_own_bottom, i=k, j=succ[k], B=B)
    with p.proving(bottom_edge(v, X, T, k, succ[k], j) >> j.eq(succ[k])):
        p.apply(halves)
        p.apply(halves, j=succ[k])
        p.have(disjoint(T[j], B) & disjoint(T[succ[k]], B))
        p.apply(most_envious_envies, i=k, S=T[j] + B)
        p.instance(prefers_next_top, B=B)


@lemma("3.13/discover", "If k would accept another top with B_i, some B_i-edge enters her successor")
def discover(p: Proof) -> None:
    v, X, _ = with_good_cycle(p, "i k j")
    B = bottom_of(X, i)
    p.assume(i.ne(succ[k]), j.ne(succ[k]), disjoint(T[j], B), v[k][X[k]] <= v[k][T[j] + B])
    p.show(exists(a, bottom_edge(v, X, T, a, i, succ[k])))
    p.apply(next_agent, i=k)
    p.apply(halves, j=succ[k])
    apart = p.have(disjoint(X[i], X[succ[k]]), efx(v, X), i.ne(succ[k]), efx, is_allocation, only=True)
    well_formed = disjoint(B, X[succ[k]]) & subset(bottom_of(X, succ[k]), X[succ[k]])
    p.have(well_formed & disjoint(T[succ[k]], B), apart, subset(T[succ[k]], X[succ[k]]), only=True)
    p.apply(prefers_next_top, B=B)
    p.have(envied(v, X, T[succ[k]] + B), envied)
    p.obtain(p.apply(someone_is_most_envious, S=T[succ[k]] + B).args[1], a)
    p.exhibit(a)


@lemma("3.13", "Some B_i-edge enters the agent who follows i on a good cycle", note=ANY_TOPS)
def first_edge(p: Proof) -> None:
    v, X, _ = with_good_cycle(p, "i")
    p.show(exists(a, bottom_edge(v, X, T, a, i, succ[i])))
    p.apply(next_agent)
    p.apply(halves, j=i)
    p.apply(discover, k=i, j=i)


@lemma(
    "3.14",
    "If k has a B_i-edge inside a good g-cycle, her successor has a (B_i|o)-champion",
    note=f"The printed proof omits that k's successor is not i, which 3.12 gives. {ANY_TOPS}",
)
def next_edge(p: Proof) -> None:
    v, X, _ = with_good_cycle(p, "i j k")
    p.assume(bottom_edge(v, X, T, k, i, j))
    p.show(exists(a, bottom_edge(v, X, T, a, i, succ[k])))
    with p.proving(j.ne(succ[k]) >> p.goal):
        p.apply(predecessor_has_no_edge)
        p.apply(halves)
        p.apply(most_envious_envies, i=k, S=T[j] + bottom_of(X, i))
        p.apply(discover)
