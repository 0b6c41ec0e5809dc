"""An extended cell as the searches see it: the makespans of many sequences at once."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.scenario import Scenario
from cellsim.optimizers.problem import makespan_of
from cellsim.rules.many_runs import MB_FREE, Stepper


class Pricing(Stepper):
    """The recurrences with a scenario's nominal times."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario, len(scenario))
        self.times = scenario.ticks

    def __len__(self) -> int:
        return len(self.times)

    def value(self, order: Ints) -> int:
        """The makespan of one sequence."""
        return makespan_of(self.scenario, order)

    def to_ticks(self, value: int) -> int:
        """Values are ticks already."""
        return value

    def advance(self, state: Ints, position: int, pa: Ints, pb: Ints) -> None:
        """Add a job to each sequence, in place."""
        self.step(state, position, pa, self.times.t_ab, self.times.t_ba, pb)

    def makespans(self, orders: Ints) -> Ints:
        """The makespan of each column of job indices."""
        state = self.empty(orders.shape[1])
        for position, (pa, pb) in enumerate(
            zip(self.times.pa[orders], self.times.pb[orders], strict=True)
        ):
            self.advance(state, position, pa, pb)
        finishes: Ints = state[MB_FREE]
        return finishes

    def insertion_makespans(self, order: Ints, job: int) -> Ints:
        """The makespan with ``job`` at each of the ``len(order) + 1`` places."""
        at = np.arange(len(order) + 1)
        others = np.append(order, job)[at[:, None] - (at[:, None] > at)]
        return self.makespans(np.where(at[:, None] == at, job, others))
