"""Nawaz, Enscore and Ham's heuristic."""

import numpy as np

from cellsim.model.errors import notice
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.rules import lpt
from cellsim.optimizers.search.moves import insertion_values
from cellsim.theory.reduced import Reduced


def neh(problem: Problem) -> Answer:
    """Insert the jobs, longest first, each where it costs least."""
    form, priority = Reduced.of(problem.scenario.ticks), lpt(problem).order
    order = priority[:1]
    for job in priority[1:]:
        if not problem.time_left():
            notice(
                f"neh reached the time limit after {len(order):,} of {len(priority):,} jobs; "
                "the others follow, longest first."
            )
            break
        order = np.insert(order, insertion_values(form, order, job).argmin(), job)
    return Answer(np.append(order, priority[len(order) :]))
