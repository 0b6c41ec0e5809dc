"""Nawaz, Enscore and Ham's heuristic."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cellsim.messages.errors import notice
from cellsim.model.clock import Ints
from cellsim.model.features import PAPER
from cellsim.optimizers.paper.neighbourhoods import insertion_values
from cellsim.optimizers.pricing import Pricing
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.sorting import lpt
from cellsim.theory.reduced import Reduced


def neh(problem: Problem) -> Answer:
    """Insert the jobs, longest first, each where it costs least."""
    scenario = problem.scenario
    prices: Callable[[Ints, int], Ints] = Pricing(scenario).insertion_makespans
    if scenario.uses_only(PAPER):
        prices = partial(insertion_values, Reduced.of(scenario.ticks))
    priority = lpt(problem).order
    order = priority[:1]
    for job in priority[1:]:
        if not problem.time_left():
            notice(
                f"neh reached the time limit after {len(order):,} of {len(priority):,} jobs; "
                "the others follow, longest first."
            )
            break
        order = np.insert(order, prices(order, job).argmin(), job)
    return Answer(np.append(order, priority[len(order) :]))
