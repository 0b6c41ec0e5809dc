"""Finds each job's cell in a column, has it read, and names the place of what cannot be."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cellsim.io.tables.mapping import COUNTS, MOMENTS, SETUPS, STATED, TIMES, Column, Mapping
from cellsim.io.tables.options import Preset
from cellsim.io.tables.read import cells as readers
from cellsim.io.tables.read.cells import Context, Values
from cellsim.io.tables.read.moments import read_moments
from cellsim.io.tables.read.rows import NO_ROW, JobRows
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import (
    BLANKS,
    SHOWN_AS_NO_TIME,
    UNSTORED_FORMULA,
    why_not_a_number,
)
from cellsim.io.tables.values.time_cells import TimeCells, parse_times
from cellsim.io.tables.values.units import unit_in, unit_named
from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.time.clock import Floats, Ints

_READERS: dict[str, Callable[[list[str], Context], Values]] = {
    **dict.fromkeys((*COUNTS, "tray"), readers.read_counts),
    **dict.fromkeys(SETUPS, readers.read_times),
    **dict.fromkeys(MOMENTS, read_moments),
    **dict.fromkeys(("weight", "share"), readers.read_weights),
    "family": readers.read_families,
}
# In a routing these can differ from one operation to the next. The machine whose row counts:
_SIDE_OF = {"release": 0, "done_a": 0, "due": 1, "done": 1, "remaining": 1}
# If one of these cannot be read at all, the schedule is still right without it.
_OPTIONAL = ("due", "weight", "share", "family")


class Gap(NamedTuple):
    """A column's unreadable cells: their texts, of how many jobs, and the first in words."""

    role: str
    texts: list[str]
    jobs: int
    first: str


