"""Turns whatever a user names as a timetable into one that can be graded."""

import os
from collections.abc import Collection
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from cellsim.io.file_content import content_of_any, file_behind, label_of
from cellsim.io.tables.formats.containers import (
    sheet_named,
    sheet_with_numbers,
    sheets_in,
    whole_grid,
)
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.reader import say_how_it_was_read
from cellsim.io.timetables.event_log import events_in_lines, folded_if_a_log
from cellsim.io.timetables.timetable_rows import read_submission
from cellsim.messages.errors import SPELLING, naming, options_spelt
from cellsim.model.results.submission import Submission
from cellsim.model.results.timetable import Timetable
from cellsim.model.results.trace import Trace
from cellsim.model.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

TimetableSource: TypeAlias = (
    "Timetable | Trace | str | os.PathLike[str] | IO[Any] | Collection[Any] | pd.DataFrame"
)


def load_submission(
    source: TimetableSource,
    scenario: Scenario,
    sheet: str | int | None,
    decimal: str | None,
    encoding: str | None,
) -> Submission:
    """Read a timetable of this scenario's jobs."""
    path = file_behind(source)
    label = "the timetable" if path is None else label_of(path)
    spell = SPELLING.get()
    with (
        naming(label, if_unfit="Give a table with a row for each job, and its instants."),
        options_spelt(lambda keyword, value: spell(f"timetable_{keyword}", value)),
    ):
        options = TableOptions.checked({"decimal": decimal})
        data, notes = content_of_any(source, path, encoding)
        if isinstance(data, Timetable | Trace):
            data = list(data)
        if isinstance(data, str):
            data = events_in_lines(data) or data
        sheets = sheets_in(data, options, "timetable")
        chosen = sheet_with_numbers(sheets) if sheet is None else sheet_named(sheets, sheet)
        grid = folded_if_a_log(whole_grid(chosen, sheets, notes), scenario.book.has_lots)
        submission = read_submission(grid, scenario, decimal)
    if submission.notes:
        say_how_it_was_read(label, submission.notes)
    return submission
