"""The makespan and key figures of many replications at once, from the table of rules."""

from copy import copy
from typing import Any

import numpy as np

from cellsim.model.jobs.itineraries import ITINERARY, ONLY_MACHINE, Itinerary, travels
from cellsim.model.objectives import MAKESPAN, RunningScore
from cellsim.model.route import AGV, MACHINE_OF_SETUP, RESOURCE_OF, RESOURCES, ROUTE
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.rules.activities import (
    IN_THE_CELL,
    LEVELS,
    OCCUPIED,
    STAND_INS_BY_HAND,
    has_state,
    time_budget,
    time_by_state,
    with_stand_ins,
)
from cellsim.rules.many_runs import Durations, Stepper
from cellsim.stochastic.draws import Draws, Rows

_LEVELS = {f"{name}.mean": span for name, span in LEVELS.items()}
_SETUPS = [f"{resource.lower()}.setup" for resource in RESOURCES if has_state(resource, "setup")]
_FIGURES_OF_AN_ORDER_BOOK = (*_SETUPS, "lead_time.mean")
# Beside the figures of an order book: when each job is finished, with a row for each.
FINISHES = "finishes"

_MOST_FINISHES_KEPT = 10_000_000
_DRAWS_AT_ONCE = 2**13  # larger arrays are handed back to the system, and fault in again
_WIDEST_BATCH = 4096  # replications
_NARROWEST_BATCH = 256
_STEPS_IN_A_BATCH = 2**22  # about half a second
_MAX_STATE_CELLS = 2**23


def _states_of(resource: str) -> list[str]:
    """Those whose shares are reported."""
    applies = {
        "busy": True,
        "blocked": has_state(resource, "blocked"),
        "down": resource in RESOURCES,
    }
    return [state for state in applies if applies[state]]


def figures_for(scenario: Scenario) -> tuple[str, ...]:
    """The names of the figures that a scenario's replications give, by their places in KPIs."""
    shares = [
        f"{name.lower()}.{state}" for name in scenario.resources for state in _states_of(name)
    ]
    of_any_cell = ("makespan", *shares, *_LEVELS, "flow_time.mean", "throughput")
    of_the_book = _FIGURES_OF_AN_ORDER_BOOK if scenario.is_order_book else ()
    of_the_objective = () if scenario.goal is MAKESPAN else ("objective",)
    return (*of_any_cell, *of_the_book, *of_the_objective)


