"""Workbooks in which a name such as 007 stays a name, and no separator can go wrong."""

from collections.abc import Iterable, Sequence
from itertools import chain, count, islice
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

_ROWS_OF_A_SHEET = 2**20 - 1  # below its header
_ROWS_MEASURED = 200
_WIDEST = 60


class TableToWrite(NamedTuple):
    """A table and the name of its sheet."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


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
            rows = iter(table.rows)
            for number in count(1):
                part = islice(rows, _ROWS_OF_A_SHEET)
                if not (top := list(islice(part, _ROWS_MEASURED))):
                    break
                sheet = book.create_sheet(table.name if number == 1 else f"{table.name} {number}")
                _write_header(sheet, table.header, top)
                for row in chain(top, part):
                    sheet.append([_cell(sheet, value) for value in row])
        book.save(file)


def _write_header(sheet: Any, header: Sequence[str], top: Sequence[Sequence[object]]) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    cells = []
    for number, (title, *values) in enumerate(zip(header, *top, strict=True), 1):
        width = max(map(_width, [title, *values]))
        sheet.column_dimensions[get_column_letter(number)].width = min(_WIDEST, width + 3)
        cell = _text_cell(sheet, title)
        cell.font = Font("Calibri", 11, bold=True)
        cell.fill = PatternFill("solid", fgColor="EEF1F5")
        is_text = any(isinstance(value, str) for value in values)
        cell.alignment = Alignment("left" if is_text else "right")
        cells.append(cell)
    sheet.freeze_panes = "B2"
    sheet.append(cells)


def _width(value: object) -> int:
    return len(f"{value:.9g}" if isinstance(value, float) else str(value))


def _cell(sheet: Any, value: object) -> object:
    if isinstance(value, str) and value.startswith(("=", "#")):
        return _text_cell(sheet, value)
    if isinstance(value, float) and not isfinite(value):
        return None
    return value


def _text_cell(sheet: Any, text: str) -> Any:
    """A cell that is never taken for a formula or an error."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    return cell
