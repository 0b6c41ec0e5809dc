"""What every kind of workbook comes down to: sheets of rows, and how those are shown."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from cellsim.io.tables.grid import Grid, check_cell_count
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import InputError
from cellsim.messages.wording import counted
from cellsim.model.limits import MAX_TABLE_LINES

MOST_ROWS = 2**20
MOST_COLUMNS = 2**14
STRUCK = "\ufdd0"  # ends the text of a cell that is struck through, until the grid is made


class Sheet(NamedTuple):
    """One of a source's tables. ``read`` gives its grid: whole, or its first so many rows."""

    name: str
    is_visible: bool
    read: Callable[[int | None], Grid]


@dataclass
class Layout:
    """The 1-based numbers of what a sheet hides, and the rows and columns of its merged cells."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[range, range]] = field(default_factory=list)


class SheetBuilder(Layout):
    """Collects a sheet from a file that can only be read from start to end."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []

    def add_row(self, cells: list[str], is_hidden: bool, repeats: int = 1) -> None:
        """Add a row, or several that are alike."""
        if is_hidden and cells:
            self.hidden_rows.update(range(len(self.rows) + 1, len(self.rows) + repeats + 1))
        self.rows += [cells] * repeats

    def merge(self, column: int, height: int, width: int) -> None:
        """Merge cells from this 0-based column of the row that is added next."""
        top = len(self.rows) + 1
        if height > 1 or width > 1:
            self.merged.append((range(top, top + height), range(column + 1, column + width + 1)))

    def finished(self, name: str, is_visible: bool, origin: str) -> Sheet:
        """The sheet, without the blank rows at its end."""
        while self.rows and not self.rows[-1]:
            self.rows.pop()
        return Sheet(name, is_visible, lambda most: grid_as_seen(self.rows, self, origin, most))


def grid_as_seen(rows: Iterable[list[str]], layout: Layout, origin: str, most: int | None) -> Grid:
    """The grid of what the user sees in a sheet, or in its first so many rows."""
    left_out = []
    struck: set[tuple[int, int]] = set()

    def visible_rows() -> Iterator[tuple[int, list[str]]]:
        for number, row in enumerate(_with_merged_cells_filled(rows, layout.merged), 1):
            if number > MAX_TABLE_LINES:
                raise InputError(f"it has more than {MAX_TABLE_LINES:,} rows, which is the limit.")
            if STRUCK in "".join(row):
                struck.update((number, at) for at, cell in enumerate(row, 1) if STRUCK in cell)
                row = [cell.replace(STRUCK, "") for cell in row]
            if number not in layout.hidden_rows:
                yield number, row
            elif any(row):
                left_out.append(number)

    grid = Grid.of(islice(visible_rows(), most), origin)
    if left_out:
        grid = grid.noting(f"left aside {counted(len(left_out), 'hidden or filtered row')}")
    hidden_columns = frozenset(layout.hidden_columns).intersection(grid.column_numbers.tolist())
    return replace(
        grid, hidden_rows=len(left_out), hidden_columns=hidden_columns, struck=frozenset(struck)
    )


def _with_merged_cells_filled(
    rows: Iterable[list[str]], merged: list[tuple[range, range]]
) -> Iterator[list[str]]:
    """Give a merged cell's text to each row that it covers, and its number to each column too.

    Words that span columns are a heading, and stay in the first.
    """
    check_cell_count(sum(len(down) + len(across) for down, across in merged))
    starting = defaultdict(list)
    for down, across in merged:
        starting[down.start].append((down, across))
    reaching: dict[int, tuple[range, str]] = {}  # by 0-based column
    for number, row in enumerate(rows, 1):
        if not reaching and number not in starting:
            yield row
            continue
        for down, across in starting.get(number, ()):
            text = "".join(row[across.start - 1 : across.start])
            columns = across if is_number(text) else across[:1]
            reaching |= {column - 1: (down, text) for column in columns if text}
        reaching = {at: each for at, each in reaching.items() if number in each[0]}
        yield _filled(row, {at: text for at, (_, text) in reaching.items()})


def _filled(row: list[str], texts: dict[int, str]) -> list[str]:
    first_own = next((at for at, cell in enumerate(row) if cell), len(row))
    # Such a row only carries on the one above, as the lower row of a header does.
    if not texts or (min(texts) < first_own and not any(map(is_number, row))):
        return row
    filled = row + [""] * (max(texts) + 1 - len(row))
    for at, text in texts.items():
        filled[at] = text
    return filled
