"""Time proving and checking from scratch, as whole commands. Prints a Markdown table. Needs Linux, for the memory.

Run from the root of the project: python benchmarks/verify.py [--five]
"""

import argparse
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

USUAL = ["verify n-minus-3", "verify four-agents", "verify", "check proofs_log/n-minus-3", "check proofs_log"]
FIVE = ["verify five-agents"]


def resident_megabytes(pid):
    """Of a process and all below it."""
    total = 0
    with suppress(OSError):
        total += int(Path(f"/proc/{pid}/statm").read_text().split()[1]) / 256
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(map(resident_megabytes, children.read_text().split()))
    return total


def measure(words, exits=(0,)):
    start, peak = time.perf_counter(), 0
    with subprocess.Popen([sys.executable, "-m", "efx_symbolic", *words], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, resident_megabytes(process.pid))
            time.sleep(0.05)
    if process.returncode not in exits:
        sys.exit(f"efx {' '.join(words)} exited with {process.returncode}")
    return time.perf_counter() - start, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--five", action="store_true", help="also five agents, which takes minutes")
    commands = USUAL + FIVE * parser.parse_args().five
    print("| Command | Seconds | Peak memory, all processes |\n|---|---:|---:|")
    for words in map(str.split, commands):
        seconds, peak = measure(words)
        print(f"| `efx {' '.join(words)}` | {seconds:.1f} | {peak:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
