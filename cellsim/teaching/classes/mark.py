"""Marks what a class has handed in."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cellsim.io.platforms.hand_ins import HandIn, hand_ins_at
from cellsim.io.tables.grid import Grid
from cellsim.io.write.output_files import planned_paths, write_all
from cellsim.messages.errors import InputError, printable, shorten
from cellsim.messages.wording import counted
from cellsim.teaching.classes.class_marks import (
    BLANK,
    DOUBLE,
    FOREIGN,
    MARKED,
    MISSING,
    UNREADABLE,
    ClassMarks,
    NamedFile,
    StudentMark,
    are_marks,
    write_marks,
)
from cellsim.teaching.classes.handouts import SHEET_ID
from cellsim.teaching.classes.record import TASKS, Record, read_record
from cellsim.teaching.classes.task import Assessment

_DECIMALS = 4


class _Attempt(NamedTuple):
    """A student's sheet that could be assessed."""

    file: str
    assessment: Assessment


def mark(
    folder: str | os.PathLike[str],
    hand_ins: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
) -> ClassMarks:
    """Mark the sheets of an assignment. Each is known by the id inside it, and not by its name.

    Parameters
    ----------
    folder
        The folder that ``assign`` wrote.
    hand_ins
        A folder or a zip with the students' files.
    output
        A csv or xlsx file for the marks.

    Returns
    -------
    ClassMarks
        A row for every student. A missing, double, foreign or unreadable file raises nothing.

    Raises
    ------
    InputError
        If the assignment or the hand-ins are not there, or the marks cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("class.txt").write_text("s001\\ns002\\n")
    >>> _ = cellsim.assign("class.txt", "week-2", seed=7)
    >>> [row.score for row in cellsim.mark("week-2", "week-2/keys").rows]
    [1.0, 1.0]
    """
    record = read_record(Path(folder))
    source = Path(hand_ins)
    paths = planned_paths({"marks": output}, {"marks": (".csv", ".xlsx")}, [source])
    for path in paths.values():
        _check_replaces_no_work(path, [source, Path(folder)])
    pile = _Pile(record)
    for hand_in in hand_ins_at(source):
        pile.add(hand_in)
    marks = pile.marks()
    write_all({path: partial(write_marks, marks) for path in paths.values()})
    return marks


def _check_replaces_no_work(target: Path, folders: Sequence[Path]) -> None:
    """Marks replace no sheet. Among the hand-ins and the assignment's files, only earlier marks."""
    real = target.resolve()
    if not real.exists():
        return
    grids = []
    with suppress(InputError):
        grids = HandIn.of_file(target.name, real).grids()
    if are_marks(grids):
        return
    if any(real.is_relative_to(folder.resolve()) for folder in folders):
        raise InputError(f"{target} is an input of this run. Write to another file.")
    if any(map(_ids_in, grids)):
        raise InputError(f"{target} is a student's sheet or its key. Write to another file.")


class _Pile:
    """Sorts the hand-ins by student."""

    def __init__(self, record: Record) -> None:
        self._assess = TASKS[record.task].assess
        self._handouts = {handout.sheet_id: handout for handout in record.handouts}
        self._attempts: dict[str, list[_Attempt]] = {}
        self._unreadable: dict[str, NamedFile] = {}
        self._unreadable_of_nobody = 0
        self._files: list[NamedFile] = []

    def add(self, hand_in: HandIn) -> None:
        """Assess each sheet in a file that has an id, or note why there is none."""
        file = printable(hand_in.name)
        with self._unreadable_if_it_fails(file, self._students_named_in(file)):
            grids = hand_in.grids()
            if are_marks(grids):
                return
            sheets = [(sheet_id, grid) for grid in grids for sheet_id in _ids_in(grid)]
            if not sheets:
                self._files.append(NamedFile(file, FOREIGN, "it has no sheet's id."))
            for sheet_id, grid in sheets:
                self._add_sheet(file, sheet_id, grid)

    def _add_sheet(self, file: str, sheet_id: str, grid: Grid) -> None:
        if sheet_id not in self._handouts:
            self._files.append(NamedFile(file, FOREIGN, "its sheet is of another assignment."))
            return
        student, _, exercise, *_ = self._handouts[sheet_id]
        with self._unreadable_if_it_fails(file, [student]):
            attempt = _Attempt(file, self._assess(exercise, grid))
            self._attempts.setdefault(student, []).append(attempt)

    @contextmanager
    def _unreadable_if_it_fails(self, file: str, students: Sequence[str]) -> Iterator[None]:
        """Nothing in one file may stop the marking of the others. ``students`` may own it."""
        try:
            yield
        except Exception as error:
            reason = str(error)
            if not isinstance(error, InputError):
                reason = f"cellsim failed on its content ({shorten(repr(error), 80)})."
            unreadable = NamedFile(file, UNREADABLE, printable(reason))
            self._files.append(unreadable)
            if len(students) == 1:
                self._unreadable[students[0]] = unreadable
            else:
                self._unreadable_of_nobody += 1

    def _students_named_in(self, file: str) -> list[str]:
        students = (handout.student for handout in self._handouts.values())
        return [
            student
            for student in students
            if student.casefold() in file.casefold()
            and re.search(rf"(?i)(?<![^\W_]){re.escape(student)}(?![^\W_])", file)
        ]

    def marks(self) -> ClassMarks:
        """A row for every student, whether or not anything was handed in."""
        rows = tuple(
            self._row(handout.student)
            for handout in self._handouts.values()
            if handout.is_listed or handout.student in self._attempts | self._unreadable
        )
        counting = map(_best_of, self._attempts.values())
        mistakes = Counter(
            mistake for each in counting for mistake in dict.fromkeys(each.assessment.mistakes)
        )
        files = sorted([*self._files, *self._doubles()], key=lambda each: each.status)
        return ClassMarks(rows, dict(mistakes.most_common()), tuple(files))

    def _row(self, student: str) -> StudentMark:
        attempts = self._attempts.get(student)
        if not attempts and student in self._unreadable:
            file, _, reason = self._unreadable[student]
            return StudentMark(student, 0.0, UNREADABLE, file, f"It cannot be marked: {reason}")
        if not attempts:
            feedback = ["No file has your sheet's id."]
            if count := self._unreadable_of_nobody:
                feedback.append(f"It may be in {counted(count, 'file')} that could not be read.")
            return StudentMark(student, 0.0, MISSING, "", " ".join(feedback))
        file, assessment = _best_of(attempts)
        status = BLANK if assessment.is_blank else MARKED
        feedback = list(assessment.feedback)
        if len(attempts) > 1:
            status = DOUBLE
            feedback.append(f"Your sheet came {len(attempts)} times, and the best one counts.")
        score = round(float(assessment.score), _DECIMALS)
        return StudentMark(student, score, status, file, " ".join(feedback))

    def _doubles(self) -> Iterator[NamedFile]:
        for student, attempts in self._attempts.items():
            if len(attempts) == 1:
                continue
            for attempt in attempts:
                outcome = "counts" if attempt is _best_of(attempts) else "does not count"
                reason = f"the sheet of {student}; its {attempt.assessment.score:.2f} {outcome}."
                yield NamedFile(attempt.file, DOUBLE, reason)


def _ids_in(grid: Grid) -> list[str]:
    """The first id on a sheet, if it has one."""
    return SHEET_ID.findall(" ".join(grid.cells.ravel().tolist()))[:1]


def _best_of(attempts: Sequence[_Attempt]) -> _Attempt:
    return max(attempts, key=lambda each: (each.assessment.score, not each.assessment.is_blank))
