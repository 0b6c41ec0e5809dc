"""The nominal makespans of many sequences at once, in any cell that the table of rules states."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.scenario import Scenario
from cellsim.model.setups import NO_JOB
from cellsim.rules.many_runs import Durations
from cellsim.rules.one_run import Recurrences
from cellsim.rules.whole_jobs import JobStepper

# A step on arrays costs about as much as so many parts on plain integers.
_PARTS_AS_COSTLY_AS_A_STEP = 20


class Pricing:
    """A scenario as the searches see it. A sequence's value is its makespan in ticks."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.times = scenario.ticks
        self.job_stepper = JobStepper(scenario)
        self.stepper = self.job_stepper.stepper
        self._recurrences = Recurrences(scenario)

    def __len__(self) -> int:
        return len(self.times)

    def value(self, order: Ints) -> int:
        """The makespan of one sequence."""
        book = self.scenario.book
        has_large_lots = book.part_count > _PARTS_AS_COSTLY_AS_A_STEP * len(self)
        if has_large_lots and self.job_stepper.skips_through_lots:
            return int(self.makespans(order[:, None])[0])
        times = self.scenario.part_ticks.in_order(book.parts_in(order))
        durations = times.by_operation() | book.before_parts(order)
        return int(self._recurrences.instants(durations)["F_b"][-1])

    def to_ticks(self, value: int) -> int:
        """The makespan that a value stands for, which is the value itself."""
        return value

    def durations(self, jobs: Ints) -> Durations:
        """The times of these jobs' operations."""
        return vars(self.times) | {"pa": self.times.pa[jobs], "pb": self.times.pb[jobs]}

    def makespans(self, orders: Ints) -> Ints:
        """The makespan of each column of job indices."""
        state = self.stepper.empty(orders.shape[1])
        previous = np.full(orders.shape[1], NO_JOB)
        for jobs in orders:
            self.job_stepper.step(state, previous, jobs)
            previous = jobs
        return state["F_b"][-1]

    def insertion_makespans(self, order: Ints, job: int) -> Ints:
        """The makespan with ``job`` at each of the ``len(order) + 1`` places."""
        at = np.arange(len(order) + 1)
        others = np.append(order, job)[at[:, None] - (at[:, None] > at)]
        return self.makespans(np.where(at[:, None] == at, job, others))
