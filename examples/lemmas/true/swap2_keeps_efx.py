# The bundles stay the same, and nobody loses.
from efx_symbolic.lemmas import AGENT, PROFILE, Proof, definition, efx, envies, forall, fresh, lemma, monotone


@definition(PROFILE)
def all_monotone(v):
    (k,) = fresh("k", AGENT)
    return forall(k, monotone(v[k]))


@lemma("swap2-keeps-efx", "Swapping along a 2-cycle of envy keeps EFX")
def statement(p: Proof) -> None:
    v, X, Y = p.profile(), p.allocation(), p.allocation("Y")
    i, j = p.agents("i j")
    (m,) = fresh("m", AGENT)
    p.assume(all_monotone(v), efx(v, X), envies(v, X, i, X[j]), envies(v, X, j, X[i]))
    p.assume(Y[i].eq(X[j]), Y[j].eq(X[i]), forall(m, (m.ne(i) & m.ne(j)) >> Y[m].eq(X[m])))
    p.show(efx(v, Y))
