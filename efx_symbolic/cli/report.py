"""`efx report`: write the proof as one HTML page."""

import argparse
import os
import sys
from collections import Counter
from pathlib import Path

from efx_symbolic.cli.run_options import add_run_options
from efx_symbolic.cli.stopwatch import stopwatch
from efx_symbolic.runtime.atomic import write_atomically
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.escaping import printable

_MOST_PROBLEMS = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "ids",
        nargs="*",
        metavar="ID",
        help="only these, their cases and what they use (default: the whole paper and n-minus-3)",
    )
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help="the page: an .html file")
    parser.add_argument("--log", metavar="DIR", help="take the statuses from checking this proof log, not from proving")
    add_run_options(parser, timeout_of="proving or checking")


def _refuse_unwritable(output: str) -> None:
    """Before the proofs run, not after."""
    if not output.lower().endswith((".html", ".htm")):
        raise InputError(f"{output}: the name must end in .html")
    if os.path.isdir(output):
        raise InputError(f"{output}: cannot be written: it is a folder")
    if not (os.path.isdir(folder := Path(output).parent) and os.access(folder, os.W_OK)):
        raise InputError(f"{output}: cannot be written: {folder} is no folder that you may write to")


def run(args: argparse.Namespace) -> int:
    time_left = stopwatch(args.timeout)
    from efx_symbolic.pictures.report import report  # loading the prover counts towards the time limit

    _refuse_unwritable(args.output)
    made = report(args.ids, log=args.log, jobs=args.jobs, timeout=time_left(), scheduler=args.scheduler)
    if made.problems:
        print(f"efx: the log is invalid, so {args.output} was not written", file=sys.stderr)
        for problem in made.problems[:_MOST_PROBLEMS]:
            print(f"  {printable(problem)}", file=sys.stderr)
        return made.exit_code
    write_atomically(args.output, made.html)
    counts = Counter(result.status for result in made.results).most_common()
    source = "proving" if args.log is None else f"checking {args.log}"
    print(f"Wrote {args.output}, after {source}: " + ", ".join(f"{count} {status}" for status, count in counts))
    return made.exit_code
