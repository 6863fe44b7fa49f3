"""For additive valuations: HiGHS proposes, the audit judges, and what fails is cut off."""

import math
import time
from collections.abc import Sequence
from itertools import permutations

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.solver.best import highs
from efx_symbolic.solver.best.contest import Contest, Unfinished, bundles_of
from efx_symbolic.solver.best.guessing import Market, climb
from efx_symbolic.solver.best.program import Program

TOLERANCE = 1e-6
"""The gap, in the geometric mean, at which a result is called optimal."""
WIDE_TOLERANCE = 1e-4
"""The gap that will do once the patience is spent. Agents of like values have countless allocations that nearly tie."""
PATIENCE = 40_000
"""Nodes of HiGHS's search, times agents, times goods."""
NODES_A_ROUND = 20
"""What a round costs of the patience, even if it needs no node."""
MOST_ENVY_TERMS_A_ROUND = 100_000


def search(contest: Contest) -> None:
    _Proposals(contest).run()


class _Proposals:
    def __init__(self, contest: Contest) -> None:
        self._contest = contest
        self._rows = [list(map(contest.scale.whole, valuation.values)) for valuation in contest.instance.valuations]
        self._log_unit = math.log(contest.scale.unit)
        self._market = Market(self._rows)
        self._agents = {name: agent for agent, name in enumerate(contest.instance.agents)}
        self._patience = PATIENCE // max(1, len(self._rows) * len(contest.instance.goods))
        self._pairs_a_round = MOST_ENVY_TERMS_A_ROUND // max(1, len(contest.instance.goods))

    def run(self) -> None:
        contest, rows = self._contest, self._rows
        # Without envy, whoever wants anything has a positive value.
        most = sum(map(any, rows)) if contest.envy_free else _most_positive(rows)
        self._limit_by_market(most)
        plain = contest.best
        guess = self._climb(self._market.holders())
        if plain is not None and contest.best == plain:
            self._climb([holder for _, holder in sorted((g, i) for i, bundle in enumerate(plain) for g in bundle)])
        for positive in (most,) if contest.envy_free else range(most, -1, -1):
            self._limit_by_market(positive)
            if self._done() or self._settle(positive, guess):
                return

    def _limit_by_market(self, positive: int) -> None:
        self._contest.limit(positive, self._market.ceiling(positive) - positive * self._log_unit, by="market prices")

    def _climb(self, holders: Sequence[int]) -> Bundles:
        contest = self._contest

        def go_on() -> bool:
            contest.show("local search")
            return time.monotonic() < contest.deadline

        holders = climb(self._market.shares, holders, envy_free=contest.envy_free, go_on=go_on)
        contest.offer(bundles := bundles_of(holders, len(self._rows)))
        return bundles

    def _done(self) -> bool:
        gap = self._contest.gap
        enough = TOLERANCE if self._patience > 0 else WIDE_TOLERANCE
        return self._contest.content or (gap is not None and gap <= enough)

    def _settle(self, positive: int, guess: Bundles) -> bool:
        """Find the best allocation with so many positive values. False if there is none."""
        contest, n = self._contest, len(self._rows)
        contest.tick("writing the program")
        program = Program(self._rows, positive=positive, envy_free=contest.envy_free)
        if contest.maximize:
            program.maximize_product(self._log_unit, guess)
        elif n * n <= self._pairs_a_round:  # with nothing to steer it, HiGHS would propose one envy after another
            for agent, other in permutations(range(n), 2):
                program.forbid_envy(agent, other)
        rounds = 0
        while not self._done():
            rounds += 1
            if not self._round(program, positive, f"{highs.NAME}, round {rounds}"):
                return self._done()
        return True

    def _round(self, program: Program, positive: int, doing: str) -> bool:
        """Ask HiGHS, and mend the program where its proposals fail. False if it has no solution left."""
        contest = self._contest
        contest.tick(doing)
        start, floor = {}, -math.inf
        if contest.best is not None and contest.reached[0] == positive and program.admits(contest.best):
            program.refine(contest.best)
            start, floor = program.columns_of(contest.best), contest.reached[1] - positive * WIDE_TOLERANCE
        # Half of each tolerance is left for the error of the piecewise-linear logarithm.
        gap, wide_gap = positive * TOLERANCE / 2, positive * WIDE_TOLERANCE / 2
        question = highs.Question(program.model, start, gap, self._patience, wide_gap, contest.deadline)
        answer = highs.ask(question, lambda: contest.show(doing))
        self._patience -= answer.nodes + NODES_A_ROUND
        if answer.bound < floor:
            raise Unfinished(f"{highs.NAME} ruled out an allocation that has passed the audit")
        contest.limit(positive, answer.bound, by=highs.NAME)
        proposed = dict.fromkeys(tuple(program.holders_in(solution)) for solution in reversed(answer.solutions))
        for age, holders in enumerate(proposed):
            self._judge(program, holders, latest=not age)
            if time.monotonic() > contest.deadline + highs.GRACE:
                break
        if answer.trouble and not self._done():
            contest.tick(doing)
            raise Unfinished(f"{highs.NAME} stopped ({answer.trouble})")
        return answer.bound > -math.inf

    def _judge(self, program: Program, holders: Sequence[int], *, latest: bool) -> None:
        """The latest proposal always changes the program, so the rounds end."""
        contest, bundles = self._contest, bundles_of(holders, len(self._rows))
        verdict = contest.offer(bundles)
        pairs = verdict.envy if contest.envy_free else [(v.agent, v.towards) for v in verdict.violations]
        for agent, other in ((self._agents[a], self._agents[b]) for a, b in pairs[: self._pairs_a_round]):
            if not program.forbid_envy(agent, other) and latest:
                program.cut_off_envy(agent, other, bundles)
        if not latest:
            return
        refined = program.refine(bundles)
        if pairs:
            self._climb(holders)
        elif not refined:
            program.cut_off(bundles)


def _most_positive(rows: Sequence[Sequence[int]]) -> int:
    """The most agents who can each be given a good that they want: a largest matching."""
    holder: dict[int, int] = {}

    def serve(agent: int, seen: set[int]) -> bool:
        for good in sorted((good for good, value in enumerate(rows[agent]) if value), key=holder.__contains__):
            if good not in seen:
                seen.add(good)
                if good not in holder or serve(holder[good], seen):
                    holder[good] = agent
                    return True
        return False

    return sum(serve(agent, set()) for agent in range(len(rows)))
