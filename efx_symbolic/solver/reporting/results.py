"""What `solve` and `improve` return."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

from efx_symbolic.instances.instance import Instance
from efx_symbolic.solver.reporting.certifying import allocation_certificate
from efx_symbolic.solver.reporting.welfare import Welfare, welfare_of


@dataclass(frozen=True)
class Step:
    case: str
    """The ID of the proof case. In a trace also `greedy`, `completion`, `zero-goods`, `exact-search` or `best`.

    With ties, the steps of `improve` may open with `idle-goods`.
    """
    text: str


@dataclass(frozen=True, kw_only=True)
class _Allocated:
    instance: Instance = field(repr=False)
    """The instance, with the result as its allocation. `audit` and `improve` accept it."""
    guarantee: str
    """What is promised of the result, in words."""
    steps: tuple[Step, ...]
    warnings: tuple[str, ...]
    """Why the theorems do not apply: one entry for each table that is not nice cancelable."""

    @property
    def allocation(self) -> dict[str, list[str]]:
        return self.instance.named_bundles(self.instance.allocation or ())

    @property
    def unallocated(self) -> list[str]:
        return self.instance.names_of(self.instance.pool(self.instance.allocation or ()))

    def to_json(self) -> dict[str, Any]:
        return {
            "allocation": self.allocation,
            "unallocated": self.unallocated,
            "guarantee": self.guarantee,
            "warnings": [*self.instance.warnings, *self.warnings],
            "steps": list(map(asdict, self.steps)),
        }


@dataclass(frozen=True, kw_only=True)
class Optimality:
    """What the search for a best or an envy-free allocation claims, and on whose word."""

    maximize: Literal["nash"] | None
    envy_free: bool
    """Whether envy-freeness was asked for. The result has it if the outcome is `optimal`, `found` or `best-so-far`."""
    outcome: Literal["optimal", "found", "impossible", "best-so-far", "none-so-far"]
    """After `impossible` and `none-so-far`, the allocation is that of plain `solve`."""
    according_to: str
    """`exhaustive search`, `audit`, `HiGHS` with its version, or a bound: `market prices` or `total values`."""
    exact: bool
    """Whether that word rests on exact arithmetic alone."""
    tolerance: float | None
    """If the outcome is `optimal`, the gap up to which that holds. It is 0 for an exact search."""
    gap: float | None
    """No allocation of the kind asked for has a geometric mean above 1 + gap times this one's. None if unknown."""
    text: str
    """All of this in words."""


@dataclass(frozen=True, kw_only=True)
class Solution(_Allocated):
    """An allocation that is EFX by the agents' own values."""

    status: Literal["solved", "no-complete-efx", "no-envy-free", "unknown"]
    """Plain `solve` ends in anything but `solved` only for tables that are not nice cancelable."""
    theorem: str | None
    max_unallocated: int | None
    """The most goods that the theorem may leave."""
    pool_unenvied: bool
    """False only if some table is not monotone."""
    optimality: Optimality | None = None
    """None unless `maximize` or `envy_free` was asked for."""

    @cached_property
    def welfare(self) -> Welfare:
        return welfare_of(self.instance)

    def certificate(self) -> dict[str, Any]:
        """JSON data for `efx check`. It claims neither optimality nor envy-freeness."""
        bundles = self.instance.allocation or ()
        return allocation_certificate(
            self.instance, bundles, max_unallocated=self.max_unallocated, pool_unenvied=self.pool_unenvied
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            **super().to_json(),
            "theorem": self.theorem,
            "max_unallocated": self.max_unallocated,
            "pool_unenvied": self.pool_unenvied,
            **self.welfare.to_json(nash=self.optimality is not None),
            "optimality": None if self.optimality is None else asdict(self.optimality),
        }


@dataclass(frozen=True, kw_only=True)
class Improvement(_Allocated):
    """The outcome of one step. It is one of the proof's steps, or with ties a few of them in a row."""

    status: Literal["improved", "no-strict-gain", "no-step", "not-efx"]
    case: str | None
    """The ID of the proof case of the last step."""
    order: tuple[str, ...]
    gainers: tuple[str, ...]
    losers: tuple[str, ...]

    @property
    def dominates(self) -> bool:
        """Whether the result dominates the input, in `order` and by the agents' own values."""
        return self.status == "improved"

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "dominates": self.dominates,
            "case": self.case,
            **super().to_json(),
            "order": list(self.order),
            "gainers": list(self.gainers),
            "losers": list(self.losers),
        }
