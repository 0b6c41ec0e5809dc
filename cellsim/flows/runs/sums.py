"""What is added up as a flow runs. Each of its figures is one sum divided by another."""

import numpy as np

from cellsim.flows.runs.passages import Passage, Runs
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Floats, Ints
from cellsim.model.time.times import MACHINE_OF_SETUP, RESOURCE_OF, RESOURCES
from cellsim.rules.activities import IN_THE_CELL, OCCUPIED, STAND_INS, STAYS

STATES = {
    "Ma": ("busy", "setup", "blocked", "starved", "down"),
    "AGV": ("busy", "blocked", "starved", "down"),
    "Mb": ("busy", "setup", "starved", "down"),
}
# Each resource has its own clock, since one that cannot keep up falls ever further behind.
SHARES = {
    f"{resource.lower()}.{state}": (f"{resource} {state}", f"{resource} time")
    for resource, states in STATES.items()
    for state in states
}
RATIOS = {
    "throughput": ("parts", "Mb time"),
    "flow_time": ("in the cell", "parts"),
    "lead_time": ("lead time", "jobs"),
    "pallet_cycle": ("pallet time", "parts"),
    "wip": ("in the cell", "Mb time"),
    "lateness": ("lateness", "dated jobs"),
    "tardiness": ("tardiness", "dated jobs"),
    "on_time": ("jobs on time", "dated jobs"),
    "ba.mean": ("in Ba", "Ma time"),
    "bb.mean": ("in Bb", "Mb time"),
    **SHARES,
}
SUMS = tuple(dict.fromkeys(name for ratio in RATIOS.values() for name in ratio))

_COUNTS = ("parts", "jobs", "dated jobs", "jobs on time")
_SCALES = np.array([[1 if name in _COUNTS else TICKS_PER_UNIT] for name in SUMS])


class Tally:
    """Advances some runs, and adds up what happens to their parts."""

    def __init__(self, cell: Scenario, runs: Runs) -> None:
        self.runs = runs
        self._cell = cell
        self._before: dict[str, Ints] = {}

    def advance(self, count: int) -> Floats:
        """The sums over so many more parts, in the user's unit: a row each, a column a run."""
        passage = self.runs.advance(count)
        passage.at.setdefault("E", passage.at[STAND_INS["E"]])
        sums = self._of_parts(passage) | self._of_jobs(passage)
        table = np.zeros((len(SUMS), passage.parts.row.shape[1]))
        for row, name in enumerate(SUMS):
            table[row] = sums.get(name, 0)
        scaled: Floats = table / _SCALES
        return scaled

    def _of_parts(self, passage: Passage) -> dict[str, Ints | int]:
        parts, at = passage
        # These may wrap round, which leaves their differences right.
        totals = {instant: times.sum(axis=0) for instant, times in at.items()}
        stays = {"in the cell": IN_THE_CELL, "in Ba": STAYS["Ba"], "in Bb": STAYS["Bb"]}
        sums = {name: totals[leave] - totals[enter] for name, (enter, leave) in stays.items()}
        sums["pallet time"] = (self._cell.pallets or 0) * self._time_gone_by(at, "E")
        setups = {machine: setup for setup, machine in MACHINE_OF_SETUP.items()}
        for resource in RESOURCES:
            operations = [name for name, owner in RESOURCE_OF.items() if owner == resource]
            busy = sum(parts.work[name].sum(axis=0) for name in operations)
            with_repairs = busy
            if resource in self._cell.randomness.failures:
                with_repairs = sum(parts.durations[name].sum(axis=0) for name in operations)
            setup = np.sum(parts.durations.get(setups.get(resource, ""), [0]), axis=0)
            takes, lets_go = OCCUPIED[resource]
            occupied = totals[lets_go] - totals[takes] + (setup if resource == "Mb" else 0)
            units = self._cell.agv_count if resource == "AGV" else 1
            time = units * self._time_gone_by(at, lets_go)
            shares = {"time": time, "busy": busy, "setup": setup, "down": with_repairs - busy}
            shares |= {"blocked": occupied - with_repairs - setup, "starved": time - occupied}
            sums |= {f"{resource} {state}": ticks for state, ticks in shares.items()}
        return {**sums, "parts": len(parts.row)}

    def _time_gone_by(self, at: dict[str, Ints], instant: str) -> Ints:
        time: Ints = at[instant][-1] - self._before.get(instant, 0)
        self._before[instant] = at[instant][-1]
        return time

    def _of_jobs(self, passage: Passage) -> dict[str, Ints]:
        if self._cell.interval is None:
            return {}
        parts, at = passage
        lead_times = at["F_b"] - parts.arrival
        sums = {"jobs": parts.is_last, "lead time": lead_times * parts.is_last}
        if self._cell.book.has_due_dates:
            allowances = self._cell.book.due[parts.row]
            is_dated = parts.is_last & (allowances != NEVER)
            lateness = (lead_times - allowances) * is_dated
            sums |= {"dated jobs": is_dated, "jobs on time": is_dated & (lateness <= 0)}
            sums |= {"lateness": lateness, "tardiness": np.maximum(lateness, 0)}
        return {name: each.sum(axis=0) for name, each in sums.items()}
