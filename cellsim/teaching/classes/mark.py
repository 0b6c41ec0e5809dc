"""Marks what a class has handed in."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from numbers import Real
from pathlib import Path

from cellsim.io.platforms.gradebook import Entry, Gradebook
from cellsim.io.platforms.hand_ins import HandIn, hand_ins_at
from cellsim.io.platforms.names import Directory, namings_in
from cellsim.io.tables.grid import Grid
from cellsim.io.write.output_files import check_suffix, check_targets, write_all
from cellsim.messages.errors import InputError, option
from cellsim.model.limits import MAX_POINTS
from cellsim.teaching.classes.assignment_files import Writers
from cellsim.teaching.classes.class_marks import (
    ASSESSED,
    ClassMarks,
    StudentMark,
    are_marks,
    write_marks,
)
from cellsim.teaching.classes.handouts import sheet_id_in
from cellsim.teaching.classes.marked_files import (
    check_place_for_marked_sheets,
    writers_of_marked_sheets,
)
from cellsim.teaching.classes.pile import Pile
from cellsim.teaching.classes.record import read_record


def mark(
    folder: str | os.PathLike[str],
    hand_ins: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    gradebook: str | os.PathLike[str] | None = None,
    column: str | int | None = None,
    out_of: float | None = None,
    marked: str | os.PathLike[str] | None = None,
) -> ClassMarks:
    """Mark the sheets of an assignment. Each is known by the id in it, or else by its file's name.

    Parameters
    ----------
    folder
        The folder that ``assign`` wrote.
    hand_ins
        A folder or a zip with the students' files.
    output
        A csv or xlsx file for the marks. With a gradebook, the file for its filled-in copy.
    gradebook
        Moodle's grading worksheet, or the gradebook of Moodle, Canvas or Blackboard, as exported.
    column
        The gradebook's column for the marks, by name or number, if it has several.
    out_of
        The points for a score of 1. A gradebook's own maximum is the default.
    marked
        A folder or a zip for each student's marked sheet, with its feedback and its key.

    Returns
    -------
    ClassMarks
        A row for every student. A missing, double, foreign or unreadable file raises nothing.

    Raises
    ------
    InputError
        If the assignment or the hand-ins are not there, if the gradebook has no place for the
        marks, or if they cannot be written.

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
    export = None if gradebook is None else Path(gradebook)
    _check_options(output, export, column, out_of)
    aliases = {each.student: each.aliases for each in record.handouts}
    book = None
    if export:
        book = Gradebook(export, Directory(aliases), column, out_of)
        aliases = {each: [*book.aliases_of(each), *known] for each, known in aliases.items()}
        out_of = book.out_of
    inputs = [source, export] if export else [source]
    if output is not None:
        check_suffix(
            Path(output), "marks", [export.suffix.lower()] if export else [".csv", ".xlsx"]
        )
        check_targets([Path(output)], inputs)
        _check_replaces_no_work(Path(output), [source, Path(folder)], book)
    if marked is not None:
        check_place_for_marked_sheets(Path(marked), source, Path(folder))

    pile = Pile(record, Directory(aliases), is_no_work=partial(_are_marks, book))
    for hand_in in hand_ins_at(source):
        pile.add(hand_in)
    marks = pile.marks()

    writers: Writers = {}
    if marked is not None:
        writers = writers_of_marked_sheets(record, pile.counting(), aliases, out_of, Path(marked))
        check_targets(writers, inputs)
    if output is not None:
        marks, writers[Path(output)] = _with_its_writer(marks, book, out_of)
    write_all(writers)
    return marks


def _with_its_writer(
    marks: ClassMarks, book: Gradebook | None, out_of: float | None
) -> tuple[ClassMarks, Callable[[Path], None]]:
    """With a gradebook, the marks also say what its copy has."""
    if not book:
        return marks, partial(write_marks, marks, out_of)
    content, sentences = book.filled_in({row.student: _entry_for(row) for row in marks.rows})
    return replace(marks, gradebook=tuple(sentences)), partial(_write_bytes, content)


def _check_options(
    output: object, gradebook: Path | None, column: object, out_of: float | None
) -> None:
    if gradebook and output is None:
        raise InputError(f"name the file for the gradebook's copy with {option('output')}.")
    if column is not None and not gradebook:
        raise InputError(f"{option('column')} is a column of {option('gradebook')}. Give that too.")
    if out_of is not None and not (isinstance(out_of, Real) and 0 < out_of <= MAX_POINTS):
        raise InputError(f"{option('out_of')} must be above 0 and at most {MAX_POINTS:,}.")


def _entry_for(row: StudentMark) -> Entry | None:
    return Entry(row.score, row.feedback) if row.status in ASSESSED else None


def _write_bytes(content: bytes, path: Path) -> None:
    path.write_bytes(content)


def _are_marks(book: Gradebook | None, grids: Sequence[Grid]) -> bool:
    """Whether a file is one that marking writes, or the gradebook itself."""
    return are_marks(grids) or bool(book and any(map(book.has_the_titles_of, grids[:1])))


def _check_replaces_no_work(target: Path, folders: Sequence[Path], book: Gradebook | None) -> None:
    """Marks replace no sheet. Among the hand-ins and the assignment's files, only earlier marks."""
    real = target.resolve()
    if not real.exists():
        return
    grids = []
    with suppress(InputError):
        grids = HandIn.of_file(target.name, real).grids()
    if _are_marks(book, grids):
        return
    if any(real.is_relative_to(folder.resolve()) for folder in folders):
        raise InputError(f"{target} is an input of this run. Write to another file.")
    if any(map(sheet_id_in, grids)):
        raise InputError(f"{target} is a student's sheet or its key. Write to another file.")
    if not book and any(namings_in(grid.row(0)) for grid in grids if len(grid)):
        raise InputError(
            f"{target} is a class list or a gradebook. To fill in a copy of it, name it with "
            f"{option('gradebook')}, and write to another file."
        )
