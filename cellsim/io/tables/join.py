"""Joins a table of orders to a table of parts or routings, so that they read as one."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import Grid, Selection, check_cell_count
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import SHOWN_AS_NO_TIME


@dataclass(frozen=True, eq=False)
class JoinedGrid(Grid):
    """The orders' columns, then the parts'. Each row knows its place in both tables.

    ``parts`` has a row for each of this grid's. That of an order whose part is not there is -1.
    """

    parts: Grid = field(kw_only=True)
    label: str = field(kw_only=True)

    def rows(self, which: Selection) -> Grid:
        """A grid of only these rows."""
        cells, numbers = self.cells[which], self.row_numbers[which]
        return replace(self, cells=cells, row_numbers=numbers, parts=self.parts.rows(which))

    def source_of(self, column: int) -> tuple[Grid, int]:
        """The grid that a column came from, and its index there."""
        at = column - len(self.column_numbers)
        return (self, column) if at < 0 else (self.parts, at)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """A row of the orders; or a column or a cell of either table."""
        grid, at = self.source_of(column or 0)
        if grid is self:
            return super().place(row, column)
        return f"{self.label}, {grid.place(row, at)}"


def key_of(cell: str) -> str:
    """A name without what does not count: its case, spacing, leading zeros and last full stop."""
    folded = " ".join(normalize("NFKC", cell.removesuffix(SHOWN_AS_NO_TIME)).casefold().split())
    return re.sub(r"^0+(?=[0-9]+$)", "", folded.rstrip("."))


def joined(orders: Table, parts: Table, keys: tuple[int, int], label: str) -> Table:
    """A table with a row for each order and each of its part's rows. ``label`` names the parts."""
    key, parts_key = keys
    rows_of = _rows_by_name(parts.body, parts_key)
    rows_of = _with_namesakes_in_dispute(rows_of, parts.body, parts_key)
    loosely: dict[str, dict[int, None]] = defaultdict(dict)
    for name, rows in rows_of.items():
        loosely[key_of(name)] |= dict.fromkeys(rows)
    ordered = orders.body.cells[:, key].tolist()
    found = {
        name: rows_of.get(name) or list(loosely.get(key_of(name), [-1])) for name in set(ordered)
    }
    counts = [len(found[name]) for name in ordered]
    check_cell_count(sum(counts) * (len(orders.titles) + len(parts.titles)))
    # Row 0 is the header, and stands in for a part that is not there until it is blanked.
    left = orders.grid.rows(np.append(0, np.arange(1, len(ordered) + 1).repeat(counts)))
    indices = np.array([0, *(row + 1 for name in ordered for row in found[name])])
    right = parts.grid.rows(indices).columns(np.arange(len(parts.titles)) != parts_key)
    is_missing = np.append(False, indices[1:] == 0)
    right.cells[is_missing] = ""
    right = replace(right, row_numbers=np.where(is_missing, -1, right.row_numbers))
    merged: dict[str, Any] = vars(left) | {"cells": np.hstack([left.cells, right.cells])}
    grid = JoinedGrid(**merged, parts=right, label=label)
    own_notes = [f"{label}: {note}" for note in parts.grid.notes]
    grid = grid.noting(f"times from {label}, by {orders.label(key)}", *own_notes)
    captions = [""] * len(orders.titles)
    captions += [parts.caption(at) for at in range(len(parts.titles)) if at != parts_key]
    return Table(grid, True, tuple(captions), parts_from=len(orders.titles), key=key)


def _rows_by_name(body: Grid, column: int) -> dict[str, list[int]]:
    """Each part's rows. A row without a name carries on the one above it."""
    heads = body.heads_of_rows(column)
    names = body.cells[heads, column].tolist()
    is_struck = body.struck_in(column)[heads]
    rows_of = defaultdict(list)
    for row, name in enumerate(names):
        is_a_total = not body.cells[row, column] and meanings.names_a_total(body.cells[row, 0])
        if name and not is_struck[row] and not is_a_total:
            rows_of[name].append(row)
    return dict(rows_of)


def _with_namesakes_in_dispute(
    rows_of: dict[str, list[int]], body: Grid, column: int
) -> dict[str, list[int]]:
    """Shaft and shaft are one part that is listed twice, unless their rows say the same."""
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in rows_of:
        spellings[" ".join(name.casefold().split())].append(name)
    together = dict(rows_of)
    for names in spellings.values():
        if len(names) == 1:
            continue
        contents = [np.delete(body.cells[rows_of[name]], column, axis=1).tolist() for name in names]
        if any(content != contents[0] for content in contents):
            rows = sorted(row for name in names for row in rows_of[name])
            together |= dict.fromkeys(names, rows)
    return together


def lacks_its_part(body: Grid) -> NDArray[np.bool_]:
    """For each row, whether it is an order whose part is not in the table of parts."""
    if isinstance(body, JoinedGrid):
        return body.parts.row_numbers < 0
    return np.zeros(len(body), dtype=np.bool_)
