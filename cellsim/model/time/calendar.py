"""Between dates and the cell's clock, which counts working time from the calendar's start."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time

import numpy as np

from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.limits import MAX_YEARS
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.model.time.downtime import Windows, gaps_between, merged
from cellsim.model.time.shifts import DAY, WEEK, Shifts, openings
from cellsim.model.time.units import unit_spelt

ROUND_THE_CLOCK = ({"days": "Mon-Sun", "from": "00:00", "to": "24:00"},)
LONGEST_PLAN = MAX_YEARS * 366 * DAY
_LAST_SECOND = date.max.toordinal() * DAY - 1


class Calendar:
    """Shifts that repeat each week, but for those that would begin on a holiday; and overtime.

    It counts seconds in four ways. *Wall* seconds run from the first Monday of the year 1. *Open*
    seconds count the shifts as if there were no holidays. *Regular* seconds leave those out, and
    *worked* seconds add the overtime to that.
    """

    def __init__(
        self,
        start: datetime,
        shifts: Shifts | None,
        holidays: Sequence[date],
        overtime: Windows,
        time_unit: str,
    ) -> None:
        self.start = start
        self.ticks_a_second = TICKS_PER_UNIT / _seconds_in(time_unit)
        self.begins, ends, _ = np.array(openings(shifts or ROUND_THE_CLOCK), dtype=np.int64).T
        self.lengths = ends - self.begins
        self.open_before = np.append(0, np.cumsum(self.lengths))
        closed = self._closed_by(holidays)
        self.holiday_begins, holiday_ends = self._opened(closed).T
        self.lost_before = np.append(0, np.cumsum(holiday_ends - self.holiday_begins))
        extra = _outside_the_shifts(wall_windows(overtime), shifts or ROUND_THE_CLOCK, closed)
        self.overtime_begins = extra[:, 0]
        self.overtime_before = np.append(0, np.cumsum(extra[:, 1] - extra[:, 0]))
        self.worked_at_overtime = self._regular(self.overtime_begins) + self.overtime_before[:-1]
        self.worked_at_start = int(self._worked(wall_seconds([start]))[0])

    def counts_like(self, other: "Calendar") -> bool:
        """Whether each instant has the same date in both."""
        return all(np.array_equal(value, vars(other)[name]) for name, value in vars(self).items())

    def ticks_at(self, wall: Ints) -> Ints:
        """What the cell's clock shows at each wall second. Before the start, that is negative."""
        ticks = np.rint((self._worked(wall) - self.worked_at_start) * self.ticks_a_second)
        return np.asarray(np.clip(ticks, -(2.0**60), 2.0**60), dtype=np.int64)

    def wall_at(self, ticks: Ints, is_end: bool = False) -> Ints:
        """The wall second of each instant. Between two shifts, an end is dated with the first."""
        seconds = np.rint(ticks / self.ticks_a_second).astype(np.int64)
        before = (seconds != 0) & is_end
        worked = self.worked_at_start + seconds - before
        begun = self.worked_at_overtime.searchsorted(worked, "right")
        wall = self._wall_of_regular(worked - self.overtime_before[begun])
        if len(self.overtime_begins):
            into = worked - self.worked_at_overtime[begun - 1]
            is_overtime = (begun > 0) & (into < np.diff(self.overtime_before)[begun - 1])
            wall = np.where(is_overtime, self.overtime_begins[begun - 1] + into, wall)
        return np.asarray(np.clip(wall + before, 0, _LAST_SECOND))

    def clock_time(self, ticks: Ints, origin: datetime) -> Floats:
        """The ticks that pass on the wall clock from a moment up to each of some ends."""
        seconds = self.wall_at(ticks, is_end=True) - wall_seconds([origin])
        rounded_away = ticks - np.rint(ticks / self.ticks_a_second) * self.ticks_a_second
        return np.asarray(seconds * self.ticks_a_second + rounded_away)

    def dates_at(self, ticks: Ints, is_end: bool = False) -> list[datetime]:
        """The date and time of each instant, to the second."""
        return datetimes(self.wall_at(ticks, is_end))

    def date_at(self, ticks: int, is_end: bool = False) -> datetime:
        """The date and time of one instant."""
        return self.dates_at(np.array([ticks]), is_end)[0]

    def _closed_by(self, holidays: Sequence[date]) -> Ints:
        """Windows of wall seconds. A holiday lasts until the last shift of its day would end."""
        moments = wall_seconds(holidays)
        midnights = moments // DAY * DAY
        starts = np.where(moments > midnights, moments, self._end_of_the_night(midnights))
        return merged(np.column_stack([starts, self._end_of_the_night(midnights + DAY)]))

    def _end_of_the_night(self, midnights: Ints) -> Ints:
        """Each midnight, or the end of a shift that runs through it."""
        weeks, within = np.divmod(midnights - 1 - self.begins[0], WEEK)
        shift = self.begins.searchsorted(within + self.begins[0], "right") - 1
        ends = weeks * WEEK + self.begins[shift] + self.lengths[shift]
        return np.asarray(np.maximum(midnights, ends))

    def _wall_of_regular(self, regular: Ints) -> Ints:
        regular_at_holidays = self.holiday_begins - self.lost_before[:-1]
        opened = regular + self.lost_before[regular_at_holidays.searchsorted(regular, "right")]
        weeks, within = np.divmod(opened, self.open_before[-1])
        shift = self.open_before.searchsorted(within, "right") - 1
        return np.asarray(weeks * WEEK + self.begins[shift] + within - self.open_before[shift])

    def _worked(self, wall: Ints) -> Ints:
        worked = self._regular(wall)
        if len(self.overtime_begins):
            last = np.maximum(self.overtime_begins.searchsorted(wall, "right") - 1, 0)
            into = np.clip(
                wall - self.overtime_begins[last], 0, np.diff(self.overtime_before)[last]
            )
            worked += self.overtime_before[last] + into
        return worked

    def _regular(self, wall: Ints) -> Ints:
        opened = self._opened(wall)
        begun = self.holiday_begins.searchsorted(opened, "right")
        holiday_ends = np.append(0, self.holiday_begins + np.diff(self.lost_before))
        return np.asarray(np.maximum(opened, holiday_ends[begun]) - self.lost_before[begun])

    def _opened(self, wall: Ints) -> Ints:
        # Counted from its first shift, a week holds all of its shifts whole.
        weeks, within = np.divmod(wall - self.begins[0], WEEK)
        within += self.begins[0]
        shift = self.begins.searchsorted(within, "right") - 1
        in_shift = np.minimum(within - self.begins[shift], self.lengths[shift])
        return np.asarray(weeks * self.open_before[-1] + self.open_before[shift] + in_shift)


