"""What the user says about an input, and where to report what is guessed."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple


class Reading(NamedTuple):
    """The options of `load_instance`. None leaves a choice to the input."""

    warn: Callable[[str], None]
    account: list[str]
    """The clauses of the line that says what was read, and how to change it."""
    transpose: bool = False
    header: bool | None = None
    row_names: bool | None = None
    names: str | None = None
    skip: Sequence[str] = ()
    keep: Sequence[str] = ()
    decimal: Literal["point", "comma"] | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
