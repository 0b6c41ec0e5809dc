"""The sheets of an OpenDocument workbook, as LibreOffice saves them."""

import re
from math import isclose
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from cellsim.io.tables.formats.number_formats import clock_text, plain_number_text
from cellsim.io.tables.formats.sheets import MOST_COLUMNS, MOST_ROWS, STRUCK, Sheet, SheetBuilder
from cellsim.io.tables.grid import SHEET, check_cell_count
from cellsim.io.tables.values.numbers import SHOWN_AS_NO_TIME, UNSTORED_FORMULA, rough_value

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_STRIKES = f"{_STYLE}text-properties[@{_STYLE}text-line-through-style='solid']"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def ods_sheets(content: IO[bytes]) -> list[Sheet]:
    """Read the file content.xml of a workbook whose size has been checked."""
    sheets = []
    hiding_styles = set()
    striking_styles: set[str] = set()
    sheet = SheetBuilder()
    columns = 0
    cell_count = 0
    for _, element in iterparse(content):
        is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if element.tag == f"{_TABLE}table-column":
            first = columns + 1
            columns = min(MOST_COLUMNS, columns + _repeats(element, "columns"))
            if is_hidden:
                sheet.hidden_columns.update(range(first, columns + 1))
        elif element.tag == f"{_TABLE}table-row":
            cells = _cells(element, sheet, striking_styles)
            repeats = min(_repeats(element, "rows"), MOST_ROWS - len(sheet.rows))
            cell_count += repeats * len(cells)
            check_cell_count(cell_count)
            sheet.add_row(cells, is_hidden, repeats)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hiding_styles
            sheets.append(sheet.finished(element.get(f"{_TABLE}name", ""), is_visible, SHEET))
            sheet = SheetBuilder()
            columns = 0
            element.clear()
        elif element.find(f"{_STYLE}table-properties[@{_TABLE}display='false']") is not None:
            hiding_styles.add(element.get(f"{_STYLE}name"))
        elif element.find(_STRIKES) is not None:
            striking_styles.add(element.get(f"{_STYLE}name", ""))
    return sheets


def _repeats(element: Element, kind: str) -> int:
    return max(0, int(element.get(f"{_TABLE}number-{kind}-repeated", 1)))


def _cells(row: Element, sheet: SheetBuilder, striking_styles: set[str]) -> list[str]:
    cells: list[str] = []
    start = 0
    for cell in row:
        end = min(MOST_COLUMNS, start + _repeats(cell, "columns"))
        # A merged cell keeps the values that it covers, but does not show them.
        if cell.tag == f"{_TABLE}table-cell" and (text := _text(cell)):
            if cell.get(f"{_TABLE}style-name") in striking_styles:
                text += STRUCK
            spans = (cell.get(f"{_TABLE}number-{way}-spanned", 1) for way in ("rows", "columns"))
            sheet.merge(start, *map(int, spans))
            cells += [""] * (start - len(cells)) + [text] * (end - start)
        start = end
    return cells


def _text(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = _shown(cell)
    if shown.startswith(("#", "Err:")) and cell.get(f"{_TABLE}formula"):
        return shown  # its stored value is 0
    if kind in ("currency", "percentage"):
        return plain_number_text(float(cell.attrib[f"{_OFFICE}value"]), "") + SHOWN_AS_NO_TIME
    if kind == "float":
        return _number(float(cell.attrib[f"{_OFFICE}value"]), shown)
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"].replace("T", " ")
    if kind == "time" and (found := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        return _duration(found, shown)
    if kind is None and not shown and cell.get(f"{_TABLE}formula"):
        return "" if cell.find(f"{_TEXT}p") is not None else UNSTORED_FORMULA
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _number(value: float, shown: str) -> str:
    """A number, with its format worked out from what the cell shows."""
    if re.fullmatch(r"(?:0|[^\W\d]+[-/])[0-9]+", shown):
        return shown  # a code
    number_format = re.sub(r"-?[0-9](?:[0-9.,'/\s]*[0-9])?", "0", shown, count=1)
    has_groups = re.search(r"[.,][0-9]{3}", shown)
    if not has_groups and value and isclose(rough_value(shown) * 1000, value, rel_tol=0.5):
        value /= 1000
    return plain_number_text(value, number_format)


def _shown(cell: Element) -> str:
    """The cell's text, without its comment."""
    paragraphs = cell.findall(f"{_TEXT}p")
    for paragraph in paragraphs:
        for element in paragraph.iter():
            if element.tag in _SPACES:
                element.text = " "
    return " ".join("".join(paragraph.itertext()) for paragraph in paragraphs)


def _duration(stored: re.Match[str], shown: str) -> str:
    days, hours, minutes, seconds = (float(field or 0) for field in stored.groups()[1:])
    fields = re.findall(r"\d+", shown)
    number_format = "h:mm:ss"
    if shown.count(":") == 1:
        shows_hours = list(map(int, fields[:2])) == [hours, minutes]
        number_format = "h:mm" if shows_hours else "mm:ss"
    days += hours / 24 + minutes / 1440 + seconds / 86400
    return stored[1] + clock_text(days, number_format)
