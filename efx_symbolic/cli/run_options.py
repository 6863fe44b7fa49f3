"""The flags of the commands that split their work into pieces."""

import argparse
import math


def _jobs(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"expected a whole number of at least 1, not {text!r}")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")
    return seconds


def add_run_options(parser: argparse.ArgumentParser, *, timeout_of: str, cluster: bool = True) -> None:
    """Add `--jobs`, `--timeout` and, with `cluster`, `--scheduler`."""
    parser.add_argument("--jobs", type=_jobs, metavar="N", help="run N pieces at once (default: one on each core)")
    parser.add_argument(
        "--timeout",
        type=_seconds,
        metavar="SECONDS",
        help=f"time limit of {timeout_of}; past it the answer is unknown (default: none)",
    )
    if cluster:
        parser.add_argument("--scheduler", metavar="ADDRESS", help="run the pieces on this Dask scheduler's workers")
