"""What to tell a user whose lemma is unknown: what was tried, what is open, and what to add."""

import textwrap

from efx_symbolic.prover.attempt import Attempt
from efx_symbolic.prover.conjectures.decision import Decision
from efx_symbolic.prover.conjectures.refuting import Hunt
from smt_models.kernel.terms import ALLOCATION, PROFILE
from smt_models.language.printing import declarations, text
from smt_models.tactics.task import Findings, Task


def _item(words: str) -> str:
    return textwrap.fill(words, 116, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)


def _open_part(whole: Task, part: Task) -> list[str]:
    lines = [text(part.goal)]
    if named := tuple(x for x in part.variables() if x not in whole.variables()):
        lines.append(f"for any {declarations(named)}")
    return lines + [f"given that {text(fact)}" for fact in part.facts if fact not in whole.facts]


def _what_to_add(part: Task) -> list[str]:
    if part.seeks_allocation and part.everyone and part.variables(PROFILE) and part.variables(ALLOCATION):
        v, X = part.variables(PROFILE)[0].label, part.variables(ALLOCATION)[0].label
        first = f"Name the sets that your argument hands out: p.by_blocks(moves=Moves({v}, {X}, [...]))."
    elif part.sought:
        how = "p.function" if part.seeks_allocation else "p.smallest or p.extremal"
        first = f"Say what {part.sought[0].args[0].label} is: make it with {how}, and show it with p.exhibit."
    else:
        first = "Name the sets that your argument passes through: p.by_blocks(sets=[...]), or p.specialize(fact, ...)."
    return [first, "Or state a step of your argument as a lemma of its own, and use it with p.apply."]


def unknown(headline: str, whole: Task | None, hunt: Hunt, *, is_final: bool) -> Decision:
    """`whole` is the prover's task, if it was given one. Only once it has given up is the user asked for a step."""
    findings = whole.findings if whole else Findings()
    part, searched = findings.open or whole, hunt.lines()
    left = _open_part(whole, part) if whole and part else []
    tried = {"For a proof": findings.tried, "Results": findings.results, "For a counterexample": hunt.methods}
    sections = {
        "Tried:": [f"{purpose}: {', '.join(names)}" for purpose, names in tried.items() if names],
        "These parts of the goal were shown:": [text(goal) for goal in findings.shown],
        "Open:": left,
        "If the lemma is true, it needs a step from you:": _what_to_add(part) if part and is_final else [],
        "No counterexample was found. These were tried:": searched,
    }
    lines = [line for heading, items in sections.items() if items for line in (heading, *map(_item, items))]
    if is_final and not searched:
        lines.append("The search for a counterexample cannot try one against all valuations or all numbers.")
    return Decision(
        Attempt(reason="\n".join([headline, *lines])),
        tried=(*findings.tried, *hunt.methods),
        open_goal=", ".join(left),
        no_counterexample=tuple(searched),
    )
