"""Sets a class a task, with another cell for each student."""

import os
import secrets
from pathlib import Path

from cellsim.io.roster import read_roster
from cellsim.io.write.output_files import check_targets, write_all
from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.limits import check_seed
from cellsim.teaching.classes.assignment import Assignment
from cellsim.teaching.classes.assignment_files import writers_of
from cellsim.teaching.classes.handouts import with_students
from cellsim.teaching.classes.record import (
    RECORD_FILE,
    TASKS,
    Record,
    read_record,
)


def assign(
    roster: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    task: str = "timetable",
    seed: int | None = None,
    labs: bool = False,
    column: str | int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Assignment:
    """Write a sheet and its key for each student. Each has another cell of like difficulty.

    Parameters
    ----------
    roster
        The class list: a workbook, a CSV file, or a text file with an id on each line.
    folder
        Gets ``students/ID.xlsx``, ``keys/ID.xlsx``, and the file that ``mark`` needs.
    task
        ``"timetable"``, ``"sequence"`` or ``"pallets"``.
    seed
        With the same seed a student gets the same cell, whoever else is in the list.
    labs
        Also write each student's cell as a page, ``labs/ID.html``.
    column, sheet, encoding
        The list's column with the ids and its sheet, each by name or number; and its encoding.

    Returns
    -------
    Assignment
        What was set.

    Raises
    ------
    InputError
        If a student has no id or another's, or if the folder holds another assignment.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("class.txt").write_text("s001\\ns002\\n")
    >>> cellsim.assign("class.txt", "week-1", seed=7).students
    ('s001', 's002')
    """
    if task not in TASKS:
        raise InputError(
            f"there is no task {shorten(repr(task))}.{did_you_mean(str(task), TASKS)} "
            f"The choices are {', '.join(TASKS)}."
        )
    check_seed(seed)
    folder = Path(folder)
    students, notes = read_roster(Path(roster), column, sheet, encoding)
    earlier = read_record(folder) if (folder / RECORD_FILE).exists() else None
    if seed is None:
        seed = earlier.seed if earlier else secrets.randbelow(10**9)
    record = with_students(students, earlier or Record(task, int(seed), []))
    if (record.task, record.seed) != (task, seed):
        raise InputError(
            f"{folder} holds the task {record.task} with seed {record.seed}, which could no longer "
            "be marked if it were replaced. Write to another folder."
        )
    earlier_count = len(earlier.handouts) if earlier else 0
    writers = writers_of(record, earlier_count, folder, labs)
    check_targets(writers, [Path(roster)])
    write_all(writers)
    everyone = tuple(handout.student for handout in record.handouts)
    added = everyone[earlier_count:] if earlier else None
    return Assignment(folder, task, record.seed, everyone, labs, notes, added)
