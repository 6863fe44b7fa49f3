"""Ways to fill the sets of a statement with goods, so that only the values are left to find.

The sets and allocations cut the goods into *blocks*, such as the bundles and the pool. Up to renaming the goods, a
layout says how many are in each block. Z3 is far quicker on each layout in turn than on sets that are unknown too.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, combinations_with_replacement, islice, pairwise, product
from typing import Any

from smt_models.engines.budget import Exhausted
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.tuning import MANY, SEVERAL, SOME
from smt_models.kernel.terms import AGENT, ALLOCATION, GOOD, SET, Term, everyone
from smt_models.language.formulas import named_agents, subterms, unfolded

Values = dict[Term, Any]
# For each set, and each bundle of each allocation, a bit that says whether it holds the block.
Block = tuple[int, ...]

LAID_OUT = (AGENT, GOOD, SET, ALLOCATION)


@dataclass(frozen=True)
class Layout:
    values: Values
    alike: Sequence[tuple[int, int]]  # neighbouring goods that nothing tells apart
    waste: tuple[int, int]  # the blocks that stay empty, and the goods that are in no set


@cache
def _facts(formula: Term) -> tuple[Term, ...]:
    if formula.op == "call":
        return _facts(unfolded(formula))
    return tuple(fact for part in formula.args for fact in _facts(part)) if formula.op == "and" else (formula,)


def _is_good_by_good(fact: Term) -> bool:
    """Whether it still holds when some goods are taken out of the world, as disjointness does."""
    op, args = fact.op, fact.args
    if op in ("call", "and"):
        return all(map(_is_good_by_good, _facts(fact)))
    if op == "forall":
        return all(x.sort == AGENT for x in args[:-1]) and _is_good_by_good(args[-1])
    if op == "=>":
        return not any(term.sort in (SET, GOOD) for term in subterms(args[:1])) and _is_good_by_good(args[1])
    plain = all(term.sort in (SET, ALLOCATION, AGENT) for term in subterms(args))
    return op in ("subset", "disjoint", "=") and plain


def _namings(count: int, groups: Sequence[Sequence[int]], chosen: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """The ways to name `count` things, up to renaming within each group. Different things come first."""
    if len(chosen) == count:
        yield chosen
        return
    unused = [thing for group in groups for thing in islice((x for x in group if x not in chosen), 1)]
    for thing in (*unused, *dict.fromkeys(chosen)):
        yield from _namings(count, groups, (*chosen, thing))


def _fillings(blocks: Sequence[Block], used: int, goods: int) -> Iterator[tuple[Block, ...]]:
    """A block for each good, so that `used` of the blocks have some. Even ones come early."""
    fillings = (
        (*support, *more)
        for support in (combinations(blocks, used) if used <= goods else ())
        for more in combinations_with_replacement(support, goods - used)
    )
    while some := list(islice(fillings, SEVERAL * MANY)):
        yield from sorted(some, key=lambda filling: sum(count**2 for count in Counter(filling).values()))


class Layouts:
    """Values that satisfy the formulas can be renamed so that they extend one of these. The least waste comes first."""

    def __init__(self, variables: Sequence[Term], formulas: Sequence[Term], world: BoundedWorld) -> None:
        self._world = world
        self._agents, self._goods = ([x for x in variables if x.sort == sort] for sort in (AGENT, GOOD))
        self._sets = [x for x in variables if x.sort in (SET, ALLOCATION)]
        self._width = sum(world.agents if x.sort == ALLOCATION else 1 for x in self._sets)
        known = {x for x in variables if x.sort in LAID_OUT}
        self._facts = [fact for formula in formulas for fact in _facts(formula) if known.issuperset(fact.free)]
        self._numbered = any(term.op == "place" for term in subterms(formulas))
        roll = everyone(*listed) if (listed := named_agents(formulas)) else None
        self._mentioned = {x for formula in formulas if formula is not roll for x in formula.free}

    def __iter__(self) -> Iterator[Layout]:
        if 1 << self._width > SOME * MANY:
            raise Exhausted("there are too many blocks")
        goods, nowhere = self._world.goods, (0,) * self._width
        casts = [(cast, self._blocks(cast)) for cast in self._casts()]
        for waste in product(range(max((len(blocks) + 1 for _, blocks in casts), default=0)), range(goods + 1)):
            empty, outside = waste
            for cast, blocks in casts:
                inner = [block for block in blocks if block != nowhere]
                if empty <= len(inner) and (nowhere in blocks or not outside):
                    for filling in _fillings(inner, len(inner) - empty, goods - outside):
                        yield from self._layouts(cast, sorted(filling, reverse=True) + [nowhere] * outside, waste)

    def _casts(self) -> Iterator[Values]:
        """Who the named agents are."""
        agents = range(self._world.agents)
        for chosen in _namings(len(self._agents), [[agent] for agent in agents] if self._numbered else [agents]):
            if _hold(self._facts, cast := dict(zip(self._agents, chosen, strict=True)), self._world):
                yield cast

    def _blocks(self, cast: Values) -> list[Block]:
        """The blocks that the facts leave room for, as a world of one good shows."""
        world = BoundedWorld(self._world.agents, 1, self._world.budget)
        facts = list(filter(_is_good_by_good, self._facts))
        blocks = product((0, 1), repeat=self._width)
        return [block for block in blocks if _hold(facts, cast | self._filled([block]), world)]

    def _filled(self, filling: Sequence[Block]) -> Values:
        self._world.budget.spend(self._width * len(filling) // 2)
        masks = (sum(bit << g for g, bit in enumerate(bits)) for bits in zip(*filling, strict=True))
        return {x: next(masks) if x.sort == SET else tuple(islice(masks, self._world.agents)) for x in self._sets}

    def _layouts(self, cast: Values, filling: Sequence[Block], waste: tuple[int, int]) -> Iterator[Layout]:
        sets = self._filled(filling)
        # Agents whom the formulas do not tell apart can be renamed so that their first bundles grow.
        apart = {agent for x, agent in cast.items() if x in self._mentioned}
        for X in islice((sets[x] for x in sets if x.sort == ALLOCATION and not self._numbered), 1):
            sizes = [bundle.bit_count() for agent, bundle in enumerate(X) if agent not in apart]
            if sizes != sorted(sizes):
                return
        groups = [[g for g, own in enumerate(filling) if own == block] for block in dict.fromkeys(filling)]
        for chosen in _namings(len(self._goods), groups):
            values = cast | sets | dict(zip(self._goods, chosen, strict=True))
            if _hold(self._facts, values, self._world):
                alike = [pair for group in groups for pair in pairwise(group) if pair[0] not in chosen]
                yield Layout(values, alike, waste)


def _hold(facts: Sequence[Term], values: Values, world: BoundedWorld) -> bool:
    """Whether those facts hold that speak of no other variables."""
    return all(world.value(fact, values) for fact in facts if all(x in values for x in fact.free))
