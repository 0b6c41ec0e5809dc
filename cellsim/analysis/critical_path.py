"""The unbroken chain of work that sets the makespan."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cellsim.analysis.timeline import Timeline
from cellsim.messages.errors import shorten
from cellsim.model.clock import to_units
from cellsim.model.features import PAPER
from cellsim.model.timetable import Timetable

_LEGS_IN_WORDS = 5
_DRIVEN = {"T_b": "out", "R": "back"}

# A resource, its first and last position, its start and end, and whether blocking leads into it.
_Stretch = tuple[str, int, int, int, int, bool]


@dataclass(frozen=True)
class Leg:
    """A stretch of the critical path on one resource, from one job to another.

    Attributes
    ----------
    down, repair
        For how much of it the resource is down, and for how much of that under repair.
    vehicle
        On the AGV, which vehicle, from 0.
    after_blocking
        Whether it had to wait for the leg before it to free a place.
    """

    resource: str
    first_job: str
    last_job: str
    start: float
    end: float
    down: float = 0
    vehicle: int = 0
    after_blocking: bool = False
    repair: float = 0


@dataclass(frozen=True)
class CriticalPath:
    """Legs that follow each other without a pause from time 0 to the makespan.

    ``str(path)`` says it in words.
    """

    legs: tuple[Leg, ...]

    def __str__(self) -> str:
        opening = f"Ma through {shorten(self.legs[0].last_job, 24)}"
        between = list(map(_in_words, self.legs[1:-1][: _LEGS_IN_WORDS - 2]))
        if (more := len(self.legs) - _LEGS_IN_WORDS) > 0:
            between.append(f"{more:,} more leg{'s' * (more > 1)}")
        return ", ".join([opening, *between, "then Mb"])


def _in_words(leg: Leg) -> str:
    first, last = shorten(leg.first_job, 24), shorten(leg.last_job, 24)
    jobs = f"with {first}" if leg.first_job == leg.last_job else f"from {first} to {last}"
    who = "the AGV" if leg.resource == "AGV" else leg.resource
    return f"{who}{' (blocked until then)' * leg.after_blocking} {jobs}"


def critical_path(timeline: Timeline) -> CriticalPath:
    """Walk back from the end, each time to whatever held things up."""
    quick = timeline.scenario.uses_only(PAPER)
    stretches = papers_stretches(timeline.timetable) if quick else any_stretches(timeline)
    jobs, legs = timeline.timetable.jobs, []
    for resource, first, last, start, end, after_blocking in stretches:
        unit = timeline.unit(resource, first)
        down, planned = (
            end - start - int(clock.uptime(end) - clock.uptime(start))
            for clock in (unit.clock, timeline.planned[resource])
        )
        begins, ends, stopped, repair = map(to_units, (start, end, down, down - planned))
        names = jobs[first], jobs[last]
        legs.append(
            Leg(resource, *names, begins, ends, stopped, unit.number, after_blocking, repair)
        )
    return CriticalPath(tuple(legs))


def papers_stretches(timetable: Timetable) -> list[_Stretch]:
    """Along Mb to its last pause, then along the AGV to its last, with no loop over the jobs."""
    at = timetable.ticks
    k = _after_last_pause(at["S_b"][1:] > at["F_b"][:-1])
    i = _after_last_pause(at["T_a"][1 : k + 1] > at["R"][:k])
    return [
        ("Ma", 0, i, 0, int(at["F_a"][i]), False),
        ("AGV", i, k, int(at["T_a"][i]), int(at["T_b"][k]), False),
        ("Mb", k, len(timetable) - 1, int(at["S_b"][k]), int(at["F_b"][-1]), False),
    ]


def _after_last_pause(paused: np.typing.NDArray[np.bool_]) -> int:
    pauses = np.flatnonzero(paused)
    return int(pauses[-1]) + 1 if len(pauses) else 0


def any_stretches(timeline: Timeline) -> list[_Stretch]:
    """The same for any cell, where blocking can lead the path upstream again."""
    found: list[_Stretch] = []
    for piece in _pieces_backwards(timeline):
        resource, first, _, start, _, after_blocking = piece
        unit = timeline.unit(resource, first)
        if found and timeline.unit(*found[-1][:2]) is unit and not found[-1][5]:
            _, _, last, _, end, _ = found.pop()
            piece = resource, first, last, start, end, after_blocking
        found.append(piece)
    return found[::-1]


def _pieces_backwards(timeline: Timeline) -> Iterator[_Stretch]:
    at, scenario = {name: column.data for name, column in timeline.at.items()}, timeline.scenario
    ba, bb, fleet = scenario.ba or 0, scenario.bb or 0, scenario.agv_count

    def before_mb(k: int) -> tuple[str, int]:
        return ("F_b", k - 1) if k and at["S_b"][k] == at["F_b"][k - 1] else ("T_b", k)

    def place_in_bb(k: int) -> tuple[str, int]:
        return before_mb(k - bb) if bb else ("F_b", k - 1)

    def before_leaving(k: int) -> tuple[tuple[str, int], bool]:
        if k >= fleet and at["T_a"][k] == at["R"][k - fleet]:
            return ("R", k - fleet), False
        return (("F_a", k), False) if at["T_a"][k] == at["F_a"][k] else (place_in_bb(k), True)

    instant, k = "F_b", len(timeline.timetable) - 1
    while k >= 0:
        while instant in _DRIVEN and at[_DRIVEN[instant]][k] < at[instant][k]:
            k -= 1  # it only followed the vehicle ahead
        if instant == "F_b":
            resource, start, cause, blocked = "Mb", "S_b", before_mb(k), False
        elif instant == "T_b":
            resource, start, (cause, blocked) = "AGV", "T_a", before_leaving(k)
        elif instant == "R":
            resource, start, blocked = "AGV", "U", at["U"][k] > at["T_b"][k]
            cause = place_in_bb(k) if blocked else ("T_b", k)
        else:
            resource, start, blocked = "Ma", "S_a", k > 0 and at["S_a"][k] > at["F_a"][k - 1]
            cause = before_leaving(k - 1 - ba)[0] if blocked else ("F_a", k - 1)
        yield resource, k, k, at[start][k], at[instant][k], blocked
        instant, k = cause
