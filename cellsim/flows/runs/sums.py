"""What is added up as a flow runs. Each of its figures is one sum divided by another."""

import numpy as np

from cellsim.flows.runs.passages import Passage, Runs
from cellsim.model.route import RESOURCE_OF
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Floats, Ints
from cellsim.rules.activities import (
    ACTIVITIES,
    IN_THE_CELL,
    LEVELS,
    OCCUPIED,
    has_state,
    time_budget,
    time_by_state,
    with_stand_ins,
)
from cellsim.rules.table import finish_of

STATES = {
    resource: (
        "busy",
        *(state for state in ("setup", "blocked") if has_state(resource, state)),
        "starved",
        "down",
    )
    for resource in ACTIVITIES
}
# Each resource has its own clock, since one that cannot keep up falls ever further behind.
SHARES = {
    f"{resource.lower()}.{state}": (f"{resource} {state}", f"{resource} time")
    for resource, states in STATES.items()
    for state in states
}
RATIOS = {
    "throughput": ("parts", "time"),
    "flow_time": ("in wip", "pieces"),
    "lead_time": ("lead time", "jobs"),
    "pallet_cycle": ("pallet time", "parts"),
    "wip": ("in wip", "time"),
    "lateness": ("lateness", "dated jobs"),
    "tardiness": ("tardiness", "dated jobs"),
    "on_time": ("jobs on time", "dated jobs"),
    "ba.mean": ("in ba", "Ma time"),
    "bb.mean": ("in bb", "Mb time"),
    **SHARES,
}
SUMS = tuple(dict.fromkeys(name for ratio in RATIOS.values() for name in ratio))

_COUNTS = ("parts", "pieces", "jobs", "dated jobs", "jobs on time")
_SCALES = np.array([[1 if name in _COUNTS else TICKS_PER_UNIT] for name in SUMS])


def figures_in(cell: Scenario) -> list[str]:
    """The names of ``RATIOS``, without the shares of a station that takes no time."""
    untimed = tuple(f"{name}." for name in ACTIVITIES if name not in cell.resources)
    return [name for name in RATIOS if not name.startswith(untimed)]


class Tally:
    """Advances some runs, and adds up what happens to their parts."""

    def __init__(self, cell: Scenario, runs: Runs) -> None:
        self.runs = runs
        self._cell = cell
        self._before: dict[str, Ints] = {}

    def advance(self, count: int) -> Floats:
        """The sums over so many more parts, in the user's unit: a row each, a column a run."""
        passage = self.runs.advance(count)
        sums = self._of_parts(passage) | self._of_jobs(passage)
        table = np.zeros((len(SUMS), passage.parts.row.shape[1]))
        for row, name in enumerate(SUMS):
            table[row] = sums.get(name, 0)
        scaled: Floats = table / _SCALES
        return scaled

    def _of_parts(self, passage: Passage) -> dict[str, Ints | int]:
        parts, at = passage
        # These may wrap round, which leaves their differences right.
        totals = with_stand_ins({instant: times.sum(axis=0) for instant, times in at.items()})
        at = with_stand_ins(at)
        sums = {f"in {name}": totals[end] - totals[start] for name, (start, end) in LEVELS.items()}
        entry, finish = IN_THE_CELL
        pieces: Ints | int = len(parts.row)
        if self._cell.book.has_trays:
            pieces = parts.pieces.sum(axis=0)
            sums["in wip"] = ((at[finish] - at[entry]) * parts.pieces.astype(float)).sum(axis=0)
        sums["pallet time"] = (self._cell.pallets or 0) * self._time_gone_by(at, entry)
        sums["time"] = self._time_gone_by(at, finish)
        work = {name: times.sum(axis=0) for name, times in (parts.durations | parts.work).items()}
        work |= {name: len(parts.row) * time for name, time in self._cell.station_ticks.items()}
        for resource in self._cell.resources:
            down = 0
            if resource in self._cell.randomness.failures:
                operations = [name for name, owner in RESOURCE_OF.items() if owner == resource]
                down = sum(parts.durations[name].sum(axis=0) - work[name] for name in operations)
            takes, lets_go = OCCUPIED[resource]
            spent = time_by_state(resource, work, held=totals[lets_go] - totals[takes] - down)
            units = self._cell.route[resource].units
            time = units * self._time_gone_by(at, lets_go)
            budget = time_budget(spent, time, down) | {"time": time}
            sums |= {f"{resource} {state}": ticks for state, ticks in budget.items()}
        self._before = {instant: times[-1] for instant, times in at.items()}
        return {**sums, "parts": len(parts.row), "pieces": pieces}

    def _time_gone_by(self, at: dict[str, Ints], instant: str) -> Ints:
        time: Ints = at[instant][-1] - self._before.get(instant, 0)
        return time

    def _of_jobs(self, passage: Passage) -> dict[str, Ints]:
        if self._cell.interval is None:
            return {}
        parts, at = passage
        lead_times = at[finish_of(at)] - parts.arrival
        sums = {"jobs": parts.is_last, "lead time": lead_times * parts.is_last}
        if self._cell.book.has_due_dates:
            allowances = self._cell.book.due[parts.row]
            is_dated = parts.is_last & (allowances != NEVER)
            lateness = (lead_times - allowances) * is_dated
            sums |= {"dated jobs": is_dated, "jobs on time": is_dated & (lateness <= 0)}
            sums |= {"lateness": lateness, "tardiness": np.maximum(lateness, 0)}
        return {name: each.sum(axis=0) for name, each in sums.items()}
