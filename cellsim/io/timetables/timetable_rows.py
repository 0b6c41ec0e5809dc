"""From a grid to a timetable that is to be graded."""

import re
from dataclasses import replace
from itertools import groupby
from typing import cast

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.header import (
    with_units_in_titles,
)
from cellsim.io.tables.detect.untidy_rows import check_for_extra_cells, without_hash_comments
from cellsim.io.tables.grid import DATA, SAMPLE, SPACES, Grid
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import is_number
from cellsim.io.tables.values.time_cells import TimeCells, parse_times
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.io.timetables.instant_words import instant_named
from cellsim.io.timetables.job_finder import JobFinder
from cellsim.messages.errors import (
    InputError,
    JobError,
    did_you_mean,
    option,
    printable,
    shorten,
    some_of,
)
from cellsim.messages.wording import counted
from cellsim.model.jobs.names import checked_order
from cellsim.model.results.submission import BLANK, Submission
from cellsim.model.results.timetable import INSTANTS
from cellsim.model.route import RESOURCE_OF, STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints, to_ticks, to_units
from cellsim.model.time.times import Times

_NOT_FILLED_IN = {"", "-", "\u2013", "\u2014", "?", "...", "null", "n/a", "NA"}
_GIVEN_IN_A_WORKSHEET = ("part", "setup_a", "setup_b", "release", *STATION_OF_WORK)
_ENDS_OF_STATIONS = (("L", "loading"), ("X", "unloading"))
_ROWS_SEARCHED = 100  # for the titles; a worksheet states all of a cell's rules above them
_FOOTER = re.compile(r"(?i)(makespan|c_? ?max)\b.*")
_HEADER = f"job,{','.join(INSTANTS)}"


def read_submission(grid: Grid, scenario: Scenario, decimal: str | None) -> Submission:
    """Read a timetable with a row or a column for each job, and any of the instants."""
    finder = JobFinder(scenario.names, has_lots=scenario.book.has_lots)
    table = _table(without_hash_comments(grid), finder)
    columns = _instant_columns(table) | _station_columns(table, scenario)
    names = _name_column(table, finder, set(columns.values()))
    repeated = {at: title for at, title in enumerate(table.titles) if title in RESOURCE_OF}
    notes = _notes_on_the_columns(table, columns, {names, *repeated})
    body = _without_notes(table.body.noting(*notes), names, list(columns.values()), finder)
    order, on_the_names = _jobs_of_the_rows(body, names, finder, scenario)
    notes = [*body.notes, *on_the_names]
    notes += _other_times(body, repeated, _times_of_the_rows(scenario, order))
    ticks, on_the_times = _ticks(table, body, columns, scenario, order, decimal)
    instants = dict(zip(columns, ticks.T, strict=True))
    return Submission(order, instants, tuple(map(printable, notes + on_the_times)))


def _times_of_the_rows(scenario: Scenario, order: Ints) -> Times:
    """``order`` has each row's job. A job's last row is its last part."""
    is_last = np.diff(order, append=-1) != 0
    return scenario.times.piece.in_order(order).scaled(scenario.book.pieces_in(order, is_last))


def _station_columns(table: Table, scenario: Scenario) -> dict[str, int]:
    """L and X name instants only where a station takes time. Elsewhere L may be the lateness."""
    instants = [name for name, station in _ENDS_OF_STATIONS if station in scenario.resources]
    return {title: at for at, title in enumerate(table.titles) if title in instants}


def _other_times(body: Grid, repeated: dict[int, str], times: Times) -> list[str]:
    """Warn if the times that a worksheet repeats are not those of this scenario."""
    for at, name in repeated.items():
        for row, (cell, ticks) in enumerate(
            zip(body.cells[:SAMPLE, at], times.by_operation()[name], strict=False)
        ):
            if re.fullmatch(r"[0-9]{1,9}", cell) and int(cell) != to_units(ticks):
                theirs = f"{name} = {cell} in {body.place(row)}"
                ours = to_units(ticks)
                return [f"it has {theirs}, not {ours}: check that this is the right scenario"]
    return []


