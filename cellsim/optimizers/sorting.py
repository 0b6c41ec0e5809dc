"""Optimizers that only sort."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.optimizers.problem import Answer, Problem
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


def _total_times(problem: Problem) -> Ints:
    """Each job's time on both machines, for all of its parts and with its own set-ups."""
    book = problem.scenario.book
    ticks = problem.scenario.ticks
    setups = sum(each.own for each in book.setups.values())
    return np.asarray(book.quantity * (ticks.pa + ticks.pb) + setups, dtype=np.int64)


def random(problem: Problem) -> Answer:
    """A shuffle; the seed decides which."""
    return Answer(np.random.default_rng(problem.seed).permutation(len(problem)))
