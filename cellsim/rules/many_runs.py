"""The rules on many runs at once, a position at a time. Arrays have an entry for each run."""

from collections import deque
from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from cellsim.model.route import RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.start_state import StartState
from cellsim.model.time.clock import Ints
from cellsim.rules.table import FROM_BB_ON, finish_of, rules_of
from cellsim.rules.uptime import uptime_clocks

# What later parts need to know of earlier ones. state["R"][-2] is R of the last part but one.
State = dict[str, deque[Ints]]
Durations = Mapping[str, Ints | int]


class Stepper:
    """Adds one part after another to each of many runs of a cell."""

    def __init__(self, scenario: Scenario, random: bool = False, endless: bool = False) -> None:
        self.clocks = uptime_clocks(scenario)
        self._start_state = scenario.start_state
        ahead = max(map(len, self._start_state.earlier.values()), default=0)
        parts = np.inf if endless else scenario.book.part_count + ahead
        # A limit that the parts can never reach would only take up memory.
        self.rules = {
            instant: [term for term in terms if not term.scarce or term.back < parts]
            for instant, terms in rules_of(scenario, random).items()
        }
        self.finish = finish_of(self.rules)
        self._station_ticks = scenario.station_ticks
        self._depths: dict[str, int] = {}
        for terms in self.rules.values():
            for term in terms:
                if term.back > self._depths.get(term.instant, 0):
                    self._depths[term.instant] = term.back
        self.state_size = sum(self._depths.values())

    def start(self, runs: int, given: StartState | None = None) -> State:
        """The state of so many runs before their first part: the scenario's, unless it is given."""
        start = given or self._start_state
        state = {}
        for instant, depth in self._depths.items():
            times = start.last_instants(instant, depth)
            shared = {time: np.full(runs, time, dtype=np.int64) for time in set(times)}
            state[instant] = deque(map(shared.__getitem__, times), depth)
        return state

    def step(self, state: State, durations: Durations, is_waiting: bool = False) -> dict[str, Ints]:
        """Add a part to each run, and return its instants. It may wait in Bb from the start."""
        now = self.instants(state, durations, is_waiting)
        for instant, earlier in state.items():
            earlier.append(now[instant])
        return now

    def instants(
        self, state: State, durations: Durations, is_waiting: bool = False
    ) -> dict[str, Ints]:
        """The instants of the next part. One that stands among the durations comes no sooner."""
        now: dict[str, Any] = {**self._station_ticks, **durations}
        for instant, terms in self.rules.items():
            if is_waiting and instant not in FROM_BB_ON:
                now[instant] = np.zeros_like(state[self.finish][-1])
                continue
            for term in terms:
                time = state[term.instant][-term.back] if term.back else now[term.instant]
                if term.work:
                    time = self.clocks[RESOURCE_OF_WORK[term.work]].after(time, now[term.work])
                now[instant] = np.maximum(now[instant], time) if instant in now else time
        return now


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
