"""What every kind of workbook comes down to: sheets of rows, some of which may be hidden."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.options import numbered, pick
from cellsim.io.tables.values.numbers import UNSTORED_FORMULA, is_number
from cellsim.messages.errors import InputError, option, shorten
from cellsim.messages.wording import counted
from cellsim.model.limits import MAX_TABLE_LINES

MOST_ROWS = 2**20
MOST_COLUMNS = 2**14


class Hidden(NamedTuple):
    """The 1-based numbers of what is hidden or filtered out."""

    rows: Collection[int]
    columns: Collection[int]


class Sheet(NamedTuple):
    """One sheet. Its rows and what it hides are read only when they are asked for."""

    name: str
    is_visible: bool
    rows: Callable[[], Iterable[list[str]]]
    hidden: Callable[[], Hidden]


class SheetBuilder:
    """Collects a sheet from a file that can only be read from start to end."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()

    def add_row(self, cells: list[str], is_hidden: bool, repeats: int = 1) -> None:
        """Add a row, or several that are alike."""
        if is_hidden and cells:
            self.hidden_rows.update(range(len(self.rows) + 1, len(self.rows) + repeats + 1))
        self.rows += [cells] * repeats

    def finished(self, name: str, is_visible: bool) -> Sheet:
        """The sheet, without the blank rows at its end."""
        while self.rows and not self.rows[-1]:
            self.rows.pop()
        hidden = Hidden(self.hidden_rows, self.hidden_columns)
        return Sheet(name, is_visible, lambda: self.rows, lambda: hidden)


def grid_from_sheets(
    sheets: Sequence[Sheet], wanted: str | int | None, origin: str, remarks: list[str]
) -> Grid:
    """Read what the user sees of the sheet that is asked for, or of the only one with times."""
    sheet = _choose(sheets, wanted)
    if len(sheets) > 1:
        remarks.append(f"sheet {shorten(sheet.name)!r}")
    hidden = sheet.hidden()
    left_out = []

    def visible_rows() -> Iterator[tuple[int, list[str]]]:
        for number, row in enumerate(sheet.rows(), 1):
            if number > MAX_TABLE_LINES:
                raise InputError(f"it has more than {MAX_TABLE_LINES:,} rows, which is the limit.")
            if number not in hidden.rows:
                yield number, row
            elif any(row):
                left_out.append(number)

    grid = Grid.of(visible_rows(), origin)
    if left_out:
        remarks.append(f"left aside {counted(len(left_out), 'hidden or filtered row')}")
    hidden_columns = frozenset(hidden.columns).intersection(grid.column_numbers.tolist())
    return replace(grid, hidden_rows=len(left_out), hidden_columns=hidden_columns)


def _choose(sheets: Sequence[Sheet], wanted: str | int | None) -> Sheet:
    names = [sheet.name for sheet in sheets]
    if wanted is not None:
        return sheets[pick(wanted, names, "sheet", names_first=isinstance(wanted, str))]
    candidates = list(filter(_has_times, sheets)) if len(sheets) > 1 else sheets
    if len(candidates) > 1:
        raise InputError(
            f"several sheets hold numbers. Pick one with {option('sheet')}: {numbered(names)}."
        )
    return (candidates or sheets)[0]


def _has_times(sheet: Sheet) -> bool:
    cells = (cell for row in islice(sheet.rows(), SAMPLE) for cell in row)
    return sheet.is_visible and sum(is_number(c) or c == UNSTORED_FORMULA for c in cells) > 1
