"""Which rows of a table are jobs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import Selection
from cellsim.io.tables.join import lacks_its_part
from cellsim.io.tables.mapping import TIMES, Mapping
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import InputError, shorten, some_of
from cellsim.messages.wording import counted
from cellsim.model.time.clock import Ints

NO_ROW = -1


class JobRows(NamedTuple):
    """For each job: the row with its name, and the rows with its times on Ma and on Mb.

    A job that has no work left on a machine has ``NO_ROW`` there. ``is_through_ma`` says
    that this is because its operation on Ma is finished. ``skips_ma`` and ``skips_mb`` mark the
    jobs that never come to that machine.
    """

    first: Ints
    on_ma: Ints
    on_mb: Ints
    is_through_ma: NDArray[np.bool_]
    skips_ma: NDArray[np.bool_]
    skips_mb: NDArray[np.bool_]

    @classmethod
    def of(cls, first: Ints, on_ma: Ints, on_mb: Ints) -> "JobRows":
        """The rows of jobs that have both machines still ahead."""
        return cls(first, on_ma, on_mb, *np.zeros((3, len(first)), dtype=np.bool_))

    def skips(self, side: int) -> NDArray[np.bool_]:
        """Whether each job skips Ma for 0, and Mb for 1."""
        return self.skips_mb if side else self.skips_ma

    def only(self, jobs: Selection) -> "JobRows":
        """The rows of some of the jobs."""
        return JobRows._make(each[jobs] for each in self)

    def on(self, side: int) -> Ints:
        """The rows on Ma for 0, and on Mb for 1."""
        return self.on_mb if side else self.on_ma


def ends_in_a_bare_total(table: Table, mapping: Mapping) -> bool:
    """Whether the last row is called a total, and is not filled in as a job would be."""
    last = table.body.cells[-1]
    name = mapping.at("name")
    if name is None or not any(map(meanings.names_a_total, (last[0], last[name]))):
        return False
    if mapping.has_a_row_per_operation:
        return not last[name] or not last[mapping.columns["machine"].at]
    return not any(is_number(last[mapping.columns[role].at]) for role in TIMES)


def rows_left_out(
    table: Table, mapping: Mapping, heads: Ints
) -> tuple[NDArray[np.bool_], list[str]]:
    """Which rows are skipped or struck through, and notes that say so.

    ``heads`` has, for each row, the one that names its job.
    """
    body = table.body
    notes = []
    skipped = np.zeros(len(body), dtype=np.bool_)
    for at in dict.fromkeys(at for at, _ in mapping.skip):
        texts = [text for column, text in mapping.skip if column == at]
        rows = _rows_to_skip(table, mapping, at, texts, heads)
        skipped |= rows
        count = int(rows.sum())
        shown = some_of([text or "blank" for text in texts])
        notes.append(
            f"left out {counted(count, 'row')} whose {shorten(table.label(at))} is {shown}"
        )
    struck = np.all([body.struck_in(mapping.columns[role].at) for role in TIMES], axis=0)
    if (name := mapping.at("name")) is not None:
        struck |= body.struck_in(name)[heads]
    if count := int((struck & ~skipped).sum()):
        names = [] if name is None else body.cells[heads[struck & ~skipped], name].tolist()
        named = f" ({some_of(list(dict.fromkeys(names)))})" if names else ""
        notes.append(f"left out {counted(count, 'struck-through row')}{named}")
    return skipped | struck, notes


def _rows_to_skip(
    table: Table, mapping: Mapping, at: int, texts: list[str], heads: Ints
) -> NDArray[np.bool_]:
    """A column that is filled on each order's first row, and only there, speaks for all of it."""
    body = table.body
    if mapping.has_a_row_per_operation and table.key is None:
        names = body.cells[heads, mapping.columns["name"].at]
        begins_an_order = np.append(True, names[1:] != names[:-1])
        is_filled = body.cells[:, at] != ""
        has_open_orders = not set(body.cells[is_filled, at].tolist()) <= set(texts)
        if has_open_orders and (is_filled == begins_an_order).all():
            heads = body.heads_of_rows(at)
    return body.rows_with([(at, text) for text in texts], heads)


def check_parts(table: Table, mapping: Mapping, rows: Ints) -> None:
    """Refuse an order whose part has no times, or has two rows of them."""
    if (key := table.key) is None:
        return
    body = table.body

    def order_in(row: int) -> str:
        name, part = (shorten(body.cells[row, at]) for at in (mapping.columns["name"].at, key))
        return f"{body.place(row)}: order {name!r} is for the part {part!r}"

    if len(missing := rows[lacks_its_part(body)[rows]]):
        parts = list(dict.fromkeys(body.cells[missing, key].tolist()))
        if not parts[0]:
            place = body.place(int(missing[0]), key)
            raise InputError(f"{place} names no part. Fill it in, or take the row out.")
        others = f" Neither have {some_of(parts[1:])}." if parts[1:] else ""
        raise InputError(
            f"{order_in(int(missing[0]))}, which has no times.{others} Add it to the table of "
            "parts, or take the order out."
        )
    twice = np.flatnonzero(np.diff(body.row_numbers[rows]) == 0)
    if len(twice) and not mapping.has_a_row_per_operation:
        first, second = (body.place(int(row), mapping.at("pa")) for row in rows[twice[0] :][:2])
        raise InputError(
            f"{order_in(int(rows[twice[0]]))}, which has times in {first} and again in {second}. "
            "Keep one."
        )
