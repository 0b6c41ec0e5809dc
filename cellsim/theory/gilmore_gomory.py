"""The cell with no buffers, one vehicle and reserved dispatch, solved in polynomial time.

Its makespan is the length of a tour through the jobs, of the kind that Gilmore and Gomory (1964)
solve. They match each job with a successor by sorting, and then join the cycles of that matching
into one tour by the cheapest exchanges.
"""

from collections.abc import Iterator

import numpy as np

from cellsim.model.features import BUFFERS, PAPER
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.model.time.times import Times

VALID_FOR = PAPER | {BUFFERS}


def applies(scenario: Scenario) -> bool:
    """Whether the algorithm solves this scenario."""
    return scenario.uses_only(VALID_FOR) and scenario.ba == scenario.bb == 0 and scenario.reserves


def last_jobs(times: Times) -> Iterator[tuple[int, int]]:
    """Each job with a bound on the sequences that end in it, the most promising first."""
    leaving = _leaving(times)
    by_leaving = np.argsort(leaving, kind="stable")
    a = np.sort(times.pa)
    b = leaving[by_leaving]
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
    jobs = np.argsort(leaving, kind="stable")
    targets = np.argsort(times.pa, kind="stable")
    b = leaving[jobs]
    a = times.pa[targets]
    follows: list[int] = np.argsort(jobs)[targets].tolist()  # by rank in jobs
    costs = np.maximum(0, np.minimum(a, b)[1:] - np.maximum(a, b)[:-1])
    links = _cheapest_links(follows, costs)
    # Only in this order do the exchanges cost no more than each does alone.
    for i in [i for i in links[::-1] if a[i] >= b[i]] + [i for i in links if a[i] < b[i]]:
        follows[i : i + 2] = follows[i + 1], follows[i]
    tour = [int(np.flatnonzero(jobs == last)[0])]
    for _ in follows:
        tour.append(follows[tour[-1]])
    return jobs[tour[1:]]


def _cheapest_links(follows: list[int], costs: Ints) -> list[int]:
    """Which neighbours i and i + 1 to exchange, so that the cycles join at the least cost."""
    # SciPy has a DisjointSet, but loading it would double the time of a small run.
    parent = list(range(len(follows)))

    def cycle_of(rank: int) -> int:
        while parent[rank] != rank:
            parent[rank] = parent[parent[rank]]
            rank = parent[rank]
        return rank

    def join(one: int, other: int) -> bool:
        """Put two ranks into one cycle. False if they were in one already."""
        first = cycle_of(one)
        second = cycle_of(other)
        parent[first] = second
        return first != second

    for rank, successor in enumerate(follows):
        join(rank, successor)
    return sorted(i for i in np.argsort(costs, kind="stable").tolist() if join(i, i + 1))


def _leaving(times: Times) -> Ints:
    return np.maximum(times.t_rnd, times.t_ab + times.pb)
