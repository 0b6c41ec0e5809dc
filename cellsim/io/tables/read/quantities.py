"""How many parts each job needs, and for how many parts its times are given."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables.grid import Selection
from cellsim.io.tables.mapping import TIMES
from cellsim.io.tables.read.columns import ColumnReader
from cellsim.messages.errors import shorten
from cellsim.model.time.clock import Floats, Ints

_BLANK = -1
_BASE = "base_quantity"


class Quantities(NamedTuple):
    """For each job: the parts that were ordered, those still to be made, and if no cell says so."""

    ordered: Ints
    needed: Ints
    is_blank: NDArray[np.bool_]

    def only(self, jobs: Selection) -> "Quantities":
        """The quantities of some of the jobs."""
        return Quantities(self.ordered[jobs], self.needed[jobs], self.is_blank[jobs])


def read_quantities(reader: ColumnReader) -> Quantities:
    """What remains is to be made; or else the quantity less what is done; or else one part."""
    quantity, done, remaining = (
        _counts(reader, role) for role in ("quantity", "done", "remaining")
    )
    is_blank = (quantity == _BLANK) & (remaining == _BLANK)
    not_done = np.maximum(quantity - np.maximum(done, 0), 0)
    needed = np.select([remaining != _BLANK, is_blank], [remaining, 1], not_done)
    ordered = np.where(quantity == _BLANK, needed, quantity)
    return Quantities(np.maximum(ordered, 1), needed, is_blank)


def _counts(reader: ColumnReader, role: str, side: int | None = None) -> Ints:
    if role not in reader.mapping.columns:
        return np.full(len(reader.rows.first), _BLANK)
    counts = [_BLANK if count is None else count for count in reader.values(role, side)]
    return np.array(counts, dtype=np.int64)


def for_one_part(reader: ColumnReader, times: Floats, side: int, ordered: Ints) -> Floats:
    """Share out a machine's times, if each is for more than one part."""
    mapping = reader.mapping
    column = mapping.columns[TIMES[side]]
    basis = mapping.times_per[side]
    parts: Ints | int
    if isinstance(basis, int):
        parts = basis
        words = f"{basis:,} parts"
    elif basis == "base":
        parts = np.maximum(_counts(reader, _BASE, side), 1)
        words = f"as many parts as {shorten(reader.table.label(mapping.columns[_BASE].at))} has"
    elif basis == "order" and ordered.max() > 1:
        parts = ordered
        words = "the whole lot"
    else:
        return times
    reader.note(f"read {shorten(reader.table.label(column.at))} as the time of {words}")
    # Under a unit such as min/100, the times have been shared out already.
    shared_by = column.unit.unit.pieces if column.unit.unit else 1
    return times * shared_by / parts
