"""Exhaustive search."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from cellsim.model.errors import InputError
from cellsim.model.solution import Bound
from cellsim.model.times import Times
from cellsim.optimizers.problem import Answer, Problem

MAX_BRUTE_FORCE_JOBS = 10


def brute_force(problem: Problem) -> Answer:
    """Every sequence, for up to 10 jobs."""
    times, count = problem.scenario.ticks, len(problem)
    if count > MAX_BRUTE_FORCE_JOBS:
        raise InputError(
            f"brute-force tries every sequence, so it takes at most {MAX_BRUTE_FORCE_JOBS} jobs, "
            f"and there are {count:,}. Use the optimizer auto."
        )
    # One first job at a time keeps the arrays to a few megabytes.
    makespan, order = min(_best_with_first_job(times, first) for first in range(count))
    bound = Bound(makespan, "exhaustive search", attained=True)
    return Answer(np.array(order, dtype=np.int64), bound)


def _best_with_first_job(times: Times, first: int) -> tuple[int, list[int]]:
    others = np.delete(np.arange(len(times), dtype=np.int8), first)
    rests = others[_permutations(len(others))]
    f_a = np.full(len(rests), times.pa[first])
    t_b = f_a + times.t_ab
    f_b = t_b + times.pb[first]
    for jobs in rests.T:
        f_a += times.pa[jobs]
        t_b = np.maximum(f_a, t_b + times.t_ba) + times.t_ab
        f_b = np.maximum(t_b, f_b) + times.pb[jobs]
    best = f_b.argmin()
    return int(f_b[best]), [first, *rests[best].tolist()]


@cache
def _permutations(count: int) -> NDArray[np.int8]:
    # itertools.permutations would spend longer on its tuples than the search takes.
    if count == 0:
        return np.empty((1, 0), dtype=np.int8)
    shorter = _permutations(count - 1)
    blocks = [np.insert(shorter + (shorter >= head), 0, head, axis=1) for head in range(count)]
    return np.concatenate(blocks)
