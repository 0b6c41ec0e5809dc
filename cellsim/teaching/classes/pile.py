"""Sorts what a class has handed in by student, and assesses each sheet."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from cellsim.io.platforms.file_names import names_of_the_sender
from cellsim.io.platforms.hand_ins import HandIn
from cellsim.io.platforms.names import Directory
from cellsim.io.tables.grid import Grid
from cellsim.messages.errors import InputError, printable, shorten
from cellsim.messages.wording import counted
from cellsim.teaching.classes.answers import TableGoneError
from cellsim.teaching.classes.assignment_files import HEADING_OF_A_KEY
from cellsim.teaching.classes.class_marks import (
    BLANK,
    DOUBLE,
    DOUBTFUL,
    FOREIGN,
    MARKED,
    MISSING,
    UNREADABLE,
    ClassMarks,
    NamedFile,
    StudentMark,
)
from cellsim.teaching.classes.doubts import doubt_about
from cellsim.teaching.classes.handouts import sheet_id_in
from cellsim.teaching.classes.record import TASKS, Handout, Record
from cellsim.teaching.classes.task import Assessment

_DECIMALS = 4


class Attempt(NamedTuple):
    """A student's sheet that could be assessed."""

    file: str
    assessment: Assessment


class Pile:
    """A sheet is known by the id in it, or else by the student whom its file's name has."""

    def __init__(
        self, record: Record, directory: Directory, is_no_work: Callable[[Sequence[Grid]], bool]
    ) -> None:
        self._is_no_work = is_no_work
        self._task = TASKS[record.task]
        self._directory = directory
        self._handouts = {handout.student: handout for handout in record.handouts}
        self._by_sheet_id = {handout.sheet_id: handout for handout in record.handouts}
        self._attempts: dict[str, list[Attempt]] = {}
        self._set_aside: dict[str, NamedFile] = {}
        self._unreadable_of_nobody = 0
        self._files: list[NamedFile] = []
        self._keys: list[str] = []

    def add(self, hand_in: HandIn) -> None:
        """Assess each sheet in a file, or note why that cannot be done."""
        file = printable(hand_in.name)
        sender = self._directory.find_by_all(names_of_the_sender(file))
        named = sender or self._directory.find_in(file)
        with self._unreadable_if_it_fails(file, named):
            grids = hand_in.grids()
            if self._is_no_work(grids):
                return
            for sheet_id, tabs in _tabs_by_sheet_id(grids).items():
                handout = (
                    self._by_sheet_id.get(sheet_id) if sheet_id else self._handouts.get(named or "")
                )
                if reason := _why_it_is_foreign(sheet_id, handout, sender):
                    self._put_aside(NamedFile(file, FOREIGN, reason), named)
                elif handout:
                    self._add_sheet(file, handout, tabs)

    def _add_sheet(self, file: str, handout: Handout, tabs: Sequence[Grid]) -> None:
        """A tab that is blank, that copies another, or that has only workings is no attempt."""
        assessments: list[Assessment] = []
        without_the_table = []
        if any(
            tab.row(0)[:1] == [f"{HEADING_OF_A_KEY} {handout.student}"] for tab in tabs if len(tab)
        ):
            self._keys.append(file)
        for tab in tabs:
            with self._unreadable_if_it_fails(file, handout.student):
                try:
                    assessment = self._task.assess(handout.exercise, tab)
                except TableGoneError as error:
                    without_the_table.append(str(error))
                    continue
                if assessment not in assessments and self._stands(assessment, file, handout, tab):
                    assessments.append(assessment)
        if len(without_the_table) == len(tabs):
            self._put_aside(NamedFile(file, UNREADABLE, without_the_table[0]), handout.student)
        filled_in = [each for each in assessments if not each.is_blank]
        for assessment in filled_in or assessments:
            self._attempts.setdefault(handout.student, []).append(Attempt(file, assessment))

    def _stands(self, assessment: Assessment, file: str, handout: Handout, tab: Grid) -> bool:
        """Name a sheet whose answers may not all have been read. A 0 for it would be no mark."""
        doubt = doubt_about(assessment, tab, self._task, handout.exercise)
        if doubt and not assessment.score:
            self._put_aside(NamedFile(file, UNREADABLE, doubt), handout.student)
            return False
        if doubt:
            self._files.append(NamedFile(file, DOUBTFUL, doubt))
        return True

    @contextmanager
    def _unreadable_if_it_fails(self, file: str, student: str | None) -> Iterator[None]:
        """Nothing in one file may stop the marking of the others."""
        try:
            yield
        except Exception as error:
            reason = str(error)
            if not isinstance(error, InputError):
                reason = f"cellsim failed on its content ({shorten(repr(error), 80)})."
            self._put_aside(NamedFile(file, UNREADABLE, printable(reason)), student)
            self._unreadable_of_nobody += student is None

    def _put_aside(self, file: NamedFile, student: str | None) -> None:
        self._files.append(file)
        if student:
            self._set_aside[student] = file

    def counting(self) -> dict[str, Attempt]:
        """The attempt that counts, for each student who has one."""
        best = {student: _best_of(attempts) for student, attempts in self._attempts.items()}
        # A blank sheet beside a scan of the answers is no reason for a mark of 0.
        return {
            student: attempt
            for student, attempt in best.items()
            if not (attempt.assessment.is_blank and student in self._set_aside)
        }

    def marks(self) -> ClassMarks:
        """A row for every student who is on the list, or has handed something in."""
        heard_of = {*self._attempts, *self._set_aside}
        counting = self.counting()
        rows = tuple(
            self._row(student, counting.get(student))
            for student, handout in self._handouts.items()
            if handout.is_listed or student in heard_of
        )
        mistakes = Counter(
            mistake
            for attempt in counting.values()
            for mistake in dict.fromkeys(attempt.assessment.mistakes)
        )
        files = sorted([*self._files, *self._doubles()], key=lambda each: each.status)
        return ClassMarks(
            rows, dict(mistakes.most_common()), tuple(files), answer_keys=tuple(self._keys)
        )

    def _row(self, student: str, attempt: Attempt | None) -> StudentMark:
        if attempt is None and student in self._set_aside:
            file, status, reason = self._set_aside[student]
            return StudentMark(student, 0.0, status, file, f"It cannot be marked: {reason}")
        if attempt is None:
            feedback = ["No file has your sheet's id."]
            if count := self._unreadable_of_nobody:
                feedback.append(f"It may be in {counted(count, 'file')} that could not be read.")
            return StudentMark(student, 0.0, MISSING, "", " ".join(feedback))
        file, assessment = attempt
        attempts = self._attempts[student]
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


def _tabs_by_sheet_id(grids: Sequence[Grid]) -> dict[str | None, list[Grid]]:
    """If a file has one id, its tabs without an id have that too. If it has several, none."""
    sheet_ids = list(map(sheet_id_in, grids))
    tabs: dict[str | None, list[Grid]] = {each: [] for each in sheet_ids if each}
    if len(tabs) <= 1:
        return {next(iter(tabs), None): list(grids)}
    for sheet_id, grid in zip(sheet_ids, grids, strict=True):
        if sheet_id:
            tabs[sheet_id].append(grid)
    return tabs


def _why_it_is_foreign(sheet_id: str | None, handout: Handout | None, sender: str | None) -> str:
    """Nothing if the sheet can count for the student of ``handout``."""
    if handout is None:
        return "its sheet is of another assignment." if sheet_id else "it has no sheet's id."
    if sender in (None, handout.student):
        return ""
    return f"it is the sheet of {handout.student}, but {sender} sent it, so it counts for neither."


def _best_of(attempts: Sequence[Attempt]) -> Attempt:
    return max(attempts, key=lambda each: (each.assessment.score, not each.assessment.is_blank))