def _outside_the_shifts(overtime: Ints, shifts: Shifts, closed: Ints) -> Ints:
    """The overtime at which the cell would not work anyway. All are windows of wall seconds."""
    if not len(overtime):
        return overtime
    first, last = int(overtime.min()), int(overtime.max())
    if last - first > LONGEST_PLAN:
        raise InputError(f"calendar.overtime spans more than {MAX_YEARS} years, the limit.")
    off_shift = gaps_between(weekly_windows(shifts, first, last), first, last)
    worked = gaps_between(np.vstack([off_shift, closed]), first, last)
    no_overtime = gaps_between(overtime, first, last)
    return gaps_between(np.vstack([no_overtime, worked]), first, last)


def wall_seconds(moments: Iterable[date], day_ends: bool = False) -> Ints:
    """Dates as wall seconds. One with no time of day stands for its start, or for its end."""

    def seconds(moment: date) -> int:
        midnight = (moment.toordinal() - 1) * DAY
        if isinstance(moment, datetime):
            return midnight + (moment - datetime.combine(moment, time())).seconds
        return midnight + DAY if day_ends else midnight

    return np.array(list(map(seconds, moments)), dtype=np.int64)


def wall_windows(windows: Windows) -> Ints:
    """A row of wall seconds for each dated window. A bare date stands for its whole day."""
    starts = wall_seconds(start for start, _ in windows if isinstance(start, date))
    ends = wall_seconds((end for _, end in windows if isinstance(end, date)), day_ends=True)
    return np.column_stack([starts, ends])


def weekly_windows(shifts: Shifts, first: int, last: int) -> Ints:
    """A row of wall seconds for each shift in the weeks around two wall seconds and between."""
    week = np.array(openings(shifts), dtype=np.int64)[:, :2]
    mondays = np.arange(first // WEEK - 1, last // WEEK + 1) * WEEK
    return np.asarray((mondays[:, None, None] + week).reshape(-1, 2))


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
