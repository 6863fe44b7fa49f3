"""Time the solver on four families of values, beside a direct Z3 encoding of EFX. Prints Markdown tables.

Run from the root of the project: python benchmarks/solve.py
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import z3

from efx_symbolic.solver import solve

BASELINE_SECONDS = 2
BASELINE_INSTANCES = 3


def uniform(chance, n, m):
    return [[chance.randint(0, 1000) for _ in range(m)] for _ in range(n)]


def near_identical(chance, n, m):
    common = [100 * chance.randint(1, 1000) for _ in range(m)]
    return [[value + chance.randint(0, 300) for value in common] for _ in range(n)]


def sparse(chance, n, m):
    return [[chance.randint(1, 1000) if chance.random() < 0.1 else 0 for _ in range(m)] for _ in range(n)]


def heavy_tailed(chance, n, m):
    """A Pareto-distributed price for each good, and each agent's value within half of it."""
    prices = [chance.paretovariate(0.8) for _ in range(m)]
    return [[int(price * chance.randint(50, 150)) for price in prices] for _ in range(n)]


FAMILIES = {"uniform": uniform, "near-identical": near_identical, "sparse": sparse, "heavy-tailed": heavy_tailed}


def direct_encoding(rows):
    """Ask Z3 for a complete EFX allocation: a Boolean for each agent and good, an inequality for each i, j and good."""
    agents, goods = range(len(rows)), range(len(rows[0]))
    lines = [f"(declare-const x{i}_{g} Bool)" for i in agents for g in goods]
    lines += [f"(assert ((_ pbeq 1 {'1 ' * len(rows)}) {' '.join(f'x{i}_{g}' for i in agents)}))" for g in goods]
    for i in agents:
        for j in agents:
            terms = " ".join(f"(ite x{j}_{g} {rows[i][g]} 0)" for g in goods)
            lines.append(f"(define-fun v{i}_{j} () Int (+ {terms}))")
        lines += [
            f"(assert (=> x{j}_{g} (<= (- v{i}_{j} {rows[i][g]}) v{i}_{i})))" for j in agents if j != i for g in goods
        ]
    solver = z3.Solver()
    solver.set(timeout=1000 * BASELINE_SECONDS)
    solver.from_string("\n".join(lines))
    return solver.check() == z3.sat


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def shown(seconds):
    return f"{1000 * seconds:.2f} ms" if seconds < 0.01 else f"{1000 * seconds:,.0f} ms"


def baseline(instances):
    runs = [timed(direct_encoding, rows) for rows in instances[:BASELINE_INSTANCES]]
    median = statistics.median(seconds if solved else float("inf") for seconds, solved in runs)
    text = f"over {BASELINE_SECONDS} s" if median == float("inf") else shown(median)
    return f"{text} ({sum(solved for _, solved in runs)} of {len(runs)} solved)"


def in_process():
    print("In process: `solve(rows)` on lists of integers, with reading and the re-check.\n")
    print("| Size | Values | Instances | Median | Slowest | Complete | Needed a step | Direct Z3, median |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    sizes = [(4, 10, 300, True), (4, 100, 100, True), (4, 1000, 10, False), (4, 10_000, 3, False), (10, 25, 200, False)]
    for n, m, number, with_baseline in sizes:
        for name, family in FAMILIES.items():
            instances = [family(random.Random(seed), n, m) for seed in range(number)]
            runs = [timed(solve, rows) for rows in instances]
            seconds = [run[0] for run in runs]
            complete = sum(not result.unallocated for _, result in runs)
            traces = [solve(rows, trace=True).steps for rows in instances]
            stepped = sum(any(step.case not in ("greedy", "zero-goods") for step in steps) for steps in traces)
            print(
                f"| {n} x {m:,} | {name} | {number} | {shown(statistics.median(seconds))} | {shown(max(seconds))} "
                f"| {complete / number:.1%} | {stepped / number:.1%} "
                f"| {baseline(instances) if with_baseline else 'not run'} |",
                flush=True,
            )


def run_command(path):
    """The output of `efx solve`, and its peak memory in MB."""
    command = [sys.executable, "-m", "efx_symbolic", "solve", str(path), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return json.loads(output), usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def whole_command(folder):
    print("Whole command: `efx solve FILE --json` on JSON with named goods, one instance a row.\n")
    print("| Size | Values | Time | Peak memory | Goods left |")
    print("|---|---|--:|--:|--:|")
    path = Path(folder, "instance.json")
    for n, m in [(4, 10), (4, 10_000), (100, 5000)]:
        for name, family in FAMILIES.items():
            rows = family(random.Random(0), n, m)
            goods = [f"good {g}" for g in range(m)]
            path.write_text(
                json.dumps({f"agent {i}": dict(zip(goods, row, strict=True)) for i, row in enumerate(rows)})
            )
            seconds, (result, megabytes) = timed(run_command, path)
            left = len(result["unallocated"])
            print(f"| {n} x {m:,} | {name} | {seconds:.2f} s | {megabytes:.0f} MB | {left} |", flush=True)


if __name__ == "__main__":
    # A child's peak memory counts the parent's at the fork, so the command runs before Z3 has grown this process.
    with tempfile.TemporaryDirectory() as scratch:
        whole_command(scratch)
    print()
    in_process()
