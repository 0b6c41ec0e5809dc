"""A grid that has been cut down to one table."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cellsim.io.tables.grid import Grid
from cellsim.io.tables.titles import plain


@dataclass(frozen=True, eq=False)
class Table:
    """A grid whose first row may be a header.

    Attributes
    ----------
    captions
        For each column, the nearest text above the header that states a unit; or none at all.
    parts_from, key
        Where a table of parts is joined to the orders: the index of its first column, and that of
        the orders' column that names the part.
    """

    grid: Grid
    has_header: bool
    captions: tuple[str, ...] = ()
    parts_from: int | None = None
    key: int | None = None

    @cached_property
    def titles(self) -> list[str]:
        """A title for each column, blank where there is none."""
        titles: list[str] = self.grid.cells[0].tolist()
        return titles if self.has_header else [""] * len(titles)

    @cached_property
    def body(self) -> Grid:
        """The rows below the header."""
        return self.grid.rows(slice(int(self.has_header), None))

    def label(self, column: int) -> str:
        """What to call a column: its title, or else its place."""
        return self.titles[column] or self.grid.place(column=column)

    def caption(self, column: int) -> str:
        """The text above a column's title that states a unit; blank if there is none."""
        return "".join(self.captions[column : column + 1])

    def reference(self, column: int) -> str:
        """How an option can name a column: by its title if that is safe, else by its number."""
        title = self.titles[column]
        is_safe = title.isprintable() and "=" not in title and ": " not in title
        return title if is_safe and self.titled(title) == [column] else str(column + 1)

    def titled(self, name: str) -> list[int]:
        """The columns that a user means, who may leave out what a title has in brackets."""
        exact = [at for at, title in enumerate(self.titles) if title.casefold() == name.casefold()]
        if not name or name.isdigit():
            return exact if name else []
        return exact or [
            at for at, title in enumerate(self.titles) if plain(title) == plain(name) != ""
        ]

    def noting(self, *notes: str) -> "Table":
        """The table with more notes on how it was read."""
        return replace(self, grid=self.grid.noting(*notes))

    def with_titles_moved_right(self) -> "Table":
        """The table with its titles one cell to the right, above the columns they are for."""
        cells = self.grid.cells.copy()
        cells[0] = np.roll(cells[0], 1)
        return replace(self, grid=replace(self.grid, cells=cells))
