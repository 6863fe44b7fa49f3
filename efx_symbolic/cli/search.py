"""efx search"""

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path

from efx_symbolic.checker.search_question import CLAIMS, CLASSES, Question, statement
from efx_symbolic.cli.run_options import add_run_options
from efx_symbolic.explorer.whole import SearchResult, explore, result_of
from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Table
from efx_symbolic.runtime.atomic import write_atomically
from efx_symbolic.runtime.errors import Exit, InputError
from smt_models.tables.words import bundle_text

_VERDICTS = {True: ("Holds", Exit.OK), False: ("Refuted", Exit.NO), None: ("Unknown", Exit.UNKNOWN)}


def configure(parser: argparse.ArgumentParser) -> None:
    claims = "; ".join(f"{name}: {statement(name, 0)}" for name in CLAIMS)
    parser.add_argument("--agents", type=int, required=True, metavar="N", help="the number of agents")
    parser.add_argument("--goods", type=int, required=True, metavar="M", help="the number of goods")
    parser.add_argument(
        "--class", dest="valuation_class", choices=CLASSES, default="additive", help="default: additive"
    )
    parser.add_argument("--claim", choices=list(CLAIMS), default="efx", help=f"{claims} (default: efx)")
    parser.add_argument("--pool", type=int, default=0, metavar="K", help="goods that may be left over (default: 0)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--certificate", metavar="OUT", help="write a certificate for `efx check`")
    parser.add_argument("--resume", metavar="DIR", help="record finished cases here, and re-check those already there")
    add_run_options(parser, timeout_of="the whole search")


def _warn(message: str) -> None:
    print(f"efx: warning: {message}", file=sys.stderr)


def _describe_instance(instance: Instance) -> list[str]:
    labels = list(instance.goods)
    if isinstance(instance.valuations[0], Table):
        labels = [bundle_text(mask, instance.goods) for mask in range(1 << len(instance.goods))]
    width = max(map(len, labels))
    lines = [" " * width + "".join(f"{'agent ' + agent:>9}" for agent in instance.agents)]
    for index, label in enumerate(labels):
        lines.append(label.ljust(width) + "".join(f"{v.values[index]!s:>9}" for v in instance.valuations))
    if instance.allocation is not None:
        held = (f"{{{', '.join(instance.names_of(bundle))}}}" for bundle in instance.allocation)
        lines.append(f"The claim fails for the EFX allocation ({', '.join(held)}).")
    return ["  " + line for line in lines]


def _describe(result: SearchResult) -> str:
    lines = [f"{_VERDICTS[result.holds][0]}: {result.statement}.", f"Scope: {result.scope}."]
    if result.counterexample is not None:
        lines += ["Counterexample, confirmed by brute force:", *_describe_instance(result.counterexample)]
    if result.closed_cases:
        lines.append(f"Closed: {len(result.closed_cases)} of {result.cases} cases: {', '.join(result.closed_cases)}.")
    by_reason: dict[str, list[str]] = {}
    for name, reason in result.open_cases.items():
        by_reason.setdefault(reason, []).append(name)
    for reason, names in by_reason.items():
        lines.append(f"Open: {len(names)} of {result.cases} cases ({reason}): {', '.join(names)}.")
    if result.resumed:
        lines.append(f"Resumed: {result.resumed} of {result.cases} cases, each re-checked.")
    return "\n".join(lines)


def _folder_beside(out: Path) -> str:
    try:
        return tempfile.mkdtemp(".pieces", f"{out.name[:100]}.", out.parent)
    except OSError as error:
        raise InputError(f"{out}: cannot be written: {error.strerror}") from None


def run(args: argparse.Namespace) -> int:
    out = None if args.certificate is None else Path(args.certificate)
    if out and (out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"{out}: cannot be written: it must name a file in a folder that exists")
    question = Question(
        agents=args.agents, goods=args.goods, valuation_class=args.valuation_class, claim=args.claim, pool=args.pool
    )
    # Proofs that a timeout keeps out of the certificate stay in a folder beside it.
    spare = _folder_beside(out) if out and args.timeout and args.resume is None else None
    options = {"jobs": args.jobs, "timeout": args.timeout, "scheduler": args.scheduler}
    try:
        answers = explore(question, certify=out is not None, resume=spare or args.resume, warn=_warn, **options)
        if out and answers.holds() is None:
            _warn(f"{out} was not written, since the answer is unknown")
        elif out:
            write_atomically(out, answers.certificate())
            if spare:
                shutil.rmtree(spare)
    finally:
        if spare and any(Path(spare).glob("*")):
            _warn(f"the finished cases are kept; go on with --resume {spare}")
        elif spare:
            shutil.rmtree(spare, ignore_errors=True)
    result = result_of(answers)
    print(json.dumps(result.to_json()) if args.json else _describe(result))
    return _VERDICTS[result.holds][1]
