"""Concrete states in which the hypotheses of the steps hold. Agents and goods count from 0."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from smt_models.prelude import *


@cache
def ring_state(n: int = 4, *, envy: bool = False, descends: bool = False, trades: bool = False) -> dict[str, Any]:
    """A ring in which agent j holds the top 2j and the bottom 2j + 1, each worth 5 to her.

    She values the top below her at 9, and each of the n - 2 pool goods at 2. With `envy`, the first agent also wants
    the bottom of the last. With `descends`, the third wants that of the first. With `trades`, the 9 and 2 are 7 and 4.
    """
    pool = range(2 * n, 3 * n - 2)
    below, pooled = (7, 4) if trades else (9, 2)
    weights = [[0] * (2 * n) + [pooled] * len(pool) for _ in range(n)]
    for j, row in enumerate(weights):
        row[2 * j] = row[2 * j + 1] = 5
        row[2 * ((j - 1) % n)] = below
    weights[0][2 * n - 1], weights[2][1] = 2 * envy, 2 * descends
    return {
        "agents": n,
        "goods": pool.stop,
        "v": tuple(map(tie_free, weights)),
        "X": tuple(mask([2 * j, 2 * j + 1]) for j in range(n)),
        "K": tuple(tuple(mask([2 * j, g]) for j in range(n)) for g in range(pool.stop)),
        "rank": tuple(range(n, 0, -1)),
        "pos": tuple(range(1, n + 1)),
        "e": 0,
        "w": n - 1,
        "h": pool.start,
    }


def values_of(variables: Sequence[Term], state: dict[str, Any]) -> dict[str, Any]:
    """The size of a state and its values of these variables, as `Proof.example` takes them."""
    return {name: state[name] for name in ("agents", "goods", *(x.label for x in variables))}
