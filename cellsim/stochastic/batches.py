"""The makespan and key figures of many replications at once, from the recurrences."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF
from cellsim.rules.many_runs import MA_FREE, MB_FREE, Stepper
from cellsim.rules.uptime import uptime_clocks
from cellsim.stochastic.draws import Draws

# Each is named by its place in a run's KPIs.
FIGURES = (
    *("makespan", "ma.busy", "ma.blocked", "ma.down", "agv.busy", "agv.blocked", "agv.down"),
    *("mb.busy", "mb.down", "ba.mean", "bb.mean", "wip.mean", "flow_time.mean", "throughput"),
)

_DRAWS_AT_ONCE = 2**13  # larger arrays are handed back to the system, and fault in again
_WIDEST_CHUNK, _NARROWEST_CHUNK = 4096, 256
_STEPS_IN_A_CHUNK = 2**22  # about half a second
_MAX_STATE_CELLS = 2**23


@dataclass(frozen=True, eq=False)
class Line:
    """All that a worker needs to replicate one sequence in one cell."""

    draws: Draws
    scenario: Scenario

    @property
    def stepper(self) -> Stepper:
        """The recurrences of this cell."""
        return Stepper(self.scenario, len(self.draws.times), self.draws.randomness.affects("AGV"))

    @property
    def chunk_size(self) -> int:
        """So many replications make a piece of work that is quick, and small in memory."""
        times = self.draws.times
        steps = len(times) + int(self.draws.randomness.expected_failures(times))
        quick = min(_WIDEST_CHUNK, max(_NARROWEST_CHUNK, _STEPS_IN_A_CHUNK // steps))
        return max(1, min(quick, _MAX_STATE_CELLS // self.stepper.state_rows))


def measure_batch(line: Line, numbers: range) -> dict[str, Floats]:
    """Each of ``FIGURES`` for these replications. Memory does not grow with the number of jobs."""
    tally = _Tally(line, np.arange(numbers.start, numbers.stop, dtype=np.int64))
    jobs, block = len(line.draws.times), max(1, _DRAWS_AT_ONCE // len(numbers))
    for first in range(0, jobs, block):
        tally.add_jobs(slice(first, first + block))
    return tally.figures()


class _Tally:
    def __init__(self, line: Line, replications: Ints) -> None:
        self._draws, self._replications, self._stepper = line.draws, replications, line.stepper
        self._clocks, self._fleet = uptime_clocks(line.scenario), line.scenario.agv_count
        self._state, width = self._stepper.empty(len(replications)), len(replications)
        self._work, self._spent = (
            {name: np.zeros(width, dtype=np.int64) for name in self._clocks} for _ in range(2)
        )
        self._away = np.zeros(width, dtype=np.int64)  # the vehicles' uptime from T_a to R
        # Floats, because a million long waits would overflow.
        self._in_ba, self._in_bb, self._in_cell = np.zeros((3, width))
        self._last_unloadings: list[Ints] = []

    def add_jobs(self, rows: slice) -> None:
        durations, uptime = [], self._clocks["AGV"].uptime
        for name, resource in RESOURCE_OF.items():
            work, with_repairs = self._draws.durations(name, rows, self._replications)
            self._work[resource] += (total := work.sum(axis=0))
            self._spent[resource] += total if with_repairs is work else with_repairs.sum(axis=0)
            durations.append(with_repairs)
        for position, times in enumerate(zip(*durations, strict=True), rows.start):
            s_a = self._state[MA_FREE].copy()
            at = self._stepper.step(self._state, position, *times)
            self._away += uptime(at.r) - uptime(at.t_a)
            self._in_ba += at.t_a - at.d_a
            self._in_bb += at.s_b - at.u
            self._in_cell += at.f_b - s_a
            if position >= len(self._draws.times) - self._fleet:
                self._last_unloadings.append(at.u)

    def figures(self) -> dict[str, Floats]:
        makespan, jobs = self._state[MB_FREE], len(self._draws.times)
        span = np.maximum(makespan, 1)  # a run that takes no time counts as idle
        self._cut_last_returns(makespan)
        occupied = {"Ma": self._clocks["Ma"].uptime(self._state[MA_FREE]), "AGV": self._away}
        found = {
            "makespan": makespan / TICKS_PER_UNIT,
            "ba.mean": self._in_ba / span,
            "bb.mean": self._in_bb / span,
            "wip.mean": self._in_cell / span,
            "flow_time.mean": self._in_cell / (jobs * TICKS_PER_UNIT),
            "throughput": np.where(makespan, jobs * TICKS_PER_UNIT / span, 0),
        }
        for name, clock in self._clocks.items():
            work, spent, key = self._work[name], self._spent[name], name.lower()
            whole = span * float(self._fleet if name == "AGV" else 1)
            found[f"{key}.busy"] = work / whole
            found[f"{key}.blocked"] = (occupied.get(name, spent) - spent) / whole
            found[f"{key}.down"] = (span - clock.uptime(span)) / span + (spent - work) / whole
        return {name: found[name] for name in FIGURES}

    def _cut_last_returns(self, makespan: Ints) -> None:
        """Each vehicle's last return counts only up to the makespan."""
        jobs, uptime = len(self._draws.times), self._clocks["AGV"].uptime
        for position, u in enumerate(self._last_unloadings, jobs - len(self._last_unloadings)):
            rows, allowed = slice(position, position + 1), uptime(makespan) - uptime(u)
            work = self._draws.work("t_ba", rows, self._replications)[0]
            repair, repair_in_time = np.zeros((2, len(work)), dtype=np.int64)
            for hit, worked, length in self._draws.failures("t_ba", rows, self._replications, work):
                repair_in_time[hit] += np.clip(allowed[hit] - worked - repair[hit], 0, length)
                repair[hit] += length
            late = np.maximum(work + repair - allowed, 0)
            self._spent["AGV"] -= late
            self._work["AGV"] -= late - (repair - repair_in_time)
            returned = self._state[self._stepper.vehicle_row(position)]
            self._away -= np.maximum(uptime(returned) - uptime(makespan), 0)
