"""From a grid to a changeover table: a matrix, or a row for each pair of families."""

import numpy as np

from cellsim.io.tables.detect.header import without_hash_comments
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.order_cells import BLANKS
from cellsim.io.tables.values.numbers import is_number
from cellsim.io.tables.values.time_cells import TimeCells, parse_times
from cellsim.io.tables.words import plain
from cellsim.messages.errors import InputError, JobError, shorten

_FROM = ("from", "von", "de", "da", "van")
_TO = ("to", "nach", "a", "vers", "para", "naar")

# The family before, the family after, and the row and the column of the time.
Entry = tuple[str, str, int, int]


def read_changeover(
    grid: Grid, decimal: str | None, time_unit: str, remarks: list[str]
) -> dict[str, dict[str, float]]:
    """In a matrix, the rows are the families before, unless its corner says "to \\ from"."""
    grid = without_hash_comments(grid)
    top = next((row for row in range(len(grid)) if len(grid.row(row)) > 1), len(grid))
    above = grid.cells[:top].ravel().tolist()
    grid = grid.rows(slice(top, None)).trimmed()
    if len(grid) < 2:
        raise InputError("a changeover table needs a header, and a row for each family before.")
    is_a_list = grid.cells.shape[1] == 3 and _is_a_list(grid)
    entries = _listed(grid) if is_a_list else _in_a_matrix(grid)
    entries = [each for each in entries if grid.cells[each[2:]] not in (*BLANKS, "x", "X")]
    title = " ".join([*above, grid.cells[0, 2 if is_a_list else 0]]).strip()
    cells = [grid.cells[row, column] for _, _, row, column in entries]
    source = TimeCells(cells, [title], np.zeros(len(cells), dtype=np.int64), grid.origin, decimal)
    try:
        times, unit = parse_times(source, time_unit, remarks)
    except JobError as error:
        raise InputError(f"{grid.place(*entries[error.index][2:])} {error}") from None
    if unit != time_unit:
        raise InputError(f"its times are in {unit}, but the jobs' have no unit. Set time_unit.")
    table: dict[str, dict[str, float]] = {}
    for (before, after, row, column), time in zip(entries, times.tolist(), strict=True):
        place = grid.place(row, column)
        if not before or not after:
            raise InputError(f"{place} has a time, but a family's name is missing.")
        if after in table.setdefault(before, {}):
            pair = f"{shorten(before)!r} to {shorten(after)!r}"
            raise InputError(f"{place} is a second time from {pair}. Keep one.")
        table[before][after] = time
    return table


def _is_a_list(grid: Grid) -> bool:
    first, second = (plain(title).partition(" ")[0] for title in grid.cells[0, :2])
    is_titled_so = first in _FROM and second in _TO and grid.cells[0, 1] not in grid.cells[1:, 0]
    cells = grid.cells[1:, 1].tolist()
    return is_titled_so or not any(is_number(cell) or cell in BLANKS for cell in cells)


def _listed(grid: Grid) -> list[Entry]:
    before, after = (1, 0) if plain(grid.cells[0, 1]).partition(" ")[0] in _FROM else (0, 1)
    rows = range(0 if is_number(grid.cells[0, 2]) else 1, len(grid))
    return [(grid.cells[row, before], grid.cells[row, after], row, 2) for row in rows]


def _in_a_matrix(grid: Grid) -> list[Entry]:
    height, width = grid.cells.shape
    corner = plain(grid.cells[0, 0]).split()
    is_flipped = len(corner) > 1 and corner[0] in _TO and corner[1] in _FROM
    entries = []
    for row in range(1, height):
        for column in range(1, width):
            families = [grid.cells[row, 0], grid.cells[0, column]]
            before, after = families[::-1] if is_flipped else families
            entries.append((before, after, row, column))
    return entries
