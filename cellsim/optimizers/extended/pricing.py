"""An extended cell as the searches see it: the makespans of many sequences at once."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.equipment import Equipment
from cellsim.model.times import Times
from cellsim.rules.many_runs import MB_FREE, Stepper
from cellsim.theory.makespan import makespan as makespan_of


class Pricing(Stepper):
    """The recurrences with a scenario's nominal times."""

    def __init__(self, times: Times, equipment: Equipment) -> None:
        super().__init__(equipment, len(times))
        self.times = times

    def __len__(self) -> int:
        return len(self.times)

    def value(self, order: Ints) -> int:
        """The makespan of one sequence."""
        return makespan_of(self.times.in_order(order), self.equipment)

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
