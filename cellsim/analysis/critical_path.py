"""The unbroken chain of work that sets the makespan."""

from dataclasses import dataclass

import numpy as np

from cellsim.analysis.timeline import Timeline, Unit
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted
from cellsim.model.clock import to_units
from cellsim.model.times import RESOURCE_OF, RESOURCES
from cellsim.rules.table import Term

_LEGS_IN_WORDS = 5


@dataclass(frozen=True)
class Leg:
    """A stretch of the critical path on one resource, from one job to another.

    Attributes
    ----------
    down, repair
        For how much of it the resource is down, and for how much of that under repair.
    vehicle
        On the AGV, which vehicle, from 0.
    after_blocking, waited_for
        Whether it had to wait for the leg before it to free something, and what: ``"a place"``.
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
    waited_for: str | None = None

    def __str__(self) -> str:
        who = "the AGV" if self.resource == "AGV" else self.resource
        if self.waited_for == "a place":
            who += " (blocked until then)"
        elif self.waited_for:
            who += f" (waiting for {self.waited_for} until then)"
        if self.first_job == self.last_job:
            return f"{who} with {shorten(self.first_job, 24)}"
        return f"{who} from {shorten(self.first_job, 24)} to {shorten(self.last_job, 24)}"


@dataclass(frozen=True)
class CriticalPath:
    """Legs that follow each other without a pause from time 0 to the makespan.

    ``str(path)`` says it in words.
    """

    legs: tuple[Leg, ...]

    def __str__(self) -> str:
        opening = f"Ma through {shorten(self.legs[0].last_job, 24)}"
        between = list(map(str, self.legs[1:-1][: _LEGS_IN_WORDS - 2]))
        if (more := len(self.legs) - _LEGS_IN_WORDS) > 0:
            between.append(counted(more, "more leg"))
        return ", ".join([opening, *between, "then Mb"])


@dataclass(slots=True)
class _Stretch:
    """A leg while it is being followed back. Each end is an instant of the job at a position."""

    resource: str
    unit: Unit
    end: str
    last: int
    start: str = ""
    first: int = 0
    waited_for: str | None = None


def critical_path(timeline: Timeline) -> CriticalPath:
    """Walk back from the end, each time along the term of the rules that was the latest."""
    latest = {instant: _latest_terms(timeline, instant) for instant in timeline.recurrences.rules}
    numbers = {resource: each.data for resource, each in timeline.unit_numbers.items()}
    stretches: list[_Stretch] = []
    stretch = None
    instant = "F_b"
    position = len(timeline.timetable) - 1
    while position >= 0:
        terms, choices = latest[instant]
        term = terms[choices[position]]
        if term.work:
            resource = RESOURCE_OF[term.work]
            unit = timeline.units[resource][numbers[resource][position]]
            if stretch is None or stretch.unit is not unit or stretch.waited_for:
                stretch = _Stretch(resource, unit, instant, position)
                stretches.append(stretch)
            stretch.start = term.instant
            stretch.first = position
        elif term.scarce:
            stretches[-1].waited_for = term.waits_for
        instant = term.instant
        position -= term.back
    return CriticalPath(tuple(_leg(timeline, stretch) for stretch in reversed(stretches)))


def _latest_terms(timeline: Timeline, instant: str) -> tuple[list[Term], memoryview]:
    """An instant's terms, and for each position the index of the latest.

    A tie goes to the resource's previous job, which keeps the path on one resource, and then to the
    term that the table lists first.
    """
    recurrences = timeline.recurrences
    terms = sorted(recurrences.rules[instant], key=lambda term: term.waits_for not in RESOURCES)
    if len(terms) == 1:
        return terms, np.broadcast_to(np.uint8(0), len(timeline.timetable)).data
    times = [recurrences.term_times(term, timeline.at, timeline.durations) for term in terms]
    return terms, np.argmax(times, axis=0).astype(np.uint8).data


def _leg(timeline: Timeline, stretch: _Stretch) -> Leg:
    start = int(timeline.at[stretch.start][stretch.first])
    end = int(timeline.at[stretch.end][stretch.last])
    down = stretch.unit.clock.down_between(start, end)
    planned = timeline.planned[stretch.resource].down_between(start, end)
    return Leg(
        resource=stretch.resource,
        first_job=timeline.timetable.jobs[stretch.first],
        last_job=timeline.timetable.jobs[stretch.last],
        start=to_units(start),
        end=to_units(end),
        down=to_units(down),
        vehicle=stretch.unit.number,
        after_blocking=stretch.waited_for is not None,
        repair=to_units(down - planned),
        waited_for=stretch.waited_for,
    )
