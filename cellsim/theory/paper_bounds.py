"""Makespans that no sequence can beat. docs/proofs.md has the reasoning.

With a = pa - t_rnd and b = pb - t_rnd, equation 20 is a constant plus the largest P[i] + Q[k]
over i <= k, where P sums a up to position i and Q sums b from position k on. Each bound keeps
only some of the pairs (i, k).
"""

import numpy as np

from cellsim.model.solution import Bound
from cellsim.model.times import Times
from cellsim.theory import lemma1
from cellsim.theory.johnson import johnson_order
from cellsim.theory.solvable import solvable_cases, solve_case


def best_bound(times: Times) -> Bound:
    """The strongest bound known without search; in a solvable case, the optimum itself."""
    if cases := solvable_cases(times):
        optimum = lemma1.makespan(times.in_order(solve_case(times, cases[0])))
        return Bound(optimum, f"Corollary 3, case {cases[0]}", attained=True)
    bounds = [
        Bound(johnson_bound(times), "Johnson's two-machine bound"),
        Bound(last_job_bound(times), "the last-job bound"),
        Bound(last_job_bound(times.mirrored()), "the first-job bound"),
        Bound(skipped_job_bound(times), "the skipped-job bound"),
    ]
    return max(bounds, key=lambda bound: bound.ticks)


def johnson_bound(times: Times) -> int:
    """Pairs with i = k: the cell as if a vehicle were always at hand."""
    ordered = times.in_order(johnson_order(times))
    return lemma1.makespan(Times(ordered.pa, ordered.pb, 0, 0)) + times.t_ab


def last_job_bound(times: Times) -> int:
    """Pairs with k = n and i at 1, n - 1 or n, for the most favourable last job."""
    a, b = times.pa - times.t_rnd, times.pb - times.t_rnd
    head = np.full(len(a), a.sum())
    if len(a) > 1:
        least, second = np.partition(a, 1)[:2]
        least_other = np.where(a == least, second, least)
        head = np.maximum(np.maximum(head, head - a), least_other)
    return lemma1.agv_share(times) + int((head + b).min())


def skipped_job_bound(times: Times) -> int:
    """Pairs that skip one job. Of the three shortest jobs, one is at neither end."""
    if len(times) < 3:
        return 0
    shorter = np.minimum(times.pa, times.pb) - times.t_rnd
    return lemma1.agv_share(times) + int(shorter.sum() - np.partition(shorter, 2)[2])
