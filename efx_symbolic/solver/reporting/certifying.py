"""Write a self-contained certificate of an allocation. `efx_symbolic.checker.allocation` checks one."""

from collections.abc import Iterable
from typing import Any

from efx_symbolic.instances.instance import Instance


def allocation_certificate(
    instance: Instance,
    bundles: Iterable[Iterable[int]],
    *,
    max_unallocated: int | None = None,
    pool_unenvied: bool = True,
) -> dict[str, Any]:
    """JSON data that claims: the bundles are EFX, nobody envies the pool, and few goods are unallocated.

    `max_unallocated` defaults to the number of goods that are left. Nothing is judged here: that is the checker's job.
    """
    allocation = tuple(map(frozenset, bundles))
    data = instance.with_allocation(allocation).to_json()
    pool = instance.pool(allocation)
    return {
        "format": "efx-allocation",
        "version": 1,
        "claims": {
            "efx": True,
            "pool_unenvied": pool_unenvied,
            "max_unallocated": len(pool) if max_unallocated is None else max_unallocated,
        },
        "allocation": data["allocation"],
        "unallocated": instance.names_of(pool),
        "valuations": data["valuations"],
    }
