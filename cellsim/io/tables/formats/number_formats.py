"""A spreadsheet's number as text that keeps what its format shows: 240 s, 4:30 h or money."""

import re
from datetime import timedelta
from functools import lru_cache

from cellsim.io.tables.formats.data import cell_text
from cellsim.io.tables.values.durations import number_and_unit
from cellsim.io.tables.values.numbers import SHOWN_AS_NO_TIME
from cellsim.io.tables.values.units import measures_no_time

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[(?![hms]+\])[^\]]*\]|[_*].', re.I)
# A later date that is shown as a time of day is still a date.
_LONGEST_DAYS = 3650


def number_text(number: float, number_format: str) -> str:
    """The number in full, and the unit that its format puts after it."""
    return cell_text(number) + _suffix(number_format)


@lru_cache(256)
def _suffix(number_format: str) -> str:
    first_section = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format[:255])[0]
    shown = _LITERAL.sub(lambda found: "".join(found.groups("")), first_section)
    around = re.fullmatch(r"(.*?)(?:General|[0#?][0#?.,]*)(.*)", shown)
    if not around:
        return ""
    before, after = (text.strip() for text in around.groups())
    _, unit = number_and_unit(f"1 {after}")
    if unit:
        return f" {unit}"
    if measures_no_time(before) or measures_no_time(after):
        return SHOWN_AS_NO_TIME
    return ""


def is_a_duration(days: float, number_format: str) -> bool:
    """Whether a number with a format for dates and times is a length of time."""
    return days < 1 or (days < _LONGEST_DAYS and not re.search("[dy]|mmm", _fields(number_format)))


def clock_text(days: float, number_format: str) -> str:
    """A length of time, in the fields that its format shows, so that its title can be heeded.

    A spreadsheet takes a typed 4:30 for hours and minutes, even under the title (mm:ss).
    """
    length = timedelta(milliseconds=round(abs(days) * 86_400_000))
    minutes, rest = divmod(length, timedelta(minutes=1))
    sign = "-" if days < 0 else ""
    fields = _fields(number_format)
    if "h" not in fields:
        return f"{sign}{minutes}:{rest.seconds:02}.{rest.microseconds:06}"
    hours_and_minutes = f"{sign}{minutes // 60}:{minutes % 60:02}"
    if "s" not in fields and not rest:
        return f"{hours_and_minutes} h"
    fraction = f".{rest.microseconds:06}" if rest.microseconds else ""
    return f"{hours_and_minutes}:{rest.seconds:02}{fraction}"


@lru_cache(256)
def _fields(number_format: str) -> str:
    return _LITERAL.sub("", number_format).lower()
