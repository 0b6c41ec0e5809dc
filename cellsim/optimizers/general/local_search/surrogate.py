"""The cost that guides the annealing in place of the objective.

A count or a maximum stays the same under most moves, and so shows no way to go. The surrogate of
such an objective also rewards moves that bring a gain nearer. All are sums over the jobs.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from cellsim.model.objectives import MAKESPAN
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats
from cellsim.optimizers.general.parameters import ANNEALING


class Surrogate(NamedTuple):
    """A job costs its weight for each tick that it is finished after ``origin + offset``.

    Attributes
    ----------
    cap, jump
        At most so many ticks count. So many more do if the job is finished after its origin.
    haste
        What each tick of the makespan costs.
    deadline, overrun
        By job, when it must be finished; and what each tick beyond that costs.
    is_a_sum
        Whether the objective is.
    """

    origin: Floats
    weight: Floats
    offset: float
    cap: float
    jump: float
    haste: float
    deadline: Floats
    overrun: float
    is_a_sum: bool


def surrogate_for(scenario: Scenario, best_value: float, mean_job: float) -> Surrogate:
    """The surrogate of a scenario's objective. ``mean_job`` is a job's share of the makespan."""
    objective = scenario.goal
    origin = objective.origins(scenario.book).astype(float)
    weight = np.ones(len(scenario))
    if objective.is_a_sum:
        weight = scenario.book.weight / (scenario.book.weight.mean() or 1)
    deadline = np.full(len(scenario), inf)
    if scenario.deadlines is not None:
        deadline = scenario.deadlines.astype(float)
    overrun = ANNEALING.overrun * float(weight.max() or 1)
    plain = Surrogate(
        origin, weight, 0.0, inf, 0.0, ANNEALING.haste, deadline, overrun, objective.is_a_sum
    )
    if objective is MAKESPAN:
        return plain._replace(offset=inf, haste=1.0)
    if not objective.is_a_sum:
        # The tardiness against due dates that the best sequence just fails to meet.
        return plain._replace(offset=float(best_value - ANNEALING.aim_below_the_best * mean_job))
    if objective.is_a_time:
        return plain
    ramp = ANNEALING.ramp * mean_job
    offset = -ANNEALING.ramp_before_the_date * ramp
    return plain._replace(offset=offset, cap=ramp, jump=ANNEALING.jump * mean_job)
