"""Reads a log from a table: a row for each activity, or a row for each event."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from cellsim.io.file_content import content_of_any, file_behind
from cellsim.io.logs.columns import Columns, titles_and_columns
from cellsim.io.logs.dispatch_sheets import PLAN_NOTE, dispatch_lists_in
from cellsim.io.logs.times import LogTimes, durations_in, times_in
from cellsim.io.tables.formats.containers import several_sheets, sheet_named, sheets_in, whole_grid
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.join import key_of
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.values.units import unit_in
from cellsim.io.timetables.event_log import events_in_lines
from cellsim.messages.errors import InputError, shorten, some_of
from cellsim.model.limits import MAX_LOG_ROWS
from cellsim.model.results.activities import WORK
from cellsim.model.results.log_rows import (
    ARRIVAL,
    LogEvent,
    LogRow,
    PartKey,
    kind_named,
    on_its_unit,
)


class LogOptions(NamedTuple):
    """What the user can say about a log's file."""

    columns: Mapping[str, str | int] = {}
    sheet: str | int | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None


class LogTable(NamedTuple):
    """A log as it was read. It has ``rows`` or ``events``, and ``place`` names one by its index."""

    rows: list[LogRow]
    events: list[LogEvent]
    place: Callable[[int], str]
    start: datetime | None
    time_unit: str
    notes: list[str]


def read_log_table(source: object, options: LogOptions) -> LogTable:
    """Read a file, or a table in Python."""
    grid = _grid_of(source, options)
    top, columns = titles_and_columns(grid, {} if PLAN_NOTE in grid.notes else options.columns)
    body = grid.rows(slice(top + 1, None))
    body = body.rows((body.cells != grid.cells[top]).any(axis=1))  # titles repeated on each page
    if not len(body):
        raise InputError("there are no rows below the titles.")
    if len(body) > MAX_LOG_ROWS:
        raise InputError(f"a log has at most {MAX_LOG_ROWS:,} rows, and this has {len(body):,}.")
    table = _Table(body, grid.cells[top].tolist(), columns, options)
    return table.of_activities() if "start" in columns else table.of_events()


def _grid_of(source: object, options: LogOptions) -> Grid:
    checked = TableOptions.checked({"decimal": options.decimal, "date_order": options.date_order})
    data, notes = content_of_any(source, file_behind(source), options.encoding)
    if isinstance(data, str):
        data = events_in_lines(data) or data
    sheets = sheets_in(data, checked, "log")
    if plan := dispatch_lists_in(sheets):
        return plan
    if options.sheet is not None and (len(sheets) > 1 or sheets[0].name):
        return whole_grid(sheet_named(sheets, options.sheet), sheets, notes)
    filled = [each for each in sheets if each.is_visible and len(each.read(2))] or sheets
    if len(filled) > 1:
        raise several_sheets("a table", sheets, filled, "sheet")
    return whole_grid(filled[0], sheets, notes)


