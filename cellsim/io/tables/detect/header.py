"""Where a table begins: the text above it, and its header."""

import re
from collections import Counter
from dataclasses import replace
from statistics import median_high
from typing import NamedTuple

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.stated_units import captions_over
from cellsim.io.tables.detect.untidy_rows import (
    check_for_extra_cells,
    check_for_missing_cells,
    without_footnotes,
    without_hash_comments,
)
from cellsim.io.tables.grid import DATA, SAMPLE, SPACES, Grid
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import is_number, stands_for_a_time
from cellsim.io.tables.values.units import clock_form_in, unit_named
from cellsim.messages.errors import InputError, option, shorten


class _TopRow(NamedTuple):
    """A row near the top of a grid: its index, its cells, and how many are numbers and filled."""

    at: int
    cells: list[str]
    numbers: int
    filled: int

    @classmethod
    def of(cls, at: int, cells: list[str]) -> "_TopRow":
        return cls(at, cells, sum(map(is_number, cells)), sum(map(bool, cells)))


def find_table(grid: Grid, options: TableOptions) -> Table:
    """Cut away what stands around the table."""
    grid = without_footnotes(without_hash_comments(grid))
    if not len(grid):
        raise InputError("there are no jobs: it is empty. Give at least one, with its two times.")
    start, has_header = _stated_start(grid, options) or find_start(grid, options.first_row)
    if grid.origin == DATA and not has_header:
        start = 0  # a list has no title, so an item without times is a job without times
    if has_header:
        grid = with_merged_titles(_without_repeats_of(grid, start), start)
    may_be_titles = not has_header and options.first_row is None and grid.origin != DATA
    if may_be_titles and grid.row(start) == ["0", "1"]:
        remedy = option("first_row", "header")
        grid = grid.noting(f"read 0, 1 as a job (if it is a header, use {remedy})")
    table = Table(grid, has_header)
    if start:
        shown = shorten(" ".join(filter(None, grid.row(0))), 30)
        below = grid.rows(slice(start, None)).trimmed()
        below = below.noting(f"skipped the text above {grid.place(start)} ({shown!r})")
        table = Table(below, has_header, captions_over(below, grid.rows(slice(start))))
    if has_header and len(table.grid) > 1:
        table = with_units_in_titles(with_corner_cell(table))
    if not len(table.body):
        raise InputError("there are no jobs below the header. Give at least one, with its times.")
    check_for_extra_cells(table)
    check_for_missing_cells(table.body)
    return table


def _stated_start(grid: Grid, options: TableOptions) -> tuple[int, bool] | None:
    """The header that the user gives by its row's number, or else by most of its titles."""
    if options.header_row is not None:
        rows = np.flatnonzero(grid.row_numbers == options.header_row)
        if not len(rows):
            raise InputError(
                f"{option('header_row')} is {options.header_row}, which has no titles."
            )
        return int(rows[0]), True
    known = set(options.titles or ()) - {""}
    for row in range(min(len(grid), SAMPLE) if known else 0):
        cells = set(grid.row(row)) - {""}
        if (
            len(cells) > 1
            and cells <= known
            and row + 1 < len(grid)
            and any(map(is_number, grid.row(row + 1)))
        ):
            return row, True
    return None


def _without_repeats_of(grid: Grid, header: int) -> Grid:
    """Drop the header where it stands again, as it does at the top of each page of a report."""
    alike = np.flatnonzero(grid.cells[:, 0] == grid.cells[header, 0])
    repeats = alike[(alike > header) & (grid.cells[alike] == grid.cells[header]).all(axis=1)]
    if not len(repeats) or any(map(is_number, grid.row(header))):
        return grid
    return grid.rows(np.delete(np.arange(len(grid)), repeats)).noting("skipped the repeated header")


def find_start(grid: Grid, first_row: str | None) -> tuple[int, bool]:
    """The table's first row, and whether that is a header."""
    if grid.origin == DATA and grid.row_numbers[0] == 0:
        return 0, True
    top = [_TopRow.of(at, cells[:SAMPLE].tolist()) for at, cells in enumerate(grid.cells[:SAMPLE])]
    for row in top if first_row != "times" else ():
        if not row.numbers and sum(map(meanings.names_a_machine, row.cells)) > 1:
            return row.at, True
    if not any(row.numbers for row in top):
        return next((row.at for row in top if row.filled > 1), 0), top[0].filled > 1
    return _start_by_the_numbers(grid, top, first_row)


def _start_by_the_numbers(
    grid: Grid, top: list[_TopRow], first_row: str | None
) -> tuple[int, bool]:
    """Find the first row of times, and then the header above it."""
    usual = median_high(row.filled for row in top if row.numbers)
    first = next(row for row in top if row.numbers > 1 or (row.numbers and row.filled >= usual))
    if first_row == "times":
        return first.at, False
    # A title may reach further left or right than the table below it.
    from_there = grid.rows(slice(first.at, SAMPLE)).trimmed().cells[:, :SAMPLE].tolist()
    if is_numbered_header(from_there, any_corner=grid.origin != DATA):
        return first.at, True
    if (header := _header_above(top, first)) is not None:
        return header, True
    damaged = (row for row in top[: first.at] if row.numbers or row.filled >= max(2, usual))
    return next(damaged, first).at, first_row == "header"


