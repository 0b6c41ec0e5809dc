"""Local search that prices a batch of random moves at once, and takes one of the best."""

import numpy as np

from cellsim.optimizers.incumbent import Incumbent, Search
from cellsim.optimizers.pricing import Pricing
from cellsim.optimizers.random_moves import random_moves

_BATCH = 256
_ROUND = 60
_HOTTEST = 0.04  # of a mean processing time


def annealing(incumbent: Incumbent[Pricing], seed: int = 0, patience: float = np.inf) -> Search:
    """Cools in rounds, each from the best sequence, until ``patience`` of them bring nothing."""
    pricing = incumbent.form
    rng = np.random.default_rng(seed)
    hottest = _HOTTEST * (pricing.times.pa.mean() + pricing.times.pb.mean()) / 2
    value, order = incumbent.best
    fruitless = 0
    while fruitless < patience:
        record = incumbent.best.value
        if record < value:
            value, order = incumbent.best
        for temperature in np.linspace(hottest * rng.random(), 0, _ROUND):
            tried = order[random_moves(len(order), _BATCH, rng)]
            values = pricing.makespans(tried)
            # The noise makes this a draw from Boltzmann's distribution, and it breaks ties.
            chosen = np.argmin(values - value - (temperature + 0.1) * rng.gumbel(size=len(values)))
            if values[chosen] - value <= -temperature * np.log1p(-rng.random()):
                value = int(values[chosen])
                order = tried[:, chosen].copy()
            if value < incumbent.best.value:
                incumbent.offer(order)
            yield len(order) * (400 + _BATCH)
        fruitless = 0 if incumbent.best.value < record else fruitless + 1
