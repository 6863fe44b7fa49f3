"""Theorems 5.1 and 6.1, their five-agent sibling, and the existence theorems that follow."""

from functools import partial

from smt_models.beyond.progress.envy import envy_case
from smt_models.beyond.progress.envy_free import envy_free_case
from smt_models.definitions.valuation_classes import additive
from smt_models.foundations.counting import ENOUGH_GOODS, size_positive
from smt_models.foundations.domination import first_agent, pareto_is_domination
from smt_models.foundations.moves import numbered
from smt_models.paper.appendix.a_01_ties import by_progress
from smt_models.paper.appendix.a_02_nice_classes import additive_is_nice
from smt_models.prelude import *


def _progress(n: int, cases: list[Lemma], p: Proof) -> None:
    v, (rank,), X, a = p.profile(), p.fix("rank", ORDER), p.allocation(), p.agents(numbered("a", n))
    p.assume(everyone(*a), standing(v), is_order(rank), efx(v, X), size(pool(X)) >= n - 2)
    p.show(dominated(v, rank, X))
    p.obtain(p.apply(ENOUGH_GOODS[n - 2], pool(X)))
    for case in cases:
        p.instance(case)
    p.apply(pareto_is_domination)
    p.obtain(p.apply(first_agent))


def _existence(n: int, progress: Lemma, p: Proof) -> None:
    v, a = p.profile(), p.agents(numbered("a", n))
    X = variable("X", ALLOCATION)
    p.assume(everyone(*a), all_nice_cancelable(v))
    small = pool(X).eq(EMPTY) if n == 3 else size(pool(X)) <= n - 3
    p.show(exists(X, efx(v, X) & small & pool_unenvied(v, X)))
    with by_progress(p, number(n - 2, INT)) as strict:
        p.apply(progress, v=strict)
    p.apply(size_positive, pool(X))
    p.exhibit(X)


_TIES = "Read under the paper's standing assumption that valuations are non-degenerate; {}/with-ties shows why."


def progress_theorem(id: str, root: str, n: int, title: str, note: str = "") -> Lemma:
    """Register the theorem for n agents as `id`, and its cases below `root`."""
    return lemma(id, title, note=note)(partial(_progress, n, [envy_free_case(root, n), envy_case(root, n)]))


THREE = progress_theorem(
    "6.1", "6.1", 3, "Three agents: an EFX allocation that leaves a good is dominated", _TIES.format("6.1")
)
FOUR = progress_theorem(
    "5.1", "5.1", 4, "Four agents: an EFX allocation that leaves two goods is dominated", _TIES.format("5.1")
)
FIVE = progress_theorem(
    "five-agents/progress", "five-agents", 5, "Five agents: an EFX allocation that leaves three goods is dominated"
)

lemma("three-agents", "Three nice cancelable agents have a complete EFX allocation")(partial(_existence, 3, THREE))
FOUR_AGENTS = lemma(
    "four-agents", "Four nice cancelable agents have an EFX allocation that leaves at most one good, unenvied"
)(partial(_existence, 4, FOUR))
lemma("five-agents", "Five nice cancelable agents have an EFX allocation that leaves at most two goods, unenvied")(
    partial(_existence, 5, FIVE)
)


@lemma(
    "A.2/four-additive-agents",
    "Four additive agents have an EFX allocation that leaves at most one good, unenvied",
    note="Theorem 1 of the paper's introduction.",
)
def four_additive_agents(p: Proof) -> None:
    v, a, (i,), X = p.profile(), p.agents("a1 a2 a3 a4"), agents("i"), variable("X", ALLOCATION)
    p.assume(everyone(*a), forall(i, additive(v[i])))
    p.show(exists(X, efx(v, X) & (size(pool(X)) <= 1) & pool_unenvied(v, X)))
    p.have(all_nice_cancelable(v), all_nice_cancelable, additive_is_nice)
    p.apply(FOUR_AGENTS)
