"""A proof as data. What the prover finds is a list of calls on `Proof`, so it can be both carried out and printed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from smt_models.kernel.terms import Term
from smt_models.language.proof import Proof


@dataclass(frozen=True)
class Command:
    """`p.method(*args, **options)`, under `with` if it has a `block`. An argument may be a step."""

    method: str
    args: tuple[Any, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    block: Sequence["Command"] | None = None
    result: Term | None = None  # what the call returns, if later steps may speak of it


Steps = Sequence[Command]
POINTING = ("witness", "specialize")  # the methods whose first argument holds a quantifier


def proving(claim: Term, block: Steps) -> Command:
    return Command("proving", (claim,), block=block)


def obtaining(id: str, values: Sequence[Term], *names: Term) -> Command:
    """Name the witnesses that a result provides."""
    return Command("obtain", (Command("apply", (id, *values)), *names))


def _call(p: Proof, step: Command) -> Any:
    args = (_call(p, arg) if isinstance(arg, Command) else arg for arg in step.args)
    return getattr(p, step.method)(*args, **step.options)


def perform(p: Proof, steps: Steps) -> Steps:
    """Take the steps, and return them with their results."""
    done = []
    for step in steps:
        if step.block is None:
            done.append(replace(step, result=_call(p, step)))
        else:
            with _call(p, step):
                done.append(replace(step, block=perform(p, step.block)))
    return done


def flattened(steps: Steps) -> Iterator[Command]:
    for step in steps:
        yield from flattened([arg for arg in step.args if isinstance(arg, Command)])
        yield step
        yield from flattened(step.block or ())


def cited(steps: Steps) -> list[str]:
    """The IDs that the steps name."""
    citing = (step.args[0] for step in flattened(steps) if step.method in ("apply", "instance"))
    return list(dict.fromkeys(id for id in citing if isinstance(id, str)))
