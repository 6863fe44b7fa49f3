"""What the step that closes a goal really needs, of all that it was given."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import z3
from pysat.solvers import Cadical195

from efx_symbolic.prover.reading.tree import Closing, Inference
from smt_models.kernel.blocks import Blocks
from smt_models.kernel.smtlib import script
from smt_models.kernel.terms import Refused, Term, instance
from smt_models.language.formulas import conjuncts
from smt_models.language.query import Instance

_Z3_STEPS = 1_500_000  # past this, a first-order step keeps all its facts
MOVES = ("foundations/pareto-move/", "foundations/vip-move/")


@dataclass(frozen=True)
class Use:
    """An instance of a rule in a case analysis. For a move, `conditions` are those that do not hold anyway."""

    rule: Inference
    args: tuple[Term, ...]
    conditions: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Shrunk:
    facts: Sequence[Term]
    uses: Sequence[Use] = ()  # the moves, cycles and other lemmas
    routine: Sequence[Instance] = ()  # the instances of the rules of order and envy


def shrink(closing: Closing) -> Shrunk:
    if closing.rule == "by_blocks":
        return _shrink_cases(closing)
    return Shrunk(_first_order_core(closing.args[0], closing.fact) if closing.rule == "by_smt" else [closing.fact])


def _first_order_core(facts: Sequence[Term], goal: Term) -> Sequence[Term]:
    for mbqi in (False, True):
        context = z3.Context()
        *given, denial = z3.parse_smt2_string(script(facts, goal), ctx=context)
        axioms, marks = len(given) - len(facts), [z3.Bool(f"fact {k}", context) for k in range(len(facts))]
        solver = z3.SimpleSolver(ctx=context)
        solver.set(mbqi=mbqi, rlimit=_Z3_STEPS)
        solver.add(*given[:axioms], denial, *map(z3.Implies, marks, given[axioms:]))
        if solver.check(*marks) == z3.unsat:
            core = set(map(str, solver.unsat_core()))
            return [fact for fact, mark in zip(facts, marks, strict=True) if str(mark) in core]
    return facts


class _Attributed(Blocks):
    """The kernel's clauses. `asserted[k]` are the positions of those that say that the kth formula holds."""

    def __init__(self, agents: Sequence[Term], facts: Sequence[Term]) -> None:
        self.asserted: list[list[int]] = []
        super().__init__(agents, facts)

    def require(self, literal: int) -> None:
        self.asserted.append([])
        for part in self._gates.get(literal, (literal,)):
            if not self.is_known(part):
                self.asserted[-1].append(len(self.clauses))  # any that follow it only define connectives
                super().require(part)


def _minimal(solver: Cadical195, fixed: Sequence[int], candidates: Iterable[int]) -> list[int]:
    """Switches that, with the fixed ones, leave no model, and of which none can be spared."""
    needed: list[int] = []
    waiting = list(candidates)
    while waiting:
        switch = waiting.pop()
        if solver.solve([*fixed, *needed, *waiting]):
            needed.append(switch)
        else:
            core = set(solver.get_core() or ())
            waiting = [other for other in waiting if other in core]
    return sorted(needed)


def _is_routine(rule: Inference) -> bool:
    return rule.rule == "cite" and rule.lemma.startswith("foundations/")


def _shrink_cases(closing: Closing) -> Shrunk:
    agents, facts, instances = closing.args
    blocks = _Attributed(agents, [*facts, ~closing.fact])
    for rule, args in instances:
        blocks.instantiate(rule, args)
    # Each formula gets a switch: first the facts, then the denial of the goal, then the instances.
    first = len(blocks.atoms) + 2
    denial = first + len(facts)
    switch_of = {position: first + k for k, positions in enumerate(blocks.asserted) for position in positions}
    clauses = [(*clause, -switch_of[k]) if k in switch_of else clause for k, clause in enumerate(blocks.clauses)]
    given, offered = dict(enumerate(facts, first)), dict(enumerate(instances, denial + 1))
    routine = [k for k, (rule, _) in offered.items() if _is_routine(closing.sources[rule])]
    with Cadical195(bootstrap_with=clauses) as solver:
        chosen = _minimal(solver, [denial, *given, *routine], sorted(offered.keys() - routine))
        kept = _minimal(solver, [denial, *chosen, *routine], given)
        steps = _minimal(solver, [denial, *chosen, *kept], routine)
    # With the facts and the rules as plain clauses, each of the many questions about conditions is quick.
    true = {*given, *routine}
    with Cadical195(
        bootstrap_with=[c for k, c in enumerate(blocks.clauses) if switch_of.get(k, first) in true]
    ) as solver:
        uses = [_use(closing.sources[rule], args, blocks, solver) for rule, args in map(offered.__getitem__, chosen)]
    used = [offered[k] for k in sorted([*chosen, *steps])]
    return Shrunk(_with_side_conditions(closing, {given[k] for k in kept}, used), uses, [offered[k] for k in steps])


def _use(rule: Inference, args: Sequence[Term], blocks: Blocks, solver: Cadical195) -> Use:
    if not rule.lemma.startswith(MOVES):
        return Use(rule, tuple(args))
    works = instance(rule.fact, tuple(args)).args[1].args[0]
    conditions = {condition: blocks.value(condition, {}) for condition in conjuncts(works)}
    # A strict preference says the most, so it is the last to go.
    for condition in sorted(conditions, key=lambda condition: condition.op != "not"):
        others = [literal for other, literal in conditions.items() if other is not condition]
        if not solver.solve([*others, -conditions[condition]]):
            del conditions[condition]
    return Use(rule, tuple(args), tuple(conditions))


def _with_side_conditions(closing: Closing, core: Collection[Term], instances: Sequence[Instance]) -> Sequence[Term]:
    """A fact can matter without being a clause, as when it shows that two sets are disjoint. So the kernel is asked."""
    agents, facts, _ = closing.args
    terms = [*core, closing.fact, *(arg for _, args in instances for arg in args)]
    about = {x for term in terms for x in term.free}
    mentions = defaultdict(list)
    for fact in facts:
        mentions[next(iter(closing.behind([fact])), None)].append(fact)
    defining: set[Term] = set()
    for source, parts in reversed(mentions.items()):
        if source and (source.rule == "assume" or about.intersection(source.names)):
            defining.update(parts)
            about.update(source.fact.free)
    plain = {fact for fact in facts if fact.op != "=>" and about.issuperset(fact.free)}
    for more in (defining, defining | plain):
        kept = [fact for fact in facts if fact in core or fact in more]
        with suppress(Refused):
            blocks = Blocks(agents, [*kept, ~closing.fact])
            for rule, args in instances:
                blocks.instantiate(rule, args)
            with Cadical195(bootstrap_with=blocks.clauses) as solver:
                if not solver.solve():
                    return kept
    return list(facts)
