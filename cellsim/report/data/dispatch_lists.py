"""For each machine, what its operator does, day by day."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.io.write.xlsx_file import TableToWrite
from cellsim.messages.errors import shorten
from cellsim.model.jobs.carried_columns import CarriedColumn
from cellsim.model.jobs.itineraries import has_work_on
from cellsim.model.stage import Stage
from cellsim.model.time.clock import Ints, to_unit_list
from cellsim.model.time.shifts import DAY

_CARRIED_COLUMNS = 2


def dispatch_list(record: RunRecord, machine: Stage, title: Sequence[str]) -> TableToWrite:
    """A row for each set-up, and for each lot on each day on which some of its parts start."""
    scenario = record.scenario
    positions, pieces, starts, ends = _in_order(_setups(record, machine), _runs(record, machine))
    jobs = scenario.book.jobs_in(record.solution.order)[positions]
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
    label = machine.label
    name = f"Dispatch {label}" if label == machine.name else f"Dispatch {machine.name} {label}"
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


class _Tasks(NamedTuple):
    """Each task's first part, by its position, and its pieces, start and end."""

    positions: Ints
    pieces: Ints
    starts: Ints
    ends: Ints


def _in_order(setups: _Tasks, runs: _Tasks) -> _Tasks:
    """A set-up stands before the run that it is for."""
    tasks = _Tasks(*map(np.concatenate, zip(setups, runs, strict=True)))
    order = np.argsort(tasks.positions, kind="stable")
    return _Tasks(*(column[order] for column in tasks))


def _setups(record: RunRecord, machine: Stage) -> _Tasks:
    setup = machine.first("setup")
    assert setup is not None
    starts, ends = (record.timeline.at[instant] for instant in setup.span)
    needed = np.flatnonzero(
        (ends > starts) & has_work_on(machine.name, record.timeline.itineraries)
    )
    return _Tasks(needed, np.zeros_like(needed), starts[needed], ends[needed])


def _runs(record: RunRecord, machine: Stage) -> _Tasks:
    """A run is a lot, or with a calendar those of its parts that start on one day."""
    book = record.scenario.book
    order = record.solution.order
    edges = book.lots_in(order).edges
    starts, ends = (record.timeline.at[instant] for instant in machine.working)
    firsts = edges[:-1]
    if calendar := record.scenario.calendar:
        firsts = np.union1d(firsts, 1 + np.flatnonzero(np.diff(calendar.wall_at(starts) // DAY)))
    lasts = np.append(firsts, edges[-1])[1:] - 1
    is_on_it = has_work_on(machine.name, record.timeline.itineraries[firsts])
    firsts, lasts = firsts[is_on_it], lasts[is_on_it]
    so_far = np.append(0, np.cumsum(book.pieces_by_position(order)))
    return _Tasks(firsts, so_far[lasts + 1] - so_far[firsts], starts[firsts], ends[lasts])
