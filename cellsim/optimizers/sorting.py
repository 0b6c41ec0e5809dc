"""Optimizers that only sort."""

from collections.abc import Callable

import numpy as np

from cellsim.model.objectives import Objective
from cellsim.model.time.clock import Ints
from cellsim.optimizers.problem import Answer, Problem
from cellsim.theory.bounds.objective_bounds import smith_order
from cellsim.theory.johnson import johnson_order, lot_times


def given(problem: Problem) -> Answer:
    """The jobs as they are listed."""
    return Answer(np.arange(len(problem), dtype=np.int64))


def johnson(problem: Problem) -> Answer:
    """Johnson's two-machine rule, which takes no notice of the AGV."""
    return Answer(johnson_order(lot_times(problem.scenario)))


def spt(problem: Problem) -> Answer:
    """Shortest total processing time first."""
    return Answer(np.argsort(_total_times(problem), kind="stable"))


def lpt(problem: Problem) -> Answer:
    """Longest total processing time first."""
    return Answer(np.argsort(-_total_times(problem), kind="stable"))


def edd(problem: Problem) -> Answer:
    """Earliest due date first. Jobs without one come last."""
    return Answer(np.argsort(problem.scenario.book.due, kind="stable"))


def wspt(problem: Problem) -> Answer:
    """Least total processing time for each unit of weight first."""
    return Answer(smith_order(_total_times(problem), problem.scenario.book.weight))


def rule_of_thumb_for(objective: Objective) -> Callable[[Problem], Answer]:
    """The rule that textbooks give for an objective."""
    if objective.needs_due_dates:
        return edd
    return wspt if objective.is_a_sum else johnson


def _total_times(problem: Problem) -> Ints:
    """Each job's time on both machines, for all of its parts and with its own set-ups."""
    book = problem.scenario.book
    lots = problem.scenario.times.lot
    setups = sum(each.own for each in book.setups.values())
    return np.asarray(lots.pa + lots.pb + setups, dtype=np.int64)


def random(problem: Problem) -> Answer:
    """A shuffle; the seed decides which."""
    return Answer(np.random.default_rng(problem.seed).permutation(len(problem)))
