"""Confirm a counterexample of `efx search` by brute force on its values. It uses neither clauses nor symmetry."""

from collections.abc import Iterator, Sequence
from operator import ge

from efx_symbolic.checker.search_question import Question
from efx_symbolic.checker.search_rules import complete_allocations
from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Additive
from efx_symbolic.instances.values import Value
from smt_models.definitions.tables import cancelability_witness, monotonicity_witness, tie_witness


def _tables(question: Question, instance: Instance) -> list[list[Value]]:
    if (len(instance.agents), len(instance.goods)) != (question.agents, question.goods):
        raise InvalidCertificate("it is not of the size that the question states")
    bundles = [[good for good in range(question.goods) if mask >> good & 1] for mask in range(1 << question.goods)]
    tables = [[valuation.value(bundle) for bundle in bundles] for valuation in instance.valuations]
    kind = question.valuation_class
    for agent, valuation, table in zip(instance.agents, instance.valuations, tables, strict=True):
        if monotonicity_witness(table):
            raise InvalidCertificate(f"the valuation of {agent!r} is not monotone")
        if kind != "monotone" and not isinstance(valuation, Additive):
            if kind == "additive" or cancelability_witness(table):
                raise InvalidCertificate(f"the valuation of {agent!r} is not {kind}")
            if kind == "nice" and tie_witness(table):
                raise InvalidCertificate(f"the valuation of {agent!r} has ties and is not additive, so may not be nice")
        if question.claim == "progress" and tie_witness(table):
            raise InvalidCertificate(f"the valuation of {agent!r} has ties")
    return tables


def confirm_counterexample(question: Question, instance: Instance) -> None:
    v, claim = _tables(question, instance), question.claim
    goods, masks = [1 << good for good in range(question.goods)], range(1 << question.goods)
    # What an agent's own bundle must be worth if another agent has T.
    at_least = (
        v if claim == "ef" else [[max((u[t - g] for g in goods if g & t), default=u[0]) for t in masks] for u in v]
    )

    def fits(y: Sequence[int], s: int) -> bool:
        """Whether the next agent can have S beside these."""
        return all(v[len(y)][s] >= at_least[len(y)][t] and v[j][t] >= at_least[j][s] for j, t in enumerate(y))

    def fair(y: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
        """Every EFX allocation, or envy-free one, that starts with these bundles."""
        if len(y) == question.agents:
            yield y
            return
        subsets = [0]
        for good in (good for good in goods if not good & sum(y)):
            subsets += [s + good for s in subsets]
        for s in subsets:
            if fits(y, s):
                yield from fair((*y, s))

    def worth(y: Sequence[int]) -> list[Value]:
        return [u[bundle] for u, bundle in zip(v, y, strict=True)]

    def no_worse(y: Sequence[int], x: Sequence[int]) -> bool:
        return all(map(ge, worth(y), worth(x)))

    def leaves_few(y: Sequence[int]) -> bool:
        return question.goods - sum(y).bit_count() <= question.pool

    x = [sum(goods[good] for good in bundle) for bundle in instance.allocation or ()]
    if claim.endswith("progress") and (not x or leaves_few(x) or not all(fits(x[:i], s) for i, s in enumerate(x))):
        raise InvalidCertificate(f"it needs an EFX allocation that leaves more than {question.pool} goods")
    spoilers = (y for y in fair() if (worth(y) > worth(x) if claim == "progress" else leaves_few(y)))
    if claim == "pareto-progress":
        spoilers = (y for y in spoilers if no_worse(y, x))
    if claim == "efx-po":
        complete = complete_allocations(question.agents, question.goods)
        spoilers = (y for y in spoilers if not any(no_worse(z, y) and not no_worse(y, z) for z in complete))
    if y := next(spoilers, None):
        shown = instance.named_bundles([good for good in range(question.goods) if mask >> good & 1] for mask in y)
        raise InvalidCertificate(f"the claim holds for it, by the allocation {shown}")
