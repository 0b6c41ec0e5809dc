"""Exhaustive search."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from cellsim.messages.errors import InputError
from cellsim.model.solution import Bound
from cellsim.optimizers.pricing import Pricing
from cellsim.optimizers.problem import Answer, Problem

MAX_BRUTE_FORCE_JOBS = 10
_BLOCK = 4096  # sequences that fit the processor's cache


def brute_force(problem: Problem) -> Answer:
    """Price every sequence, for up to 10 jobs."""
    count = len(problem)
    if count > MAX_BRUTE_FORCE_JOBS:
        raise InputError(
            f"brute-force tries every sequence, so it takes at most {MAX_BRUTE_FORCE_JOBS} jobs, "
            f"and there are {count:,}. Use the optimizer auto."
        )
    pricing = Pricing(problem.scenario)
    # One first job at a time keeps the arrays to a few megabytes.
    makespan, order = min(_best_with_first_job(pricing, first) for first in range(count))
    bound = Bound(makespan, "exhaustive search", attained=True)
    return Answer(np.array(order, dtype=np.int64), bound)


def _best_with_first_job(pricing: Pricing, first: int) -> tuple[int, list[int]]:
    others = np.delete(np.arange(len(pricing), dtype=np.int8), first)
    orders = np.insert(others[_permutations(len(others))], 0, first, axis=1)
    blocks = np.array_split(orders, len(orders) // _BLOCK + 1)
    makespans = np.concatenate(
        [pricing.makespans(block.T.astype(np.int64, order="C")) for block in blocks]
    )
    best = makespans.argmin()
    return int(makespans[best]), orders[best].tolist()


@cache
def _permutations(count: int) -> NDArray[np.int8]:
    # itertools.permutations would spend longer on its tuples than the search takes.
    if count == 0:
        return np.empty((1, 0), dtype=np.int8)
    shorter = _permutations(count - 1)
    blocks = [np.insert(shorter + (shorter >= head), 0, head, axis=1) for head in range(count)]
    return np.concatenate(blocks)
