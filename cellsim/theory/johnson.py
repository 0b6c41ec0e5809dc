"""Johnson's rule for two machines."""

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.times import Times


def johnson_order(times: Times) -> Ints:
    """Jobs with pa <= pb by rising pa, then the others by falling pb.

    Ties go by Fact 2 (small pa and large pb first). With an AGV that matters: case iv of
    Corollary 3 fails without it.
    """
    early = times.pa <= times.pb
    key = np.where(early, times.pa, np.iinfo(np.int64).max - times.pb)
    tie_break = np.where(early, -times.pb, times.pa)
    return np.lexsort((tie_break, key)).astype(np.int64, copy=False)
