"""Marks what a class has handed in."""

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from cellsim.io.platforms.hand_ins import HandIn, hand_ins_at
from cellsim.io.platforms.names import Directory
from cellsim.io.write.output_files import planned_paths, write_all
from cellsim.messages.errors import InputError
from cellsim.teaching.classes.class_marks import (
    ClassMarks,
    are_marks,
    write_marks,
)
from cellsim.teaching.classes.handouts import sheet_id_in
from cellsim.teaching.classes.pile import Pile
from cellsim.teaching.classes.record import read_record


def mark(
    folder: str | os.PathLike[str],
    hand_ins: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
) -> ClassMarks:
    """Mark the sheets of an assignment. Each is known by the id in it, or else by its file's name.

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
    pile = Pile(record, Directory({each.student: each.aliases for each in record.handouts}))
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
    if any(map(sheet_id_in, grids)):
        raise InputError(f"{target} is a student's sheet or its key. Write to another file.")
