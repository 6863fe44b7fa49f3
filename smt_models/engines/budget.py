"""The one way in which a search is bounded: by work and not by the clock, so a slow machine gives the same answers."""

from smt_models.kernel.terms import Refused


class Exhausted(Refused):
    """A search has used up its budget."""


class Budget:
    """A tick is about the work of evaluating one subterm. A budget and its parts read one counter of spent ticks."""

    def __init__(self, ticks: int, spent: list[int] | None = None) -> None:
        self._spent = spent or [0]
        self._end = self._spent[0] + ticks

    @property
    def left(self) -> int:
        return self._end - self._spent[0]

    def part(self, ticks: int) -> "Budget":
        """At most this many of the next ticks."""
        return Budget(min(ticks, self.left), self._spent)

    def spend(self, ticks: int) -> None:
        """Raises Exhausted if there are too few. The whole then loses only what was set aside."""
        if (spent := self._spent[0] + ticks) > self._end:
            self._spent[0] = max(self._spent[0], self._end)
            raise Exhausted("the search is too large")
        self._spent[0] = spent
