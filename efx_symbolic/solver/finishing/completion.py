"""A bounded effort to place the goods that the theorems may leave. Counts bound it, never the clock."""

import random
from collections.abc import Callable
from contextlib import suppress

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver.finishing.greedy import Greedy
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.orders.profile import Profile
from efx_symbolic.solver.steps.champions import ChampionGraph
from efx_symbolic.solver.steps.theorems import cycle_step

MOST_RESTARTS = 40
RESTART_WORK = 2_000_000
"""Restarts, times agents, times goods."""
MOST_GOODS_FOR_EXACT_SEARCH = 12
EXACT_SEARCH_LIMIT = 20_000


def complete(profile: Profile, bundles: Bundles, progress: Progress) -> Bundles:
    """An allocation that is EFX by the agents' own values, with an unenvied pool that is no larger than before.

    If the pool is no smaller, it is the given allocation.
    """
    best = Ledger(profile.orders, bundles, strict=False)
    fill(best)
    n, m = len(bundles), len(profile.instance.goods)
    chance = random.Random(0)
    for _ in range(min(MOST_RESTARTS, RESTART_WORK // max(1, n * m))):
        if not best.pool:
            break
        # Single goods are always EFX, whoever holds them.
        firsts = sorted(range(m), key=lambda _: chance.random())
        ledger = _climb(profile, tuple(frozenset(firsts[agent : agent + 1]) for agent in range(n)), progress)
        if ledger is not None and len(ledger.pool) < len(best.pool):
            best = ledger
    if best.pool and m <= MOST_GOODS_FOR_EXACT_SEARCH:
        from efx_symbolic.solver.finishing.exact_search import ExactSearch, SearchLimitError

        search = ExactSearch(profile.instance.valuations, limit=EXACT_SEARCH_LIMIT, progress=progress)
        with suppress(SearchLimitError):
            return search.leaving(0) or best.bundles()
    return best.bundles()


def fill(ledger: Ledger) -> None:
    """Give each pool good to the first agent who can take it, until nobody can take any."""
    while [good for good in sorted(ledger.pool) if any(ledger.add_if_efx(agent, good) for agent in ledger.agents)]:
        pass


def fill_slowly(instance: Instance, bundles: Bundles, acceptable: Callable[[Bundles], bool]) -> Bundles:
    """`fill` for any valuations, at the cost of judging the whole allocation for every good. Small bundles go first."""
    while True:
        fuller = (
            (*bundles[:agent], bundles[agent] | {good}, *bundles[agent + 1 :])
            for agent in sorted(range(len(bundles)), key=lambda agent: len(bundles[agent]))
            for good in sorted(instance.pool(bundles))
        )
        if (found := next(filter(acceptable, fuller), None)) is None:
            return bundles
        bundles = found


def _climb(profile: Profile, start: Bundles, progress: Progress) -> Ledger | None:
    """Improve by the agents' own values until nothing is left to try. None if that takes too many steps."""
    ledger = Ledger(profile.orders, start, strict=False)
    greedy = Greedy(ledger, progress)
    for _ in range(10 * len(start)):
        greedy.run()
        graph = ChampionGraph(profile.orders, ledger.bundles(), frozenset(ledger.pool), strict=False)
        move = cycle_step(profile, graph) if ledger.pool else None
        if move is None:
            fill(ledger)
            return ledger
        greedy.resume_from(move.bundles)
    return None
