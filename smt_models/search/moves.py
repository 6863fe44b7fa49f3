"""Find, in a model of the clauses, reallocations that are EFX and make progress."""

from collections.abc import Iterator, Sequence
from itertools import islice

from smt_models.language.query import Instance, Moves
from smt_models.search.encoding import Encoding

_WANTED = 40  # moves added in one round
_LOOKED_AT = 400  # moves of one length from which they are picked


def _bits(mask: int) -> Iterator[int]:
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class MoveFinder:
    """Bundles are numbered, X_1..X_n first, and a set of bundles is a bit mask."""

    def __init__(self, encoding: Encoding, moves: Moves) -> None:
        self._encoding, self._agents = encoding, list(encoding.query.agents)
        self._vip = None if moves.vip is None else self._agents.index(moves.vip)
        own = [encoding.region(moves.allocation[i]) for i in self._agents]
        self._bundles = list(dict.fromkeys([*own, *map(encoding.region, moves.bundles)]))
        self._apart = [
            sum(1 << y for y, T in enumerate(self._bundles) if encoding.disjoint(S, T)) for S in self._bundles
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

    def find(self, model: set[int]) -> list[Instance]:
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
        found: dict[frozenset[int], Instance] = {}
        for changes in range(1, n + 1):
            for vip, options in searches:
                for move in islice(self._assignments([], options, changes), _LOOKED_AT):
                    literals, move_instance = self._instance(move, vip)
                    found.setdefault(literals, move_instance)
            if len(found) >= _WANTED:
                break
        chosen: list[frozenset[int]] = []
        for literals in sorted(found, key=len):
            if len(chosen) < _WANTED and not any(other <= literals for other in chosen):
                chosen.append(literals)
        return [found[literals] for literals in chosen]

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

    def _instance(self, move: list[int], vip: int | None) -> tuple[frozenset[int], Instance]:
        """The move's rule instance, and the literals that it needs beyond those that are fixed."""
        encoding, needs, thresholds = self._encoding, set(), []
        for i, y in enumerate(move):
            others = [z for k, z in enumerate(move) if k != i]
            wanted = sum(1 << z for z in others)
            choices = [
                ({self._reaches[i][t][y], *(self._harmless[i][t][z] for z in others)} - encoding.fixed, t)
                for t, (reaches, harmless) in enumerate(self._levels[i])
                if reaches >> y & 1 and harmless & wanted == wanted
            ]
            literals, t = min(choices, key=lambda choice: len(choice[0]))
            needs |= literals
            thresholds.append(encoding.sets[self._hubs[i][t]])
        gainer = next(i for i, y in enumerate(move) if y != i) if vip is None else vip
        needs.add(self._gains[gainer][move[gainer]])
        if vip is None:
            needs.update(self._keeps[i][y] for i, y in enumerate(move) if i != gainer)
        bundles = [encoding.sets[self._bundles[y]] for y in move]
        # A rule for moves speaks of its gainer first.
        args = (*bundles[gainer:], *bundles[:gainer], *thresholds[gainer:], *thresholds[:gainer])
        rule = encoding.rules[f"pareto move {gainer}" if vip is None else "vip move"]
        return frozenset(needs - encoding.fixed), (rule, args)
