"""Turn "there is a valuation (an allocation, a number, ...)" into a variable, so that nobody has to try them all."""

from collections.abc import Sequence
from functools import cache
from itertools import count

from smt_models.definitions.sums import as_sum
from smt_models.kernel.terms import AGENT, BOOL, GOOD, SET, Sort, Term, instance, make, variable
from smt_models.language.formulas import subterms

SMALL = (BOOL, AGENT, GOOD, SET)  # the sorts that are enumerated, and that can index a function


@cache
def _quantifies_large(term: Term) -> bool:
    if as_sum(term):  # the evaluators add it up
        return False
    if term.op in ("forall", "exists") and any(x.sort not in SMALL for x in term.args[:-1]):
        return True
    return any(map(_quantifies_large, term.args))


def skolemized(formulas: Sequence[Term]) -> list[Term]:
    """Formulas with more free variables. Whatever values satisfy them satisfy the given ones.

    That holds because the only change is to put a particular term for an `exists` that has to be true, or for a
    `forall` that has to be false.
    """
    taken = {term.label for term in subterms(formulas) if term.op == "var"}

    def witness(x: Term, around: Sequence[Term]) -> Term:
        name = next(name for k in count(1) if (name := f"{x.label}_{k}") not in taken)
        taken.add(name)
        sort: Sort = x.sort
        for outer in reversed(around):
            sort = (outer.sort, sort)
        term = variable(name, sort)
        for outer in around:
            term = term[outer]
        return term

    def rewrite(term: Term, wanted: bool, around: tuple[Term, ...]) -> Term:
        op, args = term.op, term.args
        if not _quantifies_large(term):
            return term
        if op == "call":
            return rewrite(instance(args[0], args[1:]), wanted, around)
        if op in ("and", "or", "not", "=>"):
            flips = op in ("not", "=>")
            return make(op, *(rewrite(arg, wanted != (flips and k == 0), around) for k, arg in enumerate(args)))
        if op == ("exists" if wanted else "forall"):
            outer = [x for x in dict.fromkeys(around) if x in term.free]
            return rewrite(instance(term, tuple(witness(x, outer) for x in args[:-1])), wanted, around)
        if op in ("forall", "exists") and all(x.sort in SMALL for x in args[:-1]):
            return make(op, *args[:-1], rewrite(args[-1], wanted, (*around, *args[:-1])))
        return term

    return [rewrite(formula, True, ()) for formula in formulas]
