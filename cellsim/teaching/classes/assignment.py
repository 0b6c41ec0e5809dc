"""A task that has been set, and what the lecturer is told about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cellsim.messages.errors import some_of
from cellsim.messages.wording import counted
from cellsim.report.text.layout import labelled, paragraph
from cellsim.teaching.classes.assignment_files import KEYS_FILE, SITTING_FILE, ZIP_FILE
from cellsim.teaching.classes.record import RECORD_FILE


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
    removed
        The students who were on the last list, and are not on this one.
    cells
        What the students' cells share, in words. It is empty for the task ``pallets``.
    cautions
        Sentences on what the sheets leave out of the scenario, or fail to test.
    has_zip, has_pdf
        Whether the zip of the sheets was written, and whether the two PDFs were.
    """

    folder: Path
    task: str
    seed: int
    students: tuple[str, ...]
    has_labs: bool
    notes: tuple[str, ...]
    added: tuple[str, ...] | None = None
    removed: tuple[str, ...] = ()
    cells: str = ""
    cautions: tuple[str, ...] = ()
    has_zip: bool = False
    has_pdf: bool = False

    def __repr__(self) -> str:
        warning = (
            "No sheet shows the seed, but a student who has cellsim can still work out a key from "
            "the sheet's own numbers. Where the marks count, have the work done under supervision."
        )
        if self.has_labs:
            warning += " A page works out its cell too, so hand the pages out after the deadline."
        return f"{labelled(list(self._rows()))}\n\n{paragraph(warning)}"

    def _rows(self) -> Iterator[tuple[str, str]]:
        folder = self.folder
        yield "Task", f"{self.task}, with seed {self.seed}"
        if self.cells:
            yield "Cells", self.cells
        for caution in self.cautions:
            yield "Caution", caution
        yield "Class", f"{counted(len(self.students), 'student')}: {some_of(self.students, 4)}"
        if self.added is not None:
            yield "Added", f"{some_of(self.added) or 'nobody'}; no sheet was replaced"
        if self.removed:
            yield "Taken off", f"{some_of(self.removed)}; they are marked only if they hand in"
        yield "Read as", "; ".join(self.notes)
        yield "Hand out", f"each student's own sheet in {folder / 'students'}"
        if self.has_zip:
            yield "", f"or all of them in {folder / ZIP_FILE}"
        else:
            yield "Caution", f"{folder / ZIP_FILE} is not cellsim's, and was left as it is."
        if self.has_pdf:
            yield "To print", f"{folder / SITTING_FILE}; its keys are in {folder / KEYS_FILE}"
        if self.has_labs:
            yield "For practice", f"each student's own page in {folder / 'labs'}"
        yield "Keep", f"{folder / 'keys'}, and {folder / RECORD_FILE} for cellsim mark"
