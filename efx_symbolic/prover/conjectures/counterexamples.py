"""A confirmed counterexample as an instance, and in words."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Additive, Table, Valuation
from efx_symbolic.runtime.errors import InputError
from smt_models.definitions.additive import AdditiveValues
from smt_models.engines.examples.cases import Example
from smt_models.engines.examples.finder import speaks_of_agents
from smt_models.engines.examples.wide import WideWorld
from smt_models.engines.tuning import SHARE
from smt_models.kernel.finite import World
from smt_models.kernel.terms import (
    AGENT,
    ALLOCATION,
    BOOL,
    GOOD,
    PROFILE,
    SET,
    VALUATION,
    Refused,
    Sort,
    Term,
    instance,
)
from smt_models.language.entries import Lemma
from smt_models.language.formulas import unfolded
from smt_models.language.printing import text
from smt_models.language.quantifiers import new_names

# Not a1 or g1, which a lemma is likely to use for variables.
_AGENTS = ("Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal")
_GOODS = ("apple", "book", "clock", "desk", "easel", "fan", "globe", "harp", "ink", "jar", "kite", "lamp")
_UNTRUSTED = "It is beyond the kernel's evaluator. A faster one confirmed it, which is not part of the trusted code."


@dataclass(frozen=True)
class Counterexample:
    instance: dict[str, Any]  # the JSON of an instance file
    values: dict[str, str]  # of every variable, in words
    description: str
    method: str
    confirmed_by: str


def _names(stock: tuple[str, ...], stem: str, count: int) -> tuple[str, ...]:
    return (*stock, *(f"{stem}{k + 1}" for k in range(len(stock), count)))[:count]


def _listed(noun: str, names: tuple[str, ...]) -> str:
    return f"the {noun}{'s' * (len(names) > 1)} {', '.join(names)}"


def _members(mask: int) -> list[int]:
    return [g for g in range(mask.bit_length()) if mask >> g & 1]


def _valuation(u: Any) -> Valuation:
    return Additive(u.weights) if isinstance(u, AdditiveValues) else Table(tuple(u))


class _Words:
    def __init__(self, example: Example) -> None:
        n, m = example.size.agents, example.size.goods
        self.agents, self.goods = example.names or (_names(_AGENTS, "agent", n), _names(_GOODS, "good", m))
        self._world = World(n, m)

    def of(self, value: Any, sort: Sort) -> str:
        if sort in (AGENT, GOOD):
            return (self.agents if sort == AGENT else self.goods)[int(value)]
        if sort == SET:
            return "{" + ", ".join(self.goods[g] for g in _members(value)) + "}"
        if isinstance(sort, str):
            return str(bool(value)).lower() if sort == BOOL else str(value)
        if isinstance(value, AdditiveValues):
            return "additive: " + ", ".join(f"{good} {w}" for good, w in zip(self.goods, value.weights, strict=True))
        entries = ((self.of(x, sort[0]), self.of(value[x], sort[1])) for x in self._world.members(sort[0]))
        if sort == VALUATION:
            return "table: " + ", ".join(f"{S} {worth}" for S, worth in entries)
        return ", ".join(f"{x}: {y if isinstance(sort[1], str) or sort[1] == SET else f'({y})'}" for x, y in entries)

    def lines(self, x: Term, value: Any) -> Iterator[tuple[str, str]]:
        if x.sort == PROFILE:
            yield from ((f"{x.label}[{i}]", self.of(u, VALUATION)) for i, u in zip(self.agents, value, strict=True))
        else:
            yield x.label, self.of(value, x.sort)


def _instance(lemma: Lemma, example: Example, words: _Words) -> Instance:
    """It holds the first profile, or else the valuations, and the first allocation if its bundles are disjoint."""
    profiles, singles, allocations = (
        {x.label: example.values[x] for x in lemma.variables if x.sort == sort}
        for sort in (PROFILE, VALUATION, ALLOCATION)
    )
    if singles and not profiles:
        return Instance(tuple(singles), words.goods, tuple(map(_valuation, singles.values())))
    profile = next(iter(profiles.values()), [AdditiveValues([0] * example.size.goods)] * example.size.agents)
    whole = Instance(words.agents, words.goods, tuple(map(_valuation, profile)))
    bundles = [_members(mask) for mask in next(iter(allocations.values()), ())]
    held = [g for bundle in bundles for g in bundle]
    return whole.with_allocation(bundles) if bundles and len(set(held)) == len(held) else whole


def _where_it_fails(claim: Term, example: Example, words: _Words) -> Iterator[str]:
    """Follow the false claim into its definitions, and name what each "for every" fails for."""
    world, values = WideWorld(example.size.agents, example.size.goods, 2 * SHARE), dict(example.values)
    shown = None
    with suppress(Refused):
        while claim.op in ("call", "and", "=>", "forall") or (claim.op == "not" and claim.args[0].op == "exists"):
            if claim.op == "call":
                claim = unfolded(claim)
            elif claim.op in ("and", "=>"):
                claim = next(part for part in claim.args[claim.op == "=>" :] if not world.value(part, values))
            else:
                binder = claim if claim.op == "forall" else claim.args[0]
                names = new_names(binder, values)
                values |= zip(names, next(world.witnesses(binder, values)), strict=True)
                shown = claim = instance(binder, names) if binder is claim else ~instance(binder, names)
    if shown is not None:
        named = (f"{x.label} = {words.of(values[x], x.sort)}" for x in values if x not in example.values)
        yield f"For {'; '.join(named)}, this is false: {text(shown)}"


def describe(lemma: Lemma, example: Example) -> Counterexample:
    words = _Words(example)
    values = dict(line for x in lemma.variables for line in words.lines(x, example.values[x]))
    failure = list(_where_it_fails(lemma.conclusion, example, words))
    # An allocation that the statement only speaks of, such as a Pareto improvement, is worth seeing too.
    others = [x for x in example.values if x not in lemma.variables and x.sort == ALLOCATION and not failure]
    who = f"{_listed('agent', words.agents)} and " if speaks_of_agents([lemma.statement]) else ""
    lines = [
        f"a counterexample with {who}{_listed('good', words.goods)}",
        *(f"  {name} = {value}" for name, value in values.items()),
        *(f"  (the witness {x.label} = {words.of(example.values[x], x.sort)})" for x in others),
        f"The hypotheses hold, and this does not: {text(lemma.conclusion)}",
        *failure,
        f"It was found by {example.method}{f' ({example.source})' if example.source else ''}.",
        "The kernel's evaluator confirmed it." if example.confirmed_by == "kernel" else _UNTRUSTED,
    ]
    labels = {"title": f"A counterexample to {lemma.id}: {lemma.title}", "comment": values}
    try:
        data = _instance(lemma, example, words).to_json()
    except InputError as error:  # no instance file holds a negative value
        data = {}
        lines.append(f"These values make no instance for the other commands: {error}")
    return Counterexample({**data, **labels}, values, "\n".join(lines), example.method, example.confirmed_by)
