"""A short random walk for the makespan of single parts, before Numba is worth loading.

Many sequences tie there, and a few steps often reach the bound. Which of them it finds decides the
seeded results of such a cell, so its steps and their costs must stay as they are.
"""

import numpy as np

from cellsim.model.objectives import MAKESPAN
from cellsim.model.scenario import Scenario
from cellsim.optimizers.general.parameters import FIRST_WALK
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, Search
from cellsim.optimizers.search.random_moves import random_moves


def suits(scenario: Scenario) -> bool:
    """Whether the walk is of use."""
    is_plain = not scenario.book.setups and not scenario.book.has_lots
    return scenario.goal is MAKESPAN and is_plain and len(scenario) <= FIRST_WALK.most_jobs


def first_walk(incumbent: Incumbent[Evaluator], seed: int) -> Search:
    """Each step evaluates a batch of moves at once, and takes one of the best."""
    rng = np.random.default_rng(seed)
    evaluator = incumbent.form
    jobs = len(evaluator)
    step_cost = jobs * FIRST_WALK.cost_of_a_step_for_six_jobs // 6
    value, _, order = incumbent.best
    fruitless = 0
    while True:
        record = incumbent.best.value
        hottest = FIRST_WALK.hottest * (value / jobs + 1) * rng.random()
        for temperature in np.linspace(hottest, 0, FIRST_WALK.steps_a_round):
            tried = order[random_moves(jobs, FIRST_WALK.moves_a_step, rng)]
            values = evaluator.ranks(tried)[0]
            # The noise makes this a draw from Boltzmann's distribution, and it breaks ties.
            noise = (temperature + 0.01) * rng.gumbel(size=len(values))
            chosen = np.argmin(values - value - noise)
            if values[chosen] - value <= -temperature * np.log1p(-rng.random()):
                value, order = int(values[chosen]), tried[:, chosen].copy()
            if value < incumbent.best.value:
                incumbent.offer(order)
            yield step_cost * (1 + fruitless * FIRST_WALK.impatience // jobs)
        fruitless += 1
        if incumbent.best.value < record:
            value, _, order = incumbent.best
            fruitless = 0
