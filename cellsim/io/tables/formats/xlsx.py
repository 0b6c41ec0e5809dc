"""The sheets of an xlsx or xlsm workbook."""

import io
import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import partial
from typing import Any
from zipfile import ZipFile

from cellsim.io.tables.formats.data import cell_text
from cellsim.io.tables.formats.number_formats import clock_text, is_a_duration, number_text
from cellsim.io.tables.formats.sheets import MOST_COLUMNS, Hidden, Sheet
from cellsim.io.tables.values.numbers import UNSTORED_FORMULA

# A Strict workbook differs from a usual one in little but these names.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_HIDES = re.compile(rb"""\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0(?:\.0*)?)["']""")


def xlsx_sheets(data: bytes) -> list[Sheet]:
    """Open a workbook whose size has been checked."""
    from openpyxl import load_workbook  # loads slowly

    archive = ZipFile(io.BytesIO(data))
    book = archive.read("xl/workbook.xml")
    if _STRICT in book:
        data = _with_usual_namespaces(archive)
    # Scripts that write formulas set this, and some store a 0 in place of each result.
    uncalculated = b'fullCalcOnLoad="1"' in book
    typed, stored = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (False, True)
    )
    return [
        Sheet(
            sheet.title,
            sheet.sheet_state == "visible",
            partial(_rows, sheet, stored[sheet.title], uncalculated),
            partial(_hidden, archive, sheet._worksheet_path),
        )
        for sheet in typed.worksheets
    ]


def _with_usual_namespaces(archive: ZipFile) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, re.sub(_STRICT + rb"(\w+)/", _USUAL, archive.read(name)))
    return buffer.getvalue()


def _rows(typed: Any, stored: Any, uncalculated: bool) -> Iterator[list[str]]:
    for sheet in (typed, stored):
        sheet.reset_dimensions()  # the size that a file declares is often wrong
    # The stored results are a second reading of the file, which goes only as far as needed.
    results = enumerate(stored.iter_rows())
    for number, row in enumerate(typed.iter_rows()):
        texts = list(map(_text, row))
        if formulas := [at for at, cell in enumerate(row) if cell.data_type == "f"]:
            values = next(cells for at, cells in results if at == number)
            for at in formulas:
                value = values[at].value
                is_text = values[at].data_type == "str"
                unstored = (value is None and not is_text) or (value == 0 and uncalculated)
                texts[at] = UNSTORED_FORMULA if unstored else _text(values[at])
        while texts and not texts[-1]:
            texts.pop()
        yield texts


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        return number_text(value, _format(cell))
    if isinstance(value, datetime | time | timedelta):
        from openpyxl.utils.datetime import to_excel

        days = to_excel(value, cell.parent.parent.epoch)
        if isinstance(value, timedelta) or is_a_duration(days, _format(cell)):
            return clock_text(days, _format(cell))
    return cell_text(value)


def _format(cell: Any) -> str:
    try:
        return str(cell.number_format)
    except IndexError:  # some programs refer to styles that they do not write
        return "General"


def _hidden(archive: ZipFile, member: str) -> Hidden:
    """What a sheet hides. openpyxl tells that only if it holds the whole workbook in memory."""
    xml = archive.read(member)
    rows = set()
    columns: set[int] = set()
    if _HIDES.search(xml):
        number = 0
        for found in re.finditer(rb"<(?:\w+:)?(row|col)\b([^<>]*)>", xml):
            numbers = dict(re.findall(rb"""(\w+)=["']([0-9]+)["']""", found[2]))
            if found[1] == b"row":
                number = int(numbers.get(b"r", number + 1))
                if _HIDES.search(found[2]):
                    rows.add(number)
            elif _HIDES.search(found[2]):
                last = min(int(numbers[b"max"]), MOST_COLUMNS)
                columns.update(range(int(numbers[b"min"]), last + 1))
    return Hidden(rows, columns)
