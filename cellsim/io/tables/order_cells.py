"""From the cells of one of an order book's columns to its values. A blank takes the default.

A ``JobError`` has the index of the cell, and ends a sentence that names it.
"""

import re
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np

from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.values import durations
from cellsim.io.tables.values.numbers import SHOWN_AS_NO_TIME, UNSTORED_FORMULA, is_number
from cellsim.io.tables.values.time_cells import TimeCells, parse_plain_numbers, parse_times
from cellsim.io.tables.values.units import counts_pieces, unit_in
from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.dates import WrittenDate, written_date
from cellsim.model.limits import MAX_TIME

ASSUMED_MINUTES = "read times without a unit as min"
BLANKS = ("", "-", "\u2013", "\u2014", "NaT", "<NA>")
# What a spreadsheet stores for the dates of the years 2009 to 2064.
_DATE_SERIALS = range(40_000, 60_000)
_FIVE_DIGITS = re.compile(r"[0-9]{5}([.,][0-9]+)?")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+([.,][0-9]+)?")


class DatesWithoutAStart(JobError):
    """Dates that are sound, but cannot be put on the cell's clock."""


class CellReader(NamedTuple):
    """Reads the filled cells of one column. ``title`` is all that is written above it."""

    title: str
    origin: str
    options: TableOptions
    time_unit: str
    has_start: bool
    remarks: list[str]

    def read(self, keyword: str, cells: list[str]) -> list[Any]:
        """The values of a job's column, with None for a blank."""
        blanks = (*BLANKS, "inf") if keyword == "due" else BLANKS
        filled = [at for at, cell in enumerate(cells) if cell not in blanks]
        readers: dict[str, Callable[[list[str]], list[Any]]] = {
            "quantity": self._quantities,
            "family": self._families,
            "release": self._moments,
            "due": self._moments,
            "weight": self._weights,
            "share": self._shares,
        }
        values: list[Any] = [None] * len(cells)
        try:
            read = readers.get(keyword, self._times)([cells[at] for at in filled])
        except JobError as error:
            raise type(error)(str(error), filled[error.index]) from None
        for at, value in zip(filled, read, strict=True):
            values[at] = value
        return values

    def _numbers(self, cells: list[str], kind: str) -> list[float]:
        _check_each(cells, is_number, f"which is not {kind}")
        source = self._time_cells(cells)
        numbers: list[float] = parse_plain_numbers(source, cells, self.remarks).tolist()
        return numbers

    def _quantities(self, cells: list[str]) -> list[int]:
        kind = "a whole number of 1 or more"
        numbers = self._numbers(list(map(_without_pieces, cells)), kind)
        for index, number in enumerate(numbers):
            if number < 1 or not number.is_integer():
                raise JobError(f"is {shorten(cells[index])}, but a quantity must be {kind}.", index)
        return list(map(int, numbers))

    def _weights(self, cells: list[str]) -> list[float]:
        numbers = self._numbers(cells, "a number")
        for index, number in enumerate(numbers):
            if not 0 <= number <= MAX_TIME:
                raise JobError(f"is {number:g}, but a weight is from 0 to {MAX_TIME:,}.", index)
        return numbers

    def _shares(self, cells: list[str]) -> list[float]:
        """Only their ratios count, so a per cent sign on each changes nothing."""
        bare = [cell.removesuffix(SHOWN_AS_NO_TIME).rstrip("% ") for cell in cells]
        _check_each(cells, lambda cell: ("%" in cell) == ("%" in cells[0]), "unlike the first")
        return [round(number, 6) for number in self._weights(bare)]

    def _families(self, cells: list[str]) -> list[str]:
        _check_each(cells, lambda cell: cell != UNSTORED_FORMULA, "so its family is not known")
        families = [cell.replace("\t", " ").removesuffix(SHOWN_AS_NO_TIME) for cell in cells]
        spellings: dict[str, str] = {}
        for family in dict.fromkeys(families):
            other = spellings.setdefault(normalize("NFKC", family).casefold().rstrip("."), family)
            if other != family:
                self.remarks.append(f"{shorten(other)} and {shorten(family)} count as two families")
                break
        return families

    def _time_cells(self, cells: list[str]) -> TimeCells:
        columns = np.zeros(len(cells), dtype=np.int64)
        return TimeCells(cells, [self.title], columns, self.origin, self.options.decimal)

    def _times(self, cells: list[str]) -> list[float]:
        if not cells:
            return []
        times, unit = parse_times(self._time_cells(cells), self.time_unit, self.remarks)
        if unit not in (self.time_unit, "min"):
            raise InputError(
                f"it is in {unit}, but the machines' times have no unit. Put one in their titles, "
                f"or use {option('changes', 'time_unit=min')}."
            )
        if unit != self.time_unit:
            self.remarks.append(ASSUMED_MINUTES)
        values: list[float] = times.tolist()
        return values

    def _moments(self, cells: list[str]) -> list[float | date]:
        written = _written_dates(cells)
        # With a calendar, a column of nothing but such numbers is dates whatever its title.
        expects_dates = bool(re.search(r"(?i)dat|termin", self.title)) or (
            self.has_start and all(map(_is_a_date_serial, cells))
        )
        for index, cell in enumerate(cells):
            if not written[index] and (doubt := self._why_no_time(cell, expects_dates)):
                raise JobError(f"is {shorten(cell)!r}, {doubt}.", index)
        dates = self._dates(written, cells)
        # Read in place, so that an error has the right index.
        times = self._times(
            ["0" if at in dates else cell.lstrip("-") for at, cell in enumerate(cells)]
        )
        signed = [
            -time if cell[0] == "-" else time for cell, time in zip(cells, times, strict=True)
        ]
        if dates and not self.has_start:
            remedy = option("start", f"{min(f'{each:%Y-%m-%d}' for each in dates.values())}T06:00")
            advice = f"is a date, so say when the cell starts, as in {remedy}."
            raise DatesWithoutAStart(advice, min(dates))
        return [dates.get(at, time) for at, time in enumerate(signed)]

    def _why_no_time(self, cell: str, expects_dates: bool) -> str:
        if not cell.isdecimal() and not is_number(cell):
            return "which is neither a time nor a date like 2026-12-22"
        if ":" in cell and durations.clock_in(cell):
            return (
                "which could be a time of day or a duration. Add its date, or write it like 90 min"
            )
        if expects_dates and _is_a_date_serial(cell) and not unit_in(self.title):
            remedy = "Format it as a date, or put its unit in the title"
            return f"which looks like a date that has lost its format. {remedy}"
        return ""

    def _dates(self, written: list[WrittenDate | None], cells: list[str]) -> dict[int, date]:
        found = {at: each for at, each in enumerate(written) if each}
        month_first = self._is_month_first(found, cells)
        dates = {}
        for at, each in found.items():
            try:
                dates[at] = each.read(month_first)
            except (ValueError, OverflowError):
                raise JobError(f"is '{cells[at]}', but there is no such day.", at) from None
        return dates

    def _is_month_first(self, written: dict[int, WrittenDate], cells: list[str]) -> bool:
        """One date in the column settles the order of day and month for all."""
        if self.options.date_order:
            return self.options.date_order == "mdy"
        for each in written.values():
            if each.may_be_swapped and max(each.day, each.month) > 12:
                return each.month > 12
        for at, each in written.items():
            if each.has_two_readings():
                raise JobError(
                    f"is '{cells[at]}', whose day and month could be either. Use "
                    f"{option('date_order', 'dmy')} or {option('date_order', 'mdy')}.",
                    at,
                )
        return False


def _is_a_date_serial(cell: str) -> bool:
    return bool(_FIVE_DIGITS.fullmatch(cell)) and int(cell[:5]) in _DATE_SERIALS


def _written_dates(cells: list[str]) -> list[WrittenDate | None]:
    """Each cell's date, if it is one. 20261222 is one only if the other numbers are like it."""
    numbers = set(filter(_PLAIN_NUMBER.fullmatch, cells))
    times = set() if all(map(written_date, numbers - {"0"})) else numbers
    # A spreadsheet keeps a date without a time as its midnight.
    dates = {cell: written_date(cell.removesuffix(" 00:00:00")) for cell in set(cells) - times}
    return list(map(dates.get, cells))


def _check_each(cells: list[str], is_good: Callable[[str], object], fault: str) -> None:
    for cell in dict.fromkeys(cells):
        if not is_good(cell):
            raise JobError(f"is {shorten(cell)!r}, {fault}.", cells.index(cell))


def _without_pieces(cell: str) -> str:
    """The 10 of 10 pcs."""
    found = re.fullmatch(r"(.*\d) ?([^\W\d]+\.?)", cell[:40])
    return found[1] if found and counts_pieces(found[2]) else cell
