"""The unbroken chain of work that sets the makespan, or the finish of any job."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cellsim.analysis.timeline import Server, Timeline
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted
from cellsim.model.route import MACHINE_OF_SETUP, RESOURCE_OF_WORK, ROUTE
from cellsim.model.time.clock import to_units
from cellsim.rules.table import Term, finish_of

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
    setup
        How much of it goes to set-ups.
    off_shift
        For how much of ``down`` the machine is outside its own shifts.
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
    setup: float = 0
    off_shift: float = 0

    def __str__(self) -> str:
        return self.in_words(self.resource)

    def in_words(self, name: str) -> str:
        """The leg, with its resource called by this name."""
        who = f"the {name}" if ROUTE[self.resource].is_vehicle else name
        if self.waited_for == "a place":
            who += " (blocked until then)"
        elif self.waited_for:
            who += f" (waiting for {self.waited_for} until then)"
        if self.first_job == self.last_job:
            return f"{who} with {shorten(self.first_job, 24)}"
        return f"{who} from {shorten(self.first_job, 24)} to {shorten(self.last_job, 24)}"


@dataclass(frozen=True)
class CriticalPath:
    """Legs that follow each other without a pause, up to the finish of one job.

    They begin at time 0, or at a job's release. ``str(path)`` says it in words.

    Attributes
    ----------
    job, for_other_jobs
        Whose finish it leads to, and how much of it passes before it reaches that job.
    """

    legs: tuple[Leg, ...]
    job: str = ""
    for_other_jobs: float = 0
    labels: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __str__(self) -> str:
        if not self.legs:
            return "not known for a cell of your own"
        first, last = self.legs[0], self.legs[-1]
        names = {leg.resource: leg.resource for leg in self.legs} | dict(self.labels)
        words = [f"{names[first.resource]} through {shorten(first.last_job, 24)}"]
        if first.start:
            words = [
                f"the release of {shorten(first.first_job, 24)}",
                first.in_words(names[first.resource]),
            ]
        if len(self.legs) == 1:
            return ", ".join(words)
        words += [
            leg.in_words(names[leg.resource]) for leg in self.legs[1:-1][: _LEGS_IN_WORDS - 2]
        ]
        if (more := len(self.legs) - _LEGS_IN_WORDS) > 0:
            words.append(counted(more, "more leg"))
        return ", ".join([*words, f"then {names[last.resource]}"])


@dataclass(slots=True)
class _Stretch:
    """A leg while it is being followed back. Each end is an instant of the part at a position."""

    resource: str
    unit: Server
    end: str
    last: int
    start: str = ""
    first: int = 0
    setup: int = 0
    waited_for: str | None = None


class CriticalPaths:
    """Finds the path to any job's finish."""

    def __init__(self, timeline: Timeline, labels: Mapping[str, str]) -> None:
        self._labels = labels
        self._timeline = timeline
        recurrences = timeline.recurrences
        self._latest = {
            itinerary: {
                name: _latest_terms(timeline, terms) for name, terms in rules.items() if terms
            }
            for itinerary, rules in recurrences.by_itinerary.items()
        }
        self._earlier_positions = {
            (term.instant, term.back): recurrences.positions_meant(term, timeline.durations).data
            for terms in recurrences.rules.values()
            for term in terms
            if term.back and len(recurrences.by_itinerary) > 1
        }

    def to_the_finish_of(self, lot: range) -> CriticalPath:
        """Walk back from the last of these positions, along the term that was the latest."""
        timeline = self._timeline
        itineraries: Any = timeline.itineraries.data
        numbers = {resource: each.data for resource, each in timeline.unit_numbers.items()}
        stretches: list[_Stretch] = []
        stretch = None
        position = lot[-1]
        instant = finish_of(timeline.recurrences.by_itinerary[itineraries[position]])
        reached = instant, position
        # A path begins at an instant that follows from no other.
        while position >= 0 and (latest := self._latest[itineraries[position]].get(instant)):
            terms, choices = latest
            term = terms[choices[position]]
            if term.scarce:
                stretches[-1].waited_for = term.waits_for
            setup = 0
            if term.work in MACHINE_OF_SETUP:
                setup = int(timeline.durations[term.work][position])
            if setup or (term.work and term.work not in MACHINE_OF_SETUP):
                resource = RESOURCE_OF_WORK[term.work]
                unit = timeline.units[resource][numbers[resource][position]]
                if stretch is None or stretch.unit is not unit or stretch.waited_for:
                    stretch = _Stretch(resource, unit, f"{term.work} done", position)
                    stretches.append(stretch)
                stretch.start = term.instant
                stretch.first = position
                stretch.setup += setup
                if position >= lot.start:
                    reached = term.instant, position
            instant = term.instant
            if term.back:
                earlier = self._earlier_positions.get((instant, term.back))
                position = earlier[position] if earlier else position - term.back
        legs = tuple(_leg(timeline, stretch) for stretch in reversed(stretches))
        begun = timeline.at[stretches[-1].start][stretches[-1].first]
        for_other_jobs = to_units(timeline.at[reached[0]][reached[1]] - begun)
        return CriticalPath(legs, timeline.timetable.jobs[lot.start], for_other_jobs, self._labels)


def _latest_terms(timeline: Timeline, own: Iterable[Term]) -> tuple[list[Term], memoryview]:
    """An instant's terms, and for each position the index of the latest.

    A tie goes to the resource's previous part, which keeps the path on one resource, and then to
    the term that the table lists first.
    """
    recurrences = timeline.recurrences
    terms = sorted(own, key=lambda term: term.waits_for not in ROUTE)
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
        setup=to_units(stretch.setup),
        off_shift=to_units(timeline.off_shift_between(stretch.resource, start, end)),
    )
