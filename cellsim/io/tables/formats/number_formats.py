"""A spreadsheet's number as text that keeps what its format shows: 240 s, 4:30 h or money."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from cellsim.io.tables.formats.data import cell_text
from cellsim.io.tables.values.durations import number_and_unit
from cellsim.io.tables.values.numbers import SHOWN_AS_NO_TIME
from cellsim.io.tables.values.units import measures_no_time

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[(?![hms]+\])[^\]]*\]|[_*].', re.I)
_DIGITS = re.compile(r"(.*?)(General|(?:[0#?]+ )?[0#?]+/[0-9#?]+|[0#?][0#?.,]*)(.*)")
# A later date that is shown as a time of day is still a date.
_LONGEST_DAYS = 3650
_ELAPSED = {"h": (24, "h"), "m": (1440, "min"), "s": (86400, "s")}
# These built-in formats differ from one East Asian country to the next, so files leave them out.
_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
_EAST_ASIAN_CLOCK = "h:mm:ss"


def built_in_format(number: int, value: float) -> str | None:
    """A stand-in for a built-in format that the libraries do not know as a date or a time."""
    if number not in _EAST_ASIAN_DATES:
        return None
    return _EAST_ASIAN_CLOCK if 0 < value < 1 or number in (32, 33) else "yyyy-mm-dd"


def number_text(number: float, number_format: str, epoch: datetime) -> str:
    """What a stored number stands for under its format. Day 0 of the workbook is ``epoch``."""
    fields = _fields(number_format)
    if elapsed := re.fullmatch(r"\[([hms])\1?\]", fields.strip()):
        in_a_day, unit = _ELAPSED[elapsed[1]]
        return f"{cell_text(round(number * in_a_day, 6))} {unit}"
    if not re.search("[dyhms]", fields):
        return plain_number_text(number, number_format)
    shows_a_day = re.search("[dy]|mmm", fields)
    if shows_a_day and number == 0:
        return "0000-00-00"
    if number < 1 or (number < _LONGEST_DAYS and not shows_a_day):
        return clock_text(number, number_format)
    try:
        return cell_text(epoch + timedelta(seconds=round(number * 86400)))
    except OverflowError:
        return cell_text(number)


def plain_number_text(number: float, number_format: str) -> str:
    """The number in full, with the unit, the scale or the leading zeros that its format shows."""
    before, digits, after = _parts_of(number_format)
    is_a_code = len(digits) > 2 or re.fullmatch(r"[^\W\d]+[-/]", before)
    if is_a_code and set(digits) == {"0"} and not after and number >= 0 and number % 1 == 0:
        prefix = "" if measures_no_time(before) else before
        return f"{prefix}{int(number):0{len(digits)}}"
    # Each comma at the end of the digits divides by a thousand.
    if thousands := len(digits) - len(digits.rstrip(",")):
        number /= 1000**thousands
    return cell_text(number) + _suffix(before, after)


@lru_cache(256)
def _parts_of(number_format: str) -> tuple[str, ...]:
    """What a format shows before the digits, its placeholders for them, and what follows."""
    shown = _LITERAL.sub(lambda found: "".join(found.groups("")), _first_section(number_format))
    found = _DIGITS.fullmatch(shown)
    return tuple(map(str.strip, found.groups())) if found else ("", "", "")


@lru_cache(256)
def _suffix(before: str, after: str) -> str:
    _, unit = number_and_unit(f"1 {after}")
    if unit:
        return f" {unit}"
    return SHOWN_AS_NO_TIME if measures_no_time(before) or measures_no_time(after) else ""


def _first_section(number_format: str) -> str:
    return re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format[:255])[0]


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
    """A format's codes for dates and times. One with digits, such as 0.0 min, has none."""
    codes = _LITERAL.sub("", _first_section(number_format)).lower()
    return "" if re.search(r"general|standard|[#?]|(?<![.,0])0", codes) else codes
