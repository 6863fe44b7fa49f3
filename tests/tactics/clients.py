"""Lemmas that need one method each. Those that examples/lemmas/true has are not repeated here."""

from efx_symbolic.lemmas import (
    ALLOCATION,
    EMPTY,
    INT,
    REAL,
    additive,
    agents,
    all_goods,
    as_set,
    bundles,
    definition,
    disjoint,
    ef1,
    efx,
    envies,
    everyone,
    exists,
    forall,
    goods,
    is_complete,
    lemma,
    mms_feasible,
    monotone,
    number,
    pareto_improvable,
    pool,
    standard,
    standing,
    strongly_envies,
    submodular,
    variable,
)

(i,), (g,), (S, T) = agents("i"), goods("g"), bundles("S T")
Y, k = variable("Y", ALLOCATION), variable("k", INT)


@definition((INT, REAL))
def halves(f):
    return forall(k, f[k + 1] * 2 <= f[k])


@lemma("three-steps-up", "A rising sequence of integers gains three in three steps")
def three_steps_up(p):
    (f,) = p.fix("f", (INT, INT))
    p.assume(forall(k, f[k] < f[k + 1]))
    p.show(f[number(0, INT)] + 3 <= f[number(3, INT)])


@lemma("three-halvings", "Three halvings leave an eighth")
def three_halvings(p):
    (f,) = p.fix("f", (INT, REAL))
    p.assume(halves(f))
    p.show(f[number(3, INT)] * 8 <= f[number(0, INT)])


@lemma("pairs-cover-twice", "Under submodularity, the three pairs of three sets are worth twice their union")
def pairs_cover_twice(p):
    u, (A, B, C) = p.valuation(), p.bundles("A B C")
    p.assume(monotone(u), submodular(u))
    p.show(u[A + B + C] * 2 <= u[A + B] + u[B + C] + u[A + C])


def adds_up(u):
    """Additive, in other words than the built-in ones."""
    return u[EMPTY].eq(0) & forall([S, g], ~S[g] >> u[S + g].eq(u[S] + u[as_set(g)])) & forall(g, u[as_set(g)] >= 0)


@lemma("adding-cancels", "If goods add up one by one, a whole set cancels")
def adding_cancels(p):
    u, (A, B, C) = p.valuation(), p.bundles("A B C")
    p.assume(adds_up(u), disjoint(A, B, C), u[A + C] < u[B + C])
    p.show(u[A] < u[B])


@lemma("adding-mms-feasible", "If goods add up one by one, the valuation is MMS-feasible")
def adding_mms_feasible(p):
    u = p.valuation()
    p.assume(adds_up(u))
    p.show(mms_feasible(u))


@lemma("crossed-trades", "Two trades in which two sets change sides")
def crossed_trades(p):
    u, (A, B, C, D, E, F) = p.valuation(), p.bundles("A B C D E F")
    p.assume(standard(u), disjoint(A, B, C, D, E, F), u[A + B] < u[C + D], u[C + E] < u[A + F])
    p.show(u[B + E] < u[D + F])


@lemma("envious-gains", "With three agents and a pool good, an envious one can gain, or else nobody need lose")
def envious_gains(p):
    v, X, (a, b, c), (good,) = p.profile(), p.allocation(), p.agents("a b c"), p.goods("g")
    p.assume(everyone(a, b, c), standing(v), efx(v, X), pool(X)[good], envies(v, X, a, X[b]))
    p.show(exists(Y, efx(v, Y) & (v[a][X[a]] < v[a][Y[a]])) | pareto_improvable(v, X))


@lemma("favourite-sets", "Each agent has a favourite set")
def favourite_sets(p):
    v = p.profile()
    p.show(forall(i, exists(S, forall(T, v[i][T] <= v[i][S]))))


@lemma("ef1-prop1-three", "A complete EF1 allocation is PROP1 for three additive agents")
def ef1_prop1_three(p):
    v, X, (M,) = p.profile(), p.allocation(), p.bundles("M")
    p.assume(everyone(*p.agents("a b c")), forall(i, additive(v[i])), all_goods(M), is_complete(X), ef1(v, X))
    p.show(forall(i, (v[i][M] <= v[i][X[i]] * 3) | exists(g, ~X[i][g] & (v[i][M] <= v[i][X[i] + g] * 3))))


@lemma("chooser-envies-nobody", "The cutter does not strongly envy, and the chooser does not envy at all")
def chooser_envies_nobody(p):
    v, (a, b) = p.profile(), p.agents("a b")
    p.assume(everyone(a, b), monotone(v[a]))
    p.show(exists(Y, is_complete(Y) & ~envies(v, Y, b, Y[a]) & ~strongly_envies(v, Y, a, Y[b])))


@lemma("good-by-good", "If no good adds more than its price, no bundle is worth more than its price")
def good_by_good(p):
    u, w, (A,) = p.valuation("u"), p.valuation("w"), p.bundles("A")
    p.assume(monotone(u), additive(w), forall([S, g], u[S + g] <= u[S] + w[as_set(g)]))
    p.show(u[A] <= w[A])
