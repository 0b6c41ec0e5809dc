"""Workbooks in which a name such as 007 stays a name, set up to be read and printed."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cache
from itertools import chain, count, islice
from math import ceil, isfinite
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from cellsim.io.write.xlsx_library import new_workbook, write_text

_MOST_CELLS_IN_MEMORY = 400_000
_LONGEST_SHEET_NAME = 31
_ROWS_OF_A_SHEET = 2**20 - 1  # below its header
_ROWS_MEASURED = 200
_WIDEST = 110
_WIDEST_IF_PRINTED = 50  # longer texts are wrapped
_FITS_AN_UPRIGHT_PAGE = 130
_LINE_HEIGHT = 15
A4 = 9
_TEXT = "text"
HEADING = {"bold": True, "font_size": 14}
_RED = {"font_color": "#9C0006", "bg_color": "#FFE1DE"}
_WARNING = {"font_color": "#9C0006", "bold": True}
_STRONG_RULE = {"top": 2}
_FAINT_RULE = {"top": 1, "top_color": "#D5DAE0"}
_HEADER = {"bold": True, "bg_color": "#EEF1F5"}


class TableToWrite(NamedTuple):
    """A table and the name of its sheet.

    Attributes
    ----------
    marked, ruled
        The indices of the rows to show in red, and of those to draw a line above.
    title, warnings
        Lines above the table: a heading and further lines; and then some in red.
    printed_columns
        So many columns are printed, or all.
    is_hidden
        A hidden sheet stays out of the printout.
    year
        Dates in this year are shown without it, since the title gives it.
    """

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]
    marked: Collection[int] = ()
    ruled: Collection[int] = ()
    title: Sequence[str] = ()
    warnings: Sequence[str] = ()
    printed_columns: int | None = None
    is_hidden: bool = False
    year: int | None = None


def is_xlsx(path: Path) -> bool:
    """Whether a path asks for a workbook."""
    return path.suffix.lower() == ".xlsx"


def _as_a_sheet_name(text: str, ending: str) -> str:
    """The text without what a sheet's name cannot hold. Excel counts an emoji as two letters."""
    allowed = re.sub(r"[\[\]:*?/\\']", " ", text)
    units = allowed.encode("utf-16-le")[: 2 * (_LONGEST_SHEET_NAME - len(ending))]
    return units.decode("utf-16-le", errors="ignore").strip() + ending


def write_workbook(path: Path, tables: Iterable[TableToWrite]) -> None:
    """Write a sheet for each table. One that is too long for a sheet goes on in the next."""
    looked_at = list(map(_with_its_size, tables))
    is_large = sum(cells for _, cells in looked_at) > _MOST_CELLS_IN_MEMORY
    with new_workbook(path, is_large) as book:
        styles = _Styles(book)
        for table, _ in looked_at:
            _write_table(book, styles, table)


