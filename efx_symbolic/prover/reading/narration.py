"""The steps that a proof needs, as numbered sentences. A line that begins with spaces belongs to the one above it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from efx_symbolic.prover.reading import wording
from efx_symbolic.prover.reading.shrinking import MOVES, Shrunk, Use, shrink
from efx_symbolic.prover.reading.tree import Closing, Inference
from smt_models.catalog import catalog
from smt_models.kernel.terms import Term, instance
from smt_models.language.formulas import all_of, named_agents, parts
from smt_models.language.printing import declarations, listed, text

_LONG = 250  # characters, past which the hypotheses or the conclusion of a cited result are not written out
_MANY = 3  # long uses of one result, past which they share a line
_KINDS = {  # the singular, the plural, and how to read one
    "fact": ("fact", "facts", ""),
    "cycle": ("PI cycle or edge set", "PI cycles or edge sets", "On a cycle, each agent takes a core that she envies."),
    "move": (
        "move",
        "moves",
        "Each move gives an EFX allocation, in which an agent who takes nothing keeps her bundle. Comparisons that "
        "hold anyway are left out.",
    ),
}


def _kind(use: Use) -> str:
    lemma = use.rule.lemma
    return "move" if lemma.startswith(MOVES) else "cycle" if lemma.startswith(wording.CYCLES) else "fact"


def _cited(id: str) -> str:
    return f"{id} ({catalog()[id].title})" if id in catalog() else id


def _runs(numbers: Collection[int]) -> Iterator[str]:
    """Such as `(1) to (4)`, `(7)`, `(8)`."""
    for _, pairs in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        run = [f"({number})" for _, number in pairs]
        yield from [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run


class Narration:
    """`lines` is the proof, and `formulas` are those that it writes out."""

    def __init__(self, root: Inference) -> None:
        self._everyone = named_agents(parts(root.fact)[1])
        self._shrunk: dict[Inference, Shrunk] = {}
        self._needs: dict[Inference, list[Inference]] = {}
        self._users: dict[Inference, set[Inference]] = defaultdict(set)
        self._mark(root, {})
        self._hypotheses = next((step for step in root.body if step.rule == "assume"), None)
        self._numbers: dict[Inference, int] = {}
        self._count = 0
        self.formulas: list[Term] = []
        body = [step for step in root.body if step.rule != "fix" and step is not self._hypotheses]
        self.lines = list(self._steps(body, "The conclusion"))

    def _mark(self, claim: Inference, wanted: dict[Inference | Term, None]) -> None:
        """Go backwards from the end of a claim. `wanted` holds the steps and the names that later steps use."""
        for step in reversed(claim.body):
            if not (step is claim.body[-1] or step in wanted or any(name in wanted for name in step.names)):
                continue
            needs, terms = step.needs, [step.fact, *step.values]
            if isinstance(step, Closing):
                shrunk = self._shrunk[step] = shrink(step)
                needs = step.behind([*shrunk.facts, *(use.rule.fact for use in shrunk.uses if not use.rule.lemma)])
                terms += [arg for use in shrunk.uses for arg in use.args]
            elif step.names and wording.description(step, self._everyone):
                needs = []  # such a set exists by its lemma, whose side conditions are routine
            self._needs[step] = needs
            for source in needs:
                self._users[source].add(step)
            self._mark(step, wanted)
            wanted.update(dict.fromkeys([*needs, *(x for term in terms for x in term.free)]))
            for name in step.names:
                wanted.pop(name, None)

    def _text(self, formula: Term) -> str:
        self.formulas.append(formula)
        return text(formula)

    def _label(self, *steps: Inference) -> str:
        self._count += 1
        self._numbers |= dict.fromkeys(steps, self._count)
        return f"({self._count})"

    def _reasons(self, steps: Collection[Inference], *more: str) -> str:
        hypotheses = ["the hypotheses"] * (self._hypotheses in steps)
        earlier = _runs({self._numbers[step] for step in steps if step in self._numbers})
        cited = [_cited(step.lemma) for step in steps if step.rule == "cite"]
        unfolded = [step.fact.args[-1].args[0].args[0] for step in steps if step.rule == "unfold"]
        self.formulas += unfolded
        names = listed([definition.label for definition in unfolded])
        definitions = [f"the definition{'s' * (len(unfolded) > 1)} of {names}"] * bool(unfolded)
        return listed([*hypotheses, *earlier, *cited, *more, *definitions])

    def _steps(self, body: Sequence[Inference], subject: str) -> Iterator[str]:
        shown = [step for step in body if step in self._needs and not step.is_reference]
        repeats = defaultdict(list)
        for step in shown:
            if step.lemma and not step.names and self._users[step] == {body[-1]} and len(text(step.fact)) > _LONG:
                repeats[step.lemma].append(step)
        for step in shown:
            alike = repeats[step.lemma]
            if isinstance(step, Closing):
                yield from self._closing(step, f"{subject} follows")
            elif step.rule == "fix":
                yield f"Take any {declarations(step.names)}."
            elif step.body:
                yield from self._claim(step)
            elif len(alike) <= _MANY or step not in alike:
                yield f"{self._label(step)} {self._sentence(step)}"
            elif step is alike[-1]:
                yield f"{self._label(*alike)} Apply {_cited(step.lemma)} to {len(alike)} choices of its variables."

    def _exists(self, step: Inference) -> str:
        names = f"{'are' if step.names[1:] else 'is'} {listed([x.label for x in step.names])}"
        if step.order is None:
            return f"{names} with {self._text(step.fact)}"
        family, unbeaten = step.fact.args
        beats = self._text(unbeaten.args[1].args[1].args[0])
        return f"{names} with {self._text(family)}, for which no such {unbeaten.args[0].label} has {beats}"

    def _claim(self, step: Inference) -> Iterator[str]:
        if step.names:
            claim = f"There {self._exists(step)}"
        elif step.order is not None:
            claim = f'The relation "{self._text(step.order)}" is a strict partial order'
        else:
            claim = f"Claim: {self._text(step.fact)}"
        opening, inner = f"{self._label(step)} {claim}.", list(self._steps(step.body, "This"))
        yield from [f"{opening} {inner[0]}"] if len(inner) == 1 else [opening, *(f"    {line}" for line in inner)]

    def _sentence(self, step: Inference) -> str:
        if step.rule == "assume":
            return f"Suppose {self._text(step.fact)}."
        if step.names and (kind := wording.description(step, self._everyone)):
            return f"Let {text(step.names[0])} be {kind}."
        reasons = self._reasons(self._needs[step], *["finiteness"] * (step.order is not None))
        source = f"By {_cited(step.lemma)}" + f", with {reasons}" * bool(reasons) if step.lemma else f"By {reasons}"
        if step.names:
            return f"{source}, there {self._exists(step)}."
        if step.cited is None:
            return f"{source}: {self._text(step.fact)}."
        unmet, conclusion = all_of(step.unmet or ()), step.fact if step.unmet is None else step.fact.args[1]
        brief = [self._text(part) if len(text(part)) <= _LONG else "" for part in (unmet, conclusion)]
        pairs = zip(step.cited.args[:-1], step.values, strict=False)
        changed = [f"{text(value)} for {x.label}" for x, value in pairs if x is not value and not all(brief)]
        condition = f"if {brief[0] or 'its other hypotheses hold'}, then " * bool(step.unmet)
        return (
            f"{source}{f', taking {listed(changed)}' * bool(changed)}: {condition}{brief[1] or 'its conclusion holds'}."
        )

    def _closing(self, closing: Closing, opening: str) -> Iterator[str]:
        shrunk = self._shrunk[closing]
        reasons = self._reasons(self._needs[closing], *["the rules of order and envy"] * bool(shrunk.routine))
        if not shrunk.uses:
            yield f"{opening} from {reasons}." if reasons else f"{opening} by logic, arithmetic and set algebra."
            return
        counts = Counter(map(_kind, shrunk.uses))
        kinds = [(counts[kind], *words) for kind, words in _KINDS.items() if counts[kind]]
        tools = listed([f"the {one}" if count == 1 else f"the {count} {many}" for count, one, many, _ in kinds])
        how = f"by going through all the ways in which the agents can compare these sets, with {tools} below."
        remarks = [f"That uses {reasons}." * bool(reasons), *(remark for *_, remark in kinds)]
        yield " ".join([opening, how, *filter(None, remarks)])
        lines = sorted(map(self._use, shrunk.uses), key=lambda line: (line.startswith("If"), line.count(" takes ")))
        yield from (f"    - {line}" for line in lines)

    def _use(self, use: Use) -> str:
        if _kind(use) == "move":
            return wording.move(use.rule, use.args, use.conditions)
        if _kind(use) == "cycle":
            return wording.cycle(use.rule, use.args)
        fact = instance(use.rule.fact, use.args)
        source = use.rule.lemma or self._reasons([use.rule])
        return f"By {source}: {self._text(fact.args[1] if fact.op == '=>' else fact)}."
