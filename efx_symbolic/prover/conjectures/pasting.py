"""The steps that the prover found, as Python that runs at the end of the user's own function."""

import importlib
import keyword
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from smt_models.catalog import catalog
from smt_models.kernel.terms import AGENT, GOOD, SET, Sort, Term, everyone
from smt_models.language.formulas import FALSE, subterms
from smt_models.language.proof import Proof
from smt_models.language.quantifiers import QUANTIFIERS, outermost
from smt_models.language.query import Moves
from smt_models.tactics.script import POINTING, Command, Steps, cited, flattened

_PUBLIC = "efx_symbolic.lemmas"  # it imports this room, so it is looked up by name
_ELSEWHERE = {"Fraction": "fractions", "place": "smt_models.language.sets"}
_DECLARERS: dict[Sort, str] = {AGENT: "agents", GOOD: "goods", SET: "bundles"}
_SORTS = ("AGENT", "GOOD", "BOOL", "INT", "REAL", "SET", "ALLOCATION", "VALUATION", "PROFILE", "ORDER")
# Python's operators, and how tightly they bind.
_INFIX = {"or": ("|", 2), "and": ("&", 3), "=>": (">>", 4), "union": ("+", 5), "minus": ("-", 5)}
_INFIX |= {"+": ("+", 5), "-": ("-", 5), "*": ("*", 6)}
_ATOM, _WIDTH = 9, 112


def pasteable(steps: Steps, proof: Proof, namespace: Mapping[str, Any]) -> str:
    """`proof` has reached the point where the steps begin, and `namespace` has the names that Python knows there."""
    return _Writer(steps, proof, namespace).text()


