"""Takes the good stretches of one sequence into another.

A round of annealing makes some stretches better and others worse, and seldom wins as a whole.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.search.incumbent import Steps

_ENDS_OF_STRETCHES = 30


def crossed(one: Ints, other: Ints, values: Callable[[Ints], Any]) -> Steps[Ints]:
    """Improve ``one`` by stretches of ``other`` while that gains. ``values`` prices rows."""
    while True:
        tried = _crossings(one, other)
        best = int(values(tried).argmin())
        yield tried.size // 20
        if best == 0:
            return one
        one = tried[best]


def _crossings(one: Ints, other: Ints) -> Ints:
    """Rows that follow ``one``, then ``other`` for a stretch, then ``one``. Row 0 is ``one``."""
    count = len(one)
    ends = np.unique(np.linspace(0, count, _ENDS_OF_STRETCHES).astype(np.int64))
    first, end = (ends[each][:, None] for each in np.triu_indices(len(ends)))
    places = np.argsort(one)[other]
    is_ahead = places < first
    in_the_stretch = first + np.cumsum(~is_ahead, axis=1) - 1
    keys = np.select([is_ahead, in_the_stretch < end], [places, in_the_stretch], count + places)
    crossings: Ints = other[np.argsort(keys, axis=1)]
    return crossings