def _with_its_size(table: TableToWrite) -> tuple[TableToWrite, int]:
    """The same table, and its cells. They are counted only until the table is known to be large."""
    if isinstance(table.rows, Sequence):
        return table, len(table.rows) * len(table.header)
    rows = iter(table.rows)
    top = list(islice(rows, _MOST_CELLS_IN_MEMORY // len(table.header) + 1))
    return table._replace(rows=chain(top, rows)), len(top) * len(table.header)


def _write_table(book: Any, styles: "_Styles", table: TableToWrite) -> None:
    rows = enumerate(table.rows)
    for number in count(1):
        part = islice(rows, _ROWS_OF_A_SHEET - len(table.title) - len(table.warnings))
        if not (top := list(islice(part, _ROWS_MEASURED))):
            return
        name = _as_a_sheet_name(table.name, "" if number == 1 else f" {number}")
        sheet = _Sheet(book.add_worksheet(name), styles, table, [row for _, row in top])
        for index, row in chain(top, part):
            sheet.append(row, index in table.marked, index in table.ruled)


class _Styles:
    """A workbook's formats. Each is made once."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[tuple[str, object], ...], Any] = {}

    def of(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._made:
            self._made[key] = self._book.add_format(properties)
        return self._made[key]


class _Sheet:
    """Writes a table from the top down. ``sample`` has its first rows, which set the widths."""

    def __init__(
        self, sheet: Any, styles: _Styles, table: TableToWrite, sample: Sequence[Sequence[object]]
    ) -> None:
        self._sheet = sheet
        self._styles = styles
        self._is_for_print = bool(table.title)
        self._year = table.year
        self._row = 0
        self._style = cache(self._style_for)
        widest = _WIDEST_IF_PRINTED if table.title else _WIDEST
        columns = list(zip(table.header, *sample, strict=True))
        self._widths = [
            min(widest, max(_width(each, table.year) for each in column) + 3) for column in columns
        ]
        for at, width in enumerate(self._widths):
            sheet.set_column(at, at, width)
        self._write_title(table)
        for at, (title, *values) in enumerate(columns):
            side = "left" if any(isinstance(value, str | date) for value in values) else "right"
            write_text(sheet, self._row, at, title, styles.of(**_HEADER, align=side, indent=1))
        self._set_up_the_page(table)
        self._row += 1

    def _write_title(self, table: TableToWrite) -> None:
        lines: list[tuple[str, Mapping[str, object]]] = [
            *((line, HEADING) for line in table.title[:1]),
            *((line, {}) for line in table.title[1:]),
            *((line, _WARNING) for line in table.warnings),
        ]
        letters = max(60, sum(self._widths[: table.printed_columns]))
        for text, look in lines:
            for line in wrap(text, letters, break_on_hyphens=False):
                write_text(self._sheet, self._row, 0, line, self._styles.of(**look))
                self._row += 1

    def _set_up_the_page(self, table: TableToWrite) -> None:
        sheet = self._sheet
        sheet.freeze_panes(self._row + 1, 1)
        sheet.repeat_rows(self._row)
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.set_footer("&L&A&RPage &P of &N")
        if sum(self._widths[: table.printed_columns]) > _FITS_AN_UPRIGHT_PAGE:
            sheet.set_landscape()
        if table.printed_columns and isinstance(table.rows, Sequence):
            sheet.print_area(0, 0, self._row + len(table.rows), table.printed_columns - 1)
        if table.is_hidden:
            sheet.hide()

    def append(self, values: Sequence[object], is_marked: bool, is_ruled: bool) -> None:
        """Write the next row. Text is never taken for a formula, a number or a link."""
        if self._is_for_print:
            self._fit_the_height(values)
        for_numbers = self._style(is_marked, is_ruled, None)
        for_texts = self._style(is_marked, is_ruled, _TEXT)
        for at, value in enumerate(values):
            if isinstance(value, str):
                write_text(self._sheet, self._row, at, value, for_texts)
            elif isinstance(value, date):
                style = self._style(is_marked, is_ruled, _date_format(value, self._year))
                self._sheet.write_datetime(self._row, at, value, style)
            elif isinstance(value, bool):
                self._sheet.write_boolean(self._row, at, value, for_numbers)
            elif isinstance(value, int | float) and isfinite(value):
                self._sheet.write_number(self._row, at, value, for_numbers)
            elif for_numbers:
                self._sheet.write_blank(self._row, at, None, for_numbers)
        self._row += 1

    def _style_for(self, is_marked: bool, is_ruled: bool, form: str | None) -> Any:
        """``form`` is a date's format, ``_TEXT``, or None for a number."""
        look: dict[str, object] = dict(_RED) if is_marked else {}
        if self._is_for_print:
            look |= {"valign": "top", "indent": 1, **(_STRONG_RULE if is_ruled else _FAINT_RULE)}
        if form is None:
            return self._styles.of(**look, align="right") if look else None
        if form == _TEXT:
            return self._styles.of(**look, align="left", text_wrap=self._is_for_print)
        return self._styles.of(**look, align="left", num_format=form)

    def _fit_the_height(self, values: Sequence[object]) -> None:
        pairs = zip(values, self._widths, strict=True)
        lines = max(
            (ceil(len(text) / (width - 3)) for text, width in pairs if isinstance(text, str)),
            default=1,
        )
        if lines > 1:
            self._sheet.set_row(self._row, min(lines, 20) * _LINE_HEIGHT)


def _width(value: object, year: int | None) -> int:
    if isinstance(value, date):
        return len(_date_format(value, year))
    return len(f"{value:.9g}" if isinstance(value, float) else str(value))


def _date_format(moment: date, year: int | None) -> str:
    day = "ddd dd mmm" if moment.year == year else "ddd yyyy-mm-dd"
    return f"{day} hh:mm" if isinstance(moment, datetime) else day
