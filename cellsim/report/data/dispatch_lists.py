"""For each machine, what its operator does, day by day."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.io.write.xlsx_file import TableToWrite
from cellsim.messages.errors import shorten
from cellsim.model.jobs.carried_columns import CarriedColumn
from cellsim.model.time.clock import Ints, to_unit_list
from cellsim.model.time.shifts import DAY
from cellsim.rules.activities import SETTING_UP, WORKING

_CARRIED_COLUMNS = 2


def dispatch_list(record: RunRecord, machine: str, title: Sequence[str]) -> TableToWrite:
    """A row for each set-up, and for each lot on each day on which some of its parts start."""
    scenario = record.scenario
    jobs, pieces, starts, ends = _tasks(record, machine)
    names = [scenario.names[job] for job in jobs.tolist()]
    columns: dict[str, Sequence[Any]] = {}
    new_days: set[int] = set()
    if calendar := scenario.calendar:
        begun, ended = calendar.dates_at(starts), calendar.dates_at(ends, is_end=True)
        columns["Day"] = days = [moment.date() for moment in begun]
        columns["From"] = [f"{moment:%H:%M}" for moment in begun]
        columns["To"] = [
            f"{end:%H:%M}" if end.date() == day else f"{end.ctime()[:3]} {end:%H:%M}"
            for end, day in zip(ended, days, strict=True)
        ]
        new_days = {row for row in range(1, len(days)) if days[row] != days[row - 1]}
    else:
        unit = f" ({scenario.time_unit})" if scenario.time_unit else ""
        columns = {f"From{unit}": to_unit_list(starts), f"To{unit}": to_unit_list(ends)}
    columns["Job"] = names
    columns["Task"] = [
        "Run" if count else f"Set up for {shorten(scenario.book.families[job], 24)}"
        for job, count in zip(jobs.tolist(), pieces.tolist(), strict=True)
    ]
    columns["Pieces"] = [count or None for count in pieces.tolist()]
    for carried in _most_telling(record):
        columns.setdefault(carried.title, carried.of(names))
    if calendar and scenario.book.has_due_dates:
        columns["Due"] = scenario.due_dates(jobs)
    label = scenario.labels[machine]
    name = f"Dispatch {label}" if label == machine else f"Dispatch {machine} {label}"
    rows = list(zip(*columns.values(), strict=True))
    return TableToWrite(
        name,
        list(columns),
        rows,
        ruled=new_days,
        year=scenario.start.year if scenario.start else None,
        title=[f"{label}: dispatch list", *title],
    )


def _most_telling(record: RunRecord) -> list[CarriedColumn]:
    """The user's columns with the most different texts, which are likely to name the part."""
    carried = record.scenario.carried_columns
    by_variety = sorted(carried, key=lambda column: -len(set(column.texts.values())))
    return [
        column
        for column in carried
        if any(column is each for each in by_variety[:_CARRIED_COLUMNS])
    ]


def _tasks(record: RunRecord, machine: str) -> tuple[Ints, Ints, Ints, Ints]:
    """Each task's job, pieces, start and end, in the order of time. A set-up has no pieces."""
    book = record.scenario.book
    order = record.solution.order
    at = record.timeline.at
    skipped = book.waiting_count if machine == "Ma" else 0
    jobs, _, edges = book.lots_in(order)
    starts, ends = (at[instant] for instant in WORKING[machine])
    firsts = edges[:-1]
    if calendar := record.scenario.calendar:
        firsts = np.union1d(firsts, 1 + np.flatnonzero(np.diff(calendar.wall_at(starts) // DAY)))
    firsts = firsts[firsts >= skipped]
    lasts = np.append(firsts, edges[-1])[1:] - 1
    so_far = np.append(0, np.cumsum(book.pieces_by_position(order)))
    runs = np.array(
        [2 * firsts + 1, so_far[lasts + 1] - so_far[firsts], starts[firsts], ends[lasts]]
    )
    begins, done = (at[instant] for instant in SETTING_UP[machine])
    set_up = np.flatnonzero(done > begins)
    setups = np.array([2 * set_up, np.zeros_like(set_up), begins[set_up], done[set_up]])
    tasks = np.hstack([runs, setups])
    turns, pieces, task_starts, task_ends = tasks[:, np.argsort(tasks[0])]
    return jobs[edges.searchsorted(turns // 2, side="right") - 1], pieces, task_starts, task_ends
