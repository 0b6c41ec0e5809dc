"""From a file to a log."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import numpy as np

from cellsim.analysis.logs.events import EventFolder
from cellsim.experiments.log import Log
from cellsim.io.file_content import file_behind, label_of
from cellsim.io.logs.reader import LogOptions, LogTable, read_log_table
from cellsim.io.logs.times import MINUTES_OF_A_DAY
from cellsim.messages.errors import InputError, naming, option, some_of
from cellsim.model.results.log_rows import LogRow
from cellsim.model.route import LOADING, ROUTE
from cellsim.model.stage import Stage
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import to_unit_array
from cellsim.model.time.shifts import checked_shifts, checked_start
from cellsim.model.time.units import unit_spelt


def load_log(
    source: Any,
    *,
    columns: Mapping[str, str | int] | None = None,
    time_unit: str = "",
    start: str | date | None = None,
    shifts: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
) -> Log:
    """Read a log: rows of job, resource, start and finish, or the events of a trace.

    Parameters
    ----------
    source
        A workbook, a CSV or JSON file, or a table in Python. A plan's workbook will do too.
    columns
        A column's title by its role, such as ``{"start": "Actual start"}``, where that is needed.
    time_unit, start
        For times that are numbers: their unit, and the date at which they are 0.
    shifts
        For dates: the working hours, such as ``"Mon-Fri 6-22"``. The time between them is left out.
    sheet, decimal, date_order, encoding
        As for ``load``.

    Returns
    -------
    Log
        The log. If it has dates, its times are minutes.

    Raises
    ------
    InputError
        If a column is not found, a finish is before its start, or a start has no finish.

    Examples
    --------
    >>> _ = cellsim.run("gearbox").save(trace="trace.csv")
    >>> cellsim.load_log("trace.csv").makespan
    64.5
    """
    path = file_behind(source)
    with naming(
        label_of(path) if path else "the log", if_unfit="Give a table with a row for each activity."
    ):
        table = read_log_table(
            source, LogOptions(columns or {}, sheet, decimal, date_order, encoding)
        )
        log = Log(name=path.stem if path else "", time_unit=table.time_unit or time_unit)
        log.notes = tuple(table.notes)
        log._start = table.start
        log._rows = table.rows or _folded(table, log)
        first, last = min(row.start for row in log._rows), max(row.finish for row in log._rows)
        log._begin = first if first > last / 2 else 0
        if start is not None and table.start is None:
            _date(log, checked_start(start, option("start")))
        if log._start and shifts:
            log._shifts = checked_shifts(shifts, option("shifts"))
        if table.start:
            _leave_out_the_nights(log)
        log.notes += _notes_on_units(log, table)
    return log


def _folded(table: LogTable, log: Log) -> list[LogRow]:
    """A trace of cellsim's own has the stages of the built-in cell."""
    if any(event.event == "ready" and event.resource == LOADING.name for event in table.events):
        log._stages = {stage.name: replace(stage, units=0) for stage in ROUTE}
    folder = EventFolder(table.events, log._stages, table.place)
    rows = folder.rows()
    if not rows:
        raise InputError(
            f"none of its events ({some_of(list(folder.unknown))}) is a start or a finish."
        )
    if folder.unknown:
        log.notes += (f"left aside the events {some_of(list(folder.unknown))}",)
    return rows


def _notes_on_units(log: Log, table: LogTable) -> tuple[str, ...]:
    """In a shop's records, two jobs at once on one machine may as well be a slip."""
    if table.events or any(row.unit is not None for row in table.rows):
        log._activities  # noqa: B018  # it checks the limits
        return ()
    shared = [stage for stage in log._activities.route if stage.units > 1]
    return (f"jobs overlap on {some_of(list(map(_with_its_units, shared)), 3)}",) if shared else ()


def _with_its_units(stage: Stage) -> str:
    return f"{stage.label} (drawn as {stage.units:,} units)"


def _date(log: Log, start: datetime | None) -> None:
    unit = unit_spelt(log.time_unit)
    if not unit or not unit.seconds:
        raise InputError(
            f"{option('start')} needs the times' unit. Give {option('time_unit', 'min')}, s or h."
        )
    log._rows = moved_rows(log._rows, unit.seconds / 60, 0)
    log._begin *= unit.seconds / 60
    log._start, log.time_unit = start, "min"


def _leave_out_the_nights(log: Log) -> None:
    """Turn minutes on the wall clock into working minutes."""
    if not log._shifts or not (calendar := log._calendar()):
        if log.makespan > MINUTES_OF_A_DAY:
            log.notes += (f"without {option('shifts')}, nights count as time",)
        return
    wall = wall_seconds([calendar.start])[0] + np.rint(
        60 * np.array([row[3:5] for row in log._rows])
    )
    times = to_unit_array(calendar.ticks_at(wall.astype(np.int64).ravel())).reshape(-1, 2).tolist()
    rows = [
        row._replace(start=start, finish=end)
        for row, (start, end) in zip(log._rows, times, strict=True)
        if end > start or row.finish == row.start
    ]
    if not rows:
        raise InputError("all its activities lie outside the shifts.")
    if lost := len(log._rows) - len(rows):
        log.notes += (f"left out {lost:,} of its activities, which lie outside the shifts",)
    log._rows, log._worked_out = rows, None


def moved_rows(rows: Sequence[LogRow], factor: float, shift: float) -> list[LogRow]:
    return [
        row._replace(start=factor * row.start + shift, finish=factor * row.finish + shift)
        for row in rows
    ]
