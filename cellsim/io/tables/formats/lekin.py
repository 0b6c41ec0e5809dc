"""A LEKIN .job file to a grid with a row for each operation."""

import re

from cellsim.io.tables.grid import Grid
from cellsim.messages.errors import InputError, shorten

_OF_THE_JOB = ("release", "due", "weight")
_HEADER = ["Job", "Step", "Machine", "Time", *_OF_THE_JOB]


def is_lekin(text: str) -> bool:
    """Whether the text has LEKIN's lines for a job and an operation."""
    return all(re.search(rf"(?im)^[ \t]*{key}:", text[:10_000]) for key in ("Job", "Oper"))


def grid_from_lekin(text: str) -> Grid:
    """Read the jobs. Each operation's row keeps the number of its line."""
    jobs: list[tuple[int, dict[str, str], list[tuple[int, list[str]]]]] = []
    statuses = set()
    notes = []
    for number, line in enumerate(text.split("\n"), 1):
        key, _, value = (part.strip() for part in line.partition(":"))
        key = key.casefold()
        if key == "job":
            jobs.append((number, {key: value}, []))
        elif key in ("oper", *_OF_THE_JOB) and not jobs:
            raise InputError(f"line {number} stands before the first line 'Job:'.")
        elif key == "oper":
            fields = [field.strip() for field in value.split(";")]
            if len(fields) < 2:
                raise InputError(f"line {number} is {shorten(value)!r}, not machine;time;status.")
            jobs[-1][2].append((number, fields[:2]))
            statuses.update(fields[2:3])
        elif key in _OF_THE_JOB:
            jobs[-1][1][key] = value
        elif key not in ("", "shop", "rgb", "comment"):
            notes.append(f"skipped line {number}")
    rows = [(0, _HEADER)]
    for number, job, operations in jobs:
        if not operations:
            raise InputError(f"line {number}: job {shorten(job['job'])!r} has no line 'Oper:'.")
        for step, (at, operation) in enumerate(operations, 1):
            dates = [job.get(key, "") for key in _OF_THE_JOB]
            rows.append((at, [job["job"], str(step), *operation, *dates]))
    if len(statuses) > 1:
        notes.append("left aside each operation's status, whose set-ups are in another file")
    return Grid.of(rows, ";").noting(*notes)
