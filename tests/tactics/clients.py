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
    distinct,
    ef1,
    efx,
    envies,
    everyone,
    exists,
    forall,
    goods,
    is_complete,
    lemma,
    monotone,
    number,
    standard,
    standing,
    strongly_envies,
    strongly_prefers,
    variable,
)

(i,), (g, h), (S, T) = agents("i"), goods("g h"), bundles("S T")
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


@lemma("additive-in-own-words", "What adds up good by good adds up set by set")
def additive_in_own_words(p):
    u, (A, B) = p.valuation(), p.bundles("A B")
    p.assume(u[EMPTY].eq(0), forall([S, g], ~S[g] >> u[S + g].eq(u[S] + u[as_set(g)])))
    p.assume(forall(g, u[as_set(g)] >= 0), disjoint(A, B))
    p.show(u[A + B].eq(u[A] + u[B]))


@lemma("three-better-goods", "Three better goods are better together")
def three_better_goods(p):
    u, old, new = p.valuation(), p.goods("a b c"), p.goods("x y z")
    p.assume(standard(u), distinct(*old, *new), *(u[as_set(a)] < u[as_set(x)] for a, x in zip(old, new, strict=True)))
    p.show(u[sum(old, EMPTY)] < u[sum(new, EMPTY)])


@lemma("one-gains", "An agent gains by a swap in which another loses")
def one_gains(p):
    v, X, (a, b, c) = p.profile(), p.allocation(), p.agents("a b c")
    p.assume(everyone(a, b, c), standing(v), efx(v, X))
    p.assume(envies(v, X, a, X[b]), v[b][X[c]] < v[b][X[a]], ~strongly_prefers(v[b], X[b], X[a]))
    p.show(exists(Y, efx(v, Y) & (v[a][X[a]] < v[a][Y[a]])))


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
