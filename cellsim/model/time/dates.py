"""Dates as people write them: 2026-12-22, 22.12.2026, 12/22/2026 and 22 Dec 2026 14:00."""

import re
import unicodedata
from calendar import isleap
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, shorten

_MONTHS = (
    "jan|ene|gen|sty|led|oca|янв",
    "feb|fev|lut|uno|sub|фев",
    "mar|mrz|mrt|maa|bre|мар",
    "apr|avr|abr|kwi|dub|nis|апр",
    "may|mai|mag|mei|maj|kve|ма[ия]",
    "jun|juin|giu|cze|haz|июн",
    "jul|juil|lug|lip|tem|июл",
    "aug|aou|ago|sie|srp|agu|авг",
    "sep|set|wrz|zar|eyl|сен",
    "oct|okt|ott|out|paz|rij|eki|окт",
    "nov|lis|kas|ноя",
    "dec|dez|dic|gru|pro|ara|дек",
)
_TIME_OF_DAY = re.compile(
    r"(?:,? |t)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?: ?([ap])m| uhr)?"
    r"(?P<zone> ?(?:z|utc|[+-]\d\d(?::?\d\d)?))?$"
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
_MONTH = r"(?P<month>\d\d?)"
_NAME = r"(?P<month>[^\W\d]{3,12})\.?"
_SURE_FORMS = (
    rf"(?P<year>\d{{4}})[-/.年] ?{_MONTH}[-/.月] ?{_DAY}[.日]?",
    r"(?P<year>(?:19|20|99)\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)",
    rf"{_DAY}\. ?{_MONTH}(?:\. ?{_YEAR}?)?",  # nobody puts the month first between points
    rf"{_DAY}\.?[- /]?(?:de )?{_NAME}(?:,?[- /]?(?:de )?{_YEAR})?",
    rf"{_NAME}[- ]{_DAY}(?:,? {_YEAR})?",
    rf"{_MONTH}月 ?{_DAY}日",
)
_EITHER_WAY = rf"{_DAY}[-/]{_MONTH}(?:[-/]{_YEAR})?"
_WEEKDAY = r"(?:[a-z]{2,10}\.?,? )??"
_KOREAN = str.maketrans("년월일", "年月日")


class WrittenDate(NamedTuple):
    """A date's fields. If ``may_be_swapped``, the day is merely the one that was written first.

    ``year`` has the digits as they stand: four, two or none.
    """

    year: str
    month: int
    day: int
    time_of_day: timedelta | None
    may_be_swapped: bool
    has_a_zone: bool

    def read(self, month_first: bool, near: date) -> date:
        """The date, or a datetime if it has a time of day. Raises ValueError if there is none.

        A year or a century that is left out is the one that brings the date nearest to ``near``.
        """
        month, day = self.month, self.day
        if month_first and self.may_be_swapped:
            month, day = day, month
        if len(self.year) == 2:
            years = [near.year + (int(self.year) - near.year + 50) % 100 - 50]
        elif self.year:
            years = [int(self.year)]
        else:
            years = [near.year - 1, near.year, near.year + 1]
            years = [year for year in years if (month, day) != (2, 29) or isleap(year)]
        days = [date(year, month, day) for year in years]
        nearest = min(days, key=lambda each: abs(each.toordinal() - near.toordinal()))
        if self.time_of_day is None:
            return nearest
        return datetime.combine(nearest, time()) + self.time_of_day

    def has_two_readings(self) -> bool:
        """Whether it is like 03/04/2026."""
        return self.may_be_swapped and self.day != self.month and max(self.day, self.month) <= 12


def written_date(text: str) -> WrittenDate | None:
    """The fields, if the text has the form of a date."""
    folded = " ".join(text[:60].casefold().translate(_KOREAN).split())
    # A weekday may follow in brackets.
    folded = re.sub(r"[\u0300-\u036f]| ?\(\D+\)", "", unicodedata.normalize("NFKD", folded))
    time_of_day = None
    if clock := _TIME_OF_DAY.search(folded):
        hours, minutes, seconds = (int(field or 0) for field in clock.groups()[:3])
        if (hours, minutes, seconds) > (24, 0, 0) or max(minutes, seconds) > 59:
            return None
        if clock[4]:
            hours = hours % 12 + (12 if clock[4] == "p" else 0)
        time_of_day = timedelta(hours=hours, minutes=minutes, seconds=seconds)
        folded = folded[: clock.start()]
    has_a_zone = bool(clock and clock["zone"])
    for form in (*_SURE_FORMS, _EITHER_WAY):
        found = re.fullmatch(_WEEKDAY + form, folded)
        if found and (month := _month_number(found["month"])) is not None:
            year = found.groupdict().get("year") or ""
            day = int(found["day"])
            return WrittenDate(year, month, day, time_of_day, form == _EITHER_WAY, has_a_zone)
    return None


def _month_number(text: str) -> int | None:
    if text.isdecimal():
        return int(text)
    return next((at for at, starts in enumerate(_MONTHS, 1) if re.match(starts, text)), None)


def is_date_like(value: object) -> bool:
    """Whether a value is meant as a date rather than as a number."""
    return isinstance(value, str | date | np.datetime64)


def checked_date(value: Any, label: str) -> date:
    """A user's date, or date and time, as Python's own type."""
    if isinstance(value, np.datetime64):
        value = value.item() if value.dtype == "datetime64[D]" else value.astype("M8[s]").item()
    if isinstance(value, datetime):
        if value.tzinfo:
            raise InputError(f"{label} has a time zone. Give the time on the cell's wall clock.")
        return datetime.combine(value.date(), value.time().replace(microsecond=0))
    if isinstance(value, date):
        return value
    written = written_date(value) if isinstance(value, str) else None
    if written is None or not written.year or written.has_a_zone:
        shown = shorten(repr(value))
        raise InputError(f"{label} is {shown}, not a date like 2026-12-22 or 2026-12-22T06:00.")
    if written.has_two_readings():
        raise InputError(
            f"{label} is '{value}', whose day and month could be either. Write it like 2026-12-22."
        )
    try:
        return written.read(month_first=written.month > 12, near=date.today())
    except (ValueError, OverflowError):
        raise InputError(f"{label} is '{value}', but there is no such day.") from None
