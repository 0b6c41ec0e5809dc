"""Exhaustive search."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cellsim.messages.errors import InputError
from cellsim.model.results.solution import Bound
from cellsim.model.time.clock import Ints
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search.evaluator import Evaluator

MAX_BRUTE_FORCE_JOBS = 10
_BLOCK = 4096  # sequences that fit the processor's cache


def brute_force(problem: Problem) -> Answer:
    """Evaluate every sequence, for up to 10 jobs."""
    count = len(problem)
    if count > MAX_BRUTE_FORCE_JOBS:
        raise InputError(
            f"brute-force tries every sequence, so it takes at most {MAX_BRUTE_FORCE_JOBS} jobs, "
            f"and there are {count:,}. Use the optimizer auto."
        )
    evaluator = Evaluator(problem.scenario)
    # One first job at a time keeps the arrays to a few megabytes.
    best = [_best_with_first_job(evaluator, first) for first in range(count)]
    order = _best_of(evaluator, best)
    score, _ = evaluator.score_and_makespan(order)
    least = score - evaluator.to_score(evaluator.costs.noise)
    return Answer(order, Bound(least, "exhaustive search", attained=least == score))


def _best_with_first_job(evaluator: Evaluator, first: int) -> Ints:
    others = np.delete(np.arange(len(evaluator), dtype=np.int8), first)
    orders = np.insert(others[_permutations(len(others))], 0, first, axis=1)
    blocks = np.array_split(orders, len(orders) // _BLOCK + 1)
    return _best_of(evaluator, [_best_of(evaluator, block) for block in blocks])


def _best_of(evaluator: Evaluator, rows: ArrayLike) -> Ints:
    orders = np.asarray(rows).T.astype(np.int64, order="C")
    return orders[:, evaluator.best_of(orders)].copy()


@cache
def _permutations(count: int) -> NDArray[np.int8]:
    # itertools.permutations would spend longer on its tuples than the search takes.
    if count == 0:
        return np.empty((1, 0), dtype=np.int8)
    shorter = _permutations(count - 1)
    blocks = [np.insert(shorter + (shorter >= head), 0, head, axis=1) for head in range(count)]
    return np.concatenate(blocks)
