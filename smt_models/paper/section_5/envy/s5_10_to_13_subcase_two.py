"""Subcase II of cases B and C: agent 2 is a g-champion of agent 4 in X."""

from smt_models.foundations.rules import larger_set
from smt_models.paper.section_2.s2_06_to_11_champions import champion_decomposes
from smt_models.paper.section_5.envy import context as c
from smt_models.paper.section_5.envy.context import X, a1, a2, a3, a4, g, h, suppose, v
from smt_models.paper.section_5.envy.s5_05_to_08_attempts import fourth_envies_mixture
from smt_models.paper.section_5.envy.steps import K, hand_out, name_core, recall
from smt_models.paper.section_5.transcription import inherit_cycles
from smt_models.prelude import *

Y2, Y3, Y4 = bundles("Y2 Y3 Y4")
_MIXTURE = c.Tg2 + c.Bg4
_FOURTH_TOP = decomposes(v, X, a2, a4, g, c.Tg4)
_TOPS = {"3 -g-> 2": c.Tg2, "2 -g-> 4": c.Tg4}


@lemma("5.10", "In subcase II, agent 1 prefers X4 to Tg2+Bg4, or there is a PI cycle", note=c.UNLESS_PI_CYCLE)
def first_prefers_fourth_bundle_to_mixture(p: Proof) -> None:
    suppose(p, c.G_TOPS, _FOURTH_TOP)
    p.show(c.PI_CYCLE | (c.value(1, _MIXTURE) < c.value(1, c.X4)))
    (M := c.graph(p, _TOPS)).draw("2 -g-> 4")
    p.instance(fourth_envies_mixture)
    p.by_blocks(instances=[M.cycle("2 -[Bg2]-> 4 -h-> 3 -g-> 2")])


@lemma(
    "5.11",
    "In subcase II, agent 3 envies Tg2+Bg4, or there is a PI cycle",
    note=f"{c.UNLESS_PI_CYCLE} {c.UNLESS_SUBCASE_I}",
)
def third_envies_mixture(p: Proof) -> None:
    suppose(p, c.G_TOPS, _FOURTH_TOP, ~c.SUBCASE_I)
    p.show(c.PI_CYCLE | envies(v, X, a3, _MIXTURE))
    (M := c.graph(p, _TOPS)).draw("2 -g-> 4")
    p.apply(first_prefers_fourth_bundle_to_mixture)
    p.by_blocks(instances=[M.cycle("2 -g-> 4 -[Bg4]-> 3 -h-> 2")])


@definition(PROFILE, ALLOCATION, AGENT, AGENT, AGENT, SET, SET, SET)
def improves_three(v: Term, X: Term, a2: Term, a3: Term, a4: Term, Y2: Term, Y3: Term, Y4: Term) -> Term:
    """For these three agents alone, the bundles are an EFX allocation that Pareto-dominates X."""
    held = {a2: Y2, a3: Y3, a4: Y4}
    calm = [~strongly_prefers(v[i], held[j], held[i]) for i in held for j in held if i is not j]
    nobody_loses = [v[i][X[i]] <= v[i][held[i]] for i in held]
    return all_of([disjoint(Y2, Y3, Y4), *calm, *nobody_loses, any_of(envies(v, X, i, held[i]) for i in held)])


_SOURCES = (c.Tg4 + g, c.Th3 + h, c.X3, _MIXTURE)


def _as_built(*held: Term) -> Term:
    """The bundles improve agents 2, 3 and 4, leave Z free, and come from the sets that the proof of 5.12 uses."""
    free = [disjoint(c.Z, S) for S in held]
    sources = [any_of(subset(S, source) for source in _SOURCES) for S in held]
    return all_of([improves_three(v, X, a2, a3, a4, *held), *free, *sources])


@lemma(
    "5.12",
    "In subcase II, agents 2, 3 and 4 alone can improve and leave Z free, or there is a PI cycle",
    note=f"{c.UNLESS_PI_CYCLE} {c.UNLESS_SUBCASE_I} The conclusion adds where the bundles come from, for Corollary "
    f"5.13. {c.IGNORING_FIRST}",
)
def three_agents_improve(p: Proof) -> None:
    suppose(p, c.TOPS, subset(c.Z, c.Tg1 + c.Bg2), _FOURTH_TOP, ~c.SUBCASE_I)
    p.show(c.PI_CYCLE | exists([Y2, Y3, Y4], _as_built(Y2, Y3, Y4)))
    c.graph(p).draw("2 -g-> 4")
    p.apply(third_envies_mixture)
    name_core(p, _MIXTURE, among=(a2, a3, a4))
    results = {"3 -[Bg4]-> 2 -g-> 4 -h-> 3": (c.Tg4 + g, K, c.Th3 + h), "4 -[Bg4]-> 2 -g-> 4": (c.Tg4 + g, c.X3, K)}
    for cycle in results:
        c.show_without_first(p, cycle)
    with p.proving(any_of([c.PI_CYCLE, *(_as_built(*held) for held in results.values())])) as one_works:
        p.by_blocks()
    p.qed(one_works, only=True)


@lemma(
    "5.13",
    "Barring a PI cycle, Z for agent 1 completes the bundles of 5.12 to a Pareto improvement",
    note=f"{c.UNLESS_PI_CYCLE} Y2, Y3 and Y4 are bundles such as the proof of Lemma 5.12 builds. {c.AFTER_5_5}",
)
def first_takes_z(p: Proof) -> None:
    suppose(p, c.PAST_5_6, _FOURTH_TOP, _as_built(Y2, Y3, Y4), c.holds(c.Y, c.Z, Y2, Y3, Y4))
    p.show(c.PI_CYCLE | (efx(v, c.Y) & pareto_dominates(v, c.Y, X)))
    c.graph(p).draw("2 -g-> 4")
    p.apply(first_prefers_fourth_bundle_to_mixture)
    parts = [(_part_of_calm_set, (v[a1], S, source, c.Z)) for S in (Y2, Y3, Y4) for source in _SOURCES]
    p.by_blocks(instances=parts, sets=[c.Tg1 + c.Bg2])


@lemma("5.13/subset", "Strong envy of a set is strong envy of each superset")
def _part_of_calm_set(p: Proof) -> None:
    u, (S, L, T) = p.valuation(), p.bundles("S L T")
    p.assume(monotone(u))
    p.show((subset(S, L) & strongly_prefers(u, S, T)) >> strongly_prefers(u, L, T))
    p.instance(larger_set)


@lemma("5.1/envy/subcase-II", "Cases B and C, if subcase I does not apply and 2 is a g-champion of 4", note=c.AFTER_5_5)
def subcase_two(p: Proof) -> None:
    suppose(p, c.PAST_5_6, ~c.SUBCASE_I, c.SUBCASE_II)
    p.show(c.PI_CYCLE | c.IMPROVABLE)
    c.graph(p).draw("2 -g-> 4")
    p.obtain(recall(p, champion_decomposes, i=a2, j=a4), c.Tg4)
    improved_or_done = p.apply(three_agents_improve)
    inherit_cycles(p, first_prefers_fourth_bundle_to_mixture, third_envies_mixture, three_agents_improve)
    improved = improved_or_done.args[1]
    with p.proving(improved >> p.goal) as improved_is_done:
        p.obtain(improved)
        hand_out(p, c.Y, (c.Z, Y2, Y3, Y4))
        p.qed(p.apply(first_takes_z), pareto_improvable, only=True)
    p.qed(improved_or_done, improved_is_done, only=True)
