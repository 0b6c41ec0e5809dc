"""What marking needs to know of an assignment, and the file that keeps it."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from cellsim.io.text_file import read_bytes
from cellsim.messages.errors import InputError, naming
from cellsim.teaching.classes.pallets_task import PALLETS
from cellsim.teaching.classes.sequence_task import SEQUENCE
from cellsim.teaching.classes.task import Design, Exercise
from cellsim.teaching.classes.timetable_task import TIMETABLE

TASKS = {"timetable": TIMETABLE, "sequence": SEQUENCE, "pallets": PALLETS}
RECORD_FILE = "assignment.json"
_FORMAT = 1


class Handout(NamedTuple):
    """One student's exercise, and the id that is written on its sheet.

    A student who is no longer listed keeps the sheet, and may still hand it in. ``aliases`` are
    the student's other names in the class list, by which a platform may call their files.
    """

    student: str
    sheet_id: str
    exercise: Exercise
    is_listed: bool = True
    aliases: Sequence[str] = ()


class Record(NamedTuple):
    """An assignment. It holds the cells themselves, so marking never draws them again."""

    task: str
    seed: int
    handouts: Sequence[Handout] = ()
    design: Design = Design()

    @property
    def listed(self) -> tuple[str, ...]:
        """The students who are on the class list."""
        return tuple(each.student for each in self.handouts if each.is_listed)


def write_record(record: Record, path: Path) -> None:
    """Write it as JSON."""
    handouts = [each._asdict() | {"exercise": each.exercise._asdict()} for each in record.handouts]
    content = {"format": _FORMAT, **record._asdict(), "handouts": handouts}
    content["design"] = record.design._asdict()
    path.write_text(json.dumps(content, ensure_ascii=False) + "\n", encoding="utf-8")


def read_record(folder: Path) -> Record:
    """Read the record in a folder that ``assign`` wrote."""
    path = folder / RECORD_FILE
    if not path.is_file():
        raise InputError(f"there is no {path}. Name the folder that assign wrote.")
    with naming(str(path)):
        data = read_bytes(path)
        try:
            content = json.loads(data)
            is_known = content["format"] == _FORMAT and content["task"] in TASKS
            handouts = [
                Handout(**each | {"exercise": Exercise(**each["exercise"])})
                for each in content["handouts"]
            ]
            design = Design(**content.get("design", {}))
            record = Record(content["task"], content["seed"], handouts, design)
        except (ValueError, KeyError, TypeError):
            is_known = False
        if not is_known:
            raise InputError(
                "it is damaged, or from a later cellsim. To make it anew, run assign with the "
                "same list, task, seed and settings into another folder."
            )
    return record
