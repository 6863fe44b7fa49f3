"""What follows at once for cores, tops and bottoms."""

from smt_models.beyond.every_n.state import State, bundles_of_efx
from smt_models.beyond.every_n.words import are_cores, calm
from smt_models.foundations.domination import efx_is_safe
from smt_models.foundations.rules import cancel_set, envied_core, larger_set, no_ties, subset_is_worth_no_more
from smt_models.prelude import *

(x,) = agents("x")
(g,) = goods("g")


@lemma("n-minus-3/words/cores", "A core can be fixed for each agent and each pool good")
def cores_exist(p: Proof) -> None:
    v, X = p.profile(), p.allocation()
    p.assume(standing(v))
    p.show(exists(State.K, are_cores(v, X, State.K)))
    layer, Z = variable("layer", ALLOCATION), variable("Z", SET)

    def is_core(S: Term) -> Term:
        return pool(X)[g] >> (subset(S, X[x] + g) & envied(v, X, S) & safe(v, X, S))

    with p.proving(forall(g, exists(layer, forall(x, is_core(layer[x]))))) as each_good:
        with p.proving(forall(x, exists(Z, is_core(Z)))) as each_agent:
            p.instance(more_is_envied, j=x, S=as_set(g))
            p.instance(envied_core, S=X[x] + g)
            p.have(pool(X)[g] >> envied(v, X, X[x] + g), envied)
        p.qed(p.choose(layer, each_agent), only=True)
    p.qed(p.have(are_cores(v, X, State.K), p.choose(State.K, each_good), are_cores, only=True), only=True)


@lemma("n-minus-3/words/more", "An agent envies her own bundle with something more")
def more_is_envied(p: Proof) -> None:
    v, X, (j,), (S,) = p.profile(), p.allocation(), p.agents("j"), p.bundles("S")
    p.assume(standing(v), ~subset(S, X[j]))
    p.show(envies(v, X, j, X[j] + S))
    p.instance(subset_is_worth_no_more, v[j], X[j], X[j] + S)
    p.instance(no_ties, v[j], X[j], X[j] + S)


@lemma("n-minus-3/words/core", "The core of an unenvied agent holds its pool good")
def core_facts(p: Proof) -> None:
    s, (j,) = State(p, State.h), p.agents("j")
    known = subset(s.core(j), s.X[j] + s.h) & s.envied(s.core(j)) & s.safe(s.core(j))
    p.show(known & (s.envied(s.X[j]) | s.core(j)[s.h]))
    p.have(known, are_cores)
    p.instance(envy_of_part, S=s.core(j), L=s.X[j])


@lemma("n-minus-3/words/part", "A set with an envied part is envied")
def envy_of_part(p: Proof) -> None:
    v, X, (S, L) = p.profile(), p.allocation(), p.bundles("S L")
    p.assume(standing(v), subset(S, L))
    p.show(forall(x, envies(v, X, x, S) >> envies(v, X, x, L)) & (envied(v, X, S) >> envied(v, X, L)))
    with p.proving(p.goal.args[0]):
        p.instance(subset_is_worth_no_more, v[x], S, L)
    p.qed(envied)


@lemma("n-minus-3/words/halves", "A top and a bottom are disjoint, and those of one agent make up her bundle")
def halves(p: Proof) -> None:
    s, (j, m) = State(p, State.h), p.agents("j m")
    separate = disjoint(s.top(j), s.bottom(m)) & disjoint(s.top(j), s.h) & disjoint(s.bottom(m), s.h)
    with_good = subset(s.core(j), s.top(j) + s.h) & (s.envied(s.X[j]) | (s.top(j) + s.h).eq(s.core(j)))
    p.show(separate & with_good & (s.top(j) + s.bottom(j)).eq(s.X[j]))
    p.apply(core_facts)
    p.apply(bundles_of_efx)


@lemma("n-minus-3/words/bottom", "An unenvied agent who does not champion herself has a bottom")
def has_bottom(p: Proof) -> None:
    s, (j,) = State(p, State.h), p.agents("j")
    p.assume(~s.envied(s.X[j]), ~s.envies(j, s.core(j)))
    p.show(exists(g, s.bottom(j)[g]))
    p.apply(core_facts)
    p.apply(more_is_envied, S=as_set(s.h))
    p.have(s.core(j).ne(s.X[j] + s.h))


@lemma("n-minus-3/words/own-bottom", "An unenvied champion of j envies the top of j with her own bottom")
def own_bottom(p: Proof) -> None:
    s, (a, j) = State(p, State.h, a=1, j=0), p.agents("a j")
    p.assume(~s.envied(s.X[a]), ~s.envies(a, s.core(a)), s.envies(a, s.core(j)))
    p.show(s.envies(a, s.top(j) + s.bottom(a)))
    u, good = s.v[a], as_set(s.h)
    for owner in (a, j):
        T = s.top(owner)
        p.apply(halves, j=owner, m=a)
        p.have(all_of((H + T).eq(T + H) for H in (good, s.bottom(a))), only=True)
        p.apply(cancel_set, u, s.bottom(a), good, T)
    p.apply(subset_is_worth_no_more, u, s.core(j), s.top(j) + s.h)


@lemma("n-minus-3/words/better-top", "A champion of j and not of l prefers the top of j, with any bottom")
def better_top(p: Proof) -> None:
    s, (a, j, l, m) = State(p, State.h, a=1, j=0, l=2), p.agents("a j l m")
    p.assume(~s.envied(s.X[l]), s.envies(a, s.core(j)), ~s.envies(a, s.core(l)))
    u = s.v[a]
    p.show(u[s.top(l) + s.bottom(m)] < u[s.top(j) + s.bottom(m)])
    p.apply(halves)
    p.apply(halves, j=l)
    p.apply(subset_is_worth_no_more, u, s.core(j), s.top(j) + s.h)
    for H in (as_set(s.h), s.bottom(m)):
        p.apply(cancel_set, u, s.top(l), s.top(j), H)


@lemma("n-minus-3/words/calm", "In the calm case nobody is envied, and w is not last")
def calm_facts(p: Proof) -> None:
    s = State(p, State.rank, State.e, State.w)
    p.assume(s.calm)
    p.show(forall(x, ~s.envied(s.X[x])) & ~s.envies(s.e, s.X[s.w]) & (s.rank[s.w] < s.rank[s.e]))
    p.qed(calm, envy_free, envied)


@lemma("n-minus-3/words/safe-part", "A part of a bundle is safe")
def safe_part(p: Proof) -> None:
    v, X, (j,), (S,) = p.profile(), p.allocation(), p.agents("j"), p.bundles("S")
    p.assume(standing(v), efx(v, X), subset(S, X[j]))
    p.show(safe(v, X, S))
    p.apply(efx_is_safe)
    with p.proving(unfolded(safe(v, X, S))) as harmless:
        (i,) = harmless.args[:-1]
        p.instance(larger_set, v[i], S, X[j], X[i])
        p.qed(safe)
    p.qed(safe)
