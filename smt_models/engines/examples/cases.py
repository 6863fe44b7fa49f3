"""What the search for an example is asked, and what it finds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from smt_models.definitions.additive import AdditiveValues
from smt_models.kernel.terms import PROFILE, VALUATION, Term

# A table is never negative and gives the empty set 0, as in an instance file. A signed table is any function of sets.
Kind = Literal["additive", "table", "signed"]
KINDS: tuple[Kind, ...] = ("additive", "table", "signed")


@dataclass(frozen=True)
class Size:
    agents: int
    goods: int
    kind: Kind = "additive"

    def is_within(self, other: "Size") -> bool:
        return self.kind == other.kind and self.agents <= other.agents and self.goods <= other.goods


@dataclass(frozen=True, eq=False)
class Example:
    """`values` are as the kernel's `World` takes them: for some variables in a candidate, and else for all of them."""

    size: Size
    values: Mapping[Term, Any] = field(default_factory=dict)
    source: str = ""  # of a candidate, in words
    names: tuple[tuple[str, ...], tuple[str, ...]] | None = None  # of its agents and its goods
    method: str = ""  # the one that found it
    confirmed_by: str = ""  # of a counterexample: "kernel" or "fast evaluator"


def valuations_in(values: Mapping[Term, Any]) -> list[Any]:
    return [u for x, value in values.items() for u in {VALUATION: [value], PROFILE: value}.get(x.sort, ())]


def candidate(agents: int, goods: int, values: Mapping[Term, Any], source: str) -> Example:
    is_additive = all(isinstance(u, AdditiveValues) for u in valuations_in(values))
    return Example(Size(agents, goods, "additive" if is_additive else "table"), values, source)


def mapped(change: Callable[[AdditiveValues], Any], value: Any) -> Any:
    """The value, with each additive valuation in it changed."""
    if isinstance(value, AdditiveValues):
        return change(value)
    return tuple(mapped(change, part) for part in value) if isinstance(value, tuple) else value
