"""Classify a table."""

from collections.abc import Sequence
from dataclasses import dataclass

from efx_symbolic.classifier.properties import Properties, Witness, Witnesses
from efx_symbolic.instances.readers.names import default_names
from efx_symbolic.instances.valuations import Table
from efx_symbolic.instances.values import format_value
from smt_models.definitions import tables as definitions
from smt_models.definitions.tables import OrderRefutation
from smt_models.engines.lrat_text import format_steps
from smt_models.tables.niceness import MAX_GOODS, ForcedCycle, RespectingOrder, decide_niceness, plain_tie_break
from smt_models.tables.words import bundle_text, cycle_text, forced_text

_BUNDLES_SHOWN = 16


@dataclass(frozen=True)
class NoOrder:
    """Why `respecting_order` has no order to give."""

    reason: str
    """Completes "the table ...", as in "is not monotone: v({a}) = 2 is more than v({a, b}) = 1"."""


def _bundle(mask: int) -> list[int]:
    return [good for good in range(mask.bit_length()) if mask >> good & 1]


def _preconditions(table: Table, say: Witnesses) -> dict[str, Witness]:
    """Witnesses against the two properties that niceness includes."""
    found = {}
    if pair := definitions.monotonicity_witness(table.values):
        found["monotone"] = say.not_monotone(*map(_bundle, pair))
    if triple := definitions.cancelability_witness(table.values):
        found["cancelable"] = say.not_cancelable(_bundle(triple[0]), _bundle(triple[1]), triple[2])
    return found


def _niceness_witness(table: Table, answer: RespectingOrder | ForcedCycle | OrderRefutation, say: Witnesses) -> Witness:
    def named(masks: Sequence[int]) -> list[list[str]]:
        return [say.names(_bundle(mask)) for mask in masks]

    if isinstance(answer, RespectingOrder):
        order = sorted(range(len(answer.ranks)), key=answer.ranks.__getitem__)
        text = " < ".join(bundle_text(mask, say.goods) for mask in order[:_BUNDLES_SHOWN])
        rest = f" < ... (--json lists all {len(order)})" if len(order) > _BUNDLES_SHOWN else ""
        return {"order": named(order), "text": f"a respecting order is {text}{rest}"}
    if isinstance(answer, ForcedCycle):
        lines = cycle_text(table.values, answer.bundles, say.goods, format_value)
        return {"cycle": named(answer.bundles), "text": "\n".join(["a respecting order would have a cycle:", *lines])}
    lines = [forced_text(table.values, s, t, say.goods, format_value) for s, t in answer.forced]
    heading = f"no cancelable order has all of these, by transitivity on {len(answer.triples)} triples of bundles:"
    return {
        "forced": [named(pair) for pair in answer.forced],
        "triples": [named(triple) for triple in answer.triples],
        "steps": format_steps(answer.steps),
        "text": "\n".join([heading, *lines]),
    }


def classify_table(table: Table, goods: Sequence[str]) -> Properties:
    say = Witnesses(table, goods)
    found = _preconditions(table, say)
    nice = False
    if found:
        lacking = next(iter(found))
        found["nice"] = {"not": lacking, "text": f"it is not {lacking}"}
    else:
        answer = decide_niceness(table.values)
        nice = isinstance(answer, RespectingOrder)
        found["nice"] = _niceness_witness(table, answer, say)
    if triple := definitions.submodularity_witness(table.values):
        found["submodular"] = say.not_submodular(_bundle(triple[0]), _bundle(triple[1]), triple[2])
    if pair := definitions.tie_witness(table.values):
        found["non_degenerate"] = say.tie(*map(_bundle, pair))
    return Properties(
        monotone="monotone" not in found,
        cancelable="cancelable" not in found,
        nice=nice,
        submodular="submodular" not in found,
        non_degenerate="non_degenerate" not in found,
        witnesses=found,
    )


def respecting_order(table: Table, *, goods: Sequence[str] | None = None) -> tuple[int, ...] | NoOrder:
    """The rank of each mask in a non-degenerate cancelable order that respects the table, or why there is none.

    The ranks are a monotone valuation: `Table(ranks)`. `goods` gives the names to use in a reason.
    """
    say = Witnesses(table, default_names("g", table.number_of_goods) if goods is None else goods)
    for lacking, witness in _preconditions(table, say).items():
        return NoOrder(f"is not {lacking}: {witness['text']}")
    if table.number_of_goods > MAX_GOODS:
        if order := plain_tie_break(table.values):
            return order.ranks
        return NoOrder(f"has ties that take a search to break, which is limited to {MAX_GOODS} goods")
    answer = decide_niceness(table.values)
    if isinstance(answer, RespectingOrder):
        return answer.ranks
    return NoOrder(f"is not nice: {_niceness_witness(table, answer, say)['text']}")
