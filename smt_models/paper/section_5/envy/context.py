"""The names of Section 5.2, and what the paper takes for granted about them as it goes along.

The paper states its lemmas in the middle of one long case analysis. Here each lists the part of that context which it
needs. Tg2 and Bg2 are the top and bottom of X2 for the good g. Xhat is the allocation that the paper calls X''.
"""

from collections.abc import Mapping

from smt_models.foundations.cores import alone_champions
from smt_models.foundations.setting import Setting
from smt_models.language.figures import Cycle
from smt_models.paper.section_5.transcription import Graph, paths
from smt_models.prelude import *

v = variable("v", PROFILE)
X, Xhat, Y = variables("X Xhat Y", ALLOCATION)
AGENTS = a1, a2, a3, a4 = agents("a1 a2 a3 a4")
g, h, b = goods("g h b")
Tg1, Tg2, Tg3, Tg4, Th1, Th2, Th3, Z = bundles("Tg1 Tg2 Tg3 Tg4 Th1 Th2 Th3 Z")
X1, X2, X3, X4 = (X[a] for a in AGENTS)
Bg1, Bg2, Bg3, Bg4 = X1 - Tg1, X2 - Tg2, X3 - Tg3, X4 - Tg4

_NAMES = {"g": g, "h": h, "b": b, "Bg1": Bg1, "Bg2": Bg2, "Bg3": Bg3, "Bg4": Bg4}


@definition(PROFILE, ALLOCATION, AGENT, AGENT, AGENT, AGENT, GOOD, GOOD)
def envy_structure(v: Term, X: Term, a1: Term, a2: Term, a3: Term, a4: Term, g: Term, h: Term) -> Term:
    """Lemma 5.3. The only envy is 1 => 4. For g and for h, j+1 alone champions j < 4, and only 1 or 2 champion 4."""
    last = [~champions(v, X, i, a4, good) for good in (g, h) for i in (a3, a4)]
    return all_of([Setting(v, X, (a1, a2, a3, a4), (g, h)).chain, *last])


@definition(PROFILE, ALLOCATION, AGENT, AGENT, SET, SET)
def envied_core_ignoring(v: Term, X: Term, ignored: Term, i: Term, S: Term, T: Term) -> Term:
    """i envies the subset T of S, and nobody but `ignored` strongly envies T."""
    (j,) = agents("j")
    return subset(T, S) & envies(v, X, i, T) & forall(j, j.ne(ignored) >> ~strongly_envies(v, X, j, T))


@definition(PROFILE, ALLOCATION, AGENT, AGENT, SET)
def most_envious_ignoring(v: Term, X: Term, ignored: Term, i: Term, S: Term) -> Term:
    """i is most envious of S among the agents other than `ignored`."""
    (T,) = bundles("T")
    return exists(T, envied_core_ignoring(v, X, ignored, i, S, T))


def value(k: int, S: Term) -> Term:
    return v[AGENTS[k - 1]][S]


def holds(allocation: Term, *held: Term) -> Term:
    """Agents 1 to 4 hold these bundles."""
    return all_of(allocation[a].eq(S) for a, S in zip(AGENTS, held, strict=True))


def is_best(k: int, S: Term, options: tuple[Term, ...]) -> Term:
    return all_of(value(k, other) <= value(k, S) for other in options if other is not S)


def beats(k: int, S: Term, options: tuple[Term, ...]) -> Term:
    return all_of(value(k, other) < value(k, S) for other in options)


def top(j: int, good: Term, T: Term) -> Term:
    """T is the top of agent j < 4, as her sole champion decomposes her."""
    return decomposes(v, X, AGENTS[j], AGENTS[j - 1], good, T)


# Ways to make progress.
PI_CYCLE = has_pi_cycle(v, X)
IMPROVABLE = pareto_improvable(v, X)


def gains(*vips: int) -> Term:
    """For each of these agents some EFX allocation is better than X, so X is dominated if she is the vip."""
    each = [improvable_for(v, X, AGENTS[k - 1]) for k in vips]
    return each[0] if len(each) == 1 else all_of(each)


