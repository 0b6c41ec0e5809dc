"""How many parts each job needs, and for how many parts its times are given."""

import numpy as np

from cellsim.io.tables.mapping import TIMES
from cellsim.io.tables.read.columns import ColumnReader
from cellsim.messages.errors import shorten
from cellsim.model.clock import Floats, Ints

_BLANK = -1
_BASE = "base_quantity"


def read_quantities(reader: ColumnReader) -> tuple[Ints, Ints]:
    """For each job, the parts that were ordered and those that are still to be made."""
    quantity, done, remaining = (
        _counts(reader, role) for role in ("quantity", "done", "remaining")
    )
    ordered = np.where(quantity == _BLANK, np.maximum(remaining, 1), quantity)
    not_done = np.maximum(ordered - np.maximum(done, 0), 0)
    return np.maximum(ordered, 1), np.where(remaining == _BLANK, not_done, remaining)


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
