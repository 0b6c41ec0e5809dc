"""When each resource stands still by plan, on the cell's clock."""

from datetime import date

import numpy as np

from cellsim.messages.errors import InputError, option
from cellsim.messages.wording import date_words
from cellsim.model.limits import MAX_YEARS
from cellsim.model.route import RESOURCES, ROUTE
from cellsim.model.settings import OWN_SHIFTS, Settings
from cellsim.model.time.calendar import (
    LONGEST_PLAN,
    ROUND_THE_CLOCK,
    Calendar,
    wall_seconds,
    wall_windows,
    weekly_windows,
)
from cellsim.model.time.clock import NEVER, Ints, to_ticks
from cellsim.model.time.downtime import Windows, gaps_between, merged, without_empty
from cellsim.model.time.shifts import WEEK, WEEKDAYS, Shifts, openings

_NONE = np.empty((0, 2), dtype=np.int64)


class Stops:
    """A window is a row of its start and its end, in ticks.

    Attributes
    ----------
    windows
        By resource: its downtime and its time off shift together.
    downtime, off_shift
        Each of the two alone, for the resources that have any.
    horizon
        Shifts repeat without end, so they and dated downtime are laid out only up to here.
    """

    def __init__(self, settings: Settings, calendar: Calendar | None) -> None:
        self._calendar = calendar
        self.horizon = NEVER
        self.off_shift = {
            machine: self._off_shift(settings, shifts, f"{machine.lower()}.shifts")
            for machine, keyword in OWN_SHIFTS.items()
            if (shifts := getattr(settings, keyword))
        }
        self.downtime = {
            resource: merged(self._downtime(given, f"{resource.lower()}.downtime"))
            for resource in RESOURCES
            if (given := getattr(settings, f"{resource.lower()}_downtime"))
        }
        self.windows = {stage.name: _NONE for stage in ROUTE.resources} | self.downtime
        for machine, off_shift in self.off_shift.items():
            self.windows[machine] = merged(np.vstack([self.windows[machine], off_shift]))
        for resource, windows in self.windows.items():
            if len(windows) and windows[0, 0] == 0 and windows[0, 1] >= self.horizon:
                raise InputError(
                    f"{resource} never works: {resource.lower()}.downtime takes all of its time "
                    f"in the {MAX_YEARS} years from the start."
                )

    @property
    def last_end(self) -> int:
        """When the last window of any resource ends."""
        return max(int(windows.max(initial=0)) for windows in self.windows.values())

    def check_ends_in_time(self, makespan: int) -> None:
        """Refuse a run that goes on beyond the horizon."""
        if makespan <= self.horizon:
            return
        assert self._calendar
        cause = "That is the limit with dated downtime or a machine's own shifts."
        for resource, windows in self.windows.items():
            is_for_good = len(windows) and windows[-1, 1] >= self.horizon
            if is_for_good and self.horizon - windows[-1, 0] > WEEK * self._calendar.ticks_a_second:
                last = date_words(self._calendar.date_at(windows[-1, 0], is_end=True), None)
                cause = f"By {resource.lower()}.downtime, {resource} never works after {last}."
        raise InputError(f"the work is not finished within {MAX_YEARS} years. {cause}")

    def _downtime(self, windows: Windows, key: str) -> Ints:
        in_time = [window for window in windows if not isinstance(window[0], date)]
        ticks = to_ticks(np.array(in_time, dtype=float).reshape(-1, 2))
        if len(in_time) == len(windows):
            return ticks
        return np.vstack([ticks, self._on_the_clock(wall_windows(windows), f"{key} has dates")])

    def _off_shift(self, settings: Settings, shifts: Shifts, key: str) -> Ints:
        _check_within(shifts, settings.shifts or ROUND_THE_CLOCK, key)
        start = int(wall_seconds([settings.start or date.min])[0])
        weekly = weekly_windows(shifts, start, start + LONGEST_PLAN)
        working = np.vstack([weekly, wall_windows(settings.overtime)])
        on_the_clock = self._on_the_clock(working, f"{key} gives times of day")
        return gaps_between(on_the_clock, 0, self.horizon)

    def _on_the_clock(self, wall: Ints, why: str) -> Ints:
        calendar = self._calendar
        if calendar is None:
            raise InputError(
                f"{why}, so the cell needs to know when it starts. "
                f"Set calendar.start, or use {option('start', '2026-12-21T06:00')}."
            )
        self.horizon = int(calendar.ticks_at(wall_seconds([calendar.start]) + LONGEST_PLAN)[0])
        ticks = calendar.ticks_at(wall.ravel()).reshape(-1, 2)
        return without_empty(np.clip(ticks, 0, self.horizon))


def _check_within(own: Shifts, of_the_cell: Shifts, key: str) -> None:
    closed = gaps_between(weekly_windows(of_the_cell, 0, 2 * WEEK), 0, 2 * WEEK)
    for begin, end, number in openings(own):
        if ((closed[:, 0] < end) & (closed[:, 1] > begin)).any():
            shift = own[number - 1]
            raise InputError(
                f"shift {number} of {key} runs from {shift['from']} to {shift['to']} on "
                f"{WEEKDAYS[begin * len(WEEKDAYS) // WEEK]}, which is outside calendar.shifts. "
                "A machine can work only while the cell does."
            )
