"""Signs that a statement does not say what was meant, where its form shows them. They need no search."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from efx_symbolic.checker.log import is_built_in
from smt_models.kernel.terms import BINDERS, BOOL, REAL, Term, make
from smt_models.language.formulas import all_of, any_of, conjuncts, subterms, unfolded
from smt_models.language.printing import sort_text, text
from smt_models.language.quantifiers import QUANTIFIERS


class Doubt(NamedTuple):
    about: Term  # the formula whose line is named
    message: str


class Loophole(NamedTuple):
    """A witness that fails `premise` need not meet what the premise leads to. `rest` is all that it must then meet."""

    premise: Term
    rest: Term
    is_plain: bool  # whether it is a slip whatever the hypotheses are


def slips(statement: Term, *, unfolding: bool = True) -> Iterator[Doubt]:
    """Without `unfolding`, each definition is read on its own, so the work is bounded by the length of the text."""
    for outer in subterms([statement], lambda definition: not is_built_in(definition)):
        if outer.op in BINDERS and not (outer.op == "define" and is_built_in(outer)):
            yield from _captures(outer, outer is statement)
        if outer.op == "exists":
            for premise, _, _ in [each for each in loopholes(outer, unfolding) if each.is_plain][:1]:
                yield Doubt(outer, loophole_text(outer, premise))


def _captures(outer: Term, is_top: bool) -> Iterator[Doubt]:
    whose = f"is a parameter of {outer.label}" if outer.op == "define" else "a quantifier around it binds too"
    for inner in subterms(outer.args[-1:], lambda _: False):
        for x in inner.args[:-1] if inner.op in QUANTIFIERS else ():
            if x in outer.args[:-1]:
                cause = f"this {inner.op} binds the name {x.label}, which {'the lemma declares' if is_top else whose}"
                effect = f"It captures that {sort_text(x.sort)}: each {x.label} in `{text(inner)}` is the bound one"
                yield Doubt(inner, f"{cause}. {effect}. Give it a variable of its own, with fresh(...)")


def unbracketed(code: ast.AST) -> Iterator[tuple[int, str]]:
    """The lines at which Python does not read `>>` as a logician does. A term no longer shows its brackets."""
    for node in ast.walk(code):
        if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitAnd | ast.BitOr)):
            continue
        left, right = node.left, node.right
        opens = isinstance(node.op, ast.BitAnd) and (left.lineno, left.col_offset) == (node.lineno, node.col_offset)
        closes = (right.end_lineno, right.end_col_offset) == (node.end_lineno, node.end_col_offset)
        is_arithmetic = any(isinstance(side, ast.Constant) for side in (left, right))  # as in `bits >> k & 1`
        for side in [] if is_arithmetic else [left] * opens + [right] * closes:
            if isinstance(side, ast.BinOp) and isinstance(side.op, ast.RShift):
                effect = f"so the implication here is only `{ast.unparse(side)}`"
                yield side.lineno, f">> binds tighter than & and |, {effect}. Put brackets where you mean them"


def loophole_text(existential: Term, premise: Term) -> str:
    names = ", ".join(x.label for x in existential.args[:-1])
    return (
        f"this exists holds for an empty reason: {names} can be chosen so that the premise `{text(premise)}` fails, "
        "which makes the implication true. Under exists, write & where forall has >>"
    )


def negated(formula: Term) -> Term:
    return formula.args[0] if formula.op == "not" else ~formula


def has_values(formula: Term) -> bool:
    return any(term.sort == REAL for term in subterms([formula]))


def opened(formula: Term, unfolding: bool = True) -> Term:
    """The same claim with its outer connective in sight: past a negation, and past a definition of the user's."""
    denied = formula.op == "not"
    inner = formula.args[0] if denied else formula
    op, args = inner.op, inner.args
    if op == "call" and unfolding and not is_built_in(args[0]):
        return opened(~unfolded(inner) if denied else unfolded(inner))
    if op in ("and", "or") and len(args) == 1:
        return opened(~args[0] if denied else args[0], unfolding)
    if op == "ite":
        return all_of(test >> (~case if denied else case) for test, case in ((args[0], args[1]), (~args[0], args[2])))
    if denied and op == "not":
        return opened(args[0], unfolding)
    if denied and op in QUANTIFIERS:
        return make("exists" if op == "forall" else "forall", *args[:-1], negated(args[-1]))
    if denied and op in ("and", "or"):
        return any_of(map(negated, conjuncts(inner))) if op == "and" else all_of(map(negated, args))
    return formula


def alternatives(formula: Term) -> list[Term]:
    return [each for part in formula.args for each in alternatives(part)] if formula.op == "or" else [formula]


def premises(formula: Term) -> list[Term]:
    """What an implication supposes, also if it is written with "or". A comparison is a claim, and no premise."""
    if formula.op != "or":
        return list(conjuncts(formula.args[0])) if formula.op == "=>" else []
    options = alternatives(formula)
    found = [
        each
        for each in options
        if (each.op == "not" and each.args[0].op != "<") or (each.op == "=" and not has_values(each))
    ]
    if found and found == options:
        found.remove(max(reversed(found), key=has_values))
    return list(map(negated, found))


def loopholes(existential: Term, unfolding: bool = True) -> Iterator[Loophole]:
    """For each premise that speaks of the witness, and of no variable of a "for all" below it."""
    witnesses = set(existential.args[:-1])

    def search(written: Term, universal: set[Term]) -> Iterator[Loophole]:
        formula = opened(written, unfolding)
        op, args = formula.op, formula.args
        is_iff = op == "=" and args[0].sort == BOOL and all(witnesses.intersection(side.free) for side in args)
        for premise in [any_of(args)] if is_iff else premises(formula):
            if witnesses.intersection(premise.free) and universal.isdisjoint(premise.free):
                is_direct = op != "or" and not witnesses.isdisjoint(args[1].free)
                is_spelled = op == "=>" or (written.op == "or" and ~premise in alternatives(written))
                yield Loophole(premise, ~premise, is_direct or (is_spelled and not has_values(premise)))
        if op in QUANTIFIERS:
            for each in search(args[-1], universal.union(args[:-1] * (op == "forall"))):
                yield each._replace(rest=make(op, *args[:-1], each.rest))
        for k in range(op == "=>", len(args)) if op in ("and", "or", "=>") else ():
            others = [x for x in args if x is not args[k] and witnesses.intersection(x.free)]
            if op == "and" and any(map(has_values, others)):
                continue  # the witness has still to be fair or good in some way, which is no empty claim
            for each in search(args[k], universal):
                rest = make(op, *args[:k], each.rest, *args[k + 1 :])
                yield Loophole(each.premise, rest, each.is_plain and op != "and")

    return search(existential, set())
