# Each of these is false, and a counterexample takes six or seven goods.
from efx_symbolic.lemmas import (
    AGENT,
    ALLOCATION,
    EMPTY,
    Proof,
    additive,
    efx,
    envies,
    everyone,
    exists,
    forall,
    fresh,
    has_basic_pi_cycle,
    is_complete,
    lemma,
    pareto_improvable,
    pool,
    standing,
)


@lemma("three-complete-pareto", "Three additive agents can complete an EFX allocation, and nobody loses")
def three_complete_pareto(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    (i,), (Y,) = fresh("i", AGENT), fresh("Y", ALLOCATION)
    p.assume(everyone(*p.agents("a b c")), forall(i, additive(v[i])), efx(v, X))
    p.show(exists(Y, efx(v, Y) & is_complete(Y) & forall(i, v[i][Y[i]] >= v[i][X[i]])))


@lemma("three-envy-pareto", "Three agents, envy and a pool good: a Pareto improvement")
def three_envy_pareto(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    a, b, c = p.agents("a b c")
    p.assume(everyone(a, b, c), standing(v), efx(v, X), envies(v, X, a, X[b]), pool(X).ne(EMPTY))
    p.show(pareto_improvable(v, X))


@lemma("three-basic-cycle", "Three agents and a pool good: a basic PI cycle")
def three_basic_cycle(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(everyone(*p.agents("a b c")), standing(v), efx(v, X), pool(X).ne(EMPTY))
    p.show(has_basic_pi_cycle(v, X))


@lemma("four-one-good-pareto", "Four agents and a pool good: a Pareto improvement")
def four_one_good_pareto(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(everyone(*p.agents("a b c d")), standing(v), efx(v, X), pool(X).ne(EMPTY))
    p.show(pareto_improvable(v, X))


@lemma("one-good-pareto", "Any agents and a pool good: a Pareto improvement")
def one_good_pareto(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v), efx(v, X), pool(X).ne(EMPTY))
    p.show(pareto_improvable(v, X))
