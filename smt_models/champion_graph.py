"""The definitions of Section 3: generalized champions, PI cycles and good cycles. A referee reads this file too.

A cycle, or a set of disjoint cycles, is a set C of agents with a successor function.
"""

from smt_models.definitions import champions, envies, most_envious, safe
from smt_models.kernel.terms import AGENT, ALLOCATION, BOOL, GOOD, PROFILE, SET, Sort, Term, variable
from smt_models.language.formulas import agents, definition, disjoint, exists, forall, pool, subset, variables

GROUP: Sort = (AGENT, BOOL)
SUCCESSOR: Sort = (AGENT, AGENT)
SET_FOR_EACH: Sort = (AGENT, SET)

i, j = agents("i j")
C, part = variables("C part", GROUP)
succ = variable("succ", SUCCESSOR)
H, S, D = variables("H S D", SET_FOR_EACH)


@definition(PROFILE, ALLOCATION, AGENT, SET, SET)
def is_discard_set(v: Term, X: Term, i: Term, S: Term, D: Term) -> Term:
    """D is a discard set of S for its most envious agent i."""
    return subset(D, S) & envies(v, X, i, S - D) & safe(v, X, S - D)


@definition(PROFILE, ALLOCATION, AGENT, AGENT, GOOD, SET)
def decomposes(v: Term, X: Term, i: Term, j: Term, g: Term, T: Term) -> Term:
    """Definition 2.7: i g-decomposes j into the top T and the bottom X_j - T."""
    return subset(T, X[j]) & envies(v, X, i, T + g) & safe(v, X, T + g)


@definition(PROFILE, ALLOCATION, AGENT, AGENT, SET, SET)
def champions_with(v: Term, X: Term, i: Term, j: Term, H: Term, S: Term) -> Term:
    """Definition 3.1: i is an (H|S)-champion of j."""
    return disjoint(H, X[j]) & subset(S, X[j]) & most_envious(v, X, i, X[j] - S + H)


@definition(GROUP, SUCCESSOR)
def is_cycle_set(C: Term, succ: Term) -> Term:
    """`succ` permutes the non-empty set C."""
    one_to_one = forall([i, j], (C[i] & C[j] & succ[i].eq(succ[j])) >> i.eq(j))
    return exists(i, C[i]) & forall(i, C[i] >> C[succ[i]]) & one_to_one


@definition(GROUP, SUCCESSOR)
def is_cycle(C: Term, succ: Term) -> Term:
    """It does so in one cycle: whatever holds somewhere on C, and passes to successors, holds all round."""
    spreads = exists(i, C[i] & part[i]) & forall(i, (C[i] & part[i]) >> part[succ[i]])
    return is_cycle_set(C, succ) & forall(part, spreads >> forall(i, C[i] >> part[i]))


@definition(PROFILE, ALLOCATION, GROUP, SUCCESSOR, SET_FOR_EACH, SET_FOR_EACH, SET_FOR_EACH)
def is_pi(v: Term, X: Term, C: Term, succ: Term, H: Term, S: Term, D: Term) -> Term:
    """Definition 3.4, where the edge out of i is an (H[i]|S[i])-edge with the discard set D[i]."""
    target = X[succ[i]]
    edge = disjoint(H[i], target) & subset(S[i], target) & is_discard_set(v, X, i, target - S[i] + H[i], D[i])
    available = subset(H[i], pool(X)) | exists(j, C[j] & subset(H[i], S[j] + D[j]))
    apart = forall([i, j], (C[i] & C[j] & i.ne(j)) >> disjoint(H[i], H[j]))
    return forall(i, C[i] >> (edge & available)) & apart


@definition(PROFILE, ALLOCATION, AGENT)
def on_pi_cycle(v: Term, X: Term, i: Term) -> Term:
    return exists([C, succ, H, S, D], C[i] & is_cycle(C, succ) & is_pi(v, X, C, succ, H, S, D))


@definition(PROFILE, ALLOCATION)
def has_pi_cycle(v: Term, X: Term) -> Term:
    return exists(i, on_pi_cycle(v, X, i))


@definition(PROFILE, ALLOCATION)
def has_pi_edge_set(v: Term, X: Term) -> Term:
    """Remark 3.7."""
    return exists([C, succ, H, S, D], is_cycle_set(C, succ) & is_pi(v, X, C, succ, H, S, D))


@definition(PROFILE, ALLOCATION, GOOD, GROUP, SUCCESSOR)
def is_good_cycle(v: Term, X: Term, g: Term, C: Term, succ: Term) -> Term:
    """Definition 3.9."""
    long_and_calm = forall(i, C[i] >> (succ[i].ne(i) & ~envies(v, X, i, X[succ[i]])))
    no_chord = forall([i, j], (C[i] & C[j]) >> champions(v, X, i, j, g).eq(j.eq(succ[i])))
    return is_cycle(C, succ) & long_and_calm & no_chord
