"""The rules on one run. Arrays have an entry for each position in the sequence."""

from array import array
from collections.abc import Mapping
from typing import Any

import numpy as np

from cellsim.model.route import RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.rules.table import FROM_BB_ON, RELEASE, Term, finish_of, rules_of
from cellsim.rules.uptime import uptime_clocks

Columns = Mapping[str, Ints]


class Recurrences:
    """One cell's rules. ``durations`` has each operation's time, and any release, by position."""

    def __init__(self, scenario: Scenario, random: bool = False) -> None:
        self.rules = rules_of(scenario, random)
        self.finish = finish_of(self.rules)
        self.clocks = uptime_clocks(scenario)
        self._start = scenario.start_state
        self.waiting_count = scenario.book.waiting_count

    def instants(self, durations: Columns) -> dict[str, Ints]:
        """Work out every instant of every part, one part after another."""
        count = len(durations["pa"])
        # Each column begins with the parts before the first, as far back as any term reaches.
        reach = max(term.back for terms in self.rules.values() for term in terms)
        ahead = min(reach, count + max(map(len, self._start.earlier.values()), default=0))
        columns = {name: array("q", self._start.last_instants(name, ahead)) for name in self.rules}

        def looked_up(term: Term) -> tuple[Any, int, Any, Any]:
            """All that a term needs, found once rather than for each of a million parts."""
            if term.instant == RELEASE:
                return durations[RELEASE].data, 0, None, None
            if not term.work:
                return columns[term.instant], ahead - term.back, None, None
            after = self.clocks[RESOURCE_OF_WORK[term.work]].after_one
            return columns[term.instant], ahead - term.back, after, durations[term.work].data

        rules = [
            (columns[name], [looked_up(term) for term in terms if term.back <= ahead])
            for name, terms in self.rules.items()
        ]
        of_waiting_parts = [
            (column, terms if name in FROM_BB_ON else [])
            for name, (column, terms) in zip(self.rules, rules, strict=True)
        ]
        for position in range(count):
            for column, terms in of_waiting_parts if position < self.waiting_count else rules:
                latest = 0
                for earlier, offset, after, work in terms:
                    time = earlier[position + offset]
                    if after:
                        time = after(time, work[position])
                    if time > latest:
                        latest = time
                column.append(latest)
        return {name: np.frombuffer(each, dtype=np.int64)[ahead:] for name, each in columns.items()}

    def term_times(self, term: Term, instants: Columns, durations: Columns) -> Ints:
        """What one term comes to at each position of a finished run; -1 where it drops out."""
        times = durations[RELEASE] if term.instant == RELEASE else instants[term.instant]
        if term.work:
            times = self.clocks[RESOURCE_OF_WORK[term.work]].after(times, durations[term.work])
        missing = min(term.back, len(times))
        before = [self._start.instant(term.instant, term.back - at, -1) for at in range(missing)]
        return np.concatenate([np.array(before, dtype=np.int64), times[: len(times) - missing]])
