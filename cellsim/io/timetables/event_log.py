"""Folds an event log into a timetable: from a row an event to a row a part."""

import json
from collections import Counter

import numpy as np

from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import InputError, shorten, some_of
from cellsim.model.results.timetable import SHOWN, STEP_OF_INSTANT
from cellsim.model.results.trace import NUMBER_OF, OF_EVERY_PART, STEPS, Event

_STEP_OF_EVENT = {(name.casefold(), event): step for (name, event), step in NUMBER_OF.items()}
_INSTANT_OF_STEP = {step: name for name, step in STEP_OF_INSTANT.items() if step in OF_EVERY_PART}
_INSTANT_OF_STEP |= {STEP_OF_INSTANT[name]: name for name in SHOWN}


def events_in_lines(text: str) -> list[object] | None:
    """The objects of a log in JSON Lines; None if the text is something else."""
    first_line = text.lstrip().partition("\n")[0].strip()
    if not (first_line.startswith("{") and first_line.endswith("}") and '"event"' in first_line):
        return None
    events = []
    for number, line in enumerate(text.split("\n"), start=1):
        try:
            events += [json.loads(line)] if line.strip() else []
        except (ValueError, RecursionError):
            raise InputError(
                f"line {number} is no JSON object: {shorten(line.strip())!r}."
            ) from None
    return events


_Part = tuple[str, int]  # its job's name, and its number within the job


def folded_if_a_log(grid: Grid, has_lots: bool) -> Grid:
    """The timetable of an event log. Any other grid comes back as it is."""
    if (log := _as_a_log(grid)) is None:
        return grid
    times, first_rows, unknown = _gathered(log, has_lots)
    found = {instant: by_part for instant, by_part in times.items() if by_part}
    if not found:
        known = [f"{STEPS[step].resource} {STEPS[step].event}" for step in _INSTANT_OF_STEP]
        raise InputError(f"no event marks an instant. Those that do are {', '.join(known)}.")
    notes = [f"left aside the events {some_of(unknown)}"] if unknown else []
    # Parts never overtake, so any instant that all of them have gives their sequence.
    parts = list(dict.fromkeys([*max(found.values(), key=len), *first_rows]))
    rows = [[part[0], *(by_part.get(part, "") for by_part in found.values())] for part in parts]
    lines = log.row_numbers[[first_rows[part] for part in parts]]
    cells = np.array([["job", *found], *rows], dtype=object)
    folded = Grid(cells, np.append(0, lines), np.arange(1, len(found) + 2), log.origin)
    return folded.noting(*grid.notes, *notes)


def _gathered(
    log: Grid, has_lots: bool
) -> tuple[dict[str, dict[_Part, str]], dict[_Part, int], list[str]]:
    """Each instant's times by part, each part's first row, and the events that are not known."""
    times: dict[str, dict[_Part, str]] = {instant: {} for instant in _INSTANT_OF_STEP.values()}
    first_rows: dict[_Part, int] = {}
    seen: Counter[tuple[str, str]] = Counter()
    unknown: dict[str, None] = {}
    for row, (time, resource, job, event) in enumerate(log.cells.tolist()):
        step = _STEP_OF_EVENT.get((resource.casefold(), event.casefold()))
        if step is None:
            unknown[f"{resource} {event}".strip()] = None
        elif instant := _INSTANT_OF_STEP.get(step):
            if not is_number(time):
                raise InputError(
                    f"{log.place(row, 0)}: the time is {shorten(time)!r}, not a number."
                )
            if seen[job, instant] and not has_lots:
                raise InputError(
                    f"{log.place(row)}: job {shorten(job)!r} has {resource} {event} twice."
                )
            part = job, seen[job, instant]
            seen[job, instant] += 1
            times[instant][part] = time
            first_rows.setdefault(part, row)
    return times, first_rows, list(unknown)


def _as_a_log(grid: Grid) -> Grid | None:
    """The columns time, resource, job and event, without their titles; None if it has no such."""
    for way in (grid, grid.transposed()):
        for row in range(min(len(way), 30)):
            titles = [cell.casefold().partition(" (")[0] for cell in way.cells[row, :SAMPLE]]
            if set(Event._fields) <= set(titles):
                columns = np.array([titles.index(title) for title in Event._fields])
                return way.rows(slice(row + 1, None)).columns(columns)
    if len(grid) and grid.cells.shape[1] == len(Event._fields):
        _, resource, _, event = grid.cells[0]
        if (resource.casefold(), event.casefold()) in _STEP_OF_EVENT:
            return grid
    return None
