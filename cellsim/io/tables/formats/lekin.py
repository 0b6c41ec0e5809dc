"""A LEKIN .job file to a grid with a row for each operation."""

import re
from typing import NamedTuple

from cellsim.io.tables.grid import Grid
from cellsim.messages.errors import InputError, shorten

_OF_THE_JOB = ("release", "due", "weight")
_HEADER = ["Job", "Step", "Machine", "Time", *_OF_THE_JOB]


def is_lekin(text: str) -> bool:
    """Whether the text has LEKIN's lines for a job and an operation."""
    return all(re.search(rf"(?im)^[ \t]*{key}:", text[:10_000]) for key in ("Job", "Oper"))


class _LekinJob(NamedTuple):
    """A job's line, its keys, and for each operation its line and its fields."""

    line: int
    keys: dict[str, str]
    operations: list[tuple[int, list[str]]]


def grid_from_lekin(text: str) -> Grid:
    """Read the jobs. Each operation's row keeps the number of its line."""
    jobs, notes = _jobs_in(text)
    rows = [(0, _HEADER)]
    statuses = set()
    for number, keys, operations in jobs:
        if not operations:
            raise InputError(f"line {number}: job {shorten(keys['job'])!r} has no line 'Oper:'.")
        dates = [keys.get(key, "") for key in _OF_THE_JOB]
        for step, (at, fields) in enumerate(operations, 1):
            rows.append((at, [keys["job"], str(step), *fields[:2], *dates]))
            statuses.update(fields[2:3])
    if len(statuses) > 1:
        notes.append("left aside each operation's status, whose set-ups are in another file")
    return Grid.of(rows, ";").noting(*notes)


def _jobs_in(text: str) -> tuple[list[_LekinJob], list[str]]:
    jobs: list[_LekinJob] = []
    notes = []
    for number, line in enumerate(text.split("\n"), 1):
        key, _, value = (part.strip() for part in line.partition(":"))
        key = key.casefold()
        if key == "job":
            jobs.append(_LekinJob(number, {key: value}, []))
        elif key in ("oper", *_OF_THE_JOB) and not jobs:
            raise InputError(f"line {number} stands before the first line 'Job:'.")
        elif key == "oper":
            fields = [field.strip() for field in value.split(";")]
            if len(fields) < 2:
                raise InputError(f"line {number} is {shorten(value)!r}, not machine;time;status.")
            jobs[-1].operations.append((number, fields))
        elif key in _OF_THE_JOB:
            jobs[-1].keys[key] = value
        elif key not in ("", "shop", "rgb", "comment"):
            notes.append(f"skipped line {number}")
    return jobs, notes
