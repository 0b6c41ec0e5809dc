"""Windows of time, as users state downtime and overtime."""

from datetime import date, datetime, time
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_DOWNTIME_WINDOWS
from cellsim.model.time.clock import Ints, to_units
from cellsim.model.time.dates import checked_date, is_date_like
from cellsim.model.time.times import checked_ticks

# Those in the user's unit come first, sorted and apart from each other. Then come the dated ones.
Windows = tuple[tuple[float, float] | tuple[date, date], ...]

_DATED_EXAMPLE = "[[2027-01-12T08:00:00, 2027-01-12T12:00:00]]"


def checked_windows(given: Any, label: str) -> Windows:
    """A user's ``[start, end]`` pairs, each of two times or of two dates."""
    in_time: dict[int, list[Any]] = {}
    dated = set()
    for number, pair in enumerate(_pairs(given, label, f"[[120, 150]] or {_DATED_EXAMPLE}"), 1):
        if any(map(is_date_like, pair)):
            dated.add(_dated(pair, f"window {number} of {label}"))
        else:
            in_time[number] = pair
    return (*_in_time(in_time, label), *sorted(dated, key=lambda window: tuple(map(str, window))))


def checked_overtime(given: Any, label: str) -> Windows:
    """A user's ``[start, end]`` pairs of dates."""
    pairs = enumerate(_pairs(given, label, _DATED_EXAMPLE), 1)
    return tuple(_dated(pair, f"window {number} of {label}") for number, pair in pairs)


def _pairs(given: Any, label: str, example: str) -> list[list[Any]]:
    not_pairs = InputError(f"{label} must be a list of [start, end] pairs, such as {example}.")
    try:
        pairs = [[pair] if isinstance(pair, str) else list(pair) for pair in given]
    except TypeError:
        raise not_pairs from None
    if any(len(pair) != 2 for pair in pairs):
        raise not_pairs
    if len(pairs) > MAX_DOWNTIME_WINDOWS:
        raise InputError(f"{label} has more than {MAX_DOWNTIME_WINDOWS:,} windows, the limit.")
    return pairs


def _dated(pair: list[Any], label: str) -> tuple[date, date]:
    if not all(map(is_date_like, pair)):
        raise InputError(f"{label} needs a date at both ends, like {_DATED_EXAMPLE}.")
    start = checked_date(pair[0], f"the start of {label}")
    end = checked_date(pair[1], f"the end of {label}")
    first = start if isinstance(start, datetime) else datetime.combine(start, time.min)
    last = end if isinstance(end, datetime) else datetime.combine(end, time.max)
    if last < first:
        raise InputError(f"{label} ends at {end}, before it starts at {start}.")
    return start, end


def _in_time(pairs: dict[int, list[Any]], label: str) -> Windows:
    numbers = list(pairs)
    times = [each for pair in pairs.values() for each in pair]
    ticks = checked_ticks(times, lambda at: f"a time in window {numbers[at // 2]} of {label}")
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


def gaps_between(windows: Ints, first: int, last: int) -> Ints:
    """The windows from ``first`` to ``last`` that none of these covers."""
    edges = np.concatenate([[first], merged(np.clip(windows, first, last)).ravel(), [last]])
    return without_empty(edges.reshape(-1, 2))


def without_empty(windows: Ints) -> Ints:
    """Those that take some time."""
    taking_time: Ints = windows[windows[:, 0] < windows[:, 1]]
    return taking_time
