"""The exact search of the paper's cell: bisection on the makespan, with branch and bound inside.

A probe asks whether any sequence stays within a target value. A yes gives a better sequence, and a
no raises the lower bound. A probe may also give up, so the effort grows until the two meet.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from cellsim.optimizers.paper.parameters import EXACT
from cellsim.optimizers.paper.probe import BeamScore, Probe, Verdict
from cellsim.optimizers.paper.pruning import Pruning
from cellsim.optimizers.search.incumbent import Incumbent, Search, Steps
from cellsim.theory.bounds.weighted_johnson import (
    PLAIN,
    WeightedShop,
    Weights,
    weighted_bound,
    weightings,
)
from cellsim.theory.kise.equation20 import Reduced

EXHAUSTED = "exhaustive search"
WEIGHTED = "the weighted Johnson bound"


def exact_search(incumbent: Incumbent[Reduced]) -> Search:
    """Search with ever more effort, until the best sequence is proved optimal."""
    form = incumbent.form
    widest = max(1, EXACT.most_layer_cells // len(form))
    for attempt, (effort, end_bias) in enumerate(_efforts()):
        if attempt % 3 == 0:
            chosen = [PLAIN, *(yield from _strongest_weights(incumbent))]
            pruning = Pruning(form, chosen)
        noise = np.random.default_rng(attempt).random(len(form)) / 10
        maxima, bound = EXACT.score_weights[attempt % len(EXACT.score_weights)]
        ranking = BeamScore(np.abs(form.a + form.b) * (1 + noise), maxima, bound / chosen[-1].whole)
        retries = 0 if effort <= widest else len(form) * (effort // widest)
        probe = Probe(incumbent, pruning, ranking, min(effort, widest), retries, end_bias)
        yield from _bisect(incumbent, probe)
        if incumbent.is_optimal:
            return


def _efforts() -> Iterator[tuple[int, int]]:
    # Keeping to one end lets more partial sequences merge, and switching freely kills more of
    # them early. Which matters more cannot be told in advance, so wide probes try both.
    for power in count():
        for end_bias in (1, 3) if power >= 5 else (1,):
            yield EXACT.growth**power, end_bias


def _strongest_weights(incumbent: Incumbent[Reduced]) -> Steps[list[Weights]]:
    """Raises the bound, and picks the best weights for each machine, the stronger last."""
    form = incumbent.form
    strength = {}
    inner = incumbent.best.order[1:-1] if len(form) > 2 else incumbent.best.order
    for weights in weightings(form):
        incumbent.raise_bound(-(-weighted_bound(form, weights) // weights.whole), WEIGHTED)
        yield 500 + 2 * len(form)
        # What the weights would give once the present first and last job are fixed.
        shop = WeightedShop.of(form.a[inner], form.b[inner], weights, inner=True)
        strength[weights] = shop.least_makespan()
        yield 500 + 2 * len(form)
    ranked = sorted(strength, key=strength.__getitem__)
    best_of_side = {weights.on_a < weights.on_b: weights for weights in ranked}
    return sorted(best_of_side.values(), key=strength.__getitem__)


def _bisect(incumbent: Incumbent[Reduced], probe: Probe) -> Search:
    # The bound comes first: it is often the answer, and a tight target guides a probe best.
    target = lowest = incumbent.lower_bound.value
    while target < incumbent.best.value:
        verdict = yield from probe.run(target)
        if verdict is Verdict.REFUTED:
            incumbent.raise_bound(target + 1, EXHAUSTED)
        if verdict is not Verdict.FOUND:
            lowest = target + 1
        target = (lowest + incumbent.best.value) // 2
