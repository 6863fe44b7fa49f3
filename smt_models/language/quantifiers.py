"""Finding the quantifiers of a formula, and new names for their variables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from smt_models.kernel.terms import Refused, Term, make, variable
from smt_models.language.formulas import subterms, unfolded
from smt_models.language.printing import sort_text, text

QUANTIFIERS = ("forall", "exists")


class Names:
    """Hands out variables with names that are not in use."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.taken = set(taken)

    def avoid(self, terms: Iterable[Term]) -> "Names":
        self.taken.update(term.label for term in subterms(terms) if term.op == "var")
        return self

    def like(self, x: Term) -> Term:
        """Such as S1 or S2, for S."""
        stem = x.label.rstrip("0123456789_")
        name = next(name for k in count(1) if (name := f"{stem}{k}") not in self.taken)
        self.taken.add(name)
        return variable(name, x.sort)


def new_names(binder: Term, in_use: Iterable[Term]) -> tuple[Term, ...]:
    """Variables for those of the binder, with a number where the name is in use."""
    taken = {x.label for x in (*in_use, *binder.free)}
    names = []
    for x in binder.args[:-1]:
        name = next(name for k in count() if (name := f"{x.label}{k or ''}") not in taken)
        taken.add(name)
        names.append(variable(name, x.sort))
    return tuple(names)


def outermost(formula: Term) -> list[Term]:
    """The quantified formulas and the calls of definitions that stand under no quantifier."""
    if formula.op in (*QUANTIFIERS, "define"):
        return [formula] * (formula.op != "define")
    inner = (found for part in formula.args for found in outermost(part))
    return list(dict.fromkeys([*[formula] * (formula.op == "call"), *inner]))


def fitting(formula: Term, values: Sequence[Term]) -> list[Term]:
    """The outermost quantified formulas whose variables have the values' sorts. Those inside a definition come last."""

    def search(formulas: list[Term]) -> Iterator[Term]:
        while formulas:
            found = [each for formula in formulas for each in outermost(formula)]
            yield from (each for each in found if each.op != "call")
            formulas = [unfolded(each) for each in found if each.op == "call"]

    sorts = [value.sort for value in values]
    return [each for each in dict.fromkeys(search([formula])) if [x.sort for x in each.args[:-1]] == sorts]


def quantifier(formula: Term, values: Sequence[Term], which: int) -> Term:
    found = fitting(formula, values)
    if which not in range(len(found)):
        sorts = ", ".join(sort_text(value.sort) for value in values)
        raise Refused(f"{text(formula)} has {f'only {len(found)}' if found else 'no'} quantifier over: {sorts}")
    return found[which]


def replacing(term: Term, stand_ins: Mapping[Term, Term]) -> Term:
    """The term with a stand-in for each of some parts that stand under no quantifier."""
    if term in stand_ins or not term.args or term.op in (*QUANTIFIERS, "define"):
        return stand_ins.get(term, term)
    return make(term.op, *(replacing(part, stand_ins) for part in term.args))
