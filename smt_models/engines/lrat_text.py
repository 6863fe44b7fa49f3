"""Write a clausal proof: in the form that `efx check` reads, and as DIMACS, DRAT and LRAT for other checkers."""

from collections.abc import Iterable, Sequence

from smt_models.kernel.lrat import Step


def _words(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def format_steps(steps: Iterable[tuple[Iterable[int], Iterable[int]]]) -> str:
    return "".join(f"{_words(literals)}:{_words(hints)}\n" for literals, hints in steps)


def to_dimacs(clauses: Sequence[Sequence[int]], *, comments: Iterable[str] = ()) -> str:
    variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
    lines = [f"c {line}" for comment in comments for line in comment.splitlines()]
    lines.append(f"p cnf {variables} {len(clauses)}")
    lines.extend(_words((*clause, 0)) for clause in clauses)
    return "\n".join(lines) + "\n"


def to_drat(steps: Iterable[Step]) -> str:
    return "".join(_words((*literals, 0)) + "\n" for literals, _ in steps)


def to_lrat(clauses: Sequence[Sequence[int]], steps: Iterable[Step]) -> str:
    numbered = enumerate(steps, len(clauses) + 1)
    return "".join(_words((number, *literals, 0, *hints, 0)) + "\n" for number, (literals, hints) in numbered)
