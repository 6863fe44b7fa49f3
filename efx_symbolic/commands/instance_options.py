"""The arguments of every command that reads an instance."""

import argparse
import sys

from efx_symbolic.files import load_instance
from efx_symbolic.instance import Instance


def add_instance_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE, as `args.file`, and the options that say how to read it."""
    parser.add_argument("file", metavar="FILE", help="JSON, CSV, TSV, xlsx or Spliddit text; - is standard input")
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group("reading FILE", "All but --transpose are detected unless you give them.")
    reading.add_argument("--transpose", action="store_true", help="the rows are goods and the columns are agents")
    reading.add_argument("--header", action=argparse.BooleanOptionalAction, help="the first row holds names")
    reading.add_argument("--row-names", action=argparse.BooleanOptionalAction, help="the first column holds names")
    reading.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark of a table")
    reading.add_argument("--delimiter", metavar="CHAR", help="what separates cells: a character, tab or space")
    reading.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    reading.add_argument("--sheet", metavar="NAME", help="the worksheet of an xlsx workbook")


def instance_from(args: argparse.Namespace) -> Instance:
    return load_instance(
        args.file,
        transpose=args.transpose,
        header=args.header,
        row_names=args.row_names,
        decimal=args.decimal,
        delimiter=args.delimiter,
        encoding=args.encoding,
        sheet=args.sheet,
        warn=print_warning,
    )


def print_warning(message: str) -> None:
    print(f"efx: warning: {message}", file=sys.stderr)
