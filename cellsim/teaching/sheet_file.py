"""Writes a sheet for a student: some lines of text, and tables with cells to fill in."""

import io
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from cellsim.io.write.xlsx_file import A4, HEADING
from cellsim.io.write.xlsx_library import workbook_in, write_text

_LETTERS_A_LINE = 110
_ROW_HEIGHT = 24
_NARROWEST_COLUMN = 9
BORDER_COLOUR = "#9AA5B1"
GIVEN_COLOUR = "#EEF1F5"
_CELL = {"border": 1, "border_color": BORDER_COLOUR, "align": "center", "valign": "vcenter"}
_GIVEN = _CELL | {"bg_color": GIVEN_COLOUR}


class SheetTable(NamedTuple):
    """The values under each title. The columns ``to_fill_in`` are white, and the others grey.

    ``looks`` has formats for single cells, by their row's label and their column's title.
    """

    columns: Mapping[str, Sequence[object]]
    to_fill_in: Collection[str] = ()
    caption: str = ""
    looks: Mapping[tuple[object, str], Mapping[str, object]] = {}

    @property
    def labels(self) -> Sequence[object]:
        """What stands first in each row."""
        return next(iter(self.columns.values()))


class StudentSheet(NamedTuple):
    """What stands on a sheet below its heading."""

    name: str
    lines: Sequence[str]
    tables: Sequence[SheetTable]


def write_sheet(path: Path, heading: str, content: StudentSheet) -> None:
    """Write a workbook that is set up for printing. Text is never taken for a formula."""
    path.write_bytes(sheet_as_a_workbook(heading, content))


def sheet_as_a_workbook(heading: str, content: StudentSheet) -> bytes:
    """The content of such a file."""
    packed = io.BytesIO()
    with workbook_in(packed) as book:
        sheet = book.add_worksheet(content.name)
        write_text(sheet, 0, 0, heading, book.add_format(HEADING))
        lines = lines_of(content)
        for row, line in enumerate(lines, 1):
            write_text(sheet, row, 0, line)
        top = len(lines) + 2
        for table in content.tables:
            top = _write_table(book, sheet, top, table) + 1
        for at, width in _widths(content.tables).items():
            sheet.set_column(at, at, width)
        sheet.hide_gridlines(2)
        if len(content.tables) == 1:
            sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
    return packed.getvalue()


def lines_of(content: StudentSheet) -> list[str]:
    """The text above the tables, as it is broken into the workbook's rows."""
    return [line for text in content.lines for line in wrap(text, _LETTERS_A_LINE)]


def _write_table(book: Any, sheet: Any, top: int, table: SheetTable) -> int:
    """Give the row after the table."""
    title_look, given, to_fill_in = map(book.add_format, [_GIVEN | {"bold": True}, _GIVEN, _CELL])
    if table.caption:
        write_text(sheet, top, 0, table.caption, book.add_format({"bold": True}))
        top += 1
    for at, (title, values) in enumerate(table.columns.items()):
        write_text(sheet, top, at, title, title_look)
        for row, (label, value) in enumerate(zip(table.labels, values, strict=True), top + 1):
            look = to_fill_in if title in table.to_fill_in else given
            if special := table.looks.get((label, title)):
                look = book.add_format({**_CELL, **special})
            if isinstance(value, str):
                write_text(sheet, row, at, value, look)
            else:
                sheet.write(row, at, value, look)
    end = top + 1 + len(table.labels)
    for row in range(top, end):
        sheet.set_row(row, _ROW_HEIGHT)
    return end


def _widths(tables: Sequence[SheetTable]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for table in tables:
        for at, (title, values) in enumerate(table.columns.items()):
            longest = max(len(each) for each in (title, *values) if isinstance(each, str))
            widths[at] = max(widths.get(at, _NARROWEST_COLUMN), longest + 2)
    return widths
