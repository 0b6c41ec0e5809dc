"""The rules on many runs at once, a position at a time. Arrays have an entry for each run."""

from collections import deque
from collections.abc import Mapping
from functools import reduce
from itertools import islice
from typing import Any

import numpy as np

from cellsim.model.jobs.itineraries import FREE, ITINERARY, ONLY_MACHINE, Itinerary
from cellsim.model.route import RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.start_state import StartState
from cellsim.model.time.clock import Ints
from cellsim.rules.table import counts_for, finish_of, rules_by_itinerary
from cellsim.rules.uptime import uptime_clocks

# What later parts need to know of earlier ones. state["R"][-2] is R of the last part but one.
State = dict[str, deque[Ints]]
Durations = Mapping[str, Ints | int]
# Among the instants that a step gives: when its part is finished.
FINISH = "finish"


class Stepper:
    """Adds one part after another to each of many runs of a cell."""

    def __init__(self, scenario: Scenario, random: bool = False, endless: bool = False) -> None:
        self.clocks = uptime_clocks(scenario)
        self._start_state = scenario.start_state
        ahead = max(map(len, self._start_state.earlier.values()), default=0)
        parts = np.inf if endless else scenario.book.part_count + ahead
        # A limit that the parts can never reach would only take up memory.
        self.by_itinerary = {
            itinerary: {
                instant: [term for term in terms if not term.scarce or term.back < parts]
                for instant, terms in rules.items()
            }
            for itinerary, rules in rules_by_itinerary(scenario, random).items()
        }
        self.rules = self.by_itinerary[Itinerary.THROUGH]
        self._finish_of = {each: finish_of(rules) for each, rules in self.by_itinerary.items()}
        # The instants of which one is the last of any run.
        self.ends = [name for name in self.rules if name in (finish_of(self.rules), *FREE.values())]
        self._station_ticks = scenario.station_ticks
        self._depths: dict[str, int] = {}
        for terms in self.rules.values():
            for term in terms:
                if term.back > self._depths.get(term.instant, 0):
                    self._depths[term.instant] = term.back
        self.state_size = sum(self._depths.values())
        self._counted = {
            itinerary: [instant for instant in self._depths if counts_for(instant, itinerary)]
            for itinerary in self.by_itinerary
        }

    def start(self, runs: int, given: StartState | None = None) -> State:
        """The state of so many runs before their first part: the scenario's, unless it is given."""
        start = given or self._start_state
        state = {}
        for instant, depth in self._depths.items():
            times = start.last_instants(instant, depth)
            shared = {time: np.full(runs, time, dtype=np.int64) for time in set(times)}
            state[instant] = deque(map(shared.__getitem__, times), depth)
        return state

    def step(self, state: State, durations: Durations) -> dict[str, Ints]:
        """Add a part to each run, and return its instants and its ``FINISH``.

        If the runs' parts differ in their itineraries, it returns only the latter.
        """
        itinerary: Any = durations.get(ITINERARY, Itinerary.THROUGH)
        if isinstance(itinerary, np.ndarray):
            counts = np.bincount(itinerary, minlength=len(Itinerary))
            kinds = [each for each in Itinerary if counts[each]]
            if len(kinds) > 1:
                return self._mixed_step(
                    state, durations, {each: itinerary == each for each in kinds}
                )
            itinerary = kinds[0] if kinds else Itinerary.THROUGH
        now = self.instants(state, durations, itinerary)
        for instant in self._counted[itinerary]:
            state[instant].append(now[instant])
        now[FINISH] = now[self._finish_of[itinerary]]
        return now

    def _mixed_step(
        self, state: State, durations: Durations, runs_of: Mapping[Itinerary, Any]
    ) -> dict[str, Ints]:
        """Step all runs by each itinerary in turn, and let each run keep its own outcome."""
        before = {instant: earlier.copy() for instant, earlier in state.items()}
        finishes: Any = 0
        for itinerary, runs in runs_of.items():
            now = self.instants(before, durations, itinerary)
            finishes = np.where(runs, now[self._finish_of[itinerary]], finishes)
            for instant in self._counted[itinerary]:
                moved_up = [*before[instant], now[instant]][1:]
                rows = zip(moved_up, state[instant], strict=True)
                state[instant].extend([np.where(runs, new, old) for new, old in rows])
        return {FINISH: finishes}

    def instants(
        self, state: State, durations: Durations, itinerary: Itinerary = Itinerary.THROUGH
    ) -> dict[str, Ints]:
        """The instants of the next part. One that stands among the durations comes no sooner."""
        now: dict[str, Any] = {**self._station_ticks, **durations}
        for instant, terms in self.by_itinerary[itinerary].items():
            if not terms:
                now[instant] = np.zeros_like(self.makespans(state))
            for term in terms:
                time = state[term.instant][-term.back] if term.back else now[term.instant]
                if term.work:
                    time = self.clocks[RESOURCE_OF_WORK[term.work]].after(time, now[term.work])
                now[instant] = np.maximum(now[instant], time) if instant in now else time
        return now

    def finishes(self, state: State, itineraries: Ints) -> Ints:
        """When each run's last part is finished, which has the run's entry of ``itineraries``."""
        finishes = state[self._finish_of[Itinerary.THROUGH]][-1]
        for itinerary in self.by_itinerary.keys() & ONLY_MACHINE.keys():
            own = state[self._finish_of[itinerary]][-1]
            finishes = np.where(itineraries == itinerary, own, finishes)
        return finishes

    def makespans(self, state: State) -> Ints:
        """When all of each run's parts so far are finished."""
        return reduce(np.maximum, (state[instant][-1] for instant in self.ends))


def some_runs(state: State, runs: Ints | slice) -> State:
    """The state of some of the runs. A run may be picked several times."""
    return {
        instant: deque([times[runs] for times in earlier], earlier.maxlen)
        for instant, earlier in state.items()
    }


def as_table(state: State) -> Ints:
    """A state as one array, with a column for each run."""
    return np.array([times for earlier in state.values() for times in earlier])


def as_state(table: Ints, like: State) -> State:
    """The reverse of ``as_table``."""
    rows = iter(table)
    return {name: deque(islice(rows, len(each)), len(each)) for name, each in like.items()}
