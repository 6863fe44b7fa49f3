"""Instances on which a lemma is tried as they are: those of the user, and counterexamples from the literature."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.valuations import Additive, Valuation
from efx_symbolic.runtime.errors import InputError
from smt_models.definitions.additive import AdditiveValues, mask
from smt_models.engines.examples.cases import Example, candidate
from smt_models.kernel.terms import AGENT, ALLOCATION, PROFILE, VALUATION, Term
from smt_models.language.entries import Lemma
from smt_models.paper.section_2.s2_04_witness import WEIGHTS
from smt_models.tactics.satisfiability import MOST_AGENTS, MOST_GOODS

_KNOWN = {
    # Each maximin share is 40, and every allocation leaves some agent with 39 or less.
    "an instance after Feige, Sapir and Tauber": (
        (1, 16, 23, 26, 4, 10, 12, 19, 9),
        (1, 16, 22, 26, 4, 9, 13, 20, 9),
        (1, 15, 23, 25, 4, 10, 13, 20, 9),
    ),
    "the witness of Lemma 2.4": WEIGHTS,
}


def read_candidates(sources: Iterable[object]) -> dict[str, Instance]:
    """By what they are called. Each source is one that `load_instance` takes."""
    if isinstance(sources, str | os.PathLike | Mapping | Instance):
        raise InputError("candidates is a list of instances: write candidates=[...]")
    instances = {}
    for k, source in enumerate(sources, 1):
        name = os.fsdecode(source) if isinstance(source, str | os.PathLike) else f"candidate {k}"
        instance = instances[name] = load_instance(source)
        if len(instance.agents) > MOST_AGENTS or not 0 < len(instance.goods) <= MOST_GOODS:
            raise InputError(f"{name}: a candidate has 1 to {MOST_AGENTS} agents and 1 to {MOST_GOODS} goods")
        numbers = (x for u in instance.valuations for x in (*u.values, getattr(u, "budget", 0)))
        if not all(isinstance(x, int | Fraction) for x in numbers):
            raise InputError(f"{name}: the values of a candidate are plain numbers: write a small one in place of eps")
    return instances


def _values(u: Valuation, goods: int) -> Any:
    if isinstance(u, Additive):
        return AdditiveValues(cast("tuple[Fraction, ...]", u.values))
    return tuple(u.value(g for g in range(goods) if S >> g & 1) for S in range(1 << goods))


def candidates(lemma: Lemma, instances: Mapping[str, Instance]) -> Iterator[Example]:
    """An instance gives the lemma's first profile, or else its valuations, and its first allocation."""
    profiles, singles, allocations = (
        [x for x in lemma.variables if x.sort == sort] for sort in (PROFILE, VALUATION, ALLOCATION)
    )
    for source, instance in instances.items() if profiles or singles else ():
        profile = tuple(_values(u, len(instance.goods)) for u in instance.valuations)
        values: dict[Term, Any] = {profiles[0]: profile} if profiles else dict(zip(singles, profile, strict=False))
        if allocations and instance.allocation is not None:
            values[allocations[0]] = tuple(map(mask, instance.allocation))
        found = candidate(len(instance.agents), len(instance.goods), values, source)
        yield replace(found, names=(instance.agents, instance.goods))


def known_counterexamples(lemma: Lemma, *, quick: bool) -> list[Example]:
    """The `quick` ones leave only agents to be chosen. The others leave more, and so need a search."""
    instances = {source: load_instance([list(row) for row in rows]) for source, rows in _KNOWN.items()}
    needed = {x for x in lemma.variables if x.sort != AGENT}
    return [replace(each, names=None) for each in candidates(lemma, instances) if needed.issubset(each.values) == quick]
