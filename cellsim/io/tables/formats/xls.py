"""The sheets of an Excel 97 to 2003 workbook."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from cellsim.io.tables.formats.data import cell_text
from cellsim.io.tables.formats.number_formats import clock_text, is_a_duration, number_text
from cellsim.io.tables.formats.sheets import Hidden, Sheet


def xls_sheets(data: bytes) -> list[Sheet]:
    """Open a workbook."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
    )

    def text(cell: Any) -> str:
        # Errors and truth values are stored as small numbers.
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return cell_text(cell.value)
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return number_text(cell.value, number_format)
        if is_a_duration(cell.value, number_format):
            return clock_text(cell.value, number_format)
        return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))

    def rows(sheet: Any) -> Iterator[list[str]]:
        return (list(map(text, row)) for row in sheet.get_rows())

    return [
        Sheet(sheet.name, not sheet.visibility, partial(rows, sheet), partial(_hidden, sheet))
        for sheet in book.sheets()
    ]


def _hidden(sheet: Any) -> Hidden:
    rows = {at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden}
    columns = {at + 1 for at, column in sheet.colinfo_map.items() if column.hidden}
    return Hidden(rows, columns)
