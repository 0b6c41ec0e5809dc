"""Whether a column holds dates or times, and whether its dates begin with the day or the month."""

import re
from datetime import date, datetime

from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.options import DATES
from cellsim.io.tables.titles import has
from cellsim.io.tables.values import dates
from cellsim.io.tables.values.numbers import is_number
from cellsim.io.tables.values.units import unit_in
from cellsim.model.time.dates import WrittenDate, written_date


def dated_cells(survey: Survey, at: int) -> list[str]:
    """The different cells of a column that are neither blank nor placeholders."""
    cells = dict.fromkeys(survey.sample(at) or survey.table.body.cells[:, at].tolist())
    return [cell for cell in cells if cell != "0" and not dates.means_no_date(cell)]


def surely_holds_dates(survey: Survey, at: int) -> bool:
    """Whether a column has dates, and no more numbers than dates."""
    cells = dated_cells(survey, at)
    dated = list(filter(dates.is_surely_a_date, cells))
    return len(dated) >= max(1, sum(is_number(cell) for cell in cells if cell not in dated))


def may_hold_dates(survey: Survey, at: int) -> bool:
    """Whether all of a column's numbers could be dates too: 12.01, or 46400."""
    numbers = list(filter(dates.PLAIN_NUMBER.fullmatch, dated_cells(survey, at)))
    if not numbers or unit_in(survey.titles[at]):
        return False
    are_days = all(re.fullmatch(r"\d\d?\.\d\d", cell) for cell in numbers)
    return (are_days and all(map(dates.is_a_day_if_dated, numbers))) or holds_serials(survey, at)


def holds_serials(survey: Survey, at: int) -> bool:
    """Whether a column's numbers are all like dates that have lost their format."""
    numbers = list(filter(dates.PLAIN_NUMBER.fullmatch, dated_cells(survey, at)))
    return bool(numbers) and all(map(dates.is_a_serial, numbers))


def holds_dates(survey: Survey, at: int, start: datetime | None) -> bool:
    """The likelier reading of a column of releases or due dates."""
    if stated := survey.stated_units.get(at):
        return stated == DATES
    if surely_holds_dates(survey, at):
        return True
    expects_dates = has(survey.titles[at], "date") or (start and holds_serials(survey, at))
    return bool(expects_dates) and may_hold_dates(survey, at)


def date_order(survey: Survey, at: int, start: datetime | None) -> str:
    """As stated; else as one date shows; else the order that keeps the dates near the start."""
    if order := survey.options.date_order or settled_order(survey, at):
        return order
    near = start or date.today()

    def distance(order: str) -> int:
        days = (each.read(order == "mdy", near) for each in two_way_dates(survey, at).values())
        return sum(abs(day.toordinal() - near.toordinal()) for day in days)

    return min(("dmy", "mdy"), key=distance)


def settled_order(survey: Survey, at: int) -> str:
    """The order that most dates like 13/01/2027 show; nothing if there is none."""
    telling = [each for each in _slashed(survey, at).values() if max(each.day, each.month) > 12]
    if not telling:
        return ""
    return "mdy" if 2 * sum(each.month > 12 for each in telling) > len(telling) else "dmy"


def two_way_dates(survey: Survey, at: int) -> dict[str, WrittenDate]:
    """The cells like 03/04/2027."""
    slashed = _slashed(survey, at)
    return {cell: each for cell, each in slashed.items() if each.has_two_readings()}


def _slashed(survey: Survey, at: int) -> dict[str, WrittenDate]:
    cells = dict.fromkeys(survey.table.body.cells[:, at].tolist())
    candidates = [cell for cell in cells if re.search(r"(?<![\d-])\d\d?[-/]\d", cell)]
    written = {cell: written_date(cell) for cell in candidates if not dates.means_no_date(cell)}
    return {
        cell: each
        for cell, each in written.items()
        if each and each.may_be_swapped and dates.is_a_real_day(each)
    }


def first_day(survey: Survey, at: int) -> str:
    """A start that lies before a column's dates, as an option would give it."""
    month_first = date_order(survey, at, None) == "mdy"
    days = [date.today()]
    for cell in dated_cells(survey, at):
        written = written_date(cell)
        if written and dates.is_a_real_day(written):
            swapped = written.month > 12 or (month_first and written.day <= 12)
            days.append(written.read(swapped, days[0]))
    return f"{min(days[1:] or days, key=date.toordinal):%Y-%m-%d}T06:00"
