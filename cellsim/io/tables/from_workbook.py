"""An Excel workbook to a grid."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from cellsim.io.tables.from_data import cell_text
from cellsim.io.tables.grid import SAMPLE, SHEET, Grid
from cellsim.io.tables.numbers import UNSTORED_FORMULA, is_number
from cellsim.io.tables.table_options import numbered, pick
from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.limits import MAX_UNPACKED_BYTES

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_EXCEL_ROWS = 2**20

Sheets = dict[str, tuple[bool, Callable[[], Iterator[list[str]]]]]  # visible, and its rows


def is_workbook(data: bytes) -> bool:
    """Whether the bytes start as a workbook's do, whatever the file is called."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def grid_from_workbook(data: bytes, sheet: str | int | None, remarks: list[str]) -> Grid:
    """Read the sheet that is asked for, or else the only one with times in it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that are not read
            sheets = _xlsx_sheets(data) if data.startswith(_ZIP) else _xls_sheets(data)
            name = _choose(sheets, sheet)
            if len(sheets) > 1:
                remarks.append(f"sheet {shorten(name)!r}")
            return Grid.of(enumerate(islice(sheets[name][1](), _EXCEL_ROWS), 1), SHEET)
    except InputError:
        raise
    except Exception as error:  # a damaged file can make the libraries raise nearly anything
        raise InputError(
            f"this workbook cannot be read ({shorten(' '.join(str(error).split()), 100)}). If it "
            "has a password or is not an Excel file, save it as a plain xlsx or as CSV."
        ) from None


def _choose(sheets: Sheets, wanted: str | int | None) -> str:
    names = list(sheets)
    if wanted is not None:
        return names[pick(wanted, names, "sheet", names_first=isinstance(wanted, str))]

    def has_times(name: str) -> bool:
        visible, rows = sheets[name]
        cells = chain.from_iterable(islice(rows(), SAMPLE))
        return visible and sum(is_number(cell) or cell == UNSTORED_FORMULA for cell in cells) > 1

    candidates = list(filter(has_times, names)) if len(names) > 1 else names
    if len(candidates) > 1:
        raise InputError(
            f"several sheets hold numbers. Pick one with {option('sheet')}: {numbered(names)}."
        )
    return (candidates or names)[0]


def _xlsx_sheets(data: bytes) -> Sheets:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB. "
                "Save the sheet as CSV, and run that."
            )
        # Scripts that write formulas set this, and some store a 0 in place of each result.
        uncalculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    from openpyxl import load_workbook  # loads slowly

    typed, stored = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (False, True)
    )
    return {
        sheet.title: (
            sheet.sheet_state == "visible",
            partial(_xlsx_rows, sheet, stored[sheet.title], uncalculated),
        )
        for sheet in typed.worksheets
    }


def _xlsx_rows(typed: Any, stored: Any, uncalculated: bool) -> Iterator[list[str]]:
    for sheet in (typed, stored):
        sheet.reset_dimensions()  # the size that a file declares is often wrong
    # The stored results are a second reading of the file, which goes only as far as needed.
    results = enumerate(stored.iter_rows())
    for number, row in enumerate(typed.iter_rows()):
        texts = [cell_text(cell.value) for cell in row]
        if formulas := [at for at, cell in enumerate(row) if cell.data_type == "f"]:
            values = next(cells for at, cells in results if at == number)
            for at in formulas:
                value = values[at].value
                is_text = values[at].data_type == "str"
                unstored = (value is None and not is_text) or (value == 0 and uncalculated)
                texts[at] = UNSTORED_FORMULA if unstored else cell_text(value)
        while texts and not texts[-1]:
            texts.pop()
        yield texts


def _xls_sheets(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return cell_text(moment.time() if cell.value < 1 else moment)
        # Errors and truth values are stored as small numbers.
        codes = {
            xlrd.XL_CELL_ERROR: xlrd.error_text_from_code,
            xlrd.XL_CELL_BOOLEAN: ("FALSE", "TRUE"),
        }
        return cell_text(codes[cell.ctype][cell.value] if cell.ctype in codes else cell.value)

    def rows(sheet: Any) -> Iterator[list[str]]:
        return (list(map(text, row)) for row in sheet.get_rows())

    return {sheet.name: (not sheet.visibility, partial(rows, sheet)) for sheet in book.sheets()}
