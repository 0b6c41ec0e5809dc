"""For each machine, what its operator does, day by day."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.io.write.xlsx_file import TableToWrite
from cellsim.messages.errors import shorten
from cellsim.model.jobs.carried_columns import Tells
from cellsim.model.jobs.itineraries import has_work_on
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Stage
from cellsim.model.time.calendar import datetimes, wall_seconds
from cellsim.model.time.clock import Ints, to_unit_list
from cellsim.model.time.shifts import DAY
from cellsim.optimizers.forbidden import forbidden_on
from cellsim.report.data.sheets import sheet_of_jobs, title_with_unit

_BOX = "\u2610"
_WANTED = (Tells.REMARK, Tells.PRIORITY, Tells.PART, Tells.DESCRIPTION)


def dispatch_list(record: RunRecord, machine: Stage, title: Sequence[str]) -> TableToWrite:
    """A row for each set-up, and for each lot on each day on which some of its parts start."""
    scenario = record.scenario
    positions, pieces, starts, ends = _in_order(_setups(record, machine), _runs(record, machine))
    jobs = scenario.book.jobs_in(record.solution.order)[positions]
    names = [scenario.names[job] for job in jobs.tolist()]
    columns: dict[str, Sequence[Any]] = {}
    days: list[date] = []
    if calendar := scenario.calendar:
        begun, ended = calendar.dates_at(starts), calendar.dates_at(ends, is_end=True)
        columns["Day"] = days = [moment.date() for moment in begun]
        columns["From"] = [f"{moment:%H:%M}" for moment in begun]
        columns["To"] = [
            f"{end:%H:%M}" if end.date() == day else f"{end.ctime()[:3]} {end:%H:%M}"
            for end, day in zip(ended, days, strict=True)
        ]
    else:
        columns[title_with_unit("From", scenario)] = to_unit_list(starts)
        columns[title_with_unit("To", scenario)] = to_unit_list(ends)
    columns["Job"] = names
    forbidden = {job for *_, job in forbidden_on(machine.name, scenario, record.solution.order)}
    only = scenario.only
    columns["Task"] = [
        _run_words(only[job]) if count else _setup_words(scenario, job, job in forbidden)
        for job, count in zip(jobs.tolist(), pieces.tolist(), strict=True)
    ]
    is_forbidden = np.isin(jobs, list(forbidden)) & (pieces == 0)
    columns["Pieces"] = [count or None for count in pieces.tolist()]
    after: dict[str, Sequence[Any]] = {}
    if calendar and scenario.book.has_due_dates:
        after["Due"] = scenario.due_dates(jobs)
    after["Done"] = [_BOX] * len(names)
    label = machine.label
    name = f"Dispatch {label}" if label == machine.name else f"Dispatch {machine.name} {label}"
    printed_rows = _rows_to_print(record, days)
    if printed_rows is not None and not printed_rows:
        title = [*title, "There is no work on the days that were chosen for printing."]
    return sheet_of_jobs(name, record.solution, columns, after, _WANTED)._replace(
        title=[f"{label}: dispatch list", *title],
        marked=set(np.flatnonzero(is_forbidden).tolist()),
        ruled={row for row in range(1, len(days)) if days[row] != days[row - 1]},
        has_a_page_for_each_rule=True,
        printed_rows=printed_rows,
    )


def _run_words(only: str | None) -> str:
    return "Run, only here" if only else "Run"


def _setup_words(scenario: Scenario, job: int, is_forbidden: bool) -> str:
    words = f"Set up for {shorten(scenario.book.families[job], 24)}"
    return f"{words} (forbidden change)" if is_forbidden else words


def _rows_to_print(record: RunRecord, days: list[date]) -> range | None:
    """Those of the days that ``print.days`` names. Both machines count the same working days."""
    chosen = record.scenario.print_days
    calendar = record.scenario.calendar
    if chosen is None or calendar is None:
        return None
    if isinstance(chosen, int):
        last = calendar.wall_at(np.array([record.timetable.makespan_ticks]), is_end=True)[0]
        midnights = np.arange(wall_seconds([calendar.start])[0] // DAY, last // DAY + 2) * DAY
        is_worked = np.diff(np.maximum(calendar.ticks_at(midnights), 0)) > 0
        working_days = datetimes(midnights[:-1][is_worked][:chosen]) or [calendar.start]
        chosen = working_days[0].date(), working_days[-1].date()
    return range(bisect_left(days, chosen[0]), bisect_right(days, chosen[1]))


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
