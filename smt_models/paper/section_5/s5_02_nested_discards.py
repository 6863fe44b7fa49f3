"""Claim 5.2: with the better of two goods, a sole champion can discard more."""

from smt_models.foundations.cores import alone_champions, alone_envies, sole_core
from smt_models.paper.section_2.s2_06_to_11_champions import has_discard_set, keeps_the_good, with_pool_good
from smt_models.prelude import *

Dg, Dh, K, Tg = bundles("Dg Dh K Tg")


def _sole_champion(p: Proof) -> tuple[Term, ...]:
    (v, X, g), (h,), (i, j) = with_pool_good(p), p.goods("h"), p.agents("i j")
    p.assume(pool(X)[h], ~envies(v, X, i, X[j]), alone_champions(v, X, i, j, g), v[i][as_set(h)] < v[i][as_set(g)])
    values = tie_free([6, 5, 0, 3, 2]), tie_free([0, 4, 4, 1, 1])
    p.example(agents=2, goods=5, v=values, X=(0b1, 0b110), g=3, h=4, i=0, j=1)
    return v, X, g, h, i, j


@lemma("5.2/tops", "Each top for the worse good holds a top for the better one", note="Claim 5.2 in terms of tops.")
def nested_tops(p: Proof) -> None:
    v, X, g, h, i, j = _sole_champion(p)
    (Th,) = p.bundles("Th")
    p.assume(decomposes(v, X, i, j, h, Th))
    p.show(exists(Tg, subset(Tg, Th) & decomposes(v, X, i, j, g, Tg)))
    with p.proving(envies(v, X, i, Th + g) & subset(Th + g, X[j] + g)):
        p.use(p.have(~X[j][g] & ~X[j][h], pool(X)[g], pool(X)[h], only=True))
        p.apply("foundations/swap-good", v[i], Th)
    p.obtain(p.apply(sole_core, S=Th + g))
    p.have(envies(v, X, i, K), alone_envies)
    p.apply("foundations/monotone", v[i], K, X[j])
    p.have(K[g])
    p.have((K - g + g).eq(K) & subset(K - g, Th), K[g], subset(K, Th + g), only=True)
    p.exhibit(K - g)


@lemma(
    "5.2/every-choice",
    "Each discard set for the worse good lies in one for the better good",
    note="The proof of Claim 5.2 shows this. Only for g must i be the sole champion.",
)
def nested_for_every_choice(p: Proof) -> None:
    v, X, g, h, i, j = _sole_champion(p)
    p.bundles("Dh")
    p.assume(is_discard_set(v, X, i, X[j] + h, Dh))
    p.show(exists(Dg, is_discard_set(v, X, i, X[j] + g, Dg) & subset(Dh, Dg)))
    p.apply(keeps_the_good, g=h, D=Dh)
    p.obtain(p.apply(nested_tops, Th=X[j] - Dh))
    sets = pool(X)[g], ~Dh[h], is_discard_set(v, X, i, X[j] + h, Dh), subset(Tg, X[j] - Dh)
    p.have((X[j] + g - (X[j] - Tg)).eq(Tg + g) & subset(Dh, X[j] - Tg), *sets, only=True)
    p.exhibit(X[j] - Tg)


@lemma("5.2", "A sole champion's discard set for the worse good can be chosen inside that for the better")
def nested_discard_sets(p: Proof) -> None:
    v, X, g, h, i, j = _sole_champion(p)
    p.assume(alone_champions(v, X, i, j, h))
    discards = is_discard_set(v, X, i, X[j] + h, Dh) & is_discard_set(v, X, i, X[j] + g, Dg)
    p.show(exists([Dh, Dg], discards & subset(Dh, Dg)))
    p.have(champions(v, X, i, j, h), alone_champions)
    p.obtain(p.apply(has_discard_set, S=X[j] + h).args[1], Dh)
    p.obtain(p.apply(nested_for_every_choice))
    p.exhibit(Dh, Dg)
