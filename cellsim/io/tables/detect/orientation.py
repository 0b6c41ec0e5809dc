"""Whether the jobs are in rows or, as textbooks print them, in columns."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.header import counts_up, with_units_in_titles
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.grid import DATA, SAMPLE
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import InputError, option
from cellsim.messages.wording import counted

ROWS = "rows"
COLUMNS = "columns"


def with_jobs_in_rows(survey: Survey) -> Table:
    """The table, transposed if need be."""
    table = survey.table
    options = survey.options
    labelled = has_row_labels(table)
    across = table.titles[int(labelled) : SAMPLE] if table.has_header else []
    down = table.body.sample(0) if labelled else []
    way = options.jobs_in or by_labels(across, down, options) or by_shape(survey, across, down)
    if way == ROWS:
        return table
    table = table.noting("jobs in columns")
    hidden = np.isin(table.grid.column_numbers, list(table.grid.hidden_columns))
    if hidden.any():
        table = table.noting(f"left aside {counted(int(hidden.sum()), 'hidden column')}")
    grid = table.grid.columns(~hidden).transposed()
    if len(grid) <= labelled:
        raise InputError("there are no jobs: no column stands beside the labels.")
    if table.has_header and labelled:
        grid = replace(grid, cells=grid.cells.copy())
        grid.cells[0, 0] = "job"  # whatever the corner said, the old header now holds the names
    flipped = Table(grid, labelled, table.captions[-1:] * min(SAMPLE, grid.cells.shape[1]))
    return with_units_in_titles(flipped) if labelled else flipped


def has_row_labels(table: Table) -> bool:
    """Whether the first column says what the rows are, rather than holding times."""
    cells = table.body.sample(0)
    corner = table.titles[0]
    if not any(map(is_number, cells)):
        return True
    heads = (meanings.heads_jobs, meanings.heads_machines, meanings.heads_an_index)
    if table.has_header:
        numbers_the_rows = counts_up(cells) and (len(cells) > 2 or not _is_serial(corner))
        return numbers_the_rows or any(head(corner) for head in heads)
    return counts_up(cells) and len(cells) > 2 and table.grid.cells.shape[1] > 2


def _side(test: Callable[[str], bool], across: list[str], down: list[str]) -> str | None:
    """Where the jobs are, if the machines are on the one side that has two labels like this."""
    on_top, at_left = (sum(map(test, labels)) > 1 for labels in (across, down))
    if on_top == at_left:
        return None
    return ROWS if on_top else COLUMNS


def by_labels(across: list[str], down: list[str], options: TableOptions) -> str | None:
    """Where the jobs are, if labels that name machines or jobs settle it."""
    asked = {
        name.casefold() for name in options.wanted_machines([*across, *down]) if not name.isdigit()
    }
    return (
        _side(lambda label: label.casefold() in asked, across, down)
        or _side(lambda label: bool(meanings.side_of(label)), across, down)
        or _side(meanings.names_a_machine, across, down)
        or _side(meanings.names_a_job, down, across)
        or (COLUMNS if down and meanings.heads_jobs(down[0]) and not across else None)
    )


def by_shape(survey: Survey, across: list[str], down: list[str]) -> str:
    """Where the jobs are, going by which side has two lines of times, or by the corner cell."""
    table = survey.table
    corner = table.titles[0] if down else ""
    columns = range(bool(down), min(len(table.titles), SAMPLE))
    wide = sum(_may_hold_times(survey, column) for column in columns)
    tall = len(table.body) - sum(map(_has_another_role, down))
    if min(wide, tall) < 2 or wide == 2 < tall:
        return ROWS
    by_style = _side(_is_serial, down, across)
    if by_style == ROWS and (across or wide == 2):
        return ROWS
    if meanings.heads_machines(corner):
        return COLUMNS
    if tall == 2 < wide:
        if by_style == COLUMNS or not _may_name_machines(across, corner, down):
            return COLUMNS
    elif _has_jobs_in_rows(table, across, down, tall, wide):
        return ROWS
    raise InputError(
        f"this could be {tall:,} jobs in rows on {wide:,} machines, or {wide:,} jobs in columns on "
        f"{tall:,} machines. Use {option('jobs_in', 'rows')} or {option('jobs_in', 'columns')}."
    )


def _may_hold_times(survey: Survey, column: int) -> bool:
    title = survey.titles[column]
    if meanings.heads_something_else(title) or survey.is_spoken_for(column):
        return False
    if survey.table.has_header and meanings.heads_no_time(title):
        return False
    return any(map(is_number, survey.sample(column)[:20]))


def _has_another_role(label: str) -> bool:
    return meanings.heads_something_else(label) or bool(meanings.role_named(label))


def _may_name_machines(across: list[str], corner: str, down: list[str]) -> bool:
    """Whether titles may be machines'. A corner that says "Job" may head a row or a column."""
    return bool(across) and (meanings.heads_jobs(corner) or not down) and not across[0].isdigit()


def _has_jobs_in_rows(
    table: Table, across: list[str], down: list[str], tall: int, wide: int
) -> bool:
    if not across:
        return table.body.origin == DATA  # a list's items are its jobs
    corner = table.titles[0]
    return not down or meanings.heads_jobs(corner) or tall > wide or bool(corner and wide == 2)


def _is_serial(label: str) -> bool:
    """Whether a label is like A, 7 or H12, as jobs are far more often than machines."""
    return len(label) == 1 or any(map(str.isdigit, label))
