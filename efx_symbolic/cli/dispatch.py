"""Parse the command line and run it. Only the chosen subcommand is imported, which keeps start-up short."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.runtime.errors import Exit, InputError
from efx_symbolic.runtime.escaping import printable
from efx_symbolic.runtime.interrupts import ctrl_c_relayed

COMMANDS = {
    "verify": "prove statements of the paper from scratch",
    "list": "list the statements",
    "explain": "show what a statement says, assumes and uses",
    "check": "re-check a certificate, or a folder of them, without Z3",
    "export": "write a logged proof as DIMACS, DRAT and SMT-LIB for other checkers",
    "solve": "find an EFX allocation",
    "improve": "take one step of the proof from an EFX allocation",
    "audit": "judge an allocation",
    "classify": "decide whether valuations are monotone, cancelable, nice, ...",
    "prove": "prove or refute your own statements (runs the file as Python)",
    "search": "decide a claim for all valuations of one size",
    "graph": "draw a champion graph or a proof case",
    "report": "write the proof as one HTML page",
}


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="efx",
        description="Machine-checked EFX theorems, and a solver with certificates.",
        epilog="Exit codes: 0 proved, valid or solved; 1 refuted or invalid; 2 bad input; 3 unknown; 130 interrupted.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        if name == chosen:
            module = importlib.import_module(f"efx_symbolic.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def _run(words: list[str]) -> int:
    parser = _parser(words[0] if words else None)
    args = parser.parse_args(words)
    if args.version:
        from importlib.metadata import version

        print(f"efx-symbolic {version('efx-symbolic')}")
        return Exit.OK
    if args.command is None:
        parser.print_help(sys.stderr)
        return Exit.BAD_INPUT
    code = int(args.run(args))
    sys.stdout.flush()
    return code


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the terminal's encoding
    try:
        with ctrl_c_relayed():
            return int(_run(list(sys.argv[1:] if argv is None else argv)))
    except InputError as error:
        print(f"efx: {error}", file=sys.stderr)
        return int(Exit.BAD_INPUT)
    except InvalidCertificate as error:
        print(f"efx: {printable(str(error))}", file=sys.stderr)
        return int(Exit.NO)
    except KeyboardInterrupt:
        print("efx: interrupted", file=sys.stderr)
        return int(Exit.INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141  # what a shell reports for SIGPIPE
