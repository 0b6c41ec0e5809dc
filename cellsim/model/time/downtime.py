"""Planned downtime: the windows in which a resource's work pauses."""

from typing import Any

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_DOWNTIME_WINDOWS
from cellsim.model.time.clock import Ints, to_units
from cellsim.model.time.times import checked_ticks

Windows = tuple[tuple[float, float], ...]  # in the user's unit, sorted, and apart from each other


def checked_windows(given: Any, label: str) -> Windows:
    """A user's ``[start, end]`` pairs, sorted, and merged where they overlap."""
    not_pairs = InputError(f"{label} must be a list of [start, end] pairs, such as [[120, 150]].")
    try:
        pairs = [list(pair) for pair in given]
    except TypeError:
        raise not_pairs from None
    if any(len(pair) != 2 for pair in pairs):
        raise not_pairs
    if len(pairs) > MAX_DOWNTIME_WINDOWS:
        raise InputError(f"{label} has more than {MAX_DOWNTIME_WINDOWS:,} windows, the limit.")
    times = [time for pair in pairs for time in pair]
    ticks = checked_ticks(times, lambda at: f"a time in window {at // 2 + 1} of {label}")
    windows = ticks.reshape(-1, 2)
    for start, end in windows.tolist():
        if end < start:
            raise InputError(
                f"{label} has the window [{to_units(start)}, {to_units(end)}], which ends before "
                "it starts. Write [start, end], not [start, length]."
            )
    return tuple((to_units(start), to_units(end)) for start, end in merged(windows) if start < end)


def merged(windows: Ints) -> Ints:
    """Rows of start and end, sorted, with those that overlap or touch made into one."""
    if not len(windows):
        return windows
    starts, ends = np.sort(windows, axis=0).T
    apart = starts[1:] > ends[:-1]
    return np.column_stack([starts[np.append(True, apart)], ends[np.append(apart, True)]])
