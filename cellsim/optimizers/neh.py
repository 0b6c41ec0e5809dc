"""NEH, the insertion heuristic of Nawaz, Enscore and Ham (1983) for flow shops."""

import numpy as np

from cellsim.messages.errors import notice
from cellsim.model.features import PAPER
from cellsim.model.objectives import MAKESPAN
from cellsim.model.time.clock import Ints
from cellsim.optimizers.paper.neighbourhoods import insertion_values
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search.evaluator import Evaluator, insertions
from cellsim.optimizers.sorting import lpt
from cellsim.theory.kise.equation20 import Reduced


def neh(problem: Problem) -> Answer:
    """Insert the jobs, longest first, each where it costs least."""
    scenario = problem.scenario
    evaluator = Evaluator(scenario)
    reduced = None
    if scenario.goal is MAKESPAN and scenario.uses_only(PAPER):
        reduced = Reduced.of(scenario.ticks)

    def best_place(order: Ints, job: int) -> int:
        if reduced is not None:
            return int(insertion_values(reduced, order, job).argmin())
        return evaluator.best_of(insertions(order, job))

    priority = lpt(problem).order
    order = priority[:1]
    for job in priority[1:]:
        if not problem.time_left():
            notice(
                f"neh reached the time limit after {len(order):,} of {len(priority):,} jobs; "
                "the others follow, longest first."
            )
            break
        order = np.insert(order, best_place(order, job), job)
    return Answer(np.append(order, priority[len(order) :]))
