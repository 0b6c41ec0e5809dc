"""The rules on many runs at once, a whole job at a time, however many parts it has.

Without downtime, a part's step only adds times and takes maxima. It is then a matrix in max-plus
algebra, and the rest of a lot is a power of that matrix, which is worked out once for each job.
"""

from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cellsim.model.jobs.itineraries import FREE, ITINERARY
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


class LotMatrices(NamedTuple):
    """Matrices by old instant, new instant and job, which take no account of downtime.

    ``rest`` is for all of a lot's parts after its first, and ``doubled[k]`` for 2**k full ones.
    """

    rest: Ints
    doubled: Ints


class JobStepper:
    """Adds one job after another to each of many runs of a cell, on nominal times."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.book = scenario.book
        self.stepper = Stepper(scenario)
        self._full_later_parts = self.book.parts - 1 - self.book.ends_in_a_short_tray
        stops = merged(np.vstack(list(scenario.downtime_ticks.values())))
        self._all_up = UptimeClock(stops) if len(stops) else None

    def step(self, state: State, previous: Ints, jobs: Ints) -> Ints:
        """Add a job to each run, and return when each is finished.

        ``previous`` has the jobs before, as ``OrderBook.previous_after`` gives them.
        """
        self._add_lots(state, jobs, self.book.before_jobs(previous, jobs))
        return self.stepper.finishes(state, self.book.itinerary[jobs])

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
        return self._all_up is None and self.lot_matrices is not None

    @cached_property
    def step_cost(self) -> int:
        """Roughly how many single parts' steps one job's is worth."""
        if not self.book.has_lots:
            return 1
        if self.skips_through_lots:
            return 2 + self.stepper.state_size**2 // 30
        return 2 + self.book.part_count // len(self.scenario)

    def _times(self, jobs: Ints, of_the_last_part: bool = False) -> Durations:
        ticks = self.scenario.times.last_part if of_the_last_part else self.scenario.ticks
        times: dict[str, Ints | int] = {"pa": ticks.pa[jobs], "pb": ticks.pb[jobs]}
        if self.book.has_one_machine_jobs:
            times[ITINERARY] = self.book.itinerary[jobs]
        return times | {"t_ab": ticks.t_ab, "t_ba": ticks.t_ba}

    def _times_of_later_parts(self, jobs: Ints, of_the_last_part: bool = False) -> Durations:
        nothing_before = {**dict.fromkeys(self.book.setups, 0), RELEASE: _NO_LINK}
        return {**self._times(jobs, of_the_last_part), **nothing_before}

    def _rest_of_lots(self, state: State, jobs: Ints) -> Ints:
        if self.lot_matrices is None:
            return self._part_by_part(state, jobs)
        before = as_table(state)
        powers = self.lot_matrices.rest
        after: Ints = powers[0].take(jobs, axis=1) + before[0]
        for links, times in zip(powers[1:], before[1:], strict=True):
            np.maximum(after, links.take(jobs, axis=1) + times, out=after)
        if self._all_up is not None:
            # No work on a later part begins before the first has left a machine.
            left = [state[name][-1] for name in ("D_a", *FREE.values()) if name in state]
            begin = np.min(left, axis=0)
            end = after.max(axis=0)
            uptime = self._all_up.uptime(end) - self._all_up.uptime(begin)
            if len(stopped := np.flatnonzero(uptime < end - begin)):
                after[:, stopped] = self._part_by_part(some_runs(state, stopped), jobs[stopped])
        return after

    def _part_by_part(self, state: State, jobs: Ints) -> Ints:
        table = self._full_parts(state, jobs)
        if len(short := np.flatnonzero(self.book.ends_in_a_short_tray[jobs])):
            state = as_state(table[:, short], state)
            self.stepper.step(state, self._times_of_later_parts(jobs[short], of_the_last_part=True))
            table[:, short] = as_table(state)
        return table

    def _full_parts(self, state: State, jobs: Ints) -> Ints:
        """The smallest lots come first, and each run drops out when its lot is done."""
        by_size = np.argsort(self._full_later_parts[jobs], kind="stable")
        jobs = jobs[by_size]
        state = some_runs(state, by_size)
        finished = []
        done = 0
        for size, runs in zip(
            *np.unique(self._full_later_parts[jobs], return_counts=True), strict=True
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
    def lot_matrices(self) -> LotMatrices | None:
        """Each entry is the longest way between two instants. None if they would take too long."""
        size = self.stepper.state_size
        if len(self.scenario) * size**3 > _MOST_WORK_ON_POWERS:
            return None
        jobs = np.arange(len(self.scenario))
        square = self._matrix(self._times_of_later_parts(jobs))[:-1]
        rest = _identity(size, len(self.scenario))
        doubled = []
        left = self._full_later_parts
        while left.any():
            doubled.append(square)
            rest = np.where(left & 1, max_plus_product(rest, square), rest)
            left = left >> 1
            square = np.where(left > 0, max_plus_product(square, square), square)
        if self.book.has_trays:
            last = self._matrix(self._times_of_later_parts(jobs, of_the_last_part=True))[:-1]
            rest = np.where(self.book.ends_in_a_short_tray, max_plus_product(rest, last), rest)
        return LotMatrices(rest, np.array(doubled, dtype=np.int64).reshape(-1, *rest.shape))

    def first_part_matrix(self, setups: Durations) -> Ints:
        """The matrix of each job's first part. A last row leads from time 0 over its release."""
        jobs = np.arange(len(self.scenario))
        return self._matrix({**self._times(jobs), **setups, RELEASE: self.book.release})

    def _matrix(self, durations: Durations) -> Ints:
        """One part's step, tried on states in which only one instant, or the release, counts."""
        size = self.stepper.state_size
        count = len(self.scenario)
        units = _identity(size + 1, count).reshape(size + 1, -1)
        state = as_state(units[:-1], self.stepper.start(0))
        tiled = {name: np.resize(each, units.shape[1]) for name, each in durations.items()}
        tiled[RELEASE] = np.maximum(tiled[RELEASE] + units[-1], _NO_LINK)
        self._always_up.step(state, tiled)
        matrix: Ints = as_table(state).reshape(size, size + 1, count).transpose(1, 0, 2).copy()
        matrix[matrix < 0] = _NO_LINK
        return matrix

    @cached_property
    def _always_up(self) -> Stepper:
        stepper = copy(self.stepper)
        stepper.clocks = dict.fromkeys(
            stepper.clocks, UptimeClock(np.empty((0, 2), dtype=np.int64))
        )
        return stepper


def _identity(size: int, count: int) -> Ints:
    return np.where(np.eye(size, dtype=np.bool_), 0, _NO_LINK)[:, :, None].repeat(count, axis=2)


def max_plus_product(first: Ints, second: Ints) -> Ints:
    """The matrices of two steps, one after the other."""
    product = np.full_like(first, _NO_LINK)
    for between in range(len(second)):
        np.maximum(product, first[:, between, None] + second[between], out=product)
    product[product < 0] = _NO_LINK
    return product
