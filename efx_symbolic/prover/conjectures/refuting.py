"""Look for a counterexample to a user's lemma, and say what was tried."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count, groupby

from efx_symbolic.prover.conjectures.counterexamples import Counterexample, describe
from smt_models.engines.examples.cases import KINDS, Example, Size
from smt_models.engines.examples.counterexample import find_counterexample
from smt_models.engines.examples.finder import Effort, ModelFinder, speaks_of_agents
from smt_models.kernel.terms import VALUATION
from smt_models.language.entries import Lemma
from smt_models.language.formulas import subterms
from smt_models.language.printing import counted


class Hunt:
    """It remembers what its searches have tried. `on_change` is called whenever a method begins."""

    def __init__(self, lemma: Lemma, given: Sequence[Example], on_change: Callable[[], object] = lambda: None) -> None:
        self._lemma, self._given, self._on_change = lemma, given, on_change
        self._formulas = [*lemma.hypotheses, ~lemma.conclusion]
        self._finders: list[ModelFinder] = []
        self._verdicts: dict[Example, str] = {}

    def search(self, effort: Effort, known: Sequence[Example] = ()) -> Counterexample | None:
        """Confirmed values under which the hypotheses hold and the conclusion fails."""
        finder = ModelFinder(self._lemma.variables, self._formulas, effort)
        sizes = [(each.size.agents, each.size.goods) for each in self._given if not each.values]
        first = [(n, m) for n, m in sizes if n <= effort.agents and m <= effort.goods]
        given = [each for each in self._given if each.values and not self._finders]
        finder.on_change, self._finders = self._on_change, [*self._finders, finder]
        found = find_counterexample(finder, first, given, known)
        return describe(self._lemma, found) if found else None

    @property
    def methods(self) -> list[str]:
        return list({name: None for finder in self._finders for name in finder.methods})

    def lines(self) -> list[str]:
        """On the sizes and the candidates that gave no counterexample."""
        tried: dict[Size | Example, bool] = {}
        for finder in self._finders:
            tried |= {case: whole or tried.get(case, False) for case, whole in finder.tried.items()}
        sizes = {case: whole for case, whole in tried.items() if isinstance(case, Size)}
        lines = list(self._sizes(sizes))
        for case, whole in tried.items():
            if isinstance(case, Example):
                lines.append(f"{case.source}: {self._verdict(case) if whole else 'too large to try to the end'}")
        return lines

    def _verdict(self, case: Example) -> str:
        """Why a candidate is no counterexample."""
        if case not in self._verdicts:
            finder = ModelFinder(self._lemma.variables, self._lemma.hypotheses, Effort(0, 0, 0, 0))
            holds = any(finder.examples(given=[case]))
            self._verdicts[case] = "the hypotheses fail" if finder.tried[case] and not holds else "the statement holds"
        return self._verdicts[case]

    def _sizes(self, sizes: Mapping[Size, bool]) -> Iterator[str]:
        """One line for each kind of values. Neighbouring numbers of agents with the same reach are told together."""
        has_values = any(term.sort == VALUATION for term in subterms([self._lemma.statement]))
        has_agents = speaks_of_agents([self._lemma.statement])
        tables = "values of 0 or more" if any(finder.may_be_negative for finder in self._finders) else "any values"
        for kind, words in zip(KINDS, ("additive values", tables, "any values"), strict=True):
            own = {size: whole for size, whole in sizes.items() if size.kind == kind}
            headcounts = sorted({size.agents for size in own})
            reaches = {n: _reach({s.goods: own[s] for s in own if s.agents == n}) for n in headcounts}
            parts = []
            for reach, group in groupby(reaches, key=reaches.__getitem__):
                first, *rest = group
                who = f"{first} to {rest[-1]} agents" if rest else counted(first, "agent")
                parts.append(f"{who} with {reach}" if has_agents else reach)
            if parts:
                yield f"{words}: " * has_values + "; ".join(parts)


def _reach(whole: Mapping[int, bool]) -> str:
    """`whole` says, for numbers of goods, whether the search came to its end."""
    done = next(m for m in count() if not whole.get(m + 1))
    beyond = f"up to {counted(max(whole), 'good')} in part"
    if not done:
        return beyond
    return f"up to {counted(done, 'good')}" + f" ({max(whole)} in part)" * (max(whole) > done)
