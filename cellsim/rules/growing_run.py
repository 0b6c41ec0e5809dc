"""The rules on one endless run, in which each next part is chosen only when its turn has come."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.rules.table import finish_of, rules_of


class GrowingRun:
    """For a cell without downtime. A part's durations are a list, in the order of ``works``.

    That list ends in a 0, for the terms that have no work.
    """

    def __init__(self, cell: Scenario, works: Sequence[str]) -> None:
        rules = rules_of(cell, random=True)
        self.finish = finish_of(rules)
        self._depth = max(term.back for terms in rules.values() for term in terms)
        self._columns = {name: cell.start_state.last_instants(name, self._depth) for name in rules}
        self._rules: list[tuple[list[int], list[tuple[list[int], int, int]]]] = []
        done = set()  # the instants that a part has got by then
        for instant, terms in rules.items():
            looked_up = [
                (
                    self._columns[term.instant],
                    -term.back - (term.instant in done),
                    works.index(term.work) if term.work else -1,
                )
                for term in terms
            ]
            self._rules.append((self._columns[instant], looked_up))
            done.add(instant)

    def next_entry(self) -> int:
        """When the next part could enter the cell."""
        return max([earlier[index] for earlier, index, _ in self._rules[0][1]])

    def add(self, durations: Sequence[int], release: int) -> None:
        """Work out the instants of one more part."""
        latest = release
        for column, terms in self._rules:
            for earlier, index, work in terms:
                time = earlier[index] + durations[work]
                if time > latest:
                    latest = time
            column.append(latest)
            latest = 0

    def short_of(self, instant: str, time: int) -> int:
        """How many of the parts so far have not reached an instant by this time."""
        column = self._columns[instant]
        return len(column) - bisect_right(column, time)

    def take(self, count: int) -> dict[str, Ints]:
        """The instants of the last parts. Those that have left the cell are then forgotten."""
        instants = {name: np.array(each[-count:]) for name, each in self._columns.items()}
        kept = max(self._depth, self.short_of(self.finish, self.next_entry()))
        for column in self._columns.values():
            del column[:-kept]
        return instants
