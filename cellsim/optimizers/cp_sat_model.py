"""A cell as constraints for CP-SAT: each term of the rules is an inequality at each position."""

from itertools import product
from typing import Any

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.objectives import LATE_JOBS, LEAD_TIME, MAKESPAN, MAX_LATENESS
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER
from cellsim.rules.table import RELEASE, finish_of, rules_of


class PositionalModel:
    """Adds a scenario's variables and constraints to a ``CpModel``. Times are in time steps."""

    def __init__(self, model: Any, scenario: Scenario) -> None:
        self._model = model
        self._scenario = scenario
        count = len(scenario)
        book = scenario.book
        jobs = np.arange(count)
        ticks = scenario.ticks.by_operation() | {RELEASE: book.release}
        ticks |= {work: np.full(count, time) for work, time in scenario.station_ticks.items()}
        # A row for each job before, and a last one for none.
        before = np.append(jobs, NO_JOB)[:, None]
        ticks |= {name: each.between(before, jobs) for name, each in book.setups.items()}
        times = {operation: each // scenario.time_step for operation, each in ticks.items()}
        self._times = {operation: each.tolist() for operation, each in times.items()}
        self._horizon = sum(int(np.atleast_2d(each).max(axis=0).sum()) for each in times.values())
        earlier = scenario.start_state.earlier.values()
        self._horizon += max((each[-1] for each in earlier), default=0) // scenario.time_step
        self._job_at = [[model.new_bool_var("") for _ in jobs] for _ in jobs]
        for line in (*self._job_at, *zip(*self._job_at, strict=True)):
            model.add_exactly_one(line)
        self._setups = {
            name: [self._setup(name, at) for at in range(count)] for name in book.setups
        }
        self._finishes = self._add_the_rules()
        self.makespan = self._finishes[-1]

    def order(self, solver: Any) -> list[int]:
        """The sequence of a solver's last solution."""
        return [list(map(solver.boolean_value, row)).index(True) for row in self._job_at]

    def objective(self) -> Any:
        """The scenario's objective, apart from a constant and a factor."""
        scenario = self._scenario
        goal = scenario.goal
        weights = Costs(scenario, goal).weight.astype(np.int64).tolist()
        if goal is MAKESPAN:
            return self.makespan
        if goal is LEAD_TIME and len(set(weights)) == 1:
            return weights[0] * sum(self._finishes)
        origins = goal.origins(scenario.book).tolist()
        differences = {
            job: finish - origins[job] // scenario.time_step
            for job, finish in enumerate(self._finishes_by_job())
            if origins[job] != NEVER
        }
        reach = self._horizon + max(abs(origins[job]) for job in differences) // scenario.time_step
        if goal is MAX_LATENESS:
            worst = self._model.new_int_var(-reach, reach, "")
            for lateness in differences.values():
                self._model.add(worst >= lateness)
            return worst
        return sum(weights[job] * self._cost(each, reach) for job, each in differences.items())

    def _cost(self, difference: Any, most: int) -> Any:
        if self._scenario.goal is LATE_JOBS:
            is_late = self._model.new_bool_var("")
            self._model.add(difference <= 0).only_enforce_if(~is_late)
            return is_late
        excess = self._model.new_int_var(0, most, "")
        self._model.add(excess >= difference)
        return excess

    def _finishes_by_job(self) -> list[Any]:
        finishes = [self._instant() for _ in self._job_at]
        for at_this_position, is_here in zip(self._finishes, self._job_at, strict=True):
            for finish, job_is_here in zip(finishes, is_here, strict=True):
                self._model.add(finish == at_this_position).only_enforce_if(job_is_here)
        self._model.add(sum(finishes) == sum(self._finishes))  # implied, but it helps the bounds
        return finishes

    def _instant(self) -> Any:
        return self._model.new_int_var(0, self._horizon, "")

    def _of_the_job_at(self, position: int, times: list[int]) -> Any:
        from ortools.sat.python.cp_model import LinearExpr

        if len(set(times)) == 1:
            return times[0]
        return LinearExpr.weighted_sum(self._job_at[position], times)

    def _setup(self, name: str, position: int) -> Any:
        if position == 0:
            return self._of_the_job_at(0, self._times[name][NO_JOB])
        time = self._instant()
        for job, is_before in enumerate(self._job_at[position - 1]):
            needed = self._of_the_job_at(position, self._times[name][job])
            self._model.add(time == needed).only_enforce_if(is_before)
        return time

    def _work(self, operation: str, position: int) -> Any:
        if operation in self._setups:
            return self._setups[operation][position]
        return self._of_the_job_at(position, self._times[operation])

    def _add_the_rules(self) -> list[Any]:
        """Returns the finish at each position."""
        positions = range(len(self._job_at))
        rules = rules_of(self._scenario)
        at = {instant: [self._instant() for _ in positions] for instant in rules}
        at[RELEASE] = [self._work(RELEASE, position) for position in positions]
        for position, (instant, terms) in product(positions, rules.items()):
            earliest = []
            for term in terms:
                if (earlier := position - term.back) >= 0:
                    start = at[term.instant][earlier]
                    earliest.append(start + self._work(term.work, earlier) if term.work else start)
                elif ticks := self._scenario.start_state.instant(term.instant, -earlier):
                    earliest.append(ticks // self._scenario.time_step)
            if len(earliest) > 1:
                for time in earliest:
                    self._model.add(at[instant][position] >= time)
            else:
                self._model.add(at[instant][position] == sum(earliest))
        return at[finish_of(rules)]
