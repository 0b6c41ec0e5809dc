"""Writes traces and timetables, with exact times."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import starmap
from pathlib import Path

import numpy as np

from cellsim.io.write.csv_file import as_spreadsheet_text, write_csv
from cellsim.io.write.xlsx_file import TableToWrite, is_xlsx, write_workbook
from cellsim.model.jobs.itineraries import SKIPPED
from cellsim.model.results.timetable import Timetable
from cellsim.model.results.trace import Event, Trace
from cellsim.model.time.clock import Ints, to_text


def write_trace(trace: Trace, path: Path) -> None:
    """Write the events as CSV or, if the path ends in .jsonl, as one JSON object a line."""
    header = Event._fields if trace.parts is None else (*Event._fields, "part")
    if path.suffix.lower() != ".jsonl":
        texts = [*trace.jobs, *(word for step in trace.labels for word in step)]
        write_csv(path, header, _events(trace, as_spreadsheet_text), texts)
        return
    line = '{{"time": {}, "resource": {}, "job": {}, "event": {}'
    line += "}}\n" if trace.parts is None else ', "part": {}}}\n'
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(starmap(line.format, _events(trace, json.dumps)))


def write_timetable(timetable: Timetable, path: Path) -> None:
    """Write a row a part, as CSV or as a workbook."""
    if is_xlsx(path):
        write_workbook(path, [timetable_sheet(timetable)])
        return
    names = list(map(as_spreadsheet_text, timetable.jobs))
    write_csv(path, timetable_header(timetable), timetable_rows(timetable, names), names)


def timetable_header(timetable: Timetable) -> tuple[str, ...]:
    """The titles of a timetable's columns."""
    return (*timetable.names(), *timetable.instants)


def timetable_sheet(timetable: Timetable) -> TableToWrite:
    """The timetable for a workbook, with its instants as numbers."""
    instants = map(timetable.times, timetable.instants)
    rows = zip(*timetable.names().values(), *instants, strict=True)
    return TableToWrite("Timetable", timetable_header(timetable), rows)


def timetable_rows(
    timetable: Timetable, jobs: Iterable[str], blank: str = ""
) -> Iterator[tuple[object, ...]]:
    """The rows as text, with these texts for the jobs' names and for an instant that is skipped."""

    def texts(ticks: Ints) -> Iterator[str]:
        return (blank if each == SKIPPED else to_text(each) for each in ticks.data)

    names = {**timetable.names(), "job": jobs}
    instants = (texts(timetable.ticks[instant]) for instant in timetable.instants)
    return zip(*names.values(), *instants, strict=True)


def _events(trace: Trace, as_text: Callable[[str], str]) -> Iterator[tuple[object, ...]]:
    names = list(map(as_text, (*trace.jobs, "")))
    labels = [(as_text(step.resource), as_text(step.event)) for step in trace.labels]
    rows = zip(map(to_text, trace.ticks.data), trace.positions.data, trace.steps.data, strict=True)
    parts = None if trace.parts is None else np.append(trace.parts, 0).data
    for time, position, step in rows:
        resource, event = labels[step]
        row = time, resource, names[position], event
        yield row if parts is None else (*row, parts[position])
