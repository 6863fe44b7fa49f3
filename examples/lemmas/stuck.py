from efx_symbolic.lemmas import Proof, disjoint, lemma, standard


@lemma("two-trades", "Two good trades are good together")
def two_trades(p: Proof) -> None:
    u = p.valuation()
    A, B, C, D = p.bundles("A B C D")
    p.assume(standard(u), disjoint(A, B, C, D), u[A] < u[B], u[C] < u[D])
    p.show(u[A + C] < u[B + D])
