"""What a table's cell says as a date: a day, a week, a spreadsheet's number, or none at all."""

import re
from datetime import date, datetime, timedelta

from cellsim.io.tables.values.numbers import BLANKS
from cellsim.model.time.dates import WrittenDate, written_date

PLAIN_NUMBER = re.compile(r"-?[0-9]+([.,][0-9]+)?")

# What a spreadsheet stores for the dates of the years 2009 to 2064.
_SERIALS = range(40_000, 60_000)
_DAY_ZERO = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[0-9]{5}([.,][0-9]+)?")
# Databases keep "no date" as the first or the last day that they know.
_REAL_YEARS = range(1971, 2099)
_NO_DATE = re.compile(r"(?i)inf|none|null|0{6,}|0+[-./]0+[-./][0-9]+.*|00\.01\.1900|1/0/1900")
_WEEK = re.compile(r"(?i)(?:(\d{4})-?)?(?:[kc]?w|wk|week) ?(\d\d?)(?:[/ .-](\d{4}))?")


def means_no_date(cell: str) -> bool:
    """Whether a cell is blank, or a placeholder such as 9999-12-31, 31.12.99 or 0000-00-00."""
    if cell in BLANKS or _NO_DATE.fullmatch(cell):
        return True
    if len(cell) < 8 or not (written := written_date(cell)) or not written.year:
        return False
    if len(written.year) == 2:
        return written.year == "99" and {written.day, written.month} == {31, 12}
    is_a_day = not cell.isdigit() or is_a_real_day(written)
    return is_a_day and int(written.year) not in _REAL_YEARS


def is_a_real_day(written: WrittenDate) -> bool:
    """Whether there is such a day, with the day or with the month first."""
    try:
        written.read(month_first=written.month > 12, near=date.today())
    except (ValueError, OverflowError):
        return False
    return True


def is_surely_a_date(cell: str) -> bool:
    """Whether a cell is a date and nothing else: 20261222 is, but 12.01 could be a number."""
    if _WEEK.fullmatch(cell):
        return True
    if PLAIN_NUMBER.fullmatch(cell):
        return len(cell) == 8 and cell.isdigit() and is_a_day_if_dated(cell)
    return written_date(cell) is not None


def is_a_day_if_dated(cell: str) -> bool:
    """Whether a cell can be read as a day that there is."""
    written = written_date(cell)
    return written is not None and is_a_real_day(written)


def is_a_serial(cell: str) -> bool:
    """Whether a number is like a spreadsheet's date that has lost its format."""
    return bool(_SERIAL.fullmatch(cell)) and int(cell[:5]) in _SERIALS


def date_of_serial(cell: str) -> date:
    """The date that a spreadsheet stores as this number."""
    days = float(cell.replace(",", "."))
    moment = _DAY_ZERO + timedelta(seconds=round(days * 86400))
    return moment if days % 1 else moment.date()


def day_of_week(cell: str, weekday: int, near: date) -> date | None:
    """That day, from 1 for Monday, of a calendar week such as KW 3 or 2027-W03."""
    if not (found := _WEEK.fullmatch(cell)):
        return None
    year = found[1] or found[3]
    years = [int(year)] if year else [near.year - 1, near.year, near.year + 1]
    week = int(found[2])
    days = [
        date.fromisocalendar(each, week, weekday)
        for each in years
        if each in _REAL_YEARS and 1 <= week <= date(each, 12, 28).isocalendar().week
    ]
    return min(days, key=lambda day: abs(day.toordinal() - near.toordinal()), default=None)
