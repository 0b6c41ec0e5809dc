"""Between dates and the cell's clock, which counts working time from the calendar's start."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time

import numpy as np

from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints
from cellsim.model.time.shifts import DAY, WEEK, Shifts, openings
from cellsim.model.time.units import unit_spelt

_ROUND_THE_CLOCK = ({"days": "Mon-Sun", "from": "00:00", "to": "24:00"},)
_LAST_SECOND = date.max.toordinal() * DAY - 1


class Calendar:
    """Shifts that repeat each week, but for those that would begin on a holiday.

    It counts seconds in three ways. *Wall* seconds run from the first Monday of the year 1. *Open*
    seconds count the shifts as if there were no holidays. *Worked* seconds leave those out too.
    """

    def __init__(
        self, start: datetime, shifts: Shifts | None, holidays: Sequence[date], time_unit: str
    ) -> None:
        self.start = start
        self.ticks_a_second = TICKS_PER_UNIT / _seconds_in(time_unit)
        self.begins, ends, _ = np.array(openings(shifts or _ROUND_THE_CLOCK), dtype=np.int64).T
        self.lengths = ends - self.begins
        self.open_before = np.append(0, np.cumsum(self.lengths))
        days = wall_seconds(holidays)
        weeks, weekdays = np.divmod(days, WEEK)
        first, last = (self.begins.searchsorted(weekdays + shift) for shift in (0, DAY))
        self.holiday_begins = weeks * self.open_before[-1] + self.open_before[first]
        self.lost_before = np.append(0, np.cumsum(self.open_before[last] - self.open_before[first]))
        self.worked_at_start = int(self._worked(wall_seconds([start]))[0])

    def ticks_at(self, wall: Ints) -> Ints:
        """What the cell's clock shows at each wall second. Before the start, that is negative."""
        ticks = np.rint((self._worked(wall) - self.worked_at_start) * self.ticks_a_second)
        return np.asarray(np.clip(ticks, -(2.0**60), 2.0**60), dtype=np.int64)

    def wall_at(self, ticks: Ints, is_end: bool = False) -> Ints:
        """The wall second of each instant. Between two shifts, an end is dated with the first."""
        seconds = np.rint(ticks / self.ticks_a_second).astype(np.int64)
        before = (seconds != 0) & is_end
        worked = self.worked_at_start + seconds - before
        worked_at_holidays = self.holiday_begins - self.lost_before[:-1]
        opened = worked + self.lost_before[worked_at_holidays.searchsorted(worked, "right")]
        weeks, within = np.divmod(opened, self.open_before[-1])
        shift = self.open_before.searchsorted(within, "right") - 1
        wall = weeks * WEEK + self.begins[shift] + within - self.open_before[shift] + before
        return np.asarray(np.clip(wall, 0, _LAST_SECOND))

    def dates_at(self, ticks: Ints, is_end: bool = False) -> list[datetime]:
        """The date and time of each instant, to the second."""
        return datetimes(self.wall_at(ticks, is_end))

    def date_at(self, ticks: int, is_end: bool = False) -> datetime:
        """The date and time of one instant."""
        return self.dates_at(np.array([ticks]), is_end)[0]

    def _worked(self, wall: Ints) -> Ints:
        # Counted from its first shift, a week holds all of its shifts whole.
        weeks, within = np.divmod(wall - self.begins[0], WEEK)
        within += self.begins[0]
        shift = self.begins.searchsorted(within, "right") - 1
        in_shift = np.minimum(within - self.begins[shift], self.lengths[shift])
        opened = weeks * self.open_before[-1] + self.open_before[shift] + in_shift
        begun = self.holiday_begins.searchsorted(opened, "right")
        holiday_ends = np.append(0, self.holiday_begins + np.diff(self.lost_before))
        return np.asarray(np.maximum(opened, holiday_ends[begun]) - self.lost_before[begun])


def wall_seconds(moments: Iterable[date], day_ends: bool = False) -> Ints:
    """Dates as wall seconds. One with no time of day stands for its start, or for its end."""

    def seconds(moment: date) -> int:
        midnight = (moment.toordinal() - 1) * DAY
        if isinstance(moment, datetime):
            return midnight + (moment - datetime.combine(moment, time())).seconds
        return midnight + DAY if day_ends else midnight

    return np.array(list(map(seconds, moments)), dtype=np.int64)


def datetimes(wall: Ints) -> list[datetime]:
    """Wall seconds as dates with their times."""
    moments: list[datetime] = (np.datetime64("0001-01-01", "s") + wall.astype("m8[s]")).tolist()
    return moments


def _seconds_in(time_unit: str) -> float:
    unit = unit_spelt(time_unit.casefold().strip(". "))
    if unit is None or unit.seconds is None:
        stated = f"it is {shorten(time_unit)!r}" if time_unit else "none is given"
        raise InputError(
            f"a calendar needs the time unit to be s, min or h, but {stated}. "
            f"Use {option('changes', 'time_unit=min')}."
        )
    return unit.seconds
