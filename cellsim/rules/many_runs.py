"""The recurrences on many runs at once, a position at a time."""

from typing import NamedTuple

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.scenario import Scenario
from cellsim.rules.uptime import uptime_clocks

MA_FREE, MB_FREE, _RETURNS = 0, 1, 2


class Instants(NamedTuple):
    """Those of one position that the next steps or the key figures need."""

    d_a: Ints
    t_a: Ints
    u: Ints
    r: Ints
    s_b: Ints
    f_b: Ints


class Stepper:
    """A state has a column for each run, and a row for each instant that the future needs."""

    def __init__(self, scenario: Scenario, jobs: int, uneven_trips: bool = False) -> None:
        self.scenario = scenario
        self.on_ma, self.on_agv, self.on_mb = (c.after for c in uptime_clocks(scenario).values())
        self._ba, self._bb = (
            None if places is None or places >= jobs else places
            for places in (scenario.ba, scenario.bb)
        )
        # Only then can one vehicle catch up with another.
        self._queues_in_lane = uneven_trips and scenario.agv_count > 1
        # Rings of the latest returns, departures from Ba, and starts on Mb; then the last arrival.
        self._departures = _RETURNS + scenario.agv_count
        self._starts = self._departures + (self._ba or 0)
        self.state_rows = self._starts + (self._bb or 0) + self._queues_in_lane

    def empty(self, count: int) -> Ints:
        """The state before the first job."""
        return np.zeros((self.state_rows, count), dtype=np.int64)

    def vehicle_row(self, position: int) -> int:
        """The row that says when the vehicle for this position is back."""
        return _RETURNS + position % self.scenario.agv_count

    def step(
        self, state: Ints, position: int, pa: Ints, t_ab: Ints | int, t_ba: Ints | int, pb: Ints
    ) -> Instants:
        """Add a job to each run, in place."""
        ba, bb, vehicle = self._ba, self._bb, self.vehicle_row(position)
        f_a = self.on_ma(state[MA_FREE], pa)
        t_a = np.maximum(f_a, state[vehicle])
        place = self._starts + position % bb if bb else MB_FREE
        if bb is not None and self.scenario.reserves:
            np.maximum(t_a, state[place], out=t_a)
        if ba:
            departure = self._departures + position % ba
            d_a = np.maximum(f_a, state[departure], out=f_a)
            state[departure] = t_a
        else:
            d_a = f_a if ba is None else t_a
        t_b = self.on_agv(t_a, t_ab)
        if self._queues_in_lane:
            state[-1] = np.maximum(t_b, state[-1], out=t_b)
        s_b = np.maximum(t_b, state[MB_FREE])
        u = t_b if bb is None else np.maximum(t_b, state[place], out=t_b)
        r = self.on_agv(u, t_ba)
        if self._queues_in_lane:
            np.maximum(r, state[self.vehicle_row(position - 1)], out=r)
        if bb:
            state[place] = s_b
        f_b = self.on_mb(s_b, pb)
        state[MA_FREE], state[vehicle], state[MB_FREE] = d_a, r, f_b
        return Instants(d_a, t_a, u, r, s_b, f_b)
