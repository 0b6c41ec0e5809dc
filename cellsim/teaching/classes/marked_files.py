"""The marked sheets of a class, in a folder or a zip."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from cellsim.io.platforms.class_zip import StudentFile, is_a_class_zip, write_class_zip
from cellsim.io.platforms.file_names import names_of_the_sender
from cellsim.messages.errors import InputError, option
from cellsim.teaching.classes.assignment_files import ZIP_FILE, Writers, file_stems
from cellsim.teaching.classes.marked_sheet import marked_sheet
from cellsim.teaching.classes.pile import Attempt
from cellsim.teaching.classes.record import TASKS, Record


def check_place_for_marked_sheets(place: Path, hand_ins: Path, assignment: Path) -> None:
    """Among the hand-ins, the marked sheets would be marked in their turn."""
    if place.resolve().is_relative_to(hand_ins.resolve()):
        raise InputError(f"{place} is among the hand-ins. Put the marked sheets elsewhere.")
    to_hand_out = [assignment / "students", assignment / ZIP_FILE]
    if any(place.resolve().is_relative_to(each.resolve()) for each in to_hand_out):
        raise InputError(
            f"{place} is for handing out, and marked sheets have the keys. Name another."
        )
    if _is_a_zip(place):
        if place.exists() and not is_a_class_zip(place):
            raise InputError(
                f"{place} is there already, and cellsim did not write it. Name another."
            )
    elif place.is_file() or place.suffix.lower() in (".xlsx", ".csv", ".pdf"):
        raise InputError(f"{option('marked')} takes a folder or a zip, and {place} is neither.")


def writers_of_marked_sheets(
    record: Record,
    attempts: Mapping[str, Attempt],
    aliases: Mapping[str, Sequence[str]],
    out_of: float | None,
    place: Path,
) -> Writers:
    """A sheet for each student who has an attempt that counts."""
    files = []
    for handout, stem in zip(record.handouts, file_stems(record), strict=True):
        student = handout.student
        if attempt := attempts.get(student):
            key = TASKS[record.task].sheet(handout.exercise, True)
            content = partial(marked_sheet, student, key, attempt.assessment, out_of)
            names = [*names_of_the_sender(attempt.file), *aliases[student], student]
            files.append(StudentFile(f"{stem}-marked.xlsx", content, names))
    if _is_a_zip(place):
        return {place: partial(write_class_zip, files)}
    return {place / file.name: file.write for file in files}


def _is_a_zip(place: Path) -> bool:
    return place.suffix.lower() == ".zip"
