"""efx check"""

import argparse
import json
import sys
import textwrap
from collections.abc import Iterator, Sequence

from efx_symbolic.checker.log_format import printable
from efx_symbolic.checker.report import Check, CheckedCertificate, CheckedResult
from efx_symbolic.cli.result_table import errata_by_kind, print_table, wrapped
from efx_symbolic.prover.checking import check

_MOST_LINES = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", help="a certificate, a proof log, or a folder that holds some")
    parser.add_argument("--json", action="store_true", help="print the verdicts as JSON")
    parser.add_argument(
        "--current", action="store_true", help="also fail unless the logs hold all of this release's proofs"
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="check N pieces at once (default: one on each core)")
    parser.add_argument(
        "--timeout", type=float, metavar="SECONDS", help="time limit of the whole run; past it the verdict is unknown"
    )


def _print_some(lines: Sequence[str]) -> None:
    for line in lines[:_MOST_LINES]:
        print(f"  {printable(line)}")
    if len(lines) > _MOST_LINES:
        print(f"  and {len(lines) - _MOST_LINES} more (see --json)")


def _reworded(results: Sequence[CheckedResult]) -> Iterator[str]:
    if earlier := [result for result in results if result.worded_by]:
        yield "These are given as an earlier release worded them; `efx explain ID` has today's wording:"
        yield wrapped(", ".join(result.id for result in earlier), "  ")
    for r in earlier:
        if r.status != r.status_today:
            yield f"  {r.id} was {r.status} in release {r.worded_by}, and is {r.status_today} today."


def _print_results(certificate: CheckedCertificate) -> None:
    built_in = [result for result in certificate.results if not result.own]
    if shown := [result for result in built_in if result.headline]:
        rows = [(r.id, r.status, r.scope["goods"], r.scope["agents"], r.title) for r in shown]
        print_table(("ID", "STATUS", "GOODS", "AGENTS", "STATEMENT"), rows)
    if built_in:
        witnesses = sum(len(result.witnesses) for result in built_in)
        evaluated = f"; witnesses of errata evaluated: {witnesses}" if witnesses else ""
        print(f"Built-in results established, cases and lemmas included: {len(built_in)} (see --json){evaluated}.")
    for line in (*errata_by_kind({result.id: result.erratum_kind for result in built_in}), *_reworded(built_in)):
        print(line)
    for result in certificate.results:
        if result.own:
            print(f"\nA user's own statement, not a built-in one, is proved: {result.id!a}, titled {result.title!a}")
            print(f"  {result.statement}")
            for definition in result.definitions:
                own = "(NOT a built-in definition) " if definition in result.own_definitions else ""
                print(f"  where {own}{definition}")
            print("  In words:", *(f"    {line}" for line in result.statement_in_words.splitlines()), sep="\n")
            if result.status_today:
                print("  A built-in result now has the same ID. This is NOT that result.")
    if holes := [ascii(result.id) for result in certificate.results if result.has_hole]:
        print("\nThese have a hole: cvc5 confirms them, but takes some steps of its proof on trust, unchecked:")
        _print_some(holes)


def _coverage(outcome: Check) -> str:
    if not outcome.whole_paper:
        return "This is NOT the whole paper."
    results = [result for certificate in outcome.certificates for result in certificate.results]
    corrected = {r.id for r in results if r.status == "corrected" and r.erratum_kind}  # not one that was withdrawn
    repaired = f", but {len(corrected)} of its results only as corrected, not as printed" if corrected else ""
    return f"The whole paper is established{repaired}."


def _print(outcome: Check) -> None:
    for certificate in outcome.certificates:
        print(f"{printable(certificate.path)}: {certificate.verdict} ({certificate.kind})")
        for line in certificate.established:
            print(f"  {printable(line)}")
        _print_some(certificate.problems)
        _print_results(certificate)
        print()
    if outcome.skipped:
        print("Skipped, as no certificates (or as links or hidden names):")
        _print_some(outcome.skipped)
    if outcome.stale:
        print("The logs are stale; write them again with `efx verify --log`:")
        _print_some(outcome.stale)
    if any(certificate.kind == "proof-log" for certificate in outcome.certificates):
        print(_coverage(outcome))
    if outcome.trusted:
        print("What remains trusted, besides Python:")
        for line in outcome.trusted:
            print(textwrap.fill(line, 100, initial_indent="  - ", subsequent_indent="    ", break_on_hyphens=False))
    print(f"Verdict: {outcome.verdict}")


def run(args: argparse.Namespace) -> int:
    outcome = check(args.path, current=args.current, jobs=args.jobs, timeout=args.timeout)
    if args.json:
        print(json.dumps(outcome.to_json(), indent=1))
    else:
        _print(outcome)
    sys.stdout.flush()
    for result in (result for certificate in outcome.certificates for result in certificate.results):
        for warning in result.warnings:
            print(f"warning: {printable(warning)}", file=sys.stderr)
    return outcome.exit_code
