"""The heuristic for any cell: annealing, and a pass near where that ends, over and over."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from cellsim.model.objectives import MAKESPAN
from cellsim.optimizers.extended import pair_annealing
from cellsim.optimizers.extended.annealing import anneal
from cellsim.optimizers.extended.pair_annealing import PairAnnealing, PairModel
from cellsim.optimizers.extended.tree import Tree
from cellsim.optimizers.incumbent import Incumbent, Search
from cellsim.optimizers.pricing import Pricing

_MAX_JOBS_TO_ANNEAL = 3_000  # past this, one step takes too long
_REACHES = (7, 10)
_WIDTH = 150
_IMPATIENCE = 15


def local_search(
    incumbent: Incumbent[Pricing], tree: Tree, seed: int = 0, patience: float = np.inf
) -> Search:
    """Improves the best sequence until ``patience`` rounds in a row have not.

    The longer it has been fruitless, the more it charges for its turns.
    """
    fruitless = 0
    rounds = _rounds(incumbent, tree, np.random.default_rng(seed))
    for one_round in rounds:
        record = incumbent.best.value
        for cost in one_round:
            yield cost * (1 + fruitless * _IMPATIENCE // len(incumbent.form))
        fruitless = 0 if incumbent.best.value < record else fruitless + 1
        if fruitless >= patience or tree.is_exhausted:
            return


def _rounds(
    incumbent: Incumbent[Pricing], tree: Tree, rng: "np.random.Generator"
) -> Iterator[Search]:
    pricing = incumbent.form
    jobs = len(pricing)
    on_pairs = None
    if 2 < jobs <= pair_annealing.MAX_JOBS and pricing.scenario.book.has_lots:
        model = PairModel(pricing, rng)
        if model.is_accurate_for(incumbent.best.order):
            on_pairs = PairAnnealing(model, rng)

    def one_round(attempt: int) -> Search:
        order = incumbent.best.order
        if on_pairs:
            order = yield from on_pairs.cool(order)
        elif jobs <= _MAX_JOBS_TO_ANNEAL:
            order = yield from anneal(incumbent, order, rng)
        if on_pairs or pricing.objective is not MAKESPAN:
            for reach in _REACHES:
                order = yield from tree.near(order, reach, _WIDTH, attempt)
        yield 1

    return map(one_round, count())
