"""The foundations that ground reasoning is given. Each joins when a task speaks of what the rule is about."""

from functools import cache, partial
from typing import Any

from smt_models.definitions.allocations import efx, safe
from smt_models.definitions.champion_graph import most_envious
from smt_models.definitions.literature import is_headcount
from smt_models.definitions.progress import dominated, pareto_dominates
from smt_models.definitions.sums import adds_up_to
from smt_models.definitions.valuation_classes import additive, submodular, unit_demand
from smt_models.definitions.valuations import cancelable, non_degenerate, standard, standing
from smt_models.engines.ground.instances import Rule
from smt_models.foundations import (
    averages,
    counting,
    domination,
    headcount,
    pools,
    rules,
    sizes,
    subset_size,
    sums,
    trades,
    valuations,
)
from smt_models.kernel.terms import ALLOCATION, GOOD, Term
from smt_models.language.entries import Lemma
from smt_models.language.formulas import subterms
from smt_models.tactics.task import Task, words_of


def _rule(lemma: Lemma, **options: Any) -> Rule:
    return Rule(lemma.id, lemma.statement, **options)


@cache
def _by_word() -> dict[Term | str, list[Rule]]:
    on_sets, on_known_terms = partial(_rule, combines=True, counted=2), partial(_rule, doubt=0)
    return {
        additive: [on_sets(valuations.additive_on_sets), _rule(valuations.additive_is_monotone)],
        unit_demand: [on_sets(valuations.unit_demand_on_sets), _rule(valuations.unit_demand_is_monotone)],
        submodular: [on_sets(valuations.submodular_on_sets)],
        cancelable: [on_sets(valuations.cancel_common), on_sets(valuations.cancel_part, counted=0)],
        non_degenerate: [on_sets(rules.cancel)],
        most_envious: [_rule(rules.someone_is_most_envious, rationed=True)],
        dominated: [on_known_terms(domination.pareto_is_domination)],
        is_headcount: [
            *(_rule(each, rationed=True, hopeful=True) for each in averages.SHARES),
            _rule(headcount.average, rationed=True),
            _rule(averages.at_least),
            _rule(pools.apart),
        ],
        adds_up_to: [
            *(_rule(each, doubt=1) for each in (*averages.ONE_SUM, *averages.BUT_TWO)),
            *(_rule(each, doubt=1, when=each.variables[0].ne(each.variables[2])) for each in averages.TWO_SUMS),
            *(_rule(each, counted=1) for each in averages.MEANS),
            *(_rule(each, rationed=True, hopeful=True) for each in averages.WITH_BUNDLES),
        ],
        "pool": [_rule(pools.apart), _rule(pools.owner, surcharge=2)],
        "size": [
            on_known_terms(sizes.size_zero),
            on_known_terms(subset_size.size_of_subset),
            _rule(counting.size_without, doubt=2),
            on_sets(sizes.size_of_union, doubt=2),
        ],
        "headcount": [on_known_terms(headcount.at_least_two)],
    }


def _says_who_holds(formula: Term) -> bool:
    """Such as "there is an agent i with g in X[i]", which is a way to speak of the pool."""
    i, body = formula.args[0], formula.args[-1]
    return body.op == "at" and body.args[0].op == "at" and body.args[0].args[1] is i and body.args[1].sort == GOOD


def rules_for(task: Task, statements: list[Term]) -> list[Rule]:
    """`statements` are those of the other rules, whose words count too."""
    words, n, found = task.words | words_of(statements), len(task.everyone), []
    if task.seeks_allocation and efx in words:
        words["pool"] = None
        found += [_rule(each, rationed=True, counted=1) for each in trades.TRADE.values()]
        found.append(_rule(rules.envied_core, rationed=True, when=~safe(*rules.envied_core.variables)))
    if any(term.op == "exists" and _says_who_holds(term) for term in subterms([task.goal, *task.facts])):
        words["pool"] = None
    if any(fact.op == "call" and fact.args[0] in (standard, standing) for fact in task.facts):
        # Cancellation then works both ways, and one rule says it all.
        words.pop(cancelable, None)
    compares_allocations = pareto_dominates in words or len(task.variables(ALLOCATION)) > 1
    if additive in words and compares_allocations and not task.seeks_allocation:
        found.append(_rule(averages.shift, rationed=True, surcharge=4, hopeful=True))
    found += (rule for word, some in _by_word().items() if word in words for rule in some)
    for word, family in (
        ("pool", pools.COVER),
        ("headcount", headcount.LISTED),
        (is_headcount, headcount.COUNTED),
        (adds_up_to, sums.WRITTEN_OUT),
    ):
        found += [_rule(family[n])] if word in words and n in family else []
    return found
