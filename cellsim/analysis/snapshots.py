"""What is where at one instant, once everything that happens at that instant has happened."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from cellsim.analysis.timeline import Timeline

PLACES = ("loading", "Ma", "Ba", "AGV", "Bb", "Mb", "unloading")
_MOVES_ON = ("S_a", "D_a", "T_a", "U", "S_b", "F_b")
_WORK = {"Ma": ("S_a", "F_a"), "Mb": ("S_b", "F_b")}


class Machine(NamedTuple):
    """How much of its job it has done, from 0 to 1, and its state in a word."""

    progress: float
    state: str


class Vehicle(NamedTuple):
    """Where it is, from 0 at Ba to 1 at Bb; its state in words; and its job's position, if any."""

    at: float
    state: str
    load: int | None


@dataclass(frozen=True)
class Snapshot:
    """``positions`` has, for each place, the positions in the sequence of the jobs there."""

    positions: Mapping[str, range]
    machines: Mapping[str, Machine]
    vehicles: tuple[Vehicle, ...]


class SnapshotReader:
    """Jobs never overtake, so each place holds a run of positions that bisection finds."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._at = timeline, timeline.at
        self._count, self._fleet = len(timeline.timetable), timeline.scenario.agv_count

    def at(self, ticks: int) -> Snapshot:
        """The floor at this instant."""
        edges = pairwise([self._count, *(self._passed(name, ticks) for name in _MOVES_ON), 0])
        held = {place: range(low, high) for place, (high, low) in zip(PLACES, edges, strict=True)}
        machines = {name: self._machine(name, held[name], ticks) for name in _WORK}
        return Snapshot(held, machines, tuple(self._vehicle(v, ticks) for v in range(self._fleet)))

    def _passed(self, instant: str, ticks: int) -> int:
        return int(self._at[instant].searchsorted(ticks, side="right"))

    def _done(self, resource: str, start: str, end: str, k: int, ticks: int) -> float:
        uptime = self._timeline.unit(resource, k).clock.uptime
        began, ends = (int(uptime(self._at[name][k])) for name in (start, end))
        return (int(uptime(ticks)) - began) / (ends - began) if ticks < self._at[end][k] else 1.0

    def _unless_stopped(self, resource: str, number: int, state: str, ticks: int) -> str:
        planned, own = (
            self._timeline.planned[resource],
            self._timeline.units[resource][number].clock,
        )
        for clock, stopped in ((planned, "down"), (own, "under repair")):
            if clock.uptime(ticks + 1) == clock.uptime(ticks):
                return stopped
        return state

    def _machine(self, name: str, held: range, ticks: int) -> Machine:
        done = self._done(name, *_WORK[name], held[0], ticks) if held else 0.0
        state = "idle" if not held else "blocked" if done == 1 else "working"
        return Machine(done, self._unless_stopped(name, 0, state, ticks))

    def _driven(self, start: str, own_end: str, end: str, k: int, ticks: int) -> float:
        """A vehicle gets no further than those ahead of it on the same trip."""
        ahead = range(min(k, self._passed(end, ticks)), k + 1)
        return min(self._done("AGV", start, own_end, each, ticks) for each in ahead)

    def _vehicle(self, number: int, ticks: int) -> Vehicle:
        last = self._passed("T_a", ticks) - 1
        k = last - (last - number) % self._fleet
        if k < 0 or ticks >= self._at["R"][k]:
            at, state, load = 0.0, "waiting", None
        elif ticks >= self._at["U"][k]:
            at, load = 1 - self._driven("U", "back", "R", k, ticks), None
            state = "returning empty"
        else:
            at, load = self._driven("T_a", "out", "T_b", k, ticks), k
            state = "blocked" if at == 1 else "loaded"
        return Vehicle(at, self._unless_stopped("AGV", number, state, ticks), load)
