"""Reads the students' ids from a class list, as a learning platform or a lecturer keeps it."""

import re
from pathlib import Path
from typing import NamedTuple

from cellsim.io.file_content import content_of, label_of
from cellsim.io.platforms.names import (
    ID_TITLES,
    NAME_TITLE,
    PART_OF_A_NAME,
    columns_titled,
    namings_in,
)
from cellsim.io.platforms.other_rows import HEADING, NO_STUDENT, is_no_student
from cellsim.io.tables.formats.containers import several_sheets, sheet_named, sheets_in, whole_grid
from cellsim.io.tables.grid import SPACES, Grid
from cellsim.io.tables.options import TableOptions, pick
from cellsim.io.tables.titles import plain
from cellsim.messages.errors import InputError, naming, option, shorten, some_of
from cellsim.messages.wording import counted
from cellsim.model.limits import MAX_STUDENT_ID_LENGTH, MAX_STUDENTS

_ROWS_SEARCHED = 10  # for the titles
_NUMBER_OF_A_LIST = re.compile(r"^(?:\d+[.)]|[-*\u2022]) +")


class Roster(NamedTuple):
    """Each student's id with other names for the student, and notes on how the ids were found."""

    students: dict[str, list[str]]
    notes: tuple[str, ...]


def read_roster(
    path: Path, column: str | int | None, sheet: str | int | None, encoding: str | None
) -> Roster:
    """Read a class list. ``column`` names the one with the ids; by default it is looked for."""
    with naming(label_of(path), if_unfit="Give a workbook or a text with a row for each student."):
        grid = _grid_in(path, sheet, encoding)
        rows_that_matter = grid.rows(slice(2 * MAX_STUDENTS))
        titles, body = _titles_and_body(_without_summaries(rows_that_matter), column)
        if max(len(body), len(grid) - MAX_STUDENTS) > MAX_STUDENTS:
            raise InputError(f"a class has at most {MAX_STUDENTS:,} students.")
        if not len(body):
            raise InputError("it lists no students. Give each a row with an id, such as s001.")
        if column is None and len(body) == 1 and not any(titles) and len(titles) > 2:
            raise InputError(
                "it has only one line, which may be one student or several. Give each id a line "
                f"of its own, or name its column with {option('column')}."
            )
        columns = _id_columns(titles, body) if column is None else [_named(column, titles, body)]
        ids = [" ".join(filter(None, row)) for row in body.cells[:, columns].tolist()]
        _check_ids(ids, body, columns[0])
    source = " and ".join(shorten(titles[at]) or body.place(column=at) for at in columns)
    hidden = [f"left out {counted(body.hidden_rows, 'hidden row')}"] if body.hidden_rows else []
    return Roster(_aliases(ids, titles, body), (*body.notes, *hidden, f"ids from {source}"))


def _aliases(ids: list[str], titles: list[str], body: Grid) -> dict[str, list[str]]:
    """In a list without titles, whatever stands beside an id is taken for a name."""
    rows = body.cells.tolist()
    ways = [naming.names for naming in namings_in(titles, rows)]
    if not any(titles):
        rests = ([cell for cell in row if cell != own] for own, row in zip(ids, rows, strict=True))
        ways = [[" ".join(rest).strip() for rest in rests]]
    return {
        student: [name[:MAX_STUDENT_ID_LENGTH] for name in names if name not in ("", student)]
        for student, *names in zip(ids, *ways, strict=True)
    }


def _grid_in(path: Path, sheet: str | int | None, encoding: str | None) -> Grid:
    data, notes = content_of(path, encoding)
    sheets = sheets_in(data, TableOptions.checked({}), "students")
    if sheet is not None:
        return whole_grid(sheet_named(sheets, sheet), sheets, notes)
    filled = [each for each in sheets if each.is_visible and len(each.read(_ROWS_SEARCHED))]
    lists = [each for each in filled if _title_row(each.read(_ROWS_SEARCHED), None) is not None]
    if len(candidates := lists or filled or sheets) > 1:
        raise several_sheets("a list", sheets, candidates, "sheet")
    grid = whole_grid(candidates[0], sheets, notes)
    return _line_by_line(grid) if grid.origin == SPACES else grid


def _line_by_line(grid: Grid) -> Grid:
    """Spaces may separate an id from a name, but they also stand inside names and titles."""
    texts = [_NUMBER_OF_A_LIST.sub("", " ".join(grid.row(row)).strip()) for row in range(len(grid))]
    lines = []
    for number, text in zip(grid.row_numbers.tolist(), texts, strict=True):
        first, _, rest = text.partition(" ")
        is_an_id = _looks_like_an_id(first) and not NO_STUDENT.match(text)
        lines.append((number, [first, rest.strip()] if is_an_id else [text]))
    if _begins_with_a_title(texts):
        grid = grid.noting(f"took {texts[0]!r} for a title")
        del lines[0]
    return Grid.of(lines, SPACES).noting(*grid.notes)


