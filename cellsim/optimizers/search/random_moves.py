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


def exchanges_of_stretches(count: int, moves: int, rng: "np.random.Generator") -> Ints:
    """Moves that turn the stretches A, gap, B into B, gap, A. Most have no gap.

    Each is a column of cuts: where A, the gap and B begin, and where B ends. A move comes twice
    only if there are too few others.
    """
    short = np.minimum(rng.geometric(0.35, moves), count - 1)
    distance = np.minimum(rng.geometric(1 / rng.choice([3, 8, 25], moves)), count - short)
    is_a_swap = rng.random(moves) < 0.25
    other = np.where(is_a_swap, np.minimum(rng.geometric(0.45, moves), distance), distance)
    gap = distance - other
    a, b = np.where(rng.random(moves) < 0.5, [short, other], [other, short])
    first = rng.integers(count - short - distance + 1)
    cuts = np.cumsum([first, a, gap, b], axis=0)
    distinct = np.unique(np.ravel_multi_index(cuts, (count + 1,) * 4), return_index=True)[1]
    return cuts[:, np.resize(rng.permutation(distinct), moves)]


def positions_after(cuts: Ints, count: int) -> Ints:
    """A row of positions for each exchange of stretches."""
    first, second, third, end = cuts[:, :, None]
    at = np.arange(count)
    b_ends = first + end - third
    gap_ends = b_ends + third - second
    shifts = np.where(
        at < b_ends, third - first, np.where(at < gap_ends, second - b_ends, second - end)
    )
    positions: Ints = at + shifts * ((at >= first) & (at < end))
    return positions
