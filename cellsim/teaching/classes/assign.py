"""Sets a class a task, with another cell for each student."""

import os
import secrets
from collections import Counter
from collections.abc import Mapping
from itertools import chain
from pathlib import Path

from cellsim.io.platforms.roster import read_roster
from cellsim.io.sources import Source
from cellsim.io.write.output_files import check_targets, write_all
from cellsim.messages.errors import InputError, did_you_mean, option, shorten
from cellsim.messages.wording import counted
from cellsim.model.limits import check_seed
from cellsim.teaching.classes.assignment import Assignment
from cellsim.teaching.classes.assignment_files import (
    SITTING_FILE,
    writers_of,
    writers_of_pdfs,
    writers_of_the_zip,
)
from cellsim.teaching.classes.design import design_for, design_in_words
from cellsim.teaching.classes.handouts import with_students
from cellsim.teaching.classes.record import RECORD_FILE, TASKS, Record, read_record
from cellsim.teaching.classes.task import Design


def assign(
    roster: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    task: str = "timetable",
    seed: int | None = None,
    jobs: int | None = None,
    changes: Mapping[str, object] | None = None,
    like: "Source | None" = None,
    labs: bool = False,
    pdf: bool = False,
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
        Gets ``students/ID.xlsx``, ``students.zip``, ``keys/ID.xlsx``, and the file that ``mark``
        needs.
    task
        ``"timetable"``, ``"sequence"`` or ``"pallets"``.
    seed
        With the same seed a student gets the same cell, whoever else is in the list.
    jobs
        How many jobs a timetable (4 to 20) or a sequence (4 to 8) has; 7 if not given.
    changes
        Settings of every student's cell, such as ``{"buffers.ba": 0}``: the buffers, the AGV's
        count, dispatch and trips, the pallets, and the stations' times.
    like
        A scenario, as ``load`` takes it. The cells get its settings, its number of jobs, and times
        in the range of its own.
    labs
        Also write each student's cell as a page, ``labs/ID.html``.
    pdf
        Also write all the sheets for print, as ``sitting.pdf``, and their keys as ``keys.pdf``.
    column, sheet, encoding
        The list's column with the ids and its sheet, each by name or number; and its encoding.

    Returns
    -------
    Assignment
        What was set.

    Raises
    ------
    InputError
        If a student has no id or another's, if the task cannot have such cells, or if the folder
        holds another assignment.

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
    design, cautions = _design_of(task, jobs, changes or {}, like)
    record = with_students(students, _record_to_add_to(earlier, task, seed, design, folder))
    writers = writers_of(record, earlier, folder, labs)
    if pdf:
        writers |= writers_of_pdfs(record, folder)
    elif earlier and record.listed != earlier.listed and (folder / SITTING_FILE).exists():
        cautions.append(f"{SITTING_FILE} is of the earlier list. {option('pdf')} writes it anew.")
    zip_writers = writers_of_the_zip(record, folder)
    check_targets(writers | zip_writers, [Path(roster)])
    write_all(writers)
    write_all(zip_writers)  # only now are its sheets there
    return Assignment(
        folder,
        task,
        record.seed,
        record.listed,
        labs,
        notes,
        added=_listed_only_in(record, earlier) if earlier else None,
        removed=_listed_only_in(earlier, record) if earlier else (),
        cells=design_in_words(record.design) if TASKS[task].job_counts else "",
        cautions=(*cautions, *_weaknesses(record)),
        has_zip=bool(zip_writers),
        has_pdf=pdf,
    )


def _listed_only_in(one: Record, other: Record) -> tuple[str, ...]:
    others = set(other.listed)
    return tuple(student for student in one.listed if student not in others)


def _design_of(
    task: str, jobs: int | None, changes: Mapping[str, object], like: "Source | None"
) -> tuple[Design | None, list[str]]:
    """The design that is asked for, if any is, and sentences on what it leaves out."""
    if jobs is None and not changes and like is None:
        return None, []
    if not TASKS[task].job_counts:
        options = f"{option('jobs')}, {option('changes')} and {option('like')}"
        raise InputError(f"{options} are for a timetable or a sequence, and not for {task}.")
    return design_for(TASKS[task].job_counts, jobs, changes, like)


def _record_to_add_to(
    earlier: Record | None, task: str, seed: int | None, design: Design | None, folder: Path
) -> Record:
    """A seed or a design that is not given is that of the assignment in the folder."""
    if earlier is None:
        seed = secrets.randbelow(10**9) if seed is None else int(seed)
        return Record(task, seed, design=design or Design())
    is_the_same = seed in (None, earlier.seed) and design in (None, earlier.design)
    if task == earlier.task and is_the_same:
        return earlier
    cells = f" ({design_in_words(earlier.design)})" if TASKS[earlier.task].job_counts else ""
    raise InputError(
        f"{folder} holds the task {earlier.task} with seed {earlier.seed}{cells}, which could no "
        "longer be marked if it were replaced. Write to another folder."
    )


def _weaknesses(record: Record) -> list[str]:
    if record.design == Design():
        return []
    exercises = [handout.exercise for handout in record.handouts]
    counts = Counter(chain.from_iterable(map(TASKS[record.task].weaknesses, exercises)))
    cells = counted(len(exercises), "cell")
    return [f"In {count} of {cells}, {weakness}." for weakness, count in counts.items()]
