"""The numbers that define a cell, in ticks, and the checks that users' times must pass."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

import numpy as np

from cellsim.messages.errors import InputError, JobError, notice, shorten
from cellsim.model.jobs.itineraries import Itinerary
from cellsim.model.limits import MAX_TIME, MAX_TOTAL_TIME
from cellsim.model.route import RESOURCE_OF
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, Ints, to_text, to_ticks, to_unit_array


@dataclass(frozen=True, eq=False)
class Times:
    """Processing times by job and the two travel times, all in ticks.

    ``itineraries`` has each one's, unless all pass through the whole cell.
    """

    pa: Ints
    pb: Ints
    t_ab: int
    t_ba: int
    itineraries: Ints | None = None

    def __len__(self) -> int:
        return len(self.pa)

    @property
    def t_rnd(self) -> int:
        """The AGV's round trip."""
        return self.t_ab + self.t_ba

    def by_operation(self) -> dict[str, Ints]:
        """A time for each job in each of its four operations."""
        times = {
            name: np.broadcast_to(np.int64(getattr(self, name)), self.pa.shape)
            for name in RESOURCE_OF
        }
        if self.itineraries is not None:
            times["pa"] = times["pa"] * (self.itineraries != Itinerary.FROM_BB)
            for trip in ("t_ab", "t_ba"):
                times[trip] = times[trip] * (self.itineraries == Itinerary.THROUGH)
        return times

    def scaled(self, pieces: Ints) -> "Times":
        """The times of so many pieces of each job, which travel together."""
        return Times(self.pa * pieces, self.pb * pieces, self.t_ab, self.t_ba)

    def in_order(self, order: Ints) -> "Times":
        """The same cell with the jobs listed in this order."""
        itineraries = None if self.itineraries is None else self.itineraries[order]
        return Times(self.pa[order], self.pb[order], self.t_ab, self.t_ba, itineraries)

    def mirrored(self) -> "Times":
        """The cell with Ma and Mb swapped. A reversed sequence has the same makespan there."""
        return Times(self.pb, self.pa, self.t_ab, self.t_ba)


def check_total(ticks: float) -> None:
    """Refuse a run whose work and waiting could overflow the clock."""
    if (work := ticks / TICKS_PER_UNIT) > MAX_TOTAL_TIME:
        raise InputError(
            f"the processing and travel times add up to {work:.3g}, above the limit of "
            f"{MAX_TOTAL_TIME:.0e}. Use a larger time unit."
        )


def checked_ticks(values: Sequence[object] | Floats, label: Callable[[int], str]) -> Ints:
    """Turn users' times into read-only ticks. ``label(i)`` names the i-th time in a message."""
    units = _as_floats(values, label)
    wrong = ~((units >= 0) & (units <= MAX_TIME))
    if wrong.any():
        index = int(wrong.argmax())
        raise JobError(f"{label(index)} {what_is_wrong(float(units[index]))}", index)
    ticks = to_ticks(units)
    # The tolerance lets float noise, as in 0.1 + 0.2, pass in silence.
    rounded = np.flatnonzero(np.abs(to_unit_array(ticks) - units) > units * 1e-14)
    if len(rounded):
        first = int(rounded[0])
        others = f", and {len(rounded) - 1:,} more likewise" if len(rounded) > 1 else ""
        notice(
            f"the clock keeps six decimals: {label(first)} was rounded from "
            f"{float(units[first])!r} to {to_text(int(ticks[first]))}{others}."
        )
    ticks.flags.writeable = False
    return ticks


def _as_floats(values: Sequence[object] | Floats, label: Callable[[int], str]) -> Floats:
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "iuf":
        return values.astype(np.float64)
    if set(map(type, values)) <= {int, float}:
        with suppress(OverflowError):
            return np.array(values, dtype=np.float64)
    floats = []
    for index, value in enumerate(values):
        if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real | Decimal):
            raise JobError(f"{label(index)} must be a number, not {shorten(repr(value))}.", index)
        try:
            floats.append(float(value))
        except OverflowError:
            floats.append(np.inf)
    return np.array(floats, dtype=np.float64)


def what_is_wrong(value: float) -> str:
    """Say why a time is out of range, as the end of a sentence that names the time."""
    if np.isnan(value):
        return "is NaN, not a number. Give a time of 0 or more."
    if value < 0:
        return f"is {value:.15g}, but a time cannot be negative."
    return f"is {value:.15g}, above the limit of {MAX_TIME:,}. Check it, or use a larger time unit."
