"""Small random changes to a sequence, many at once."""

import numpy as np

from cellsim.model.time.clock import Ints


def random_moves(count: int, moves: int, rng: "np.random.Generator") -> Ints:
    """A column of positions for each move: a swap, or one job taken from here to there."""
    source, target = rng.integers(count, size=(2, moves))
    # The two ends of a sequence matter most, so a share of the moves has one foot there.
    near_an_end = np.minimum(rng.geometric(0.25, moves), count) - 1
    near_an_end = np.where(rng.random(moves) < 0.5, near_an_end, count - 1 - near_an_end)
    target = np.where(rng.random(moves) < 0.3, near_an_end, target)
    swapped = rng.random(moves) < 0.5
    at = np.arange(count)[:, None]
    columns = np.arange(moves)
    shifts = ((at >= source) & (at < target)).astype(np.int64) - ((at > target) & (at <= source))
    positions: Ints = at + shifts * ~swapped
    positions[source[swapped], columns[swapped]] = target[swapped]
    positions[target, columns] = source
    return positions
