"""Tells a row of totals from a job. Only a name or a missing name can mark one, never a guess."""

import re

import numpy as np

from cellsim.io.tables import words
from cellsim.io.tables.detect.columns import Layout
from cellsim.io.tables.detect.header import Table
from cellsim.io.tables.grid import DATA
from cellsim.messages.errors import JobError, shorten
from cellsim.model.clock import Floats


def ends_in_totals(
    table: Table, layout: Layout, names: list[str] | None, times: Floats, remarks: list[str]
) -> bool:
    """Whether the last row is a total: it must hold the sums, and be named so or not at all."""
    grid = table.grid
    last = len(times) - 1
    name = names[-1] if names else ""
    adds_up = last > 0 and np.allclose(times[:-1].sum(axis=0), times[-1], rtol=1e-9, atol=0)
    sums_hidden_jobs = bool(grid.hidden_columns if grid.flipped else grid.hidden_rows)
    is_named_so = words.names_a_total(name)
    is_marked = bool(names) and (not name or words.may_name_a_total(name))
    if (adds_up and is_marked) or (is_named_so and sums_hidden_jobs):
        remarks.append("skipped the totals row")
        return True
    if is_named_so and grid.origin != DATA:
        raise JobError(
            f"it is named '{name}', but its times are not the sums of the others. "
            "Delete it if it is a total, or rename it if it is a job.",
            last,
        )
    if not adds_up or last < 2 or not times[-1].all():
        return False
    has_own_titles = words.side_of(layout.ma.title) and words.side_of(layout.mb.title)
    if names and _last_stands_out(names) and grid.origin != DATA and not has_own_titles:
        raise JobError(
            f"{shorten(name)!r} holds the sums of the others. If it is a total, call it Total. "
            "If it is a job, move it up a row.",
            last,
        )
    subject = repr(shorten(name)) if name else table.body.place(int(layout.name_rows[last]))
    remarks.append(f"read {subject} as a job, though it is the sum of the others")
    return False


def _last_stands_out(names: list[str]) -> bool:
    """Whether a plain word stands below names with digits, as a total does in any language."""
    *others, last = names[-21:]
    is_a_word = last.isalpha() and len(last) > 3
    return is_a_word and len(others) > 2 and all(re.search(r"\d|^.$", each) for each in others)


def check_for_summaries(table: Table, names: list[str], remarks: list[str]) -> None:
    """Refuse a subtotal or an average among the jobs. In Python data, every item is a job."""
    summary = words.first_summary(names)
    if summary and table.grid.origin == DATA:
        remarks.append(f"read '{summary}' as a job")
    elif summary:
        advice = "Delete it if it sums up other rows, or rename it if it is a job."
        raise JobError(f"'{summary}' looks like no job. {advice}", names.index(summary))
