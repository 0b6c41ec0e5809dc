"""A resource's own clock, which stands still while it is down."""

from bisect import bisect_left
from functools import cached_property
from typing import Any

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints


class UptimeClock:
    """Turns instants into the uptime before them, and back. A window is a row of start and end."""

    def __init__(self, windows: Ints) -> None:
        starts, ends = windows.T
        self._always_up = not len(windows)
        self._starts = starts
        self._ends = np.append(0, ends)
        self._down_before = np.append(0, np.cumsum(ends - starts))
        self._uptime_at_stops = starts - self._down_before[:-1]

    @cached_property
    def _lists(self) -> list[list[int]]:
        tables = self._starts, self._ends, self._down_before, self._uptime_at_stops
        return [table.tolist() for table in tables]

    def uptime(self, instants: Any) -> Any:
        """The time that the resource was up before each instant."""
        if self._always_up:
            return instants
        begun = self._starts.searchsorted(instants)
        return np.maximum(instants, self._ends[begun]) - self._down_before[begun]

    def down_between(self, start: int, end: int) -> int:
        """How long the resource is down between two instants."""
        return end - start - int(self.uptime(end) - self.uptime(start))

    def after(self, starts: Ints, work: Ints | int) -> Ints:
        """When each piece of work ends. Work that ends as a window opens is done."""
        if self._always_up:
            return starts + work
        uptime = self.uptime(starts) + work
        ends: Ints = uptime + self._down_before[self._uptime_at_stops.searchsorted(uptime)]
        return np.maximum(starts, ends)

    def after_one(self, start: int, work: int) -> int:
        """When one piece of work ends. On plain integers that is ten times quicker."""
        if self._always_up or not work:
            return start + work
        starts, ends, down_before, uptime_at_stops = self._lists
        begun = bisect_left(starts, start)
        uptime = max(start, ends[begun]) - down_before[begun] + work
        return uptime + down_before[bisect_left(uptime_at_stops, uptime)]


def uptime_clocks(scenario: Scenario) -> dict[str, UptimeClock]:
    """The clocks of Ma, the AGV and Mb, which stand still in their planned downtime."""
    return {name: UptimeClock(windows) for name, windows in scenario.downtime_ticks.items()}
