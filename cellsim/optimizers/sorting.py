"""Optimizers that only sort."""

import numpy as np

from cellsim.optimizers.problem import Answer, Problem
from cellsim.theory.johnson import johnson_order


def given(problem: Problem) -> Answer:
    """The jobs as they are listed."""
    return Answer(np.arange(len(problem), dtype=np.int64))


def johnson(problem: Problem) -> Answer:
    """Johnson's two-machine rule, which takes no notice of the AGV."""
    return Answer(johnson_order(problem.scenario.ticks))


def spt(problem: Problem) -> Answer:
    """Shortest total processing time first."""
    ticks = problem.scenario.ticks
    return Answer(np.argsort(ticks.pa + ticks.pb, kind="stable"))


def lpt(problem: Problem) -> Answer:
    """Longest total processing time first."""
    ticks = problem.scenario.ticks
    return Answer(np.argsort(-(ticks.pa + ticks.pb), kind="stable"))


def random(problem: Problem) -> Answer:
    """A shuffle; the seed decides which."""
    return Answer(np.random.default_rng(problem.seed).permutation(len(problem)))
