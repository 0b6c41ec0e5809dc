"""The files in the folder of an assignment."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from cellsim.experiments.run import run
from cellsim.io.platforms.class_zip import StudentFile, is_a_class_zip, write_class_zip
from cellsim.messages.errors import InputError, without_notices
from cellsim.teaching.classes.record import RECORD_FILE, TASKS, Handout, Record, write_record
from cellsim.teaching.sheet_file import StudentSheet, write_sheet

HEADING_OF_A_KEY = "Answer key for"
ZIP_FILE = "students.zip"
SITTING_FILE = "sitting.pdf"
KEYS_FILE = "keys.pdf"

_UNFIT_FOR_A_FILE_NAME = re.compile(
    r'(?i)[<>:"/\\|?*]|^[.]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:[.]|$))'
)

Writers = dict[Path, Callable[[Path], None]]


def writers_of(record: Record, earlier: Record | None, folder: Path, labs: bool) -> Writers:
    """What is still to be written. A file that is there may hold notes or answers, so it stays."""
    earlier_count = len(earlier.handouts) if earlier else 0
    writers: Writers = {}
    for number, (handout, stem) in enumerate(zip(record.handouts, file_stems(record), strict=True)):
        if not handout.is_listed:
            continue
        write = partial(_write_handout, record.task, handout)
        files: Writers = {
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
    if record != earlier:
        writers[folder / RECORD_FILE] = partial(write_record, record)
    return writers


def writers_of_pdfs(record: Record, folder: Path) -> Writers:
    """All the sheets for a sitting on paper, and all the keys."""
    return {
        folder / SITTING_FILE: partial(_write_pdf, record, answers=False),
        folder / KEYS_FILE: partial(_write_pdf, record, answers=True),
    }


def writers_of_the_zip(record: Record, folder: Path) -> Writers:
    """It has the sheets as they are on the disk. A zip that the lecturer has made stays."""
    path = folder / ZIP_FILE
    if os.path.lexists(path) and not is_a_class_zip(path):
        return {}
    files = []
    for handout, stem in zip(record.handouts, file_stems(record), strict=True):
        sheet = folder / "students" / f"{stem}.xlsx"
        if handout.is_listed:
            files.append(
                StudentFile(sheet.name, sheet.read_bytes, [*handout.aliases, handout.student])
            )
    return {path: partial(write_class_zip, files)}


def file_stems(record: Record) -> list[str]:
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
    write_sheet(path, *_headed_sheet(task, handout, answers))


def _headed_sheet(task: str, handout: Handout, answers: bool) -> tuple[str, StudentSheet]:
    content = TASKS[task].sheet(handout.exercise, answers)
    id_line = f"This is sheet {handout.sheet_id}. Leave this line in: it says whose sheet this is."
    heading = f"{HEADING_OF_A_KEY if answers else 'Worksheet for'} {handout.student}"
    return heading, content._replace(lines=[id_line, *content.lines])


def _write_pdf(record: Record, path: Path, answers: bool) -> None:
    from cellsim.teaching.sheet_pdf import write_sheets_as_pdf  # loads slowly

    listed = (handout for handout in record.handouts if handout.is_listed)
    write_sheets_as_pdf((_headed_sheet(record.task, each, answers) for each in listed), path)


def _write_lab(handout: Handout, path: Path) -> None:
    cell = handout.exercise.cell.replace(name=f"The cell of {handout.student}")
    with without_notices():
        run(cell, "given").animate(path, hide_best=True)
