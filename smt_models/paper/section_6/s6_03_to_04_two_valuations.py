"""Theorem 6.3: any number of agents, each with one of two valuations."""

from smt_models.foundations.cycle_paths import pair
from smt_models.foundations.domination import order_exists, pareto_is_domination, undominated
from smt_models.paper.section_2.s2_06_to_11_champions import champion_exists, has_discard_set, with_pool_good
from smt_models.paper.section_3.s3_01_to_02_champion_graph import envy_edge
from smt_models.paper.section_3.s3_05_to_07_improvement import (
    basic_cycle_improves,
    cycle_is_edge_set,
    edge_set_improves,
    self_champion,
    two_edges,
)
from smt_models.paper.section_3.s3_10_to_14_new_edges import first_edge, predecessor_has_no_edge, tops_exist
from smt_models.prelude import *

a, b, c, x = agents("a b c x")
C, succ, T = variable("C", GROUP), variable("succ", SUCCESSOR), variable("T", SET_FOR_EACH)
_TWO = (tie_free([1, 2]), tie_free([2, 1]))


@definition(PROFILE, VALUATION, VALUATION)
def two_valuations(v: Term, u: Term, w: Term) -> Term:
    """Each agent has the valuation u or w. They may be equal, and one may be nobody's."""
    return forall(x, v[x].eq(u) | v[x].eq(w))


@definition(PROFILE, ALLOCATION, AGENT)
def is_poorest(v: Term, X: Term, i: Term) -> Term:
    """Nobody with i's valuation has a worse bundle: i is the paper's a_0 or b_0."""
    return forall(x, v[x].eq(v[i]) >> (v[i][X[i]] <= v[i][X[x]]))


@lemma(
    "6.4",
    "Championship passes to a poorer agent with the same valuation",
    note="So do envy and being most envious, and every kind of championship is covered.",
)
def propagates_backward(p: Proof) -> None:
    v, X, (i, j) = p.profile(), p.allocation(), p.agents("i j")
    (S, H), (g,) = bundles("S H"), goods("g")
    p.assume(v[j].eq(v[i]), v[j][X[j]] <= v[j][X[i]])
    envy = forall(S, envies(v, X, i, S) >> envies(v, X, j, S))
    most = forall(S, most_envious(v, X, i, S) >> most_envious(v, X, j, S))
    basic = forall([x, g], champions(v, X, i, x, g) >> champions(v, X, j, x, g))
    general = forall([x, H, S], champions_with(v, X, i, x, H, S) >> champions_with(v, X, j, x, H, S))
    p.show(envy & most & basic & general)
    p.have(envy)
    p.have(most, most_envious)


@lemma("6.3/poorest", "The poorest agent with i's valuation is most envious of whatever i is")
def poorest_follows(p: Proof) -> None:
    v, X, (i, j), (S,) = p.profile(), p.allocation(), p.agents("i j"), p.bundles("S")
    p.assume(is_poorest(v, X, j))
    p.show((v[i].eq(v[j]) & most_envious(v, X, i, S)) >> most_envious(v, X, j, S))
    with p.proving(p.goal):
        p.apply(propagates_backward, by=[is_poorest])


@lemma("6.3/poorest-exists", "Each valuation that occurs has a poorest agent")
def poorest_exists(p: Proof) -> None:
    v, X, (i,) = p.profile(), p.allocation(), p.agents("i")
    p.show(exists(a, v[a].eq(v[i]) & is_poorest(v, X, a)))
    p.extremal(a, v[a].eq(v[i]), lambda one, other: v[i][X[one]] < v[i][X[other]])
    p.exhibit(a, by=[is_poorest])


@lemma("6.3/envy", "A champion whom her target envies is on a PI cycle")
def envy_closes_cycle(p: Proof) -> None:
    (v, X, g), _ = with_pool_good(p), p.agents("a b")
    p.assume(a.ne(b))
    p.show((champions(v, X, a, b, g) & envies(v, X, b, X[a])) >> has_pi_cycle(v, X))
    with p.proving(p.goal):
        (D,) = bundles("D")
        p.obtain(p.apply(has_discard_set, i=a, S=X[b] + g).args[1], D)
        p.apply(envy_edge, i=b, j=a)
        p.apply(two_edges, added=EMPTY, removed=EMPTY, released=D)


