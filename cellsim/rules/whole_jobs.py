"""The rules on many runs at once, a whole job at a time, however many parts it has.

Without downtime, a part's step only adds times and takes maxima. It is then a matrix in max-plus
algebra, and the rest of a lot is a power of that matrix, which is worked out once for each job.
"""

from functools import cached_property

import numpy as np

from cellsim.model.features import DOWNTIME
from cellsim.model.scenario import Scenario
from cellsim.model.start_state import StartState
from cellsim.model.time.clock import Ints
from cellsim.model.time.downtime import merged
from cellsim.rules.many_runs import Durations, State, Stepper, as_state, as_table, some_runs
from cellsim.rules.table import RELEASE
from cellsim.rules.uptime import UptimeClock

_NO_LINK = -(2**61)  # minus infinity; twice this still fits
_LONG_AFTER_ALL_ELSE = 2**60
_MOST_WORK_ON_POWERS = 2**23  # jobs times the cube of the state's size


class JobStepper:
    """Adds one job after another to each of many runs of a cell, on nominal times."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.book = scenario.book
        self.stepper = Stepper(scenario)
        stops = merged(np.vstack(list(scenario.downtime_ticks.values())))
        self._all_up = UptimeClock(stops) if len(stops) else None

    def step(self, state: State, previous: Ints, jobs: Ints) -> Ints:
        """Add a job to each run, after the one in ``previous``. Returns when each is finished."""
        self._add_lots(state, jobs, self.book.before_jobs(previous, jobs))
        return state["F_b"][-1]

    def least_after(self, instant: str) -> dict[str, Ints]:
        """By job: how long after an instant of its first part the instants of its last must come.

        Only for a cell without downtime, and for the instants that later parts wait for.
        """
        jobs = np.arange(len(self.scenario))
        state = self.stepper.start(len(jobs), StartState())
        nothing_before = dict.fromkeys([*self.book.setups, RELEASE], 0)
        self._add_lots(state, jobs, {**nothing_before, instant: _LONG_AFTER_ALL_ELSE})
        return {name: earlier[-1] - _LONG_AFTER_ALL_ELSE for name, earlier in state.items()}

    def _add_lots(self, state: State, jobs: Ints, before: Durations) -> None:
        self.stepper.step(state, {**self._times(jobs), **before})
        if self.book.has_lots:
            state.update(as_state(self._rest_of_lots(state, jobs), state))

    @property
    def skips_through_lots(self) -> bool:
        """Whether a lot's quantity never slows a step."""
        return self._all_up is None and self._powers is not None

    @cached_property
    def step_cost(self) -> int:
        """Roughly how many single parts' steps one job's is worth."""
        if not self.book.has_lots:
            return 1
        if self.skips_through_lots:
            return 2 + self.stepper.state_size**2 // 30
        return 2 + self.book.part_count // len(self.scenario)

    def _times(self, jobs: Ints) -> Durations:
        ticks = self.scenario.ticks
        return {"pa": ticks.pa[jobs], "pb": ticks.pb[jobs], "t_ab": ticks.t_ab, "t_ba": ticks.t_ba}

    def _times_of_later_parts(self, jobs: Ints) -> Durations:
        return {**self._times(jobs), **dict.fromkeys(self.book.setups, 0), RELEASE: _NO_LINK}

    def _rest_of_lots(self, state: State, jobs: Ints) -> Ints:
        if self._powers is None:
            return self._part_by_part(state, jobs)
        before = as_table(state)
        after: Ints = self._powers[0].take(jobs, axis=1) + before[0]
        for links, times in zip(self._powers[1:], before[1:], strict=True):
            np.maximum(after, links.take(jobs, axis=1) + times, out=after)
        if self._all_up is not None:
            begin = state["D_a"][-1]
            end = after.max(axis=0)
            uptime = self._all_up.uptime(end) - self._all_up.uptime(begin)
            if len(stopped := np.flatnonzero(uptime < end - begin)):
                after[:, stopped] = self._part_by_part(some_runs(state, stopped), jobs[stopped])
        return after

    def _part_by_part(self, state: State, jobs: Ints) -> Ints:
        """The smallest lots come first, and each run drops out when its lot is done."""
        by_size = np.argsort(self.book.quantity[jobs], kind="stable")
        jobs = jobs[by_size]
        state = some_runs(state, by_size)
        finished = []
        done = 1
        for size, runs in zip(
            *np.unique(self.book.quantity[jobs], return_counts=True), strict=True
        ):
            times = self._times_of_later_parts(jobs)
            for _ in range(size - done):
                self.stepper.step(state, times)
            done = size
            finished.append(as_table(some_runs(state, slice(runs))))
            state = some_runs(state, slice(runs, None))
            jobs = jobs[runs:]
        return np.hstack(finished)[:, np.argsort(by_size)]

    @cached_property
    def _powers(self) -> Ints | None:
        """``[old, new, job]``: the longest way from a row of the state to one after the lot."""
        size = self.stepper.state_size
        count = len(self.scenario)
        if count * size**3 > _MOST_WORK_ON_POWERS:
            return None
        identity = np.where(np.eye(size, dtype=np.bool_), 0, _NO_LINK)
        power = identity[:, :, None].repeat(count, axis=2)
        state = as_state(power.reshape(size, -1), self.stepper.start(0))
        always_up = Stepper(self.scenario.without(frozenset({DOWNTIME})))
        always_up.step(state, self._times_of_later_parts(np.tile(np.arange(count), size)))
        square = as_table(state).reshape(size, size, count).transpose(1, 0, 2).copy()
        left = self.book.quantity - 1
        while left.any():
            power = np.where(left & 1, _one_after_the_other(power, square), power)
            left = left >> 1
            square = np.where(left > 0, _one_after_the_other(square, square), square)
        return power


def _one_after_the_other(first: Ints, second: Ints) -> Ints:
    product = np.full_like(first, _NO_LINK)
    for between in range(len(first)):
        np.maximum(product, first[:, between, None] + second[between], out=product)
    product[product < 0] = _NO_LINK
    return product
