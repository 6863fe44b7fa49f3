"""Steps that Section 5.2 takes again and again, often without a word."""

from collections.abc import Sequence

from smt_models.foundations.cores import CORE
from smt_models.foundations.moves import PARETO_MOVE, VIP_MOVE
from smt_models.foundations.rules import envied_core, someone_is_most_envious, subset_is_worth_no_more, witness
from smt_models.paper.section_3.s3_05_to_07_improvement import gain_on_pi_cycle
from smt_models.paper.section_5.envy.context import AGENTS, X, Y, envied_core_ignoring, holds, most_envious_ignoring, v
from smt_models.prelude import *

Instance = tuple[Reason, Sequence[Term]]

i, j = agents("i j")
(K,) = bundles("K")


@lemma(
    "5.1/envy/steps/transfer",
    "Whoever envies a subset that nobody else strongly envies is most envious",
    note="This carries a most envious agent from one allocation to another in which she alone is worse off.",
)
def transfer(p: Proof) -> None:
    v, X, (i,), (T, S) = p.profile(), p.allocation(), p.agents("i"), p.bundles("T S")
    p.assume(standing(v), subset(T, S))
    others_calm = forall(j, j.ne(i) >> ~strongly_envies(v, X, j, T))
    p.show((envies(v, X, i, T) & others_calm) >> most_envious(v, X, i, S))
    with p.proving(p.goal):
        p.obtain(p.apply(envied_core, S=T, by=[envied]))
        with p.proving(~envies(v, X, i, K) >> envies(v, X, i, K)):
            (lost,), (other,) = goods("lost"), agents("other")
            p.obtain(exists(other, envies(v, X, other, K)), by=[envied])
            p.have(K.ne(T))
            p.obtain(exists(lost, T[lost] & ~K[lost]))
            p.apply(subset_is_worth_no_more, v[other], K, T - lost)
            p.qed(strongly_prefers)
        p.apply(witness)


@lemma("5.1/envy/steps/ignoring", "An envied core shows who is most envious when one agent is ignored")
def core_shows_most_envious(p: Proof) -> None:
    v, X, (ignored, i), (S, T) = p.profile(), p.allocation(), p.agents("ignored i"), p.bundles("S T")
    p.show(envied_core_ignoring(v, X, ignored, i, S, T) >> most_envious_ignoring(v, X, ignored, i, S))
    p.qed(most_envious_ignoring)


@lemma("5.1/envy/steps/gain", "A gain in another EFX allocation, or on one of its PI cycles, is a gain over X")
def gain_elsewhere(p: Proof) -> None:
    v, X, Y, (i,) = p.profile(), p.allocation(), p.allocation("Y"), p.agents("i")
    p.assume(standing(v))
    better = (v[i][X[i]] < v[i][Y[i]]) | ((v[i][X[i]] <= v[i][Y[i]]) & on_pi_cycle(v, Y, i))
    p.show((efx(v, Y) & better) >> improvable_for(v, X, i))
    p.instance(gain_on_pi_cycle, X=Y)
    p.qed(improvable_for)


@lemma("5.1/envy/steps/hand-out", "Any four bundles can be handed to the four agents")
def _hand_out(p: Proof) -> None:
    a, held = p.agents("a1 a2 a3 a4"), p.bundles("S1 S2 S3 S4")
    p.assume(everyone(*a))
    p.show(exists(Y, holds(Y, *held)))
    p.exhibit(p.function("Y", i, ite(i.eq(a[0]), held[0], ite(i.eq(a[1]), held[1], ite(i.eq(a[2]), *held[2:])))))


def hand_out(p: Proof, allocation: Term, held: Sequence[Term]) -> None:
    """Name the allocation in which agents 1 to 4 hold these bundles."""
    p.obtain(p.apply(_hand_out, *AGENTS, *held, keep=False), allocation)


def name_core(p: Proof, S: Term, among: Sequence[Term] = AGENTS) -> None:
    """Name K, a subset of S that none of these agents strongly envies in X, and that one envies if one envies S."""
    p.obtain(p.apply(CORE[len(among)], S, *(v[a] for a in among), *(X[a] for a in among), keep=False), K)


def move(p: Proof, held: Sequence[Term], vip: int | None = None) -> Instance:
    """If handing out these bundles is EFX, then it is progress: for the vip, or else a Pareto improvement."""
    k = (vip or 1) - 1
    a, rotated = (*AGENTS[k:], *AGENTS[:k]), (*held[k:], *held[:k])
    p.renaming(*a)
    return p.apply((VIP_MOVE if vip else PARETO_MOVE)[4], v, X, *a, keep=False), (*rotated, *rotated)


def gain_in(allocation: Term, *vips: int) -> list[Instance]:
    return [(gain_elsewhere, (v, X, allocation, AGENTS[k - 1])) for k in vips]


def someone_most_envious(S: Term) -> Instance:
    return someone_is_most_envious, (v, X, S)


def recall(p: Proof, result: Lemma, **values: Term) -> Term:
    """`Proof.apply`, for a result whose hypotheses follow from the facts by logic and the algebra of sets."""
    hypotheses = p.instance(result, keep=False, **values).args[0]
    if missing := [part for part in conjuncts(hypotheses) if not p.derivation.knows(part)]:
        with p.proving(all_of(missing), keep=False):
            p.by_blocks(order=False)
    return p.apply(result, by=(), keep=True, **values)
