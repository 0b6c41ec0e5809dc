"""Writes traces and timetables, with exact times."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from cellsim.io.csv_file import as_spreadsheet_text, write_csv
from cellsim.io.xlsx_file import TableToWrite, is_xlsx, write_workbook
from cellsim.model.clock import Ints, to_text, to_units
from cellsim.model.timetable import INSTANTS, Timetable
from cellsim.model.trace import RESOURCE_AND_EVENT, Event, Step, Trace

_LABELS = [RESOURCE_AND_EVENT[step] for step in Step]


def write_trace(trace: Trace, path: Path) -> None:
    """Write the events as CSV or, if the path ends in .jsonl, as one JSON object a line."""
    if path.suffix.lower() != ".jsonl":
        names = list(map(as_spreadsheet_text, trace.jobs))
        write_csv(path, Event._fields, _events(trace, names), names)
        return
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(
            f'{{"time": {time}, "resource": "{resource}", "job": {job}, "event": "{event}"}}\n'
            for time, resource, job, event in _events(trace, list(map(json.dumps, trace.jobs)))
        )


def write_timetable(timetable: Timetable, path: Path) -> None:
    """Write a row a job, as CSV or as a workbook."""
    if is_xlsx(path):
        write_workbook(path, [timetable_sheet(timetable)])
        return
    names = list(map(as_spreadsheet_text, timetable.jobs))
    write_csv(path, ("job", *INSTANTS), timetable_rows(timetable, names), names)


def timetable_sheet(timetable: Timetable) -> TableToWrite:
    """The timetable for a workbook, with its instants as numbers."""
    instants = (map(to_units, timetable.ticks[instant].data) for instant in INSTANTS)
    rows = zip(timetable.jobs, *instants, strict=True)
    return TableToWrite("Timetable", ("job", *INSTANTS), rows)


def timetable_rows(timetable: Timetable, names: Iterable[str]) -> Iterator[tuple[str, ...]]:
    """Each job's name and six instants as text."""
    return zip(names, *(_texts(timetable.ticks[instant]) for instant in INSTANTS), strict=True)


def _events(trace: Trace, names: Sequence[str]) -> Iterator[tuple[str, str, str, str]]:
    rows = zip(_texts(trace.ticks), trace.positions.data, trace.steps.data, strict=True)
    for time, position, step in rows:
        resource, event = _LABELS[step]
        yield time, resource, names[position], event


def _texts(ticks: Ints) -> Iterator[str]:
    return map(to_text, ticks.data)