# From Lemma 5.3 on.
SETTING = Setting(v, X, AGENTS, (g, h)).hypotheses
STRUCTURE = all_of([SETTING, envy_structure(v, X, *AGENTS, g, h)])
STRUCTURE_EDGES = "1 => 4 -g-> 3 -g-> 2 -g-> 1, 4 -h-> 3 -h-> 2 -h-> 1"
G_TOPS = all_of([STRUCTURE, top(1, g, Tg1), top(2, g, Tg2), top(3, g, Tg3)])
SPARE_GOOD = Bg1[b]

# The vip is not agent 2. The bottoms of X3 are nested, as in the paper's equation (1).
TOPS = all_of([G_TOPS, top(3, h, Th3), subset(Th3, Tg3)])
PAST_5_5 = all_of([TOPS, ~envies(v, X, a4, Tg3 + Bg2)])
OPTIONS = (X4, Tg2 + g, Th3 + h, X3)
_IS_MINIMAL = any_of(~strongly_prefers(v[a2], Z, option) for option in OPTIONS)
MINIMAL_Z = all_of([subset(Z, Tg1 + Bg2), beats(2, Z, OPTIONS), _IS_MINIMAL])
WITH_Z = all_of([PAST_5_5, MINIMAL_Z])
PAST_5_6 = all_of([WITH_Z, value(1, X4) < value(1, Z)])

# X'', by the option that agent 2 likes best.
XHAT = {
    "X4": (Z, X4, Tg2 + g, Th3 + h),
    "A": (Z, Tg2 + g, X3, X4),
    "B": (Z, Th3 + h, Tg2 + g, X4),
    "C": (Z, X3, Tg2 + g, X4),
}
CASE = {name: holds(Xhat, *held) & is_best(2, held[1], OPTIONS) for name, held in XHAT.items()}
B_OR_C = all_of([PAST_5_6, CASE["B"] | CASE["C"]])

# The subcases of B and C.
SUBCASES = all_of([B_OR_C, SPARE_GOOD, alone_champions(v, Xhat, a3, a4, b)])
SUBCASE_I = value(1, Tg2 + Bg3) < value(1, X4)
SUBCASE_II = champions(v, X, a2, a4, g)

# Notes on what the printed statements leave to their context.
B_EDGES = "The good b is allocated in X, so a b-edge of X is read as a ({b}|empty)-edge."
UNLESS_PI_CYCLE = "The paper assumes that X has no PI cycle, and does not repeat that here; it is in the conclusion."
UNLESS_SUBCASE_I = "The paper has dealt with subcase I by now. That it does not apply is made a hypothesis here."
AFTER_5_5 = "Agent 4 is assumed not to envy Tg3+Bg2; otherwise 5.5 gives a PI cycle."
IGNORING_FIRST = "A cycle that ignores agent 1 is checked as the allocation that it gives, not by Definition 3.4."


def graph(p: Proof, tops: Mapping[str, Term] | None = None) -> Graph:
    """The champion graph of X. An edge in `tops` releases its target's bottom."""
    return Graph(p, v, X, AGENTS, _NAMES, tops)


def graph_of_xhat(p: Proof) -> Graph:
    """The champion graph of X''. Agent 4 champions agent 2 only in case C, where she takes Th3+h out of X3."""
    return Graph(p, v, Xhat, AGENTS, _NAMES, {"4 -h-> 2": Th3}, name="X''")


def show_without_first(p: Proof, cycle: str) -> None:
    """Display a cycle whose edges hold only if agent 1 is ignored. The proof checks the allocation that it gives."""
    p.cycles.append(Cycle(tuple(*paths(cycle)), "X, ignoring agent 1"))


def suppose(p: Proof, *hypotheses: Term) -> None:
    """Declare the variables of the hypotheses, and assume them."""
    whole = all_of(hypotheses)
    for x in dict.fromkeys([v, X, *AGENTS, g, h, *whole.free]):
        p.fix(x.label, x.sort)
    p.assume(whole)
    if STRUCTURE.args[1] in conjuncts(whole):
        graph(p).draw(STRUCTURE_EDGES)
