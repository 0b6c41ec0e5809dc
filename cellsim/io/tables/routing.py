"""Which machine comes first, by the numbers of a routing's operations."""

import re

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.detect.columns import Layout
from cellsim.io.tables.detect.header import Table
from cellsim.messages.errors import InputError, option, shorten, some_of
from cellsim.model.clock import Floats, Ints

# 10, 0010, Op 20 and 1.5.
_STEP = re.compile(r"(?:[^\W\d]{1,9}\W?)?([0-9]{1,12}(?:\.[0-9]+)?)")


def step_column(table: Table, taken: set[int]) -> int | None:
    """The column that numbers the operations, if there is one."""
    for column, title in enumerate(table.titles):
        cells = table.body.sample(column)
        is_numbered = 2 * sum(map(bool, map(_STEP.fullmatch, cells))) > len(cells)
        if column not in taken and words.heads_steps(title) and is_numbered:
            return column
    return None


def in_routing_order(table: Table, layout: Layout, column: int, may_swap: bool) -> Layout:
    """Make Ma the machine that the jobs visit first. Refuse a job that goes another way."""
    body = table.body
    ma = layout.ma
    mb = layout.mb
    names = body.cells[layout.name_rows, layout.name_column].tolist()
    on_ma = _steps(table, ma.rows, column)
    on_mb = _steps(table, mb.rows, column)
    _check_for_returns(table, layout, names, on_ma)
    visits_both = (body.cells[ma.rows, ma.column] != "0") & (body.cells[mb.rows, mb.column] != "0")
    forward = np.flatnonzero(visits_both & (on_ma < on_mb)).tolist()
    backward = np.flatnonzero(visits_both & (on_ma > on_mb)).tolist()
    layout = layout._replace(also_used=(*layout.also_used, column))
    if not backward:
        return layout
    if not forward and may_swap:
        return layout._replace(ma=mb, mb=ma)
    if not forward:
        raise InputError(
            f"by {shorten(table.label(column))}, the jobs visit {shorten(mb.title)} first. "
            f"Use {option('machines', f'{mb.title},{ma.title}')}."
        )
    odd, first, second = min((backward, mb, ma), (forward, ma, mb), key=lambda way: len(way[0]))
    raise InputError(
        f"{body.place(int(first.rows[odd[0]]))}: {shorten(first.title)} comes before "
        f"{shorten(second.title)} for {some_of([names[job] for job in odd])}, but after it for the "
        "other jobs. In this cell all jobs go the same way. Correct their operation numbers, or "
        "leave them out."
    )


def _steps(table: Table, rows: Ints, column: int) -> Floats:
    found = list(map(_STEP.fullmatch, table.body.cells[rows, column].tolist()))
    if None in found:
        place = table.body.place(int(rows[found.index(None)]), column)
        raise InputError(f"{place} has no operation number. Give it one, such as 10.")
    return np.array([float(each[1]) for each in found if each])


def _check_for_returns(table: Table, layout: Layout, names: list[str], steps: Floats) -> None:
    """Refuse a job that visits a machine again. A part that is listed twice repeats its numbers."""
    first_step: dict[str, float] = {}
    for job, (name, step) in enumerate(zip(names, steps.tolist(), strict=True)):
        if first_step.setdefault(name, step) != step:
            raise InputError(
                f"{table.body.place(int(layout.ma.rows[job]))}: job {shorten(name)!r} comes back "
                f"to {shorten(layout.ma.title)}. In this cell a job visits each machine once. "
                "If this is another job, give it a name of its own."
            )