def _header_above(top: list[_TopRow], first: _TopRow) -> int | None:
    wide = [row for row in top[: first.at] if row.filled >= 2]
    # The lower row of a merged header is blank under the titles that span both.
    wide = [row for row in wide if not row.cells[0] or row.filled >= first.numbers]
    headers = [row.at for row in wide if _holds_titles(row.cells, first.cells)]
    # Of two like rows of words, the second is more likely a job with bad times than the header.
    while len(headers) > 1 and _are_alike(
        [row.cells for row in top[headers[-2] : headers[-1] + 1]]
    ):
        headers.pop()
    return headers[-1] if headers else None


def _are_alike(rows: list[list[str]]) -> bool:
    return len(rows) == 2 and list(map(bool, rows[0])) == list(map(bool, rows[1]))


def _holds_titles(row: list[str], job: list[str]) -> bool:
    above_times = [title for title, cell in zip(row, job, strict=True) if is_number(cell) and title]
    is_damaged = all(map(stands_for_a_time, above_times)) or any(map(is_number, row))
    return not is_damaged and not _is_units_row(row)


def is_numbered_header(rows: list[list[str]], any_corner: bool) -> bool:
    """Whether the first row is like "Job 1 2 3" or ",0,1": numbers that name jobs or machines."""
    if len(rows) < 2:
        return False
    corner, numbers = _corner_and_numbers(rows)
    if not all(cell.isdigit() for cell in numbers) or len(set(numbers)) < max(2, len(numbers)):
        return False
    labels = [row[0] for row in rows[1:] if not meanings.heads_something_else(row[0])]
    machines_below = len(labels) == 2 < len(numbers) or all(map(meanings.names_a_machine, labels))
    if not corner or _heads_jobs_or_machines(corner):
        return counts_up(numbers) or machines_below
    tests = (is_number, meanings.names_a_machine, meanings.names_a_job)
    is_like_the_rest = any(test(corner) for test in tests)
    return all([any_corner, counts_up(numbers), machines_below, not is_like_the_rest])


def _corner_and_numbers(rows: list[list[str]]) -> tuple[str, list[str]]:
    corner, *numbers = rows[0]
    lacks_a_corner = is_number(corner) and not rows[0][-1] and not is_number(rows[1][0])
    if lacks_a_corner:
        corner = ""
        numbers = rows[0]
    return corner, [cell for cell in numbers if cell and not meanings.names_a_total(cell)]


def _heads_jobs_or_machines(corner: str) -> bool:
    """Whether a corner is like "Job" or "Machine / Job"."""
    sides = re.split(r"[/\\]", corner)
    are_known = all(meanings.heads_jobs(side) or meanings.heads_machines(side) for side in sides)
    return are_known and len(corner) > 1


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., perhaps with a total at the end."""
    cells = cells[:-1] if cells and meanings.names_a_total(cells[-1]) else cells
    return any(cells == list(map(str, range(at, at + len(cells)))) for at in (0, 1))


def with_merged_titles(grid: Grid, header: int) -> Grid:
    """Join a header of two rows, in which a title that spans both stands in the upper one."""
    above = grid.cells[header - 1]
    titles = grid.cells[header]
    if not header or titles[0] or sum(map(bool, above)) < 2 or any(map(is_number, above[:SAMPLE])):
        return grid
    cells = grid.cells.copy()
    cells[header] = np.where(titles == "", above, titles)
    # Setup and Run under both Turn and Mill need their upper titles to be told apart.
    uses = Counter(titles)
    upper = ""
    for column, title in enumerate(titles):
        upper = above[column] or upper
        if title and uses[title] > 1 and not unit_named(title):
            cells[header, column] = f"{upper} {title}".strip()
    return replace(grid, cells=cells)


def with_corner_cell(table: Table) -> Table:
    """Move the titles right if the header is one short, with no cell above the names."""
    titles = table.titles
    body = table.body
    is_one_short = all(titles[:-1]) and not titles[-1] and is_number(body.cells[0, -1])
    has_names = counts_up(body.sample(0)) or not any(map(is_number, body.sample(0)))
    # Where a separator could have marked the corner, only a machine's title is proof enough.
    starts_with_times = meanings.names_a_machine(titles[0]) or (
        body.origin == SPACES and not meanings.heads_jobs(titles[0])
    )
    if not (is_one_short and has_names and starts_with_times):
        return table
    return table.with_titles_moved_right()


def _is_units_row(cells: list[str]) -> bool:
    cells = cells[:SAMPLE]
    units = [cell for cell in cells if unit_named(cell) or re.fullmatch(r"\W?[hm]+:[ms]+\W?", cell)]
    # Jobs and machines are often called D, H, M or S.
    are_labels = all(re.fullmatch("[A-Z]", cell) for cell in units)
    return len(units) > 1 and not are_labels and not any(map(is_number, cells))


def with_units_in_titles(table: Table) -> Table:
    """Join a row of units, under the header or under the jobs, to the titles."""
    ends = (1, len(table.grid) - 1)
    row = next((row for row in ends if _is_units_row(table.grid.row(row))), None)
    if row is None:
        return table
    grid = table.grid.rows(np.arange(len(table.grid)) != row)
    for column, cell in enumerate(table.grid.row(row)):
        unit = unit_named(cell)
        if unit or clock_form_in(cell):
            grid.cells[0, column] += f" ({unit or cell.strip('()[]')})"
    return replace(table, grid=grid)
