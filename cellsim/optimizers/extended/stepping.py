"""The recurrences on many sequences at once, a position at a time."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.equipment import Equipment
from cellsim.model.times import Times
from cellsim.theory import recurrences
from cellsim.theory.calendar import calendars

MA_FREE, MB_FREE, _RETURNS = 0, 1, 2


class Cell:
    """A state has a column for each sequence, and a row for each instant that the future needs."""

    def __init__(self, times: Times, equipment: Equipment) -> None:
        self.times, self.equipment = times, equipment
        self.on_ma, self.on_agv, self.on_mb = (c.after for c in calendars(equipment).values())
        self._ba, self._bb = (
            None if places is None or places >= len(times) else places
            for places in (equipment.ba, equipment.bb)
        )
        # Rings of the latest returns, departures from Ba, and starts on Mb.
        self._departures = _RETURNS + equipment.vehicles
        self._starts = self._departures + (self._ba or 0)
        self.state_rows = self._starts + (self._bb or 0)

    def __len__(self) -> int:
        return len(self.times)

    def value(self, order: Ints) -> int:
        """The makespan of one sequence."""
        return recurrences.makespan(self.times.in_order(order), self.equipment)

    def to_ticks(self, value: int) -> int:
        """Values are ticks already."""
        return value

    def empty(self, count: int) -> Ints:
        """The state before the first job."""
        return np.zeros((self.state_rows, count), dtype=np.int64)

    def vehicle_row(self, position: int) -> int:
        """The row that says when the vehicle for this position is back."""
        return _RETURNS + position % self.equipment.vehicles

    def advance(self, state: Ints, position: int, pa: Ints, pb: Ints) -> None:
        """Add a job to each sequence, in place."""
        ba, bb, vehicle = self._ba, self._bb, self.vehicle_row(position)
        f_a = self.on_ma(state[MA_FREE], pa)
        t_a = np.maximum(f_a, state[vehicle])
        place = self._starts + position % bb if bb else MB_FREE
        if bb is not None and self.equipment.reserves:
            np.maximum(t_a, state[place], out=t_a)
        if ba:
            departure = self._departures + position % ba
            np.maximum(f_a, state[departure], out=state[MA_FREE])
            state[departure] = t_a
        else:
            state[MA_FREE] = f_a if ba is None else t_a
        t_b = self.on_agv(t_a, self.times.t_ab)
        s_b = np.maximum(t_b, state[MB_FREE])
        unloaded = t_b if bb is None else np.maximum(t_b, state[place])
        state[vehicle] = self.on_agv(unloaded, self.times.t_ba)
        if bb:
            state[place] = s_b
        state[MB_FREE] = self.on_mb(s_b, pb)

    def makespans(self, orders: Ints) -> Ints:
        """The makespan of each column of job indices."""
        state = self.empty(orders.shape[1])
        for position, (pa, pb) in enumerate(
            zip(self.times.pa[orders], self.times.pb[orders], strict=True)
        ):
            self.advance(state, position, pa, pb)
        finishes: Ints = state[MB_FREE]
        return finishes

    def insertion_makespans(self, order: Ints, job: int) -> Ints:
        """The makespan with ``job`` at each of the ``len(order) + 1`` places."""
        at = np.arange(len(order) + 1)
        others = np.append(order, job)[at[:, None] - (at[:, None] > at)]
        return self.makespans(np.where(at[:, None] == at, job, others))
