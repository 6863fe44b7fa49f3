"""The envy-free case. It is split by who champions whom for the first pool good, up to renaming the agents."""

from functools import cache, partial
from itertools import permutations, product

from smt_models.beyond.progress.named_sets import envy_free_sets
from smt_models.foundations.moves import numbered
from smt_models.foundations.setting import Naming, Setting
from smt_models.language.figures import Arrow
from smt_models.prelude import *

# pattern[j - 1] is a champion of agent j.
Pattern = tuple[int, ...]


@cache
def patterns(n: int) -> dict[Pattern, tuple[Pattern, tuple[int, ...]]]:
    """For each pattern with no self-champion: the first of its class, and the renaming that makes it that."""
    found: dict[Pattern, tuple[Pattern, tuple[int, ...]]] = {}
    for first in product(*([i for i in range(1, n + 1) if i != j] for j in range(1, n + 1))):
        for order in () if first in found else permutations(range(1, n + 1)):
            champion = {order[j]: order[i - 1] for j, i in enumerate(first)}
            found.setdefault(tuple(champion[j] for j in range(1, n + 1)), (first, order))
    return found


def one_pattern(pattern: Pattern, p: Proof) -> None:
    s = Setting.assumed(p, len(pattern))
    tops = {(j, 1): T for j, T in enumerate(p.bundles(numbered("Top", s.n)), 1)}
    championed = [s.is_top(j, 1, T) & s.envies(pattern[j - 1], T + s.g(1)) for (j, _), T in tops.items()]
    p.assume(hypotheses := all_of([envy_free(s.v, s.X), *championed]))
    p.show(s.improvable)
    p.configuration += [Arrow(str(i), str(j), "champion", "g1") for j, i in enumerate(pattern, 1)]
    names = Naming(p, s, hypotheses)
    tops |= {(j, g): names.own_top(j, g) for j, g in s.pairs if g > 1}
    names.close(envy_free_sets(names, tops))


def _all_patterns(n: int, cases: dict[Pattern, Lemma], p: Proof) -> None:
    s = Setting.assumed(p, n)
    p.assume(envy_free(s.v, s.X))
    p.show(s.improvable)
    names = Naming(p, s, envy_free(s.v, s.X))
    tops = {j: names.own_top(j, 1) for j in range(1, n + 1)}
    renamings = [
        p.instance(cases[first], *s.renamed(order).variables, *(tops[j] for j in order), keep=False)
        for first, order in patterns(n).values()
    ]
    # The moves rule out a self-champion.
    p.by_blocks(only=[*names.facts, *renamings], moves=Moves(s.v, s.X, [T + s.g(1) for T in tops.values()]))


def envy_free_case(root: str, n: int) -> Lemma:
    cases = {}
    for pattern in dict.fromkeys(first for first, _ in patterns(n).values()):
        edges = ", ".join(f"{i} -g1-> {j}" for j, i in enumerate(pattern, 1))
        name = f"{root}/envy-free/champions-{''.join(map(str, pattern))}"
        cases[pattern] = lemma(name, f"Envy-free, with the champion edges {edges}")(partial(one_pattern, pattern))
    title = "An envy-free allocation has a Pareto improvement"
    return lemma(f"{root}/envy-free", title)(partial(_all_patterns, n, cases))
