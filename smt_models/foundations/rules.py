"""The clause schemas of the block calculus about order and envy, each proved from the definitions."""

from collections.abc import Sequence

from smt_models.foundations.moves import move_rules
from smt_models.prelude import *


@lemma("foundations/asymmetric", "Preference is asymmetric")
def asymmetric(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.show(~((u[S] < u[T]) & (u[T] < u[S])))


@lemma("foundations/transitive", "Preference is transitive")
def transitive(p: Proof) -> None:
    u, (A, B, C) = p.valuation(), p.bundles("A B C")
    p.show((u[A] < u[C]) >> ((u[A] < u[B]) | (u[B] < u[C])))


@lemma("foundations/monotone", "A subset is worth no more")
def subset_is_worth_no_more(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(monotone(u))
    p.show(subset(S, T) >> (u[S] <= u[T]))
    p.qed(monotone)


@lemma("foundations/no-ties", "Only equal sets tie")
def no_ties(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(non_degenerate(u))
    p.show((u[S] < u[T]) | (u[T] < u[S]) | (subset(S, T) & subset(T, S)))
    p.qed(non_degenerate)


@lemma("foundations/cancel-good", "Without ties, a common good cancels both ways")
def cancel_good(p: Proof) -> None:
    u, (S, T), (g,) = p.valuation(), p.bundles("S T"), p.goods("g")
    p.assume(standard(u), ~S[g], ~T[g])
    p.show((u[S + g] < u[T + g]).eq(u[S] < u[T]))
    p.have((S + g).eq(T + g) >> S.eq(T))
    p.qed(cancelable, non_degenerate)


@lemma("foundations/cancel-set", "A common set cancels both ways")
def cancel_set(p: Proof) -> None:
    u, (S, T, R) = p.valuation(), p.bundles("S T R")
    p.assume(standard(u), disjoint(S, R), disjoint(T, R))
    p.show((u[S + R] < u[T + R]).eq(u[S] < u[T]))
    (Q,), (g,) = bundles("Q"), goods("g")

    def fails(Q: Term) -> Term:
        return subset(Q, R) & (u[S + Q] < u[T + Q]).ne(u[S] < u[T])

    with p.proving(fails(R) >> ~fails(R)):
        minimal = p.smallest(Q, fails(Q))
        p.have(Q.eq(EMPTY) >> ((S + Q).eq(S) & (T + Q).eq(T)), only=True)
        p.obtain(exists(g, Q[g]))
        p.instance(minimal, Q - g)
        p.have((S + (Q - g) + g).eq(S + Q) & (T + (Q - g) + g).eq(T + Q), Q[g], only=True)
        p.apply(cancel_good, S=S + (Q - g), T=T + (Q - g))


@lemma("foundations/cancel", "A comparison depends only on what the two sets do not share")
def cancel(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(standard(u))
    p.show((u[S] < u[T]).eq(u[S - T] < u[T - S]))
    common = S - (S - T)
    p.have((S - T + common).eq(S) & (T - S + common).eq(T))
    p.apply(cancel_set, S=S - T, T=T - S, R=common)


@lemma("foundations/strong-is-envy", "Strong envy is envy")
def strong_is_envy(p: Proof) -> None:
    u, (S, T) = p.valuation(), p.bundles("S T")
    p.assume(monotone(u))
    p.show(strongly_prefers(u, S, T) >> (u[T] < u[S]))
    (g,) = goods("g")
    with p.proving(p.goal):
        p.obtain(exists(g, u[T] < u[S - g]), by=[strongly_prefers])
        p.apply(subset_is_worth_no_more, S=S - g, T=S)


@lemma("foundations/lower-threshold", "Strong envy survives a lower threshold")
def lower_threshold(p: Proof) -> None:
    u, (S, T, L) = p.valuation(), p.bundles("S T L")
    p.show(strongly_prefers(u, S, T) >> (strongly_prefers(u, S, L) | (u[T] < u[L])))
    p.qed(strongly_prefers)


@lemma("foundations/larger-set", "Strong envy passes to a superset")
def larger_set(p: Proof) -> None:
    u, (S, L, T) = p.valuation(), p.bundles("S L T")
    p.assume(monotone(u), subset(S, L))
    p.show(strongly_prefers(u, S, T) >> strongly_prefers(u, L, T))
    (g,) = goods("g")
    with p.proving(p.goal):
        p.obtain(exists(g, S[g] & (u[T] < u[S - g])), by=[strongly_prefers])
        p.apply(subset_is_worth_no_more, S=S - g, T=L - g)
        p.qed(strongly_prefers)


@lemma("foundations/proper-subset", "Envy of a proper subset is strong envy")
def proper_subset(p: Proof) -> None:
    u, (S, L, T) = p.valuation(), p.bundles("S L T")
    p.assume(monotone(u), subset(S, L))
    p.show(((u[T] < u[S]) & (u[S] < u[L])) >> strongly_prefers(u, L, T))
    (g,) = goods("g")
    with p.proving(p.goal):
        p.have(S.ne(L))
        p.obtain(exists(g, L[g] & ~S[g]))
        p.apply(subset_is_worth_no_more, T=L - g)
        p.qed(strongly_prefers)


@lemma("foundations/one-good", "Nobody strongly envies one good")
def one_good(p: Proof) -> None:
    u, (g,), (T,) = p.valuation(), p.goods("g"), p.bundles("T")
    p.assume(monotone(u))
    p.show(~strongly_prefers(u, as_set(g), T))
    p.apply(subset_is_worth_no_more, S=as_set(g) - g)
    p.qed(strongly_prefers)


@lemma("foundations/core", "An envied set holds an envied subset that nobody strongly envies")
def envied_core(p: Proof) -> None:
    v, X, (S,) = p.profile(), p.allocation(), p.bundles("S")
    (K,) = bundles("K")
    p.assume(envied(v, X, S))
    p.show(exists(K, subset(K, S) & envied(v, X, K) & safe(v, X, K)))
    p.have(subset(S, S))
    minimal = p.smallest(K, subset(K, S) & envied(v, X, K))
    with p.proving(~safe(v, X, K) >> safe(v, X, K)):
        (i,), (g,) = agents("i"), goods("g")
        p.obtain(exists([i, g], K[g] & envies(v, X, i, K - g)), by=[safe, strongly_prefers])
        p.instance(minimal, K - g)
        p.qed(envied)


@lemma("foundations/most-envious-exists", "If anyone envies a set, someone is most envious of it")
def someone_is_most_envious(p: Proof) -> None:
    v, X, (S,) = p.profile(), p.allocation(), p.bundles("S")
    (i,) = agents("i")
    p.show(envied(v, X, S) >> exists(i, most_envious(v, X, i, S)))
    with p.proving(p.goal):
        p.obtain(p.apply(envied_core))
        p.qed(envied, most_envious)


@lemma("foundations/most-envious-envies", "A most envious agent envies the whole set")
def most_envious_envies(p: Proof) -> None:
    v, X, (i,), (S,) = p.profile(), p.allocation(), p.agents("i"), p.bundles("S")
    p.assume(standing(v))
    p.show(most_envious(v, X, i, S) >> envies(v, X, i, S))
    p.qed(most_envious, monotone)


@lemma("foundations/most-envious-witness", "Whoever envies a subset that nobody strongly envies is most envious")
def witness(p: Proof) -> None:
    v, X, (i,), (K, S) = p.profile(), p.allocation(), p.agents("i"), p.bundles("K S")
    p.assume(subset(K, S))
    p.show((safe(v, X, K) & envies(v, X, i, K)) >> most_envious(v, X, i, S))
    p.qed(most_envious)


@lemma("foundations/most-envious-of-more", "A most envious agent of a set is one of each superset")
def most_envious_of_more(p: Proof) -> None:
    v, X, (i,), (S, L) = p.profile(), p.allocation(), p.agents("i"), p.bundles("S L")
    p.assume(subset(S, L))
    p.show(most_envious(v, X, i, S) >> most_envious(v, X, i, L))
    (K,) = bundles("K")
    with p.proving(p.goal):
        p.obtain(exists(K, subset(K, S) & envies(v, X, i, K) & safe(v, X, K)), by=[most_envious])
        p.apply(witness, S=L)


SCHEMAS = {
    "asymmetric": asymmetric,
    "transitive": transitive,
    "monotone": subset_is_worth_no_more,
    "no ties": no_ties,
    "cancel": cancel,
    "strong is envy": strong_is_envy,
    "lower threshold": lower_threshold,
    "larger set": larger_set,
    "proper subset": proper_subset,
    "one good": one_good,
    "someone is most envious": someone_is_most_envious,
    "most envious envies": most_envious_envies,
    "witness": witness,
    "most envious of more": most_envious_of_more,
}


def rules_for(p: Proof, agents: Sequence[Term], moves: Moves | None) -> dict[str, Term]:
    """Cite every rule that the search may instantiate."""
    return {name: p.fact(schema) for name, schema in SCHEMAS.items()} | (move_rules(p, agents, moves) if moves else {})
