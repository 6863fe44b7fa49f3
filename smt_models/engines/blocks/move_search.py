"""Find, in a model of the clauses, reallocations that are EFX and make progress."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from smt_models.definitions.progress import improvable_for, pareto_improvable
from smt_models.engines.blocks.encoding import Encoding, apart
from smt_models.language.query import Moves

_WANTED = 300  # moves added in one round
_LOOKED_AT = 800  # moves of one length from which they are picked


def _bits(mask: int) -> Iterator[int]:
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class _Move(NamedTuple):
    rule: str
    regions: Sequence[int]  # the rule's arguments
    needs: set[int]  # the literals under which the move works
    progress: int  # the literal that then follows


class MoveFinder:
    """Bundles are numbered, X_1..X_n first, and a set of bundles is a bit mask."""

    def __init__(self, encoding: Encoding, moves: Moves) -> None:
        self._encoding, self._agents = encoding, list(encoding.query.agents)
        self._vip = None if moves.vip is None else self._agents.index(moves.vip)
        v, X = moves.profile, moves.allocation
        shown = {None: pareto_improvable(v, X)} | {k: improvable_for(v, X, i) for k, i in enumerate(self._agents)}
        self._progress = {vip: encoding.blocks.value(formula, {}) for vip, formula in shown.items()}
        own = [encoding.region(moves.allocation[i]) for i in self._agents]
        self._bundles = list(dict.fromkeys([*own, *map(encoding.region, moves.bundles)]))
        self._apart = [
            sum(1 << y for y, T in enumerate(self._bundles) if apart(encoding.blocks, S, T)) for S in self._bundles
        ]
        valuations = [moves.profile[i] for i in self._agents]
        self._hubs = [encoding.hubs[u] for u in valuations]
        # Literals by agent, threshold and bundle: the bundle reaches the threshold; it is not strongly preferred to it.
        self._reaches = [
            [[-encoding.less(u, Y, t) for Y in self._bundles] for t in encoding.hubs[u]] for u in valuations
        ]
        self._harmless = [
            [[-encoding.strong(u, Y, t) for Y in self._bundles] for t in encoding.hubs[u]] for u in valuations
        ]
        self._gains = [[encoding.less(u, X, Y) for Y in self._bundles] for u, X in zip(valuations, own, strict=True)]
        self._keeps = [[-encoding.less(u, Y, X) for Y in self._bundles] for u, X in zip(valuations, own, strict=True)]

    def add_moves(self, model: set[int]) -> None:
        """Add the clauses of the shortest moves that work in the model."""

        def mask(literals: Sequence[int]) -> int:
            return sum(1 << y for y, literal in enumerate(literals) if literal in model)

        n, count = len(self._agents), len(self._bundles)
        self._levels = [
            [(mask(reaches), mask(harmless)) for reaches, harmless in zip(*tables, strict=True)]
            for tables in zip(self._reaches, self._harmless, strict=True)
        ]
        # What others may hold if agent i holds y, and what agent i may hold if someone else holds y.
        self._allows, self._tolerates = [[0] * count for _ in range(n)], [[0] * count for _ in range(n)]
        for i, levels in enumerate(self._levels):
            for reaches, harmless in levels:
                for y in _bits(reaches):
                    self._allows[i][y] |= harmless & self._apart[y]
                for y in _bits(harmless):
                    self._tolerates[i][y] |= reaches
        gains = [mask(literals) for literals in self._gains]
        searches: list[tuple[int | None, list[int]]] = [(None, [gains[i] | 1 << i for i in range(n)])]
        if self._vip is not None:
            searches.append((self._vip, [gains[i] if i == self._vip else (1 << count) - 1 for i in range(n)]))
        found: dict[frozenset[int], _Move] = {}
        for changes in range(1, n + 1):
            for vip, options in searches:
                for held in islice(self._assignments([], options, changes), _LOOKED_AT):
                    move = self._move(held, vip)
                    found.setdefault(frozenset(move.needs - self._encoding.fixed), move)
            if len(found) >= _WANTED:
                break
        chosen: list[frozenset[int]] = []
        for literals in sorted(found, key=len):
            if len(chosen) < _WANTED and not any(other <= literals for other in chosen):
                chosen.append(literals)
                rule, regions, needs, progress = found[literals]
                self._encoding.emit(rule, (), regions, *sorted(-literal for literal in needs), progress)

    def _assignments(self, held: list[int], options: list[int], changes: int) -> Iterator[list[int]]:
        """Complete `held` so that exactly `changes` more agents change bundle. `options` are those of the rest."""
        i = len(held)
        if not options:
            yield held
            return
        mine = options[0] & (1 << i if changes == 0 else ~(1 << i) if changes == len(options) else -1)
        for y in _bits(mine):
            allows = self._allows[i][y]
            rest = [option & allows & self._tolerates[k][y] for k, option in enumerate(options[1:], i + 1)]
            if all(rest):
                yield from self._assignments([*held, y], rest, changes - (y != i))

    def _move(self, held: list[int], vip: int | None) -> _Move:
        """Pick for each agent the threshold that asks the least of the model."""
        fixed, needs, thresholds = self._encoding.fixed, set(), []
        for i, y in enumerate(held):
            others = held[:i] + held[i + 1 :]
            wanted = sum(1 << z for z in set(others))
            choices = [
                ({self._reaches[i][t][y], *(self._harmless[i][t][z] for z in others)}, t)
                for t, (reaches, harmless) in enumerate(self._levels[i])
                if reaches >> y & 1 and harmless & wanted == wanted
            ]
            literals, t = min(choices, key=lambda choice: len(choice[0] - fixed))
            needs |= literals
            thresholds.append(self._hubs[i][t])
        gainer = next(i for i, y in enumerate(held) if y != i) if vip is None else vip
        needs.add(self._gains[gainer][held[gainer]])
        if vip is None:
            needs.update(self._keeps[i][y] for i, y in enumerate(held) if i != gainer)
        bundles = [self._bundles[y] for y in held]
        # A rule for moves speaks of its gainer first.
        regions = (*bundles[gainer:], *bundles[:gainer], *thresholds[gainer:], *thresholds[:gainer])
        return _Move(f"pareto move {gainer}" if vip is None else "vip move", regions, needs, self._progress[vip])