def _table(grid: Grid, finder: JobFinder) -> Table:
    if not len(grid):
        raise InputError(f"it is empty. A timetable starts with the header {_HEADER}.")
    ways = [
        (way, row)
        for way in (grid, grid.transposed())
        for row in range(min(len(way), _ROWS_SEARCHED))
    ]
    counts = [_as_a_header(way, row) for way, row in ways]
    if not max(counts)[0]:
        return _with_usual_header(grid, finder)
    grid, start = ways[counts.index(max(counts))]
    if grid.flipped and grid.origin != DATA:  # a dict of columns needs no remark
        grid = grid.noting("jobs in columns")
    if start:
        grid = grid.noting(f"skipped the text before {grid.place(start)}")
    table = Table(grid.rows(slice(start, None)).trimmed(), has_header=True)
    if len(table.grid) < 2:
        raise InputError("there are no jobs below the header.")
    table = _with_corner_cell(with_units_in_titles(table), finder)
    check_for_extra_cells(table)
    return table


def _as_a_header(grid: Grid, row: int) -> tuple[int, int]:
    """How many instants a row names, and how many numbers stand below those titles."""
    titled = {instant_named(title): at for at, title in enumerate(grid.cells[row, :40])}
    below = grid.cells[row + 1 : row + 5, [at for instant, at in titled.items() if instant]]
    # U and R alone prove nothing, since they could be the names of jobs.
    return len(titled.keys() - {"", "U", "R"}), sum(map(is_number, below.ravel().tolist()))


def _with_usual_header(grid: Grid, finder: JobFinder) -> Table:
    first = grid.row(0)
    if (
        grid.cells.shape[1] != 7
        or finder.find(first[0]) is None
        or not all(map(is_number, first[1:]))
    ):
        raise InputError(
            f"no title names an instant; it starts with {shorten(' | '.join(first), 60)!r}. "
            f"Give it the header {_HEADER}, or those of them that you have."
        )
    grid = grid.noting(f"no header, so read as {_HEADER}")
    cells = np.vstack([np.array([_HEADER.split(",")], dtype=object), grid.cells])
    return Table(replace(grid, cells=cells, row_numbers=np.append(0, grid.row_numbers)), True)


def _with_corner_cell(table: Table, finder: JobFinder) -> Table:
    """Move the titles right if the header is one short, with no cell above the names."""
    titles = table.titles
    body = table.body
    is_one_short = instant_named(titles[0]) and not titles[-1] and body.cells[0, -1]
    if not is_one_short or None in map(finder.find, body.sample(0)[:2]):
        return table
    return table.with_titles_moved_right()


def _instant_columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for at, title in enumerate(table.titles):
        if (instant := instant_named(title)) and columns.setdefault(instant, at) != at:
            raise InputError(
                f"both {table.grid.place(column=columns[instant])} and "
                f"{table.grid.place(column=at)} are titled as {instant}. Rename one."
            )
    return columns


def _name_column(table: Table, finder: JobFinder, taken: set[int]) -> int:
    titles = table.titles
    body = table.body
    free = [
        at for at, t in enumerate(titles) if at not in taken and not meanings.names_a_machine(t)
    ]
    titled = [at for at in free if meanings.heads_jobs(titles[at])]
    scores = {at: finder.score(body.sample(at)) for at in free}
    # A column that only counts the rows would pass for J1, J2, ..., so exact names come first.
    best = max(free, key=lambda at: (scores[at][1], at in titled, scores[at][0]), default=None)
    if best is not None and not any(scores[best]) and not titled:
        best = next((at for at in free if not all(map(is_number, body.sample(at)))), None)
    if best is None:
        raise InputError("no column names the jobs. Add one with the title job, in sequence.")
    return best


def _notes_on_the_columns(table: Table, columns: dict[str, int], others: set[int]) -> list[str]:
    given = (at for at, title in enumerate(table.titles) if title in _GIVEN_IN_A_WORKSHEET)
    used = {*columns.values(), *others, *given}
    notes = []
    if aside := [title for at, title in enumerate(table.titles) if title and at not in used]:
        notes.append(f"left aside {some_of(aside)}")
    notes += [
        f"{instant} = {shorten(table.titles[at])}"
        for instant, at in columns.items()
        if table.titles[at] != instant
    ]
    return notes


