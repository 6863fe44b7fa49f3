"""Which branches of the n-3 step a state reaches. As a program it prints seeds of `ring_state` that reach them all.

PYTHONPATH=tests python -m solver.every_n.branches AGENTS SEEDS
"""

import ast
import sys
from contextlib import contextmanager
from functools import cache
from itertools import permutations
from pathlib import Path

from solver.every_n.ring_states import ring_state

from efx_symbolic.solver.orders.profile import profile_of
from efx_symbolic.solver.steps import every_n
from efx_symbolic.solver.steps.champions import ChampionGraph

FILES = {str(path): path for path in Path(every_n.__file__).parent.glob("*.py")}
STEPS = ["last-agent", "ring", "descent", "calm", *(f"envy/vip-{vip}" for vip in ("first", "second", "middle", "last"))]
IDS = {f"n-minus-3/{step}" for step in STEPS}
SEEDS = {
    4: [24, 25, 46, 55, 138, 149, 198, 256, 261, 292, 845, 862, 863, 1187],
    5: [2, 7, 25, 39, 57, 61, 68, 80, 130, 183, 197, 231, 559, 1808],
    6: [9, 36, 42, 56, 70, 143, 157, 225, 232, 289, 327, 507, 571, 9911],
    7: [4, 18, 72, 83, 139, 154, 200, 262, 299, 376, 391, 583, 3585, 7125],
    8: [24, 45, 87, 115, 127, 255, 335, 355, 606, 652, 787, 863, 2650],
}


def descent(m, p, ring, **_):
    champion = "at most m" if p <= m else "n" if p == ring.n else "above l"
    return {f"descent for m = {m}", f"descent, champion {champion}"}


def vip_second(ring, winner, taken, c, C, **_):
    favourite = "K_1" if c == 1 else "C" if taken.bundle == C[2].bundle else "another"
    return {f"vip 2: {'1' if winner == ring.agent[1] else 'n'} takes Z", f"vip 2: the other takes {favourite}"}


def at_a_cost(ring, l, j, offer, **_):
    champion = {j: "j", l: "l"}.get(ring.place[offer.source], "another")
    return {f"L(l)(b): j is {'above' if j > l else 'below'} l, champion {champion}"}


# Cases of the proof that share their lines of code. A function's case is read from its variables, once it has the last.
FORKS = {"_descent": ("cycle", descent), "_vip_second": ("both", vip_second), "_at_the_cost_of": ("offer", at_a_cost)}
CASES = {
    *(f"descent for m = {m}" for m in (1, 2)),
    *(f"descent, champion {p}" for p in ("at most m", "above l", "n")),
    *(f"vip 2: {winner} takes Z" for winner in "1n"),
    *(f"vip 2: the other takes {best}" for best in ("K_1", "C", "another")),
    *(f"L(l)(b): j is {side} l, champion {p}" for side in ("above", "below") for p in ("j", "l", "another")),
}


@cache
def statements():
    """The file and line of every statement in the functions of the step, but their docstrings."""
    return {
        (path.name, node.lineno)
        for path in FILES.values()
        for function in ast.walk(ast.parse(path.read_text()))
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.stmt) and node is not function
        if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
    }


@contextmanager
def recording():
    """Gives the set of the statements and cases that are reached meanwhile."""
    reached = set()

    def inside(frame, event, _):
        code = frame.f_code
        if event == "line":
            reached.add((FILES[code.co_filename].name, frame.f_lineno))
        elif event == "return" and code.co_name in FORKS:
            needed, name = FORKS[code.co_name]
            if needed in frame.f_locals:
                reached.update(name(**frame.f_locals))
        return inside

    before = sys.gettrace()
    sys.settrace(lambda frame, *_: inside if frame.f_code.co_filename in FILES else None)
    try:
        yield reached
    finally:
        sys.settrace(before)


def graph_of(state):
    return ChampionGraph(profile_of(state).orders, state.allocation, state.pool(state.allocation))


def rankings(n, *, every=True):
    """Every order, for up to five agents. Else each agent is last, and each is first with any two others either way
    round, which is all that the step reads of an order."""
    if every and n <= 5:
        return list(permutations(range(n)))
    return [[(first + sign * k) % n for k in range(n)] for first in range(n) for sign in (1, -1)]


def main(n, seeds):
    wanted, reaches = statements() | CASES, {}
    for seed in range(seeds):
        graph = graph_of(ring_state(n, seed))
        with recording() as reaches[seed]:
            for ranking in rankings(n, every=False):
                every_n.every_n_step(graph, ranking)
    chosen = []
    while wanted & reaches[best := max(reaches, key=lambda seed: len(wanted & reaches[seed]))]:
        chosen.append(best)
        wanted -= reaches[best]
    print(f"{n}: {sorted(chosen)},", *(f"not reached: {each}" for each in wanted), sep="\n")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