class _Table:
    def __init__(
        self, body: Grid, titles: list[str], columns: Columns, options: LogOptions
    ) -> None:
        self._body = body
        self._titles = titles
        self._columns = columns
        self._options = options
        self._used: set[int] = set()
        self._spellings: list[str] = []

    def of_activities(self) -> LogTable:
        has_finishes = "finish" in self._columns
        self._check_filled("start", "has no start")
        self._check_filled("finish" if has_finishes else "duration", "starts, but has no finish")
        self._check_work_has_a_job()
        times = self._times(["start", "finish"] if has_finishes else ["start"])
        starts, finishes = times.values[: len(self._body)], times.values[len(self._body) :]
        if not has_finishes:
            finishes = starts + self._durations(times)
        if len(wrong := np.flatnonzero(finishes < starts)):
            row = int(wrong[0])
            raise InputError(
                f"{self._body.place(row)}: {self._who(row)} finishes at "
                f"{self._texts('finish')[row]}, before its start at {self._texts('start')[row]}."
            )
        kinds = [kind_named(text) if text else WORK for text in self._texts("kind")]
        columns = zip(
            self._places(), self._parts(), kinds, starts.tolist(), finishes.tolist(), strict=True
        )
        rows = [
            LogRow(name, part, kind, start, end, unit)
            for (name, unit), part, kind, start, end in columns
        ]
        return LogTable(rows, [], self._body.place, times.start, times.unit, self._notes())

    def of_events(self) -> LogTable:
        self._check_filled("time", "has no time")
        times = self._times(["time"])
        words = map(str.casefold, self._texts("event"))
        columns = zip(times.values.tolist(), self._places(), self._parts(), words, strict=True)
        events = [
            LogEvent(time, name, part, word, unit) for time, (name, unit), part, word in columns
        ]
        order = np.argsort(times.values, kind="stable").tolist()

        def place(index: int) -> str:
            return self._body.place(order[index])

        return LogTable(
            [], [events[row] for row in order], place, times.start, times.unit, self._notes()
        )

    def _texts(self, role: str) -> list[str]:
        """The cells of a role; blanks if the log has no column for it."""
        columns = self._columns.get(role, [])
        self._used.update(columns)
        if len(columns) == 1:
            return list(self._body.cells[:, columns[0]].tolist())
        return [
            " ".join(cells) if all(cells) else "" for cells in self._body.cells[:, columns].tolist()
        ]

    def _check_filled(self, role: str, fault: str) -> None:
        texts = self._texts(role)
        if "" in texts:
            row = texts.index("")
            raise InputError(f"{self._body.place(row)}: {self._who(row)} {fault}.")

    def _check_work_has_a_job(self) -> None:
        """Merged cells leave such blanks when they are saved as text."""
        for row, cells in enumerate(zip(self._texts("job"), self._texts("kind"), strict=True)):
            if not any(cells):
                raise InputError(
                    f"{self._body.place(row)}: {self._who(row)} has no job. Fill it in, or give "
                    "the row a kind, such as down, in a column called kind."
                )

    def _who(self, row: int) -> str:
        job, resource = (shorten(self._texts(role)[row]) for role in ("job", "resource"))
        return " on ".join(filter(None, [job, resource])) or "this row"

    def _places(self) -> list[tuple[str, int | None]]:
        for row, (name, kind) in enumerate(
            zip(self._texts("resource"), self._texts("kind"), strict=True)
        ):
            if not name and kind != ARRIVAL:
                raise InputError(f"{self._body.place(row)}: {self._who(row)} has no resource.")
        return list(map(on_its_unit, self._spelt_alike("resource"), self._units()))

    def _units(self) -> Sequence[int | str | None]:
        """Words under the title Unit are pcs or kg, unless the user has named that column."""
        texts = self._texts("unit")
        if all(text.isascii() and text.isdigit() and len(text) < 9 for text in texts if text):
            first = int("0" not in texts)
            return [int(text) + 1 - first if text else None for text in texts]
        if "unit" in self._options.columns:
            return [text or None for text in texts]
        self._used.difference_update(self._columns["unit"])
        return [None] * len(texts)

    def _spelt_alike(self, role: str) -> list[str]:
        """A role's names. Those that differ only in case or spacing get the first spelling."""
        texts = self._texts(role)
        first_of: dict[str, str] = {}
        spelling = {text: first_of.setdefault(key_of(text), text) for text in dict.fromkeys(texts)}
        self._spellings += [
            f"{shorten(text)} as {shorten(first)}"
            for text, first in spelling.items()
            if text != first
        ]
        return [spelling[text] for text in texts]

    def _parts(self) -> list[PartKey | None]:
        # Events are written by a program, for which a and A may well be two jobs.
        jobs = self._spelt_alike("job") if "start" in self._columns else self._texts("job")
        return [
            (job, part) if job else None
            for job, part in zip(jobs, self._texts("part"), strict=True)
        ]

    def _place_among(self, roles: Sequence[str]) -> Callable[[int], str]:
        """Names a cell by its index among the cells of these roles, one column after the other."""
        count = len(self._body)
        return lambda index: self._body.place(
            index % count, self._columns[roles[index // count]][-1]
        )

    def _times(self, roles: Sequence[str]) -> LogTimes:
        cells = [cell for role in roles for cell in self._texts(role)]
        if "date" in self._columns and cells[0].count(":") and not cells[0].strip("0123456789:., "):
            days = self._texts("date") * len(roles)
            cells = [f"{day} {cell}" for day, cell in zip(days, cells, strict=True)]
        options = self._options
        times = times_in(
            cells, self._place_among(roles), self._body, options.decimal, options.date_order
        )
        unit = unit_in(self._titles[self._columns[roles[0]][0]])
        return times._replace(unit=times.unit or (unit.name if unit else ""))

    def _durations(self, times: LogTimes) -> np.ndarray:
        title = self._titles[self._columns["duration"][0]]
        durations = durations_in(
            self._texts("duration"),
            self._place_among(["duration"]),
            self._body,
            self._options.decimal,
        )
        values = durations.values
        unit = unit_in(f"({durations.unit})" if durations.unit else title)
        of_the_starts = unit_in(f"({times.unit})")
        if unit and unit.seconds and of_the_starts and of_the_starts.seconds:
            return values * unit.seconds / of_the_starts.seconds
        if times.start:
            raise InputError(
                f"the column {title!r} names no unit. Give it one, as in Duration (min)."
            )
        return values

    def _notes(self) -> list[str]:
        aside = [title for at, title in enumerate(self._titles) if title and at not in self._used]
        notes = list(self._body.notes)
        if aside:
            notes.append(f"left aside {some_of(aside, 12)}")
        if self._spellings:
            notes.append(f"read {some_of(self._spellings, 3)}")
        return notes
