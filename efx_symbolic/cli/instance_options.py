"""The arguments of every command that reads an instance, and how such a command prints users' names."""

import argparse
import os
import sys
from collections.abc import Iterable

from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import load_allocation, load_instance
from efx_symbolic.instances.readers.reading import Reading
from efx_symbolic.runtime.atomic import check_replaceable
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.escaping import printable


def add_instance_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE, as `args.file`, and the options that say how to read it."""
    parser.add_argument("file", metavar="FILE", help="JSON, CSV, TSV, xlsx, npy, npz or text; - is standard input")
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group("reading FILE", "All but --transpose are detected unless you give them.")
    reading.add_argument("--transpose", action="store_true", help="the rows are goods and the columns are agents")
    reading.add_argument("--header", action=argparse.BooleanOptionalAction, help="the first row holds names")
    reading.add_argument("--row-names", action=argparse.BooleanOptionalAction, help="the first column holds names")
    reading.add_argument("--names", metavar="COLUMN", help="the column that holds the names, by its heading or number")
    for flag, what in (("--skip", "to pass over"), ("--keep", "to read as values, whatever they look like")):
        reading.add_argument(flag, action="append", default=[], metavar="COLUMN,...", help=f"columns or rows {what}")
    reading.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark of a table")
    reading.add_argument("--delimiter", metavar="CHAR", help="what separates cells: a character, tab or space")
    reading.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    reading.add_argument("--sheet", metavar="NAME", help="the worksheet of an xlsx workbook")


def instance_from(args: argparse.Namespace) -> Instance:
    options = {option: getattr(args, option) for option in Reading._fields if option not in ("warn", "account")}
    return load_instance(args.file, warn=print_warning, note=_print_note, **options)


def add_allocation_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--allocation",
        metavar="FILE",
        help="the allocation: the output of `efx solve --json`, say, or a table of owners; - is standard input",
    )


def allocated_instance_from(args: argparse.Namespace, *, to: str) -> Instance:
    """The instance, with the allocation of --allocation or else its own. `to` says what that is needed for."""
    if args.file == args.allocation == "-":
        raise InputError("the instance and the allocation cannot both come from standard input")
    instance = instance_from(args)
    if args.allocation is not None:
        instance = load_allocation(instance, args.allocation, warn=print_warning)
    if instance.allocation is None:
        raise InputError(f'{args.file}: there is no "allocation" to {to}; add one, or give it with --allocation')
    return instance


def check_certificate_path(args: argparse.Namespace) -> None:
    """Refuse, before any work is done, a path that the certificate must not take."""
    path = args.certificate
    if path is None:
        return
    if path in ("", "-"):
        raise InputError("--certificate needs the name of a file")
    if os.path.exists(path) and os.path.exists(args.file) and os.path.samefile(path, args.file):
        raise InputError(f"{path}: the certificate would replace the instance; give it another name")
    check_replaceable(path)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))


def print_warning(message: str) -> None:
    print("efx: warning:", "\n  ".join(map(printable, message.split("\n"))), file=sys.stderr)


def _print_note(message: str) -> None:
    print("efx:", printable(message), file=sys.stderr)
