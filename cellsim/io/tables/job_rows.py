"""From a table and its layout to checked jobs."""

import re

import numpy as np

from cellsim.io.tables import numbers, words
from cellsim.io.tables.columns import Layout
from cellsim.io.tables.header import Table
from cellsim.io.tables.time_cells import parse_times
from cellsim.messages.errors import InputError, JobError, shorten
from cellsim.model.clock import Floats
from cellsim.model.limits import check_job_count
from cellsim.model.scenario import Scenario


def read_jobs(
    table: Table, layout: Layout, decimal: str | None, time_unit: str, remarks: list[str]
) -> Scenario:
    """Read the jobs from their cells. ``time_unit`` is the scenario's, if it has one."""
    body = table.body
    machines = (layout.ma, layout.mb)
    check_job_count(max(1, len(layout.name_rows) - 1))
    names = None
    if layout.name_column is not None:
        names = body.cells[layout.name_rows, layout.name_column].tolist()
    cells = np.column_stack([body.cells[each.rows, each.column] for each in machines])
    if names and words.names_a_total(names[-1]) and not any(map(numbers.is_number, cells[-1])):
        names = names[:-1]
        cells = cells[:-1]
        remarks.append("skipped the totals row")
        check_job_count(len(cells))
    try:
        titles = [table.titles[each.column] for each in machines]
        texts = cells.ravel().tolist()
        flat, time_unit = parse_times(texts, titles, body.origin, decimal, time_unit, remarks)
        times = flat.reshape(-1, 2)
    except JobError as error:
        job = error.index // 2
        machine = machines[error.index % 2]
        owner = f" of job {shorten(names[job])!r}" if names and names[job] else ""
        what = shorten(machine.title) if table.has_header else "the time"
        place = body.place(int(machine.rows[job]), machine.column)
        raise InputError(f"{place}: {what}{owner} {error}") from None
    if ends_in_totals(names, times, body.place(int(layout.name_rows[len(times) - 1])), remarks):
        names = names and names[:-1]
        times = times[:-1]
    try:
        if names and (summary := words.first_summary(names)):
            advice = "Delete it if it sums up other rows, or rename it if it is a job."
            raise JobError(f"'{summary}' looks like no job. {advice}", names.index(summary))
        if names and numbers.UNSTORED_FORMULA in names:
            index = names.index(numbers.UNSTORED_FORMULA)
            raise JobError(f"the name {numbers.why_not_a_number(names[index])}", index)
        if names and "\t" in "".join(names):
            names = [name.replace("\t", " ") for name in names]
        return Scenario(times[:, 0], times[:, 1], names=names, time_unit=time_unit)
    except JobError as error:
        raise InputError(f"{body.place(int(layout.name_rows[error.index]))}: {error}") from None


def ends_in_totals(names: list[str] | None, times: Floats, place: str, remarks: list[str]) -> bool:
    """Whether the last row is a total: it must hold the sums, and have a fitting name."""
    name = names[-1] if names else ""
    adds_up = len(times) > 1 and np.allclose(times[:-1].sum(axis=0), times[-1], rtol=1e-9, atol=0)
    is_named_so = words.names_a_total(name)
    if is_named_so and not adds_up:
        raise InputError(
            f"{place} is named '{name}', but its times are not the sums of the others. "
            "Delete it if it is a total, or rename it if it is a job."
        )
    # In a language that is not known, a plain word below names that all have digits.
    stands_out = bool(names) and name.isalpha() and len(name) > 3 and len(times) > 3
    stands_out = stands_out and all(re.search(r"\d|^.$", each) for each in (names or [])[:-1][-20:])
    if adds_up and names and (is_named_so or not name or stands_out):
        remarks.append("skipped the totals row")
        return True
    if adds_up and len(times) > 2 and times[-1].all():
        remarks.append(f"read {place} as a job, though it is the sum of the others")
    return False
