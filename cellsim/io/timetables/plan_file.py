"""Reads a plan that cellsim wrote, even after a spreadsheet has sorted it and saved it again."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from math import isnan

from cellsim.io.file_content import bytes_in, file_behind, label_of, workbook_or_text
from cellsim.io.tables.formats.containers import sheets_in
from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.titles import plain
from cellsim.io.tables.values.dates import date_of_serial, is_a_serial
from cellsim.io.tables.values.numbers import BLANKS, rough_value
from cellsim.io.text_file import read_bytes
from cellsim.io.timetables.job_finder import JobFinder
from cellsim.messages.errors import InputError, UnfitFileError, naming, option, printable, shorten
from cellsim.model.jobs.itineraries import ITINERARY_OF_ONLY
from cellsim.model.results.earlier_plan import EarlierJob, EarlierPlan, Moment
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR
from cellsim.model.time.dates import written_date

_NEGATIVE = re.compile(r"^[-\u2212(]\s*\d|\d-$")  # in any of the ways of a spreadsheet
_NEEDED = ("job", "start", "finish")


def load_plan(source: object, scenario: Scenario) -> EarlierPlan:
    """The plan in a workbook, a CSV file, the JSON of a run, or Python data.

    Its jobs get the scenario's names.
    """
    path = file_behind(source)
    remedy = f"Give a file that {option('plan')} wrote, or the JSON of a run."
    with naming(label_of(path) if path else "the earlier plan", if_unfit=remedy):
        data = bytes_in(source)
        if data is None and path:
            data = read_bytes(path)
        columns, body = _table(source if data is None else workbook_or_text(data))
        body = body.rows((body.cells[:, [columns[each] for each in _NEEDED[1:]]] != "").any(axis=1))
        if not len(body):
            raise UnfitFileError("this is no plan, since it lists no jobs.")
        names = _names(body, columns["job"], scenario.as_sequenced.names)
        starts, finishes = _moments(body, columns["start"], columns["finish"], scenario)
        are_late = _are_late(body, columns)
    quantities, places, at_mb, fixed = (
        _numbers(body, columns.get(title))
        for title in ("quantity", "place in sequence", "place at mb", "fixed first")
    )
    # Any table's own column may be titled Only, but only a plan's stands beside this one.
    only = _machines(body, columns.get("only") if "place in sequence" in columns else None)
    jobs = dict(
        zip(names, map(EarlierJob, starts, finishes, are_late, quantities, only), strict=True)
    )
    in_sequence = sorted(names, key=lambda name: jobs[name][:2])
    if None not in places:
        in_sequence = _by_number(names, places)
    lacks_seconds = any(cell.count(":") == 1 for cell in body.cells[:, columns["finish"]].tolist())
    jobs = {name: jobs[name] for name in in_sequence}
    queue, first = (tuple(_by_number(names, numbers)) for numbers in (at_mb, fixed))
    set_up_for = tuple(
        (machine, _as_written(body.cells[0, columns[plain(keyword)]]))
        for machine, keyword in SET_UP_FOR.items()
        if plain(keyword) in columns
    )
    return EarlierPlan(path, jobs, not lacks_seconds, queue, first, set_up_for)


def _as_written(cell: str) -> str:
    """A name without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub("^'(?=[-=+@])", "", printable(cell))


def _numbers(body: Grid, column: int | None) -> list[float | None]:
    """A column that a plan can do without. A cell that holds no number gives None."""
    cells = [""] * len(body) if column is None else body.cells[:, column].tolist()
    return [None if isnan(value) else value for value in map(rough_value, cells)]


def _machines(body: Grid, column: int | None) -> list[str | None]:
    cells = [""] * len(body) if column is None else body.cells[:, column].tolist()
    return [cell.lower() if cell.lower() in ITINERARY_OF_ONLY else None for cell in cells]


def _by_number(names: Sequence[str], numbers: Sequence[float | None]) -> list[str]:
    pairs = zip(numbers, names, strict=True)
    return [name for _, name in sorted((each, name) for each, name in pairs if each is not None)]


