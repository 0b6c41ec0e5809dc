"""The marks of a class, in words and as a file."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from cellsim.io.tables.grid import Grid
from cellsim.io.write.csv_file import write_columns
from cellsim.io.write.xlsx_file import TableToWrite, is_xlsx, write_workbook
from cellsim.messages.errors import printable, some_of
from cellsim.messages.wording import capitalized, counted
from cellsim.report.text.layout import labelled

MARKED = "marked"
BLANK = "blank"
MISSING = "missing"
DOUBLE = "double"
UNREADABLE = "unreadable"
FOREIGN = "foreign"
DOUBTFUL = "doubtful"  # only of a file: it has its marks, but may deserve more
ASSESSED = (MARKED, BLANK, DOUBLE)  # with any other status, the score of 0 is no mark

_MISTAKES_SHOWN = 5


class StudentMark(NamedTuple):
    """A row of the marks. ``file`` is the hand-in that was marked."""

    student: str
    score: float
    status: str
    file: str
    feedback: str


class NamedFile(NamedTuple):
    """A file that the lecturer should look at: a double, doubtful, foreign or unreadable one."""

    file: str
    status: str
    reason: str


@dataclass(frozen=True, repr=False)
class ClassMarks:
    """The marks of a class. ``print(marks)`` sums them up.

    Attributes
    ----------
    rows
        For each student of the assignment: ``student``, ``score`` from 0 to 1, ``status``,
        ``file`` and ``feedback``.
    mistakes
        How many students made each mistake, the commonest first.
    files
        The files to look at, each with ``file``, ``status`` and ``reason``.
    gradebook
        Sentences on what the gradebook's copy has, and whose marks it lacks.
    answer_keys
        The files that were marked, but are your own answer keys.
    """

    rows: tuple[StudentMark, ...]
    mistakes: Mapping[str, int]
    files: tuple[NamedFile, ...]
    gradebook: tuple[str, ...] = ()
    answer_keys: tuple[str, ...] = ()

    def __repr__(self) -> str:
        blocks = [self._overview(), self._commonest_mistakes(), self._to_look_at()]
        blocks.append(_under_one_label("Gradebook", self.gradebook))
        return "\n\n".join(labelled(rows) for rows in map(list, blocks) if rows)

    def _overview(self) -> Iterator[tuple[str, str]]:
        statuses = Counter(row.status for row in self.rows).most_common()
        counts = ", ".join(f"{count:,} {status}" for status, count in statuses)
        yield "Class", f"{counted(len(self.rows), 'student')}: {counts}"
        if scores := [row.score for row in self.rows if row.status in (MARKED, DOUBLE)]:
            middle = f"mean {mean(scores):.2f}, median {median(scores):.2f}"
            yield "Scores", f"{middle}; {scores.count(1):,} of {len(scores):,} have full marks"

    def _commonest_mistakes(self) -> Iterator[tuple[str, str]]:
        commonest = list(self.mistakes.items())[:_MISTAKES_SHOWN]
        lines = [f"{counted(count, 'student')}: {mistake}" for mistake, count in commonest]
        return _under_one_label("Common mistakes", lines)

    def _to_look_at(self) -> Iterator[tuple[str, str]]:
        if missing := [row.student for row in self.rows if row.status == MISSING]:
            yield "Missing", ", ".join(missing)
        if self.answer_keys:
            yield "Caution", f"Your own answer keys were marked: {some_of(self.answer_keys, 3)}."
        for file, status, reason in self.files:
            yield capitalized(status), printable(f"{file}: {reason}")


def _under_one_label(label: str, lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    return (("" if place else label, line) for place, line in enumerate(lines))


def write_marks(marks: ClassMarks, out_of: float | None, path: Path) -> None:
    """A CSV file has the rows. A workbook also has sheets for the mistakes and the files."""
    titles = list(StudentMark._fields)
    rows: list[Sequence[object]] = list(marks.rows)
    if out_of:
        titles.append("points")
        rows = [(*row, round(row.score * out_of, 2)) for row in marks.rows]
    if not is_xlsx(path):
        write_columns(path, {title: [row[at] for row in rows] for at, title in enumerate(titles)})
        return
    to_look_at = {at for at, row in enumerate(marks.rows) if row.status != MARKED}
    tables = [
        TableToWrite("Marks", titles, rows, marked=to_look_at),
        TableToWrite(
            "Mistakes", ["students", "mistake"], [x[::-1] for x in marks.mistakes.items()]
        ),
        TableToWrite("Files", NamedFile._fields, marks.files),
    ]
    write_workbook(path, tables)


def are_marks(sheets: Sequence[Grid]) -> bool:
    """Whether these are the sheets of a file that ``write_marks`` wrote."""
    titles = list(StudentMark._fields)
    return any(len(sheet) and sheet.row(0)[: len(titles)] == titles for sheet in sheets[:1])
