"""Untrusted: have CaDiCaL write an LRAT proof, and trim it to what the empty clause needs."""

import tempfile
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import pysolvers  # type: ignore[import-not-found]
from pysat.solvers import Cadical195

from smt_models.kernel.lrat import Step

Options = Sequence[tuple[str, int]]  # CaDiCaL's


class Refutation(NamedTuple):
    """`steps` refute `[clauses[i] for i in core]`. `core` is increasing and counts from 0."""

    core: list[int]
    steps: list[Step]


def refute(clauses: Sequence[Sequence[int]], *, rounds: int = 1, options: Options = ()) -> Refutation | None:
    """A refutation for `check_refutation`, or None if the clauses are satisfiable. The result is deterministic.

    Each further round solves the last core again, which costs time and often gives a smaller core and proof. The rounds
    end early when one gains nothing.
    """
    best = _refute_once(clauses, options)
    for _ in range(rounds - 1):
        if best is None:
            break
        again = _refute_once([clauses[index] for index in best.core], options)
        if again is None or _size(again) >= _size(best):
            break
        best = Refutation([best.core[index] for index in again.core], again.steps)
    return best


def _size(refutation: Refutation) -> int:
    return len(refutation.core) + sum(len(literals) + len(hints) for literals, hints in refutation.steps)


def _refute_once(clauses: Sequence[Sequence[int]], options: Options) -> Refutation | None:
    for index, clause in enumerate(clauses):
        if not clause:
            return Refutation([index], [((), (1,))])
    lines = _derivations(clauses, options)
    return None if lines is None else _trim(len(clauses), lines)


def _derivations(clauses: Sequence[Sequence[int]], options: Options) -> dict[int, bytes] | None:
    """CaDiCaL's ID of each derived clause, in order, with its unparsed text `literals 0 hints 0`."""
    # Version 1.9.5 adds no variables, so it needs no RAT steps.
    with Cadical195() as solver:
        # These options must precede the opening of the proof, which `with_proof=True` would do at once.
        solver.configure({"lrat": 1, "binary": 0, **dict(options)})
        solver.prfile = tempfile.TemporaryFile()  # noqa: SIM115 (the solver closes it)
        stream = pysolvers.cadical195_tracepr(solver.cadical, solver.prfile)
        for clause in clauses:
            pysolvers.cadical195_add_cl(solver.cadical, clause)
        if solver.solve():
            return None
        pysolvers.flushpr(stream)
        solver.prfile.seek(0)
        lines = {}
        for line in solver.prfile:
            number, _, rest = line.partition(b" ")
            if not rest.startswith(b"d"):
                lines[int(number)] = rest
                if rest.startswith(b"0"):
                    return lines
    raise RuntimeError("CaDiCaL's proof ends without the empty clause")


def _trim(count: int, lines: dict[int, bytes]) -> Refutation:
    last = next(reversed(lines))
    needed = {last}
    kept = []
    for number in reversed(lines):
        if number in needed:
            words = tuple(map(int, lines[number].split()))
            middle = words.index(0)
            hints = words[middle + 1 : -1]
            needed.update(hints)
            kept.append((number, words[:middle], hints))
    kept.reverse()
    # CaDiCaL derives clauses while it is still reading, so the given ones have the first IDs that are not derived.
    given = [number for number in range(1, min(last, count + len(lines)) + 1) if number not in lines][:count]
    core = [index for index, number in enumerate(given) if number in needed]
    order = chain((given[index] for index in core), (number for number, _, _ in kept))
    renumbered = {number: position for position, number in enumerate(order, 1)}.__getitem__
    return Refutation(core, [(literals, tuple(map(renumbered, hints))) for _, literals, hints in kept])
