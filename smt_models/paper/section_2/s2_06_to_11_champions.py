"""Section 2.3: champions, tops and bottoms."""

from smt_models.foundations.rules import cancel_good, no_ties, someone_is_most_envious, subset_is_worth_no_more, witness
from smt_models.prelude import *

D, K = bundles("D K")


defined(
    "2.6",
    "Champions and discard sets",
    *(champions, most_envious, safe, is_discard_set),
    note="The paper fixes one discard set. Here one in a hypothesis is arbitrary, and one in a conclusion is chosen.",
)
defined("2.7", "Tops and bottoms", decomposes)


def with_pool_good(p: Proof) -> tuple[Term, Term, Term]:
    """What the paper fixes from Section 2.3 on: the valuations, an EFX allocation and a good of its pool."""
    v, X, (g,) = p.profile(), p.allocation(), p.goods("g")
    p.assume(standing(v), efx(v, X), pool(X)[g])
    return v, X, g


def good_pair_example(p: Proof, **values: object) -> None:
    """Agents 0 and 1 form a good cycle for good 4, with the tops {0} and {2}. Agent 2 wants only her own good."""
    v = tuple(map(tie_free, ([3, 3, 5, 0, 2, 0], [5, 0, 3, 3, 2, 0], [0, 0, 0, 0, 0, 1])))
    p.example(agents=3, goods=6, v=v, X=(0b11, 0b1100, 0b100000), g=4, **values)


@lemma("foundations/discard-set", "The most envious agents of a set are those with a discard set of it")
def has_discard_set(p: Proof) -> None:
    v, X, (i,), (S,) = p.profile(), p.allocation(), p.agents("i"), p.bundles("S")
    discards = exists(D, is_discard_set(v, X, i, S, D))
    p.show(most_envious(v, X, i, S).eq(discards))
    with p.proving(most_envious(v, X, i, S) >> discards):
        p.obtain(p.have(unfolded(most_envious(v, X, i, S)), most_envious), K)
        p.have((S - (S - K)).eq(K))
        p.exhibit(S - K)
    with p.proving(discards >> most_envious(v, X, i, S)):
        p.obtain(discards)
        p.apply(witness, K=S - D)


@lemma("2.8", "Every agent has a g-champion")
def champion_exists(p: Proof) -> None:
    (v, X, g), (j,), (i,) = with_pool_good(p), p.agents("j"), agents("i")
    p.show(exists(i, champions(v, X, i, j, g)))
    p.apply(subset_is_worth_no_more, v[j], X[j], X[j] + g)
    p.apply(no_ties, v[j], X[j], X[j] + g)
    p.have(envies(v, X, j, X[j] + g))
    p.apply(someone_is_most_envious, S=X[j] + g)
    p.qed(envied)


@lemma("2.9", "A g-champion who does not envy keeps g", note="For every choice of the discard set D.")
def keeps_the_good(p: Proof) -> None:
    (v, X, g), (i, j), (D,) = with_pool_good(p), p.agents("i j"), p.bundles("D")
    p.assume(is_discard_set(v, X, i, X[j] + g, D), ~envies(v, X, i, X[j]))
    p.show(~D[g] & decomposes(v, X, i, j, g, X[j] - D))
    p.apply(subset_is_worth_no_more, v[i], X[j] + g - D, X[j])
    p.have(~D[g])
    p.have((X[j] + g - D).eq(X[j] - D + g), ~D[g], only=True)


@lemma("2.9/top", "A g-champion who does not envy decomposes")
def champion_decomposes(p: Proof) -> None:
    (v, X, g), (i, j), (T,) = with_pool_good(p), p.agents("i j"), bundles("T")
    p.assume(champions(v, X, i, j, g), ~envies(v, X, i, X[j]))
    p.show(exists(T, decomposes(v, X, i, j, g, T)))
    p.obtain(p.apply(has_discard_set, S=X[j] + g).args[1])
    p.apply(keeps_the_good)
    p.exhibit(X[j] - D)


@lemma("2.10", "Whoever is no g-champion of j prefers her bundle to j's top with g")
def top_is_not_enough(p: Proof) -> None:
    (v, X, g), (i, j, k), (T,) = with_pool_good(p), p.agents("i j k"), p.bundles("T")
    p.assume(~champions(v, X, i, j, g), decomposes(v, X, k, j, g, T))
    p.show(v[i][X[i]] > v[i][T + g])
    p.apply(witness, K=T + g, S=X[j] + g)
    p.apply(no_ties, v[i], X[i], T + g)


@lemma("2.11", "An agent prefers the top that she makes to that of an agent whom she does not champion")
def own_top_is_better(p: Proof) -> None:
    (v, X, g), (i, j, k, a), (Tj, Tk) = with_pool_good(p), p.agents("i j k a"), p.bundles("Tj Tk")
    p.assume(decomposes(v, X, i, j, g, Tj), ~champions(v, X, i, k, g), decomposes(v, X, a, k, g, Tk))
    good_pair_example(p, i=0, j=1, k=0, a=1, Tj=0b100, Tk=0b1)
    p.show(v[i][Tk] < v[i][Tj])
    p.apply(top_is_not_enough, j=k, k=a, T=Tk)
    p.apply(cancel_good, v[i], Tk, Tj)
