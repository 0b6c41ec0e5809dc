"""An objective in the small whole numbers that searches and bounds work with."""

from typing import Any

import numpy as np

from cellsim.model.objectives import Objective
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, Floats, Ints

_WHOLE_IN_A_FLOAT = 2**53
# What rounding can add to a bound, as a share of the largest cost.
_ROUNDING = 1e-12


class Costs:
    """Times count the scenario's time step, and weights their greatest common divisor.

    So the unit of time makes no difference to a search, and a bound can be rounded up.

    Attributes
    ----------
    score_of_one
        The score of a cost of 1.
    origin, weight
        By job: from when its finish counts, and how much.
    nothing
        The cost of no jobs.
    noise
        How far floats can be from the true cost; 0 unless times and weights have many digits.
    """

    def __init__(self, scenario: Scenario, objective: Objective) -> None:
        book = scenario.book
        self.objective = objective
        self._deadlines = scenario.deadlines
        self.time_step = scenario.time_step
        self._origins = objective.origins(book)
        self.origin = self._origins / self.time_step
        weight_of_one = (int(np.gcd.reduce(book.weight)) or 1) if objective.is_a_sum else 1
        self.weight = book.weight / weight_of_one if objective.is_a_sum else np.ones(len(scenario))
        self.score_of_one = weight_of_one * (self.time_step if objective.is_a_time else 1)
        self.nothing = 0.0 if objective.is_a_sum else -np.inf
        self._add = np.add if objective.is_a_sum else np.maximum
        horizon = int(scenario.longest_run) + scenario.stops.last_end
        horizon += int(np.abs(self._origins[self._origins != NEVER]).max(initial=0))
        self.time_slack = _ROUNDING * horizon / self.time_step
        largest = horizon / self.time_step if objective.is_a_time else 1
        largest *= self.weight.sum() if objective.is_a_sum else 1
        self._slack = _ROUNDING * largest
        self.noise = int(self._slack) if largest >= _WHOLE_IN_A_FLOAT else 0

    def after(self, before: Any, jobs: Ints, finishes: Ints) -> Floats:
        """The costs of some sequences once each has gained a job, with its finish in ticks.

        It is infinite if the job misses its deadline.
        """
        own = self.objective.cost((finishes - self._origins[jobs]) // self.time_step)
        costs: Floats = self._add(before, own * self.weight[jobs])
        if self._deadlines is not None:
            return np.where(finishes > self._deadlines[jobs], np.inf, costs)
        return costs

    def at_least(self, finishes: Floats) -> Floats:
        """Each job's least cost, from bounds on its finish. The last axis is by job."""
        costs: Floats = self.weight * self.objective.cost(finishes - self.time_slack - self.origin)
        return costs

    def rounded_up(self, bounds: Any) -> Any:
        """Bounds that were worked out in floats, as whole costs."""
        return np.ceil(bounds - self._slack)
