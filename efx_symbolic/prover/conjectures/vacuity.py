"""Whether a statement would hold for an empty reason. An example clears a doubt, and a contradiction confirms it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, product

from efx_symbolic.prover.conjectures.decision import stated
from efx_symbolic.prover.conjectures.declaring import noted
from efx_symbolic.prover.conjectures.slips import (
    Doubt,
    alternatives,
    loophole_text,
    loopholes,
    negated,
    opened,
    premises,
    slips,
)
from efx_symbolic.prover.conjectures.source import Source
from smt_models.engines.examples.bounded import BoundedWorld
from smt_models.engines.examples.finder import QUICK, THOROUGH, Effort, ModelFinder
from smt_models.engines.examples.sampling import sample
from smt_models.engines.tuning import FEW, SHARE
from smt_models.kernel.terms import (
    AGENT,
    ALLOCATION,
    BOOL,
    GOOD,
    PROFILE,
    SET,
    VALUATION,
    Refused,
    Term,
    instance,
    make,
    substitute,
    variable,
)
from smt_models.language.entries import Lemma
from smt_models.language.formulas import FALSE, all_of, any_of, conjuncts, forall, parts, subterms, unfolded
from smt_models.language.printing import listed, sort_text, text
from smt_models.language.quantifiers import QUANTIFIERS, new_names
from smt_models.language.sets import EMPTY, HEADCOUNT, size, subset
from smt_models.tactics.blocks import Proof
from smt_models.tactics.finding import proofs, task_of
from smt_models.tactics.satisfiability import Given, given_examples

_WIDER = replace(THOROUGH, steps=5 * QUICK.steps)  # the last search before a doubt is voiced without a proof
_GLANCE = 2  # shares for a proof where the hypotheses have no small example, so that no example could clear a doubt
_UNSURE = "no example was found, so it seems that "
_ANY = {sort: variable(f"any_{sort_text(sort)}", sort) for sort in (AGENT, GOOD, SET)}
Facts = tuple[Term, ...]
Collapse = tuple[str, Term, list[Term]]  # in words, as a formula, and in the ways of one who means it


def _is_contradictory(facts: Facts, shares: int = FEW) -> bool:
    with suppress(Refused):  # two variables of one name
        stated((all_of(facts).free, facts, FALSE), proof := Proof())
        return any(proofs(task_of(proof, ticks=shares * SHARE)))
    return False


def _literals(formula: Term, declared: Sequence[Term]) -> set[Term]:
    """What the formula says in so many words, with one stand-in for all the variables of a sort but those declared."""
    formula = opened(formula)
    if formula.op in ("and", "forall"):
        inner = formula.args if formula.op == "and" else formula.args[-1:]
        return {each for part in inner for each in _literals(part, declared)}
    if (call := negated(formula) if formula.op == "not" else formula).op == "call":
        return _literals(unfolded(call) if call is formula else ~unfolded(call), declared)
    return {substitute(formula, {x: _ANY.get(x.sort, x) for x in formula.free if x not in declared})}


def _emptiness(x: Term) -> Collapse:
    """Of a set, or of all the bundles of an allocation."""
    a, g, _ = _ANY.values()
    S, words = (x, text(x)) if x.sort == SET else (x[a], f"every bundle of {x.label}")
    empty = S.eq(EMPTY) if S is x else forall(a, S.eq(EMPTY))
    return f"{words} is empty", empty, [empty, EMPTY.eq(S), ~S[g], size(S).eq(0)]


def _collapses(variables: Facts) -> Iterator[Collapse]:
    """The ways in which hypotheses can leave little to speak of."""
    a, _, S = _ANY.values()
    agents = [x for x in variables if x.sort == AGENT]
    if agents or any(x.sort in (ALLOCATION, PROFILE) for x in variables):
        (b,) = new_names(forall(a, FALSE), [a])
        alone = forall([a, b], a.eq(b))
        yield "there is only one agent", alone, [alone, HEADCOUNT.eq(1), HEADCOUNT <= 1, *map(a.eq, agents)]
    for x in variables:
        if x.sort in (SET, ALLOCATION):
            yield from map(_emptiness, [x, *(x[i] for i in agents if x.sort == ALLOCATION)])
        elif x.sort in (VALUATION, PROFILE):
            worthless = forall(S, x[S].eq(0)) if x.sort == VALUATION else forall([a, S], x[a][S].eq(0))
            yield f"every value of {x.label} is 0", worthless, [worthless]
    for x, y in combinations(variables, 2):
        if x.sort == y.sort and x.sort in _ANY:
            yield f"{x.label} and {y.label} are the same {sort_text(x.sort)}", x.eq(y), [x.eq(y), y.eq(x)]


class Inquiry:
    """`given` are the examples that the script hands over."""

    def __init__(self, statement: Term, given: Sequence[Given] = ()) -> None:
        self._variables, self._hypotheses, self._conclusion = parts(statement)
        self._examples, self._sizes = list(given), [(n, m) for n, m, _ in given]
        self._barren: set[Facts] = set()  # those for which the quick search has no example

    def _has_example(self, facts: Facts, effort: Effort = QUICK) -> bool:
        """The examples so far are tried first, which settles most questions with no search."""
        if any(set(each) <= set(facts) for each in self._barren) and effort is QUICK:
            return False
        variables = list(dict.fromkeys([*self._variables, *all_of(facts).free]))
        for n, m, values in self._examples:
            if sample(variables, facts, n, m, values, BoundedWorld(n, m, effort.steps // 10)) is not None:
                return True
        for found in ModelFinder(variables, facts, effort).examples(self._sizes):
            size = found.size
            self._examples.append((size.agents, size.goods, {x: found.values[x] for x in self._variables}))
            return True
        self._barren.add(facts)
        return False

    def _never(self, facts: Facts, claim: Term, *, guessing: bool = True) -> str | None:
        """None if the claim can hold. Otherwise how sure that is, as the opening of a sentence."""
        if self._has_example((*facts, claim)):
            return None
        is_telling = self._has_example(facts)
        if _is_contradictory((*facts, claim), FEW if is_telling else _GLANCE):
            return ""
        return _UNSURE if guessing and is_telling and not self._has_example((*facts, claim), _WIDER) else None

    def doubts(self) -> list[Doubt]:
        found = list(self._in_goal(self._conclusion, self._hypotheses, self._conclusion)) or list(self._collapsed())
        if found and not self._has_example(self._hypotheses) and _is_contradictory(self._hypotheses):
            return [Doubt(self._hypotheses[0], "the hypotheses contradict each other, so anything follows from them")]
        return found

    def _collapsed(self) -> Iterator[Doubt]:
        """The premises that open the conclusion count as hypotheses. To say or to show a collapse is no slip."""
        variables, facts, goal = self._variables, self._hypotheses, self._conclusion
        while (goal := opened(goal, unfolding=False)).op in ("forall", "=>"):
            names = new_names(goal, variables) if goal.op == "forall" else ()
            variables, facts = (*variables, *names), (*facts, *premises(goal))
            goal = instance(goal, names) if names else goal.args[1]
        same_agents = {x.eq(y) for x in variables for y in variables if x.sort == y.sort == AGENT}
        said = _literals(all_of(facts), variables) - same_agents | _literals(goal, variables)
        collapses = list(_collapses(variables))
        meant = tuple(formula for _, formula, spellings in collapses if said & _literals(all_of(spellings), variables))
        doubted = {formula: words for words, formula, _ in collapses if formula not in meant}
        if goal is FALSE or not (self._has_example(facts) or _is_contradictory((*facts, ~any_of(doubted)), _GLANCE)):
            return
        for collapse, words in doubted.items():
            is_implied = meant and not self._has_example((*meant, ~collapse))
            if not is_implied and (sureness := self._never(facts, ~collapse)) is not None:
                yield self._blamed(facts, collapse, f"{sureness}the hypotheses hold only if {words}")
                return

    def _blamed(self, facts: Facts, collapse: Term, message: str) -> Doubt:
        causes = [x for x in facts if self._has_example((*(y for y in facts if y is not x), ~collapse))]
        if not causes:
            return Doubt(self._conclusion, message)
        message += f", because of {listed([f'`{text(x)}`' for x in causes])}"
        for general in (x for x in map(opened, causes) if x.op == "forall"):
            for x, y in combinations(general.args[:-1], 2):
                if x.sort == y.sort and {x.eq(y), y.eq(x)}.isdisjoint(subterms([general])):
                    return Doubt(general, f"{message}. That speaks of {x.label} = {y.label} too")
        return Doubt(causes[-1] if causes[-1] in self._hypotheses else self._conclusion, message)

    def _in_goal(self, written: Term, facts: Facts, home: Term, *, is_defined: bool = False) -> Iterator[Doubt]:
        """`facts` are the hypotheses and the premises around the formula, and `home` is what has a line."""
        formula = opened(written)
        op, args = formula.op, formula.args
        is_defined |= formula is not opened(written, unfolding=False)
        if op in QUANTIFIERS:
            home = written if written.op in QUANTIFIERS and not is_defined else home
            names = new_names(formula, [*self._variables, *all_of(facts).free])
            formula = make(op, *names, instance(formula, names))
            found = list(self._in_goal(formula.args[-1], facts, home, is_defined=is_defined))
            yield from found or (islice(self._evaded(formula, written, facts, home), 1) if op == "exists" else ())
            return
        if op == "=>" and args[1] is FALSE:
            yield from self._in_goal(~args[0], facts, home, is_defined=is_defined)
            return
        is_iff, supposed = op == "=" and args[0].sort == BOOL, premises(formula)
        tests = [all_of(supposed)] if supposed else list(map(negated, alternatives(formula))) * (op == "or")
        if is_iff and FALSE not in args:
            tests = [any_of(args)]
        if is_defined and _literals(all_of(facts), ()) & _literals(all_of(map(negated, supposed)), ()):
            tests = []  # a general notion in a special case, such as EF1 where nobody envies
        for test in tests if args[1:] else ():
            if (sureness := self._never(facts, test, guessing=op == "=>")) is not None:
                nothing = f"nothing satisfies the premise `{text(test)}` along with the hypotheses"
                yield Doubt(home, f"{sureness}{nothing}, and `{text(written)}` holds for an empty reason")
                return
        for k, part in enumerate(args) if is_iff or op in ("and", "or", "=>", "not") else ():
            around = (*facts, *(x for x in supposed if k == 1 or op == "or" if negated(x) not in alternatives(part)))
            yield from self._in_goal(part, around, home, is_defined=is_defined)

    def _evaded(self, existential: Term, written: Term, facts: Facts, home: Term) -> Iterator[Doubt]:
        """A witness may be empty, or one of the variables at hand, or always able to fail a premise.

        The last is tried and not proved, so it is tried in all instances of the same valuations, which are small.
        """
        *witnesses, body = existential.args
        found = list(loopholes(existential))
        if any(each.is_plain for each in found) and any(slips(written)):
            return
        setting = tuple(x for x in facts if x.free and all(y.sort in (VALUATION, PROFILE) for y in x.free))
        for premise, rest, _ in found if found and self._has_example(setting) else ():
            if not any(self._has_example((*setting, ~rest), effort) for effort in (QUICK, _WIDER)):
                yield Doubt(home, f"in every instance that was tried, {loophole_text(existential, premise)}")
        for words, empty, spellings in (_emptiness(x) for x in witnesses if x.sort in (SET, ALLOCATION)):
            is_meant = written.op == "not" or _literals(body, witnesses) & _literals(all_of(spellings), witnesses)
            if not is_meant and self._never(facts, empty & ~body, guessing=False) is not None:
                yield Doubt(home, f"this exists holds for an empty reason: `{text(body)}` is true if {words}")
        for x, y in product(witnesses, dict.fromkeys([*body.free, *self._variables])):
            if x is y or x.sort != y.sort or written.op == "not":
                continue
            if x.sort in (AGENT, GOOD, ALLOCATION) or (x.sort == SET and subset(x, y) in conjuncts(body)):
                known = setting if x.sort in (AGENT, GOOD) else facts  # a hypothesis may well single out an agent
                if self._never(known, ~substitute(body, {x: y}), guessing=False) is not None:
                    cause = f"`{text(body)}` is true if {x.label} is {y.label}"
                    yield Doubt(home, f"this exists holds for an empty reason: {cause}")


class _Outline(Proof):
    """It notes the lines of the hypotheses and the conclusion. A quantifier has its own."""

    def assume(self, *hypotheses: Term) -> None:
        super().assume(*hypotheses)
        for each in conjuncts(all_of(hypotheses)):
            if each.op not in QUANTIFIERS:
                noted(each)

    def show(self, conclusion: Term) -> None:
        super().show(conclusion)
        if conclusion.op not in QUANTIFIERS:
            noted(conclusion)


def empty_reasons(source: Source, lemma: Lemma) -> tuple[str, ...]:
    """The warnings that take a search."""
    with source.blamed(lemma):
        lemma.script(outline := _Outline(outline=True))
        given = given_examples(lemma, outline)
    return source.warnings(lemma, Inquiry(lemma.statement, given).doubts())
