"""The plug-in protocol: what an optimizer is given and what it returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from time import perf_counter
from typing import Protocol

import numpy as np

from cellsim.model.clock import Floats, Ints, to_units
from cellsim.model.names import checked_order
from cellsim.model.scenario import Scenario
from cellsim.model.solution import Bound, Outlook
from cellsim.theory.makespan import makespan as makespan_of


class Problem:
    """What an optimizer is asked to sequence. Times are in the user's unit.

    Attributes
    ----------
    pa, pb
        Processing times by job, as NumPy arrays. They are the optimizer's own copies.
    t_ab, t_ba, t_rnd
        The AGV's loaded trip, its empty return, and their sum.
    ba, bb, agv_count, dispatch, downtime
        The rest of the cell: places (None if unlimited), vehicles, their rule, and the
        ``[start, end]`` windows of ``"ma"``, ``"agv"`` and ``"mb"``.
    names
        The jobs' names.
    seed, time_limit
        For an optimizer that draws random numbers, and the seconds that it was given.
    """

    def __init__(self, scenario: Scenario, time_limit: float = 10, seed: int = 0) -> None:
        self.scenario = scenario
        self.pa: Floats = scenario.pa
        self.pb: Floats = scenario.pb
        self.t_ab = scenario.t_ab
        self.t_ba = scenario.t_ba
        self.t_rnd = scenario.t_rnd
        self.ba, self.bb = scenario.ba, scenario.bb
        self.agv_count, self.dispatch = scenario.agv_count, scenario.dispatch
        settings = scenario.equipment.settings()
        self.downtime = {name: settings[f"{name}_downtime"] for name in ("ma", "agv", "mb")}
        self.names = scenario.names
        self.seed, self.time_limit = seed, time_limit
        self._deadline = perf_counter() + time_limit

    def __len__(self) -> int:
        return len(self.names)

    def time_left(self) -> float:
        """Seconds until the time limit. An optimizer that searches should return at 0."""
        return max(0.0, self._deadline - perf_counter())

    def makespan(self, order: Iterable[int]) -> float:
        """The makespan of some or all jobs in this order, in the cell as it is configured."""
        indices = list(order)
        if not indices:
            return 0
        jobs = np.array(indices)
        if (
            jobs.dtype.kind not in "iu"
            or len(set(indices)) < len(indices)
            or not 0 <= jobs.min() <= jobs.max() < len(self)
        ):
            checked_order(indices, self.names, "the order given to makespan()")
        times = self.scenario.ticks.in_order(jobs)
        return to_units(makespan_of(times, self.scenario.equipment))


class Optimizer(Protocol):
    """Any function from a problem to a sequence of 0-based job indices."""

    def __call__(self, problem: Problem, /) -> Iterable[int]: ...


@dataclass(frozen=True)
class Answer:
    """What a built-in optimizer returns: a sequence and, if it found one, a lower bound."""

    order: Ints
    bound: Bound | None = None
    interrupted: bool = False
    makespan_ticks: int | None = None  # if it is known already
    cut_short: bool = False  # by Ctrl-C or the clock
    outlook: Outlook | None = None
