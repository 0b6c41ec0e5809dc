"""How many parts each job needs, and for how many parts its times are given."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables.grid import Selection
from cellsim.io.tables.mapping import TIMES
from cellsim.io.tables.read.columns import ColumnReader
from cellsim.io.tables.read.one_machine import has_no_work
from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.jobs.column_checks import check_progress
from cellsim.model.jobs.names import default_name
from cellsim.model.time.clock import Floats, Ints

_BLANK = -1
_BASE = "base_quantity"


class Quantities(NamedTuple):
    """Counts of pieces, by job.

    Attributes
    ----------
    ordered, needed
        Those that were ordered, and those still to be made.
    waiting
        Those of the latter that are through Ma.
    is_blank
        Whether no cell gives a quantity.
    """

    ordered: Ints
    needed: Ints
    waiting: Ints
    is_blank: NDArray[np.bool_]

    def only(self, jobs: Selection) -> "Quantities":
        """The quantities of some of the jobs."""
        return Quantities._make(each[jobs] for each in self)


def read_quantities(reader: ColumnReader) -> Quantities:
    """What remains is to be made; or else the quantity less what is done; or else one part."""
    quantity = _counts(reader, "quantity")
    done, remaining = (_counts(reader, role) for role in ("done", "remaining"))
    is_blank = (quantity == _BLANK) & (remaining == _BLANK)
    whole = np.where(quantity == _BLANK, 1, quantity)
    needed = _left(whole, done, remaining, otherwise=whole)
    for_ma = needed
    if "done_a" in reader.mapping.columns:
        for_ma = _left(whole, _counts(reader, "done_a"), np.array(_BLANK), otherwise=needed)
    elif reader.mapping.has_a_row_per_operation:
        done_a, remaining_a = (_counts(reader, role, side=0) for role in ("done", "remaining"))
        for_ma = _left(whole, done_a, remaining_a, otherwise=needed)
    if "quantity" in reader.mapping.columns:  # a blank is a doubt, and never drops its job
        needed, for_ma = (np.where(is_blank, 1, each) for each in (needed, for_ma))
    # A job for one machine is finished as far as that machine is done with it.
    needed = np.where(reader.rows.skips_mb, np.minimum(needed, for_ma), needed)
    for_ma = np.where(reader.rows.skips_ma | reader.rows.skips_mb, needed, for_ma)
    if (for_ma > needed).any():  # nobody counts pieces on a machine that does nothing to them
        is_idle = has_no_work(reader.table, reader.mapping, reader.rows, side=0)
        for_ma = np.where(is_idle, np.minimum(for_ma, needed), for_ma)
    for_ma = np.where(reader.rows.is_through_ma | (needed == 0), 0, for_ma)
    _check_progress(reader, whole, for_ma > needed)
    ordered = np.where(quantity == _BLANK, needed, quantity)
    return Quantities(np.maximum(ordered, 1), needed, needed - for_ma, is_blank)


def _left(quantity: Ints, done: Ints, remaining: Ints, otherwise: Ints) -> Ints:
    """A shop may make more than was ordered. Then nothing is left."""
    not_done = np.maximum(quantity - done, 0)
    left: Ints = np.select([remaining != _BLANK, done != _BLANK], [remaining, not_done], otherwise)
    return left


def _check_progress(reader: ColumnReader, quantity: Ints, overtakes: NDArray[np.bool_]) -> None:
    """Under cellsim's own titles, a table is held to the same checks as a scenario file."""
    columns = reader.mapping.columns
    names = reader.names() or list(map(default_name, range(len(quantity))))
    own = [
        role
        for role in ("done", "done_a")
        if role in columns and reader.table.titles[columns[role].at] == role
    ]
    try:
        if own:
            check_progress(
                {role: reader.values(role) for role in own}
                | {"names": names, "quantity": quantity.tolist()}
            )
        if overtakes.any():
            job = int(overtakes.argmax())
            raise JobError(
                f"job '{names[job]}' has more pieces done on the second machine than on the first. "
                f"Correct a count, or give the machines' order with {option('machines')}.",
                job,
            )
    except JobError as error:
        place = reader.table.body.place(int(reader.rows.first[error.index]))
        raise InputError(f"{place}: {error}") from None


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