@lemma("6.3/good-cycle", "If the two poorest agents form a good g-cycle, they form a PI cycle")
def poorest_pair(p: Proof) -> None:
    (v, X, g), _ = with_pool_good(p), p.agents("a b")
    p.assume(two_valuations(v, v[a], v[b]), is_poorest(v, X, a), is_poorest(v, X, b), a.ne(b))
    p.example(agents=2, goods=2, v=_TWO, X=(1, 0), g=1, a=0, b=1)

    def good_edge_to(i: Term, j: Term) -> Term:
        return champions(v, X, i, j, g) & ~envies(v, X, i, X[j]) & ~champions(v, X, i, i, g)

    p.show((good_edge_to(a, b) & good_edge_to(b, a)) >> has_pi_cycle(v, X))
    with p.proving(p.goal):
        p.obtain(p.apply(pair, a, b))
        p.have(is_good_cycle(v, X, g, C, succ), is_good_cycle)
        p.obtain(p.apply(tops_exist))
        bottom, given_up = X[a] - T[a], X[b] - T[b]

        # Some c has a B_a-edge into b. So has the poorest agent with c's valuation, and that cannot be b.
        p.obtain(p.apply(first_edge, i=a), c)
        p.apply(predecessor_has_no_edge, k=b, j=b)
        for poorest in (a, b):
            p.apply(poorest_follows, i=c, j=poorest, S=X[b] - given_up + bottom)
        p.have(bottom_edge(v, X, T, a, a, b), two_valuations)

        splits = p.have(decomposes(v, X, b, a, g, T[a]), are_tops)
        kept = p.have((X[a] + g - bottom).eq(T[a] + g), splits, pool(X)[g], only=True)
        p.have(is_discard_set(v, X, b, X[a] + g, bottom), kept, splits, only=True)
        p.apply(two_edges, a=b, b=a, added=bottom, removed=given_up, released=bottom)


@lemma(
    "6.3",
    "With two valuations, an EFX allocation that leaves a good has a Pareto improvement",
    note="Read under the paper's standing assumption that valuations are non-degenerate, and with 'partial' meaning "
    "that a good is left; 6.3/with-ties shows why. All agents may have the same valuation, a case "
    "that the printed proof passes over.",
)
def two_valuations_improve(p: Proof) -> None:
    v, (u, w), X, (g,) = p.profile(), p.fix("u w", VALUATION), p.allocation(), goods("g")
    p.assume(standing(v), two_valuations(v, u, w), efx(v, X), pool(X).ne(EMPTY))
    p.example(agents=3, goods=2, v=(*_TWO, _TWO[0]), u=_TWO[0], w=_TWO[1])
    p.show(pareto_improvable(v, X))
    p.obtain(exists(g, pool(X)[g]))
    d, anyone = agents("d anyone")
    p.obtain(p.apply(poorest_exists, i=anyone), a)
    p.obtain(p.apply(champion_exists, j=a), c)
    p.obtain(p.apply(poorest_exists, i=c), b)
    p.obtain(p.apply(champion_exists, j=b), d)
    for champion, target in ((c, a), (d, b)):
        for poorest in (a, b):
            p.apply(poorest_follows, i=champion, j=poorest, S=X[target] + g)
    selfish = champions(v, X, a, a, g) | champions(v, X, b, b, g)
    with p.proving(selfish >> pareto_improvable(v, X)):
        p.instance(self_champion, j=a), p.instance(self_champion, j=b)
        p.apply(basic_cycle_improves)
    with p.proving(~selfish >> pareto_improvable(v, X)):
        p.have(v[a].ne(v[b]) & two_valuations(v, v[a], v[b]), two_valuations)
        p.have(champions(v, X, a, b, g) & champions(v, X, b, a, g), two_valuations)
        p.apply(envy_closes_cycle), p.apply(envy_closes_cycle, a=b, b=a)
        p.apply(poorest_pair)
        p.apply(cycle_is_edge_set), p.apply(edge_set_improves)


@lemma(
    "6.3/existence",
    "Agents with at most two nice cancelable valuations have a complete EFX allocation",
    note="Ties are allowed. Agents with the same valuation break them in the same way, which Lemma A.1 does not say.",
)
def two_valuations_exist(p: Proof) -> None:
    v, (u, w) = p.profile(), p.fix("u w", VALUATION)
    X, rank = variable("X", ALLOCATION), variable("rank", ORDER)
    p.assume(all_nice_cancelable(v), two_valuations(v, u, w))
    p.example(agents=3, goods=2, v=(*_TWO, _TWO[0]), u=_TWO[0], w=_TWO[1])
    p.show(exists(X, efx(v, X) & pool(X).eq(EMPTY)))
    strict_u, strict_w = variables("strict_u strict_w", VALUATION)
    for old, new in ((u, strict_u), (w, strict_w)):
        breaks_ties = exists(new, nice_cancelable(old) >> (standard(new) & respects(new, old)))
        p.obtain(p.have(breaks_ties, nice_cancelable, only=True))
    strict = p.function("strict", x, ite(v[x].eq(u), strict_u, strict_w))
    refines = p.have(forall(x, standard(strict[x]) & respects(strict[x], v[x])), all_nice_cancelable, two_valuations)
    p.have(standing(strict) & two_valuations(strict, strict_u, strict_w), two_valuations)
    p.obtain(p.apply(order_exists))
    p.obtain(p.apply(undominated, strict, rank))
    p.apply(pareto_is_domination, v=strict)
    p.instance(two_valuations_improve, strict, strict_u, strict_w)
    p.have(efx(v, X), efx(strict, X), refines, efx, respects, strongly_prefers, only=True)
    p.exhibit(X)