def _ticks(
    table: Table,
    body: Grid,
    columns: dict[str, int],
    scenario: Scenario,
    order: Ints,
    decimal: str | None,
) -> tuple[Ints, list[str]]:
    """A column of ticks for each instant, and notes on how they were read."""
    cells = body.cells[:, list(columns.values())]
    filled = np.argwhere([[cell not in _NOT_FILLED_IN for cell in row] for row in cells.tolist()])
    if not len(filled):
        raise InputError("no instant is filled in yet.")
    ticks = np.full(cells.shape, BLANK, dtype=np.int64)
    try:
        units = [ColumnUnit.in_title(table.titles[at]) for at in columns.values()]
        texts = cells[*filled.T].tolist()
        source = TimeCells(texts, units, filled[:, 1].copy(), body.origin, decimal)
        times = parse_times(source, scenario.time_unit)
    except JobError as error:
        row, column = filled[error.index]
        instant, at = list(columns.items())[column]
        job = shorten(scenario.names[order[row]])
        raise InputError(f"{body.place(row, at)}: {instant} of job {job!r} {error}") from None
    ticks[*filled.T] = to_ticks(times.values)
    notes = []
    if times.assumed:
        remedy = option("decimal", "point" if "," in times.assumed else "comma")
        notes.append(f"read {times.assumed} as a decimal (for thousands, use {remedy})")
    return ticks, notes + times.notes


def _without_notes(body: Grid, names: int, instants: list[int], finder: JobFinder) -> Grid:
    if len(body) > 1 and not body.cells[0, names] and not any(map(is_number, body.row(0))):
        body = body.noting(f"skipped {body.place(0)}, which has no name and no times")
        body = body.rows(slice(1, None))
    end = len(body)
    width = max([names, *instants]) + 1
    while end > max(1, len(body) - SAMPLE) and finder.find(body.cells[end - 1, names]) is None:
        label = next(filter(None, body.row(end - 1)))
        sums_up = _FOOTER.fullmatch(label) or meanings.names_a_total(label)
        is_prose = body.origin == SPACES and not all(map(is_number, body.row(end - 1)[1:]))
        if any(map(is_number, body.cells[end - 1, instants])) and not (sums_up or is_prose):
            break
        end -= 1
    if end < len(body):
        body = body.noting(f"skipped the text from {body.place(end)} on")
    body = body.rows(slice(end))
    if body.origin == SPACES:
        _check_for_gaps(body, width)
    return body


def _check_for_gaps(body: Grid, width: int) -> None:
    """Between spaces a blank leaves no gap, so the values after it would shift."""
    for row in range(len(body)):
        if not all(body.cells[row, :width]):
            raise InputError(f"{body.place(row)} has too few values. Write - for one left out.")


def _jobs_of_the_rows(
    body: Grid, column: int, finder: JobFinder, scenario: Scenario
) -> tuple[Ints, list[str]]:
    notes = []
    names = scenario.names
    cells = body.cells[:, column].tolist()
    jobs = list(map(finder.find, cells))
    if set(jobs) == {None} and set(cells) == {str(n + 1) for n in range(len(names))}:
        notes.append("jobs by their number in the scenario")
        jobs = [int(cell) - 1 for cell in cells]
    if None in jobs:
        cell = cells[row := jobs.index(None)]
        what = f"there is no job {shorten(cell)!r}" if cell else "the job's name is missing"
        hint = did_you_mean(cell, names[:1000])
        raise InputError(f"{body.place(row, column)}: {what}.{hint} The jobs are {some_of(names)}.")
    return _checked_lots(body, cast("list[int]", jobs), scenario), notes


def _checked_lots(body: Grid, jobs: list[int], scenario: Scenario) -> Ints:
    """Each row's job, if the rows are the parts of a sequence."""
    book = scenario.book
    names = scenario.names
    if not book.has_lots and not book.waiting_count:
        return checked_order(jobs, names, "the timetable")
    past_ma = [job for job in book.queue.tolist() if not book.for_ma[job]]
    waiting = book.jobs_in(np.array(past_ma, dtype=np.int64)).tolist()
    if jobs[: len(waiting)] != waiting:
        first = some_of([names[job] for job in dict.fromkeys(waiting)])
        raise InputError(f"the timetable must begin with the parts that wait in Bb, of {first}.")
    row = len(waiting)
    lots = [(job, len(list(rows))) for job, rows in groupby(jobs[row:])]
    order = checked_order(
        [*past_ma, *(job for job, _ in lots)], names, "the timetable, lot by lot,"
    )
    for job, count in lots:
        if count != (quantity := book.parts_for_ma[job]):
            raise InputError(
                f"{body.place(row)}: job {shorten(names[job])!r} has {counted(count, 'row')}, but "
                f"{counted(quantity, 'part')}. Give a row for each part."
            )
        row += count
    return book.jobs_in(order)
