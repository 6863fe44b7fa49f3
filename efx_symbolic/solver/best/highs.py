"""Run HiGHS once on a mixed-integer program. Nothing here knows of agents or goods."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import highspy
import numpy as np

NAME = f"HiGHS {highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"
MOST_ENTRIES_IN_PROCESS, LONGEST_ROW_IN_PROCESS = 12_000, 200
"""On a larger program HiGHS can go on for long without a look at the clock, so it gets a process that can be killed."""
GRACE = 0.5
"""The seconds that such a process has, after its time limit, to hand in what it has found."""

_Status = highspy.HighsModelStatus
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "parallel": "off",
    "mip_rel_gap": 0.0,  # the objective is a logarithm, so only an absolute gap means anything
    "mip_improving_solution_save": True,
    "presolve": "off",  # it slows the usual programs down
}
_OWN_TOLERANCE = 1e-6
"""HiGHS's default. It drops a branch that promises to gain no more than this, so this must not exceed the gap."""
_HEURISTICS = ("rins", "rens", "root_reduced_cost", "feasibility_jump")
"""With a good start they only cost time. An older HiGHS lacks these options, and goes without."""


@dataclass
class Model:
    """Maximize the sum of `costs` times the columns. Each row is an upper bound, or an equation."""

    costs: list[float] = field(default_factory=list)
    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    whole: list[bool] = field(default_factory=list)
    row_lower: list[float] = field(default_factory=list)
    row_upper: list[float] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    entries: list[float] = field(default_factory=list)

    def column(self, lower: float, upper: float, *, whole: bool = False, cost: float = 0.0) -> int:
        self.costs.append(cost)
        self.lower.append(lower)
        self.upper.append(upper)
        self.whole.append(whole)
        return len(self.costs) - 1

    def row(self, terms: Iterable[tuple[int, float]], upper: float, *, equal: bool = False) -> None:
        self.starts.append(len(self.columns))
        self.row_lower.append(upper if equal else -math.inf)
        self.row_upper.append(upper)
        for column, entry in terms:
            if entry:
                self.columns.append(column)
                self.entries.append(entry)


class Question(NamedTuple):
    model: Model
    start: dict[int, float]
    """The whole columns of a known solution."""
    gap: float
    """How far below the bound the objective may stay."""
    patience: int
    wide_gap: float
    """After `patience` nodes, this gap will do."""
    deadline: float


class Answer(NamedTuple):
    solutions: list[list[float]]
    """Each improves on the last. They meet the rows only within HiGHS's tolerances."""
    bound: float
    """On the objective. It is minus infinity if HiGHS says that there is no solution."""
    trouble: str | None = None
    """Why HiGHS did not finish, if it did not."""
    nodes: int = 0


def ask(question: Question, on_tick: Callable[[], object]) -> Answer:
    size = len(question.model.entries)
    longest = max(end - start for start, end in pairwise([*question.model.starts, size]))
    if size <= MOST_ENTRIES_IN_PROCESS and longest <= LONGEST_ROW_IN_PROCESS:
        return _answer(question, on_tick)
    from efx_symbolic.runtime.workers.outcome import Value
    from efx_symbolic.runtime.workers.pieces import run_pieces

    outcomes = run_pieces(_answer, {NAME: question}, jobs=1, deadline=question.deadline + GRACE, on_tick=on_tick)
    with closing(outcomes):
        _, outcome = next(outcomes)
    return outcome.value if isinstance(outcome, Value) else Answer([], math.inf, outcome.reason)


def _answer(question: Question, on_tick: Callable[[], object] = lambda: None) -> Answer:
    model, highs = question.model, highspy.Highs()  # type: ignore[no-untyped-call]
    options = _OPTIONS | {"mip_abs_gap": question.gap, "time_limit": max(0.0, question.deadline - time.monotonic())}
    options["mip_feasibility_tolerance"] = min(_OWN_TOLERANCE, question.gap or _OWN_TOLERANCE)
    if question.start:
        options |= {f"mip_heuristic_run_{name}": False for name in _HEURISTICS}
    for name, setting in options.items():
        highs.setOptionValue(name, setting)
    width, height, size = len(model.costs), len(model.starts), len(model.entries)
    everything = np.arange(width, dtype=np.int32)
    statuses = [
        highs.addVars(width, np.array(model.lower, float), np.array(model.upper, float)),
        highs.changeColsCost(width, everything, -np.array(model.costs)),
        highs.changeColsIntegrality(width, everything, np.array(model.whole, dtype=np.uint8)),
        highs.addRows(height, model.row_lower, model.row_upper, size, model.starts, model.columns, model.entries),
    ]
    if any(status != highspy.HighsStatus.kOk for status in statuses):  # it warns when it drops a small entry
        return Answer([], math.inf, "it did not take the program as it was given")
    if question.start:
        columns, values = zip(*question.start.items(), strict=True)
        highs.setSolution(len(columns), np.array(columns, np.int32), np.array(values, float))
    with _ctrl_c_held_back() as pressed:

        def look(event: "highspy.HighsCallbackEvent") -> None:
            on_tick()
            now = event.data_out
            near = now.mip_primal_bound - now.mip_dual_bound <= question.wide_gap
            if event.data_in is not None:
                event.data_in.user_interrupt = bool(pressed) or (near and now.mip_node_count >= question.patience)

        highs.cbMipInterrupt.subscribe(look)
        highs.run()
    return _read(highs, question.gap)


@contextmanager
def _ctrl_c_held_back() -> Iterator[list[int]]:
    """HiGHS would turn a KeyboardInterrupt in its callback into an error of its own. So it is noted, and put off."""
    pressed: list[int] = []
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        yield pressed
        return
    handler = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, handler)
        if pressed and callable(handler):
            handler(signal.SIGINT, None)


def _read(highs: highspy.Highs, gap: float) -> Answer:
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == _Status.kInfeasible:
        return Answer([], -math.inf)
    solutions = [list(solution.col_value) for solution in highs.getSavedMipSolutions()]
    if (last := highs.getSolution()).value_valid:
        solutions.append(list(last.col_value))
    # The bound that HiGHS reports leaves out the branches that it dropped for being within the gap.
    bound = max(-info.mip_dual_bound, gap - info.objective_function_value if solutions else -math.inf)
    if solutions and status in (_Status.kOptimal, _Status.kInterrupt):
        return Answer(solutions, bound, nodes=info.mip_node_count)
    bounded = status == _Status.kTimeLimit and info.valid
    return Answer(solutions, bound if bounded else math.inf, highs.modelStatusToString(status))
