"""Ways to write terms. See also the operators of `Term`: & | ~ >> + - * < <= > >= [] .eq() .ne()."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from inspect import signature

from smt_models.kernel.terms import AGENT, Sort, Term, everyone, instance, make, variable

TRUE, FALSE = make("and"), make("or")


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


def needs(formula: Term, wanted: bool) -> Iterator[tuple[Term, bool]]:
    """The parts that must all have their truth value for the formula to have the wanted one."""
    if formula.op == "not":
        yield from needs(formula.args[0], not wanted)
    elif formula.op == ("and" if wanted else "or"):
        yield from (need for part in formula.args for need in needs(part, wanted))
    elif formula.op == "=>" and not wanted:
        yield from (*needs(formula.args[0], True), *needs(formula.args[1], False))
    else:
        yield formula, wanted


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


def parts(statement: Term) -> tuple[tuple[Term, ...], tuple[Term, ...], Term]:
    """The variables, the hypotheses and the conclusion."""
    *variables, body = statement.args if statement.op == "forall" else (statement,)
    return tuple(variables), body.args[0].args, body.args[1]


def named_agents(facts: Sequence[Term]) -> tuple[Term, ...]:
    """The agents of the first fact that lists everyone."""
    calls = (fact for fact in facts if fact.op == "call" and all(x.sort == AGENT for x in fact.args[1:]))
    return next((call.args[1:] for call in calls if call is everyone(*call.args[1:])), ())
