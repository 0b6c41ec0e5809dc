"""Johnson's rule for two machines."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.times import Times


def johnson_order(times: Times) -> Ints:
    """The job indices in Johnson's order for a cell's processing times."""
    return johnson_rule(times.pa, times.pb)


def johnson_rule(first: Ints, second: Ints) -> Ints:
    """Jobs with first <= second by rising first, then the others by falling second.

    It holds for negative times too. Ties go by Fact 2 (small first and large second). With an AGV
    that matters: case iv of Corollary 3 fails without it.
    """
    early = first <= second
    key = np.where(early, first, np.iinfo(np.int64).max // 2 - second)
    tie_break = np.where(early, -second, first)
    return np.lexsort((tie_break, key)).astype(np.int64, copy=False)
