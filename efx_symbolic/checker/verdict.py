"""How a checker says no, or not yet."""

from collections.abc import Callable
from typing import NamedTuple


class InvalidCertificate(Exception):
    """The certificate does not establish what it claims. The message names the place and the cause."""


class Provided(NamedTuple):
    """The lines are established if none of the checks, which can run side by side, raises `InvalidCertificate`."""

    lines: list[str]
    checks: list[Callable[[], None]]
