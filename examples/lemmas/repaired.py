from efx_symbolic.lemmas import Proof, disjoint, efx, envies, lemma, most_envious, standing


@lemma("gained-half", "A champion prefers the half that she gains")
def gained_half(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    i, k = p.agents("i k")
    top, bottom, other = p.bundles("top bottom other")
    p.assume(standing(v), efx(v, X), X[k].eq(top + bottom), disjoint(top, bottom, other))
    p.assume(most_envious(v, X, i, top + other), ~envies(v, X, i, X[k]))
    p.show(v[i][other] > v[i][bottom])
