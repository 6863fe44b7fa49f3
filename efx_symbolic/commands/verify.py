"""efx verify"""

import argparse

from efx_symbolic.commands.result_table import print_results
from efx_symbolic.commands.run_options import add_run_options
from efx_symbolic.proving.verification import verify


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ids", nargs="*", metavar="ID", help="such as 5.1 or four-agents (default: the whole paper)")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    add_run_options(parser, timeout_of="the whole run")


def run(args: argparse.Namespace) -> int:
    verification = verify(args.ids, jobs=args.jobs, timeout=args.timeout, scheduler=args.scheduler)
    return print_results(verification, as_json=args.json, asked=args.ids)
