"""efx explain"""

import argparse
import json
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from efx_symbolic.prover.explanation import Explanation, explain
from efx_symbolic.runtime.errors import Exit
from efx_symbolic.runtime.escaping import printable
from smt_models.language.entries import KINDS

_UNBROKEN = re.compile(r"\d(?: (?:=>|-\S+->) \d)+| (?:[-+<=]|!=|<=) ")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="such as 3.16 or 5.1/envy-free/case-2")
    parser.add_argument("--proof", action="store_true", help="find the proof, and print the steps and moves it needs")
    parser.add_argument("--log", metavar="DIR", help="print the proof that this log holds, instead of finding one")
    parser.add_argument("--json", action="store_true", help="print the explanation as JSON")


def _wrapped(line: str) -> str:
    """A line keeps its indentation, and is not broken within a cycle or at a sign."""
    indent = " " * (2 + len(line) - len(line.lstrip()))
    whole = _UNBROKEN.sub(lambda piece: piece[0].replace(" ", "\xa0"), line.lstrip())
    wrapper = textwrap.TextWrapper(110, indent, indent + "    ", break_long_words=False, break_on_hyphens=False)
    return wrapper.fill(whole).replace("\xa0", " ")


def _packed(hypotheses: Sequence[str]) -> Iterator[str]:
    """In a long list, short hypotheses that begin alike share a line."""
    for _, group in groupby(hypotheses, lambda hypothesis: hypothesis.removeprefix("not ").partition("(")[0]):
        alike = list(group)
        if len(alike) > 3 and all(len(one) < 50 for one in alike):
            yield "; ".join(one.replace(" ", "\xa0") for one in alike)
        else:
            yield from alike


def _sections(about: Explanation, log: str | None) -> dict[str, Sequence[str]]:
    kind = next(
        (f", of the kind {kind} ({meaning})" for kind, meaning in KINDS.items() if kind == about.erratum_kind), ""
    )
    numbers = [f" {k}" for k in range(1, len(about.witnesses) + 1)] if about.witnesses[1:] else [""]
    others = [bundle for bundle in about.move_bundles if bundle not in about.named_sets]
    searched = {
        "Cycles": about.cycles,
        "Named sets": about.named_sets,
        "A move may hand out the bundles of X, the cores above, and these": ["; ".join(others)],
        "Uses": [", ".join(about.uses)],
    }
    return {
        "Instance": about.instance.splitlines(),
        "For every": [about.variables],
        "Hypotheses": list(_packed(about.hypotheses)),
        "Conclusion": [about.conclusion],
        "Note": [about.note],
        f"Erratum{kind}": [about.erratum],
        **{f"Witness{k}": witness.splitlines() for k, witness in zip(numbers, about.witnesses, strict=False)},
        "Configuration": [about.configuration],
        **({"Proof" if log is None else f"Proof, from {printable(log)}": about.proof} if about.proof else searched),
        "Below it": [", ".join(about.below)],
        "Notation": about.notation,
        "Definitions": about.definitions,
    }


def run(args: argparse.Namespace) -> int:
    about = explain(args.id, proof=args.proof, log=args.log)
    if args.json:
        print(json.dumps(about.to_json(), indent=1))
        return Exit.OK
    print(f"{about.id}  {about.title}\nScope: goods {about.scope['goods']}, agents {about.scope['agents']}")
    for heading, lines in _sections(about, args.log).items():
        if any(lines):
            print(f"\n{heading}:", *map(_wrapped, lines), sep="\n")
    return Exit.OK
