"""The case with envy: the champion graph is a chain, and then each agent in turn can be made better off."""

from collections.abc import Mapping
from functools import partial
from itertools import pairwise, permutations

from smt_models.beyond.progress.named_sets import structure_sets, vip_sets
from smt_models.foundations.cores import top_champion
from smt_models.foundations.setting import Naming, Setting
from smt_models.language.figures import Arrow
from smt_models.prelude import *

(vip,) = agents("vip")


def _middles(n: int) -> list[tuple[int, ...]]:
    """The renamings that keep agents 1 and n."""
    return [(1, *middle, n) for middle in permutations(range(2, n))]


def _shape(s: Setting, tops: Mapping[tuple[int, int], Term], order: tuple[int, ...]) -> Term:
    """The chain, as far as these tops show it."""
    links = [
        s.envies(i, tops[j, g] + s.g(g)) if i == successor else ~s.envies(i, tops[j, g] + s.g(g))
        for j, successor in pairwise(order)
        for g in range(1, len(s.goods) + 1)
        for i in order
    ]
    return all_of([s.only_envy, *links])


def shape_of_tops(n: int, p: Proof) -> None:
    s = Setting.assumed(p, n)
    tops = {(j, g): p.bundles(f"T{j}_g{g}")[0] for j, g in s.pairs}
    p.assume(hypotheses := all_of([s.envies(1, s.own(n)), *(s.is_top(j, g, T) for (j, g), T in tops.items())]))
    p.show(any_of([s.improvable, *(_shape(s, tops, order) for order in _middles(n))]))
    names = Naming(p, s, hypotheses)
    names.close(structure_sets(names, tops))


def _structure(n: int, shape: Lemma, p: Proof) -> None:
    s = Setting.assumed(p, n)
    p.assume(s.envies(1, s.own(n)))
    p.show(any_of([s.improvable, *(s.renamed(order).chain for order in _middles(n))]))
    # Any champion shows in some top, and the shape holds for every choice of tops.
    names, everybody = Naming(p, s), range(1, n + 1)
    tops = {(j, g): names.own_top(j, g) for j, g in s.pairs}
    p.apply(shape, *s.variables, *tops.values())
    for j, g in s.pairs:
        for i in everybody if j < n else ():
            p.apply(top_champion, s.v, s.X, s.a(i), s.a(j), s.g(g), tops[j, g])
            if i > 1:
                p.apply(shape, *s.variables, *(tops | {(j, g): names.own_top(j, g, champion=i)}).values())
    p.by_blocks(order=False)


def one_vip(n: int, place: int, p: Proof) -> None:
    s = Setting.assumed(p, n)
    p.assume(s.chain)
    p.show(s.improvable | improvable_for(s.v, s.X, s.a(place)))
    p.configuration += [Arrow("1", str(n), "envy")]
    p.configuration += [Arrow(str(j + 1), str(j), "champion", f"g{g}") for j, g in s.pairs if j < n]
    names = Naming(p, s, s.only_envy)
    names.close(vip_sets(names, place), vip=place)


def _any_vip(n: int, cases: list[Lemma], p: Proof) -> None:
    s = Setting.assumed(p, n)
    p.assume(s.chain)
    p.show(s.improvable | forall(vip, improvable_for(s.v, s.X, vip)))
    for case in cases:
        p.apply(case)
    p.by_blocks(order=False)


def _envy(n: int, structure: Lemma, chain: Lemma, p: Proof) -> None:
    s = Setting.assumed(p, n)
    p.assume(~envy_free(s.v, s.X))
    p.show(s.improvable | forall(vip, improvable_for(s.v, s.X, vip)))
    for order in permutations(range(1, n + 1)):
        p.instance(chain, *s.renamed(order).variables)
        if list(order[1:-1]) == sorted(order[1:-1]):
            p.instance(structure, *s.renamed(order).variables)
    p.by_blocks(order=False, instances=[("foundations/asymmetric", (s.v[a], s.X[a], s.X[a])) for a in s.agents])


def envy_case(root: str, n: int) -> Lemma:
    shape = lemma(f"{root}/envy/structure/tops", "With envy: a Pareto improvement, or any tops show a chain")(
        partial(shape_of_tops, n)
    )
    structure = lemma(
        f"{root}/envy/structure", "With envy: a Pareto improvement, or a chain of champions, up to renaming"
    )(partial(_structure, n, shape))
    vips = [
        lemma(f"{root}/envy/vip-{k}", f"In the chain, there is progress when agent {k} is the vip")(
            partial(one_vip, n, k)
        )
        for k in range(1, n + 1)
    ]
    chain = lemma(f"{root}/envy/chain", "In the chain, there is progress for every vip")(partial(_any_vip, n, vips))
    return lemma(f"{root}/envy", "With envy, there is progress for every vip")(partial(_envy, n, structure, chain))
