"""Workbooks in which a name such as 007 stays a name, set up to be read and printed."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cache
from itertools import chain, count, islice
from math import isfinite
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from cellsim.io.write import page_fit
from cellsim.io.write.xlsx_library import new_workbook, write_text
from cellsim.messages.errors import notice

_MOST_CELLS_IN_MEMORY = 400_000
_LONGEST_SHEET_NAME = 31
_ROWS_OF_A_SHEET = 2**20 - 1  # below its header
_ROWS_MEASURED = 200
_WIDEST = 110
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
    printed_columns, printed_rows
        So many columns are printed, or all; and the rows with these indices, or all.
    spare_columns
        The titles of those that are not printed if the page is too narrow, the first to go first.
    were_asked_for
        Whether the user named them. They are then wrapped further, and a loss is reported.
    has_a_page_for_each_rule
        Whether a new page begins at each of the ``ruled`` rows.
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
    printed_rows: range | None = None
    spare_columns: Sequence[str] = ()
    were_asked_for: bool = False
    has_a_page_for_each_rule: bool = False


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
    if table.spare_columns and table.rows:
        table = _with_what_fits_a_page(table)
    rows = enumerate(table.rows)
    for number in count(1):
        part = islice(rows, _ROWS_OF_A_SHEET - len(table.title) - len(table.warnings))
        if not (top := list(islice(part, _ROWS_MEASURED))):
            return
        name = _as_a_sheet_name(table.name, "" if number == 1 else f" {number}")
        sheet = _Sheet(book.add_worksheet(name), styles, table, [row for _, row in top])
        for index, row in chain(top, part):
            sheet.append(row, index in table.marked, index in table.ruled)


def _with_what_fits_a_page(table: TableToWrite) -> TableToWrite:
    """The table with as many of its spare columns behind the printed ones as the page needs."""
    rows = list(table.rows)
    columns = _columns(table, rows[:_ROWS_MEASURED])
    printed = list(range(table.printed_columns or len(columns)))
    for title in table.spare_columns:
        if not page_fit.fits([columns[at] for at in printed]):
            printed.remove(table.header.index(title))
            if table.were_asked_for:
                notice(f"the printout of {table.name} has no room for the column {title}.")
    order = [*printed, *(at for at in range(len(columns)) if at not in printed)]
    return table._replace(
        header=[table.header[at] for at in order],
        rows=[[row[at] for at in order] for row in rows],
        printed_columns=len(printed),
    )


def _columns(table: TableToWrite, sample: Sequence[Sequence[object]]) -> list[page_fit.ColumnSize]:
    tight = table.spare_columns if table.were_asked_for else ()
    return [
        page_fit.ColumnSize(
            title=len(title),
            letters=max(_width(each, table.year) for each in values),
            can_wrap=any(isinstance(each, str) for each in values),
            shortest_line=page_fit.SHORTEST_LINE if title in tight else page_fit.SHORT_LINE,
        )
        for title, *values in zip(table.header, *sample, strict=True)
    ]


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
        self._printed_columns = table.printed_columns
        self._row = 0
        self._style = cache(self._style_for)
        columns = list(zip(table.header, *sample, strict=True))
        sizes = _columns(table, sample)
        if table.title:
            printed = table.printed_columns or len(sizes)
            self._widths = page_fit.widths(sizes[:printed]) + [
                each.width for each in sizes[printed:]
            ]
        else:
            self._widths = [min(_WIDEST, max(each.title, each.letters) + 3) for each in sizes]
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
        letters = sum(self._widths[: table.printed_columns])
        for text, look in lines:
            for line in wrap(
                text, letters * 3 // 4 if look is HEADING else letters, break_on_hyphens=False
            ):
                write_text(self._sheet, self._row, 0, line, self._styles.of(**look))
                self._row += 1

    def _set_up_the_page(self, table: TableToWrite) -> None:
        sheet = self._sheet
        sheet.freeze_panes(self._row + 1, 1)
        sheet.repeat_rows(0 if table.has_a_page_for_each_rule else self._row, self._row)
        sheet.set_paper(A4)
        sheet.set_margins(page_fit.MARGIN, page_fit.MARGIN, 0.5, 0.6)
        sheet.set_footer("&L&A&RPage &P of &N")
        page = page_fit.page_for(self._widths[: table.printed_columns])
        if page.is_landscape:
            sheet.set_landscape()
        first_row = self._row + 1
        if table.has_a_page_for_each_rule:
            sheet.set_print_scale(page.scale)  # fitting to the page would undo the breaks
            rows = range(_ROWS_OF_A_SHEET) if table.printed_rows is None else table.printed_rows
            sheet.set_h_pagebreaks(
                [first_row + row for row in sorted(table.ruled) if row in rows[1:]]
            )
        else:
            sheet.fit_to_pages(1, 0)
        if isinstance(table.rows, Sequence) and (
            table.printed_columns or table.printed_rows is not None
        ):
            rows = range(len(table.rows)) if table.printed_rows is None else table.printed_rows
            rows = rows or range(0)  # with no row to print, the titles say so
            top = first_row + rows.start if rows.start else 0
            last_column = (table.printed_columns or len(self._widths)) - 1
            sheet.print_area(top, 0, first_row + rows.stop - 1, last_column)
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
        pairs = list(zip(values, self._widths, strict=True))[: self._printed_columns]
        lines = max(
            (page_fit.lines(text, width) for text, width in pairs if isinstance(text, str)),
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
