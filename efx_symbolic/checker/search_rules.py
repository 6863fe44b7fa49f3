"""The clauses that every counterexample in one case satisfies. Trusted: a certificate may use these and no others.

A variable says that an agent values one bundle less than another, or that with one she strongly envies another. So each
clause is true or false of real valuations. Bundles are masks; agents and goods count from 0.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, pairwise, permutations, product
from typing import Any

from efx_symbolic.checker.search_question import Case, Question
from efx_symbolic.checker.verdict import InvalidCertificate

Clause = list[int]
Rule = Sequence[Any]  # a name and its arguments, as in JSON
Meaning = tuple[Any, ...]  # of a variable
TRUE = 1


def complete_allocations(agents: int, goods: int) -> list[tuple[int, ...]]:
    return [
        tuple(sum(1 << good for good, owner in enumerate(owners) if owner == agent) for agent in range(agents))
        for owners in product(range(agents), repeat=goods)
    ]


def are_below(limit: int, *numbers: object) -> bool:
    return all(type(number) is int and 0 <= number < limit for number in numbers)


class Encoding:
    """Variables are numbered at first use, so the same rules in the same order give the same clauses."""

    def __init__(self, question: Question, case: Case) -> None:
        self.question = question
        self.case = case
        self.goods = [1 << good for good in range(question.goods)]
        self.x = case.allocation
        self.strict = question.breaks_ties(case)
        # Without ties, cancelable is nice, and goods that two bundles share do not affect their comparison.
        self.cancels = question.valuation_class == "additive" or (
            self.strict and question.valuation_class != "monotone"
        )
        self.variables: dict[Meaning, int] = {}

    @cached_property
    def allocations(self) -> list[tuple[int, ...]]:
        return complete_allocations(self.question.agents, self.question.goods)

    def variable(self, *meaning: Any) -> int:
        return self.variables.setdefault(meaning, len(self.variables) + TRUE + 1)

    def less(self, agent: int, s: int, t: int) -> int:
        """The literal for v(S) < v(T). Its negation is v(T) <= v(S)."""
        if not t & ~s:
            return -TRUE  # every class is monotone
        if self.cancels:
            s, t = s & ~t, t & ~s
        if self.strict and s < t:
            return -self.less(agent, t, s)
        return self.variable("less", agent, s, t)

    def _envies_a_part(self, i: int, s: int, t: int) -> Clause:
        return [self.less(i, s, t & ~good) for good in self.goods if t & good]

    def _not_efx(self, y: Sequence[int], *, named: bool = False) -> Clause:
        """`named` gives each strong envy one variable, which the rule "envy" spells out. Nobody has it for one good."""
        pairs = permutations(range(len(y)), 2)
        if named:
            return [self.variable("envy", i, y[i], y[j]) for i, j in pairs if y[j].bit_count() > 1]
        return [literal for i, j in pairs for literal in self._envies_a_part(i, y[i], y[j])]

    def hypotheses(self) -> list[Clause]:
        """What the case says: X is EFX, or the favourites are such; and each run of goods is in order."""
        if self.x:
            runs = [[good for good in self.goods if good & bundle] for bundle in (*self.x, ~sum(self.x))]
            facts = [-literal for literal in self._not_efx(self.x)]
        else:
            runs = [self.goods]
            favourites = enumerate(self.case.numbers, 1)
            facts = [-self.less(i, 1 << best, good) for i, best in favourites for good in self.goods]
        for owner, run in enumerate(runs):
            judge = owner if self.case.kind == "shape" and owner < len(self.x) else 0
            facts += [-self.less(judge, later, earlier) for earlier, later in pairwise(run)]
        facts += [self.less(*comparison) * (1 if holds else -1) for comparison, holds in self.case.given]
        return [[fact] for fact in (TRUE, *facts)]

    def _someone_loses(self, y: Sequence[int], agents: int) -> Clause:
        """One of the first so many agents likes Y less than X."""
        return [self.less(i, y[i], self.x[i]) for i in range(agents)]

    def _allocation_fails(self, y: Sequence[int]) -> list[Clause]:
        """Y, which leaves few enough goods, is not what the claim asks for."""
        agents = range(len(y))
        if self.question.claim == "ef":
            return [[self.less(i, y[i], y[j]) for i, j in permutations(agents, 2)]]
        clauses = [self._not_efx(y, named=self.case.kind == "shape")]
        if self.question.claim == "pareto-progress":
            clauses[0] += self._someone_loses(y, len(y))
        if self.question.claim == "efx-po":
            # By monotonicity, if any allocation Pareto-dominates Y then a complete one does.
            for z in self.allocations:
                dominates = self.variable("dominates", len(self.variables))
                clauses[0].append(dominates)
                clauses += [[-dominates, -self.less(i, z[i], y[i])] for i in agents]
                clauses.append([-dominates, *(self.less(i, y[i], z[i]) for i in agents)])
        return clauses

    def _rule_of_allocation(self, name: str, first: Sequence[Any], y: Sequence[int]) -> list[Clause] | None:
        question, is_shape = self.question, self.case.kind == "shape"
        left = question.goods - sum(y).bit_count()
        match name, first:
            case "allocation", [] if question.claim != "progress" and left <= question.pool:
                return self._allocation_fails(y)
            case "lexicographic", [k] if is_shape and question.claim != "pareto-progress" and are_below(len(y), k):
                return [[*self._not_efx(y, named=True), *self._someone_loses(y, k), -self.less(k, self.x[k], y[k])]]
            case "pareto", [] if is_shape:
                if sum(y).bit_count() > sum(self.x).bit_count() or (self.strict and tuple(y) != self.x):
                    return [[*self._not_efx(y, named=True), *self._someone_loses(y, len(y))]]
        return None

    def _sum_contradicts(self, terms: Sequence[Any]) -> bool:
        """Farkas: add up v(S) < v(T) or v(S) <= v(T) with positive weights. No good ends up heavier on the right."""
        for term in terms:
            match term:
                case [weight, s, "<" | "<=", t] if type(weight) is int and weight > 0:
                    if not are_below(1 << len(self.goods), s, t):
                        return False
                case _:
                    return False
        gains = (sum(weight * (bool(t & good) - bool(s & good)) for weight, s, _, t in terms) for good in self.goods)
        return any(sign == "<" for _, _, sign, _ in terms) and all(gain <= 0 for gain in gains)

    def _rule_of_class(self, name: str, i: int, arguments: Sequence[Any]) -> Clause | None:
        kind, less = self.question.valuation_class, self.less
        if name == "sum" and kind == "additive" and self._sum_contradicts(arguments):
            return [-less(i, s, t) if sign == "<" else less(i, t, s) for _, s, sign, t in arguments]
        if are_below(1 << len(self.goods), *arguments):
            match name, arguments:
                case "asymmetry", [s, t]:
                    return [-less(i, s, t), -less(i, t, s)]
                case "transitivity", [s, t, u]:  # S <= T <= U gives S <= U
                    return [less(i, t, s), less(i, u, t), -less(i, u, s)]
                case "cancelability", [s, t, g] if kind != "monotone" and g in self.goods and not g & (s | t):
                    return [-less(i, s | g, t | g), less(i, s, t)]
                case "envy", [s, t]:
                    return [-self.variable("envy", i, s, t), *self._envies_a_part(i, s, t)]
        return None

    def clauses(self, rule: Any) -> list[Clause]:
        """The clauses of one rule. Anything that is not a true instance of a rule raises `InvalidCertificate`."""
        agents = self.question.agents
        match rule:
            case ["allocation" | "lexicographic" | "pareto" as name, *arguments] if len(arguments) >= agents:
                y = arguments[-agents:]
                is_allocation = are_below(1 << len(self.goods), *y) and not any(s & t for s, t in combinations(y, 2))
                if is_allocation and (clauses := self._rule_of_allocation(name, arguments[:-agents], y)):
                    return clauses
            case [str(name), agent, *arguments] if are_below(agents, agent):
                if clause := self._rule_of_class(name, agent, arguments):
                    return [clause]
        raise InvalidCertificate("it is not an instance of any rule for this question")
