"""The cell with no buffers, one vehicle and reserved dispatch, solved in polynomial time."""

from collections.abc import Iterator

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.equipment import Equipment
from cellsim.model.times import Times


def is_bufferless(equipment: Equipment) -> bool:
    """Whether this algorithm applies."""
    return equipment == Equipment(ba=0, bb=0, dispatch="reserved")


def last_jobs(times: Times) -> Iterator[tuple[int, int]]:
    """Each job with a bound on the sequences that end in it, the most promising first."""
    leaving = _leaving(times)
    by_leaving = np.argsort(leaving, kind="stable")
    a, b = np.sort(times.pa), leaving[by_leaving]
    # Matching both sorted lists ignores only that the matches must form one tour. The last job
    # leaves at no cost, which shifts the jobs below it up by one.
    shifted = np.append(0, np.cumsum(np.maximum(a[1:], b[:-1])))
    matched = np.cumsum(np.maximum(a, b))
    bounds = a[0] + shifted + matched[-1] - matched + times.t_ab + times.pb[by_leaving]
    order = np.argsort(bounds, kind="stable")
    return zip(bounds[order].tolist(), by_leaving[order].tolist(), strict=True)


def best_ending_in(times: Times, last: int) -> Ints:
    """Gilmore and Gomory's shortest tour, where a step from j to k costs max(leaving[j], pa[k])."""
    leaving = _leaving(times)
    leaving[last] = 0
    jobs, targets = np.argsort(leaving, kind="stable"), np.argsort(times.pa, kind="stable")
    b, a = leaving[jobs], times.pa[targets]
    follows: list[int] = np.argsort(jobs)[targets].tolist()  # by rank in jobs
    cycles = list(range(len(jobs)))

    def join(first: int, second: int) -> bool:
        roots = []
        for rank in (first, second):
            while cycles[rank] != rank:
                cycles[rank] = cycles[cycles[rank]]
                rank = cycles[rank]
            roots.append(rank)
        cycles[roots[0]] = roots[1]
        return roots[0] != roots[1]

    for rank, successor in enumerate(follows):
        join(rank, successor)
    costs = np.maximum(0, np.minimum(a, b)[1:] - np.maximum(a, b)[:-1])
    links = sorted(i for i in np.argsort(costs, kind="stable").tolist() if join(i, i + 1))
    # Only in this order do the exchanges cost no more than each does alone.
    for i in [i for i in links[::-1] if a[i] >= b[i]] + [i for i in links if a[i] < b[i]]:
        follows[i], follows[i + 1] = follows[i + 1], follows[i]
    tour = [int(np.flatnonzero(jobs == last)[0])]
    for _ in follows:
        tour.append(follows[tour[-1]])
    return jobs[tour[1:]]


def _leaving(times: Times) -> Ints:
    return np.maximum(times.t_rnd, times.t_ab + times.pb)
