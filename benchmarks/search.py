"""Time `efx search` and the check of its certificate, as whole commands. Prints a Markdown table. Needs Linux.

Run from the root of the project: python benchmarks/search.py [CLAIM-CLASS-NxM ...]
"""

import argparse
import re
import resource
import tempfile
from pathlib import Path

from verify import measure

USUAL = ["efx-monotone-3x7", "efx-monotone-4x8", "efx-nice-4x8", "efx-nice-4x9", "progress-nice-4x9"]


def processor_seconds(words):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    measure(words, exits=(0, 1))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("questions", nargs="*", default=USUAL, help=f"default: {' '.join(USUAL)}")
    questions = parser.parse_args().questions
    print("| Question | No certificate, CPU s | With one, s | Its MB | Check, s | Check's peak MB |")
    print("|---|--:|--:|--:|--:|--:|")
    for question in questions:
        claim, kind, agents, goods = re.fullmatch(r"(.+)-(\w+)-(\d+)x(\d+)", question).groups()
        words = ["search", "--claim", claim, "--class", kind, "--agents", agents, "--goods", goods]
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "certificate.json")
            bare = processor_seconds(words)
            certified, _ = measure([*words, "--certificate", str(out)], exits=(0, 1))
            checked, peak = measure(["check", str(out)])
            cells = [f"{number:.1f}" for number in (bare, certified, out.stat().st_size / 1e6, checked)]
        print(f"| `{claim}`, {kind} {agents} x {goods} | {' | '.join(cells)} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
