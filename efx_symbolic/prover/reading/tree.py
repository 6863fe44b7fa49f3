"""A proof as a tree: each step with the fact that it gives, and the earlier steps that it rests on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from smt_models.kernel.derivation import Derivation
from smt_models.kernel.terms import Term
from smt_models.language.formulas import conjuncts

KernelSteps = Sequence[tuple[str, Sequence[Any]]]


@dataclass(eq=False)
class Inference:
    """Citing a lemma, instantiating it, detaching its conclusion and naming what it gives make one step."""

    rule: str  # the last rule of the kernel that went into it
    fact: Term
    needs: list["Inference"] = field(default_factory=list)
    lemma: str = ""
    cited: Term | None = None  # the lemma's statement
    order: Term | None = None  # of the extremal principle, and of the claim that its order is one: "y beats x"
    values: tuple[Term, ...] = ()  # of the lemma's variables
    unmet: tuple[Term, ...] | None = None  # if it only instantiates a lemma: the hypotheses that are not yet known
    names: tuple[Term, ...] = ()  # the variables that it introduces
    body: list["Inference"] = field(default_factory=list)  # the steps that prove it, the last of which closes its goal

    @property
    def is_reference(self) -> bool:
        """Whether it is mentioned where it is used, and needs no sentence of its own."""
        return self.rule in ("cite", "unfold")


@dataclass(eq=False)
class Closing(Inference):
    """`fact` is the goal that it closes, and `args` are those of its rule."""

    args: Sequence[Any] = ()
    sources: Mapping[Term, Inference] = field(default_factory=dict)

    def behind(self, facts: Iterable[Term]) -> list[Inference]:
        return _behind(self.sources, facts)


def _behind(sources: Mapping[Term, Inference], facts: Iterable[Term]) -> list[Inference]:
    return list(dict.fromkeys(sources[part] for fact in facts for part in conjuncts(fact)))


def _drawn_from(rule: str, fact: Term, source: Inference, premise: Term, *more: Inference) -> Inference:
    """A step that takes the place of its source, where that is only the way there."""
    if source.fact is premise and source.rule in ("cite", "instantiate", "detach", "extremal"):
        return replace(source, rule=rule, fact=fact, unmet=None, needs=list(dict.fromkeys([*source.needs, *more])))
    if (
        source.fact is premise
        and rule in ("obtain", "choose")
        and sum(not step.is_reference for step in source.body) == 1
    ):
        return Inference(rule, fact, body=source.body)
    return Inference(rule, fact, [source, *more])


def _inference(rule: str, args: Sequence[Any], fact: Term, sources: Mapping[Term, Inference]) -> Inference:
    if rule == "cite":
        return Inference(rule, fact, lemma=args[0], cited=fact)
    if rule in ("assume", "unfold", "extremal"):
        return Inference(rule, fact, order=args[-1] if rule == "extremal" else None)
    premise = args[0]
    step = _drawn_from(rule, fact, sources[premise], premise, *_behind(sources, premise.args[: rule == "detach"]))
    if rule == "instantiate":
        step.values += tuple(args[1])
        if step.lemma and fact.op == "=>":
            hypotheses = list(conjuncts(fact.args[0]))
            step.unmet = tuple(part for part in hypotheses if part not in sources)
            step.needs += _behind(sources, (part for part in hypotheses if part in sources))
    elif rule != "detach":
        step.names = tuple(args[1]) if rule == "obtain" else (args[1],)
    return step


def proof_tree(statement: Term, steps: KernelSteps) -> Inference:
    """The claim of `statement`. The kernel takes the steps again, and tells what each gives."""
    kernel, root = Derivation(statement), Inference("claim", statement)
    stack: list[tuple[Inference, dict[Term, Inference]]] = [(root, {})]
    orders: dict[tuple[Term, ...], Term] = {}
    for rule, args in steps:
        (claim, sources), goal = stack[-1], kernel.top.goal
        fact = getattr(kernel, rule)(*args)
        if rule == "claim":
            stack.append((Inference(rule, args[0], order=orders.get(args[0].args)), dict(sources)))
        elif rule == "fix":
            claim.body.append(Inference(rule, goal, names=tuple(args[0])))
        elif rule.startswith("by_"):
            claim.body.append(Closing(rule, goal, args=args, sources=sources))
            stack.pop()
            if stack:
                _learn(claim, *stack[-1])
        else:
            _learn(_inference(rule, args, fact, sources), claim, sources)
            if rule == "extremal":
                orders[fact.args[0].args[:2]] = args[-1]
    return root


def _learn(step: Inference, claim: Inference, sources: dict[Term, Inference]) -> None:
    claim.body.append(step)
    for part in conjuncts(step.fact):
        sources.setdefault(part, step)


def all_steps(claim: Inference) -> Iterator[Inference]:
    """In the order of the proof, each claim before its own steps."""
    for step in claim.body:
        yield step
        yield from all_steps(step)
