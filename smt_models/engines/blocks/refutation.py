"""Close a query: solve, add the moves and the transitivity that the model lacks, and repeat."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise

from pysat.solvers import Cadical195

from smt_models.engines.blocks.encoding import Encoding
from smt_models.engines.blocks.escape import escape
from smt_models.engines.blocks.move_search import MoveFinder
from smt_models.engines.lrat import refute
from smt_models.kernel.terms import Term
from smt_models.language.formulas import FALSE
from smt_models.language.query import Instance, Query, Vacuous


def consistent(query: Query) -> bool:
    """Whether the facts and the rules have a model. The goal plays no part."""
    with Cadical195(bootstrap_with=Encoding(query).clauses) as solver:
        return bool(solver.solve())


def instances_that_refute(query: Query) -> tuple[Instance, ...]:
    """Rule instances that, with the facts, contradict the negated goal. Raises Escape or Vacuous."""
    encoding = Encoding(query)
    finder = MoveFinder(encoding, query.moves) if query.moves else None
    with Cadical195(bootstrap_with=encoding.clauses) as solver:
        if not solver.solve() and query.goal is not FALSE:
            raise Vacuous("the hypotheses of a case contradict each other")
        given = len(encoding.clauses)
        encoding.deny_goal()
        while True:
            solver.append_formula(encoding.clauses[given:])
            given = len(encoding.clauses)
            if not solver.solve():
                break
            model = set(solver.get_model())
            if finder:
                finder.add_moves(model)
            if given == len(encoding.clauses):
                for u in encoding.edges:
                    for first, *rest in list(_cycles(encoding, u, model)):
                        for second, third in pairwise(rest):
                            encoding.transitive(u, first, second, third)
            if given == len(encoding.clauses):
                raise escape(encoding, model)
    refutation = refute(encoding.clauses)
    assert refutation is not None
    origins = (encoding.origins[position] for position in refutation.core)
    return tuple(encoding.explicit(dict.fromkeys(origin for origin in origins if origin)))


def _cycles(encoding: Encoding, u: Term, model: set[int], most: int = 20) -> Iterator[list[int]]:
    """Cycles S < ... <= S among u's comparisons in the model. Only triangles are ruled out from the start."""
    pairs = [(S, T) for edge in encoding.edges[u] for S, T in (edge, edge[::-1]) if S != T]
    at_least: dict[int, list[int]] = {S: [] for S in encoding.sets}
    for S, T in pairs:
        if encoding.less(u, T, S) not in model:
            at_least[S].append(T)
    for start in at_least:
        parent, queue = {start: start}, deque([start])
        while queue and most:
            S = queue.popleft()
            if (min(S, start), max(S, start)) in encoding.edges[u] and encoding.less(u, S, start) in model:
                cycle = [S]
                while cycle[-1] != start:
                    cycle.append(parent[cycle[-1]])
                most -= 1
                yield cycle
                break
            for T in at_least[S]:
                if T not in parent:
                    parent[T] = S
                    queue.append(T)
