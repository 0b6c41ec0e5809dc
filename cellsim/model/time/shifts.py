"""The checks of a calendar's settings: its start, its shifts and its holidays."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, time
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.frozen_dict import FrozenDict
from cellsim.model.limits import MAX_HOLIDAYS
from cellsim.model.time.dates import checked_date, is_date_like

DAY = 86_400  # seconds
WEEK = 7 * DAY
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

Shifts = tuple[Mapping[str, str], ...]

_KEYS = ("days", "from", "to")
_EXAMPLE = '{ days = "Mon-Fri", from = "06:00", to = "14:00" }'
SHIFTS_IN_WORDS = "Mon-Fri 06:00-09:00, 09:15-14:00; Sat 06:00-12:00"
_SHIFT_IN_WORDS = re.compile(
    r"(?P<days>\D*)(?P<from>\d\d?(?::\d\d)?) *[-\u2013] *(?P<to>\d\d?(?::\d\d)?) *(?:[,;] *|$)"
)


class Opening(NamedTuple):
    """One shift on one day, in seconds from the start of Monday. ``shift`` counts from 1."""

    begin: int
    end: int
    shift: int


def checked_start(value: Any, label: str) -> datetime | None:
    """When the cell's clock shows 0. A bare date stands for its midnight."""
    if value is None or value == "none":
        return None
    moment = checked_date(value, label)
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def checked_holidays(value: Any, label: str) -> tuple[date, ...]:
    """The days on which no shift begins, in order. One with a time of day is off from then on."""
    if isinstance(value, str):
        value = value.split(",")
    listed = [value] if is_date_like(value) or not np.iterable(value) else value
    holidays: set[date] = set()
    for number, entry in enumerate(listed, 1):
        holidays.update(islice(_days_off(entry, f"entry {number} of {label}"), MAX_HOLIDAYS + 1))
        if len(holidays) > MAX_HOLIDAYS:
            raise InputError(f"{label} has more than {MAX_HOLIDAYS:,} dates, the limit.")
    return tuple(sorted(holidays, key=str))


def _days_off(entry: Any, label: str) -> Iterator[date]:
    """A holiday, or each day of a range: ``[first, last]`` or ``"first..last"``."""
    ends = re.split(r"\.\.| to ", entry, maxsplit=1) if isinstance(entry, str) else entry
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        yield _day_or_moment(entry, label)
        return
    first, last = (_day_or_moment(end, label) for end in ends)
    if isinstance(last, datetime):
        raise InputError(
            f"{label} ends at a time of day. End it with the last day that is off, and give any "
            "work on that day as overtime."
        )
    if last.toordinal() < first.toordinal():
        raise InputError(f"{label} ends on {last}, before it starts on {first}.")
    yield first
    yield from map(date.fromordinal, range(first.toordinal() + 1, last.toordinal() + 1))


def _day_or_moment(value: Any, label: str) -> date:
    """Spreadsheets and pandas give a day as its midnight."""
    moment = checked_date(value, label)
    if isinstance(moment, datetime) and moment.time() == time():
        return moment.date()
    return moment


def checked_shifts(value: Any, label: str) -> Shifts | None:
    """Shifts that are not empty and do not overlap; None for round the clock."""
    if value is None or value == "none":
        return None
    if isinstance(value, Mapping | str):
        value = [value]
    if not isinstance(value, list | tuple) or not value:
        raise InputError(
            f"{label} must list at least one shift, like [{_EXAMPLE}], or no work is ever done. "
            "Leave it out to work all the time."
        )
    listed = [shift for entry in value for shift in _shifts_in(entry, label)]
    shifts = tuple(_checked(each, f"shift {at} of {label}") for at, each in enumerate(listed, 1))
    week = openings(shifts)
    next_week = week[0]._replace(begin=week[0].begin + WEEK)
    for earlier, later in pairwise([*week, next_week]):
        if later.begin < earlier.end:
            day, seconds = divmod(later.begin % WEEK, DAY)
            raise InputError(
                f"{label}: shifts {earlier.shift} and {later.shift} overlap on {WEEKDAYS[day]} at "
                f"{_clock(seconds)}. End one where the other begins."
            )
    return shifts


def _shifts_in(entry: Any, label: str) -> Iterator[Any]:
    """An entry itself, or the shifts in a text. Hours without days are on the days before them."""
    if not isinstance(entry, str):
        yield entry
        return
    days = ""
    rest = entry.strip()
    while True:
        found = _SHIFT_IN_WORDS.match(rest)
        if not found or not (days := found["days"].strip() or days):
            raise InputError(
                f'{label}: {shorten(rest)!r} is no shift. Write shifts like "{SHIFTS_IN_WORDS}".'
            )
        begin, end = (hour if ":" in hour else f"{hour}:00" for hour in found.group("from", "to"))
        yield {"days": days, "from": begin, "to": end}
        if not (rest := rest[found.end() :]):
            return


def openings(shifts: Iterable[Mapping[str, str]]) -> list[Opening]:
    """A week of checked shifts, in order. One that ends before it begins passes midnight."""
    week = []
    for number, shift in enumerate(shifts, 1):
        begin, end = (_seconds(shift[key], key) for key in ("from", "to"))
        if end < begin:
            end += DAY
        for day in _weekdays(shift["days"], "days"):
            week.append(Opening(day * DAY + begin, day * DAY + end, number))
    return sorted(week)


def _checked(shift: Any, label: str) -> FrozenDict:
    if not isinstance(shift, Mapping):
        raise InputError(f"{label} must be written like {_EXAMPLE}.")
    if unknown := [str(key) for key in shift if key not in _KEYS]:
        hint = did_you_mean(unknown[0], _KEYS)
        raise InputError(f"{label} has the unknown key {shorten(unknown[0])!r}.{hint}")
    if missing := [key for key in _KEYS if key not in shift]:
        raise InputError(f"{label} lacks '{missing[0]}'. Write it like {_EXAMPLE}.")
    days = shift["days"]
    days = ",".join(map(str, days)) if isinstance(days, list | tuple) else str(days)
    _weekdays(days, label)
    begin, end = (_seconds(shift[key], f"'{key}' in {label}") for key in ("from", "to"))
    if begin in (end, DAY):
        raise InputError(
            f"{label} is empty: it runs from {_clock(begin)} to {_clock(end)}. "
            "A whole day is from 00:00 to 24:00."
        )
    return FrozenDict(zip(_KEYS, (days, _clock(begin), _clock(end)), strict=True))


def _weekdays(text: str, label: str) -> set[int]:
    """The days in "Mon-Fri", "Sun-Thu" or "Mon, Wed", with 0 for Monday."""
    days = set()
    for piece in text.split(","):
        ends = [_weekday(name, label) for name in re.split("[-\u2013]", piece, maxsplit=1)]
        days |= {(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)}
    return days


def _weekday(name: str, label: str) -> int:
    name = name.strip()
    for number, weekday in enumerate(WEEKDAYS):
        if len(name) > 1 and weekday.startswith(name.capitalize()):
            return number
    raise InputError(f'{label}: {shorten(name)!r} is no weekday. Write "Mon-Fri" or "Mon,Wed".')


def _seconds(value: object, label: str) -> int:
    found = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?::00)?", str(value).strip())
    if not found or (int(found[1]), int(found[2])) > (24, 0):
        raise InputError(f'{label} is {shorten(repr(value))}, not a time of day like "06:00".')
    return 3600 * int(found[1]) + 60 * int(found[2])


def _clock(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
