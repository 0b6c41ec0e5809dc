"""From a flow's sums to its figures: where the warm-up ends, and the estimates after it."""

import numpy as np

from cellsim.flows.runs.sums import RATIOS, SUMS
from cellsim.model.results.estimate import Estimate
from cellsim.model.time.clock import Floats

_ROW_OF = {name: row for row, name in enumerate(SUMS)}


def total(sums: Floats, name: str) -> Floats:
    """One of the sums. They stand along the first axis."""
    row: Floats = sums[_ROW_OF[name]]
    return row


def over_time(bins: Floats, figure: str) -> Floats:
    """A figure in each bin, over all the runs. ``bins`` is by sum, bin and run."""
    above, below = (total(bins, name).sum(axis=1) for name in RATIOS[figure])
    overall = above.sum() / (below.sum() or 1)
    series: Floats = np.divide(above, below, out=np.full(len(above), overall), where=below > 0)
    return series


def mser(series: Floats) -> int:
    """The marginal standard error rule (White, 1997), which finds the end of a warm-up.

    It cuts so many values of the first half as leaves the least standard error in the rest.
    """
    scale = np.abs(series).max() or 1
    deviations = np.round((series - series[-1]) / scale, 9)  # rounding must not look like a trend
    errors = [deviations[cut:].var() / (len(series) - cut) for cut in range(len(series) // 2 + 1)]
    return int(np.argmin(errors))


def estimate(sums: Floats, figure: str, confidence: float) -> Estimate | None:
    """A figure over independent runs, a column each; None if there was nothing to count.

    A mean of the runs' own ratios would be biased, however many there are. So the values are the
    ratio of the totals, each moved by what its run adds to that.
    """
    above, below = (total(sums, name) for name in RATIOS[figure])
    if not below.any():
        return None
    ratio = above.sum() / below.sum()
    moves = (above - ratio * below) / below.mean()
    return Estimate(ratio + np.where(np.abs(moves) < 1e-11 * abs(ratio), 0, moves), confidence)
