"""Local search that prices a batch of random moves at once, and takes one of the best."""

import numpy as np

from cellsim.model.objectives import MAKESPAN
from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.batch_moves import BatchMoves
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, Steps
from cellsim.optimizers.search.random_moves import random_moves

_BATCH = 256
_ROUND = 60
_DISCOUNT_FOR_THE_MAKESPAN = 6  # there it finds more than the passes do, and gets more turns
_HOTTEST = 0.04  # of what it costs to hold up the cell by a mean job
_HOTTEST_WITH_SETUPS = 0.15  # and by a mean set-up


def cost_of_holding_up(evaluator: Evaluator, order: Ints) -> float:
    """What it costs if the second half of a sequence is later by a mean job's time."""
    costs = evaluator.costs
    finishes = evaluator.finishes(order) / costs.time_step
    delay = finishes[-1] / len(order) + 1
    if not costs.objective.is_a_sum:
        return float(delay)
    by_job = finishes[np.argsort(order)]
    rise = (costs.at_least(by_job + delay) - costs.at_least(by_job))[order[len(order) // 2 :]]
    return float(max(rise.sum(), costs.weight.mean() * (delay if costs.objective.is_a_time else 1)))


def anneal(incumbent: Incumbent[Evaluator], order: Ints, rng: "np.random.Generator") -> Steps[Ints]:
    """Cool down once from a random temperature, and return where that ends."""
    evaluator = incumbent.form
    value = evaluator.rank(order)[0]
    share = _HOTTEST
    batches = BatchMoves(evaluator.scenario, rng) if evaluator.scenario.book.setups else None
    if batches:
        mean_job = evaluator.finishes(order)[-1] / evaluator.costs.time_step / len(order) + 1
        share += _HOTTEST_WITH_SETUPS * batches.mean_setup(order) / mean_job
    hottest = share * cost_of_holding_up(evaluator, order) * rng.random()
    cost = len(order) * (400 + _BATCH) * evaluator.job_stepper.step_cost
    if evaluator.objective is MAKESPAN and not batches:
        cost //= _DISCOUNT_FOR_THE_MAKESPAN
    for temperature in np.linspace(hottest, 0, _ROUND):
        if batches:
            tried = order[batches.positions(order, _BATCH)]
        else:
            tried = order[random_moves(len(order), _BATCH, rng)]
        values = evaluator.ranks(tried)[0]
        # The noise makes this a draw from Boltzmann's distribution, and it breaks ties.
        chosen = np.argmin(values - value - (temperature + 0.01) * rng.gumbel(size=len(values)))
        if values[chosen] - value <= -temperature * np.log1p(-rng.random()):
            value = int(values[chosen])
            order = tried[:, chosen].copy()
        if value < incumbent.best.value:
            incumbent.offer(order)
        yield cost
    return order
