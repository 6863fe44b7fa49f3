"""List the fair allocations of some given valuations, many at a time.

Agents take their bundles in turn. A row is a choice for the agents so far, with the bundles that are still open to each
later agent as a set of bits.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
Booleans = NDArray[np.bool_]
Bits = NDArray[np.uint8]

_ROWS_AT_ONCE = 2048  # enough to keep NumPy busy, and few enough to stop soon after a find


def by_good(table: Numbers) -> Iterator[tuple[Numbers, Numbers]]:
    """For each good, two views of a table by agent and mask: the masks without the good, and the same with it."""
    for good in range(table.shape[1].bit_length() - 1):
        halves = table.reshape(len(table), -1, 2, 1 << good)
        yield halves[:, :, 0], halves[:, :, 1]


def over_parts(combine: np.ufunc, table: Numbers) -> Numbers:
    """For each agent and mask, the maximum or the sum of the entries for the mask less one good."""
    result = np.zeros_like(table)
    for (parts, _), (_, whole) in zip(by_good(table), by_good(result), strict=True):
        combine(whole, parts, out=whole)
    return result


class FairAllocations:
    """Those in which each agent values her bundle at least as much as `threats` says for each other bundle."""

    def __init__(self, values: Numbers, threats: Numbers, bundles: Numbers, x: tuple[int, ...]) -> None:
        self.bundles = bundles
        self._stay = np.searchsorted(bundles, x)
        calm = values[:, bundles, None] >= threats[:, None, bundles]
        apart = bundles[:, None] & bundles == 0
        self._fits = [  # for each agent and bundle, those that each later agent can have beside it
            np.packbits(calm[i] & apart & calm[i + 1 :].transpose(0, 2, 1), axis=2).transpose(1, 0, 2).copy()
            for i in range(len(values))
        ]

    def among(self, allowed: Booleans, movers: int) -> Iterator[Numbers]:
        """Rows of masks. `allowed[k, i, b]` lets agent i have bundle b in the k-th kind of allocation.

        At most `movers` agents have another bundle than in X.
        """
        rows = np.zeros((len(allowed), 0), dtype=np.int64)
        return self._extend(rows, np.full(len(rows), movers), np.packbits(allowed, axis=2))

    def _extend(self, rows: Numbers, moves: Numbers, still_open: Bits) -> Iterator[Numbers]:
        agent = rows.shape[1]
        if agent == len(self._fits):
            yield self.bundles[rows]
            return
        parents, choices = np.nonzero(np.unpackbits(still_open[:, 0], axis=1))
        for start in range(0, len(parents), _ROWS_AT_ONCE):
            parent, choice = parents[start : start + _ROWS_AT_ONCE], choices[start : start + _ROWS_AT_ONCE]
            later = still_open[parent, 1:] & self._fits[agent][choice]
            alive, left = np.all(later.any(axis=2), axis=1), moves[parent]
            if len(self._stay):
                left = left - (choice != self._stay[agent])
                stay = self._stay[agent + 1 :]
                must_move = later[:, np.arange(len(stay)), stay // 8] & (128 >> stay % 8) == 0
                alive &= must_move.sum(axis=1) <= left
            if alive.any():
                yield from self._extend(
                    np.column_stack([rows[parent[alive]], choice[alive]]), left[alive], later[alive]
                )
