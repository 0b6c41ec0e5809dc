"""A timetable together with what explains its pauses: downtime, repairs, and the vehicle ahead."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.features import ONE_MACHINE_JOBS
from cellsim.model.jobs.itineraries import FREE, ITINERARY, SKIPPED, Itinerary, comes_to, travels
from cellsim.model.results.timetable import Timetable
from cellsim.model.results.trace import FAILURE, READY, Trace, numbers_of
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.model.time.downtime import merged
from cellsim.rules.activities import STAND_INS_BY_HAND, with_stand_ins
from cellsim.rules.one_run import Columns, Recurrences
from cellsim.rules.uptime import UptimeClock


@dataclass(frozen=True, eq=False)
class Server:
    """One machine, vehicle or timed station.

    Attributes
    ----------
    positions
        The positions in the sequence of the parts that pass through it.
    repairs, stops
        A row of start and end for each repair; and the same merged with its downtime.
    clock
        Stands still in every stop.
    """

    number: int
    positions: Ints
    repairs: Ints
    stops: Ints
    clock: UptimeClock


class Timeline:
    """What the key figures, the critical path and the pictures are made from.

    Attributes
    ----------
    at
        A column for each instant, and for the end of each operation's own work: ``t_ab done``.
        An entry means nothing unless its part comes to that stage, or it is its entry or finish.
    itineraries
        Those of the parts, by position.
    releases
        When each part's job is released; None if all are there from the start.
    planned
        Each resource's clock with its downtime alone.
    units
        Each resource's machine or vehicles.
    """

    def __init__(
        self,
        scenario: Scenario,
        trace: Trace,
        timetable: Timetable,
        durations: Columns,
        random: bool,
    ) -> None:
        self.timetable = timetable
        self.durations = durations
        self.recurrences = Recurrences(scenario, random)
        self.planned = self.recurrences.clocks
        self._on_shift = {
            name: UptimeClock(each) for name, each in scenario.stops.off_shift.items()
        }
        through = np.broadcast_to(np.int64(Itinerary.THROUGH), len(timetable))
        self.itineraries = durations.get(ITINERARY, through)
        self.at = dict(timetable.ticks)
        for instant, terms in self.recurrences.rules.items():
            self.at.setdefault(instant, np.broadcast_to(np.int64(SKIPPED), len(timetable)))
            for term in terms:
                if term.work and len(terms) > 1:
                    done = self.recurrences.term_times(term, self.at, durations)
                    self.at[f"{term.work} done"] = done
                elif term.work:
                    self.at[f"{term.work} done"] = self.at[instant]
        self.at = with_stand_ins(self.at)
        if ONE_MACHINE_JOBS in scenario.features:
            self._allow_for_parts_by_hand()
        self.has_setups = bool(scenario.book.setups)
        self.releases = None
        if scenario.book.has_releases:
            is_ready = trace.steps == READY
            self.releases = np.zeros(len(timetable), dtype=np.int64)
            self.releases[trace.positions[is_ready]] = trace.ticks[is_ready]
        only_one = np.broadcast_to(np.int64(0), len(timetable))
        self.unit_numbers = {
            stage.name: trace.vehicles if stage.is_vehicle else only_one
            for stage in scenario.route.resources
        }
        self.units = {name: self._units(name, scenario, trace) for name in scenario.resources}

    def _allow_for_parts_by_hand(self) -> None:
        at = self.at
        # Where no part travels, the trace has nothing of the stations.
        for instant, start in (("E", "S_a"), ("E_b", "S_b")):
            at[instant] = np.where(at[instant] == SKIPPED, at[start], at[instant])
        for itinerary, stand_ins in STAND_INS_BY_HAND.items():
            for instant, other in stand_ins.items():
                at[instant] = np.where(self.itineraries == itinerary, at[other], at[instant])
        for instant in FREE.values():
            (term,) = self.recurrences.rules[instant]
            at[instant] = at[term.instant]

    def travelling(self) -> Ints:
        """The positions of the parts that are not carried by hand."""
        return np.flatnonzero(travels(self.itineraries))

    def unit(self, resource: str, position: int) -> Server:
        """The machine or vehicle that served the part at this position."""
        return self.units[resource][int(self.unit_numbers[resource][position])]

    def off_shift_between(self, resource: str, start: int, end: int) -> int:
        """How long a resource is outside its own shifts between two instants."""
        clock = self._on_shift.get(resource)
        return clock.down_between(start, end) if clock else 0

    def _units(self, resource: str, scenario: Scenario, trace: Trace) -> list[Server]:
        numbers = self.unit_numbers[resource]
        events = np.flatnonzero(np.isin(trace.steps, numbers_of(resource, FAILURE)))
        owners = numbers[trace.positions[events]]
        units = []
        for number in range(scenario.route[resource].units):
            repairs = trace.ticks[events[owners == number]].reshape(-1, 2)
            stops = merged(np.vstack([scenario.downtime_ticks[resource], repairs]))
            positions = np.flatnonzero((numbers == number) & comes_to(resource, self.itineraries))
            units.append(Server(number, positions, repairs, stops, UptimeClock(stops)))
        return units
