"""Gives each student a cell of their own, and an id for its sheet."""

import hashlib
import re
from collections.abc import Mapping, Sequence

import numpy as np

from cellsim.io.platforms.names import Directory
from cellsim.io.tables.grid import Grid
from cellsim.teaching.classes.record import TASKS, Handout, Record
from cellsim.teaching.classes.task import Exercise

# Without vowels an id spells no word, and without digits a spreadsheet leaves it as it is.
_LETTERS_OF_AN_ID = "BCDFGHJKLMNPQRST"
_SHEET_ID = re.compile(rf"\bCELL(?:-[{_LETTERS_OF_AN_ID}]{{4}}){{3}}\b")


def with_students(students: Mapping[str, Sequence[str]], earlier: Record) -> Record:
    """Add the students who have no sheet yet. Sheets that were handed out stay as they are."""
    students = _under_their_earlier_ids(students, earlier.handouts)
    handouts = _as_listed_now(earlier.handouts, students)
    known = {handout.student.casefold() for handout in handouts}
    taken = {repr(handout.exercise) for handout in handouts}
    for student, aliases in students.items():
        if student.casefold() in known:
            continue
        digest = hashlib.sha256(f"{earlier.seed} {earlier.task} {student}".encode()).digest()
        rng = np.random.default_rng(list(digest[:16]))
        while repr(exercise := TASKS[earlier.task].new_exercise(earlier.design, rng)) in taken:
            pass
        taken.add(repr(exercise))
        handouts.append(Handout(student, _sheet_id(digest, exercise), exercise, aliases=aliases))
    return earlier._replace(handouts=handouts)


def _under_their_earlier_ids(
    students: Mapping[str, Sequence[str]], handouts: Sequence[Handout]
) -> dict[str, Sequence[str]]:
    """A student stays the same if the list has lost its leading zeros, or has other ids."""
    directory = Directory({each.student: each.aliases for each in handouts})
    earlier_ids = {each.student.casefold(): each.student for each in handouts}
    taken = {student.casefold() for student in students}
    renamed: dict[str, Sequence[str]] = {}
    for student, aliases in students.items():
        by_an_alias = (earlier_ids.get(alias.casefold()) for alias in aliases)
        earlier = directory.find(student) or next(filter(None, by_an_alias), student)
        if earlier.casefold() in taken:
            renamed[student] = aliases
        else:
            taken.add(earlier.casefold())
            renamed[earlier] = [student, *aliases]
    return renamed


def _as_listed_now(
    handouts: Sequence[Handout], students: Mapping[str, Sequence[str]]
) -> list[Handout]:
    """A list with none of the earlier students is one of latecomers, and takes nobody off."""
    on_the_list = {student.casefold(): aliases for student, aliases in students.items()}
    if not any(each.student.casefold() in on_the_list for each in handouts):
        return list(handouts)
    return [_as_listed(each, on_the_list.get(each.student.casefold())) for each in handouts]


def _as_listed(handout: Handout, aliases: Sequence[str] | None) -> Handout:
    """``aliases`` is None for a student who is not on the list."""
    known = dict.fromkeys([*(aliases or ()), *handout.aliases])
    return handout._replace(is_listed=aliases is not None, aliases=list(known))


def _sheet_id(secret: bytes, exercise: Exercise) -> str:
    """Another cell has another id, so that no sheet is ever marked against the wrong numbers."""
    digest = hashlib.sha256(secret + repr(exercise).encode()).digest()
    letters = "".join(_LETTERS_OF_AN_ID[byte % len(_LETTERS_OF_AN_ID)] for byte in digest)
    return f"CELL-{letters[:4]}-{letters[4:8]}-{letters[8:12]}"


def sheet_id_in(grid: Grid) -> str | None:
    """The first id on a tab, if it has one."""
    found = _SHEET_ID.search(" ".join(grid.cells.ravel().tolist()))
    return found[0] if found else None
