"""Run a user's file, and say where in it something went wrong."""

import ast
import inspect
import io
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType

from efx_symbolic.prover.conjectures.declaring import LINES, collecting
from efx_symbolic.prover.conjectures.mistakes import cause
from efx_symbolic.prover.conjectures.slips import Doubt, slips, unbracketed
from efx_symbolic.runtime.errors import InputError
from smt_models.catalog import catalog
from smt_models.language.entries import Lemma
from smt_models.language.formulas import subterms

_MODULE = "__lemmas__"
LARGEST_FILE = 1 << 22  # bytes
_parsed = cache(ast.parse)


@contextmanager
def printing(*, shown: bool) -> Iterator[None]:
    """A script runs many times. What it prints is shown once, and never on standard output."""
    stream = sys.__stderr__ if shown else io.StringIO()
    with redirect_stdout(stream), redirect_stderr(stream):
        yield


@dataclass(frozen=True)
class Source:
    """The file is read once, so that every worker runs the same text."""

    name: str  # as the user wrote it
    path: Path
    code: bytes

    @staticmethod
    def read(name: str) -> "Source":
        try:
            with Path(name).open("rb") as file:
                code = file.read(LARGEST_FILE + 1)
        except OSError as error:
            raise InputError(f"{name}: cannot be read: {error.strerror}") from None
        if len(code) > LARGEST_FILE:
            raise InputError(f"{name}: a file of lemmas has at most {LARGEST_FILE >> 20} MB")
        return Source(name, Path(name).resolve(), code)

    def lemmas(self) -> dict[str, Lemma]:
        """Run the file. As with a script, it can import the modules beside it."""
        built_in, module = set(catalog()), ModuleType(_MODULE)
        module.__file__, sys.modules[_MODULE] = str(self.path), module
        if str(self.path.parent) not in sys.path:
            sys.path.append(str(self.path.parent))  # last, so that a neighbour cannot shadow what the prover imports
        with self.blamed(), collecting() as declared:
            exec(compile(self.code, self.path, "exec", dont_inherit=True), module.__dict__)
        if set(catalog()) != built_in:
            raise InputError(f"{self.name}: it adds to the built-in statements: import lemma from efx_symbolic.lemmas")
        if not declared:
            raise InputError(f'{self.name}: it declares no lemma: put @lemma("an-id", "A title") above a function')
        return {id: entry for id, entry in declared.items() if isinstance(entry, Lemma)}

    def place(self, file: str, line: int | str | None) -> str | None:
        """FILE:LINE, if the file is this one or one beside it."""
        if Path(file).parent != self.path.parent:
            return None
        name = self.name if Path(file) == self.path else str(Path(self.name).with_name(Path(file).name))
        return f"{name}:{line}" if line else name

    def place_of(self, lemma: Lemma) -> str:
        script = inspect.unwrap(lemma.script)
        code = getattr(getattr(script, "func", script), "__code__", None)
        return (code and self.place(code.co_filename, code.co_firstlineno)) or self.name

    def place_of_error(self, error: BaseException, lemma: Lemma | None) -> str:
        lines = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        if isinstance(error, SyntaxError) and error.filename:
            lines.append((error.filename, error.lineno or 0))
        innermost = next(filter(None, (self.place(*line) for line in reversed(lines))), None)
        return innermost or (self.place_of(lemma) if lemma else self.name)

    def warnings(self, lemma: Lemma, doubts: Iterable[Doubt]) -> tuple[str, ...]:
        """Each as FILE:LINE: ID: message."""
        places = ((about in LINES and self.place(*LINES[about]), message) for about, message in doubts)
        return tuple(dict.fromkeys(f"{at or self.place_of(lemma)}: {lemma.id}: {message}" for at, message in places))

    def slips(self, lemma: Lemma) -> tuple[str, ...]:
        """The warnings that take no search. A lemma answers for its own text, and for that of its quantifiers."""
        found = list(self.warnings(lemma, slips(lemma.statement)))
        places = {self.place_of(lemma), *(self.place(*LINES[x]) for x in subterms([lemma.statement]) if x in LINES)}
        for block in _parsed(self.code).body:
            first = min(each.lineno for each in (block, *getattr(block, "decorator_list", ())))
            if any(f"{self.name}:{line}" in places for line in range(first, (block.end_lineno or first) + 1)):
                found += [f"{self.name}:{line}: {lemma.id}: {message}" for line, message in unbracketed(block)]
        return tuple(found)

    @contextmanager
    def blamed(self, lemma: Lemma | None = None) -> Iterator[None]:
        """Whatever the user's code raises, `sys.exit` included, is bad input."""
        try:
            yield
        except BaseException as error:
            raise InputError(f"{self.place_of_error(error, lemma)}: {cause(error)}") from None
