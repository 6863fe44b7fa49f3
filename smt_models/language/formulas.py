"""Ways to write terms. See also the operators of `Term`: & | ~ >> + - * < <= > >= [] .eq() .ne()."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from inspect import signature

from smt_models.kernel.terms import AGENT, GOOD, SET, Sort, Term, instance, make, variable

TRUE, FALSE = make("and"), make("or")
EMPTY = make("empty")
HEADCOUNT = make("headcount")


def variables(names: str, sort: Sort) -> tuple[Term, ...]:
    return tuple(variable(name, sort) for name in names.split())


def agents(names: str) -> tuple[Term, ...]:
    return variables(names, AGENT)


def goods(names: str) -> tuple[Term, ...]:
    return variables(names, GOOD)


def bundles(names: str) -> tuple[Term, ...]:
    return variables(names, SET)


def all_of(formulas: Iterable[Term]) -> Term:
    return make("and", *formulas)


def any_of(formulas: Iterable[Term]) -> Term:
    return make("or", *formulas)


def _bound(bound: Term | Iterable[Term]) -> tuple[Term, ...]:
    return (bound,) if isinstance(bound, Term) else tuple(bound)


def forall(bound: Term | Iterable[Term], body: Term) -> Term:
    return make("forall", *_bound(bound), body)


def exists(bound: Term | Iterable[Term], body: Term) -> Term:
    return make("exists", *_bound(bound), body)


def ite(condition: Term, then: Term, otherwise: Term) -> Term:
    return make("ite", condition, then, otherwise)


def distinct(*terms: Term) -> Term:
    return all_of(a.ne(b) for k, a in enumerate(terms) for b in terms[k + 1 :])


def as_set(term: Term) -> Term:
    """A set as it is, or the set of one good."""
    return make("single", term) if term.sort == GOOD else term


def union(parts: Iterable[Term]) -> Term:
    sets = [as_set(part) for part in parts]
    return reduce(Term.__add__, sets) if sets else EMPTY


def subset(small: Term, large: Term) -> Term:
    return make("subset", as_set(small), as_set(large))


def disjoint(*sets: Term) -> Term:
    """No two of the sets share a good."""
    pairs = [make("disjoint", as_set(a), as_set(b)) for k, a in enumerate(sets) for b in sets[k + 1 :]]
    return pairs[0] if len(pairs) == 1 else all_of(pairs)


def pool(allocation: Term) -> Term:
    """The goods that nobody holds."""
    return make("pool", allocation)


def size(bundle: Term) -> Term:
    return make("size", bundle)


def place(agent: Term) -> Term:
    """A fixed numbering of the agents from 1 to HEADCOUNT."""
    return make("place", agent)


def definition(*sorts: Sort) -> Callable[[Callable[..., Term]], Term]:
    """Turn a function of terms into a named definition, which a solver sees only where a proof unfolds it."""

    def define(body: Callable[..., Term]) -> Term:
        parameters = [variable(name, sort) for name, sort in zip(signature(body).parameters, sorts, strict=True)]
        return make("define", *parameters, body(*parameters), name=body.__name__)

    return define


def unfolded(call: Term) -> Term:
    """What a call of a definition stands for."""
    return instance(call.args[0], call.args[1:])


def conjuncts(formula: Term) -> Iterator[Term]:
    if formula.op == "and":
        for part in formula.args:
            yield from conjuncts(part)
    else:
        yield formula


def subterms(terms: Iterable[Term], enter: Callable[[Term], bool] = lambda _: True) -> list[Term]:
    """Each subterm once, parts first. `enter` says which definitions to look into."""
    seen: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in seen:
            if term.op != "define" or enter(term):
                for arg in term.args:
                    visit(arg)
            seen[term] = None

    for term in terms:
        visit(term)
    return list(seen)
