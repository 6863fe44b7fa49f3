"""Time `efx prove` on statements with no proof steps, as whole commands. Prints a Markdown table.

Run from the root of the project: python benchmarks/prove.py [--false]
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path("examples/lemmas")
FROM_DEFINITIONS = ["two_agents_pareto", "three_envy_free_pareto", "envied_pool_pareto", "four_envy_free_pareto"]


def measure(rows, path, *options):
    """Enter the file in the row of its status, and return its seconds."""
    with tempfile.TemporaryDirectory() as folder:
        words = [sys.executable, "-m", "efx_symbolic", "prove", str(path), "--json", "--counterexamples", folder]
        start = time.perf_counter()
        done = subprocess.run([*words, *options], stdout=subprocess.PIPE, check=False)
        seconds = time.perf_counter() - start
    result = json.loads(done.stdout)["results"][-1]
    cited = ", ".join(id for id in result["uses"] if not id.startswith("foundations/"))
    row = rows.setdefault(result["status"] + "".join(f", with `{option}`" for option in options), [])
    row.append(f"`{path.stem}` {seconds:.1f}" + (f" (cites {cited})" if cited else ""))
    return seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--false", action="store_true", help="the false statements instead of the true ones")
    folder = EXAMPLES / ("false" if parser.parse_args().false else "true")
    rows = {}
    times = [measure(rows, path) for path in sorted(folder.glob("*.py")) if path.read_text().count("@lemma(") == 1]
    for name in FROM_DEFINITIONS if folder.name == "true" else ():
        measure(rows, folder / f"{name}.py", "--from-definitions")
    print("| Status | Files, with their seconds |\n|---|---|")
    for status, files in rows.items():
        print(f"| {status} | {', '.join(files)} |")
    print(f"\nOf {len(times)} statements, the median is {statistics.median(times):.1f} s, the most {max(times):.1f} s.")


if __name__ == "__main__":
    main()
