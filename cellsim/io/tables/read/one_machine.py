"""Which of a table's jobs need only one machine."""

import re

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables import machine_words
from cellsim.io.tables.mapping import STATED, TIMES, Mapping
from cellsim.io.tables.read.rows import NO_ROW, JobRows
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import BLANKS
from cellsim.messages.errors import InputError, shorten
from cellsim.model.route import MACHINES

_ZERO = re.compile(r"0[0.,:]*(?: ?[^\W\d]+\.?)?")


def with_skipped_machines(table: Table, mapping: Mapping, rows: JobRows) -> JobRows:
    """The rows, with each job that has a time for one machine alone marked as skipping the other.

    Without titles, a short row is more likely a slip, and stays an error.
    """
    lacks_a, lacks_b = (_lacks_a_time(table, mapping, rows, side) for side in (0, 1))
    is_idle_a, is_idle_b = lacks_a, lacks_b
    if mapping.assume.get("zero_time") == "skip":
        is_idle_a, is_idle_b = (has_no_work(table, mapping, rows, side) for side in (0, 1))
    is_idle_a = is_idle_a & ~rows.is_through_ma
    skips_ma = (is_idle_a & ~is_idle_b) | (lacks_a & ~lacks_b & ~rows.is_through_ma)
    skips_mb = (is_idle_b & ~is_idle_a) | (lacks_b & ~lacks_a)
    if "only" in mapping.columns:
        side = _stated_sides(table, mapping, rows)
        skips_ma = np.where(side < 0, skips_ma, side == 1)
        skips_mb = np.where(side < 0, skips_mb, side == 0)
    return rows._replace(skips_ma=skips_ma, skips_mb=skips_mb)


def only_column(rows: JobRows) -> list[str | None]:
    """The jobs' values for the column ``only``."""
    ma, mb = (machine.key for machine in MACHINES)
    only = np.full(len(rows.first), None)
    only[rows.skips_mb] = ma
    only[rows.skips_ma] = mb
    return list(only)


def _cells(table: Table, mapping: Mapping, rows: JobRows, side: int) -> list[str]:
    cells: list[str] = table.body.cells[rows.on(side), mapping.columns[TIMES[side]].at].tolist()
    return cells


def _lacks_a_time(table: Table, mapping: Mapping, rows: JobRows, side: int) -> NDArray[np.bool_]:
    """Whether the job's cell is blank, or its routing has no row for the machine."""
    blanks = set(BLANKS) if table.has_header else set()
    is_blank = np.fromiter(map(blanks.__contains__, _cells(table, mapping, rows, side)), np.bool_)
    if is_blank.all() and mapping.columns[TIMES[side]].reason != STATED:
        is_blank[:] = False  # a column without any time is more likely no machine at all
    counts_as_zero = mapping.assume.get("missing_operation") == "zero"
    return np.where(rows.on(side) == NO_ROW, not counts_as_zero, is_blank)


def has_no_work(table: Table, mapping: Mapping, rows: JobRows, side: int) -> NDArray[np.bool_]:
    """Whether each job's time on Ma for 0, or on Mb for 1, is 0 or is not given."""
    cells = _cells(table, mapping, rows, side)
    nothing = {cell for cell in set(cells) if cell in BLANKS or _ZERO.fullmatch(cell)}
    return np.asarray(
        np.fromiter(map(nothing.__contains__, cells), np.bool_) | (rows.on(side) == NO_ROW)
    )


def _stated_sides(table: Table, mapping: Mapping, rows: JobRows) -> NDArray[np.int64]:
    """By job: 0 or 1 if its cell in the column ``only`` names a machine, and -1 if it is blank."""
    at = mapping.columns["only"].at
    titles = mapping.machine_titles(table)
    keys = [machine.key for machine in MACHINES]
    cells = table.body.cells[rows.first, at].tolist()
    side_of = dict.fromkeys(BLANKS, -1)
    for cell in dict.fromkeys(cell for cell in cells if cell not in BLANKS):
        is_a_key = cell.casefold() in keys
        side = (
            keys.index(cell.casefold()) if is_a_key else machine_words.machine_named(cell, titles)
        )
        if side is None:
            place = table.body.place(int(rows.first[cells.index(cell)]), at)
            raise InputError(
                f"{place} is {shorten(cell)!r}, which names neither machine. Write ma or mb, or "
                "leave it blank for a job that needs both."
            )
        side_of[cell] = side
    return np.array([side_of[cell] for cell in cells], dtype=np.int64)
