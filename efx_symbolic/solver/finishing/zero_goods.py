"""No good stays with an agent who values it at 0 when it can go, keeping EFX, to one who wants it."""

from collections.abc import Callable, Iterator

from efx_symbolic.instances.instance import Bundles, Instance
from efx_symbolic.solver.finishing.ledger import Ledger
from efx_symbolic.solver.orders.profile import Profile


def pass_on_zero_goods(profile: Profile, bundles: Bundles) -> Bundles:
    """For cancelable valuations. A good that is worth 0 alone adds nothing to a bundle, so nobody loses."""
    worthless = [order.ceiling(order.empty) for order in profile.orders]

    def wants(agent: int, good: int) -> bool:
        return bool(profile.orders[agent].levels[good] > worthless[agent])

    while offers := list(_offers(bundles, wants)):
        # A passed good stays on the giver's row until the round ends. That can only delay a later pass.
        ledger = Ledger(profile.orders, bundles, strict=False)
        passed = [set[int]() for _ in bundles]
        for giver, good, takers in offers:
            if any(ledger.add_if_efx(taker, good) for taker in takers):
                passed[giver].add(good)
        if not any(passed):
            break
        bundles = tuple(held - gone for held, gone in zip(ledger.bundles(), passed, strict=True))
    return bundles


def pass_on_zero_goods_slowly(instance: Instance, bundles: Bundles, acceptable: Callable[[Bundles], bool]) -> Bundles:
    """For any valuations, at the cost of judging the whole allocation after every pass."""

    def wants(agent: int, good: int) -> bool:
        return instance.valuations[agent].value([good]) > 0

    while True:
        passes = (
            tuple(bundle | {good} if agent == taker else bundle - {good} for agent, bundle in enumerate(bundles))
            for _, good, takers in _offers(bundles, wants)
            for taker in takers
        )
        if (better := next(filter(acceptable, passes), None)) is None:
            return bundles
        bundles = better


def _offers(bundles: Bundles, wants: Callable[[int, int], bool]) -> Iterator[tuple[int, int, list[int]]]:
    """Each holder of a good that she does not want, the good, and those who want it."""
    for holder, bundle in enumerate(bundles):
        for good in sorted(bundle):
            if not wants(holder, good) and (takers := [agent for agent in range(len(bundles)) if wants(agent, good)]):
                yield holder, good, takers
