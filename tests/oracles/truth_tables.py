"""Satisfiability by trying every assignment."""

from itertools import product


def satisfiable(clauses):
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    for signs in product((1, -1), repeat=len(variables)):
        true = {sign * variable for sign, variable in zip(signs, variables, strict=True)}
        if all(true.intersection(clause) for clause in clauses):
            return True
    return False
