"""From the cells of releases or due dates to times and dates."""

from datetime import date, datetime, time, timedelta

from cellsim.io.tables.grid import DATA
from cellsim.io.tables.read.cells import Context, Values, read_times
from cellsim.io.tables.titles import consists_of
from cellsim.io.tables.values import dates
from cellsim.io.tables.values.durations import clock_in
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import JobError, shorten
from cellsim.messages.wording import date_words
from cellsim.model.time.dates import written_date

_DAYS_IN = {"days": 1, "weeks": 7}
_MOST_DAYS = 36_500
_A_TIME = object()


class _Gap(Exception):
    """A cell that cannot be read. The message says why, and begins with "which"."""


def read_moments(cells: list[str], context: Context) -> Values:
    """Each cell's time or date. One that cannot be read is a gap, and spoils no other."""
    meaning: dict[str, object] = {}
    gaps = {}
    for cell in dict.fromkeys(cells):
        try:
            meaning[cell] = _meaning(cell, context)
        except _Gap as gap:
            meaning[cell] = None
            gaps[cell] = str(gap)
    timed = [cell for cell, each in meaning.items() if each is _A_TIME]
    try:
        found = _times(timed, context)
    except JobError as error:
        raise JobError(str(error), cells.index(timed[error.index])) from None
    notes = _notes(meaning, context)
    meaning |= _midnights_as_days(meaning) | dict(zip(timed, found.values, strict=True))
    values = list(map(meaning.get, cells))
    return Values(values, found.notes + notes, gaps, found.assumed, found.time_unit)


def _meaning(cell: str, context: Context) -> object:
    is_plain = dates.PLAIN_NUMBER.fullmatch(cell)
    if is_plain and not context.column.date_order and cell != "99991231":
        return _A_TIME
    if dates.means_no_date(cell):
        return None
    if (day := _date(cell, context)) is not None:
        return day
    if is_plain:
        if cell == "0" and context.origin != DATA:
            return None
        # In cellsim's own tables, times and dates stand side by side.
        if context.origin != DATA and context.title != context.role:
            raise _Gap("which is a number among dates")
    elif consists_of(cell, ["at_once"]):
        return 0
    elif not is_number(cell.lstrip("-")):
        raise _Gap("which is neither a time nor a date like 2026-12-22")
    elif ":" in cell and clock_in(cell):
        raise _Gap("which could be a time of day or a duration")
    return _A_TIME


def _date(cell: str, context: Context) -> date | None:
    if dates.is_a_serial(cell):
        return dates.date_of_serial(cell)
    start = context.preset.start
    week = dates.day_of_week(cell, 7 if context.role == "due" else 1, start or date.today())
    written = written_date(cell)
    if not week and not written:
        return None
    if start is None:
        raise _Gap("which is a date, while the cell has no start")
    try:
        return written.read(context.column.date_order == "mdy", start) if written else week
    except (ValueError, OverflowError):
        raise _Gap("but there is no such day") from None


def _midnights_as_days(meaning: dict[str, object]) -> dict[str, date]:
    """Spreadsheets and databases keep a date without a time as its midnight."""
    timed = {cell: each for cell, each in meaning.items() if isinstance(each, datetime)}
    midnights = [
        cell for cell, each in timed.items() if each.time() == time() and "24:" not in cell
    ]
    if len(midnights) < len(timed):
        midnights = [cell for cell in midnights if cell.endswith(" 00:00:00")]
    return {cell: timed[cell].date() for cell in midnights}


def _times(cells: list[str], context: Context) -> Values:
    """Times on the cell's clock. With a calendar, days and weeks count from its start."""
    unit = context.column.unit.unit
    start = context.preset.start
    days_in_one = _DAYS_IN.get(unit.name) if unit and start else None
    if unit and days_in_one:
        context = context._replace(preset=context.preset._replace(time_unit=unit.name))
    found = read_times([cell.lstrip("-") for cell in cells], context)
    times = [
        -each if cell[0] == "-" else each for cell, each in zip(cells, found.values, strict=True)
    ]
    if not (start and days_in_one):
        return Values(times, found.notes, assumed=found.assumed, time_unit=found.time_unit)
    days = [each * days_in_one for each in times]
    if far := [index for index, each in enumerate(days) if abs(each) > _MOST_DAYS]:
        raise JobError(f"is {cells[far[0]]} {unit}, which is over a century.", far[0])
    moments = [start + timedelta(seconds=round(each * 86400)) for each in days]
    note = f"counted {shorten(context.title)} in whole {unit} from the start"
    return Values(moments, [note], assumed=found.assumed)


def _notes(meaning: dict[str, object], context: Context) -> list[str]:
    """Say, by one example of each kind, what had to be made up."""
    notes: dict[str, str] = {}
    for cell, each in meaning.items():
        shown = repr(shorten(cell))
        if isinstance(each, date):
            written = written_date(cell)
            if written is None or not written.year:
                notes.setdefault("year", f"read {shown} as {date_words(each, start=None)}")
            elif written.has_a_zone:
                notes.setdefault("zone", f"read {shown} without its time zone")
        elif each == 0:
            notes.setdefault("at once", f"read {shown} as the start")
        elif each is None and cell != "inf" and dates.means_no_date(cell):
            notes.setdefault("none", f"read {shown} as no date")
    return list(notes.values())
