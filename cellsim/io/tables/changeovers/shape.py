"""Where a changeover table has its families and its times."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.join import key_of
from cellsim.io.tables.titles import has, terms_of
from cellsim.io.tables.values.numbers import BLANKS, is_number, share_of_times
from cellsim.messages.errors import InputError
from cellsim.model.time.dates import written_date

CROSSES = ("x", "X", "\u00d7", "\u2717", "\u2718")

_FORBIDDEN = re.compile(
    r"(?i)forbid(den)?|prohibited|not (allowed|possible|permitted)|never|no|impossible|blocked"
    r"|verboten|gesperrt|nicht (erlaubt|m[öo]e?glich|zul[äa]e?ssig)|nein|interdit|prohibido|vietato"
    r"|verboden|inf(inity)?|\u221e|-1|xx+"
)

_MOST_ROWS_ABOVE = 10
_MOST_COLUMNS = 50


class Matrix(NamedTuple):
    """Families in the ``header`` row and in the column ``labels``; in the latter those before."""

    header: int
    labels: int
    is_flipped: bool


class Listing(NamedTuple):
    """A row for each change, from row ``first`` on. The other fields are columns."""

    first: int
    before: int
    after: int
    times: list[int]
    machine: int | None


def is_forbidden(cell: str) -> bool:
    """Whether a cell says in so many words that a change must not be made."""
    return bool(_FORBIDDEN.fullmatch(cell))


def is_a_changeover_table(grid: Grid) -> bool:
    """Whether a sheet is surely one: it lists from and to, or has the same labels on two sides."""
    return _sure_shape(grid, least_labels=2) is not None


def has_times(grid: Grid) -> bool:
    """Whether a table has been filled in, and changes between names rather than hours or days."""
    shape = shape_of(grid)
    if isinstance(shape, Matrix):
        return True
    names = grid.rows(slice(shape.first, None)).sample(shape.before)
    return bool(shape.times) and not any(":" in name or written_date(name) for name in names)


def shape_of(grid: Grid) -> Matrix | Listing:
    """The shape of what the user names as a changeover table."""
    if shape := _sure_shape(grid, least_labels=1):
        return shape
    top = next((row for row in range(len(grid)) if len(grid.row(row)) > 1), len(grid))
    if top + 1 >= len(grid) and not (top < len(grid) and is_number(grid.row(top)[-1])):
        raise InputError("a changeover table needs a header, and a row for each family before.")
    has_titles = not any(map(is_number, grid.row(top)[2:]))
    below = grid.rows(slice(top + has_titles, SAMPLE))
    words = [
        at for at in range(min(len(grid.row(top)), _MOST_COLUMNS)) if not _holds_times(below, at)
    ]
    pairs = [(a, b) for a in words for b in words if a < b]
    if not pairs:
        return Matrix(top, 0, _is_flipped(grid.cells[top, 0]))
    # The two columns of families have the most words in common.
    before, after = max(
        pairs, key=lambda pair: len(set(below.sample(pair[0])) & set(below.sample(pair[1])))
    )
    return _listing(grid, top + has_titles, before, after)


def _sure_shape(grid: Grid, least_labels: int) -> Matrix | Listing | None:
    for row in range(min(len(grid), _MOST_ROWS_ABOVE)):
        titles = grid.row(row)[:_MOST_COLUMNS]
        for labels in range(min(len(titles), 3)):
            if _is_a_matrix(grid, row, labels, least_labels):
                return Matrix(row, labels, _is_flipped(grid.cells[row, labels]))
        befores, afters = (
            [at for at, title in enumerate(titles) if _direction(title) == way]
            for way in ("before", "after")
        )
        if befores and afters and len(titles) > 2 and not any(map(is_number, titles)):
            return _listing(grid, row + 1, befores[0], afters[0])
    return None


def _is_a_matrix(grid: Grid, header: int, labels: int, least: int) -> bool:
    below = grid.rows(slice(header + 1, None))
    down = [key_of(cell) for cell in below.cells[:, labels].tolist() if cell]
    across = {key_of(title): at for at, title in enumerate(grid.row(header)) if at > labels}
    columns = [across[label] for label in down if label in across]
    if len(columns) < max(least, min(len(down), len(across)) / 2) or len(set(down)) < len(down):
        return False
    return all(_holds_times(below, at) for at in columns[:10])


def _holds_times(grid: Grid, column: int) -> bool:
    cells = [cell for cell in grid.sample(column) if cell not in (*BLANKS, *CROSSES)]
    cells = [cell for cell in cells if not is_forbidden(cell)]
    return not cells or share_of_times(cells) >= 0.5


def _direction(title: str) -> str:
    ways = [way for way in ("before", "after") if has(title, way)]
    return ways[0] if len(ways) == 1 else ""


def _is_flipped(corner: str) -> bool:
    """Whether a corner is like "to \\ from"."""
    ways = [way for term in terms_of(corner) for way in ("before", "after") if way in term.kinds]
    return ways[:2] == ["after", "before"]


def _listing(grid: Grid, first: int, before: int, after: int) -> Listing:
    width = min(grid.cells.shape[1], _MOST_COLUMNS)
    titles: Sequence[str] = grid.cells[first - 1].tolist() if first else [""] * width
    below = grid.rows(slice(first, None))
    others = [at for at in range(width) if at not in (before, after)]
    machine = next((at for at in others if meanings.heads_machines(titles[at])), None)
    filled = [at for at in others if at != machine and below.sample(at)]
    numbers = [at for at in filled if _holds_times(below, at)]
    return Listing(first, before, after, _likeliest_times(numbers, titles), machine)


def _likeliest_times(columns: list[int], titles: Sequence[str]) -> list[int]:
    possible = [
        at for at in columns if has(titles[at], "setup") or not meanings.heads_no_time(titles[at])
    ]
    titled = [
        at for at in possible if has(titles[at], "setup") or meanings.says_it_is_a_time(titles[at])
    ]
    return titled or possible
