"""`efx improve`: take one step of the proof from an EFX allocation."""

import argparse
import csv
from collections.abc import Iterator

from efx_symbolic.cli.instance_options import add_allocation_option, add_instance_arguments, allocated_instance_from
from efx_symbolic.cli.solve import allocation_lines, print_result, step_lines
from efx_symbolic.runtime.errors import Exit, InputError
from efx_symbolic.solver import Improvement, improve

# Finding no step does not show that no allocation dominates, so that is "unknown".
_EXITS = {"improved": Exit.OK, "not-efx": Exit.NO, "no-strict-gain": Exit.UNKNOWN, "no-step": Exit.UNKNOWN}


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    add_allocation_option(parser)
    parser.add_argument(
        "--order",
        metavar="A,B,...",
        help='the order of domination, the vip first; omitted agents follow; write a name with a comma as "X, Y"',
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    instance = allocated_instance_from(args, to="improve")
    result = improve(instance, order=None if args.order is None else _names(args.order, instance.agents))
    print_result(result, _lines(result), as_json=args.json)
    return _EXITS[result.status]


def _names(text: str, agents: tuple[str, ...]) -> list[str]:
    try:
        names = next(csv.reader([text], skipinitialspace=True), [])
    except csv.Error:
        raise InputError(f"--order must be one line of names with commas between them, not {text!r}") from None
    return [name if name in agents else name.strip() for name in names]


def _lines(result: Improvement) -> Iterator[str]:
    if not result.steps:
        yield f"Not improved: {result.guarantee.removeprefix('none: ')}."
        return
    yield from step_lines(result)
    yield from allocation_lines(result)
    yield f"Order: {', '.join(result.order)}"
    yield f"Better off: {', '.join(result.gainers) or 'nobody'}"
    yield f"Worse off: {', '.join(result.losers) or 'nobody'}"
    yield f"Guarantee: {result.guarantee}"
