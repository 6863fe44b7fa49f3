"""The arguments of every command that reads an instance."""

import argparse
import sys

from efx_symbolic.files import load_instance
from efx_symbolic.instance import Instance


def add_instance_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE, as `args.file`, and the options that say how to read it."""
    parser.add_argument("file", metavar="FILE", help="JSON, CSV, TSV, xlsx or Spliddit text; - is standard input")
    reading = parser.add_argument_group("reading FILE")
    reading.add_argument("--transpose", action="store_true", help="the rows are goods and the columns are agents")


def instance_from(args: argparse.Namespace) -> Instance:
    return load_instance(args.file, transpose=args.transpose, warn=_warn)


def _warn(message: str) -> None:
    print(f"efx: warning: {message}", file=sys.stderr)
