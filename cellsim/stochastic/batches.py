"""The makespan and key figures of many replications at once, from the table of rules."""

import numpy as np

from cellsim.model.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCE_OF, RESOURCES
from cellsim.rules.activities import IN_THE_CELL, RETURNING, STAYS
from cellsim.rules.many_runs import Stepper
from cellsim.stochastic.draws import Draws

# Each is named by its place in a run's KPIs.
FIGURES = (
    *("makespan", "ma.busy", "ma.blocked", "ma.down", "agv.busy", "agv.blocked", "agv.down"),
    *("mb.busy", "mb.down", "ba.mean", "bb.mean", "wip.mean", "flow_time.mean", "throughput"),
)

_DRAWS_AT_ONCE = 2**13  # larger arrays are handed back to the system, and fault in again
_WIDEST_BATCH = 4096
_NARROWEST_BATCH = 256
_STEPS_IN_A_BATCH = 2**22  # about half a second
_MAX_STATE_CELLS = 2**23

# From when a job takes a resource until it lets go of it. Mb is never blocked.
_OCCUPIED = {"Ma": STAYS["Ma"], "AGV": (STAYS["AGV"][0], RETURNING[1])}
_LEVELS = {"ba.mean": STAYS["Ba"], "bb.mean": STAYS["Bb"], "wip.mean": IN_THE_CELL}


class Replicator:
    """All that a worker needs to replicate one sequence in one cell."""

    def __init__(self, scenario: Scenario, order: Ints, seed: int) -> None:
        self.draws = Draws.of(scenario, order, seed)
        self.stepper = Stepper(scenario, random=True)
        self.jobs = len(order)
        self.vehicles = scenario.agv_count

    @property
    def batch_size(self) -> int:
        """How many replications make a piece of work that is quick, and small in memory."""
        steps = self.jobs + int(self.draws.randomness.expected_failures(self.draws.times))
        quick = min(_WIDEST_BATCH, max(_NARROWEST_BATCH, _STEPS_IN_A_BATCH // steps))
        return max(1, min(quick, _MAX_STATE_CELLS // self.stepper.state_size))


def measure_batch(replicator: Replicator, numbers: range) -> dict[str, Floats]:
    """Each of ``FIGURES`` for these replications. Memory does not grow with the number of jobs."""
    tally = _Tally(replicator, np.arange(numbers.start, numbers.stop, dtype=np.int64))
    block = max(1, _DRAWS_AT_ONCE // len(numbers))
    for first in range(0, replicator.jobs, block):
        tally.add_jobs(slice(first, first + block))
    return tally.figures()


class _Tally:
    """Running sums of ticks over the jobs so far, with an entry for each replication."""

    def __init__(self, replicator: Replicator, replications: Ints) -> None:
        width = len(replications)
        self._replicator = replicator
        self._replications = replications
        self._clocks = replicator.stepper.clocks
        self._state = replicator.stepper.empty(width)
        self._working = {name: np.zeros(width, dtype=np.int64) for name in RESOURCES}
        self._in_repair = {name: np.zeros(width, dtype=np.int64) for name in RESOURCES}
        self._occupied = {name: np.zeros(width, dtype=np.int64) for name in _OCCUPIED}
        self._stays = {name: np.zeros(width) for name in _LEVELS}  # integers could overflow
        self._last_trips: dict[int, dict[str, Ints]] = {}

    def add_jobs(self, rows: slice) -> None:
        replicator = self._replicator
        durations = {}
        for operation, resource in RESOURCE_OF.items():
            work, with_repairs = replicator.draws.durations(operation, rows, self._replications)
            self._working[resource] += work.sum(axis=0)
            if with_repairs is not work:
                self._in_repair[resource] += (with_repairs - work).sum(axis=0)
            durations[operation] = with_repairs
        for row, position in enumerate(range(replicator.jobs)[rows]):
            of_this_job = {operation: times[row] for operation, times in durations.items()}
            at = replicator.stepper.step(self._state, of_this_job)
            for resource, (start, end) in _OCCUPIED.items():
                uptime = self._clocks[resource].uptime
                self._occupied[resource] += uptime(at[end]) - uptime(at[start])
            for name, (enter, leave) in _LEVELS.items():
                self._stays[name] += at[leave] - at[enter]
            if position >= replicator.jobs - replicator.vehicles:
                self._last_trips[position] = at

    def figures(self) -> dict[str, Floats]:
        jobs = self._replicator.jobs
        makespan = self._state["F_b"][-1]
        length = np.maximum(makespan, 1)  # a run that takes no time counts as idle
        for position, at in self._last_trips.items():
            self._cut_return(position, at, makespan)
        found = {name: stays / length for name, stays in self._stays.items()}
        found["makespan"] = makespan / TICKS_PER_UNIT
        found["flow_time.mean"] = self._stays["wip.mean"] / (jobs * TICKS_PER_UNIT)
        found["throughput"] = np.where(makespan, jobs * TICKS_PER_UNIT / length, 0)
        for resource, clock in self._clocks.items():
            key = resource.lower()
            whole = length * float(self._replicator.vehicles if resource == "AGV" else 1)
            working = self._working[resource]
            in_repair = self._in_repair[resource]
            found[f"{key}.busy"] = working / whole
            found[f"{key}.down"] = (length - clock.uptime(length)) / length + in_repair / whole
            if resource in self._occupied:
                found[f"{key}.blocked"] = (self._occupied[resource] - working - in_repair) / whole
        return {name: found[name] for name in FIGURES}

    def _cut_return(self, position: int, at: dict[str, Ints], makespan: Ints) -> None:
        """Take back the part of a vehicle's last return that lies after the makespan."""
        draws = self._replicator.draws
        uptime = self._clocks["AGV"].uptime
        row = slice(position, position + 1)
        allowed = uptime(makespan) - uptime(at["U"])
        work = draws.work("t_ba", row, self._replications)[0]
        repair, repair_in_time = np.zeros((2, len(work)), dtype=np.int64)
        for hit, worked, length in draws.failures("t_ba", row, self._replications, work):
            repair_in_time[hit] += np.clip(allowed[hit] - worked - repair[hit], 0, length)
            repair[hit] += length
        late = np.maximum(work + repair - allowed, 0)
        late_repair = repair - repair_in_time
        self._in_repair["AGV"] -= late_repair
        self._working["AGV"] -= late - late_repair
        self._occupied["AGV"] -= np.maximum(uptime(at["R"]) - uptime(makespan), 0)
