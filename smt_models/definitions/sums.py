"""Sums and counts over all agents. No term of the kernel is a sum, so each comparison with one is a formula."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from smt_models.kernel.terms import AGENT, BOOL, REAL, Refused, Sort, Term, number, substitute, variable
from smt_models.language.formulas import all_of, definition, exists, forall, ite, subterms
from smt_models.language.sets import HEADCOUNT, place
from smt_models.language.variables import agents

NUMBERS: Sort = (AGENT, REAL)
ZERO, ONE = number(0, REAL), number(1, REAL)
i, j = agents("i j")
so_far = variable("so_far", NUMBERS)
Real = Term | int | Fraction


@definition(NUMBERS, REAL)
def adds_up_to(f: Term, s: Term) -> Term:
    """s is the sum of f[i] over all agents i: the last of the partial sums, in the order of their places."""
    ends = forall(i, (place(i).eq(1) >> so_far[i].eq(f[i])) & (place(i).eq(HEADCOUNT) >> so_far[i].eq(s)))
    return exists(so_far, ends & forall([i, j], place(j).eq(place(i) + 1) >> so_far[j].eq(so_far[i] + f[j])))


def _real(value: Real) -> Term:
    if isinstance(value, Term) and value.sort == REAL:
        return value
    if type(value) in (int, Fraction):
        return ZERO._like(value)
    raise Refused("a sum has real numbers as its terms and factors: not integer terms, formulas or other sums")


def unused(name: str, sort: Sort, *terms: Term) -> Term:
    """A variable that the terms do not have."""
    while any(x.op == "var" and x.label == name for x in subterms(terms, lambda _: False)):
        name += "_"
    return variable(name, sort)


@dataclass(frozen=True, eq=False, repr=False)
class Sum:
    """`rest`, plus `summand` for each `agent`. Sums that are added or compared become one. A factor moves inside."""

    agent: Term
    summand: Term
    rest: Term = ZERO

    def __repr__(self) -> str:
        return "a sum or count, which must stand on the left,"

    def __bool__(self) -> bool:
        raise Refused("a sum has no Python truth value")

    def _for(self, agent: Term) -> Term:
        return substitute(self.summand, {self.agent: agent})

    def _joined(self, join: Callable[[Term, Term], Term], other: "Sum | Real") -> "Sum":
        if not isinstance(other, Sum):
            is_first = self.rest is ZERO and join is operator.add
            return Sum(self.agent, self.summand, _real(other) if is_first else join(self.rest, _real(other)))
        k = self._agent_apart(forall(other.agent, other.summand.eq(0)))
        rest = self.rest if other.rest is ZERO else join(self.rest, other.rest)
        return Sum(k, join(self._for(k), other._for(k)), rest)

    def _agent_apart(self, *terms: Term) -> Term:
        """The variable to sum over, if these terms join the summand."""
        is_taken = any(self.agent in term.free for term in terms)
        return unused(self.agent.label, AGENT, self.summand, *terms) if is_taken else self.agent

    def __mul__(self, factor: Real) -> "Sum":
        x = _real(factor)
        k = self._agent_apart(x)
        each = self._for(k)
        is_count = each.op == "ite" and each.args[1:] == (ONE, ZERO)
        scaled = x if each is ONE else ite(each.args[0], x, ZERO) if is_count else each * x
        return Sum(k, scaled, ZERO if self.rest is ZERO else self.rest * x)

    def _compared(self, compare: Callable[[Term, Term], Term], other: "Sum | Real") -> Term:
        whole, bound = (self - other, ZERO) if isinstance(other, Sum) else (self, _real(other))
        f, s = (unused(*x, whole.summand, whole.rest, bound) for x in (("summands", NUMBERS), ("the_sum", REAL)))
        claim = compare(s if whole.rest is ZERO else s + whole.rest, bound)
        return exists([f, s], all_of([forall(whole.agent, f[whole.agent].eq(whole.summand)), adds_up_to(f, s), claim]))

    # fmt: off
    def __add__(self, other: "Sum | Real") -> "Sum": return self._joined(operator.add, other)
    def __sub__(self, other: "Sum | Real") -> "Sum": return self._joined(operator.sub, other)
    def __lt__(self, other: "Sum | Real") -> Term: return self._compared(operator.lt, other)
    def __gt__(self, other: "Sum | Real") -> Term: return self._compared(operator.gt, other)
    def __le__(self, other: "Sum | Real") -> Term: return self._compared(operator.le, other)
    def __ge__(self, other: "Sum | Real") -> Term: return self._compared(operator.ge, other)
    def eq(self, other: "Sum | Real") -> Term: return self._compared(Term.eq, other)
    def ne(self, other: "Sum | Real") -> Term: return self._compared(Term.ne, other)
    # fmt: on


def sum_over(agent: Term, summand: Real) -> Sum:
    """The sum of a real number over all values of the variable `agent`."""
    if not (isinstance(agent, Term) and agent.op == "var" and agent.sort == AGENT):
        raise Refused("a sum or count ranges over one variable for an agent")
    return Sum(agent, _real(summand))


def count_of(agent: Term, condition: Term) -> Sum:
    """The number of agents who meet the condition, as a real number."""
    if not (isinstance(condition, Term) and condition.sort == BOOL):
        raise Refused("a count needs a formula as its condition")
    return sum_over(agent, ite(condition, ONE, ZERO))


@cache
def as_sum(formula: Term) -> tuple[Term, Term, Term, Term] | None:
    """If the formula says something of a sum: the agent, the summand, the variable for the sum, and what is said."""
    if formula.op != "exists" or len(formula.args) != 3 or formula.args[2].op != "and":
        return None
    f, s, body = formula.args
    if (f.sort, s.sort, len(body.args)) != (NUMBERS, REAL, 3) or body.args[1] is not adds_up_to(f, s):
        return None
    each, _, claim = body.args
    if each.op != "forall" or len(each.args) != 2 or each.args[0].sort != AGENT or each.args[1].op != "=":
        return None
    agent, (left, summand) = each.args[0], each.args[1].args
    is_plain = left is f[agent] and f not in (*summand.free, *claim.free) and s not in summand.free
    return (agent, summand, s, claim) if is_plain else None
