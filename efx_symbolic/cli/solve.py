"""`efx solve`: find an EFX allocation, or the best one."""

import argparse
import json
from collections.abc import Iterator

from efx_symbolic.cli.instance_options import (
    add_instance_arguments,
    check_certificate_path,
    instance_from,
    print_lines,
    print_warning,
)
from efx_symbolic.cli.stopwatch import stopwatch
from efx_symbolic.cli.welfare_lines import nash_text, value_lines
from efx_symbolic.runtime.atomic import write_atomically
from efx_symbolic.runtime.errors import Exit
from efx_symbolic.solver import Improvement, Solution
from efx_symbolic.solver.best.choosing import OBJECTIVES, solve
from efx_symbolic.solver.solving import METHODS

_EXITS = {"solved": Exit.OK, "no-complete-efx": Exit.NO, "no-envy-free": Exit.NO, "unknown": Exit.UNKNOWN}


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    parser.add_argument(
        "--maximize",
        choices=OBJECTIVES,
        help="find the complete EFX allocation with the most positive values, and then the greatest product of those",
    )
    parser.add_argument(
        "--envy-free", action="store_true", help="find a complete EFX allocation without envy; exit 1 if there is none"
    )
    parser.add_argument(
        "--timeout",
        type=float,
        metavar="SECONDS",
        help="with --maximize or --envy-free: stop after this long with the best so far, and exit 3 (default: none)",
    )
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="auto",
        help="auto (the default): a greedy pass, and steps of the proofs when it is stuck; paper: those steps only",
    )
    parser.add_argument("--trace", action="store_true", help="tell each step")
    parser.add_argument("--certificate", metavar="OUT", help="write a certificate for `efx check` to this file")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    check_certificate_path(args)
    time_left = stopwatch(args.timeout)
    instance = instance_from(args)
    left = time_left()  # reading counts too
    result = solve(
        instance, method=args.method, trace=args.trace, maximize=args.maximize, envy_free=args.envy_free, timeout=left
    )
    if args.certificate is not None:
        write_atomically(args.certificate, json.dumps(result.certificate()) + "\n")
    print_result(result, _lines(result), as_json=args.json)
    return _EXITS[result.status]


def print_result(result: Solution | Improvement, lines: Iterator[str], *, as_json: bool) -> None:
    for warning in result.warnings:
        print_warning(warning)
    print_lines([json.dumps(result.to_json())] if as_json else lines)


def _lines(result: Solution) -> Iterator[str]:
    yield from step_lines(result)
    yield from allocation_lines(result)
    yield f"Guarantee: {result.guarantee}"
    yield ""
    yield from value_lines(result.welfare)
    if result.optimality is not None:
        yield f"Nash welfare: {nash_text(result.welfare)}"
        yield ""
        yield result.optimality.text


def step_lines(result: Solution | Improvement) -> Iterator[str]:
    for number, step in enumerate(result.steps, start=1):
        yield f"Step {number} [{step.case}] {step.text}"
    if result.steps:
        yield ""


def allocation_lines(result: Solution | Improvement) -> Iterator[str]:
    width = min(max(map(len, result.instance.agents)), 30) + 1
    for agent, goods in result.allocation.items():
        yield f"{agent + ':':<{width}} {', '.join(goods) or '(nothing)'}"
    yield ""
    yield f"Unallocated: {', '.join(result.unallocated) or 'none'}"