def _begins_with_a_title(lines: list[str]) -> bool:
    """Whether only the first line has several words, and does not begin as the next one does."""
    below = [line for line in lines[1:] if not HEADING.fullmatch(line)]
    if len(below) < 2 or " " not in lines[0] or any(" " in line for line in below):
        return False
    return _stem_of(lines[0].split()[0]) != _stem_of(below[0])


def _stem_of(student: str) -> str:
    """What the ids of one series share: s001 and s002, or any two e-mail addresses."""
    return re.sub(r".*@.*|\d", "", student)


def _without_summaries(grid: Grid) -> Grid:
    """Leave out a Total row, and the rows that a gradebook adds."""
    for row in reversed(range(len(grid))):
        if is_no_student(grid.row(row)):
            label = next(filter(None, grid.row(row)))
            grid = grid.noting(f"skipped {grid.place(row)} ({shorten(label)})")
            grid = grid.rows(grid.row_numbers != grid.row_numbers[row])
    return grid


def _title_row(grid: Grid, column: str | int | None) -> int | None:
    known = re.compile("|".join([*ID_TITLES, NAME_TITLE, PART_OF_A_NAME]))
    wanted = None if str(column).isdigit() else str(column).casefold()
    for row in range(min(len(grid), _ROWS_SEARCHED)):
        titles = [cell for cell in grid.row(row) if not cell.endswith(":")]
        if any(known.fullmatch(plain(title)) or title.casefold() == wanted for title in titles):
            return row
    return None


def _titles_and_body(grid: Grid, column: str | int | None) -> tuple[list[str], Grid]:
    """Titles are known by their words, or else by the ids below. Any guess at them is noted."""
    row = _title_row(grid, column)
    taken_on_trust = row
    if row is None:
        taken_on_trust = _rows_above_the_ids(grid)
        row = taken_on_trust - 1
    if row < 0:
        return [""] * grid.cells.shape[1], grid
    body = grid.rows(slice(row + 1, None))
    if above := [next(filter(None, grid.row(each))) for each in range(taken_on_trust or 0)]:
        body = body.noting(f"took {some_of(list(map(repr, above)))} for titles")
    return grid.cells[row].tolist(), body


def _rows_above_the_ids(grid: Grid) -> int:
    """How many rows at the top cannot be students, since the ids below have another form.

    User names may have a digit or not. A sheet too many does less harm than a student too few.
    """
    for row in range(min(len(grid), _ROWS_SEARCHED)):
        for column, cell in enumerate(grid.cells[row].tolist()):
            if not _looks_like_an_id(cell):
                continue
            ids = list(filter(None, grid.cells[row:, column].tolist()))
            are_of_one_series = len(ids) > 1 and len(set(map(_stem_of, ids))) == 1
            has_one_heading = row == 1 and not grid.cells[0, column].islower()
            are_all_ids = all(map(_looks_like_an_id, ids))
            return row if are_all_ids and (are_of_one_series or has_one_heading) else 0
    return 0


def _id_columns(titles: list[str], body: Grid) -> list[int]:
    """The column with the ids. If there are only names, those that make up a name."""
    filled = [at for at in range(len(titles)) if body.sample(at)]

    def titled(pattern: str) -> list[int]:
        return [at for at in columns_titled(pattern, titles) if at in filled]

    by_title = [at for pattern in ID_TITLES for at in titled(pattern)]
    by_shape = [at for at in filled if _holds_ids(body.sample(at))]
    by_shape.sort(key=lambda at: body.sample(at)[:2] == ["1", "2"])  # a count of the rows is last
    if candidates := by_title or by_shape:
        return candidates[:1]
    if name_columns := sorted({*titled(NAME_TITLE), *titled(PART_OF_A_NAME)}):
        return name_columns
    if len(filled) > 1:
        raise InputError(f"no column is known to hold the ids. Name it with {option('column')}.")
    return filled


def _looks_like_an_id(cell: str) -> bool:
    return bool(re.fullmatch(r"\S*[\d@]\S*", cell))


def _holds_ids(cells: list[str]) -> bool:
    """A few may stand twice, which is an error of its own. Most do in a column of groups."""
    return all(map(_looks_like_an_id, cells)) and len(set(cells)) > len(cells) / 2


def _named(column: str | int, titles: list[str], body: Grid) -> int:
    return pick(column, [title or body.cells[0, at] for at, title in enumerate(titles)], "column")


def _check_ids(ids: list[str], body: Grid, column: int) -> None:
    remedy = f"Mend the list, or name another column with {option('column')}."
    row_of: dict[str, int] = {}
    for row, student in enumerate(ids):
        place = body.place(row, column)
        if not student:
            raise InputError(f"{place}: this student has no id. {remedy}")
        if len(student) > MAX_STUDENT_ID_LENGTH or not student.isprintable():
            raise InputError(
                f"{place}: an id is one line of at most {MAX_STUDENT_ID_LENGTH} characters, "
                f"not {shorten(student)!r}. {remedy}"
            )
        if (first := row_of.setdefault(student.casefold(), row)) != row:
            raise InputError(f"{place}: {student!r} is in {body.place(first)} too. {remedy}")
