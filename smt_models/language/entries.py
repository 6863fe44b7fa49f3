"""The kinds of statement that have an ID, and the table in which the built-in ones are registered."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

from smt_models.kernel.derivation import Derivation
from smt_models.kernel.finite import World
from smt_models.kernel.terms import Term
from smt_models.kernel.verdict import Checked, check_in_world
from smt_models.language.formulas import TRUE, all_of, forall, named_agents, parts
from smt_models.language.proof import Proof, Script, statement_of
from smt_models.language.witnesses import Witness

Kind = Literal["false", "gap", "misprint"]
KINDS: dict[Kind, str] = {
    "false": "a witness refutes one printed claim",
    "gap": "the printed argument falls short of its claim",
    "misprint": "a slip or an omission, where it is plain what is meant",
}


@dataclass(frozen=True)
class Erratum:
    """How the printed text fails. Each witness returns what it found, or raises WitnessFailed."""

    text: str
    witnesses: Sequence[Callable[[], Witness]] = ()
    kind: Kind = "gap"

    def __post_init__(self) -> None:
        if self.kind == "false" and not self.witnesses:
            raise ValueError("only a witness can show that a claim is false")


class WitnessFailed(Exception):
    """A witness does not show what it is said to show."""


@dataclass(frozen=True, eq=False)
class Lemma:
    """A statement with its proof. It is a claim until the kernel has checked the script."""

    id: str
    title: str
    script: Script
    note: str = ""
    erratum: Erratum | None = None

    @cached_property
    def statement(self) -> Term:
        """`forall variables. hypotheses => conclusion`, or without `forall` if there is no variable."""
        return statement_of(self.script)

    @property
    def variables(self) -> tuple[Term, ...]:
        return parts(self.statement)[0]

    @property
    def hypotheses(self) -> tuple[Term, ...]:
        return parts(self.statement)[1]

    @property
    def conclusion(self) -> Term:
        return parts(self.statement)[2]

    @property
    def scope(self) -> dict[str, str]:
        listed = named_agents(self.hypotheses)
        return {"goods": "any", "agents": str(len(listed)) if listed else "any"}


@dataclass(frozen=True, eq=False)
class Defined:
    """A definition or convention of the paper, and the formal definitions that stand for it."""

    id: str
    title: str
    definitions: Sequence[Term]
    note: str = ""
    erratum: Erratum | None = None
    statement = TRUE

    @property
    def scope(self) -> dict[str, str]:
        return {"goods": "any", "agents": "any"}


@dataclass(frozen=True, eq=False)
class Computed:
    """A claim about one instance, which the kernel evaluates: `values` are those of its free variables.

    The hypotheses of the lemmas that it `uses` are parts of the claim, so their conclusions hold of the instance too.
    `search`, if given, finds the same verdict in another way on each run of `verify`, and returns it in words.
    """

    id: str
    title: str
    agents: int
    goods: int
    values: Mapping[Term, object]
    claim: Term
    uses: Sequence[Lemma] = ()
    search: Callable[[], str] | None = None
    note: str = ""
    erratum: Erratum | None = None
    statement = TRUE

    @property
    def scope(self) -> dict[str, str]:
        return {"goods": str(self.goods), "agents": str(self.agents)}

    @property
    def conclusion(self) -> Term:
        return all_of([self.claim, *(lemma.conclusion for lemma in self.uses)]) if self.uses else self.claim

    def check(self) -> Checked:
        """The kernel evaluates the claim, and derives the conclusion from it with no solver."""
        variables = self.conclusion.free
        steps = Derivation(forall(variables, self.claim >> self.conclusion))
        steps.fix(variables)
        steps.assume()
        for lemma in self.uses:
            steps.detach(steps.instantiate(steps.cite(lemma.id, lemma.statement), lemma.variables))
        steps.by_fact()
        return check_in_world(self.claim, World(self.agents, self.goods), self.values, steps.premises)


Entry = Lemma | Defined | Computed
CATALOG: dict[str, Entry] = {}


def register(entry: Entry) -> None:
    if CATALOG.setdefault(entry.id, entry) is not entry:
        raise ValueError(f"two statements have the ID {entry.id}")


def lemma(id: str, title: str, *, note: str = "", erratum: Erratum | None = None) -> Callable[[Script], Lemma]:
    """Register a statement."""

    def decorate(script: Script) -> Lemma:
        entry = Lemma(id, title, script, note, erratum)
        register(entry)
        return entry

    return decorate


def family(stem: str, title: str, script: Callable[[int, Proof], None], sizes: Iterable[int]) -> dict[int, Lemma]:
    """One lemma `stem/k` for each size k, which fills the braces in `title`."""
    return {k: lemma(f"{stem}/{k}", title.format(k))(partial(script, k)) for k in sizes}


def defined(id: str, title: str, *definitions: Term, note: str = "", erratum: Erratum | None = None) -> None:
    register(Defined(id, title, definitions, note, erratum))


def sort_key(id: str) -> list[tuple[int, int, str]]:
    """The paper's order: sections, then appendices, then names."""
    return [(0, int(word), "") if word.isdigit() else (1, 0, word) for word in re.split(r"[./-]", id)]


def in_paper(id: str) -> bool:
    return re.match(r"[0-9AB]\.[0-9]", id) is not None or id in ("three-agents", "four-agents")


def is_numbered(id: str) -> bool:
    """Whether this is one of the paper's numbered statements, and no part of one."""
    return in_paper(id) and re.fullmatch(r"\w\.\d+", id) is not None
