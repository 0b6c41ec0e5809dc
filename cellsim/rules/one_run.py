"""The rules on one run. Arrays have an entry for each position in the sequence."""

from array import array
from collections.abc import Mapping
from typing import Any

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.model.time.times import RESOURCE_OF_WORK
from cellsim.rules.table import RELEASE, Term, rules_of
from cellsim.rules.uptime import uptime_clocks

Columns = Mapping[str, Ints]


class Recurrences:
    """One cell's rules. ``durations`` has each operation's time, and any release, by position."""

    def __init__(self, scenario: Scenario, random: bool = False) -> None:
        self.rules = rules_of(scenario, random)
        self.clocks = uptime_clocks(scenario)

    def instants(self, durations: Columns) -> dict[str, Ints]:
        """Work out every instant of every part, one part after another."""
        columns = {instant: array("q") for instant in self.rules}
        known: dict[str, Any] = dict(columns)
        if RELEASE in durations:
            known[RELEASE] = durations[RELEASE].data

        def looked_up(term: Term) -> tuple[Any, int, Any, Any]:
            """All that a term needs, found once rather than for each of a million parts."""
            if not term.work:
                return known[term.instant], term.back, None, None
            after = self.clocks[RESOURCE_OF_WORK[term.work]].after_one
            return known[term.instant], term.back, after, durations[term.work].data

        rules = [(columns[name], list(map(looked_up, terms))) for name, terms in self.rules.items()]
        for position in range(len(durations["pa"])):
            for column, terms in rules:
                latest = 0
                for earlier, back, after, work in terms:
                    if position >= back:
                        time = earlier[position - back]
                        if after:
                            time = after(time, work[position - back])
                        if time > latest:
                            latest = time
                column.append(latest)
        return {name: np.frombuffer(column, dtype=np.int64) for name, column in columns.items()}

    def term_times(self, term: Term, instants: Columns, durations: Columns) -> Ints:
        """What one term comes to at each position of a finished run; -1 where it drops out."""
        times = durations[RELEASE] if term.instant == RELEASE else instants[term.instant]
        if term.work:
            times = self.clocks[RESOURCE_OF_WORK[term.work]].after(times, durations[term.work])
        missing = min(term.back, len(times))
        return np.concatenate([np.full(missing, -1), times[: len(times) - missing]])
