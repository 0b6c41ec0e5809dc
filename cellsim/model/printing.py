"""The settings that say which part of a plan's workbook is printed."""

from datetime import date, datetime
from typing import Any

from cellsim.messages.errors import InputError, shorten
from cellsim.model.time.dates import checked_date

# So many working days from the start; or a first and a last day; or None for all.
PrintedDays = int | tuple[date, date] | None


def checked_titles(value: Any, label: str) -> tuple[str, ...] | None:
    """The titles of some columns, as a list or with commas between; None to let cellsim choose."""
    if value is None or (isinstance(value, str) and value == "none"):
        return None
    titles = value.split(",") if isinstance(value, str) else value
    if not isinstance(titles, list | tuple) or not all(isinstance(each, str) for each in titles):
        shown = shorten(repr(value))
        raise InputError(f'{label} must list titles, like ["Customer", "Remarks"], not {shown}.')
    return tuple(filter(None, map(str.strip, titles)))


def checked_days(value: Any, label: str) -> PrintedDays:
    """A number of days, a date, or two dates: as a list, or with two points between them."""
    if value is None or (isinstance(value, str) and value in ("none", "all")):
        return None
    if isinstance(value, int | float) or (isinstance(value, str) and value.isdecimal()):
        if isinstance(value, bool) or not 1 <= float(value) < 10**6 or float(value) % 1:
            raise InputError(f"{label} is {value}, but it takes a number of days from 1, or dates.")
        return int(value)
    ends = value.split("..") if isinstance(value, str) else value
    ends = ends if isinstance(ends, list | tuple) else [ends]
    moments = [checked_date(end, label) for end in ends]
    days = [each.date() if isinstance(each, datetime) else each for each in moments]
    if not 1 <= len(days) <= 2 or days[0] > days[-1]:
        raise InputError(f"{label} takes one date, or a first and a last: 2027-01-11..2027-01-13.")
    return days[0], days[-1]