def finishes_kept(scenario: Scenario, solutions: int) -> int:
    """For how many replications each job's finish is kept, if so many solutions share memory."""
    return max(1, _MOST_FINISHES_KEPT // (len(scenario) * solutions)) * scenario.is_order_book


class Replicator:
    """All that a worker needs to replicate one sequence in one cell."""

    def __init__(self, scenario: Scenario, order: Ints, seed: int, solutions: int = 1) -> None:
        book = scenario.book
        self.draws = Draws.of(scenario, book.parts_in(order), seed)
        self.stepper = Stepper(scenario, random=True)
        self.before_parts = book.before_parts(order)
        self.parts = book.part_count
        self.piece_count = book.piece_count
        self.pieces = book.pieces_by_position(order) if book.has_trays else None
        self.resources = scenario.resources
        travelling = np.flatnonzero(travels(book.itineraries_in(order)))
        self.last_riders = frozenset(travelling[-scenario.agv_count :].tolist())
        fixed = scenario.fixed_durations(order) if scenario.station_ticks else {}
        self.station_work = {name: int(fixed[name].sum()) for name in scenario.station_ticks}
        self.vehicles = scenario.agv_count
        self.figures = figures_for(scenario)
        self.last_positions: frozenset[int] = frozenset()
        self.finishes_kept = finishes_kept(scenario, solutions)
        self.mean_release = 0.0
        self.score: RunningScore | None = None
        if "objective" in self.figures:
            goal = scenario.goal
            self.score = RunningScore(goal, goal.origins(book)[order], book.weight[order])
        if scenario.is_order_book:
            self.last_positions = frozenset(book.positions_in(order)[1].tolist())
            self.mean_release = float(book.release.mean())

    @property
    def batch_size(self) -> int:
        """How many replications make a piece of work that is quick, and small in memory."""
        steps = self.parts + int(self.draws.randomness.expected_failures(self.draws.times))
        quick = min(_WIDEST_BATCH, max(_NARROWEST_BATCH, _STEPS_IN_A_BATCH // steps))
        return max(1, min(quick, _MAX_STATE_CELLS // self.stepper.state_size))

    def measure(self, numbers: range) -> dict[str, Floats]:
        """Each figure for these replications. Memory does not grow with the number of parts."""
        sums = RunningSums(self, numbers)
        block = max(1, _DRAWS_AT_ONCE // len(numbers))
        for first in range(0, self.parts, block):
            rows = slice(first, first + block)
            durations = sums.draw(rows)
            durations |= {name: times[rows] for name, times in self.before_parts.items()}
            for row, position in enumerate(range(self.parts)[rows]):
                of_this_part = {name: times[row] for name, times in durations.items()}
                finish = sums.add_part(position, slice(position, position + 1), of_this_part)
                if position in self.last_positions:
                    sums.finish_a_job(finish)
        return sums.figures()


class RunningSums:
    """Running sums of ticks over the parts so far, with an entry for each replication."""

    def __init__(self, replicator: Replicator, numbers: range) -> None:
        replications = np.arange(numbers.start, numbers.stop, dtype=np.int64)
        width = len(replications)
        self._replicator = replicator
        self._replications = replications
        self._clocks = replicator.stepper.clocks
        self._state = replicator.stepper.start(width)
        self._work = {name: np.zeros(width, dtype=np.int64) for name in RESOURCE_OF}
        self._in_repair = {name: np.zeros(width, dtype=np.int64) for name in replicator.resources}
        # A resource that is never blocked is occupied for just as long as it works.
        can_block = [name for name in replicator.resources if has_state(name, "blocked")]
        self._occupied = {name: np.zeros(width, dtype=np.int64) for name in can_block}
        self._stays = {name: np.zeros(width) for name in _LEVELS}  # integers could overflow
        self._last_trips: list[tuple[Rows, dict[str, Ints]]] = []
        self._draws = replicator.draws
        setups = MACHINE_OF_SETUP.keys() & replicator.before_parts.keys()
        self._setups: dict[str, Ints | int] = dict.fromkeys(setups, 0)
        self._kept = int((replications <= replicator.finishes_kept).sum())
        self._finishes: list[Floats] = []
        self._sum_of_finishes = np.zeros(width)
        self._score = copy(replicator.score)

    def draw(self, rows: slice) -> dict[str, Ints]:
        """The durations of these parts' operations. Their work and repairs are counted."""
        durations = {}
        for operation, resource in RESOURCE_OF.items():
            work, with_repairs = self._draws.durations(operation, rows, self._replications)
            self._work[operation] += work.sum(axis=0)
            if with_repairs is not work:
                self._in_repair[resource] += (with_repairs - work).sum(axis=0)
            durations[operation] = with_repairs
        return durations

    def peek(self, durations: Durations) -> dict[str, Ints]:
        """The instants that the next part would have."""
        return with_stand_ins(self._replicator.stepper.instants(self._state, durations))

    def add_part(self, position: int, row: Rows, durations: Durations) -> Ints:
        """Count the next part, which has this row of the draws. Returns when it is finished."""
        replicator = self._replicator
        at = replicator.stepper.step(self._state, durations)
        itinerary: Any = durations.get(ITINERARY, Itinerary.THROUGH)
        occupied, levels = list(self._occupied), list(_LEVELS)
        if machine := ONLY_MACHINE.get(itinerary):
            at |= {name: at[other] for name, other in STAND_INS_BY_HAND[itinerary].items()}
            occupied = [name for name in occupied if name == machine.name]
            levels = ["wip.mean"]
        else:
            at = with_stand_ins(at)
        for setup in self._setups:
            self._setups[setup] = self._setups[setup] + durations[setup]
        for resource in occupied:
            start, end = OCCUPIED[resource]
            uptime = self._clocks[resource].uptime
            self._occupied[resource] += uptime(at[end]) - uptime(at[start])
        for name in levels:
            enter, leave = _LEVELS[name]
            stay = at[leave] - at[enter]
            if name == "wip.mean" and replicator.pieces is not None:
                stay = stay * replicator.pieces[row][0].astype(float)
            self._stays[name] += stay
        if position in replicator.last_riders:
            self._last_trips.append((row, at))
        finish: Ints = at[IN_THE_CELL[1]]
        return finish

    def finish_a_job(self, finish: Ints) -> None:
        """Count the next job of the replicator's order."""
        if self._score:
            self._score.add(len(self._finishes), finish)
        self._sum_of_finishes += finish
        self._finishes.append(finish[: self._kept] / TICKS_PER_UNIT)

    def figures(self) -> dict[str, Floats]:
        """Each figure, once all the parts are counted."""
        replicator = self._replicator
        pieces = replicator.piece_count
        makespan = replicator.stepper.makespans(self._state)
        length = np.maximum(makespan, 1)  # a run that takes no time counts as idle
        for row, at in self._last_trips:
            self._cut_return(row, at, makespan)
        found = {name: stays / length for name, stays in self._stays.items()}
        found["makespan"] = makespan / TICKS_PER_UNIT
        found["flow_time.mean"] = self._stays["wip.mean"] / (pieces * TICKS_PER_UNIT)
        found["throughput"] = np.where(makespan, pieces * TICKS_PER_UNIT / length, 0)
        for resource in replicator.resources:
            found |= self._shares(resource, length)
        if self._finishes:
            mean_finish = self._sum_of_finishes / len(self._finishes)
            found["lead_time.mean"] = (mean_finish - replicator.mean_release) / TICKS_PER_UNIT
        if self._score:
            found["objective"] = self._score.values()
        figures = {name: found[name] for name in replicator.figures}
        return figures | {FINISHES: np.array(self._finishes)}

    def _shares(self, resource: str, length: Ints) -> dict[str, Floats]:
        in_repair = self._in_repair[resource]
        held = self._occupied.get(resource, 0) - in_repair
        whole = length * float(self._replicator.vehicles if ROUTE[resource].is_vehicle else 1)
        work = self._work | self._setups | self._replicator.station_work
        budget = time_budget(time_by_state(resource, work, held), whole, in_repair)
        shares = {state: ticks / whole for state, ticks in budget.items()}
        shares["down"] = (length - self._clocks[resource].uptime(length)) / length + shares["down"]
        return {f"{resource.lower()}.{state}": share for state, share in shares.items()}

    def _cut_return(self, row: Rows, at: dict[str, Ints], makespan: Ints) -> None:
        """Take back the part of a vehicle's last return that lies after the makespan."""
        draws = self._draws
        uptime = self._clocks[AGV.name].uptime
        allowed = uptime(makespan) - uptime(at["U"])
        work = draws.work("t_ba", row, self._replications)[0]
        repair, repair_in_time = np.zeros((2, len(work)), dtype=np.int64)
        for hit, worked, length in draws.failures("t_ba", row, self._replications, work):
            repair_in_time[hit] += np.clip(allowed[hit] - worked - repair[hit], 0, length)
            repair[hit] += length
        late = np.maximum(work + repair - allowed, 0)
        late_repair = repair - repair_in_time
        self._in_repair[AGV.name] -= late_repair
        self._work["t_ba"] -= late - late_repair
        self._occupied[AGV.name] -= np.maximum(uptime(at["R"]) - uptime(makespan), 0)
