"""The sheets of an xlsx or xlsm workbook."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from zipfile import ZipFile

from cellsim.io.tables.formats.data import cell_text
from cellsim.io.tables.formats.number_formats import built_in_format, number_text
from cellsim.io.tables.formats.sheets import MOST_COLUMNS, STRUCK, Layout, Sheet, grid_as_seen
from cellsim.io.tables.grid import SHEET, Grid
from cellsim.io.tables.values.numbers import UNSTORED_FORMULA

# A Strict workbook differs from a usual one in little but these names.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_STYLES = "xl/styles.xml"  # openpyxl looks for them only here
_HIDES = re.compile(rb"""\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0(?:\.0*)?)["']""")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_ESCAPED = re.compile(r"_x(00[0-9A-F]{2})_")


def xlsx_sheets(data: bytes) -> list[Sheet]:
    """Open a workbook whose size has been checked."""
    from openpyxl import load_workbook  # loads slowly

    archive = ZipFile(io.BytesIO(data))
    book = archive.read(_member(archive, rb"\.main") or "xl/workbook.xml")
    styles = _member(archive, rb"\.styles") or _STYLES
    if _STRICT in book or styles != _STYLES:
        data = _in_the_usual_form(archive, styles)
    # Scripts that write formulas set this, and some store a 0 in place of each result.
    uncalculated = b'fullCalcOnLoad="1"' in book
    typed, stored = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (False, True)
    )
    # Dates then stay numbers, so that one rule reads the formats of every kind of workbook.
    typed._date_formats = stored._date_formats = set()

    def read(sheet: Any, most: int | None) -> Grid:
        rows = _rows(sheet, stored[sheet.title], uncalculated)
        return grid_as_seen(rows, _layout(archive.read(sheet._worksheet_path)), SHEET, most)

    return [
        Sheet(sheet.title, sheet.sheet_state == "visible", partial(read, sheet))
        for sheet in typed.worksheets
    ]


def _member(archive: ZipFile, content_type: bytes) -> str | None:
    """The member whose content type ends like this. Not every program keeps them under xl/."""
    for entry in archive.read("[Content_Types].xml").split(b"<"):
        name = re.search(rb"""PartName=["']/?([^"']+)""", entry)
        if name and re.search(content_type + rb"\+xml", entry):
            return name[1].decode()
    return None


def _in_the_usual_form(archive: ZipFile, styles: str) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            content = re.sub(_STRICT + rb"(\w+)/", _USUAL, archive.read(name))
            copy.writestr(_STYLES if name == styles else name, content)
    return buffer.getvalue()


def _rows(typed: Any, stored: Any, uncalculated: bool) -> Iterator[list[str]]:
    for sheet in (typed, stored):
        sheet.reset_dimensions()  # the size that a file declares is often wrong
    has_struck_cells = any(font.strike for font in typed.parent._fonts)
    # The stored results are a second reading of the file, which goes only as far as needed.
    results = enumerate(stored.iter_rows())
    for number, row in enumerate(typed.iter_rows()):
        texts = list(map(_text, row))
        if formulas := [at for at, cell in enumerate(row) if cell.data_type == "f"]:
            values = next(cells for at, cells in results if at == number)
            for at in formulas:
                texts[at] = _result(values[at], uncalculated)
        for at, cell in enumerate(row if has_struck_cells else ()):
            if texts[at] and cell.font.strike:
                texts[at] += STRUCK
        while texts and not texts[-1]:
            texts.pop()
        yield texts


def _result(cell: Any, uncalculated: bool) -> str:
    """The stored result of a formula."""
    is_missing = cell.value is None and cell.data_type != "str"
    return UNSTORED_FORMULA if is_missing or (cell.value == 0 and uncalculated) else _text(cell)


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        return number_text(value, _format(cell), cell.parent.parent.epoch)
    if isinstance(value, str) and "_x" in value:
        value = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), value)
    return cell_text(value)


def _format(cell: Any) -> str:
    try:
        return built_in_format(cell.style_array.numFmtId, cell.value) or str(cell.number_format)
    except IndexError:  # some programs refer to styles that they do not write
        return "General"


def _layout(xml: bytes) -> Layout:
    """What a sheet hides and merges. openpyxl tells that only if it holds the whole workbook."""
    from openpyxl.utils import range_boundaries

    layout = Layout()
    for cells in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(cells.decode())
        layout.merged.append((range(top, bottom + 1), range(left, right + 1)))
    if not _HIDES.search(xml):
        return layout
    number = 0
    for found in re.finditer(rb"<(?:\w+:)?(row|col)\b([^<>]*)>", xml):
        numbers = dict(re.findall(rb"""(\w+)=["']([0-9]+)["']""", found[2]))
        if found[1] == b"row":
            number = int(numbers.get(b"r", number + 1))
            if _HIDES.search(found[2]):
                layout.hidden_rows.add(number)
        elif _HIDES.search(found[2]):
            last = min(int(numbers[b"max"]), MOST_COLUMNS)
            layout.hidden_columns.update(range(int(numbers[b"min"]), last + 1))
    return layout
