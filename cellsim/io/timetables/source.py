"""Turns whatever a user names as a timetable into one that can be graded."""

import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from cellsim.io.file_content import content_of, label_of
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.reader import read_grid, say_how_it_was_read
from cellsim.io.timetables.event_log import events_in_lines, folded_if_a_log
from cellsim.io.timetables.timetable_rows import read_submission
from cellsim.messages.errors import SPELLING, naming, options_spelt, printable
from cellsim.model.scenario import Scenario
from cellsim.model.submission import Submission
from cellsim.model.timetable import Timetable
from cellsim.model.trace import Trace

if TYPE_CHECKING:
    import pandas as pd

TimetableSource: TypeAlias = (
    "Timetable | Trace | str | os.PathLike[str] | Collection[Any] | pd.DataFrame"
)


def load_submission(
    source: TimetableSource,
    scenario: Scenario,
    sheet: str | int | None,
    decimal: str | None,
    encoding: str | None,
) -> Submission:
    """Read a timetable of this scenario's jobs."""
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    label = "the timetable" if path is None else label_of(path)
    remarks: list[str] = []
    spell = SPELLING.get()
    with naming(label), options_spelt(lambda keyword, value: spell(f"timetable_{keyword}", value)):
        options = TableOptions(sheet=sheet, decimal=decimal, encoding=encoding)
        content: object = source
        if isinstance(source, Timetable | Trace):
            content = list(source)
        if path is not None:
            content = content_of(path, options, remarks)
        if isinstance(content, str):
            content = events_in_lines(content) or content
        grid = read_grid(content, options, remarks, "timetable")
        grid = folded_if_a_log(grid, scenario.book.has_lots, remarks)
        submission = read_submission(grid, scenario, decimal, remarks)
    if remarks:
        say_how_it_was_read(label, remarks)
    return replace(submission, notes=tuple(map(printable, remarks)))
