from efx_symbolic.lemmas import Proof, disjoint, lemma, standard


@lemma("two-trades", "Two good trades are good together")
def two_trades(p: Proof) -> None:
    u = p.valuation()
    A, B, C, D = p.bundles("A B C D")
    p.assume(standard(u), disjoint(A, B, C, D), u[A] < u[B], u[C] < u[D])
    p.show(u[A + C] < u[B + D])
    p.by_blocks(sets=[B + C])


@lemma("three-trades", "So are three")
def three_trades(p: Proof) -> None:
    u = p.valuation()
    A, B, C, D, E, F = p.bundles("A B C D E F")
    p.assume(standard(u), disjoint(A, B, C, D, E, F), u[A] < u[B], u[C] < u[D], u[E] < u[F])
    p.show(u[A + C + E] < u[B + D + F])
    p.apply(two_trades)
    p.apply(two_trades, A=A + C, B=B + D, C=E, D=F)
