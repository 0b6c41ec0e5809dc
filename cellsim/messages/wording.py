"""Numbers as every message, summary and picture writes them."""

import json
from datetime import date, datetime
from math import floor, log10

from cellsim.messages.errors import shorten


def amount(time: float, unit: str = "") -> str:
    """A time with all of its decimals, and its unit if there is one."""
    return with_unit(f"{time:,.6f}".rstrip("0").rstrip("."), unit)


def rough_amount(time: float, scale: float, unit: str = "") -> str:
    """A time that chance has given six decimals, to those that matter beside ``scale``."""
    return amount(round(time, decimals_that_matter(scale)), unit)


def decimals_that_matter(scale: float) -> int:
    """How many decimals to show: two, or enough for four digits of ``scale``."""
    return min(6, max(2, 3 - floor(log10(scale or 1))))


def with_unit(number: str, unit: str) -> str:
    """A number and its unit, if there is one."""
    return f"{number} {shorten(unit, 20)}".rstrip()


def as_typed(value: object) -> str:
    """The value of a scenario's key, much as a user would type it."""
    return value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False)


def figure(value: float) -> str:
    """A mean or a rate to at least three significant digits, never in exponent form."""
    decimals = max(0, 2 - floor(log10(value))) if value else 0
    return f"{value:,.{decimals}f}"


def percent(share: float) -> str:
    """A share that never reads as 0% or 100% unless it is."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{share:.1%}"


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


def capitalized(text: str) -> str:
    """A text as it starts a line. Unlike ``str.capitalize``, this leaves AGV as it is."""
    return text[:1].upper() + text[1:]
