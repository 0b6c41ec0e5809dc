"""Local search that prices a batch of random moves at once, and takes one of the best."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.optimizers.extended.stepping import Cell
from cellsim.optimizers.search.standing import Search, Standing

_BATCH = 256
_ROUND = 60
_HOTTEST = 0.04  # of a mean processing time


def annealing(standing: Standing[Cell], seed: int = 0, patience: float = np.inf) -> Search:
    """Cools in rounds, each from the best sequence, until ``patience`` of them bring nothing."""
    cell, rng = standing.form, np.random.default_rng(seed)
    hottest = _HOTTEST * (cell.times.pa.mean() + cell.times.pb.mean()) / 2
    (value, order), fruitless = standing.best, 0
    while fruitless < patience:
        record = standing.best.value
        if record < value:
            value, order = standing.best
        for temperature in np.linspace(hottest * rng.random(), 0, _ROUND):
            tried = order[_random_moves(len(order), rng)]
            values = cell.makespans(tried)
            # The noise makes this a draw from Boltzmann's distribution, and it breaks ties.
            chosen = np.argmin(values - value - (temperature + 0.1) * rng.gumbel(size=len(values)))
            if values[chosen] - value <= -temperature * np.log1p(-rng.random()):
                value, order = int(values[chosen]), tried[:, chosen].copy()
            if value < standing.best.value:
                standing.offer(order)
            yield len(order) * (400 + _BATCH)
        fruitless = 0 if standing.best.value < record else fruitless + 1


def _random_moves(count: int, rng: "np.random.Generator") -> Ints:
    """A column of positions for each move: a swap, or one job taken from here to there."""
    source, target = rng.integers(count, size=(2, _BATCH))
    # The two ends of a sequence matter most, so a share of the moves has one foot there.
    near_an_end = np.minimum(rng.geometric(0.25, _BATCH), count) - 1
    near_an_end = np.where(rng.random(_BATCH) < 0.5, near_an_end, count - 1 - near_an_end)
    target = np.where(rng.random(_BATCH) < 0.3, near_an_end, target)
    swapped = rng.random(_BATCH) < 0.5
    at, columns = np.arange(count)[:, None], np.arange(_BATCH)
    shifts = ((at >= source) & (at < target)).astype(np.int64) - ((at > target) & (at <= source))
    positions: Ints = at + shifts * ~swapped
    positions[source[swapped], columns[swapped]] = target[swapped]
    positions[target, columns] = source
    return positions
