"""Time the solver on four families of values, beside a direct Z3 encoding of EFX, and the step on stuck rings.

Prints Markdown tables. Run from the root of the project: python benchmarks/solve.py [--rings]
"""

import argparse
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

from efx_symbolic.solver import improve, solve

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


def stuck_ring(n, *, envy):
    """An EFX allocation without ties that leaves n - 2 goods, has no basic PI cycle, and gives the descent no move.

    Each agent holds a top and a bottom, and only she wants the previous agent's top with a pool good. With `envy`, the
    first agent wants the last one's bundle instead.
    """
    chance, m = random.Random(n), 3 * n - 2
    rows = []
    for j in range(n):
        row = [chance.randrange(5) for _ in range(2 * n)] + [chance.randrange(20, 24) for _ in range(n - 2)]
        row[2 * j], row[2 * j + 1], row[2 * j - 2 if j else 2 * n - 2] = 75 * n, 25 * n, 100 * n - 10
        if envy and j == 0:
            row[2 * n - 2 : 2 * n] = 60 * n, 60 * n
        rows.append([value << m | 1 << good for good, value in enumerate(row)])
    return {"valuations": rows, "allocation": {f"a{j + 1}": [f"g{2 * j + 1}", f"g{2 * j + 2}"] for j in range(n)}}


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


def milliseconds(seconds):
    return shown(seconds).removesuffix(" ms")


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def heading(title, *columns):
    print(f"{title}\n")
    row(*columns)
    print("|---|" + "--:|" * (len(columns) - 1))


def baseline(instances):
    runs = [timed(direct_encoding, rows) for rows in instances[:BASELINE_INSTANCES]]
    median = statistics.median(seconds if solved else float("inf") for seconds, solved in runs)
    text = f"over {BASELINE_SECONDS} s" if median == float("inf") else milliseconds(median)
    return f"{text} ({sum(solved for _, solved in runs)} solved)"


def in_process():
    title = "`solve(rows)` in process: the median and the slowest time in ms, and the share that needed a step."
    heading(title, "Size", "Instances", *map(str.capitalize, FAMILIES), "Complete")
    sizes = [(4, 10, 300, True), (4, 100, 100, True), (4, 1000, 10, False), (4, 10_000, 3, False), (10, 25, 200, False)]
    for n, m, number, with_baseline in sizes:
        samples = [[family(random.Random(seed), n, m) for seed in range(number)] for family in FAMILIES.values()]
        cells, complete = [], []
        for instances in samples:
            seconds, results = zip(*(timed(solve, rows) for rows in instances), strict=True)
            complete += (not result.unallocated for result in results)
            traces = [solve(rows, trace=True).steps for rows in instances]
            stepped = sum(any(step.case not in ("greedy", "zero-goods") for step in steps) for steps in traces)
            share = f" ({stepped / number:.1%})" if stepped else ""
            cells.append(f"{milliseconds(statistics.median(seconds))}, {milliseconds(max(seconds))}{share}")
        row(f"{n} x {m:,}", number, *cells, f"{statistics.mean(complete):.1%}")
        if with_baseline:
            row("Direct Z3", BASELINE_INSTANCES, *map(baseline, samples), "")


def run_command(*arguments):
    """The output of `efx`, and its peak memory in MB."""
    command = [sys.executable, "-m", "efx_symbolic", *arguments, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return json.loads(output), usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def whole_command(folder):
    title = "The whole command `efx solve FILE --json`: time and peak memory."
    heading(title, "Size", *map(str.capitalize, FAMILIES), "Goods left")
    path = Path(folder, "instance.json")
    for n, m in [(4, 10), (4, 10_000), (100, 5000)]:
        cells, left, goods = [], 0, [f"good {g}" for g in range(m)]
        for family in FAMILIES.values():
            rows = family(random.Random(0), n, m)
            path.write_text(json.dumps({f"agent {i}": dict(zip(goods, rows[i], strict=True)) for i in range(n)}))
            seconds, (result, megabytes) = timed(run_command, "solve", path)
            left += len(result["unallocated"])
            cells.append(f"{seconds:.2f} s, {megabytes:.0f} MB")
        row(f"{n} x {m:,}", *cells, left)


def rings(folder):
    cases = ["calm", *(f"envy/vip-{place}" for place in ("first", "second", "middle", "last"))]
    title = "One step from a stuck ring: `improve` in process, and the whole command `efx improve FILE --json`."
    heading(title, "Size", *(f"`{case}`" for case in cases))
    path = Path(folder, "ring.json")
    for n in (10, 40, 80):
        cells = dict.fromkeys(cases, "")
        for envy, vips in ((False, [1]), (True, [1, 2, n // 2, n] if n == 40 else [n])):
            state = stuck_ring(n, envy=envy)
            path.write_text(json.dumps(state))
            for vip in vips:
                seconds, result = timed(improve, state, order=[f"a{vip}"])
                whole, _ = timed(run_command, "improve", path, "--order", f"a{vip}")
                cells[result.case.removeprefix("n-minus-3/")] = f"{shown(seconds)}, {whole:.2f} s"
        row(f"{n} x {3 * n - 2}", *cells.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rings", action="store_true", help="time only the stuck rings")
    only_rings = parser.parse_args().rings
    with tempfile.TemporaryDirectory() as scratch:
        if not only_rings:
            # A child's peak memory counts the parent's at the fork, so the command runs before Z3 has grown this one.
            whole_command(scratch)
            print()
            in_process()
            print()
        rings(scratch)
