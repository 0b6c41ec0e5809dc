"""Numbers as every message, summary and picture writes them."""

import json
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from itertools import dropwhile, islice
from math import copysign, floor, log10
from typing import Any

from cellsim.messages.errors import shorten, some_of

# A float this close below a half is a half, such as 1.005, which has no exact binary form.
_NEARLY = 1e-9


def rounded(value: float, decimals: int) -> float:
    """The one rounding of all that is shown, here and in the page: a half goes away from 0."""
    scale: int = 10**decimals
    return copysign(floor(abs(value) * scale + 0.5 + _NEARLY) / scale, value)


def amount(time: float, unit: str = "") -> str:
    """A time with all of its decimals, and its unit if there is one."""
    return with_unit(f"{time:,.6f}".rstrip("0").rstrip("."), unit)


def rough_amount(time: float, scale: float, unit: str = "") -> str:
    """A time that chance has given six decimals, to those that matter beside ``scale``."""
    return amount(rounded(time, decimals_that_matter(scale)), unit)


def decimals_that_matter(scale: float) -> int:
    """How many decimals to show: two, or enough for four digits of ``scale``."""
    return min(6, max(2, 3 - floor(log10(scale or 1))))


def with_unit(number: str, unit: str) -> str:
    """A number and its unit, if there is one."""
    return f"{number} {shorten(unit, 20)}".rstrip()


def as_typed(value: object) -> str:
    """The value of a scenario's key, much as a user would type it."""
    return value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False)


def as_a_label(value: object) -> str:
    """The same for a table or a chart, where shifts and dates should be easy to read."""
    listed: Any = value if isinstance(value, list | tuple) else [value]
    if listed and all(isinstance(each, Mapping) and "days" in each for each in listed):
        return shift_words(listed)
    if isinstance(value, date):
        return date_words(value, None)
    is_a_window = [isinstance(each, list | tuple) and isinstance(each[0], date) for each in listed]
    if listed and all(is_a_window):
        return some_of([" to ".join(date_words(end, each[0]) for end in each) for each in listed])
    return as_typed(value)


def figure(value: float) -> str:
    """A mean or a rate to at least three significant digits, never in exponent form."""
    decimals = max(0, 2 - floor(log10(value))) if value else 0
    return f"{rounded(value, decimals):,.{decimals}f}"


def percent(share: float) -> str:
    """A share that never reads as 0% or 100% unless it is."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{rounded(100 * share, 1):.1f}%"


def counted(count: int, noun: str) -> str:
    """A number and a noun that agrees with it: ``1 job``, ``1,200 jobs``."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def date_words(moment: date, start: date | None) -> str:
    """A date in English whatever the locale: ``Tue 22 Dec``, ``Tue 5 Jan 2027 14:30``.

    It shows its year unless that is the year of ``start``, which the reader has in mind.
    """
    weekday, month, day = moment.ctime().split()[:3]
    words = f"{weekday} {day} {month}"
    if start is None or moment.year != start.year:
        words += f" {moment.year}"
    if isinstance(moment, datetime):
        words += f" {moment:%H:%M}"
    return words


def clock_time_words(seconds: float) -> str:
    """A stretch of time on the wall clock in its two largest units: ``2 d 3 h``, ``45 min``.

    Like a clock it drops what is left, so 11:37:30 is 11 h 37 min after midnight.
    """
    minutes, seconds = divmod(round(abs(seconds)), 60)
    if minutes >= 10:
        seconds = 0
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    counts = dropwhile(
        lambda each: not each[0],
        zip((days, hours, minutes, seconds), ("d", "h", "min", "s"), strict=True),
    )
    return " ".join(f"{count:,} {unit}" for count, unit in islice(counts, 2) if count) or "0 s"


def sooner_or_later(size: str, moved_by: float) -> str:
    """``2 h later`` for a move that is above 0, and else ``2 h sooner``."""
    return f"{size} {'later' if moved_by > 0 else 'sooner'}"


def shift_words(shifts: Sequence[Mapping[str, str]]) -> str:
    """Shifts as a planner would write them: ``Mon-Fri 06:00-14:00, 14:00-22:00``."""
    words = []
    days = None
    for shift in shifts:
        hours = f"{shift['from']}-{shift['to']}"
        words.append(hours if shift["days"] == days else f"{shift['days']} {hours}")
        days = shift["days"]
    return some_of(words, 4)


def capitalized(text: str) -> str:
    """A text as it starts a line. Unlike ``str.capitalize``, this leaves AGV as it is."""
    return text[:1].upper() + text[1:]
