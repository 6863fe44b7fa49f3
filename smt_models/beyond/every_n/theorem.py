"""The theorem: any n >= 3 nice cancelable agents have an EFX allocation that leaves at most n - 3 goods."""

from smt_models.beyond.every_n import cores
from smt_models.beyond.every_n.examples import ring_state, values_of
from smt_models.beyond.every_n.showing_progress import progress_dominates
from smt_models.beyond.every_n.step_0_last_agent import last_agent
from smt_models.beyond.every_n.step_1_ring import ring
from smt_models.beyond.every_n.step_3_calm import calm_case
from smt_models.beyond.every_n.step_4_envy import envy_case
from smt_models.beyond.progress.s5_01_and_s6_01_theorems import THREE
from smt_models.paper.appendix.a_01_ties import by_progress
from smt_models.paper.section_4.s4_02_labels import someone_is_placed
from smt_models.prelude import *


@lemma(
    "n-minus-3/progress",
    "For n >= 4, an EFX allocation that leaves at least n - 2 goods is dominated, in every order",
    note="n is the headcount. For n = 4 this is Theorem 5.1, which the proof does not use.",
)
def progress(p: Proof) -> None:
    v, (rank,), X, (e, w) = p.profile(), p.fix("rank", ORDER), p.allocation(), agents("e w")
    p.assume(standing(v), is_order(rank), HEADCOUNT >= 4, efx(v, X), size(pool(X)) >= HEADCOUNT - 2)
    p.example(**values_of([v, rank, X], ring_state()))
    p.show(dominated(v, rank, X))
    with p.proving(~envy_free(v, X) >> p.goal):
        p.obtain(exists([e, w], envies(v, X, e, X[w])), by=[envy_free])
        p.apply(envy_case)
        p.apply(progress_dominates)
    with p.proving(~p.goal >> p.goal):
        p.obtain(p.apply(cores.cores_exist))
        p.obtain(p.apply(last_agent).args[1])
        p.apply(progress_dominates)
        p.obtain(p.apply(ring).args[1])
        p.apply(calm_case)


@lemma(
    "n-minus-3",
    "Any n >= 3 nice cancelable agents have an EFX allocation that leaves at most n - 3 goods, unenvied",
    note="n is the headcount. Additive valuations are nice cancelable by A.2.",
)
def n_minus_3(p: Proof) -> None:
    v = p.profile()
    X = variable("X", ALLOCATION)
    p.assume(all_nice_cancelable(v), HEADCOUNT >= 3)
    p.show(exists(X, efx(v, X) & (size(pool(X)) <= HEADCOUNT - 3) & pool_unenvied(v, X)))
    with by_progress(p, HEADCOUNT - 2) as strict:
        with p.proving(HEADCOUNT.eq(3) >> p.goal):
            three = agents("a1 a2 a3")
            for k, agent in enumerate(three, 1):
                p.obtain(p.apply(someone_is_placed, number(k, INT)), agent)
            p.have(everyone(*three))
            p.apply(THREE, v=strict)
        p.instance(progress, v=strict)
    p.exhibit(X)
