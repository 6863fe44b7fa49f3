"""Write the proof of a case that the search has closed, from those of its rules that are needed."""

from itertools import chain
from typing import Any

import numpy as np

from efx_symbolic.checker.search_rules import Encoding, Rule
from efx_symbolic.explorer.formula import Formula
from smt_models.engines.lrat import refute
from smt_models.engines.lrat_text import format_steps

# The clauses are many and short, and conflicts are few: simplifying them costs more than it saves.
_OPTIONS = (("inprocessing", 0), ("lucky", 0), ("stabilize", 0), ("chrono", 0), ("walk", 0), ("shrink", 0))


def proof_of(formula: Formula) -> dict[str, Any]:
    """CaDiCaL solves the clauses again, since MiniSat writes no LRAT."""
    triangles = np.concatenate(formula.triangles)
    groups = [formula.hypotheses, *formula.rules.values()]
    clauses = [*chain.from_iterable(groups), *triangles[:, 4:].tolist()]
    found = refute(clauses, options=_OPTIONS)
    if found is None:
        raise RuntimeError("the rules that closed the case are satisfiable after all")
    origins = np.repeat(np.arange(len(groups) + len(triangles)), [*map(len, groups), *[1] * len(triangles)])
    used = np.union1d(origins[found.core], [0])
    named, rules = [(), *formula.rules], list[Rule]()
    for origin in used[1:].tolist():
        is_named = origin < len(named)
        rules.append(named[origin] if is_named else ("transitivity", *triangles[origin - len(named), :4].tolist()))

    # The checker numbers clauses and variables from the kept rules alone.
    encoding = Encoding(formula.encoding.question, formula.encoding.case)
    rebuilt = encoding.hypotheses() + [clause for rule in rules for clause in encoding.clauses(rule)]
    survivors = np.flatnonzero(np.isin(origins, used))
    renamed = {}
    for index, clause in zip(survivors.tolist(), rebuilt, strict=True):
        for old, new in zip(clauses[index], clause, strict=True):
            renamed[old], renamed[-old] = new, -new
    positions = (np.searchsorted(survivors, found.core) + 1).tolist()
    ids = [0, *positions, *range(len(rebuilt) + 1, len(rebuilt) + 1 + len(found.steps))]
    steps = ((map(renamed.__getitem__, clause), map(ids.__getitem__, hints)) for clause, hints in found.steps)
    return {"rules": rules, "steps": format_steps(steps)}
