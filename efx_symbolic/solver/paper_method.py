"""Only the steps of the proofs, from the empty allocation. Each dominates, so this ends (Lemma 2.4)."""

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver.finishing.greedy import Greedy
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.orders.profile import Profile
from efx_symbolic.solver.reporting.narration import Trace, count
from efx_symbolic.solver.steps.champions import ChampionGraph, Edge
from efx_symbolic.solver.steps.reallocation import Move
from efx_symbolic.solver.steps.theorems import proof_step


def by_steps(profile: Profile, story: Trace, progress: Progress) -> Bundles:
    """The order of domination is that of the agents. The valuations must be monotone."""
    bundles = (frozenset[int](),) * len(profile.orders)
    loops = None if profile.obstacles else _SelfChampions(profile, bundles, story, progress)
    while True:
        if loops is not None:
            bundles = loops.take_all(bundles)
        pool = profile.instance.pool(bundles)
        progress.show(f"stepping: {count(len(pool), 'good')} left")
        graph = ChampionGraph(profile.orders, bundles, pool)
        move = proof_step(profile, graph, graph.agents) if pool else None
        if move is None:
            return bundles
        story.tell(bundles, move)
        bundles = move.bundles


class _SelfChampions:
    """The commonest step of Corollary 3.6, judged from running totals: a self-champion who discards nothing.

    Any other step, and each line of a trace, reads all the goods.
    """

    def __init__(self, profile: Profile, bundles: Bundles, story: Trace, progress: Progress) -> None:
        self._ledger = Ledger(profile.orders, bundles, strict=True)
        self._greedy = Greedy(self._ledger, progress)
        self._story, self._progress = story, progress

    def take_all(self, bundles: Bundles) -> Bundles:
        ledger = self._ledger
        self._greedy.resume_from(bundles)
        least = [
            min(map(order.levels.__getitem__, bundle), default=None)
            for order, bundle in zip(ledger.orders, bundles, strict=True)
        ]
        left = None
        while left != len(ledger.pool):
            left = len(ledger.pool)
            self._progress.show(f"stepping: {count(left, 'good')} left")
            for agent in ledger.agents:
                if not ledger.pool or ledger.is_envied(agent):
                    continue
                good = self._greedy.favourite(agent)
                level = ledger.orders[agent].levels[good]
                # With a good above her least she would strongly envy the new bundle, so it would be no core.
                if (least[agent] is None or level < least[agent]) and ledger.add_if_efx(agent, good):
                    least[agent] = level
                    self._tell(agent, good)
        return ledger.bundles()

    def _tell(self, agent: int, good: int) -> None:
        if self._story.wanted:
            after, added = self._ledger.bundles(), frozenset([good])
            before = tuple(bundle - added for bundle in after)
            self._story.tell(before, Move("3.6", after, (Edge(agent, agent, after[agent], added),)))
