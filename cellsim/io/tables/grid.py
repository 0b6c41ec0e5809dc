"""A rectangle of text cells that remembers where each one stood."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_TABLE_CELLS
from cellsim.model.time.clock import Ints

# The rules that guess look at this many rows. Every row is still read and checked.
SAMPLE = 200

# What a grid was made from, if not from text with a separator.
SHEET = "sheet"
DATA = "data"  # JSON or Python
HTML = "html"
SPACES = " "

Selection: TypeAlias = slice | Ints | NDArray[np.bool_] | np.bool_


@dataclass(frozen=True, eq=False)
class Grid:
    """Stripped cells with no blank row or column, and their 1-based numbers in the source.

    A sheet's hidden rows are only counted. Its hidden columns stay, since a user may name one.
    ``struck`` has the row and column numbers of the cells that are struck through, and ``notes``
    what was inferred or left aside on the way here.
    """

    cells: NDArray[np.object_]
    row_numbers: Ints
    column_numbers: Ints
    origin: str
    flipped: bool = False
    hidden_rows: int = 0
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[tuple[int, int]] = frozenset()
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, rows: Iterable[tuple[int, Sequence[str]]], origin: str) -> "Grid":
        """A grid from numbered rows of any lengths."""
        # One flat list: a list for each of a million rows would keep the garbage collector busy.
        flat: list[str] = []
        numbers = array("q")
        widths = array("q")
        for number, row in rows:
            if row:
                flat += row
                numbers.append(number)
                widths.append(len(row))
                if len(flat) > MAX_TABLE_CELLS:
                    break
        return cls._padded(list(map(str.strip, flat)), np.array(numbers), np.array(widths), origin)

    @classmethod
    def of_unquoted(cls, lines: list[str], separator: str) -> "Grid":
        """A grid from lines in which every separator separates. It has no loop in Python."""
        text = "\n".join(lines)
        codes = np.frombuffer(text.encode(errors="replace") + b"\n", dtype=np.uint8)
        cell_ends = codes[(codes == ord(separator)) | (codes == ord("\n"))]
        widths = np.diff(np.flatnonzero(cell_ends == ord("\n")), prepend=-1)
        check_cell_count(len(widths) * int(widths.max()))
        flat = text.replace("\n", separator).split(separator)
        if " " in text or "\t" in text or not text.isascii():
            flat = list(map(str.strip, flat))
        return cls._padded(flat, np.arange(1, len(lines) + 1), widths, separator)

    @classmethod
    def _padded(cls, flat: list[str], numbers: Ints, widths: Ints, origin: str) -> "Grid":
        width = int(widths.max(initial=0))
        check_cell_count(len(widths) * width)
        stripped = np.fromiter(flat, dtype=object, count=len(flat))
        if len(flat) == len(widths) * width:
            cells = stripped.reshape(len(widths), width)
        else:
            cells = np.full((len(widths), width), "", dtype=object)
            cells[np.arange(width) < widths[:, None]] = stripped
        return cls(cells, numbers, np.arange(1, width + 1), origin).trimmed()

    def __len__(self) -> int:
        return len(self.cells)

    def noting(self, *notes: str) -> Self:
        """The grid with more notes."""
        return replace(self, notes=(*self.notes, *notes))

    def trimmed(self) -> "Grid":
        """The grid without its blank rows and columns."""
        filled = self.cells.astype(np.bool_)
        if filled.all():
            return self
        return self.rows(filled.any(axis=1)).columns(filled.any(axis=0))

    def rows(self, which: Selection) -> "Grid":
        """A grid of only these rows."""
        return replace(self, cells=self.cells[which], row_numbers=self.row_numbers[which])

    def columns(self, which: Selection) -> "Grid":
        """A grid of only these columns."""
        return replace(self, cells=self.cells[:, which], column_numbers=self.column_numbers[which])

    def transposed(self) -> "Grid":
        """The grid with its rows as columns."""
        return replace(
            self,
            cells=self.cells.T,
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            flipped=not self.flipped,
        )

    def source_of(self, column: int) -> tuple["Grid", int]:
        """The grid that a column came from, and its index there."""
        return self, column

    def is_hidden(self, column: int) -> bool:
        """Whether the user does not see this column."""
        grid, at = self.source_of(column)
        return not grid.flipped and int(grid.column_numbers[at]) in grid.hidden_columns

    def struck_in(self, column: int) -> NDArray[np.bool_]:
        """For each row, whether its cell in this column is struck through."""
        grid, at = self.source_of(column)
        cells = [cell[::-1] if grid.flipped else cell for cell in grid.struck]
        number = int(grid.column_numbers[at])
        return np.isin(grid.row_numbers, [down for down, across in cells if across == number])

    def row(self, row: int) -> list[str]:
        """A row's cells, without the blank ones at its end."""
        cells: list[str] = self.cells[row].tolist()
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def sample(self, column: int) -> list[str]:
        """The filled cells near the top of a column."""
        return list(filter(None, self.cells[:SAMPLE, column]))

    def heads_of_rows(self, column: int) -> Ints:
        """For each row, the nearest one at or above it that is filled in this column."""
        is_filled = self.cells[:, column].astype(np.bool_)
        return np.maximum.accumulate(np.where(is_filled, np.arange(len(self)), 0))

    def rows_with(self, texts: Iterable[tuple[int, str]], heads: Ints) -> NDArray[np.bool_]:
        """Which rows have any of these texts in its column. A blank stands for its head's text."""
        by_column: dict[int, set[str]] = {}
        for column, text in texts:
            by_column.setdefault(column, set()).add(text)
        found = np.zeros(len(self), dtype=np.bool_)
        for column, wanted in by_column.items():
            cells = self.cells[:, column]
            shown = np.where(cells == "", cells[heads], cells).tolist()
            found |= np.array([cell in wanted for cell in shown], dtype=np.bool_)
        return found

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """A row, a column or a cell, as the user sees it in the source."""
        down = None if row is None else int(self.row_numbers[row])
        across = None if column is None else int(self.column_numbers[column])
        if self.flipped:
            down, across = across, down
        words = []
        if down is not None:
            words.append(f"row {down}" if self.origin in (SHEET, DATA, HTML) else f"line {down}")
        if across is not None and self.origin == SHEET:
            from openpyxl.utils import get_column_letter  # loads slowly

            words.append(f"column {get_column_letter(across)}")
        elif across is not None:
            words.append(f"column {across}")
        return ", ".join(words)


def check_cell_count(count: int) -> None:
    """Refuse an oversized table."""
    if count > MAX_TABLE_CELLS:
        raise InputError(
            f"the table spans more than {MAX_TABLE_CELLS:,} cells, which is the limit."
        )
