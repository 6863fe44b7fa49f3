"""Shares and welfare, for users' lemmas. As in `literature.py`, no word is defined by way of another."""

from functools import reduce

from smt_models.definitions.allocations import is_allocation
from smt_models.definitions.progress import pareto_dominates
from smt_models.definitions.sums import Sum, sum_over, unused
from smt_models.kernel.terms import AGENT, ALLOCATION, PROFILE, REAL, SET, VALUATION, Refused, Term, variable
from smt_models.language.formulas import definition, exists, forall
from smt_models.language.sets import EMPTY, pool
from smt_models.language.variables import agents, bundles, goods

(i,), (g,), (M, S), Y = agents("i"), goods("g"), bundles("M S"), variable("Y", ALLOCATION)


@definition(VALUATION)
def counts_goods(w: Term) -> Term:
    """w[S] is the number of goods in S. Unlike `size(S)` it is a real number, so it can multiply a value."""
    return w[EMPTY].eq(0) & forall([S, g], ~S[g] >> w[S + g].eq(w[S] + 1))


@definition(PROFILE, ALLOCATION, REAL)
def prop1(v: Term, X: Term, n: Term) -> Term:
    """Each agent has one n-th of her value for all goods, or would have with some one more good."""
    enough = (v[i][X[i]] * n >= v[i][M]) | exists(g, ~X[i][g] & (v[i][X[i] + g] * n >= v[i][M]))
    return is_allocation(X) & forall(M, forall(g, M[g]) >> forall(i, enough))


@definition(PROFILE, ALLOCATION, REAL)
def propx(v: Term, X: Term, n: Term) -> Term:
    """Each agent would have one n-th of her value for all goods with any one more good."""
    enough = forall([i, g], ~X[i][g] >> (v[i][X[i] + g] * n >= v[i][M]))
    return is_allocation(X) & forall(M, forall(g, M[g]) >> enough)


@definition(VALUATION, SET)
def has_maximin_share(u: Term, S: Term) -> Term:
    """However all goods are split, with one part for each agent, some part is worth no more than S."""
    return forall(Y, (is_allocation(Y) & pool(Y).eq(EMPTY)) >> exists(i, u[Y[i]] <= u[S]))


@definition(PROFILE, ALLOCATION)
def pareto_optimal(v: Term, X: Term) -> Term:
    """X is an allocation that no allocation, complete or not, Pareto-dominates."""
    return is_allocation(X) & forall(Y, is_allocation(Y) >> ~pareto_dominates(v, Y, X))


def welfare(v: Term, X: Term) -> Sum:
    """The utilitarian welfare: the sum of the agents' values for their own bundles."""
    agent = unused("anyone", AGENT, v, X)
    return sum_over(agent, v[agent][X[agent]])


def nash_welfare(v: Term, X: Term, *listed: Term) -> Term:
    """The product of these agents' values for their own bundles."""
    if not listed:
        raise Refused("nash_welfare needs the agents whose values it multiplies, as in nash_welfare(v, X, a, b)")
    return reduce(Term.__mul__, (v[agent][X[agent]] for agent in listed))
