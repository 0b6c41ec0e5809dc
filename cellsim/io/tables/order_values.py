"""Reads an order book's columns for each job, and says which were used or left aside."""

from dataclasses import dataclass, field
from typing import Any

from cellsim.io.tables.detect.columns import Layout
from cellsim.io.tables.detect.header import Table
from cellsim.io.tables.detect.stated_units import cells_with_units, title_with_unit
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.order_cells import ASSUMED_MINUTES, BLANKS, CellReader, DatesWithoutAStart
from cellsim.io.tables.order_columns import OPTIONAL_COLUMNS, SETUP_COLUMNS, OrderColumn
from cellsim.io.tables.values.units import clock_form_in, unit_in
from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.clock import Ints


@dataclass
class OrderValues:
    """``units`` has the column of units, if any, that goes with each machine's column."""

    table: Table
    layout: Layout
    units: dict[int, int]
    options: TableOptions
    time_unit: str
    has_start: bool
    remarks: list[str]
    values: dict[str, list[Any]] = field(default_factory=dict)

    def read(self, columns: dict[str, OrderColumn], needed: set[str]) -> None:
        """Fill ``values``. A column that the run can do without is left aside if it is bad."""
        used = []
        for keyword, (column, is_named) in columns.items():
            title = shorten(self.table.label(column))
            remarks: list[str] = []
            try:
                self.values[keyword] = self._column(keyword, column, remarks)
            except InputError as error:
                can_go = keyword in OPTIONAL_COLUMNS or isinstance(error, DatesWithoutAStart)
                if is_named or keyword in needed:
                    raise InputError(str(error)) from None
                if not can_go:
                    remedy = option("ignore", title)
                    raise InputError(f"{error} To run without it, use {remedy}.") from None
                self.remarks.append(f"left aside {title} ({str(error).rstrip('.')})")
                continue
            self.remarks += [remark for remark in remarks if remark not in self.remarks]
            if ASSUMED_MINUTES in remarks:
                self.time_unit = "min"
            if title.casefold() != keyword:
                used.append(f"{keyword} = {title}")
        if used:
            self.remarks.insert(0, ", ".join(used))

    def _column(self, keyword: str, column: int, remarks: list[str]) -> list[Any]:
        table = self.table
        title = table.titles[column]
        if keyword in SETUP_COLUMNS:
            machine = (self.layout.ma, self.layout.mb)[SETUP_COLUMNS.index(keyword)]
            rows = machine.rows
            # Without a unit of its own, a set-up has that of its machine.
            inherits = not unit_in(title) and not clock_form_in(title)
            unit_column = self.units.get(machine.column) if inherits else None
            cells = cells_with_units(table, rows, column, unit_column)
            if inherits:
                title = _without_pieces(title_with_unit(table, machine.column, machine.title))
        else:
            rows = self._rows_with_a_value(column)
            cells = table.body.cells[rows, column].tolist()
        origin = table.grid.origin
        reader = CellReader(title, origin, self.options, self.time_unit, self.has_start, remarks)
        try:
            return reader.read(keyword, cells)
        except JobError as error:
            raise type(error)(f"{self._subject(rows, error.index, column)} {error}") from None
        except InputError as error:
            raise InputError(f"{shorten(table.label(column))}: {error}") from None

    def _rows_with_a_value(self, column: int) -> Ints:
        """With a row for each operation, any one of a job's rows may hold its value."""
        layout = self.layout
        rows = layout.name_rows.copy()
        if not layout.has_a_row_per_operation:
            return rows
        cells = self.table.body.cells[:, column]
        for others in (layout.ma.rows, layout.mb.rows):
            for job, other in enumerate(others.tolist()):
                if cells[rows[job]] in BLANKS:
                    rows[job] = other
                elif cells[other] not in (*BLANKS, cells[rows[job]]):
                    raise InputError(
                        f"{self._subject(others, job, column)} is {shorten(cells[other])!r}, but "
                        f"{shorten(cells[rows[job]])!r} in {self.table.body.place(int(rows[job]))}."
                    )
        return rows

    def _subject(self, rows: Ints, job: int, column: int) -> str:
        body = self.table.body
        subject = f"{body.place(int(rows[job]), column)}: {shorten(self.table.label(column))}"
        if self.layout.name_column is None:
            return subject
        return f"{subject} of job {shorten(body.cells[rows[job], self.layout.name_column])!r}"


def _without_pieces(title: str) -> str:
    """A title with the unit of this one, but for one set-up: min, for min/100."""
    unit = unit_in(title)
    if unit is None:
        return title
    return "" if unit.is_rate else f"({unit.name})"
