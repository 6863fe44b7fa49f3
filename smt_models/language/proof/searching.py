"""The steps that close a goal with the instances that a search finds."""

from collections.abc import Iterable, Sequence

from smt_models.kernel.terms import BOOL, Refused, Term, everyone, variable
from smt_models.language.formulas import all_of, forall, named_agents
from smt_models.language.printing import text
from smt_models.language.proof.goals import Goals, Reason
from smt_models.language.quantifiers import outermost, replacing
from smt_models.language.query import Contradiction, Escape, Instance, Moves, Query


class SearchingSteps(Goals):
    """The catalog, the rules and the searches come from above: `smt_models.tactics` supplies them."""

    _outline: bool
    queries: list[Query]

    def by_blocks(
        self,
        *,
        sets: Iterable[Term] = (),
        instances: Iterable[tuple[Reason, Sequence[Term]]] = (),
        moves: Moves | None = None,
        only: Iterable[Term] | None = None,
        order: bool = True,
    ) -> None:
        """Close the goal in the block calculus.

        The rules of order, cancellation and envy are instantiated, unless `order` is off, for the sets that the
        facts name and for `sets`. `instances` are further (rule, arguments), and `moves` allows reallocations.
        """
        facts = tuple(self._facts[-1] if only is None else only)
        agents = named_agents(self._facts[-1])
        given = tuple((self.fact(rule), tuple(args)) for rule, args in instances)
        rules = self._rules(agents, moves) if order else {}
        query = Query(agents, facts, self.goal, tuple(sets), given, rules, moves)
        self.queries.append(query)
        if self._outline:
            self._close("by_smt", ())
        else:
            self._close("by_blocks", agents, facts, self._search(query))

    def _rules(self, agents: Sequence[Term], moves: Moves | None) -> dict[str, Term]:
        raise Refused("this proof has no rules for the block calculus")

    def _search(self, query: Query) -> Sequence[Instance]:
        raise Refused("this proof has no search for the block calculus")

    def renaming(self, *agents: Term) -> None:
        """Show that these agents, in this order, are everyone too."""
        if not self.derivation.knows(everyone(*agents)):
            with self.proving(everyone(*agents), keep=False):
                self.by_blocks(only=(), order=False)

    def by_instances(self) -> None:
        """Close the goal from the facts as they stand, with definitions, equality, arithmetic and the algebra of sets.

        Nothing is concluded from a quantified formula, so `witness` and `specialize` must have said all that matters.
        """
        if self._outline:
            self._close("by_smt", ())
            return
        goal = self.goal
        if (found := self._contradiction([*self.facts, ~goal])) is None:
            raise Escape(f"could not show from the instances so far: {text(goal)}")
        facts = [fact for fact in found.formulas if fact is not ~goal]
        facts += (self.instance(call.args[0], *call.args[1:], keep=False) for call in found.calls)
        facts += (self._valid(law) for law in found.laws)
        quantified = dict.fromkeys(x for each in (*facts, goal) for x in outermost(each) if x.op != "call")
        if not quantified:
            self._close("by_smt", tuple(facts))
            return
        # A solver would open the quantifiers again, so it is asked about any truth values in their place.
        names = self._new_names()
        stand_ins = {formula: names.like(variable("q", BOOL)) for formula in quantified}
        general = self._valid(forall(stand_ins.values(), replacing(all_of(facts) >> goal, stand_ins)))
        self._step("detach", self._step("instantiate", general, tuple(quantified)))
        self._close("by_fact")

    def _contradiction(self, formulas: Sequence[Term]) -> Contradiction | None:
        raise Refused("this proof has no search for ground reasoning")
