"""Sets students' sheets for print, each on one page of A4."""

import html
import io
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import KeepInFrame, Paragraph, Spacer, Table

from cellsim.messages.errors import notice
from cellsim.messages.wording import amount
from cellsim.teaching.sheet_file import BORDER_COLOUR, GIVEN_COLOUR, SheetTable, StudentSheet

# Matplotlib brings these fonts. Those of the PDF standard have only western letters.
_FONT, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
# Lengths are in points.
_MARGIN = 45
_WIDTH, _HEIGHT = (side - 2 * _MARGIN for side in A4)
_TEXT_SIZE = 8.5
_GAP = 12
_PADDING = 6
_WIDEST_PLAIN_COLUMN = 56
_TALLEST_ROW = 28
_HEIGHT_OF_ALL_ROWS = 420
_HEADING = ParagraphStyle("heading", fontName=_BOLD, fontSize=14, leading=18, spaceAfter=_GAP)
_TEXT = ParagraphStyle("text", fontName=_FONT, fontSize=_TEXT_SIZE, leading=11, spaceAfter=3)


def write_sheets_as_pdf(sheets: Iterable[tuple[str, StudentSheet]], path: Path) -> None:
    """Write a page for each heading and its sheet. A sheet that is too long is scaled down."""
    drawing = io.BytesIO()
    pages = Canvas(drawing, pagesize=A4, invariant=True)
    letters_of_the_font = _load_fonts()
    has_every_letter = True
    for heading, sheet in sheets:
        has_every_letter &= set(map(ord, heading)) <= letters_of_the_font
        page = _page(heading, sheet)
        _, height = page.wrapOn(pages, _WIDTH, _HEIGHT)
        page.drawOn(pages, _MARGIN, _MARGIN + _HEIGHT - height)
        pages.showPage()
    pages.save()
    if not has_every_letter:
        notice("the PDF's font lacks some characters of the students' ids; they show as boxes.")
    path.write_bytes(drawing.getbuffer())


@cache
def _load_fonts() -> set[int]:
    """Give the characters that a heading can have."""
    for name in (_FONT, _BOLD):
        pdfmetrics.registerFont(TTFont(name, Path(get_data_path(), "fonts", "ttf", f"{name}.ttf")))
    return set(pdfmetrics.getFont(_BOLD).face.charToGlyph)


def _page(heading: str, sheet: StudentSheet) -> KeepInFrame:
    parts = [Paragraph(html.escape(heading), _HEADING)]
    parts += [Paragraph(html.escape(line), _TEXT) for line in sheet.lines]
    row_count = sum(len(table.labels) + 1 for table in sheet.tables)
    for table in sheet.tables:
        parts += [
            Spacer(0, _GAP),
            _table(table, min(_TALLEST_ROW, _HEIGHT_OF_ALL_ROWS / row_count)),
        ]
    return KeepInFrame(_WIDTH, _HEIGHT, parts, mode="shrink", fakeWidth=False)


def _table(table: SheetTable, row_height: float) -> Table:
    columns = [[title, *map(_text_of, values)] for title, values in table.columns.items()]
    plain_width = min(_WIDEST_PLAIN_COLUMN, _WIDTH / len(columns))
    widths = [max(plain_width, *map(_width_for, column)) for column in columns]
    first, last = (0, 0), (-1, -1)  # cells, each by its column and row
    style: list[tuple[object, ...]] = [
        ("FONT", first, last, _FONT, _TEXT_SIZE),
        ("FONT", first, (-1, 0), _BOLD, _TEXT_SIZE),
        ("ALIGN", first, last, "CENTER"),
        ("VALIGN", first, last, "MIDDLE"),
        ("GRID", first, last, 0.6, BORDER_COLOUR),
        ("BACKGROUND", first, last, GIVEN_COLOUR),
    ]
    for at, title in enumerate(table.columns):
        if title in table.to_fill_in:
            style.append(("BACKGROUND", (at, 1), (at, -1), "white"))
    return Table(list(zip(*columns, strict=True)), widths, row_height, style, hAlign="LEFT")


def _text_of(value: object) -> str:
    if value is None:
        return ""
    return amount(value) if isinstance(value, float) else str(value)


def _width_for(text: str) -> float:
    return float(pdfmetrics.stringWidth(text, _BOLD, _TEXT_SIZE)) + _PADDING
