"""A user's statement, as it is shown with its verdict: in words, and in symbols."""

import re
from itertools import groupby

from efx_symbolic.checker.log import is_built_in
from smt_models.definitions.sums import ONE, ZERO, as_sum, unused
from smt_models.kernel.terms import ALLOCATION, BOOL, INT, PROFILE, REAL, SET, Sort, Term, substitute
from smt_models.language.formulas import conjuncts, parts, subterms
from smt_models.language.printing import listed, sort_text, text

# A function from agents to bundles is no allocation until a hypothesis says so.
_NOUNS: dict[Sort, str] = {ALLOCATION: "bundle assignment", BOOL: "truth value", INT: "integer", REAL: "number"}
# For built-in definitions and primitives, with their arguments in the braces. Any other stays as it is written.
_PHRASES = {
    "subset": "{0} is a subset of {1}",
    "disjoint": "{0} and {1} share no good",
    "monotone": "{0} is monotone",
    "cancelable": "{0} is cancelable",
    "non_degenerate": "{0} is free of ties",
    "standard": "{0} is monotone, cancelable and free of ties",
    "nice_cancelable": "{0} is nice cancelable",
    "additive": "{0} is additive and non-negative",
    "submodular": "{0} is submodular",
    "mms_feasible": "{0} is MMS-feasible",
    "respects": "{0} keeps the strict preferences of {1}",
    "standing": "each valuation in {0} is monotone, cancelable and free of ties",
    "all_monotone": "each valuation in {0} is monotone",
    "all_nice_cancelable": "each valuation in {0} is nice cancelable",
    "strongly_prefers": "{1} less some good beats {2} under {0}",
    "envies": "{2} envies {3} in {1}",
    "strongly_envies": "{2} strongly envies {3} in {1}",
    "envied": "somebody envies {2} in {1}",
    "safe": "nobody strongly envies {2} in {1}",
    "pool_unenvied": "nobody envies the pool of {1}",
    "is_allocation": "{0} is an allocation (perhaps partial)",
    "is_complete": "{0} is a complete allocation",
    "envy_free": "{1} is envy-free",
    "efx": "{1} is an EFX allocation (perhaps partial)",
    "ef1": "{1} is an EF1 allocation (perhaps partial)",
    "alpha_efx": "{1} is an allocation (perhaps partial) that is EFX up to the factor {2}",
    "proportional": "{1} is an allocation that gives each agent at least 1/({2}) of her value for all goods",
    "most_envious": "{2} is most envious of {3} in {1}",
    "champions": "{2} is a champion of {3} for {4} in {1}",
    "has_pi_cycle": "{1} has a PI cycle",
    "has_basic_pi_cycle": "{1} has a basic PI cycle",
    "pareto_dominates": "{1} Pareto-dominates {2}",
    "pareto_improvable": "some EFX allocation Pareto-dominates {1}",
    "improvable_for": "some EFX allocation is better for {2} than {1}",
    "dominates": "{2} dominates {3} in the order {1}",
    "dominated": "some EFX allocation dominates {2} in the order {1}",
    "is_order": "{0} is an order of the agents",
    "all_goods": "{0} is the set of all goods",
    "is_headcount": "{0} is the number of agents",
    "replaced": "{0} is {1} with the bundle of {2} replaced by {3}",
    "prop1": "{1} is an allocation that gives each agent 1/({2}) of her value for all goods, up to some one good",
    "propx": "{1} is an allocation that gives each agent 1/({2}) of her value for all goods, up to any one good",
    "has_maximin_share": "{1} is worth at least the maximin share under {0}",
    "pareto_optimal": "{1} is a Pareto optimal allocation",
    "counts_goods": "{0} gives the number of goods in each bundle",
}


def in_words(statement: Term) -> str:
    """A line for the variables, one for each hypothesis, and one for the conclusion."""
    variables, hypotheses, conclusion = parts(statement)
    profiles = {x for x in variables if x.sort == PROFILE}
    lines = [f"Take any {_named(variables)}."] if variables else []
    lines += [f"Suppose that {_words(hypothesis, profiles)}." for hypothesis in hypotheses]
    return "\n".join([*lines, f"{'Then' if lines else 'It holds that'} {_words(conclusion, profiles)}."])


def own_definitions(statement: Term) -> tuple[str, ...]:
    return tuple(text(term) for term in subterms([statement]) if term.op == "define" and not is_built_in(term))


def _named(variables: tuple[Term, ...]) -> str:
    groups = [(sort, [x.label for x in group]) for sort, group in groupby(variables, lambda x: x.sort)]
    nouns = {sort: _NOUNS.get(sort) or sort_text(sort) for sort, _ in groups}
    *first, last = (f"{nouns[sort]}{'s' * (len(names) > 1)} {listed(names)}" for sort, names in groups)
    return listed([", ".join(first) + "," * (len(variables) > 2), last]) if first else last


def _words(formula: Term, profiles: set[Term]) -> str:
    """A phrase leaves out the profile, so where there are several it is named after the phrase."""
    op, args = formula.op, formula.args

    def part(inner: Term) -> str:
        is_long = inner.op in ("and", "or", "=>", "forall", "exists", "not", "=") and not _comparison(inner)
        return f"[{_words(inner, profiles)}]" if is_long else _words(inner, profiles)

    if comparison := _comparison(formula):
        return comparison
    if op in ("forall", "exists"):
        opening = "for any {}," if op == "forall" else "one can choose {} so that"
        profiles = profiles | {x for x in args[:-1] if x.sort == PROFILE}
        return f"{opening.format(_named(args[:-1]))} {_words(args[-1], profiles)}"
    if op in ("and", "or") and args:
        return f", {op} ".join(map(part, conjuncts(formula) if op == "and" else args))
    if op in ("=>", "=", "not"):
        return {"=>": "if {}, then {}", "=": "{} exactly if {}", "not": "it is false that {}"}[op].format(
            *map(part, args)
        )
    name, given = (args[0].label, args[1:]) if op == "call" and is_built_in(args[0]) else (op, args)
    if name.startswith("everyone"):
        return f"the agents are exactly {listed([text(x) for x in given])}" + ", all different" * (len(given) > 1)
    if name not in _PHRASES:
        return text(formula, 1)
    is_unclear = "{0}" not in _PHRASES[name] and profiles != {given[0]}
    return _PHRASES[name].format(*map(text, given)) + f" under {text(given[0])}" * is_unclear


def _comparison(formula: Term) -> str | None:
    if said := as_sum(formula):
        agent, summand, s, claim = said
        words = f"(the sum of {text(summand)} over all agents {agent.label})"
        if summand.op == "ite" and summand.args[1:] == (ONE, ZERO):
            words = f"(the number of agents {agent.label} with {text(summand.args[0])})"
        gap = unused("the_sum", REAL, formula)
        sentence = _comparison(substitute(claim, {s: gap}))
        return sentence and re.sub(rf"\b{gap.label}\b", lambda _: words, sentence)
    denied = formula.op == "not"
    atom = formula.args[0] if denied else formula
    if atom.op == "at" and atom.args[0].sort == SET:
        return f"{text(atom.args[1])} is {'not ' * denied}in {text(atom.args[0])}"
    if atom.op not in ("<", "=") or atom.args[0].sort == BOOL:
        return None
    verb = {"<": ("is less than", "is at least"), "=": ("equals", "differs from")}[atom.op][denied]
    return f"{text(atom.args[0])} {verb} {text(atom.args[1])}"