@dataclass
class ColumnReader:
    """Reads the columns of the jobs in ``rows``, and keeps what comes to light.

    ``preset`` gets its time unit from the first column that has one. ``assumed`` has, by its
    column, a cell like 1,250 that was taken for a decimal.
    """

    table: Table
    mapping: Mapping
    rows: JobRows
    preset: Preset
    notes: list[str]
    gaps: list[Gap] = field(default_factory=list)
    assumed: dict[int, str] = field(default_factory=dict)

    def note(self, *notes: str) -> None:
        """Keep the notes that are new."""
        self.notes += [note for note in notes if note not in self.notes]

    def names(self) -> list[str] | None:
        """The jobs' names, if a column has them."""
        if (at := self.mapping.at("name")) is None:
            return None
        names: list[str] = self.table.body.cells[self.rows.first, at].tolist()
        if UNSTORED_FORMULA in names:
            place = self.table.body.place(int(self.rows.first[names.index(UNSTORED_FORMULA)]))
            raise InputError(f"{place}: the name {why_not_a_number(UNSTORED_FORMULA)}")
        joined = "".join(names)
        needs_cleaning = "\t" in joined or SHOWN_AS_NO_TIME in joined
        return list(map(readers.as_a_name, names)) if needs_cleaning else names

    def times(self) -> Floats:
        """A row of two times for each job, in one unit."""
        columns = [self.mapping.columns[role] for role in TIMES]
        count = len(self.rows.first)
        cells = [""] * (2 * count)
        for side, column in enumerate(columns):
            own = self._cells(column, self.rows.on(side), missing="0")
            for job in np.flatnonzero(self.rows.skips(side)).tolist():
                own[job] = "0" if own[job] in BLANKS else own[job]
            cells[side::2] = own
        units = [column.unit for column in columns]
        origin = self._origin(columns[0])
        source = TimeCells(cells, units, np.tile([0, 1], count), origin, self.mapping.decimal)
        try:
            times = parse_times(source, self.preset.time_unit)
        except JobError as error:
            job, side = divmod(error.index, 2)
            titles = self.mapping.machine_titles(self.table)
            title = titles[side] if self.table.has_header else "the time"
            subject = self._subject(self.rows.on(side), job, columns[side].at, title)
            raise InputError(f"{subject} {error}") from None
        self._keep(columns[0], Values([], times.notes, assumed=times.assumed, time_unit=times.unit))
        return times.values.reshape(-1, 2)

    def values(self, role: str, side: int | None = None) -> list[Any]:
        """Each job's value in a role. In a routing, ``side`` picks the row of one machine."""
        column = self.mapping.columns[role]
        rows = self._rows_with_a_value(role, column.at, side)
        cells = self._cells(column, rows, missing="")
        title = self.table.titles[column.at]
        decimal = self.mapping.decimal or column.decimal
        context = Context(role, title, column, self._origin(column), decimal, self.preset)
        is_essential = role not in _OPTIONAL or role in self.preset.needed_columns()
        is_essential |= column.reason == STATED
        try:
            found = readers.where_filled(_READERS[role], cells, context)
        except InputError as error:
            job = error.index if isinstance(error, JobError) else None
            if is_essential or role == "family":
                raise self._refusal(error, column, rows, cells, job) from None
            cause = f"but its column cannot be read ({str(error).rstrip('.')})"
            found = Values([None] * len(cells), gaps=dict.fromkeys(set(cells) - set(BLANKS), cause))
        self._keep(column, found)
        if found.gaps:
            self._keep_gaps(role, found, rows, cells, is_essential)
        return found.values

    def _keep_gaps(
        self, role: str, found: Values, rows: Ints, cells: list[str], is_essential: bool
    ) -> None:
        """Keep the cells that could not be read, but refuse a needed column that has no others."""
        column = self.mapping.columns[role]
        jobs = [job for job, cell in enumerate(cells) if cell in found.gaps]
        texts = list(dict.fromkeys(cells[job] for job in jobs))
        cause = f"is {shorten(texts[0])!r}, {found.gaps[texts[0]]}"
        is_lost = role != "family" and all(value is None for value in found.values)
        if is_lost and is_essential and column.at not in self.mapping.gaps_accepted:
            raise self._refusal(InputError(f"{cause}."), column, rows, cells, jobs[0])
        first = f"{self._subject(rows, jobs[0], column.at)} {cause}"
        self.gaps.append(Gap(role, texts, len(jobs), first))

    def _origin(self, column: Column) -> str:
        return self.table.body.source_of(column.at)[0].origin

    def _keep(self, column: Column, found: Values) -> None:
        self.note(*found.notes)
        self.preset = self.preset._replace(time_unit=self.preset.time_unit or found.time_unit)
        if found.assumed:
            self.assumed[column.at] = found.assumed

    def _refusal(
        self, error: InputError, column: Column, rows: Ints, cells: list[str], job: int | None
    ) -> InputError:
        if job is None:
            return InputError(f"{shorten(self.table.label(column.at))}: {error}")
        message = f"{self._subject(rows, job, column.at)} {error}"
        if option("decimal", "point") in message:  # it has its advice
            return InputError(message)
        remedy = option(
            "read_as", f"{self.table.reference(column.at)}: {shorten(cells[job])}=VALUE"
        )
        return InputError(f"{message} Correct the cell, or give its value with {remedy}.")

    def _cells(self, column: Column, rows: Ints, missing: str) -> list[str]:
        """A column's cells in these rows, with the unit of its row after each bare number."""
        body = self.table.body
        found = body.cells[rows, column.at]
        found[rows == NO_ROW] = missing
        cells: list[str] = found.tolist()
        if column.unit_column is None:
            return cells
        own = unit_in(self.table.titles[column.at])
        for job, text in enumerate(body.cells[rows, column.unit_column].tolist()):
            unit = unit_named(text)
            if rows[job] == NO_ROW or not text:
                continue
            if not unit or own not in (None, unit):
                wanted = f"the {own} of the title" if unit else "a unit of time such as min"
                place = body.place(int(rows[job]), column.unit_column)
                raise InputError(
                    f"{place} is {shorten(text)!r}, not {wanted}. Correct one of them."
                )
            if cells[job][-1:].isdigit() and cells[job].count(":") < 2:
                cells[job] += f" {unit}"
        return cells

    def _subject(self, rows: Ints, job: int, column: int, title: str = "") -> str:
        """A job's cell as a message names it."""
        body = self.table.body
        subject = (
            f"{body.place(int(rows[job]), column)}: {shorten(title or self.table.label(column))}"
        )
        name = self.mapping.at("name")
        if name is None or not body.cells[self.rows.first[job], name]:
            return subject
        return f"{subject} of job {shorten(body.cells[self.rows.first[job], name])!r}"

    def _rows_with_a_value(self, role: str, at: int, side: int | None) -> Ints:
        """With a row for each operation, any one of a job's rows may hold its value."""
        first, on_ma, on_mb, *_ = self.rows
        if not self.mapping.has_a_row_per_operation:
            return first
        if role in SETUPS:
            return self.rows.on(SETUPS.index(role))
        cells = self.table.body.cells[:, at]
        side = _SIDE_OF.get(role) if side is None else side
        if side is not None:
            own = np.where(self.rows.on(side) == NO_ROW, self.rows.on(1 - side), self.rows.on(side))
            # No count in a row that names its job means that no part is done there.
            stands_alone = self.table.body.cells[own, self.mapping.columns["name"].at] != ""
            has_its_own = ~np.isin(cells[own], BLANKS) | (stands_alone & (role == "done"))
            return np.where(has_its_own, own, first)
        rows = first.copy()
        for others in (on_ma, on_mb):
            for job, other in enumerate(others.tolist()):
                if other != NO_ROW and cells[rows[job]] in BLANKS:
                    rows[job] = other
                elif other != NO_ROW and cells[other] not in (*BLANKS, cells[rows[job]]):
                    raise InputError(
                        f"{self._subject(others, job, at)} is {shorten(cells[other])!r}, but "
                        f"{shorten(cells[rows[job]])!r} in {self.table.body.place(int(rows[job]))}."
                    )
        return rows
