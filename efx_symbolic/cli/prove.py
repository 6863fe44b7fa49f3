"""efx prove"""

import argparse
import sys
import textwrap

from efx_symbolic.cli.result_table import print_results, wrapped
from efx_symbolic.cli.run_options import add_run_options
from efx_symbolic.prover.conjectures.proving import prove
from efx_symbolic.prover.results import Result, Verification
from smt_models.catalog import catalog


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.py", help="your lemmas; it is run as Python, so it must be one you trust")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.add_argument("--steps", action="store_true", help="print each proof that is found, as steps to paste in")
    parser.add_argument("--from-definitions", action="store_true", help="cite no built-in result but the foundations")
    parser.add_argument(
        "--candidate",
        metavar="INSTANCE",
        action="append",
        default=[],
        help="try each lemma on this instance first",
    )
    parser.add_argument("--log", metavar="DIR", help="write the proofs to this folder, for `efx check`")
    parser.add_argument(
        "--counterexamples",
        metavar="DIR",
        default="counterexamples",
        help="save each counterexample here, as an instance file (default: ./counterexamples)",
    )
    add_run_options(parser, timeout_of="the whole run", cluster=False)


def _print_statement(result: Result) -> None:
    symbols = [result.statement, *(f"where {definition}" for definition in result.own_definitions)]
    for heading, lines in ((f"{result.id} says:", result.statement_in_words.splitlines()), ("In symbols:", symbols)):
        print(heading, *(wrapped(line, "  ") for line in lines), sep="\n")
    print()


def _print_proof(result: Result, verification: Verification, with_steps: bool) -> None:
    """Foundations share a line, as in the table."""
    cited = [f"  {id}: {verification[id].title}" for id in result.uses if not id.startswith("foundations/")]
    if foundations := len(result.uses) - len(cited):
        cited.append(f"  foundations/...: {foundations} lemma{'s' * (foundations > 1)} (see --json)")
    print(f"\n{result.id} uses:" if cited else f"\n{result.id} uses the definitions alone.", *cited, sep="\n")
    print(f"It was proved by {result.method}.")
    if steps := result.steps:
        print("Its proof, to paste at the end of its function:\n\n" + textwrap.indent(steps, "    "))
    elif with_steps:
        print("Its own steps are the whole proof.")


def run(args: argparse.Namespace) -> int:
    verification = prove(
        args.file,
        log=args.log,
        counterexamples=args.counterexamples,
        jobs=args.jobs,
        timeout=args.timeout,
        from_definitions=args.from_definitions,
        steps=args.steps,
        candidates=args.candidate,
    )
    for result in verification.results:
        if result.statement and not args.json:
            _print_statement(result)
    code = print_results(verification, as_json=args.json)
    built_in = {(entry.id, entry.title) for entry in catalog().values()}  # a lemma of the user's may hide an ID
    proved = [r for r in verification.results if r.status == "proved" and (r.id, r.title) not in built_in]
    if not args.json:
        for result in proved:
            _print_proof(result, verification, args.steps)
    if args.log is not None:
        for id in (result.id for result in proved if result.id not in verification.logged):
            print(f"efx: {id} is not in the log: cvc5 could not follow it, or a lemma that it uses", file=sys.stderr)
        if not verification.logged:
            print(f"efx: {args.log} was not written, as there is no proof to put there", file=sys.stderr)
    sys.stdout.flush()  # so that the warnings come last, where they are seen
    for warning in (warning for result in verification.results for warning in result.warnings):
        print(f"warning: {warning}", file=sys.stderr)
    return code
