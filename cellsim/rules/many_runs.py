"""The rules on many runs at once, a position at a time. Arrays have an entry for each run."""

from collections import deque
from collections.abc import Iterable, Mapping

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF
from cellsim.rules.table import rules_of
from cellsim.rules.uptime import uptime_clocks

# What later jobs need to know of earlier ones. state["R"][-2] is R of the last job but one.
State = dict[str, deque[Ints]]
Durations = Mapping[str, Ints | int]


class Stepper:
    """Adds one job after another to each of many runs of a cell."""

    def __init__(self, scenario: Scenario, random: bool = False) -> None:
        self.clocks = uptime_clocks(scenario)
        # A limit that the jobs can never reach would only take up memory.
        self._rules = {
            instant: [term for term in terms if not term.scarce or term.back < len(scenario)]
            for instant, terms in rules_of(scenario, random).items()
        }
        self._depths: dict[str, int] = {}
        for terms in self._rules.values():
            for term in terms:
                if term.back > self._depths.get(term.instant, 0):
                    self._depths[term.instant] = term.back
        self.state_size = sum(self._depths.values())

    def empty(self, runs: int) -> State:
        """The state before the first job."""
        start = np.zeros(runs, dtype=np.int64)
        return {instant: deque([start] * depth, depth) for instant, depth in self._depths.items()}

    def step(self, state: State, durations: Durations) -> dict[str, Ints]:
        """Add a job to each run, and return that job's instants."""
        now: dict[str, Ints] = {}
        for instant, terms in self._rules.items():
            for term in terms:
                time = state[term.instant][-term.back] if term.back else now[term.instant]
                if term.work:
                    time = self.clocks[RESOURCE_OF[term.work]].after(time, durations[term.work])
                now[instant] = np.maximum(now[instant], time) if instant in now else time
        for instant, earlier in state.items():
            earlier.append(now[instant])
        return now

    def makespans(self, runs: int, positions: Iterable[Durations]) -> Ints:
        """Take each run from an empty cell through all of its positions."""
        state = self.empty(runs)
        for durations in positions:
            self.step(state, durations)
        return state["F_b"][-1]


def some_runs(state: State, runs: Ints | slice) -> State:
    """The state of some of the runs. A run may be picked several times."""
    return {
        instant: deque([times[runs] for times in earlier], earlier.maxlen)
        for instant, earlier in state.items()
    }