def _table(data: object) -> tuple[dict[str, int], Grid]:
    """The plan's columns by their titles, and the rows below those."""
    for sheet in sheets_in(data, TableOptions()):
        for row, cells in enumerate(sheet.read(SAMPLE).cells.tolist()):
            titles = {plain(cell): at for at, cell in reversed(list(enumerate(cells)))}
            titles |= {
                title.removesuffix(" at"): at
                for title, at in titles.items()
                if title.endswith(" at")
            }
            if titles.keys() >= set(_NEEDED):
                return titles, sheet.read(None).rows(slice(row + 1, None))
    raise UnfitFileError("this is no plan, since it lacks the columns job, start and finish.")


def _names(body: Grid, column: int, known: Sequence[str]) -> list[str]:
    cells = list(map(_as_written, body.cells[:, column].tolist()))
    finder = JobFinder(known)
    is_listed = set(cells)
    names: dict[str, None] = {}
    for row, cell in enumerate(cells):
        job = finder.find(cell)
        name = cell if job is None or known[job] in is_listed else known[job]
        if not name or name in names:
            fault = f"lists the job {shorten(name)!r} again" if name else "names no job"
            raise InputError(f"{body.place(row, column)} {fault}.")
        names[name] = None
    return list(names)


def _moments(
    body: Grid, start: int, finish: int, scenario: Scenario
) -> tuple[list[Moment], list[Moment]]:
    places = [(row, column) for column in (start, finish) for row in range(len(body))]
    moments: Sequence[Moment]
    if scenario.start is None:
        moments = [_time(body, *place) for place in places]
    else:
        moments = _dates(body, places, scenario.start)
    return list(moments[: len(body)]), list(moments[len(body) :])


def _time(body: Grid, row: int, column: int) -> float:
    cell = body.cells[row, column]
    if isnan(value := rough_value(cell)):
        fault = f"{body.place(row, column)} is {shorten(cell)!r}, not a number."
        if written_date(cell):
            fault += f" For a plan with dates, give the new {option('start')}."
        raise InputError(fault)
    return value


def _dates(body: Grid, places: Sequence[tuple[int, int]], near: date) -> list[datetime]:
    """Where day and month could be either, the reading that takes the least time is the plan's."""
    readings = []
    for month_first in (False, True):
        dates = [_date(body.cells[place], month_first, near) for place in places]
        if None not in dates:
            readings.append([each for each in dates if each])
        elif month_first and not readings:
            place = places[dates.index(None)]
            raise InputError(
                f"{body.place(*place)} is {shorten(body.cells[place])!r}, not a date. With a "
                "calendar, the earlier plan must have been made with one too."
            )
    return min(
        readings, key=lambda dates: (max(dates) - min(dates), abs(dates[0].date() - _day(near)))
    )


def _day(moment: date) -> date:
    return date(moment.year, moment.month, moment.day)


def _date(cell: str, month_first: bool, near: date) -> datetime | None:
    try:
        if is_a_serial(cell):
            moment = date_of_serial(cell)
        elif (written := written_date(cell)) and written.year:
            moment = written.read(month_first, near)
        else:
            return None
    except ValueError:
        return None
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def _are_late(body: Grid, columns: Mapping[str, int]) -> list[bool]:
    """By the lateness or, in a workbook with dates, by whether it says how late a job is."""
    if (column := columns.get("lateness")) is None:
        if "late by" not in columns:
            raise InputError(
                "the plan has no column lateness, nor Late by, so it does not say which jobs were "
                "late."
            )
        return [cell not in BLANKS for cell in body.cells[:, columns["late by"]].tolist()]
    cells = body.cells[:, column].tolist()
    may_be_late = [cell not in BLANKS and not _NEGATIVE.search(cell) for cell in cells]
    return [may and _time(body, row, column) > 0 for row, may in enumerate(may_be_late)]
