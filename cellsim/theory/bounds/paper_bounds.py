"""Lower bounds on the makespan of the paper's cell. docs/proofs.md has the reasoning.

With a = pa - t_rnd and b = pb - t_rnd, equation 20 is a constant plus the largest P[i] + Q[k]
over i <= k, where P sums a up to position i and Q sums b from position k on. Each bound keeps
only some of the pairs (i, k).
"""

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.times import Times
from cellsim.theory.johnson import johnson_order
from cellsim.theory.kise import lemma1


def johnson_bound(scenario: Scenario) -> int:
    """Pairs with i = k: the cell as if a vehicle were always at hand."""
    ordered = scenario.ticks.in_order(johnson_order(scenario.ticks))
    return lemma1.makespan(Times(ordered.pa, ordered.pb, 0, 0)) + ordered.t_ab


def last_job_bound(scenario: Scenario) -> int:
    """Pairs with k = n and i at 1, n - 1 or n, for the most favourable last job."""
    return _with_best_last_job(scenario.ticks)


def first_job_bound(scenario: Scenario) -> int:
    """The last-job bound of the cell with its two machines swapped."""
    return _with_best_last_job(scenario.ticks.mirrored())


def _with_best_last_job(times: Times) -> int:
    a = times.pa - times.t_rnd
    b = times.pb - times.t_rnd
    head = np.full(len(a), a.sum())
    if len(a) > 1:
        least, second = np.partition(a, 1)[:2]
        least_other = np.where(a == least, second, least)
        head = np.maximum(np.maximum(head, head - a), least_other)
    return lemma1.agv_share(times) + int((head + b).min())


def skipped_job_bound(scenario: Scenario) -> int:
    """Pairs that skip one job. Of the three shortest jobs, one is at neither end."""
    times = scenario.ticks
    if len(times) < 3:
        return 0
    shorter = np.minimum(times.pa, times.pb) - times.t_rnd
    return lemma1.agv_share(times) + int(shorter.sum() - np.partition(shorter, 2)[2])
