"""A time axis of days and clock times, with the nights left out."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes

from cellsim.messages.wording import date_words
from cellsim.model.time.calendar import Calendar, datetimes
from cellsim.model.time.clock import TICKS_PER_UNIT, to_ticks, to_unit_array
from cellsim.model.time.shifts import DAY
from cellsim.report import palette
from cellsim.report.charts.job_dates import GIVEN

_STEPS_IN_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720)
_MOST_CLOCK_TIMES = 20
_INCHES_A_POINT_OF_A_NAME = 0.087  # the width of "Wed 13 Jan", for each point of its size
_MOST_DAYS_DRAWN = 120


def draw_calendar_axis(ax: Axes, calendar: Calendar, begin: float, end: float) -> None:
    """Clock times as ticks, and under them each day's name between lines."""
    first, last = calendar.wall_at(to_ticks(np.array([begin, end])), is_end=True).tolist()
    _draw_clock_times(ax, calendar, end - begin, first, last)
    for start, stop in overtime_within(calendar, begin, end):
        ax.axvspan(start, stop, color=palette.OVERTIME, linewidth=0, zorder=0.4, gid="overtime")
    every = ceil((last - first + 1) / DAY / _MOST_DAYS_DRAWN)
    midnights = np.arange(first // DAY, last // DAY + every + 1, every) * DAY
    edges = np.clip(to_unit_array(calendar.ticks_at(midnights)), begin, end)
    worked = np.flatnonzero(np.diff(edges) > 0)
    for edge in edges[worked[1:]].tolist() if len(worked) < 40 else []:
        ax.axvline(edge, color=palette.BUFFER, linewidth=1.1, zorder=0.6, gid=GIVEN)
    width = ax.bbox.width / ax.figure.dpi  # in inches
    size = 12.5 if len(worked) * 12.5 * _INCHES_A_POINT_OF_A_NAME <= width else 10
    closest = (end - begin) * size * _INCHES_A_POINT_OF_A_NAME / width
    middles: list[float] = []
    names = []
    named_before = calendar.start
    for day, midnight in zip(worked.tolist(), datetimes(midnights[worked]), strict=True):
        middle = (edges[day] + edges[day + 1]) / 2
        if not middles or middle - middles[-1] > closest:
            middles.append(middle)
            names.append(date_words(midnight.date(), named_before))
            named_before = midnight  # a new year is named once, since days stand close
    has_times = len(ax.get_xticks()) > 0
    ax.xaxis.remove_overlapping_locs = False
    ax.set_xticks(middles, names, minor=True)
    ax.tick_params(axis="x", which="major", labelsize=10)
    ax.tick_params(axis="x", which="minor", length=0, labelsize=size, colors=palette.INK)
    ax.tick_params(axis="x", which="minor", pad=25 if has_times else 8)
    ax.set_xlabel("")


def overtime_within(calendar: Calendar | None, begin: float, end: float) -> list[list[float]]:
    """The start and the end of each period of overtime, as far as it lies between two times."""
    if calendar is None:
        return []
    starts = calendar.overtime_begins
    walls = np.column_stack([starts, starts + np.diff(calendar.overtime_before)])
    periods = np.clip(to_unit_array(calendar.ticks_at(walls.ravel())), begin, end).reshape(-1, 2)
    return [[start, stop] for start, stop in periods.tolist() if stop > start]


def _draw_clock_times(ax: Axes, calendar: Calendar, length: float, first: int, last: int) -> None:
    most = _MOST_CLOCK_TIMES * min(1, ax.bbox.width / ax.figure.dpi / 10)
    worked_minutes = length * TICKS_PER_UNIT / calendar.ticks_a_second / 60
    fitting = (each for each in _STEPS_IN_MINUTES if worked_minutes / each <= most)
    step = 60 * next(fitting, 0)
    if not step:
        ax.set_xticks([])
        return
    # Counted from a shift's opening, so that the first time of each day is a round one.
    origin = int(calendar.begins[0]) % step
    wall = np.arange(first - (first - origin) % step, last + 1, step)
    ticks = calendar.ticks_at(wall)
    is_at_work = (calendar.ticks_at(wall + 1) > ticks) & (wall >= first)
    times: list[float] = []
    labels = []
    at_work = to_unit_array(ticks[is_at_work]).tolist(), datetimes(wall[is_at_work])
    for time, moment in zip(*at_work, strict=True):
        if not times or time - times[-1] >= length / (most + 4):
            times.append(time)
            labels.append(f"{moment:%H:%M}")
    ax.set_xticks(times, labels)
