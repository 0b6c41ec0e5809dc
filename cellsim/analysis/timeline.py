"""A timetable together with what explains its pauses: downtime, repairs, and the vehicle ahead."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.timetable import Timetable
from cellsim.model.trace import FAIL_AND_REPAIRED, Trace
from cellsim.rules.uptime import UptimeClock, uptime_clocks


@dataclass(frozen=True, eq=False)
class Unit:
    """One machine or vehicle.

    Attributes
    ----------
    positions
        The jobs that pass through it.
    repairs, stops
        A row of start and end for each repair; and the same merged with its downtime.
    clock
        Stands still in every stop.
    """

    number: int
    positions: slice
    repairs: Ints
    stops: Ints
    clock: UptimeClock


class Timeline:
    """What the key figures, the critical path and the pictures are made from.

    Attributes
    ----------
    at
        The nine instants, and ``out`` and ``back``: when each trip would have ended in a free lane.
    planned
        Each resource's clock with its downtime alone.
    """

    def __init__(
        self, timetable: Timetable, trace: Trace, day: Realization, scenario: Scenario
    ) -> None:
        self.timetable, self.scenario, self.planned = timetable, scenario, uptime_clocks(scenario)
        self.at = {**timetable.ticks, "out": timetable.ticks["T_b"], "back": timetable.ticks["R"]}
        if day.is_random:
            for name, start, trip in (("out", "T_a", "t_ab"), ("back", "U", "t_ba")):
                durations = day.operations[trip].durations
                self.at[name] = self.planned["AGV"].after(self.at[start], durations)
        self.units = {name: self._units(name, trace) for name in self.planned}

    def unit(self, resource: str, position: int) -> Unit:
        """The one that serves this position."""
        units = self.units[resource]
        return units[position % len(units)]

    def _units(self, resource: str, trace: Trace) -> list[Unit]:
        count = self.scenario.agv_count if resource == "AGV" else 1
        downtime = np.array(self.scenario.downtime_ticks[resource], dtype=np.int64).reshape(-1, 2)
        events = np.flatnonzero(np.isin(trace.steps, FAIL_AND_REPAIRED[resource]))
        owners, units = trace.positions[events] % count, []
        for number in range(count):
            repairs = trace.ticks[events[owners == number]].reshape(-1, 2)
            stops, clock = downtime, self.planned[resource]
            if len(repairs):
                clock = UptimeClock(stops := _merged(np.vstack([downtime, repairs])))
            units.append(Unit(number, slice(number, None, count), repairs, stops, clock))
        return units


def _merged(windows: Ints) -> Ints:
    starts, ends = np.sort(windows, axis=0).T
    apart = starts[1:] > ends[:-1]
    return np.column_stack([starts[np.append(True, apart)], ends[np.append(apart, True)]])
