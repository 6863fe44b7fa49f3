"""The sets of the case vip = 2, which come from removing goods of least marginal value.

By Lemma A.4 the stages of that removal are the best subsets of each size, and that is how they are named here.
"""

from smt_models.definitions.valuation_classes import least_marginal
from smt_models.foundations.counting import size_without
from smt_models.foundations.rules import subset_is_worth_no_more
from smt_models.paper.appendix.a_04_greedy import best_of_its_size, larger, step
from smt_models.prelude import *

R, W, Z = bundles("R W Z")
c, x = goods("c x")


@lemma("5.1/envy/vip-2/sets/smaller", "A best subset of its size is no worse than any smaller subset")
def beats_smaller_sets(p: Proof) -> None:
    u, (T, Z, S) = p.valuation(), p.bundles("T Z S")
    p.assume(monotone(u), best_of_its_size(u, T, Z), subset(S, T), size(S) <= size(Z))
    p.show(u[S] <= u[Z])
    p.have(subset(S, S) & subset(Z, T), best_of_its_size)
    fits = subset(S, R) & subset(R, T) & (size(R) <= size(Z))
    largest = p.extremal(R, fits, lambda large, small: size(small) < size(large))
    with p.proving((size(R) < size(Z)) >> FALSE):
        p.instance(larger, Z=Z, S=R)
        p.obtain(exists(x, Z[x] & ~R[x]))
        p.instance(largest, R + x)
    p.apply(subset_is_worth_no_more, S=S, T=R)
    p.qed(best_of_its_size)


def is_last_removal(u: Term, rival: Term, T: Term, threshold: Term, Z: Term, c: Term) -> Term:
    """Removing c, the least valued good of Z+c, is what ends the rival's strong envy."""
    ends_envy = strongly_prefers(rival, Z + c, threshold) & ~strongly_prefers(rival, Z, threshold)
    return all_of([subset(Z, T), T[c], ~Z[c], ends_envy, ~strongly_prefers(u, Z + c, Z)])


@lemma(
    "5.1/envy/vip-2/sets/removal",
    "Removal until a rival's strong envy ends keeps the value of each set that is no larger than those she envies",
    note="The paper prints that Z is better than Z+c less any good. For the good c they are the same set.",
)
def removal_ends(p: Proof) -> None:
    u, rival, (T, threshold, S) = p.valuation(), p.valuation("rival"), p.bundles("T threshold S")
    no_larger = forall(R, (subset(R, T) & (rival[threshold] < rival[R])) >> (size(S) <= size(R)))
    p.assume(standard(u), strongly_prefers(rival, T, threshold), subset(S, T), no_larger)
    p.example(agents=1, goods=3, u=tie_free([1, 2, 4]), rival=tie_free([1, 2, 0]), T=0b011, threshold=0b100, S=0b001)
    p.show(exists([Z, c], is_last_removal(u, rival, T, threshold, Z, c) & (u[S] <= u[Z])))
    p.have(best_of_its_size(u, T, T), best_of_its_size, subset_is_worth_no_more)
    last = p.smallest(W, best_of_its_size(u, T, W) & strongly_prefers(rival, W, threshold))
    p.obtain(exists(x, W[x] & (rival[threshold] < rival[W - x])), by=[strongly_prefers])
    least = p.extremal(c, W[c], lambda cheap, dear: u[W - dear] < u[W - cheap])
    same = p.have((W - c + c).eq(W), W[c], only=True)
    p.have(least_marginal(u, W - c + c, c), W[c], same, least, least_marginal, only=True)
    p.have(~strongly_prefers(u, W - c + c, W - c), same, least, strongly_prefers, only=True)
    p.have(subset(W, T), best_of_its_size(u, T, W), best_of_its_size, only=True)
    p.have(
        all_of([subset(W - c, W), ~subset(W, W - c), subset(W - c, T), T[c], ~(W - c)[c]]),
        W[c],
        subset(W, T),
        only=True,
    )
    p.apply(step, Z=W - c, g=c)
    p.instance(last, W - c)
    sizes = [p.apply(size_without, S=W, g=good) for good in (x, c)]
    inside = p.have(subset(W - x, T), subset(W, T), only=True)
    p.have(
        size(S) <= size(W - c), p.instance(no_larger, W - x), inside, rival[threshold] < rival[W - x], *sizes, only=True
    )
    p.apply(beats_smaller_sets, Z=W - c)
    p.exhibit(W - c, c)
