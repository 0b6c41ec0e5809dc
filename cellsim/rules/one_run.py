"""The rules on one run. Arrays have an entry for each position in the sequence."""

from array import array
from collections import defaultdict
from collections.abc import Mapping
from operator import add
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cellsim.model.jobs.itineraries import ITINERARY, ONLY_MACHINE, SKIPPED, Itinerary
from cellsim.model.route import RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.start_state import StartState
from cellsim.model.time.clock import Ints
from cellsim.rules.table import RELEASE, Term, counts_for, finish_of, rules_by_itinerary
from cellsim.rules.uptime import uptime_clocks

Columns = Mapping[str, Ints]


class Recurrences:
    """One cell's rules. ``durations`` has each operation's time, and any release, by position.

    Unless all parts pass through the whole cell, it has their itineraries too.
    """

    def __init__(self, scenario: Scenario, random: bool = False) -> None:
        self.by_itinerary = rules_by_itinerary(scenario, random)
        self.rules = self.by_itinerary[Itinerary.THROUGH]
        self.clocks = uptime_clocks(scenario)
        self.reach = max(term.back for terms in self.rules.values() for term in terms)
        self._start = scenario.start_state
        self._has_one_machine_jobs = scenario.book.has_one_machine_jobs

    def instants(self, durations: Columns) -> dict[str, Ints]:
        """Work out every instant of every part, one part after another.

        A part for one machine has ``SKIPPED`` for the instants of the other stages.
        """
        count = len(durations["pa"])
        # Each column begins with the parts before the first, as far back as any term reaches.
        ahead = min(self.reach, count + max(map(len, self._start.earlier.values()), default=0))
        counted = {name: array("q", self._start.last_instants(name, ahead)) for name in self.rules}
        columns = {
            itinerary: {
                name: counted[name] if counts_for(name, itinerary) else array("q") for name in rules
            }
            for itinerary, rules in self.by_itinerary.items()
        }
        steps = {each: self._steps(each, columns[each], durations, ahead) for each in columns}
        itineraries = _itineraries_in(durations)
        for position, itinerary in enumerate(itineraries.data):
            for column, terms in steps[itinerary]:  # type: ignore[index]
                latest = 0
                for earlier, index, after, work in terms:
                    time = earlier[index]
                    if after:
                        time = after(time, work[position])
                    if time > latest:
                        latest = time
                column.append(latest)
        found = {name: np.frombuffer(each, np.int64)[ahead:] for name, each in counted.items()}
        if self._has_one_machine_jobs:
            return _by_position(found, columns, itineraries)
        return found

    def _steps(
        self, itinerary: Itinerary, columns: Mapping[str, Any], durations: Columns, ahead: int
    ) -> list[tuple[Any, list[Any]]]:
        """Each instant's column, and all that its terms need: found once, and not for each part."""
        done = set()  # the instants that the part itself has got by then

        def looked_up(term: Term) -> tuple[Any, int, Any, Any]:
            if term.instant == RELEASE:
                return [0], 0, add, durations[RELEASE].data
            index = -term.back - (term.instant in done)
            if not term.work:
                return columns[term.instant], index, None, None
            after = self.clocks[RESOURCE_OF_WORK[term.work]].after_one
            return columns[term.instant], index, after, durations[term.work].data

        steps = []
        for name, terms in self.by_itinerary[itinerary].items():
            steps.append((columns[name], [looked_up(term) for term in terms if term.back <= ahead]))
            done.add(name)
        return steps

    def finishes(self, instants: Columns, durations: Columns) -> Ints:
        """When each part is finished."""
        finishes = instants[finish_of(self.rules)]
        for itinerary in ONLY_MACHINE if self._has_one_machine_jobs else ():
            own = instants[finish_of(self.by_itinerary[itinerary])]
            finishes = np.where(durations[ITINERARY] == itinerary, own, finishes)
        return finishes

    def state_after(self, instants: Columns, durations: Columns) -> StartState:
        """What later parts need to know of these."""
        itineraries = _itineraries_in(durations)
        earlier = {
            name: instants[name][_is_counted(name, itineraries)][-self.reach :].tolist()
            for name in self.rules
        }
        return StartState(earlier)

    def positions_meant(self, term: Term, durations: Columns) -> Ints:
        """At each position, that of the part whose instant a term takes.

        The parts before the first count back from -1.
        """
        if not self._has_one_machine_jobs or not term.back:
            return np.arange(len(durations["pa"])) - term.back
        is_counted = _is_counted(term.instant, durations[ITINERARY])
        numbers = np.cumsum(is_counted) - is_counted - term.back
        positions = np.append(np.flatnonzero(is_counted), 0)
        return np.where(numbers < 0, numbers, positions[np.maximum(numbers, 0)])

    def term_times(self, term: Term, instants: Columns, durations: Columns) -> Ints:
        """What one term comes to at each position of a finished run; -1 where it drops out."""
        times = durations[RELEASE] if term.instant == RELEASE else instants[term.instant]
        if term.work:
            return self.clocks[RESOURCE_OF_WORK[term.work]].after(times, durations[term.work])
        if not term.back:
            return times
        before = np.array([-1, *self._start.earlier.get(term.instant, ())], dtype=np.int64)
        meant = np.maximum(self.positions_meant(term, durations), -len(before))
        return np.asarray(np.append(times, before)[meant])


def _itineraries_in(durations: Columns) -> Ints:
    through = np.broadcast_to(np.int64(Itinerary.THROUGH), len(durations["pa"]))
    return durations.get(ITINERARY, through)


def _is_counted(instant: str, itineraries: Ints) -> NDArray[np.bool_]:
    return np.asarray(np.array([counts_for(instant, each) for each in Itinerary])[itineraries])


def _by_position(
    counted: Columns, columns: Mapping[Itinerary, Mapping[str, Any]], itineraries: Ints
) -> dict[str, Ints]:
    """Spread the instants over all positions, from columns that only some parts are in."""
    instants: dict[str, Ints] = defaultdict(lambda: np.full(len(itineraries), SKIPPED))
    for name, times in counted.items():
        instants[name][_is_counted(name, itineraries)] = times
    for itinerary, own in columns.items():
        for name in own:
            if not counts_for(name, itinerary):
                instants[name][itineraries == itinerary] = own[name]
    return dict(instants)
