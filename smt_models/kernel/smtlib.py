"""A first-order obligation as SMT-LIB 2, and the axioms that give the primitives their meaning."""

from collections.abc import Sequence
from fractions import Fraction

from smt_models.kernel.terms import ALLOCATION, BOOL, PRIMITIVES, PROFILE, REAL, SET, VALUATION, Sort, Term

# `(has S g)` says that good g is in S. `same` is equality of sets, spelled so that a solver tries extensionality.
# Each axiom is (variables, body, triggers). Triggers only steer the solver.
_G, _A, _AB, _X = "(g Good)", "(A Goods)", "(A Goods) (B Goods)", "(X Allocation)"
_EITHER, _POOLED = ["(has A g) ({0} A B)", "(has B g) ({0} A B)"], "(has (pool X) g)"
AXIOMS: dict[str, list[tuple[str, str, list[str]]]] = {
    "same": [
        (_AB, "(= (same A B) (= A B))", ["(same A B)"]),
        (_AB, "(or (same A B) (exists ((g Good)) (xor (has A g) (has B g))))", ["(same A B)"]),
    ],
    "empty": [(_G, "(not (has empty g))", ["(has empty g)"])],
    "single": [
        (f"{_G} (h Good)", "(= (has (single h) g) (= g h))", ["(has (single h) g)"]),
        (_G, "(has (single g) g)", ["(single g)"]),
    ],
    "union": [(f"{_G} {_AB}", "(= (has (union A B) g) (or (has A g) (has B g)))", ["(has (union A B) g)", *_EITHER])],
    "minus": [
        (f"{_G} {_AB}", "(= (has (minus A B) g) (and (has A g) (not (has B g))))", ["(has (minus A B) g)", _EITHER[0]])
    ],
    "subset": [(_AB, "(= (subset A B) (forall ((g Good)) (=> (has A g) (has B g))))", ["(subset A B)"])],
    "disjoint": [(_AB, "(= (disjoint A B) (forall ((g Good)) (not (and (has A g) (has B g)))))", ["(disjoint A B)"])],
    "pool": [(f"{_G} {_X}", "(= (has (pool X) g) (forall ((i Agent)) (not (has (bundle X i) g))))", [_POOLED])],
    "size": [
        ("", "(= (size empty) 0)", []),
        (f"{_G} {_A}", "(or (has A g) (= (size (union A (single g))) (+ (size A) 1)))", ["(union A (single g))"]),
    ],
    "headcount": [],
    "place": [
        ("(i Agent)", "(and (<= 1 (place i)) (<= (place i) headcount) (= (placed (place i)) i))", ["(place i)"]),
        ("(k Int)", "(=> (and (<= 1 k) (<= k headcount)) (= (place (placed k)) k))", []),
    ],
}
_SIGNATURES = {**PRIMITIVES, "same": (SET, SET, BOOL), "placed": ("Int", "Agent")}
_NEEDS = {"size": ("empty", "union", "single"), "place": ("headcount", "placed")}
_SORT_NAMES = {SET: "Goods", ALLOCATION: "Allocation", VALUATION: "Valuation", PROFILE: "Profile"}
_APPLY_NAMES = {SET: "has", ALLOCATION: "bundle", VALUATION: "value", PROFILE: "valuation"}


class _Writer:
    def __init__(self) -> None:
        self.lines = ["(set-logic AUFNIRA)", "(declare-sort Agent 0)", "(declare-sort Good 0)"]
        self.names: dict[object, str] = {}

    def declare(self, name: str, sorts: Sequence[Sort]) -> None:
        *given, result = (self.sort(sort) for sort in sorts)
        self.lines.append(f"(declare-fun {name} ({' '.join(given)}) {result})")

    def sort(self, sort: Sort) -> str:
        if isinstance(sort, str):
            return sort
        if sort not in self.names:
            self.names[sort] = name = _SORT_NAMES.get(sort) or f"<{self.sort(sort[0])}-to-{self.sort(sort[1])}>"
            self.lines.append(f"(declare-sort {name} 0)")
            self.declare(_APPLY_NAMES.get(sort, f"at{name}"), (sort, *sort))
        return self.names[sort]

    def primitive(self, op: str) -> str:
        if op not in self.names:
            self.names[op] = op
            for other in _NEEDS.get(op, ()):
                self.primitive(other)
            self.declare(op, _SIGNATURES[op])
            for variables, body, triggers in AXIOMS.get(op, []):
                hints = "".join(f" :pattern ({trigger.format(op)})" for trigger in triggers)
                text = f"(! {body}{hints})" if hints else body
                self.lines.append(f"(assert (forall ({variables}) {text}))" if variables else f"(assert {text})")
        return op

    def name(self, term: Term) -> str:
        """A prefix keeps a name apart from every reserved word, and a number from a namesake."""
        if term not in self.names:
            name = ("$" if term.op == "var" else "efx.") + term.label
            self.names[term] = f"{name}.{len(self.names)}" if name in self.names.values() else name
            if term.op == "define":
                self.declare(self.names[term], [arg.sort for arg in term.args])
        return self.names[term]

    def term(self, term: Term) -> str:
        op, args = term.op, term.args
        if op in ("var", "define"):
            return self.name(term)
        if op == "number":
            value = Fraction(term.label)
            text = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)" if term.sort == REAL else str(abs(value))
            return f"(- {text})" if value < 0 else text
        if op in ("forall", "exists"):
            variables = " ".join(f"({self.name(x)} {self.sort(x.sort)})" for x in args[:-1])
            body, head = self.term(args[-1]), args[-1].args[0] if args[-1].op == "=" else term
            if op == "forall" and head.op in ("call", "at") and head.args[1:] == args[:-1]:
                body = f"(! {body} :pattern ({self.term(head)}))"
            return f"({op} ({variables}) {body})"
        words = [self.term(arg) for arg in args]
        if op in ("and", "or") and len(args) < 2:
            return words[0] if words else "true" if op == "and" else "false"
        if op == "at":
            words.insert(0, _APPLY_NAMES.get(args[0].sort, f"at{self.sort(args[0].sort)}"))
            self.sort(args[0].sort)
        elif op == "=" and args[0].sort == SET:
            words.insert(0, self.primitive("same"))
        elif op != "call":
            words.insert(0, self.primitive(op) if op in PRIMITIVES else op)
        return f"({' '.join(words)})" if args else words[0]


def script(facts: Sequence[Term], goal: Term) -> str:
    """A script that is `unsat` only if `goal` follows from `facts` and the axioms."""
    writer, formulas = _Writer(), [*facts, ~goal]
    for x in dict.fromkeys(x for formula in formulas for x in formula.free):
        writer.declare(writer.name(x), [x.sort])
    assertions = [f"(assert {writer.term(formula)})" for formula in formulas]
    return "\n".join([*writer.lines, *assertions, "(check-sat)", ""])
