"""What is where at one instant, once everything that happens at that instant has happened."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cellsim.analysis.timeline import Server, Timeline
from cellsim.model.stage import Span
from cellsim.rules.activities import (
    DRIVING_EMPTY,
    IN_THE_CELL,
    SETTING_UP,
    STAY_AT_A_STATION,
    STAYS,
    WORKING,
)

PLACES = ("loading", *STAYS, "unloading")


class MachineState(NamedTuple):
    """How much of its job a machine has done, from 0 to 1, and its state in a word."""

    progress: float
    state: str


class VehicleState(NamedTuple):
    """Where a vehicle is, from 0 at Ba to 1 at Bb; its state in words; and its job's position."""

    at: float
    state: str
    load: int | None


@dataclass(frozen=True)
class Snapshot:
    """``positions`` has, for each place, the positions in the sequence of the jobs there.

    Of those at the loading station, only ``released`` have arrived yet. A timed station is among
    the ``machines``.
    """

    positions: Mapping[str, range]
    released: Sequence[int]
    machines: Mapping[str, MachineState]
    vehicles: tuple[VehicleState, ...]

    @property
    def work_in_process(self) -> int:
        """How many parts are in the cell."""
        return sum(len(self.positions[place]) for place in STAYS)


def snapshot(timeline: Timeline, ticks: int) -> Snapshot:
    """The cell at one instant. Jobs never overtake, so each place holds a run of positions."""
    moment = _Moment(timeline, ticks)
    moves_on = [*(enter for enter, _ in STAYS.values()), IN_THE_CELL[1]]
    edges = pairwise([len(timeline.timetable), *map(moment.parts_past, moves_on), 0])
    held = {place: range(low, high) for place, (high, low) in zip(PLACES, edges, strict=True)}
    machines = {name: moment.machine(name, held[name]) for name in ("Ma", "Mb")}
    for station in STAY_AT_A_STATION.keys() & timeline.units.keys():
        machines[station] = moment.machine(station, held[STAY_AT_A_STATION[station]])
    released: Sequence[int] = held["loading"]
    if timeline.releases is not None:
        first = held["loading"].start
        released = (first + np.flatnonzero(timeline.releases[first:] <= ticks)).tolist()
    return Snapshot(held, released, machines, tuple(map(moment.vehicle, timeline.units["AGV"])))


@dataclass(frozen=True)
class _Moment:
    timeline: Timeline
    ticks: int

    def parts_past(self, instant: str) -> int:
        return int(self.timeline.at[instant].searchsorted(self.ticks, side="right"))

    def machine(self, name: str, held: range) -> MachineState:
        progress = 0.0
        state = "idle"
        # The first part that has not started here is the only one that it can be setting up for.
        coming = self.parts_past(WORKING[name][0])
        setup = SETTING_UP.get(name)
        if setup and self.parts_past(setup[1]) <= coming < self.parts_past(setup[0]):
            progress = self._progress(name, setup, coming)
            state = "setting up"
        elif held:
            progress = self._progress(name, WORKING[name], held[0])
            state = "blocked" if progress == 1 else "working"
        return MachineState(progress, self._stop(name, self.timeline.units[name][0]) or state)

    def vehicle(self, unit: Server) -> VehicleState:
        stop = self._stop("AGV", unit)
        trips_begun = int(unit.positions.searchsorted(self.parts_past("T_a")))
        position = int(unit.positions[trips_begun - 1]) if trips_begun else -1
        if position < self.parts_past("R"):
            return VehicleState(0.0, stop or "waiting", None)
        if position < self.parts_past("U"):
            driven = self._driven(DRIVING_EMPTY, "R", position)
            return VehicleState(1 - driven, stop or "returning empty", None)
        driven = self._driven(WORKING["AGV"], "T_b", position)
        return VehicleState(driven, stop or ("blocked" if driven == 1 else "loaded"), position)

    def _progress(self, resource: str, span: Span, position: int) -> float:
        start, end = (self.timeline.at[instant][position] for instant in span)
        if self.ticks >= end:
            return 1.0
        uptime = self.timeline.unit(resource, position).clock.uptime
        return int(uptime(self.ticks) - uptime(start)) / int(uptime(end) - uptime(start))

    def _driven(self, trip: Span, arrival: str, position: int) -> float:
        """A vehicle gets no further than those ahead of it on the same trip."""
        on_the_way = range(min(position, self.parts_past(arrival)), position + 1)
        return min(self._progress("AGV", trip, each) for each in on_the_way)

    def _stop(self, resource: str, unit: Server) -> str | None:
        if self.timeline.off_shift_between(resource, self.ticks, self.ticks + 1):
            return "off shift"
        if self.timeline.planned[resource].down_between(self.ticks, self.ticks + 1):
            return "down"
        return "under repair" if unit.clock.down_between(self.ticks, self.ticks + 1) else None
