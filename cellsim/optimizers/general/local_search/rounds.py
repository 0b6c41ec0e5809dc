"""The heuristic for any cell: annealing, and a pass near where that ends, over and over."""

from itertools import count, permutations

import numpy as np

from cellsim.model.objectives import MAKESPAN
from cellsim.optimizers.general.beam.beam_search import BeamSearch
from cellsim.optimizers.general.local_search.annealing import anneal
from cellsim.optimizers.general.local_search.crossing import crossed
from cellsim.optimizers.general.local_search.rough_annealing import RoughAnnealing
from cellsim.optimizers.general.local_search.rough_model import MAX_JOBS, RoughModel, rough_model
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, Search

_MAX_JOBS_TO_ANNEAL = 3_000  # past this, one step takes too long
_MANY_JOBS = 1_500
_POOL = 300
_HEAD_START = 20
_REACHES = (7, 10)
_SHORT_REACH = 4
_WIDTH = 150
_IMPATIENCE = 30


def local_search(  # noqa: C901
    incumbent: Incumbent[Evaluator], tree: BeamSearch, seed: int = 0, patience: float = np.inf
) -> Search:
    """Improves the best sequence until ``patience`` rounds in a row have not.

    The longer it has been fruitless, the more it charges for its turns.
    """
    rng = np.random.default_rng(seed)
    evaluator = incumbent.form
    if len(evaluator) > _MANY_JOBS and evaluator.objective is MAKESPAN:
        # A pass over all the open jobs would be slow, and some hundred leave enough choice.
        for cost in tree.from_a_pool(rng.permutation(len(evaluator)), _POOL, attempt=0):
            yield cost // _HEAD_START
    if len(evaluator) > _MAX_JOBS_TO_ANNEAL and evaluator.objective is MAKESPAN:
        return
    rough = None
    if 2 < len(evaluator) <= MAX_JOBS and evaluator.scenario.book.has_lots:
        model = yield from rough_model(evaluator)
        if model.is_accurate_for(incumbent.best.order):
            rough = model, RoughAnnealing(model, incumbent.best.order, rng)
    walk = _Walk(incumbent, rng)
    fruitless = 0
    for attempt in count():
        record = incumbent.best.value
        if rough:
            one_round = _rough_round(incumbent, tree, *rough)
        elif evaluator.objective is MAKESPAN:
            one_round = walk.round()
        else:
            one_round = _round(incumbent, tree, rng, attempt)
        for cost in one_round:
            yield cost * (1 + fruitless * _IMPATIENCE // len(evaluator))
        fruitless = 0 if incumbent.best.value < record else fruitless + 1
        if fruitless >= patience or tree.is_exhausted:
            return


class _Walk:
    """For the makespan, where many sequences tie: each round goes on from where the last ended."""

    def __init__(self, incumbent: Incumbent[Evaluator], rng: "np.random.Generator") -> None:
        self._incumbent = incumbent
        self._rng = rng
        self._order = incumbent.best.order
        self._record = incumbent.best.value

    def round(self) -> Search:
        best = self._incumbent.best
        if best.value < self._record:
            self._order = best.order
            self._record = best.value
        self._order = yield from anneal(self._incumbent, self._order, self._rng)


def _round(
    incumbent: Incumbent[Evaluator], tree: BeamSearch, rng: "np.random.Generator", attempt: int
) -> Search:
    order = incumbent.best.order
    if len(order) <= _MAX_JOBS_TO_ANNEAL:
        order = yield from anneal(incumbent, order, rng)
    for reach in _REACHES:
        order = yield from tree.near(order, reach, _WIDTH, attempt)
    yield 1


def _rough_round(
    incumbent: Incumbent[Evaluator], tree: BeamSearch, model: RoughModel, annealing: RoughAnnealing
) -> Search:
    before = incumbent.best
    annealed = yield from annealing.cool(before.order)
    for one, other in permutations([annealed, before.order]):
        incumbent.offer((yield from crossed(one, other, model.values)))
    if incumbent.best.value < before.value:
        # The rules themselves may see gains that the model does not.
        yield from tree.near(incumbent.best.order, _SHORT_REACH, _WIDTH // 5, attempt=0)
