"""A proof that can close a goal in the block calculus: it has the rules, and the search for their instances."""

from collections.abc import Sequence

from smt_models.foundations.rules import rules_for
from smt_models.kernel.terms import Term
from smt_models.language import proof
from smt_models.language.entries import CATALOG, Lemma
from smt_models.language.printing import text
from smt_models.language.query import Contradiction, Escape, Instance, Moves, Query
from smt_models.tactics.script import perform


class Proof(proof.Proof):
    """What a script is handed. It may cite any built-in result by its ID."""

    catalog = CATALOG

    def _rules(self, agents: Sequence[Term], moves: Moves | None) -> dict[str, Term]:
        return rules_for(self, agents, moves)

    def _search(self, query: Query) -> Sequence[Instance]:
        from smt_models.engines.blocks.refutation import instances_that_refute  # an outline needs no SAT solver

        return instances_that_refute(query)

    def _contradiction(self, formulas: Sequence[Term]) -> Contradiction | None:
        from smt_models.engines.ground.situations import contradiction_among

        return contradiction_among(formulas)

    def by_parts(self, *, blocks: bool = True) -> None:
        """Close the goal as the prover would, part by part if need be, citing only foundations. `blocks` is ignored."""
        if self._outline:
            self.qed()
            return
        from smt_models.tactics.finding import proofs, task_of

        task = task_of(self)
        for _, steps in proofs(task):
            perform(self, steps)
            return
        raise Escape(f"could not show: {text((task.findings.open or task).goal)}")


def run(lemma: Lemma, *, outline: bool = False) -> proof.Proof:
    """Run a lemma's script. No solver has judged its obligations yet."""
    return proof.carry_out(lemma, Proof(outline=outline))
