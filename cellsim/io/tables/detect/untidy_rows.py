"""Rows that are no jobs, such as comments and footnotes, and rows of the wrong length."""

import re

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import DATA, SAMPLE, SPACES, Grid
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import is_number, stands_for_a_time
from cellsim.messages.errors import InputError


def without_hash_comments(grid: Grid) -> Grid:
    """Drop the rows that start with #, unless they have times and so are jobs like "#1"."""
    if not len(grid) or grid.origin == DATA or "#" not in "".join(grid.cells[:, 0]):
        return grid
    keep = np.ones(len(grid), dtype=np.bool_)
    for row in np.flatnonzero([cell.startswith("#") for cell in grid.cells[:, 0]]).tolist():
        first, *others = grid.row(row)
        if first == "#":
            keep[row] = grid.origin != SPACES
        elif grid.origin == SPACES or not others:
            keep[row] = bool(re.fullmatch(r"#\s?\d+|#[A-Z/0]+[!?]?", first)) or (
                len(others) > 1 and all(map(is_number, others[-2:]))
            )
    return grid.rows(keep).trimmed()


def without_footnotes(grid: Grid) -> Grid:
    """Drop sentences after a gap or a totals row. A bare name there is a job without times."""
    end = len(grid)
    while end > max(1, len(grid) - SAMPLE) and _is_prose(grid.row(end - 1), grid.origin):
        end -= 1
    if end == len(grid):
        return grid
    after_gap = grid.row_numbers[end] > grid.row_numbers[end - 1] + 1
    if not after_gap and not meanings.names_a_total(grid.cells[end - 1, 0]):
        return grid
    return grid.rows(slice(end)).trimmed().noting(f"skipped the text from {grid.place(end)} on")


def _is_prose(cells: list[str], origin: str) -> bool:
    text = " ".join(filter(None, cells))
    alone = sum(map(bool, cells)) == 1 or origin in (SPACES, ",")
    timeless = not any(is_number(cell) or (cell and stands_for_a_time(cell)) for cell in cells)
    return alone and timeless and (":" in text or len(text.split()) > 3)


def check_for_extra_cells(table: Table) -> None:
    """Refuse a row that is too long: an unquoted decimal comma shifts the cells after it."""
    body = table.body
    width = len(table.grid.row(0))
    if not table.has_header or body.origin not in (",", SPACES):
        return
    ends_in_times = is_number(body.cells[0, width - 1])
    for row in np.flatnonzero(body.cells[:, width:].astype(np.bool_).any(axis=1)).tolist():
        cells = body.row(row)
        # Words beside the table are a note, unless a number was pushed in before them.
        if is_number(cells[width]) or (is_number(cells[width - 1]) and not ends_in_times):
            raise InputError(
                f"{body.place(row)} has {len(cells)} cells, but the header has {width}. "
                "Put quotes around a cell that holds the separator, such as a decimal comma."
            )


def check_for_missing_cells(body: Grid) -> None:
    """Refuse a short line between spaces, where a missing value leaves no gap."""
    if body.origin != SPACES:
        return
    last = max((at for at, cell in enumerate(body.row(0)) if is_number(cell)), default=0)
    for row in np.flatnonzero(body.cells[:, last] == "").tolist():
        if not meanings.names_a_total(body.cells[row, 0]):
            column = min(last, len(body.row(row)))
            raise InputError(
                f"{body.place(row, column)} is empty: the line has fewer values "
                f"than {body.place(0)}. Give every time, or 0 if a job skips a machine."
            )
