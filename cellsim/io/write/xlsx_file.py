"""Workbooks in which a name such as 007 stays a name, and no separator can go wrong."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, datetime
from itertools import chain, count, islice
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

_ROWS_OF_A_SHEET = 2**20 - 1  # below its header
_ROWS_MEASURED = 200
_WIDEST = 110


class TableToWrite(NamedTuple):
    """A table and the name of its sheet. ``marked`` has the indices of the rows to show in red."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]
    marked: Collection[int] = ()


def is_xlsx(path: Path) -> bool:
    """Whether a path asks for a workbook."""
    return path.suffix.lower() == ".xlsx"


def write_workbook(path: Path, tables: Iterable[TableToWrite]) -> None:
    """Write a sheet for each table. One that is too long for a sheet goes on in the next."""
    from openpyxl import Workbook  # loads slowly

    # Opened first: a workbook that is given up half-written complains when it is collected.
    with path.open("wb") as file:
        book = Workbook(write_only=True)
        for table in tables:
            rows = enumerate(table.rows)
            for number in count(1):
                part = islice(rows, _ROWS_OF_A_SHEET)
                if not (top := list(islice(part, _ROWS_MEASURED))):
                    break
                sheet = book.create_sheet(table.name if number == 1 else f"{table.name} {number}")
                _write_header(sheet, table.header, [row for _, row in top])
                for index, row in chain(top, part):
                    cell = _marked_cell if index in table.marked else _cell
                    sheet.append([cell(sheet, value) for value in row])
        book.save(file)


def _write_header(sheet: Any, header: Sequence[str], top: Sequence[Sequence[object]]) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    cells = []
    for number, (title, *values) in enumerate(zip(header, *top, strict=True), 1):
        width = max(map(_width, [title, *values]))
        sheet.column_dimensions[get_column_letter(number)].width = min(_WIDEST, width + 3)
        cell = _own_cell(sheet, title)
        cell.font = Font("Calibri", 11, bold=True)
        cell.fill = PatternFill("solid", fgColor="EEF1F5")
        is_text = any(isinstance(value, str) for value in values)
        cell.alignment = Alignment("left" if is_text else "right")
        cells.append(cell)
    sheet.freeze_panes = "B2"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.append(cells)


def _width(value: object) -> int:
    if isinstance(value, date):
        return len(_date_format(value))
    return len(f"{value:.9g}" if isinstance(value, float) else str(value))


def _cell(sheet: Any, value: object) -> object:
    if isinstance(value, date) or (isinstance(value, str) and value.startswith(("=", "#"))):
        return _own_cell(sheet, value)
    if isinstance(value, float) and not isfinite(value):
        return None
    return value


def _marked_cell(sheet: Any, value: object) -> object:
    from openpyxl.styles import Font, PatternFill

    cell = _own_cell(sheet, value)
    cell.font = Font("Calibri", 11, color="9C0006")
    cell.fill = PatternFill("solid", fgColor="FFE1DE")
    return cell


def _own_cell(sheet: Any, value: object) -> Any:
    """A cell that can be styled. Text in it is never taken for a formula or an error."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"
    elif isinstance(value, date):
        cell.number_format = _date_format(value)
    return cell


def _date_format(moment: date) -> str:
    return "ddd yyyy-mm-dd hh:mm" if isinstance(moment, datetime) else "ddd yyyy-mm-dd"
