"""The greedy pass: unenvied agents take their favourite goods while that keeps EFX, and envy cycles rotate."""

from bisect import insort

from efx_symbolic.instances.instance import Bundles
from efx_symbolic.runtime.progress import Progress
from efx_symbolic.solver.finishing.ledger import Ledger


class Greedy:
    """Nobody is ever worse off, so the pass may be interleaved with the steps of the proofs."""

    def __init__(self, ledger: Ledger, progress: Progress) -> None:
        self.ledger = ledger
        self._progress = progress
        # Each agent's favourite is last. Goods that have left the pool are dropped when they come to the top.
        self._wishes = [order.ascending(ledger.pool) for order in ledger.orders]
        self._worthless = [order.ceiling(order.empty) for order in ledger.orders]

    def resume_from(self, bundles: Bundles) -> None:
        for good in self.ledger.reassign(bundles):
            for wishes, order in zip(self._wishes, self.ledger.orders, strict=True):
                insort(wishes, good, key=order.levels.__getitem__)

    def favourite(self, agent: int) -> int:
        """Her best good in the pool, which must not be empty."""
        wishes = self._wishes[agent]
        while wishes[-1] not in self.ledger.pool:
            wishes.pop()
        return wishes[-1]

    def run(self) -> None:
        """Go on until the pool is empty or no unenvied agent can take her favourite."""
        while self.ledger.pool and (self._round(wanted=True) or self._rotate() or self._round(wanted=False)):
            self._progress.show(f"solving: {len(self.ledger.pool):,} goods left")

    def _round(self, *, wanted: bool) -> bool:
        ledger, pool = self.ledger, self.ledger.pool
        before = len(pool)
        for agent in ledger.agents:
            if pool and not ledger.is_envied(agent):
                good = self.favourite(agent)
                if not wanted or ledger.orders[agent].levels[good] > self._worthless[agent]:
                    ledger.add_if_efx(agent, good)
        return len(pool) < before

    def _rotate(self) -> bool:
        """Follow each agent's first envier. When everyone is envied, that must close a cycle."""
        walk_of: dict[int, int] = {}
        for start in self.ledger.agents:
            walk = []
            agent: int | None = start
            while agent is not None and agent not in walk_of:
                walk_of[agent] = start
                walk.append(agent)
                agent = self.ledger.envier_of(agent)
            if agent in walk:
                self.ledger.rotate(walk[walk.index(agent) :])
                return True
        return False
