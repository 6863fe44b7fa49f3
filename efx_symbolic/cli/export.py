"""efx export"""

import argparse
import json
from collections import Counter

from efx_symbolic.prover.logs.exporting import export
from efx_symbolic.runtime.errors import Exit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", help="a proof log, or a folder of them")
    parser.add_argument("ids", nargs="*", metavar="ID", help="these results and all that they use (default: all)")
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="a new or empty folder")
    parser.add_argument("--json", action="store_true", help="print the files' paths as JSON")


def run(args: argparse.Namespace) -> int:
    files = export(args.log, args.output, ids=args.ids)
    if args.json:
        print(json.dumps({"files": list(map(str, files))}, indent=1))
    else:
        counts = Counter(file.suffix for file in files)
        print(f"{args.output}: {counts['.smt2']} .smt2 files, and {counts['.cnf']} .cnf files with .drat and .lrat")
        print("Each must be unsatisfiable. Nothing was judged here: `efx check` does that.")
    return Exit.OK
