"""Prove or refute one of a user's lemmas, taking those that it cites as given. This runs in a worker."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from types import FrameType
from typing import NamedTuple

from efx_symbolic.checker.listings import root_of
from efx_symbolic.prover.attempt import Attempt
from efx_symbolic.prover.conjectures.advice import unknown
from efx_symbolic.prover.conjectures.candidates import candidates, known_counterexamples
from efx_symbolic.prover.conjectures.counterexamples import Counterexample
from efx_symbolic.prover.conjectures.decision import Decision, Wishes, stated
from efx_symbolic.prover.conjectures.pasting import pasteable
from efx_symbolic.prover.conjectures.refuting import Hunt
from efx_symbolic.prover.conjectures.source import Source, printing
from efx_symbolic.prover.logs.recording import record_proof
from efx_symbolic.runtime.errors import InputError
from smt_models.catalog import catalog
from smt_models.engines.examples.cases import candidate
from smt_models.engines.examples.finder import QUICK, THOROUGH
from smt_models.engines.tuning import FEW, SHARE
from smt_models.kernel.solvers import cvc5_refutes, z3_refutes
from smt_models.kernel.terms import Refused, Term, instance
from smt_models.kernel.verdict import Undecided, check_with_z3
from smt_models.language.entries import Lemma
from smt_models.language.formulas import FALSE, parts
from smt_models.language.printing import text
from smt_models.language.proof import Proof, Script
from smt_models.language.quantifiers import new_names
from smt_models.language.query import Escape, Vacuous
from smt_models.tactics import blocks
from smt_models.tactics.finding import proofs, task_of
from smt_models.tactics.satisfiability import concrete_example, given_examples
from smt_models.tactics.script import Steps, perform
from smt_models.tactics.task import Task

Tell = Callable[[Decision], None]


class _Ending(NamedTuple):
    """A finished proof, the method and the steps that finished it, and their first-order obligations."""

    proof: Proof
    method: str
    steps: Steps = ()
    scripts: Sequence[str] = ()


class _Sketch(blocks.Proof):
    """It notes the function that states the lemma, whose names the printed steps will use."""

    stating: FrameType

    def show(self, conclusion: Term) -> None:
        self.stating = sys._getframe(1)
        super().show(conclusion)


def _with_premises_assumed(lemma: Lemma) -> Lemma:
    """`show(a >> b)` says nothing if a cannot hold, also under `forall`. But `a >> FALSE` is a way to deny a."""
    variables, hypotheses, conclusion = parts(lemma.statement)
    while conclusion.op == "forall" or (conclusion.op == "=>" and conclusion.args[1] is not FALSE):
        if conclusion.op == "forall":
            names = new_names(conclusion, variables)
            variables, conclusion = (*variables, *names), instance(conclusion, names)
        else:
            hypotheses, conclusion = (*hypotheses, conclusion.args[0]), conclusion.args[1]
    if len(hypotheses) == len(lemma.hypotheses):
        return lemma
    return replace(lemma, script=partial(stated, (variables, hypotheses, conclusion)))


class _Decider:
    def __init__(
        self, source: Source, lemma: Lemma, own: Mapping[str, Lemma], wishes: Wishes, tell: Tell | None
    ) -> None:
        self._source, self._lemma, self._own, self._wishes, self._tell = source, lemma, own, wishes, tell
        self._place = source.place_of(lemma)
        self._task: Task | None = None  # the prover's, once it has taken over
        with printing(shown=True):
            self._sketch = self._sketched()
        given = [candidate(*each, f"p.example {k}") for k, each in enumerate(given_examples(lemma, self._sketch), 1)]
        self._hunt = Hunt(lemma, [*given, *candidates(lemma, wishes.candidates)], self._on_change)

    def _on_change(self) -> None:
        if self._tell:
            self._tell(unknown(f"{self._place}: the time limit was reached.", self._task, self._hunt, is_final=False))

    def decide(self) -> Decision:
        """Cheap searches come first, because a prover is slow to give up on a false lemma."""
        if found := self._hunt.search(QUICK, known_counterexamples(self._lemma, quick=True)):
            return self._refuted(found)
        self._on_change()
        assumed = _with_premises_assumed(self._lemma)
        what = "the hypotheses" if assumed is self._lemma else "the hypotheses and the conclusion's premises"
        satisfiable = concrete_example(assumed, self._sketch, QUICK)
        if not satisfiable and self._is_contradictory(assumed):
            return Decision(Attempt(reason=f"{self._place}: {what} contradict each other, so it says nothing"))
        if not (satisfiable := satisfiable or concrete_example(assumed, self._sketch, THOROUGH)):
            reason = f"no example of {what} was found, so they may contradict each other"
            return self._unknown(f"{self._place}: {reason}. If you know one, give it with p.example")
        try:
            decision = self._proved()
        except Escape as failure:
            if found := self._hunt.search(THOROUGH, known_counterexamples(self._lemma, quick=False)):
                return self._refuted(found)
            decision = self._unknown(str(failure))
        return replace(decision, attempt=replace(decision.attempt, satisfiable=satisfiable))

    def _unknown(self, headline: str) -> Decision:
        return unknown(headline, self._task, self._hunt, is_final=True)

    def _sketched(self) -> _Sketch:
        """The script's own steps, with searches skipped. This is where errors in the file come out."""
        proof = _Sketch(outline=True)
        with self._source.blamed(self._lemma):
            self._lemma.script(proof)
            if proof.derivation.statement is not self._lemma.statement:
                raise Refused("the statement changes from one run to the next")
            if strays := proof.derivation.premises.keys() - catalog().keys() - self._own.keys():
                raise Refused(f"the proof cites {min(strays)}, which was not declared when the file was run")
            given_examples(self._lemma, proof)  # refuses a malformed example here, where the line can be named
        return proof

    def _refuted(self, found: Counterexample) -> Decision:
        attempt = Attempt(reason=f"{self._place}: {found.description}", counterexample=found.instance)
        return Decision(attempt, found, found.method)

    def _is_contradictory(self, lemma: Lemma) -> bool:
        script = partial(stated, (lemma.variables, lemma.hypotheses, FALSE))
        return any(self._rehearsed(script, task_of(self._begun(script), ticks=FEW * SHARE)))

    def _begun(self, script: Script) -> Proof:
        proof = blocks.Proof()
        with self._source.blamed(self._lemma):
            try:
                script(proof)
                return proof
            except (Escape, Vacuous) as failure:
                reason = f"{self._source.place_of_error(failure, self._lemma)}: {failure}"
        raise Escape(reason)

    def _rehearsed(self, script: Script, task: Task) -> Iterator[_Ending]:
        """The endings that are found for the script, and that the kernel and Z3 follow."""
        for method, steps in proofs(task):
            proof = self._begun(script)
            start = len(proof.derivation.obligations)
            with suppress(Escape, Refused, Vacuous):
                perform(proof, steps)
                scripts = [each for each in proof.derivation.obligations[start:] if isinstance(each, str)]
                if all(map(z3_refutes, scripts)):
                    yield _Ending(proof, method, steps, scripts)

    def _may_cite(self, id: str) -> bool:
        return not self._wishes.from_definitions or id.startswith("foundations/") or id in self._own

    def _ended(self, begun: Proof) -> _Ending:
        """The first that is found. For a log, cvc5 should follow it too, as `efx check` will ask cvc5."""
        hidden = set(map(root_of, self._own))  # by a lemma of the user's with the same ID
        lemmas = (entry for entry in catalog().values() if isinstance(entry, Lemma) and root_of(entry.id) not in hidden)
        task = self._task = task_of(begun, [each for each in lemmas if self._may_cite(each.id)])
        task.findings.on_change, best = self._on_change, None
        for ending in self._rehearsed(self._lemma.script, task):
            best = best or ending
            if not self._wishes.record or all(map(cvc5_refutes, ending.scripts)):
                best = ending
                break
        if best is None:
            raise Escape(f"{self._place}: no proof was found.")
        self._task = None  # what can still fail is a step of the user's
        return best

    def _proved(self) -> Decision:
        sketch = self._sketch
        if beyond := [id for id in sketch.derivation.premises if not self._may_cite(id)]:
            raise Escape(f"{self._place}: it cites {beyond[0]}, and --from-definitions allows only the foundations")
        proof = self._begun(self._lemma.script)
        proof, method, steps, _ = _Ending(proof, "its own steps") if proof.derivation.finished else self._ended(proof)
        try:
            checked = check_with_z3(proof.derivation)
        except Undecided as failure:
            where, goal = proof.origins[failure.args[0]]
            place = self._source.place(*where.rsplit(":", 1)) or self._place
            raise Escape(f"{place}: Z3 could not show: {text(goal)}") from None
        except Refused as refusal:
            raise InputError(f"{self._place}: {refusal}") from None

        def whole(p: Proof) -> None:
            self._lemma.script(p)
            perform(p, steps)

        record = record_proof(replace(self._lemma, script=whole), proof) if self._wishes.record else None
        namespace = {**sketch.stating.f_globals, **sketch.stating.f_locals}
        code = pasteable(steps, sketch, namespace) if self._wishes.steps else ""
        return Decision(Attempt(checked, record=record), method=method, steps=code)


def decide(
    source: Source, lemmas: Mapping[str, Lemma], id: str, wishes: Wishes | None = None, tell: Tell | None = None
) -> Decision:
    """`lemmas` are those of `source`. `tell` is handed, again and again, what to say if the work is stopped now."""
    return _Decider(source, lemmas[id], lemmas, wishes or Wishes(), tell).decide()
