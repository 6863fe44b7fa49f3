"""What `efx search` is asked, and the cases that a counterexample must fall into. Trusted by its checker."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, combinations_with_replacement, pairwise, product
from typing import Any, Literal

from efx_symbolic.runtime.errors import InputError

CLASSES = ("additive", "nice", "cancelable", "monotone")
CLAIMS = {
    "efx": "some {enough} is EFX",
    "progress": "every EFX allocation that leaves {more} is lexicographically dominated by another",
    "pareto-progress": "every EFX allocation that leaves {more} is weakly Pareto-dominated by {one}",
    "ef": "some {enough} is envy-free",
    "efx-po": "some {enough} is EFX and Pareto optimal",
}
MAX_AGENTS = 8
MAX_GOODS = 12
MAX_ALLOCATIONS = {"ef": 4**8, "efx-po": 3**7}  # these claims have no greatest allocation, and must try them all

Comparison = tuple[int, int, int]  # this agent values the first mask less than the second


@dataclass(frozen=True)
class Case:
    """Bundles are masks. Agents and goods count from 0."""

    kind: Literal["shape", "sizes", "favourites"]
    numbers: tuple[int, ...]
    given: tuple[tuple[Comparison, bool], ...] = ()  # in a part of a split case: each comparison, and whether it holds

    @property
    def name(self) -> str:
        name = "-".join([self.kind, *(str(number + (self.kind == "favourites")) for number in self.numbers)])
        return f"{name}_{''.join('y' if holds else 'n' for _, holds in self.given)}" if self.given else name

    @property
    def allocation(self) -> tuple[int, ...]:
        """X, whose bundles are runs of consecutive goods. A case of favourites has none."""
        sizes = () if self.kind == "favourites" else self.numbers
        return tuple(((1 << size) - 1) << sum(sizes[:agent]) for agent, size in enumerate(sizes))

    def parts(self, comparisons: Sequence[Comparison]) -> Iterator["Case"]:
        """One for each way in which the comparisons can come out."""
        for outcomes in product((True, False), repeat=len(comparisons)):
            yield replace(self, given=(*self.given, *zip(comparisons, outcomes, strict=True)))


def _count(number: int, word: str) -> str:
    return f"{number} {word}{'s' * (number != 1)}"


def statement(claim: str, pool: int) -> str:
    if not pool:
        return CLAIMS[claim].format(enough="complete allocation", more="a good", one="a complete EFX one")
    few = f"that leaves at most {_count(pool, 'good')}"
    more = f"more than {_count(pool, 'good')}"
    return CLAIMS[claim].format(enough=f"allocation {few}", more=more, one=f"an EFX one {few}")


@dataclass(frozen=True, kw_only=True)
class Question:
    """Does the claim hold for all monotone valuations of this class and size?"""

    agents: int
    goods: int
    valuation_class: str
    claim: str
    pool: int = 0

    def __post_init__(self) -> None:
        for name, number, most in (("agents", self.agents, MAX_AGENTS), ("goods", self.goods, MAX_GOODS)):
            if type(number) is not int or not 1 <= number <= most:
                raise InputError(f"{name}: a search takes a whole number from 1 to the limit of {most}")
        if type(self.pool) is not int or not 0 <= self.pool <= self.goods:
            raise InputError(f"pool: expected a whole number from 0 to {self.goods}, the number of goods")
        if self.valuation_class not in CLASSES:
            raise InputError(f"class: expected one of {', '.join(CLASSES)}")
        if self.claim not in list(CLAIMS):
            raise InputError(f"claim: expected one of {', '.join(CLAIMS)}")
        if self.claim in MAX_ALLOCATIONS and self.agents**self.goods > MAX_ALLOCATIONS[self.claim]:
            raise InputError(
                f"{self.agents} agents and {self.goods} goods have {self.agents**self.goods:,} complete allocations; "
                f"the limit for {self.claim} is {MAX_ALLOCATIONS[self.claim]:,}"
            )

    def scope(self) -> str:
        kind = "nice cancelable" if self.valuation_class == "nice" else self.valuation_class
        ties = " without ties" if self.claim == "progress" else ", ties and zeros included"
        return f"exactly {_count(self.agents, 'agent')} and {_count(self.goods, 'good')}, {kind} valuations{ties}"

    def to_json(self) -> dict[str, Any]:
        asked = {"agents": self.agents, "goods": self.goods, "class": self.valuation_class, "claim": self.claim}
        return asked | ({"pool": self.pool} if self.pool else {})

    def breaks_ties(self, case: Case) -> bool:
        """Whether a counterexample in this case may be taken to have no ties. docs/search-method.md says why."""
        tie_free = {"progress": CLASSES, "efx": ("additive", "nice", "monotone")}
        return case.kind == "shape" and self.valuation_class in tie_free.get(self.claim, ("additive", "monotone"))

    def cases(self, version: int = 2) -> list[Case]:
        """Renaming keeps the class and the claim, and puts a counterexample in one of these. The same page proves it.

        A shape has the bundle sizes of an EFX allocation X that cannot be improved, and leaves too many goods.
        Favourites are the best single goods of each agent but the first. Version 1 of the certificates has those for
        `efx` too, and for `pareto-progress` the sizes of any allocation that refutes it.
        """
        n, most = self.agents, self.goods - self.pool - 1
        if version == 1 and self.claim == "pareto-progress":
            sizes = combinations_with_replacement(range(self.goods), n)
            return [Case("sizes", numbers) for numbers in sizes if sum(numbers) <= most]
        if version == 1 or self.claim in ("ef", "efx-po"):
            return [Case("favourites", best) for best in combinations_with_replacement(range(self.goods), n - 1)]
        shapes = [[b - a for a, b in pairwise((0, *ends))] for ends in combinations(range(1, most + 1), n)]
        return [Case("shape", tuple(one)) for one in shapes if self.claim != "pareto-progress" or one == sorted(one)]
