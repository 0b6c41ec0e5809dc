"""Reads the times of a log, which are all numbers or all dates."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple

import numpy as np

from cellsim.io.tables.grid import Grid
from cellsim.io.tables.values.numbers import parse_numbers
from cellsim.io.tables.values.time_cells import parse_plain_numbers
from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.time.clock import Floats
from cellsim.model.time.dates import WrittenDate, written_date
from cellsim.model.time.shifts import DAY

_A_NUMBER = re.compile(r"[+-]?(?:\d[\d.,' \u00a0\u202f]*|[.,]\d+)(?:[eE][+-]?\d+)?")
_TIME_OF_DAY = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_MINUTE = timedelta(minutes=1)
MINUTES_OF_A_DAY = DAY // 60
_LATEST = 1e15


class LogTimes(NamedTuple):
    """Times as numbers. Dates are minutes from ``start``, and times of day from midnight."""

    values: Floats
    start: datetime | None = None
    unit: str = ""


def times_in(
    cells: Sequence[str],
    place: Callable[[int], str],
    grid: Grid,
    decimal: str | None,
    date_order: str | None,
) -> LogTimes:
    """``place`` names a cell by its index. The first cell says in which form all must be."""
    if _A_NUMBER.fullmatch(cells[0]) and not re.fullmatch(r"\d\d?\.\d\d?\.\d+", cells[0]):
        return LogTimes(_numbers_in(cells, place, grid, decimal))
    if _TIME_OF_DAY.fullmatch(cells[0]):
        minutes = _minutes_in(cells, place)
        _check_within_a_day(minutes, cells, place)
        return LogTimes(minutes, unit="min")
    moments = _dates_in(cells, place, date_order)
    start = min(moments).replace(microsecond=0)
    return LogTimes(np.array([(moment - start) / _MINUTE for moment in moments]), start, "min")


def durations_in(
    cells: Sequence[str], place: Callable[[int], str], grid: Grid, decimal: str | None
) -> LogTimes:
    """Numbers, or hours and minutes such as 1:30."""
    if _TIME_OF_DAY.fullmatch(cells[0]):
        return LogTimes(_minutes_in(cells, place), unit="min")
    return LogTimes(_numbers_in(cells, place, grid, decimal))


def _numbers_in(
    cells: Sequence[str], place: Callable[[int], str], grid: Grid, decimal: str | None
) -> Floats:
    """Numbers of 0 or more, with the decimal mark of their table."""
    for index, cell in enumerate(cells):
        if not _A_NUMBER.fullmatch(cell):
            raise InputError(f"{place(index)}: {shorten(cell)!r} is no number.")
    try:
        values, _ = parse_plain_numbers(list(cells), grid.origin, decimal)
    except JobError as error:
        raise InputError(f"{place(error.index)} {error}") from None
    except ValueError:
        index = next(at for at, cell in enumerate(cells) if not _can_be_read(cell))
        raise InputError(f"{place(index)}: {shorten(cells[index])!r} is no number.") from None
    if len(wrong := np.flatnonzero((values < 0) | (values > _LATEST))):
        raise InputError(
            f"{place(wrong[0])}: a time must be from 0 to {_LATEST:.0e}, not {cells[wrong[0]]}."
        )
    return values


def _can_be_read(cell: str) -> bool:
    with suppress(ValueError):
        return parse_numbers([cell], None, "point") is not None
    return False


def _minutes_in(cells: Sequence[str], place: Callable[[int], str]) -> Floats:
    minutes = []
    for index, cell in enumerate(cells):
        if not (found := _TIME_OF_DAY.fullmatch(cell)):
            raise InputError(
                f"{place(index)}: {shorten(cell)!r} is no time of day, as the first time is."
            )
        hours, whole, seconds = _fields_of(found)
        minutes.append(60 * hours + whole + seconds / 60)
    return np.array(minutes)


def _fields_of(time_of_day: re.Match[str]) -> list[float]:
    """Its hours, minutes and seconds."""
    return [float((field or "0").replace(",", ".")) for field in time_of_day.groups()]


def _check_within_a_day(minutes: Floats, cells: Sequence[str], place: Callable[[int], str]) -> None:
    """A log that begins after its longest pause, if that is longer than its night, is in doubt."""
    rising = np.sort(minutes)
    night = MINUTES_OF_A_DAY - (rising[-1] - rising[0])
    pauses = np.diff(rising, append=rising[-1])
    before_the_pause = rising[pauses.argmax()]
    if 0 < night < pauses.max() and minutes[0] > before_the_pause:
        index = int(np.flatnonzero(minutes <= before_the_pause)[0])
        raise InputError(
            f"{place(index)}: {cells[index]} may be on the day after {cells[0]}, or on the same. "
            "Add a column of dates, or count the hours on past 24."
        )


def _dates_in(
    cells: Sequence[str], place: Callable[[int], str], date_order: str | None
) -> list[datetime]:
    if in_iso_form := _in_iso_form(cells):
        return _in_one_zone(in_iso_form, place)
    written = list(map(cache(_written), cells))
    dates = [each for each in written if each is not None]
    if len(dates) < len(cells):
        index = written.index(None)
        raise InputError(
            f"{place(index)}: {shorten(cells[index])!r} is neither a number nor a date."
        )
    month_first = _is_month_first(dates, cells, place, date_order)
    near = date.today()
    moments = []
    for index, each in enumerate(dates):
        try:
            moment = each.read(month_first, near)
        except ValueError:
            raise InputError(f"{place(index)}: there is no such day as {cells[index]!r}.") from None
        moments.append(moment if isinstance(moment, datetime) else datetime.combine(moment, time()))
    return moments


def _in_iso_form(cells: Sequence[str]) -> list[datetime] | None:
    try:
        return list(map(datetime.fromisoformat, cells))
    except ValueError:
        return None


def _written(cell: str) -> WrittenDate | None:
    """A log has few days and many times, so the two are read apart where that is plain."""
    day, _, clock = cell.rpartition(" ")
    if (
        (found := _TIME_OF_DAY.fullmatch(clock))
        and int(found[1]) <= 24
        and (of_the_day := _day(day))
    ):
        hours, minutes, seconds = _fields_of(found)
        return of_the_day._replace(
            time_of_day=timedelta(hours=hours, minutes=minutes, seconds=seconds)
        )
    return written_date(cell)


_day = cache(written_date)


def _in_one_zone(moments: list[datetime], place: Callable[[int], str]) -> list[datetime]:
    """All are shown in the zone of the first."""
    zone = moments[0].tzinfo
    for index, moment in enumerate(moments):
        if (moment.tzinfo is None) != (zone is None):
            raise InputError(
                f"{place(index)}: some of the dates have a time zone, and some have none."
            )
    return [moment.astimezone(zone).replace(tzinfo=None) for moment in moments] if zone else moments


def _is_month_first(
    dates: list[WrittenDate],
    cells: Sequence[str],
    place: Callable[[int], str],
    date_order: str | None,
) -> bool:
    if date_order:
        return date_order == "mdy"
    for each in dates:
        if each.may_be_swapped and max(each.day, each.month) > 12:
            return each.month > 12
    for index, each in enumerate(dates):
        if each.has_two_readings():
            raise InputError(
                f"{place(index)}: {cells[index]!r} may have the day or the month first. Say which "
                f"with {option('date_order', 'dmy')} or {option('date_order', 'mdy')}."
            )
    return False
