"""The hypotheses that all cases share, and the reading of `named_sets` in which a bundle is a term."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from smt_models.foundations.cores import BEST, CHAIN_TOP, CORE, TOP, alone_champions, is_top, sole_core, top_exists
from smt_models.foundations.moves import numbered
from smt_models.prelude import *


@dataclass(frozen=True)
class Setting:
    """An EFX allocation X for the profile v, all agents, and some pool goods. Both are numbered from 1."""

    v: Term
    X: Term
    agents: tuple[Term, ...]
    goods: tuple[Term, ...]

    @classmethod
    def assumed(cls, p: Proof, n: int, pool_goods: str = "") -> "Setting":
        """The pool goods are called g1 to g(n-2), unless `pool_goods` names them."""
        names = pool_goods or numbered("g", n - 2)
        setting = cls(p.profile(), p.allocation(), p.agents(numbered("a", n)), p.goods(names))
        p.assume(setting.hypotheses)
        return setting

    @property
    def hypotheses(self) -> Term:
        v, X = self.v, self.X
        in_pool = (pool(X)[g] for g in self.goods)
        return all_of([everyone(*self.agents), standing(v), efx(v, X), *in_pool, distinct(*self.goods)])

    @property
    def n(self) -> int:
        return len(self.agents)

    @property
    def variables(self) -> tuple[Term, ...]:
        return (self.v, self.X, *self.agents, *self.goods)

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """Each (agent, pool good)."""
        return [(j, g) for g in range(1, len(self.goods) + 1) for j in range(1, self.n + 1)]

    @property
    def improvable(self) -> Term:
        return pareto_improvable(self.v, self.X)

    def a(self, j: int) -> Term:
        return self.agents[j - 1]

    def g(self, k: int) -> Term:
        return self.goods[k - 1]

    def own(self, j: int) -> Term:
        return self.X[self.a(j)]

    def envies(self, i: int, S: Term) -> Term:
        return envies(self.v, self.X, self.a(i), S)

    def is_top(self, j: int, g: int, T: Term) -> Term:
        return is_top(self.v, self.X, self.a(j), self.g(g), T)

    def renamed(self, order: Sequence[int]) -> "Setting":
        """The same allocation, in which agent order[k] is called k + 1."""
        return replace(self, agents=tuple(map(self.a, order)))

    @property
    def only_envy(self) -> Term:
        """Agent 1 envies agent n, and there is no other envy."""
        everybody = range(1, self.n + 1)
        edges = {(i, j): self.envies(i, self.own(j)) for i in everybody for j in everybody}
        return all_of(edge if pair == (1, self.n) else ~edge for pair, edge in edges.items())

    @property
    def chain(self) -> Term:
        """The structure of Lemma 5.3: also, j+1 is the only champion of each j < n, for each pool good."""
        links = [(self.a(j + 1), self.a(j), self.g(g)) for j, g in self.pairs if j < self.n]
        return all_of([self.only_envy, *(alone_champions(self.v, self.X, *link) for link in links)])


class Naming:
    """Names sets in a proof. `facts` holds what is known of them, and nothing that concrete cores could fail."""

    def __init__(self, p: Proof, setting: Setting, *hypotheses: Term) -> None:
        self._p, self._s = p, setting
        self.n = setting.n
        self.facts = list(conjuncts(all_of([setting.hypotheses, *hypotheses])))
        self._names: dict[Term, Term] = {}
        self._tops: list[Term] = []
        self._cores_of_last: list[Term] = []
        outside = [~setting.own(j)[setting.g(g)] for j, g in setting.pairs]
        with p.proving(all_of([*outside, *(monotone(setting.v[a]) for a in setting.agents)]), keep=False):
            p.by_blocks(only=self.facts, order=False)

    def _name(self, stem: str, claim: Term) -> Term:
        if claim not in self._names:
            name = self._names[claim] = variable(f"{stem}{len(self._names) + 1}", claim.args[0].sort)
            self.facts += conjuncts(self._p.obtain(claim, name))
        return self._names[claim]

    def _pairs(self, thresholds: Mapping[int, Term]) -> list[Term]:
        return [*(self._s.v[self._s.a(i)] for i in thresholds), *thresholds.values()]

    def own(self, j: int) -> Term:
        return self._s.own(j)

    def pool_good(self, g: int) -> Term:
        return as_set(self._s.g(g))

    def union(self, a: Term, b: Term) -> Term:
        return a + b

    def minus(self, a: Term, b: Term) -> Term:
        return a - b

    def core(self, S: Term, thresholds: Mapping[int, Term]) -> Term:
        core = self._name("K", self._p.apply(CORE[len(thresholds)], S, *self._pairs(thresholds), keep=False))
        if S.op == "union" and S.args[0] is self.own(self.n):
            self._cores_of_last.append(core)
        return core

    def top(self, S: Term, good: Term, thresholds: Mapping[int, Term]) -> Term:
        claim = self._p.apply(TOP[len(thresholds)], S, good.args[0], *self._pairs(thresholds), keep=False)
        return self._name("T", claim)

    def own_top(self, j: int, g: int, champion: int = 1) -> Term:
        """A top of X_j for pool good g. If `champion` is a champion, she envies it with g, which `facts` leaves out."""
        s, T = self._s, variable(f"T{j}_g{g}_{champion}", SET)
        self._p.obtain(self._p.apply(top_exists, s.v, s.X, s.a(champion), s.a(j), s.g(g), keep=False), T)
        self.facts.append(s.is_top(j, g, T))
        return T

    def best(self, i: int, options: Sequence[Term]) -> Term:
        return self._name("t", self._p.apply(BEST[len(options)], self._s.v[self._s.a(i)], *options, keep=False))

    def chain_top(self, j: int) -> Term:
        s, p = self._s, self._p
        p.have(~envied(s.v, s.X, s.own(j)), s.only_envy, everyone(*s.agents), envied, only=True)
        top = self._name("T", p.apply(CHAIN_TOP[len(s.goods)], s.v, s.X, s.a(j + 1), s.a(j), *s.goods, keep=False))
        self._tops.append(top)
        return top

    def sole_core(self, j: int, g: int, S: Term) -> Term:
        s, p = self._s, self._p
        top = S.args[0]
        p.have(subset(S, s.own(j) + s.g(g)), subset(top, s.own(j)), only=True)
        return self._name("K", p.apply(sole_core, s.v, s.X, s.a(j + 1), s.a(j), s.g(g), top + s.g(g), keep=False))

    def one_good_of(self, S: Term) -> Term:
        p, (b,) = self._p, goods("b")
        with p.proving(~subset(*S.args) if S.op == "minus" else ~subset(S, EMPTY)) as not_empty:
            p.by_blocks(only=self.facts, sets=self._tops)
        return as_set(self._name("b", p.have(exists(b, S[b]), not_empty, only=True)))

    def close(self, bundles: Sequence[Term], vip: int | None = None) -> None:
        """Prove the goal by moves among `bundles`."""
        s = self._s
        # Agent 1 often ends up with X_n or a core of X_n and one more good, and then tolerates more than before.
        thresholds = {} if vip is None else {s.a(1): [s.own(s.n), *self._cores_of_last]}
        moves = Moves(s.v, s.X, bundles, None if vip is None else s.a(vip), thresholds)
        self._p.by_blocks(only=self.facts, moves=moves)
