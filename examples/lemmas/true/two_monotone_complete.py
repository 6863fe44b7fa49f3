# One agent cuts, and the other chooses.
from efx_symbolic.lemmas import ALLOCATION, EMPTY, Proof, efx, everyone, exists, fresh, lemma, monotone, pool


@lemma("two-monotone-complete", "Two monotone agents have a complete EFX allocation")
def statement(p: Proof) -> None:
    v = p.profile()
    a, b = p.agents("a b")
    (Y,) = fresh("Y", ALLOCATION)
    p.assume(everyone(a, b), monotone(v[a]), monotone(v[b]))
    p.show(exists(Y, efx(v, Y) & pool(Y).eq(EMPTY)))
