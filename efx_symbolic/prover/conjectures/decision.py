"""What passes between `prove` and the worker that decides a lemma. Only that worker needs the searches loaded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from efx_symbolic.instances.instance import Instance
from efx_symbolic.prover.attempt import Attempt
from smt_models.kernel.terms import Term
from smt_models.language.proof import Proof

if TYPE_CHECKING:
    from efx_symbolic.prover.conjectures.counterexamples import Counterexample


@dataclass(frozen=True)
class Wishes:
    """`record` keeps a proof for a log, and `steps` its text. `from_definitions` allows only the foundations."""

    record: bool = False
    steps: bool = False
    from_definitions: bool = False
    candidates: Mapping[str, Instance] = field(default_factory=dict)  # by what they are called


@dataclass(frozen=True)
class Decision:
    attempt: Attempt
    counterexample: "Counterexample | None" = None
    method: str = ""  # the one that proved or refuted it
    steps: str = ""  # those that the prover added to the script, as Python
    warnings: tuple[str, ...] = ()
    # If it is unknown, as in `Result`:
    tried: tuple[str, ...] = ()
    open_goal: str = ""
    no_counterexample: tuple[str, ...] = ()


def stated(statement: tuple[tuple[Term, ...], tuple[Term, ...], Term], p: Proof) -> None:
    """The script that states given variables, hypotheses and a conclusion, and takes no step."""
    variables, hypotheses, conclusion = statement
    for x in variables:
        p.fix(x.label, x.sort)
    p.assume(*hypotheses)
    p.show(conclusion)
