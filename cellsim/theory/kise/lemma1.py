"""Lemma 1 and equation 20 of Kise (1991), in O(n).

The paper's maxima range over one or two positions. Each term splits into a part that depends on
one position and a part that depends on the other, so a maximum becomes a running maximum over
prefix sums. Both functions take the jobs in sequence.
"""

import numpy as np

from cellsim.model.features import FIRST, LOTS, PAPER, TRAYS
from cellsim.model.time.clock import Ints
from cellsim.model.time.times import Times

VALID_FOR = PAPER
# Taken one by one, the parts of lots are the paper's jobs.
VALID_FOR_PARTS = PAPER | {LOTS, TRAYS, FIRST}
EQUATION_OF = {"S_a": 14, "F_a": 15, "T_a": 16, "T_b": 17, "S_b": 18, "F_b": 19, "makespan": 20}


def instants(times: Times) -> dict[str, Ints]:
    """Equations 14 to 19: the six instants of every job."""
    round_trips = np.arange(len(times), dtype=np.int64) * times.t_rnd
    f_a = np.cumsum(times.pa)
    t_a = np.maximum.accumulate(f_a - round_trips) + round_trips
    t_b = t_a + times.t_ab
    pb_before = np.cumsum(times.pb) - times.pb
    s_b = np.maximum.accumulate(t_b - pb_before) + pb_before
    return {
        "S_a": f_a - times.pa,
        "F_a": f_a,
        "T_a": t_a,
        "T_b": t_b,
        "S_b": s_b,
        "F_b": s_b + times.pb,
    }


def makespan(times: Times) -> int:
    """Equation 20: the longest path through Ma up to i, the AGV from i to k, and Mb from k."""
    heads = np.cumsum(times.pa - times.t_rnd)
    tails = np.cumsum(times.pb[::-1] - times.t_rnd)[::-1]
    return agv_share(times) + int((np.maximum.accumulate(heads) + tails).max())


def agv_share(times: Times) -> int:
    """The constant left in equation 20 when t_rnd is taken off every processing time."""
    return (len(times) + 1) * times.t_rnd + times.t_ab