class _Writer:
    def __init__(self, steps: Steps, proof: Proof, namespace: Mapping[str, Any]) -> None:
        self._steps, self._namespace, self._public = steps, dict(namespace), importlib.import_module(_PUBLIC)
        self._p = next((name for name, value in namespace.items() if value is proof), "p")
        self._names: dict[Term, str] = {}
        for name, value in reversed(list(namespace.items())):
            if isinstance(value, Term) and (value.op in ("var", "define", *QUANTIFIERS) or value.sort == SET):
                self._names.setdefault(value, name)
        for name, value in namespace.items():
            for k, item in enumerate(value) if type(value) in (list, tuple) else ():
                if isinstance(item, Term) and item.op == "var":
                    self._names.setdefault(item, f"{name}[{k}]")
        self._proof = proof
        self._imports: dict[str, dict[str, str]] = {}
        self._declared: dict[Sort, list[Term]] = {}
        self._looked_up: list[str] = []
        self._pointed_at = Counter(step.args[0] for step in flattened(steps) if step.method in POINTING)

    def text(self) -> str:
        body = list(self._lines(self._steps, ""))
        declarations = [line for sort, names in self._declared.items() for line in self._declaration(sort, names)]
        imports = [
            f"from {module} import " + ", ".join(a if a == b else f"{a} as {b}" for a, b in sorted(names.items()))
            for module, names in self._imports.items()
        ]
        return "\n".join([*imports, *declarations, *self._looked_up, *body])

    def _fresh(self, name: str, value: object = None) -> str:
        """Assigning to a name that the function uses already would change what that use means."""
        while name in self._namespace or keyword.iskeyword(name) or name in self._public.__all__:
            name += "_"
        self._namespace[name] = value
        return name

    def _word(self, name: str) -> str:
        """A name of the language. It is imported if the file lacks it, or uses it for something else."""
        module = _ELSEWHERE.get(name, _PUBLIC)
        if self._namespace.get(name) is getattr(importlib.import_module(module), name):
            return name
        names = self._imports.setdefault(module, {})
        if name not in names:
            names[name] = self._fresh(name) if name in self._namespace else name
        return names[name]

    def _sort(self, sort: Sort) -> str:
        name = next((name for name in _SORTS if getattr(self._public, name) == sort), None)
        return self._word(name) if name else f"({self._sort(sort[0])}, {self._sort(sort[1])})"

    def _declaration(self, sort: Sort, variables: list[Term]) -> Iterator[str]:
        if sort not in _DECLARERS:
            for x in variables:
                yield f'{self._names[x]} = {self._word("variable")}("{x.label}", {self._sort(sort)})'
            return
        for start in range(0, len(variables), 10):
            some = variables[start : start + 10]
            names, labels = ", ".join(self._names[x] for x in some), " ".join(x.label for x in some)
            yield f'{names if len(some) > 1 else f"({names},)"} = {self._word(_DECLARERS[sort])}("{labels}")'

    def _lines(self, steps: Steps, indent: str) -> Iterator[str]:
        for step in steps:
            if step.method in POINTING and self._is_worth_a_name(formula := step.args[0], 2):
                code = self._code(formula)
                yield from _wrapped(f"{self._name(formula)} = {code}", indent)
            line = self._code(step)
            if step.result is not None and self._is_worth_a_name(step.result, 1):
                line = f"{self._name(step.result)} = {line}"
            yield from _wrapped(line if step.block is None else f"with {line}:", indent)
            yield from self._lines(step.block or (), indent + "    ")

    def _is_worth_a_name(self, formula: Term, uses: int) -> bool:
        is_long = any(part.op in QUANTIFIERS for part in outermost(formula))
        return is_long and formula not in self._names and self._pointed_at[formula] >= uses

    def _name(self, formula: Term) -> str:
        count = sum(name.startswith("fact") for name in self._names.values())
        return self._names.setdefault(formula, self._fresh(f"fact{count + 1}"))

    def _code(self, thing: Any) -> str:
        if isinstance(thing, Term):
            return self._term(thing)
        if isinstance(thing, Command):
            return self._call(f"{self._p}.{thing.method}", *thing.args, **thing.options)
        if isinstance(thing, Moves):
            options = {} if thing.vip is None else {"vip": thing.vip, "thresholds": thing.thresholds}
            return self._call(self._word("Moves"), thing.profile, thing.allocation, thing.bundles, **options)
        if isinstance(thing, Mapping):
            return "{" + ", ".join(f"{self._code(key)}: {self._code(value)}" for key, value in thing.items()) + "}"
        if isinstance(thing, list | tuple):
            return f"[{', '.join(map(self._code, thing))}]"
        return f'"{thing}"' if isinstance(thing, str) else repr(thing)

    def _call(self, function: str, /, *args: Any, **options: Any) -> str:
        named = (f"{name}={self._code(value)}" for name, value in options.items())
        return f"{function}({', '.join([*map(self._code, args), *named])})"

    def _term(self, term: Term, outer: int = 0) -> str:
        code, binding = (self._names[term], _ATOM) if term in self._names else self._unnamed(term)
        return f"({code})" if binding < outer else code

    def _operand(self, term: Term, outer: int) -> str:
        """On the right of an operator, a number can be plain and a good can stand for its set."""
        if term.op == "number":
            return f"{self._word('Fraction')}({term.label.replace('/', ', ')})" if "/" in term.label else term.label
        return self._term(term.args[0] if term.op == "single" else term, outer)

    def _unnamed(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        if op in _INFIX and len(args) == 2:
            sign, binding = _INFIX[op]
            left, right = (binding, binding + 1) if binding > 4 else (7, 7)  # brackets, where readers would doubt
            return f"{self._term(args[0], left)} {sign} {self._operand(args[1], right)}", binding
        if op == "<" or (op == "not" and args[0].op == "<"):
            (a, b), signs = (args, "<>") if op == "<" else (args[0].args[::-1], ("<=", ">="))
            a, b, sign = (b, a, signs[1]) if a.op == "number" else (a, b, signs[0])
            return f"{self._term(a, 2)} {sign} {self._operand(b, 2)}", 1
        if op == "=" or (op == "not" and args[0].op == "="):
            a, b = args if op == "=" else args[0].args
            return f"{self._term(a, _ATOM)}.{'eq' if op == '=' else 'ne'}({self._operand(b, 0)})", _ATOM
        if op == "not":
            return f"~{self._term(args[0], 7)}", 7
        return self._primary(term), _ATOM

    def _primary(self, term: Term) -> str:
        op, args = term.op, term.args
        if op == "var":
            self._declared.setdefault(term.sort, []).append(term)
            return self._names.setdefault(term, self._fresh(term.label))
        if op == "define":
            return self._definition(term)
        if op == "number":
            return f"{self._word('number')}({self._operand(term, 0)}, {self._sort(term.sort)})"
        if op == "at":
            return f"{self._term(args[0], _ATOM)}[{self._term(args[1])}]"
        if op == "call":
            is_everyone = all(x.sort == AGENT for x in args[1:]) and term is everyone(*args[1:])
            return self._call(self._word("everyone") if is_everyone else self._term(args[0]), *args[1:])
        if op in QUANTIFIERS:
            return self._call(self._word(op), args[0] if len(args) == 2 else args[:-1], args[-1])
        if op in ("and", "or"):
            many = "all_of" if op == "and" else "any_of"
            return self._word("FALSE") if term is FALSE else self._call(self._word(many), args)
        if not args:
            return self._word(op.upper())
        return self._call(self._word("as_set" if op == "single" else op), *args)

    def _definition(self, definition: Term) -> str:
        if getattr(self._public, definition.label, None) is definition:
            return self._word(definition.label)
        if definition in subterms([self._proof.derivation.statement, *self._proof.facts]):
            where: list[str] = []
        else:
            statements = {id: entry.statement for id, entry in catalog().items()}
            ids = (id for id in (*cited(self._steps), *statements) if definition in subterms([statements[id]]))
            where = [next(ids)]
        name = self._names[definition] = self._fresh(definition.label)
        self._looked_up.append(f"{name} = {self._call(f'{self._p}.definition', definition.label, *where)}")
        return name


def _wrapped(line: str, indent: str) -> list[str]:
    """Each space that could end a line lies within brackets."""
    deeper = indent + " " * (8 if line.startswith("with ") else 4)
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.wrap(line, _WIDTH, initial_indent=indent, subsequent_indent=deeper, **options)
