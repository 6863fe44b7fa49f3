"""How a piece ended. Only `Value` has a value, so an unfinished piece cannot pass for a finished one."""

from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Value(Generic[T]):
    """The function returned."""

    value: T
    seconds: float


@dataclass(frozen=True)
class _Unfinished:
    reason: str
    seconds: float


class TimedOut(_Unfinished):
    """The run reached its deadline before the piece ended."""


class Lost(_Unfinished):
    """The piece's worker died on every attempt, or the cluster went away."""


class Failed(_Unfinished):
    """The function raised an exception."""


Outcome = Value[T] | TimedOut | Lost | Failed
