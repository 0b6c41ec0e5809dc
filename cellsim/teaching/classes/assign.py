"""Sets a class a task, with another cell for each student."""

import hashlib
import os
import re
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from cellsim.experiments.run import run
from cellsim.io.roster import read_roster
from cellsim.io.write.output_files import check_targets, write_all
from cellsim.messages.errors import InputError, did_you_mean, shorten, some_of, without_notices
from cellsim.messages.wording import counted
from cellsim.model.limits import check_seed
from cellsim.report.text.layout import labelled, paragraph
from cellsim.teaching.classes.record import (
    RECORD_FILE,
    TASKS,
    Handout,
    Record,
    read_record,
    write_record,
)
from cellsim.teaching.classes.task import Design, Exercise
from cellsim.teaching.sheet_file import write_sheet

# Without vowels an id spells no word, and without digits a spreadsheet leaves it as it is.
_LETTERS_OF_AN_ID = "BCDFGHJKLMNPQRST"
SHEET_ID = re.compile(rf"\bCELL(?:-[{_LETTERS_OF_AN_ID}]{{4}}){{3}}\b")
_UNFIT_FOR_A_FILE_NAME = re.compile(
    r'(?i)[<>:"/\\|?*]|^[.]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:[.]|$))'
)

_Writers = dict[Path, Callable[[Path], None]]


@dataclass(frozen=True, repr=False)
class Assignment:
    """A task that has been set. ``print(assignment)`` says what to hand out.

    Attributes
    ----------
    folder, task, seed
        Where it is, which kind of task it has, and the seed that gives the same cells again.
    students
        Their ids, in the order of the list.
    has_labs
        Whether each student has a page too.
    notes
        How the list was read.
    added
        If the folder held this assignment already, the students who are new in it. Otherwise None.
    """

    folder: Path
    task: str
    seed: int
    students: tuple[str, ...]
    has_labs: bool
    notes: tuple[str, ...]
    added: tuple[str, ...] | None = None

    def __repr__(self) -> str:
        folder = self.folder
        rows = [
            ("Task", f"{self.task}, with seed {self.seed}"),
            ("Class", f"{counted(len(self.students), 'student')}: {some_of(self.students, 4)}"),
            ("Read as", "; ".join(self.notes)),
            ("Hand out", f"each student's own sheet in {folder / 'students'}"),
            ("Keep", f"{folder / 'keys'}, and {folder / RECORD_FILE} for cellsim mark"),
        ]
        warning = (
            "No sheet shows the seed, but a student who has cellsim can still work out a key from "
            "the sheet's own numbers. Where the marks count, have the work done under supervision."
        )
        if self.added is not None:
            rows.insert(2, ("Added", f"{some_of(self.added) or 'nobody'}; no sheet was replaced"))
        if self.has_labs:
            rows.insert(-1, ("For practice", f"each student's own page in {folder / 'labs'}"))
            warning += " A page works out its cell too, so hand the pages out after the deadline."
        return f"{labelled(rows)}\n\n{paragraph(warning)}"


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
    record = _record_for(students, earlier or Record(task, int(seed), []))
    if (record.task, record.seed) != (task, seed):
        raise InputError(
            f"{folder} holds the task {record.task} with seed {record.seed}, which could no longer "
            "be marked if it were replaced. Write to another folder."
        )
    earlier_count = len(earlier.handouts) if earlier else 0
    writers = _writers(record, earlier_count, folder, labs)
    check_targets(writers, [Path(roster)])
    write_all(writers)
    everyone = tuple(handout.student for handout in record.handouts)
    added = everyone[earlier_count:] if earlier else None
    return Assignment(folder, task, record.seed, everyone, labs, notes, added)


def _record_for(students: Sequence[str], earlier: Record) -> Record:
    """Add the students who have no sheet yet. Sheets that were handed out stay as they are."""
    handouts = list(earlier.handouts)
    known = {handout.student.casefold() for handout in handouts}
    taken = {repr(handout.exercise) for handout in handouts}
    for student in students:
        if student.casefold() in known:
            continue
        digest = hashlib.sha256(f"{earlier.seed} {earlier.task} {student}".encode()).digest()
        rng = np.random.default_rng(list(digest[:16]))
        while repr(exercise := TASKS[earlier.task].new_exercise(Design(), rng)) in taken:
            pass
        taken.add(repr(exercise))
        handouts.append(Handout(student, _sheet_id(digest, exercise), exercise))
    return earlier._replace(handouts=handouts)


def _sheet_id(secret: bytes, exercise: Exercise) -> str:
    """Another cell has another id, so that no sheet is ever marked against the wrong numbers."""
    digest = hashlib.sha256(secret + repr(exercise).encode()).digest()
    letters = "".join(_LETTERS_OF_AN_ID[byte % len(_LETTERS_OF_AN_ID)] for byte in digest)
    return f"CELL-{letters[:4]}-{letters[4:8]}-{letters[8:12]}"


def _writers(record: Record, earlier_count: int, folder: Path, labs: bool) -> _Writers:
    """What is still to be written. A file that is there may hold notes or answers, so it stays.

    The first ``earlier_count`` students were in the assignment before.
    """
    writers: _Writers = {}
    for number, (handout, stem) in enumerate(zip(record.handouts, _stems(record), strict=True)):
        write = partial(_write_handout, record.task, handout)
        files: _Writers = {
            folder / "students" / f"{stem}.xlsx": partial(write, answers=False),
            folder / "keys" / f"{stem}.xlsx": partial(write, answers=True),
        }
        if labs:
            files[folder / "labs" / f"{stem}.html"] = partial(_write_lab, handout)
        for path, writer in files.items():
            if not os.path.lexists(path):
                writers[path] = writer
            elif number >= earlier_count:
                raise InputError(
                    f"{path} is there already, but is no sheet of {folder / RECORD_FILE}. "
                    "Move it away, or write to another folder."
                )
    if len(record.handouts) > earlier_count:
        writers[folder / RECORD_FILE] = partial(write_record, record)
    return writers


def _stems(record: Record) -> list[str]:
    """Each student's file name, without its ending."""
    stems = []
    owners: dict[str, str] = {}
    for handout in record.handouts:
        stem = _UNFIT_FOR_A_FILE_NAME.sub("_", handout.student)
        owner = owners.setdefault(stem.casefold(), handout.student)
        if owner != handout.student:
            raise InputError(
                f"the ids {owner!r} and {handout.student!r} give the same file name. Change one."
            )
        stems.append(stem)
    return stems


def _write_handout(task: str, handout: Handout, path: Path, answers: bool) -> None:
    content = TASKS[task].sheet(handout.exercise, answers)
    id_line = f"This is sheet {handout.sheet_id}. Leave this line in: it says whose sheet this is."
    heading = f"{'Answer key' if answers else 'Worksheet'} for {handout.student}"
    write_sheet(path, heading, content._replace(lines=[id_line, *content.lines]))


def _write_lab(handout: Handout, path: Path) -> None:
    cell = handout.exercise.cell.replace(name=f"The cell of {handout.student}")
    with without_notices():
        run(cell, "given").animate(path, hide_best=True)
