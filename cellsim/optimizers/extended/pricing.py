"""The nominal makespans of many sequences at once, in any cell that the table of rules states."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.scenario import Scenario
from cellsim.rules.many_runs import Durations, Stepper
from cellsim.rules.one_run import Recurrences


class Pricing:
    """A scenario as the searches see it. A sequence's value is its makespan in ticks."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.times = scenario.ticks
        self.stepper = Stepper(scenario)
        self._recurrences = Recurrences(scenario)

    def __len__(self) -> int:
        return len(self.times)

    def value(self, order: Ints) -> int:
        """The makespan of one sequence."""
        durations = self.times.in_order(order).by_operation()
        return int(self._recurrences.instants(durations)["F_b"][-1])

    def to_ticks(self, value: int) -> int:
        """The makespan that a value stands for, which is the value itself."""
        return value

    def durations(self, jobs: Ints) -> Durations:
        """The times of these jobs' operations."""
        return vars(self.times) | {"pa": self.times.pa[jobs], "pb": self.times.pb[jobs]}

    def makespans(self, orders: Ints) -> Ints:
        """The makespan of each column of job indices."""
        return self.stepper.makespans(orders.shape[1], map(self.durations, orders))

    def insertion_makespans(self, order: Ints, job: int) -> Ints:
        """The makespan with ``job`` at each of the ``len(order) + 1`` places."""
        at = np.arange(len(order) + 1)
        others = np.append(order, job)[at[:, None] - (at[:, None] > at)]
        return self.makespans(np.where(at[:, None] == at, job, others))
