"""The sheets of an Excel 97 to 2003 workbook."""

import io
from datetime import datetime
from functools import partial
from typing import Any

from cellsim.io.tables.formats.data import cell_text
from cellsim.io.tables.formats.number_formats import built_in_format, number_text
from cellsim.io.tables.formats.sheets import STRUCK, Layout, Sheet, grid_as_seen
from cellsim.io.tables.grid import SHEET, Grid

_EPOCHS = (datetime(1899, 12, 30), datetime(1904, 1, 1))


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
        key = book.xf_list[cell.xf_index].format_key
        number_format = book.format_map[key].format_str or built_in_format(key, cell.value) or ""
        return number_text(cell.value, number_format, _EPOCHS[book.datemode])

    def shown(cell: Any) -> str:
        own = text(cell)
        is_struck = own and book.font_list[book.xf_list[cell.xf_index].font_index].struck_out
        return own + STRUCK if is_struck else own

    def read(sheet: Any, most: int | None) -> Grid:
        rows = (list(map(shown, row)) for row in sheet.get_rows())
        return grid_as_seen(rows, _layout(sheet), SHEET, most)

    return [Sheet(each.name, not each.visibility, partial(read, each)) for each in book.sheets()]


def _layout(sheet: Any) -> Layout:
    rows = {at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden}
    columns = {at + 1 for at, column in sheet.colinfo_map.items() if column.hidden}
    merged = [
        (range(top + 1, bottom + 1), range(left + 1, right + 1))
        for top, bottom, left, right in sheet.merged_cells
    ]
    return Layout(rows, columns, merged)
