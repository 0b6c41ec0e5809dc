"""Fills in one column of a platform's own export, so that it can be uploaded as it is."""

import html
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from cellsim.io.platforms.choice_of_column import chosen_column, scale_of
from cellsim.io.platforms.export import Export, Place
from cellsim.io.platforms.layouts import mark_columns_in, points_in
from cellsim.io.platforms.matching import match_rows
from cellsim.io.platforms.names import Directory, namings_in
from cellsim.io.tables.grid import Grid
from cellsim.io.text_file import read_bytes
from cellsim.messages.errors import InputError, naming, printable, shorten, some_of
from cellsim.messages.wording import amount, counted
from cellsim.model.limits import MAX_GRADEBOOK_BYTES

_ROWS_SEARCHED = 10  # for the titles
_NO_MARK_YET = re.compile(r"(?i)-?|needs grading|in progress")
_EXCUSED = re.compile(r"(?i)ex|excused|exempt(?:ed)?")
_NO = re.compile(r"(?i)no|nein|non|nee|nej|nie|não|ei")

_NOT_MARKED = "Left as they were, since nothing of theirs was marked"
_NO_ROW = "Not written, since they have no row"
_SEVERAL_ROWS = "Not written, since several rows may be theirs"
_IS_EXCUSED = "Not written, since they are excused"
_IS_LOCKED = "Not written, since Moodle has locked their grades"
_REPLACED_MARK = "Replaced an earlier mark"
_REPLACED_FEEDBACK = "Replaced earlier feedback"


class Entry(NamedTuple):
    """A score from 0 to 1, and the feedback on it."""

    score: float
    feedback: str


class Gradebook:
    """An export, the column that gets the marks, and the rows of an assignment's students."""

    def __init__(
        self, path: Path, directory: Directory, column: str | int | None, out_of: float | None
    ) -> None:
        advice = "Give the file as the platform exports it for upload: as CSV or plain text."
        with naming(str(path), if_unfit=advice):
            self._export = Export(_content_of(path))
            titles, self._body = _titles_and_body(self._export.rows)
            self._titles = set(filter(None, titles))
            self._kind, columns = mark_columns_in(titles, list(self._body.values()))
            self._column = chosen_column(column, columns, titles)
            self.out_of = scale_of(self._column, out_of)
            self._matches = match_rows(titles, self._body, directory)
        marks = [row[each.at] for each in (self._column, *columns) for row in self._body.values()]
        self._has_commas = any(map(_has_a_decimal_comma, [self._column.maximum, *marks]))

    def aliases_of(self, student: str) -> list[str]:
        """The names in the student's row."""
        rows = self._matches.rows_of.get(student, [])
        return self._matches.names[rows[0]] if len(rows) == 1 else []

    def has_the_titles_of(self, grid: Grid) -> bool:
        """Whether a table is this export, or a copy of it."""
        return any(self._titles <= set(row) for row in grid.cells[:_ROWS_SEARCHED].tolist())

    def filled_in(self, entries: Mapping[str, Entry | None]) -> tuple[bytes, list[str]]:
        """The copy, and sentences on what it has and lacks. A student with None has no mark."""
        cells: dict[Place, str] = {}
        remarks: dict[str, list[str]] = defaultdict(list)
        for student, entry in entries.items():
            if entry is None:
                remarks[_NOT_MARKED].append(student)
            elif reason := self._why_not(student):
                remarks[reason].append(f"{student} ({self._points(entry)})")
            else:
                row = self._matches.rows_of[student][0]
                cells |= self._cells_for(row, entry)
                for remark, whose in self._replacements(student, row, cells).items():
                    remarks[remark].append(whose)
        sentences = [self._summary(len({row for row, _ in cells}))]
        sentences += [f"{remark}: {', '.join(students)}." for remark, students in remarks.items()]
        if strangers := self._matches.strangers:
            rows = counted(len(strangers), "row")
            sentences.append(f"{rows} of nobody who has a sheet: {some_of(strangers)}.")
        return self._export.with_cells(cells), list(map(printable, sentences))

    def _summary(self, count: int) -> str:
        feedback = "" if self._column.feedback_at is None else ", with their feedback,"
        marks = f"{counted(count, 'mark')} out of {amount(self.out_of)}"
        return (
            f"Wrote {marks}{feedback} into {shorten(self._column.name, 60)!r} of {self._kind}. "
            f"The rows were matched by {', or else by '.join(self._matches.titles)}."
        )

    def _why_not(self, student: str) -> str:
        """Nothing if the student's mark can be written."""
        rows = self._matches.rows_of.get(student, [])
        if len(rows) != 1:
            return _SEVERAL_ROWS if rows else _NO_ROW
        cells = self._body[rows[0]]
        can_change_at = self._column.can_change_at
        if can_change_at is not None and _NO.fullmatch(cells[can_change_at]):
            return _IS_LOCKED
        return _IS_EXCUSED if _EXCUSED.fullmatch(cells[self._column.at]) else ""

    def _cells_for(self, row: int, entry: Entry) -> dict[Place, str]:
        cells = {(row, self._column.at): self._points(entry)}
        if self._column.feedback_at is not None:
            # The platforms show feedback as HTML, and it may quote what a student has typed.
            markup = html.escape(entry.feedback, quote=False).encode("ascii", "xmlcharrefreplace")
            cells[row, self._column.feedback_at] = markup.decode()
        return cells

    def _points(self, entry: Entry) -> str:
        points = f"{entry.score * self.out_of:.2f}"
        return points.replace(".", ",") if self._has_commas else points

    def _replacements(self, student: str, row: int, cells: Mapping[Place, str]) -> dict[str, str]:
        replacements = {}
        old_mark = self._body[row][self._column.at]
        is_the_same = points_in(old_mark) == points_in(cells[row, self._column.at])
        if not is_the_same and not _NO_MARK_YET.fullmatch(old_mark):
            replacements[_REPLACED_MARK] = f"{student} (was {shorten(old_mark, 15)})"
        at = self._column.feedback_at
        if at is not None and self._body[row][at] not in ("", cells[row, at]):
            replacements[_REPLACED_FEEDBACK] = student
        return replacements


def _content_of(path: Path) -> bytes:
    data = read_bytes(path)
    if len(data) > MAX_GRADEBOOK_BYTES:
        raise InputError(f"a gradebook has at most {MAX_GRADEBOOK_BYTES // 2**20} MB.")
    return data


def _has_a_decimal_comma(text: str) -> bool:
    return "," in text and points_in(text) is not None


def _titles_and_body(rows: Sequence[list[str]]) -> tuple[list[str], dict[int, list[str]]]:
    """The titles, and the filled rows below them by their indices."""
    top = next((at for at, row in enumerate(rows[:_ROWS_SEARCHED]) if namings_in(row)), None)
    if top is None:
        raise InputError("no column has a title such as ID, Username or Email address.")
    titles = rows[top]
    width = max(at for at, title in enumerate(titles) if title) + 1
    body = {at: row for at, row in enumerate(rows) if at > top and any(row)}
    for at, row in body.items():
        if any(row[width:]):
            raise InputError(f"row {at + 1} has more cells than there are titles.")
    return titles, body
