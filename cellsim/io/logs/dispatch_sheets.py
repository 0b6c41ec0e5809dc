"""Reads the dispatch lists in a plan's workbook as one log, so that a plan can be drawn too."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from cellsim.io.tables.formats.sheets import Sheet
from cellsim.io.tables.grid import SHEET, Grid
from cellsim.model.results.activities import SETUP, WORK

PLAN_NOTE = "read from the plan's dispatch lists"
_HEADING = ": dispatch list"
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def dispatch_lists_in(sheets: Sequence[Sheet]) -> Grid | None:
    """A table of job, resource, kind, start and finish; None if these are not a plan's sheets."""
    grids = [sheet.read(None) for sheet in sheets if sheet.name.startswith("Dispatch ")]
    lists = [grid for grid in grids if len(grid) and grid.row(0)[0].endswith(_HEADING)]
    if not lists:
        return None
    start = next(title for title in _titles_of(lists[0])[1] if title.startswith("From"))
    rows = [(1, ["job", "resource", "kind", start, "finish"])]
    rows += [row for grid in lists for row in _tasks_in(grid)]
    return Grid.of(rows, SHEET).noting(PLAN_NOTE)


def _titles_of(grid: Grid) -> tuple[int, list[str]]:
    top = next(row for row in range(len(grid)) if {"Job", "Task"} <= set(grid.row(row)))
    return top, grid.cells[top].tolist()


def _tasks_in(grid: Grid) -> Iterator[tuple[int, list[str]]]:
    machine = grid.row(0)[0].removesuffix(_HEADING)
    top, titles = _titles_of(grid)
    titles = [title.partition(" (")[0] for title in titles]
    for row in range(top + 1, len(grid)):
        task = dict(zip(reversed(titles), reversed(grid.cells[row].tolist()), strict=True))
        start, finish = task["From"], task["To"]
        if "Day" in task:
            start, finish = f"{task['Day'][:10]} {start}", _dated(finish, task["Day"][:10])
        # Mb may set up while the job is still on Ma, so a set-up does not say where its job is.
        job, kind = (task["Job"], WORK) if task["Task"] == "Run" else ("", SETUP)
        yield int(grid.row_numbers[row]), [job, machine, kind, start, finish]


def _dated(finish: str, day: str) -> str:
    """A task that ends on a later day has that weekday before its time."""
    weekday, _, clock = finish.rpartition(" ")
    if weekday not in _WEEKDAYS:
        return f"{day} {finish}"
    begun = date.fromisoformat(day)
    days = (_WEEKDAYS.index(weekday) - begun.weekday() - 1) % 7 + 1
    return f"{begun + timedelta(days=days)} {clock}"
