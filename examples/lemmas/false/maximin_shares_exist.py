# This is false, and a counterexample takes nine goods.
from efx_symbolic.lemmas import AGENT, ALLOCATION, Proof, additive, everyone, exists, forall, fresh, is_complete, lemma


@lemma("maximin-shares-exist", "Three additive agents can all have their maximin shares")
def maximin_shares_exist(p: Proof) -> None:
    v, (i, j), (X, split) = p.profile(), fresh("i j", AGENT), fresh("X split", ALLOCATION)
    p.assume(everyone(*p.agents("a b c")), forall(i, additive(v[i])))
    has_her_share = forall(split, is_complete(split) >> exists(j, v[i][split[j]] <= v[i][X[i]]))
    p.show(exists(X, is_complete(X) & forall(i, has_her_share)))
